"""The table as it will be imported."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import QWidget

from engine.core.i18n import _
from engine.core.problems import Problem
from engine.tables.columns import CellType, Column
from engine.tables.table import Table
from gui.theme import colours
from gui.widgets.basics import tip
from gui.widgets.sheet import LEFT, NO_INDEX, RIGHT, Index, Sheet

Role = Qt.ItemDataRole
_WIDEST = 220


class Result(Sheet):
    def __init__(self) -> None:
        super().__init__()
        self.cells = _Cells(self)
        self.setModel(self.cells)
        self.setTabKeyNavigation(False)
        self.setAccessibleName(_("Result"))

    def show_table(self, table: Table, own_unit: str, problems: Sequence[Problem]) -> None:
        self.cells.show(table, own_unit, problems)
        measure, rows = self.fontMetrics().horizontalAdvance, range(min(30, len(table)))
        self.fit_columns(
            [
                min(_WIDEST, max((measure(self.cells.text(row, at)) for row in rows), default=0))
                for at in range(self.cells.columnCount())
            ]
        )

    def copied_rows(self, rows: range, columns: range) -> list[list[str]]:
        return [[self.cells.text(row, at) for at in columns] for row in rows if self.cells.columns]


class _Cells(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._table: Table | None = None
        self.columns: list[Column] = []

    def show(self, table: Table, own_unit: str, problems: Sequence[Problem]) -> None:
        self.beginResetModel()
        self._table, self._own_unit = table, own_unit
        shown = (one for one in table.columns if one.key != table.kept_column)
        self.columns = [
            c for c in shown if table.given(c.key).any() or (c.required and not c.unless)
        ]
        self._errors = {(p.place.row, p.place.column): p for p in problems if p.is_error}
        self.endResetModel()

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return len(self._table or ())

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1)
        return self.columns[section].heading(self._own_unit)

    def text(self, row: int, at: int) -> str:
        assert self._table is not None
        return shown_text(self._table, row, self.columns[at])

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), self.columns[index.column()]
        error = self._errors.get((row, column.key))
        if role == Role.DisplayRole:
            return self.text(row, index.column())
        if role == Role.BackgroundRole and error:
            return colours().tint(colours().error, 0.2)
        if role == Role.ToolTipRole and error:
            return tip(f"{error.message} {error.remedy}")
        if role == Role.TextAlignmentRole:
            return RIGHT if column.type is CellType.NUMBER else LEFT
        return None


def shown_text(table: Table, row: int, column: Column) -> str:
    """On one line, with a choice by its label."""
    text = " ".join(table.text(row, column.key)[:200].split())
    return next((_(one.label) for one in column.choices if one.value == text), text)
