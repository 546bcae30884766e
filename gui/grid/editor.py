"""The one grid, which edits any table of any item."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QToolTip

from engine.core.arrays import Bools, Ints
from engine.core.i18n import _
from engine.core.problems import Place, Problem
from engine.report.blocks import Listing
from engine.study.model import Item, Sources, Study
from engine.tables.columns import Column
from engine.tables.table import Table
from engine.tables.words import unguarded
from gui.context import Context
from gui.grid.commands import add_commands
from gui.grid.filter_bar import FilterBar
from gui.grid.filters import ColumnFilter, Filters
from gui.grid.find import FindBar
from gui.grid.model import Computed, GridModel, Overlay
from gui.grid.view import GridView
from gui.transfer.exporting import export_listing, export_table
from gui.transfer.pasting import Block, paste
from gui.widgets.basics import (
    Bound,
    Offer,
    Subject,
    bring_into_view,
    button,
    column,
    fill,
    label,
    row,
    tip,
    tool_button,
)
from gui.widgets.live import Live
from gui.widgets.summary import Summary

Checker = Callable[[Study, Any], list[Problem]]


class Grid(Bound):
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
        super().__init__(context)
        self.subject, self.field = subject, field
        self._keys, self._hint, self._store = keys, hint, store
        self._problems = problems
        self._exported = exported
        self.frozen = frozen
        self._item_id = ""
        self._layout_of: tuple[object, ...] = ()  # what the column widths were made for
        self.model = GridModel(self._type)
        self.view = GridView(self.model, wrap)
        self.view.refused.connect(self._refuse)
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
        finding, self._importing, exporting = add_commands(self)
        buttons = (tool_button(does, with_text=True) for does in (self._importing, exporting))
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
        if (item_id := item.id if item else "") != self._item_id:
            self.view.drop_typing()  # it was meant for the other item
            model.problems, model.sources, model.overlay = {}, (), None
            if self._item_id:
                model.filters = Filters()
            self._item_id = item_id
        self.setEnabled(item is not None)
        if item is None:
            model.show(None, ())
            self.messages.say()
            return
        table: Table = getattr(item, self.field)
        model.own_unit = item.own_unit()
        model.choices = {one.key: item.choices(study, one) for one in table.columns}
        self.view.withheld = {other.id for other in study.items if not other.invites_links()}
        keys = self._keys(item) if callable(self._keys) else self._keys
        self._show(table, keys or [one.key for one in table.columns])
        self.filter_bar.refresh()
        self._note.setVisible(not model.filters)
        self._checks.request(_inspect, study, item, self.field, self._problems)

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

    def commit(self, table: Table, step: str, held: Ints | None = None) -> None:
        """`held` rows stay in view under a filter: by default those in view, and new ones."""
        item, study = self.subject(), self.context.study
        if self.model.filters:
            added = np.arange(len(self._table()), len(table))
            self.model.filters.held = np.append(self.model.rows, added) if held is None else held
        if self._store:
            self.context.document.edit(self._store(study, item, table), step)
        else:
            self.context.document.put(item.changed(**{self.field: table}), step)

    def current_row(self) -> int:
        """In the table, which under a filter is not the grid's row."""
        return self.model.table_row(self.view.currentIndex().row())

    def selected_rows(self) -> Ints:
        """In the table. Neither hidden rows nor the `*` row are among them."""
        rows = self.view.selected_block()[0]
        return self.model.rows[rows.start : rows.stop]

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

    def paste(self) -> None:
        model, text, columns = self.model, QApplication.clipboard().text(), self._selected_columns()
        rows, across = self.view.selected_block()
        first, selected = model.table_row(rows.start), self.selected_rows()
        lines = len(text.splitlines())
        if not columns:
            return
        if lines == 1 and "\t" not in text and not _are_adjacent(selected):
            self._fill(selected, dict.fromkeys(columns, unguarded(text.strip())), _("Paste"))
        elif model.grid_row(first + lines) - rows.start < min(lines, len(self._table()) - first):
            said = _("The paste would write over rows that the filter hides.")
            self.context.dialogs.tell(Problem("hidden_rows", said, _("Show all rows first.")))
        else:
            onward = [model.editable(at) for at in range(across.start, model.columnCount())]
            block = Block(range(first, first + max(len(selected), 1)), len(across), onward)
            paste(self.context, self, text, block)

    def export(self) -> None:
        if self._exported is None:
            export_table(self.context, self)
            return
        describe = partial(self._exported, self.context.study, self.subject())
        with self.context.attempting():
            export_listing(self.context, self.context.wait_for(_("Writing the file…"), describe))

    def cut(self) -> None:
        self.view.copy()
        self.clear()

    def clear(self) -> None:
        blanks = dict.fromkeys(self._selected_columns(), "")
        self._fill(self.selected_rows(), blanks, _("Clear cells"))

    def fill_down(self) -> None:
        """From the first row selected; into a single row, from the one above it."""
        model, table, block = self.model, self._table(), self.view.selected_block()[0]
        rows = self.selected_rows() if len(block) > 1 else np.array([model.table_row(block.start)])
        source = model.table_row(block.start - (len(block) == 1))
        if 0 <= source < len(table):
            texts = {one: table.text(source, one.key) for one in self._selected_columns()}
            self._fill(rows, texts, _("Fill down"))

    def insert_rows(self) -> None:
        at = self.model.table_row(self.view.selected_block()[0].start)
        count, shown = max(len(self.selected_rows()), 1), self.model.rows
        if self._may_move_rows():
            held = np.append(shown + count * (shown >= at), np.arange(at, at + count))
            self.commit(self._table().inserted(at, count), _("Insert rows"), held)

    def delete_rows(self) -> None:
        rows, first = self.selected_rows(), self.view.selected_block()[0].start
        if len(rows) and self._may_move_rows():
            self.commit(self._table().without(rows), _("Delete rows"), rows[:0])
            self.view.go_to(first, self.view.current_column())

    def sort(self, descending: bool = False) -> None:
        table, shown = self._table(), self.model.columns[self.view.selected_block()[1].start]
        if not self._may_move_rows():
            return
        none = self.model.rows[:0]
        if not isinstance(shown, Computed):
            self.commit(table.sorted_by(shown.key, descending), _("Sort"), none)
        elif len(shown.field.values) == len(table):
            order = _order_of(shown.field.values, descending)
            self.commit(table.take(np.array(order, dtype=np.int64)), _("Sort"), none)

    def stored_text(self, target: Column, text: str) -> str:
        return self.model.stored_text(target, text)

    def _show(self, table: Table, keys: Sequence[str]) -> None:
        model, view, here = self.model, self.view, self.view.currentIndex()
        jumped = abs(len(table) - len(model.table or ())) > 1
        was_in = model.editable(here.column())
        model.show(table, keys)
        layout_of = (self._item_id, len(model.columns), model.own_unit, tuple(keys))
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

    def _table(self) -> Table:
        table: Table = getattr(self.subject(), self.field)
        return table

    def _selected_columns(self) -> list[Column]:
        """Those that can be edited. The user is told if there is none."""
        editable = list(filter(None, map(self.model.editable, self.view.selected_block()[1])))
        if not editable:
            self._refuse()
        return editable

    def _may_move_rows(self) -> bool:
        if self.model.is_derived:
            self._refuse()
        return not self.model.is_derived

    def _refuse(self) -> None:
        why = _("This column is a result, and cannot be edited.")
        if self.model.is_derived:
            why = _("These rows follow their source. Choose “Detach to edit” to change them.")
        cell = self.view.visualRect(self.view.currentIndex())
        QToolTip.showText(self.view.viewport().mapToGlobal(cell.center()), tip(why), self.view)
        self.context.said.emit(why)

    def _fill(self, rows: Ints, texts: Mapping[Column, str], step: str) -> None:
        typed = {one.key: [self.stored_text(one, text)] * len(rows) for one, text in texts.items()}
        if len(rows) and typed:
            self.commit(self._table().with_texts(rows, typed), step)

    def _type(self, at: int, target: Column, text: str) -> None:
        edited = self._table().with_text(at, target.key, self.stored_text(target, text))
        self.commit(edited, _("Edit cell"))
        self.view.make_room(self.view.currentIndex())

    def _mark(self, found: tuple[list[Problem], list[Sources]]) -> None:
        problems, self.model.sources = found
        self.model.problems = {(p.place.row, p.place.column): p for p in reversed(problems)}
        self.messages.say(problems=problems)
        derived = [source.whole_table for source in self.model.sources if source.whole_table]
        self._note.setText(derived[0] if derived else self._hint)
        self.detach_button.setVisible(bool(derived))
        self._importing.setEnabled(not derived)
        self.refresh()


def _inspect(
    study: Study, item: Item, field: str, check: Checker | None
) -> tuple[list[Problem], list[Sources]]:
    found = check(study, item) if check else item.problems(study)
    problems = [problem for problem in found if problem.place.table == field]
    return problems, study.sources(item, field)


def _are_adjacent(rows: Ints) -> bool:
    return bool((np.diff(rows) == 1).all())


def _order_of(values: Collection[Any], descending: bool) -> list[int]:
    """Undefined values stay last."""
    listed = list(values)
    defined = [at for at, value in enumerate(listed) if value not in (None, "") and value == value]
    rest = sorted(set(range(len(listed))) - set(defined))

    def key(at: int) -> tuple[bool, Any]:
        return isinstance(listed[at], str) != descending, listed[at]

    return sorted(defined, key=key, reverse=descending) + rest
