"""Paints a risk matrix, for the window and for paper."""

from collections.abc import Iterator
from itertools import product

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from engine.report.fmeca.matrix import RiskMatrix
from gui.figures.base import figure_painter
from gui.theme import Colours, font

Align = Qt.AlignmentFlag
LINE = 18  # the room of a label


def matrix_cells(matrix: RiskMatrix, area: QRectF) -> Iterator[tuple[int, int, QRectF]]:
    body, across, up = _body(matrix, area), len(matrix.across.labels), len(matrix.up.labels)
    for x, y in product(range(across), range(up)):
        width, height = body.width() / across, body.height() / up
        yield x, y, QRectF(body.left() + x * width, body.bottom() - (y + 1) * height, width, height)


@figure_painter.register(RiskMatrix)
def draw_matrix(matrix: RiskMatrix, painter: QPainter, area: QRectF, theme: Colours) -> None:
    body = _body(matrix, area)
    painter.setPen(QColor(theme.text))
    for x, y, cell in matrix_cells(matrix, area):
        tint = theme.tint(theme.series[1], 0.03 + 0.6 * matrix.heat(x, y))
        painter.fillRect(cell.adjusted(1, 1, -1, -1), tint)
        _write_rows(matrix, x, y, painter, cell.adjusted(4, 1, -3, -1))
        painter.setFont(font(11))
        if y == 0:
            under = QRectF(cell.left(), body.bottom(), cell.width(), LINE)
            painter.drawText(under, Align.AlignCenter, matrix.across.labels[x])
        if x == 0:
            beside = QRectF(area.left(), cell.top(), body.left() - area.left() - 5, cell.height())
            painter.drawText(beside, Align.AlignRight | Align.AlignVCenter, matrix.up.labels[y])
    foot = QRectF(body.left(), body.bottom() + LINE, body.width(), LINE)
    painter.drawText(foot, Align.AlignCenter, matrix.across.title)
    painter.translate(area.left() + 2, body.bottom())
    painter.rotate(-90)
    painter.drawText(QRectF(0, 0, body.height(), LINE), Align.AlignCenter, matrix.up.title)


def _body(matrix: RiskMatrix, area: QRectF) -> QRectF:
    widest = max(map(QFontMetricsF(font(11)).horizontalAdvance, matrix.up.labels), default=0)
    return area.adjusted(LINE + widest + 12, 4, -4, -2 * LINE - 2)


def _write_rows(matrix: RiskMatrix, x: int, y: int, painter: QPainter, room: QRectF) -> None:
    pixels = 11 if room.width() > 90 else 9
    metrics, leading = QFontMetricsF(font(pixels)), pixels + 2
    most = max(int(room.height() // leading), 1)
    lines = matrix.lines(matrix.rows_in(x, y), most, in_full=room.width() > 150)
    line = QRectF(room.left(), room.center().y() - len(lines) * leading / 2, room.width(), leading)
    painter.setFont(font(pixels))
    for text in lines:
        shown = metrics.elidedText(
            " ".join(text.split()), Qt.TextElideMode.ElideRight, room.width()
        )
        painter.drawText(line, Align.AlignVCenter | Qt.TextFlag.TextDontClip, shown)
        line.translate(0, leading)
