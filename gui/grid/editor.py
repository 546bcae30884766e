"""The one grid, which edits any table of any item."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Signal

from engine.core.arrays import Bools
from engine.core.i18n import _
from engine.core.problems import Place, Problem
from engine.report.blocks import Listing
from engine.study.model import Item, Sources, Study
from engine.study.recipes.refreshing import recipe_of
from engine.tables.table import Table
from gui.context import Context
from gui.grid.commands import add_commands
from gui.grid.edits import EditedTable
from gui.grid.filter_bar import FilterBar
from gui.grid.filters import ColumnFilter, Filters
from gui.grid.find import FindBar
from gui.grid.model import Overlay
from gui.transfer.exporting import export_listing, export_table
from gui.widgets.basics import (
    Offer,
    Subject,
    bring_into_view,
    button,
    column,
    fill,
    label,
    row,
    tool_button,
)
from gui.widgets.live import Live
from gui.widgets.summary import Summary

Checker = Callable[[Study, Any], list[Problem]]


class Grid(EditedTable):
    """Edits `getattr(subject(), field)`, and lists that table's problems under it.

    `keys` picks and orders the columns. `store` puts an edited table into the study, for edits
    that must change more than the table. `exported` gives what Export writes, where that is more
    than the table. The columns up to the key `frozen` stay in view, or else the first.
    """

    row_chosen = Signal(int)  # in the table
    filter_cleared = Signal()  # by the user, that of `show_only` too

    def __init__(
        self,
        context: Context,
        subject: Subject,
        field: str = "table",
        keys: Sequence[str] | Callable[[Any], Sequence[str]] = (),
        wrap: bool = False,
        hint: str = "",
        store: Callable[[Study, Any, Any], Study] | None = None,
        problems: Checker | None = None,
        exported: Callable[[Study, Any], Listing] | None = None,
        frozen: str = "",
    ) -> None:
        super().__init__(context, subject, field, wrap, store)
        self._keys, self._hint = keys, hint
        self._problems = problems
        self._exported = exported
        self.frozen = frozen
        self._showing = (0, "")  # which study, and which item of it
        self._layout_of: tuple[object, ...] = ()  # what the column widths were made for
        self.view.selectionModel().currentRowChanged.connect(
            lambda index: self.row_chosen.emit(self.model.table_row(index.row()))
        )
        self.messages = Summary(context, most_lines=4)
        self._note = label(hint, muted=True)
        self._checks = Live(context, self, self._mark)
        self.finder = FindBar(self.view, self.commit)
        self.filter_bar = FilterBar(self.view, self.sort)
        self.filter_bar.changed.connect(self.refresh)
        self.filter_bar.cleared.connect(self.filter_cleared)
        finding, self._refreshing, self._importing, exporting = add_commands(self)
        transfers = self._refreshing, self._importing, exporting
        buttons = [tool_button(does, with_text=True) for does in transfers]
        self.refresh_button = buttons[0]
        detail = _("Keeps these rows as your own, to edit. They then stop following their source.")
        self.detach_button = button(Offer(_("Detach to edit"), self._detach, detail))
        notes = column(self._note, self.filter_bar)
        tools = row(notes, self.detach_button, tool_button(finding), *buttons, grow=notes)
        self.detach_button.hide()
        fill(self, column(tools, self.finder, self.view, self.messages, grow=self.view))
        self.setFocusProxy(self.view)

    def refresh(self) -> None:
        item: Item | None = self.subject()
        model, study = self.model, self.context.study
        showing = (self.context.document.loads, item.id if item else "")
        if showing != self._showing:
            self.view.drop_typing()  # it was meant for the other item
            model.problems, model.sources, model.overlay = {}, (), None
            if self._showing[1]:
                model.filters = Filters()
                self.view.selectionModel().clear()
            self._showing = showing
        self.setEnabled(item is not None)
        if item is None:
            model.show(None, ())
            self.messages.say()
            return
        table: Table = getattr(item, self.field)
        has_recipe = recipe_of(item, self.field) is not None
        self._refreshing.setVisible(has_recipe)
        self.refresh_button.setVisible(has_recipe)
        model.own_unit = item.own_unit()
        model.choices = {one.key: item.choices(study, one) for one in table.columns}
        self.view.withheld = {other.id for other in study.items if not other.invites_links()}
        keys = self._keys(item) if callable(self._keys) else self._keys
        self._show(table, keys or [one.key for one in table.columns])
        self.filter_bar.refresh()
        self._note.setVisible(not model.filters)
        is_asked = self.context.asked_about == item.id
        check = _no_problems if is_asked else self._problems
        self._checks.request(_inspect, study, item, self.field, check)

    def show_overlay(self, overlay: Overlay | None) -> None:
        self.refresh()  # the first sight of an item clears the overlay
        self.model.overlay = overlay
        self.refresh()
        self.view.widen_results()

    def reveal(self, place: Place) -> bool:
        item = self.subject()
        if item is None or item.id != place.item or place.table not in ("", self.field):
            return False
        model, at = self.model, place.row or 0
        if place.column and self._keys and all(one.key != place.column for one in model.declared):
            return False
        if model.filters and at not in model.rows:
            self.filter_bar.clear()
        self.hide_columns(model.hidden - {place.column})
        bring_into_view(self)
        keys = [shown.key for shown in model.columns]
        across = keys.index(place.column) if place.column in keys else self.view.first_input()
        self.view.go_to(model.grid_row(at), across)
        self.view.setFocus()
        return True

    def show_only(self, rows: Bools | None, words: str = "") -> None:
        """Filter the table's rows from outside. `words` say by what; None shows them all."""
        filters = self.model.filters
        if words != filters.outside_words or rows is None:
            filters.release()
        filters.outside, filters.outside_words = rows, words if rows is not None else ""
        self.refresh()

    def filter_by_cell(self) -> None:
        at = self.view.current_column()
        wanted = ColumnFilter(frozenset([self.model.text(self.current_row(), at)]))
        self.filter_bar.apply(self.model.columns[at].key, wanted)

    def hide_columns(self, keys: Iterable[str] = ()) -> None:
        """These and no others. One column always stays."""
        hidden = set(keys)
        if not hidden or any(one.key not in hidden for one in self.model.declared):
            self.model.hidden = hidden
            self.refresh()

    def hide_selected_columns(self) -> None:
        selected = (self.model.columns[at].key for at in self.view.selected_block()[1])
        self.hide_columns([*self.model.hidden, *selected])

    def freeze_here(self) -> None:
        self.frozen = self.model.columns[self.view.current_column()].key
        self.refresh()

    def export(self) -> None:
        if self._exported is None:
            export_table(self.context, self)
            return
        describe = partial(self._exported, self.context.study, self.subject())
        with self.context.attempting():
            export_listing(self.context, self.context.wait_for(_("Writing the file…"), describe))

    def _show(self, table: Table, keys: Sequence[str]) -> None:
        model, view, here = self.model, self.view, self.view.currentIndex()
        jumped = abs(len(table) - len(model.table or ())) > 1
        was_in = model.editable(here.column())
        model.show(table, keys)
        layout_of = (self._showing, len(model.columns), model.own_unit, tuple(keys))
        if layout_of != self._layout_of or jumped:
            self._layout_of = layout_of
            view.fit_to_contents()
        if was_in and was_in in model.columns:  # it may have moved, or Qt may have lost it
            at = model.columns.index(was_in)
            if view.currentIndex().column() != at:
                view.go_to(here.row(), at)
        elif was_in or not view.currentIndex().isValid():
            view.go_to(0, view.first_input())
        shown = [one.key for one in model.columns]
        view.frozen.count = shown.index(self.frozen) + 1 if self.frozen in shown else 1
        view.frozen.place()
        for part in (view, view.header, view.verticalHeader()):
            part.viewport().update()

    def _detach(self) -> None:
        self.context.document.edit(self.context.study.detached(self.subject()), _("Detach"))

    def _mark(self, found: tuple[list[Problem], list[Sources]]) -> None:
        problems, self.model.sources = found
        self.model.problems = {(p.place.row, p.place.column): p for p in reversed(problems)}
        self.messages.say(problems=problems)
        derived = [source.whole_table for source in self.model.sources if source.whole_table]
        self._note.setText(derived[0] if derived else self._hint)
        self.detach_button.setVisible(bool(derived))
        self._importing.setEnabled(not derived)
        self.refresh()


def _no_problems(_study: Study, _item: object) -> list[Problem]:
    """What a dialog is still asking for is no error yet."""
    return []


def _inspect(
    study: Study, item: Item, field: str, check: Checker | None
) -> tuple[list[Problem], list[Sources]]:
    found = check(study, item) if check else item.problems(study)
    problems = [problem for problem in found if problem.place.table == field]
    return problems, study.sources(item, field)
