"""A part of a page that is measured before it is placed, and is never split."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from gui.pdf.flow import MARGIN, Flow, Style

SPACE_ABOVE = 10
INDENT = 9


class Patch:
    """Places are from its own top left corner. It is filled from the top, down to `height`."""

    def __init__(self, width: float) -> None:
        self.width, self.height = width, 0.0
        self._steps: list[Callable[[Flow, QPointF], None]] = []

    def put(self, style: Style, place: QPointF, text: str) -> None:
        self._steps.append(
            lambda flow, at: flow.put(style, at.x() + place.x(), at.y() + place.y(), text)
        )

    def shade(self, area: QRectF, colour: str) -> None:
        self._steps.append(lambda flow, at: flow.shade(area.translated(at), colour))

    def rule(self, colour: str, thickness: float) -> None:
        self.shade(QRectF(0, self.height, self.width, thickness), colour)
        self.height += thickness

    def text(
        self, style: Style, text: str, bar: str = "", after: float = 3, most_lines: int = 999
    ) -> None:
        """`bar` is the colour of a stripe down its left side."""
        indent, top = INDENT * bool(bar), self.height
        lines = style.lines(text, self.width - indent)
        if len(lines) > most_lines:
            lines[most_lines - 1 :] = [style.elided(" ".join(lines[most_lines - 1 :]), self.width)]
        for line in lines:
            self.put(style, QPointF(indent, self.height), line)
            self.height += style.leading
        if bar:
            self.shade(QRectF(0, top + 1, 2.5, self.height - top - 1), bar)
        self.height += after

    def drawing(self, size: QSizeF, draw: Callable[[QPainter, QRectF], object]) -> None:
        area = QRectF(QPointF(0, self.height), size)

        def step(flow: Flow, at: QPointF) -> None:
            def paint(painter: QPainter) -> None:
                draw(painter, area.translated(at))

            flow.page.steps.append(paint)

        self._steps.append(step)
        self.height += size.height()

    def beside(self, other: "Patch", left: float, top: float = 0) -> None:
        self._steps.append(lambda flow, at: other._place_at(flow, at + QPointF(left, top)))
        self.height = max(self.height, top + other.height)

    def place(self, flow: Flow, above: float = SPACE_ABOVE) -> bool:
        """On this page, or else on the next. False if it is taller than a page."""
        if not self.height:
            return True
        flow.skip(above)
        flow.need(self.height)
        self._place_at(flow, QPointF(MARGIN, flow.y))
        flow.y += self.height
        return flow.room >= 0

    def _place_at(self, flow: Flow, corner: QPointF) -> None:
        for step in self._steps:
            step(flow, corner)
