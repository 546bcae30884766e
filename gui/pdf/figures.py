"""The size of a report's figures, alone or side by side, and their place on the page."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSizeF

from engine.report.blocks import Figure
from engine.report.charts import Chart
from gui.figures.picture import draw_on_paper
from gui.pdf.flow import Style
from gui.pdf.patch import Patch

GAP = 12
SHRUNK = 0.8  # a figure is drawn as for a larger page, so that its type is smaller than the text's
SMALL_HEIGHT, HEIGHT_ABREAST = 170, 195


def size_in_row(figures: Sequence[Figure], room: float) -> QSizeF:
    """Of each of them. A chart with a row for each name is as tall as its rows need."""
    rows = max(len(one.y.categories) if isinstance(one, Chart) else 0 for one in figures)
    aspect = min(max(one.aspect for one in figures), 0.22 + 0.035 * rows if rows else 1.1)
    height = SHRUNK * room * aspect
    if figures[1:]:
        height = SMALL_HEIGHT if figures[0].small else max(HEIGHT_ABREAST, 65 + 14 * rows)
    return QSizeF(round((room + GAP) / len(figures) - GAP), round(height))


def figure_row(figures: Sequence[Figure], room: float, title: Style, note: Style) -> Patch:
    row, size = Patch(room), size_in_row(figures, room)
    for at, figure in enumerate(figures):
        own = Patch(size.width())
        own.text(title, figure.title, after=0, most_lines=1)
        own.drawing(size, partial(draw_on_paper, figure, largest=SHRUNK))
        if figure.note:
            own.text(note, figure.note)
        row.beside(own, at * (size.width() + GAP))
    return row
