"""The risk matrix on screen. A click on a cell leaves its rows alone in the sheet."""

from itertools import product

import numpy as np
from PySide6.QtCore import QEvent, QObject, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent

from engine.core.i18n import _
from engine.report.fmeca.matrix import RiskMatrix, unranked_notes
from gui.context import Context
from gui.figures.matrix import matrix_cells
from gui.grid.editor import Grid
from gui.results.chart import FigureView
from gui.widgets.basics import tip

ROWS_IN_TOOLTIP = 15


class MatrixView(FigureView):
    cell_chosen = Signal()

    def __init__(self, context: Context, grid: Grid) -> None:
        super().__init__(context)
        self._grid = grid
        self._chosen = ""  # the cell in words, which outlast a change of the bands
        self.canvas = self._canvas
        self.canvas.setMouseTracking(True)
        self.canvas.installEventFilter(self)
        grid.filter_cleared.connect(self._forget)

    def show_matrix(self, matrix: RiskMatrix | None) -> None:
        self.figure = matrix
        hint = _("Click a cell to see only its rows in the sheet.")
        said = [hint, *unranked_notes(matrix.across, matrix.up, matrix.ranked)] if matrix else []
        self.read_out.setText(" ".join(said))
        self.canvas.update()
        if self._chosen:
            self._filter()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        matrix = self.figure
        if not isinstance(event, QMouseEvent) or not isinstance(matrix, RiskMatrix):
            return False
        cells = matrix_cells(matrix, QRectF(self.canvas.rect()))
        under = next(((x, y) for x, y, cell in cells if cell.contains(event.position())), None)
        lines = matrix.lines(matrix.rows_in(*under), ROWS_IN_TOOLTIP, True) if under else []
        self.canvas.setToolTip(tip("\n".join(lines)))
        shape = Qt.CursorShape
        self.canvas.setCursor(shape.PointingHandCursor if lines else shape.ArrowCursor)
        is_click = event.type() == QEvent.Type.MouseButtonRelease
        if under and lines and is_click and event.button() == Qt.MouseButton.LeftButton:
            self._chosen = matrix.cell_words(*under)
            self._filter()
            self.cell_chosen.emit()
        return False

    def _forget(self) -> None:
        self._chosen = ""

    def _filter(self) -> None:
        if isinstance(matrix := self.figure, RiskMatrix):
            for cell in product(range(len(matrix.across.labels)), range(len(matrix.up.labels))):
                if matrix.cell_words(*cell) == self._chosen:
                    rows = np.isin(np.arange(len(matrix.ranked.table)), matrix.rows_in(*cell))
                    self._grid.show_only(rows, self._chosen)
                    return
        self._forget()
        self._grid.show_only(None)
