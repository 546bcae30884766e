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
LOWEST, HIGHEST_ABREAST = 180, 195


def size_in_row(figures: Sequence[Figure], room: float) -> QSizeF:
    """Of each of them."""
    height = SHRUNK * room * max(map(_aspect, figures))
    if figures[1:]:
        height = LOWEST if figures[0].small else min(max(0.72 * height, LOWEST), HIGHEST_ABREAST)
    return QSizeF(round((room + GAP) / len(figures) - GAP), round(height))


def _aspect(figure: Figure) -> float:
    """A few bars need no tall chart."""
    rows = len(figure.y.categories) if isinstance(figure, Chart) else 0
    return min(figure.aspect, 0.22 + 0.035 * rows if rows else 1.1)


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
