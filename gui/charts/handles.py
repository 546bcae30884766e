"""Two handles by which the line on Weibull paper is dragged."""

import math
from collections.abc import Callable

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, Qt
from PySide6.QtWidgets import QGraphicsLineItem

from engine.core.formatting import rounded
from engine.core.i18n import _
from engine.life.weibull import Weibull
from gui.charts.plot import Plot
from gui.charts.scales import SPAN
from gui.theme import colours


class LineHandles:
    def __init__(self, plot: Plot, dropped: Callable[[Weibull], None]) -> None:
        self._plot, self._dropped = plot, dropped
        self._line: Weibull | None = None
        theme = colours()
        self._preview = QGraphicsLineItem()
        self._preview.setPen(pg.mkPen(theme.text, width=1.5, style=Qt.PenStyle.DashLine))
        look = {"pen": pg.mkPen(theme.text), "brush": theme.paper, "hoverBrush": theme.accent}
        self.handles = [pg.TargetItem(size=10, symbol="s", **look) for _end in range(2)]
        for item in (self._preview, *self.handles):
            plot.box.addItem(item, ignoreBounds=True)
            item.setZValue(1e6)
            item.hide()
        for handle in self.handles:
            handle.setToolTip(_("Drag to draw the line by hand"))
            handle.setCursor(Qt.CursorShape.SizeAllCursor)
            handle.sigPositionChanged.connect(self._show_preview)
            handle.sigPositionChangeFinished.connect(self._drop)

    def hold(self, line: Weibull | None) -> None:
        """Put the handles near the ends of the part of the line that is in view."""
        self._line = line
        ends = self._ends_in_view(line) if line else []
        for handle, end in zip(self.handles, ends, strict=False):
            handle.setPos(*end)
        for handle in self.handles:
            handle.setVisible(bool(ends))
        self._preview.hide()

    def _ends_in_view(self, line: Weibull) -> list[tuple[float, float]]:
        across, up = self._plot.scales
        y = np.linspace(0, SPAN, 101)
        x = across.place(line.life(np.array([up.value(place) for place in y])))
        seen = np.flatnonzero((x > 0) & (x < SPAN))
        ends = seen[[len(seen) // 10, -1 - len(seen) // 10]] if len(seen) > 2 else seen[:0]
        return [(float(x[at]), float(y[at])) for at in ends]

    def _show_preview(self) -> None:
        first, second = (handle.pos() for handle in self.handles)
        self._preview.setLine(QLineF(first + 3 * (first - second), second + 3 * (second - first)))
        self._preview.show()

    def _drop(self) -> None:
        across, up = self._plot.scales
        (x1, y1), (x2, y2) = (
            (math.log(across.value(at.x())), math.log(-math.log1p(-up.value(at.y()))))
            for at in (handle.pos() for handle in self.handles)
        )
        shape = (y2 - y1) / (x2 - x1) if x2 != x1 else 0
        self.hold(self._line)
        if 0.02 < shape < 500:  # a falling or upright line is no Weibull
            scale = math.exp(x1 - y1 / shape)
            self._dropped(Weibull(rounded(shape, 3), rounded(scale, 4)))
