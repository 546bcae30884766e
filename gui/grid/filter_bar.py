"""Above the grid: what the filters hide, and the way back to every row."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Signal
from PySide6.QtWidgets import QWidget

from engine.core.formatting import whole
from engine.core.i18n import _
from engine.tables.columns import CellType, Column
from gui.grid.filter_menu import FilterMenu
from gui.grid.filters import ColumnFilter, Filters
from gui.grid.view import GridView
from gui.pending import commit_typing
from gui.widgets.basics import Offer, action, fill, label, row, tip, tool_button


class FilterBar(QWidget):
    changed = Signal()
    cleared = Signal()

    def __init__(self, view: GridView, sort: Callable[[bool], None]) -> None:
        super().__init__()
        self._view, self._model, self._sort = view, view.cells, sort
        self.words = label(bold=True)
        self.words.setToolTip(tip(_("A filter only hides rows. The results use every row.")))
        self.clearing = action(view, _("Show all rows"), self.clear, "Ctrl+Shift+L")
        fill(self, row(self.words, tool_button(self.clearing, with_text=True), grow=self.words))
        view.header.filter_wanted.connect(self.open_menu)
        self.hide()

    def refresh(self) -> None:
        model, filters = self._model, self._model.filters
        self.setVisible(bool(filters))
        self.clearing.setEnabled(bool(filters))
        headings = [model.heading(one) for one in model.declared if one.key in filters.by_column]
        self.words.setText(
            _("{shown} of {count} rows: {filters}").format(
                shown=whole(len(model.rows)),
                count=whole(len(model.table or ())),
                filters=", ".join(filter(None, [filters.outside_words, *headings])),
            )
        )

    def apply(self, key: str, wanted: ColumnFilter) -> None:
        self._model.filters.set(key, wanted)
        self.changed.emit()
        self._view.go_to(0, self._view.currentIndex().column())

    def clear(self) -> None:
        """The current cell stays the current cell."""
        model, here = self._model, self._view.currentIndex()
        at = model.table_row(here.row())
        model.filters = Filters()
        self.changed.emit()
        self._view.go_to(at, here.column())
        self.cleared.emit()

    def open_menu(self, at: int) -> None:
        commit_typing()
        view, model, shown = self._view, self._model, self._model.columns[at]
        view.setFocus()
        view.go_to(max(view.rowAt(0), 0), at)
        menu = FilterMenu(
            view,
            model.contents(shown),
            model.passing(but=shown.key),
            model.filters.by_column.get(shown.key, ColumnFilter()),
            isinstance(shown, Column) and shown.type is CellType.DATE,
            partial(self.apply, shown.key),
            [
                Offer(_("Sort rising"), partial(self._sort, False)),
                Offer(_("Sort falling"), partial(self._sort, True)),
            ],
        )
        spot = view.viewport().mapToGlobal(QPoint(view.columnViewportPosition(at), 0))
        screen = view.screen().availableGeometry()
        menu.move(
            max(screen.left(), min(spot.x(), screen.right() - menu.width())),
            max(screen.top(), min(spot.y(), screen.bottom() - menu.height())),
        )
        menu.show()
