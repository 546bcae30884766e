"""What typing, pasting and the row commands do to a grid's table."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np
from PySide6.QtWidgets import QApplication, QToolTip

from engine.core.arrays import Ints
from engine.core.i18n import _
from engine.core.problems import Problem
from engine.study.model import Item, Study
from engine.tables.amounts import in_currency
from engine.tables.columns import Column
from engine.tables.table import Table
from engine.tables.words import unguarded
from gui.context import Context
from gui.grid.model import Computed, GridModel
from gui.grid.view import GridView
from gui.transfer.pasting import Block, paste
from gui.widgets.basics import (
    Bound,
    Subject,
    tip,
)


class EditedTable(Bound):
    """Edits `getattr(subject(), field)`. No edit touches a row that a filter hides."""

    def __init__(
        self,
        context: Context,
        subject: Subject,
        field: str,
        wrap: bool,
        store: Callable[[Study, Any, Any], Study] | None,
    ) -> None:
        super().__init__(context)
        self.subject, self.field, self._store = subject, field, store
        self.model = GridModel(self._type)
        self.view = GridView(self.model, wrap)
        self.view.refused.connect(self._refuse)

    def current_row(self) -> int:
        """In the table, which under a filter is not the grid's row."""
        return self.model.table_row(self.view.currentIndex().row())

    def selected_rows(self) -> Ints:
        """In the table. Neither hidden rows nor the `*` row are among them."""
        rows = self.view.selected_block()[0]
        return self.model.rows[rows.start : rows.stop]

    def commit(
        self, table: Table, step: str, held: Ints | None = None, *, onto: Item | None = None
    ) -> None:
        """`held` rows stay in view under a filter: by default those in view, and new ones."""
        item, study = onto or self.subject(), self.context.study
        if self.model.filters:
            added = np.arange(len(self._table()), len(table))
            self.model.filters.held = np.append(self.model.rows, added) if held is None else held
        if self._store:
            self.context.document.edit(self._store(study, item, table), step)
        else:
            self.context.document.put(item.changed(**{self.field: table}), step)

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
        if target.is_money:
            return in_currency(text, self.context.study.info.currency)
        return self.model.stored_text(target, text)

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
