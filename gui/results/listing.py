"""A table of results, to read, copy and export."""

from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication, QWidget

from engine.core.formatting import for_spreadsheet
from engine.core.i18n import _
from engine.report.blocks import Listing
from gui.context import Context
from gui.theme import colours
from gui.transfer.exporting import export_listing
from gui.widgets.basics import action, column, fill, label, row, tip, tool_button
from gui.widgets.sheet import LEFT, NO_INDEX, RIGHT, Index, Sheet

Role = Qt.ItemDataRole


class ListingView(QWidget):
    opened = Signal(str)  # one of the listing's `opens`

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.view = _ListingSheet()
        self.view.clicked.connect(lambda index: None if index.column() else self._open(index))
        self.view.activated.connect(self._open)
        self._note = label(muted=True)
        export = action(
            self.view, _("Export…"), lambda: export_listing(context, self.listing), "", "export"
        )
        self.view.addAction(export)
        foot = row(self._note, tool_button(export, with_text=True), grow=self._note)
        fill(self, column(self.view, foot, grow=self.view))

    @property
    def listing(self) -> Listing:
        return self.view.results.listing

    def show_listing(self, listing: Listing) -> None:
        scrolled = self.view.verticalScrollBar().value()
        self.view.results.show(listing)
        self._note.setText(listing.note)
        measure = self.view.fontMetrics().horizontalAdvance
        rows = [*range(len(listing))[:40], *range(len(listing))[-10:]]
        widths = [max((measure(f.text(at)) for at in rows), default=0) for f in listing.fields]
        self.view.fit_columns([min(round(width * 1.08), 460) for width in widths])
        self.view.verticalScrollBar().setValue(scrolled)

    def _open(self, index: Index) -> None:
        if index.row() < len(self.listing.opens):
            self.opened.emit(self.listing.opens[index.row()])


class _ListingModel(QAbstractTableModel):
    listing = Listing("", ())

    def show(self, listing: Listing) -> None:
        self.beginResetModel()
        self.listing = listing
        self.endResetModel()

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return len(self.listing)

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return len(self.listing.fields)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical or section >= len(self.listing.fields):
            return None
        field = self.listing.fields[section]
        if role == Role.DisplayRole:
            return field.label
        return tip(field.tooltip) if role == Role.ToolTipRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        field = self.listing.fields[index.column()]
        if role == Role.DisplayRole:
            return field.text(index.row())
        if role == Role.TextAlignmentRole:
            return LEFT if field.is_text else RIGHT
        if role == Role.ToolTipRole and len(text := field.text(index.row())) > 40:
            return tip(text)
        if role == Role.BackgroundRole and (tint := field.tint(index.row())):
            return colours().tint(colours().series[1], tint)
        if role == Role.ForegroundRole and self.listing.opens and not index.column():
            return QApplication.palette().link()
        if role == Role.FontRole and index.row() in self.listing.emphasised:
            bold = QFont()
            bold.setBold(True)
            return bold
        return None


class _ListingSheet(Sheet):
    def __init__(self) -> None:
        super().__init__()
        self.results = _ListingModel(self)
        self.setModel(self.results)
        self.verticalHeader().hide()
        self.setTabKeyNavigation(False)

    def copied_rows(self, rows: range, columns: range) -> Iterable[Sequence[str]]:
        listing = self.results.listing
        fields = listing.fields[columns.start : columns.stop]
        if len(rows) == len(listing) > 1:
            yield [field.label for field in fields]
        for at in range(len(listing))[rows.start : rows.stop]:
            yield [
                field.text(at) if field.is_text else for_spreadsheet(field.text(at))
                for field in fields
            ]
