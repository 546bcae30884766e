"""The window with no study: a place to drop a file, the recent studies and the examples."""

from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QShowEvent
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from engine.core.i18n import _
from engine.examples.base import examples
from gui.context import Context
from gui.tabs.overview.parts import Link, empty, large_label
from gui.theme import colours
from gui.widgets.basics import Offer, button, column, fill, label, row, scrolling

WIDTH = 900


def ways_to_begin(context: Context) -> list[Offer]:
    return [
        Offer(_("Import a file…"), partial(context.command_wanted.emit, "import")),
        Offer(_("Open a study…"), partial(context.command_wanted.emit, "open")),
        Offer(_("Type or paste records"), partial(context.tab_wanted.emit, "data")),
    ]


class Welcome(QWidget):
    def __init__(self, context: Context, purpose: str) -> None:
        super().__init__()
        self._context = context
        self._recent = QVBoxLayout()
        self._recent.setSpacing(2)
        listed = QVBoxLayout()
        listed.setSpacing(2)
        for example in examples():
            listed.addWidget(
                Link(Offer(_(example.title), partial(context.example_wanted.emit, example)))
            )
        lists = QWidget()
        grid = QGridLayout(lists)
        grid.setContentsMargins(0, 12, 0, 0)
        grid.setHorizontalSpacing(30)
        columns = ((_("Recent studies"), self._recent, 300), (_("Examples"), listed, 560))
        for at, (title, entries, width) in enumerate(columns):
            grid.addWidget(label(title, bold=True), 0, at)
            grid.addLayout(entries, 1, at, Qt.AlignmentFlag.AlignTop)
            grid.setColumnMinimumWidth(at, width)
        page = column(large_label("PlantRel", 1.8), label(_(purpose)), _DropZone(context), lists)
        page.setFixedWidth(WIDTH)
        fill(self, scrolling(column(None, row(None, page, None), None, None)))

    def showEvent(self, event: QShowEvent) -> None:
        empty(self._recent)
        for path in self._context.recent_studies():
            opening = partial(self._context.file_wanted.emit, path)
            self._recent.addWidget(Link(Offer(path.stem, opening, str(path))))
        if not self._recent.count():
            self._recent.addWidget(label(_("Studies that you save appear here."), muted=True))


class _DropZone(QWidget):
    """Only a picture: the whole window takes a dropped file."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        kinds = _(
            "An outage log, work orders, failure times, an FMEA sheet or a list of units, from "
            "Excel or CSV, as it is."
        )
        words = large_label(_("Drop a file here"), 1.3), label(kinds, muted=True)
        for line in words:
            line.setAlignment(Qt.AlignmentFlag.AlignCenter)
        buttons = row(None, *map(button, ways_to_begin(context)), None, margin=4)
        fill(self, column(*words, buttons, margin=20))

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = colours()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme.accent), 1.5, Qt.PenStyle.DashLine))
            painter.setBrush(theme.tint(theme.accent, 0.05))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 8, 8)
