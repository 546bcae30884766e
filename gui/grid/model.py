"""A declared table as a Qt model, with a blank row at its end and results beside it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor

from engine.core.arrays import Bools, Floats, Ints
from engine.core.formatting import exact, rounded
from engine.core.i18n import _
from engine.core.problems import Problem
from engine.report.blocks import Field
from engine.study.model import Sources
from engine.tables.amounts import with_separators
from engine.tables.cells import Cells
from engine.tables.columns import CellType, Column
from engine.tables.table import Table
from gui.grid.contents import Contents, of_cells, of_results
from gui.grid.filters import Filters
from gui.theme import colours
from gui.widgets.basics import tip
from gui.widgets.header import FILTERED
from gui.widgets.sheet import LEFT, NO_INDEX, RIGHT, Index

Role = Qt.ItemDataRole
FIRST = "^"


@dataclass(frozen=True, eq=False)
class Computed:
    """A read-only column of results, with a value for every row of the table."""

    field: Field
    after: str = ""  # key of the column that it follows, or `FIRST`; the last if empty
    heat: Floats | None = None  # 0 to 1, the strength of each cell's colour; NaN for none
    width: int = 0  # in characters, where later values may be wider than the first

    @property
    def key(self) -> str:
        """Its name among the columns to hide, to filter or to keep in view."""
        return self.field.label


@dataclass(frozen=True, eq=False)
class Overlay:
    """Results shown in the grid. They are greyed once the table is no longer `table`."""

    table: Table
    computed: Sequence[Computed] = ()
    placeholders: Mapping[str, Field] = field(default_factory=dict)  # by key, for blank cells
    group_starts: frozenset[int] = frozenset()  # rows with a heavier line above them


class GridModel(QAbstractTableModel):
    """Under a filter, the grid's rows are only some of the table's: `rows` says which."""

    def __init__(self, typed: Callable[[int, Column, str], None]) -> None:
        super().__init__()
        self._typed = typed
        self._rows = 0
        self.table: Table | None = None
        self.rows: Ints = np.empty(0, np.int64)
        self.declared: list[Column | Computed] = []
        self.columns: list[Column | Computed] = []  # those that are not hidden
        self.hidden: set[str] = set()
        self.filters = Filters()
        self.own_unit = ""
        self.choices: dict[str, Mapping[str, str]] = {}
        self.problems: dict[tuple[int | None, str], Problem] = {}
        self.sources: Sequence[Sources] = ()
        self.overlay: Overlay | None = None

    @property
    def is_derived(self) -> bool:
        return any(source.whole_table for source in self.sources)

    def show(self, table: Table | None, keys: Sequence[str]) -> None:
        """Changes only the count of rows and columns, so that selection and typing go on."""
        self.table = table
        columns: list[Column | Computed] = []
        if table is not None:
            results = self.overlay.computed if self.overlay else ()
            columns += [one for one in results if one.after == FIRST]
            for key in keys:
                columns += [table.column(key), *(one for one in results if one.after == key)]
            columns += [one for one in results if one.after not in (FIRST, *keys)]
        self.declared, passing = columns, np.empty(0, bool)
        columns = [one for one in columns if one.key not in self.hidden]
        if table is not None:
            passing = self.passing()
            passing[self.filters.held[self.filters.held < len(table)]] = True
        self.rows = np.flatnonzero(passing)
        rows = 0 if table is None else len(self.rows) + (not self.is_derived)
        if len(columns) != len(self.columns):
            self.beginResetModel()
            self.columns, self._rows = columns, rows
            self.endResetModel()
        self.columns = columns
        if rows > self._rows:
            self.beginInsertRows(NO_INDEX, self._rows, rows - 1)
            self._rows = rows
            self.endInsertRows()
        elif rows < self._rows:
            self.beginRemoveRows(NO_INDEX, rows, self._rows - 1)
            self._rows = rows
            self.endRemoveRows()

    def passing(self, but: str = "") -> Bools:
        """The table's rows that the filters let through, leaving out one column's."""
        keys = self.filters.by_column.keys() - {but}
        filtered = {one.key: self.contents(one) for one in self.declared if one.key in keys}
        return self.filters.passing(len(self.table or ()), filtered)

    def contents(self, shown: Column | Computed) -> Contents:
        if isinstance(shown, Computed):
            return of_results(shown.field, len(self.table or ()))
        cells = Cells.blanks(shown, 0) if self.table is None else self.table.cells(shown.key)
        return of_cells(shown, cells, self.choices_of(shown))

    def table_row(self, row: int) -> int:
        """The `*` row is the one after the table's last."""
        if row < 0:
            return row
        return int(self.rows[row]) if row < len(self.rows) else len(self.table or ())

    def grid_row(self, table_row: int) -> int:
        """For a row that is hidden, the next one shown."""
        return int(np.searchsorted(self.rows, table_row))

    def heading(self, shown: Column | Computed) -> str:
        return shown.heading(self.own_unit) if isinstance(shown, Column) else shown.field.label

    def choices_of(self, column: Column) -> Mapping[str, str]:
        return self.choices.get(column.key, {})

    def stored_text(self, target: Column, text: str) -> str:
        """What a typed name or word stands for."""
        words = text.strip().casefold()
        choices = self.choices_of(target).items()
        return next((value for value, shown in choices if shown.casefold() == words), text)

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return self._rows

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role != Role.DisplayRole:
                return None
            return str(self.table_row(section) + 1) if section < len(self.rows) else "*"
        if not 0 <= section < len(self.columns):
            return None
        shown = self.columns[section]
        if role == Role.DisplayRole:
            return self.heading(shown)
        if role == FILTERED:
            return shown.key in self.filters.by_column
        if role == Role.ToolTipRole:
            return tip(_(shown.tooltip) if isinstance(shown, Column) else shown.field.tooltip)
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if self.editable(index.column()) else flags

    def editable(self, at: int) -> Column | None:
        shown = self.columns[at] if 0 <= at < len(self.columns) else None
        return shown if isinstance(shown, Column) and not self.is_derived else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        column = self.editable(index.column())
        row = self.table_row(index.row())
        if column and value != self.text(row, index.column()):
            self._typed(row, column, str(value))
        return column is not None

    def text(self, row: int, at: int) -> str:
        """The cell of a table's row, as it is edited and copied."""
        shown = self.columns[at]
        if self.table is None or row >= len(self.table):
            return ""
        if isinstance(shown, Computed):
            return _result(shown.field, row)
        text = self.table.text(row, shown.key)
        return text if shown.is_numeric else self.choices_of(shown).get(text, text)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, at = self.table_row(index.row()), index.column()
        shown = self.columns[at]
        if role == Role.EditRole:
            return self.text(row, at)
        if role == Role.TextAlignmentRole:
            if isinstance(shown, Computed):
                return LEFT if shown.field.is_text else RIGHT
            return RIGHT if shown.type is CellType.NUMBER else LEFT
        if self.table is None or row >= len(self.table):
            return None
        if role == Role.DisplayRole:
            return self._display(self.table, row, at)
        if role == Role.ForegroundRole:
            return QColor(colours().muted) if self._is_muted(row, at) else None
        if role == Role.BackgroundRole:
            return self._background(row, shown)
        if role == Role.ToolTipRole and isinstance(shown, Column):
            return tip(self._remarks(row, at, shown))
        return None

    def _display(self, table: Table, row: int, at: int) -> str:
        shown, text = self.columns[at], self.text(row, at)
        if isinstance(shown, Computed):
            return text
        if not text:
            return self._placeholder(table, row, shown)
        value = table.cells(shown.key).values[row]
        if shown.type is not CellType.NUMBER or shown.whole or math.isnan(value):
            return text  # a year takes no separator
        if len(text) > 9:
            text = exact(rounded(value, 7 if abs(value) < 1e6 else 13))
        return with_separators(text)

    def _placeholder(self, table: Table, row: int, column: Column) -> str:
        """What a blank cell stands for."""
        if self.overlay and column.key in self.overlay.placeholders:
            return _result(self.overlay.placeholders[column.key], row)
        if column.default is None or not any(table.text(row, c.key) for c in table.columns):
            return ""
        if isinstance(column.default, str):
            return self.choices_of(column).get(column.default, column.default)
        return exact(column.default)

    def _is_muted(self, row: int, at: int) -> bool:
        if isinstance(self.columns[at], Computed):
            return self.overlay is None or self.overlay.table is not self.table
        return not self.text(row, at)

    def _background(self, row: int, shown: Column | Computed) -> QColor | None:
        theme = colours()
        if isinstance(shown, Computed):
            if shown.heat is not None and row < len(shown.heat) and shown.heat[row] >= 0:
                return theme.tint(theme.series[1], 0.05 + 0.55 * float(shown.heat[row]))
            return QColor(theme.window)
        if problem := self.problems.get((row, shown.key)):
            return theme.tint(theme.error if problem.is_error else theme.caution, 0.22)
        return theme.tint(theme.series[2], 0.1) if self._source(row, shown) else None

    def _source(self, row: int, column: Column) -> str:
        said = (one.cells.get((row, column.key)) or one.whole_table for one in self.sources)
        return next(filter(None, said), "")

    def _remarks(self, row: int, at: int, column: Column) -> str:
        problem, text = self.problems.get((row, column.key)), self.text(row, at)
        remarks = (
            f"{problem.message} {problem.remedy}" if problem else "",
            self._source(row, column),
            self.choices_of(column).get(text, "") if column.is_numeric else "",
            text if len(text) > 24 else "",
        )
        return "\n".join(filter(None, remarks))


def _result(results: Field, row: int) -> str:
    return results.text(row) if row < len(results.values) else ""
