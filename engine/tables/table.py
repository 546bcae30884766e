"""An immutable table. A subclass declares the columns; an edit shares those it leaves alone."""

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import Bools, Floats, Ints, Texts
from engine.core.i18n import _
from engine.core.problems import NOWHERE, InputError, Place, Problem
from engine.tables.cells import Cells, cell_text, parse_cells
from engine.tables.checks import Fault, column_faults
from engine.tables.columns import Column
from engine.tables.deferred import DeferredCells
from engine.tables.forms import Form

if TYPE_CHECKING:
    from engine.tables.recipe.shapes import Shape

MOST_PROBLEMS_OF_A_KIND = 500


@dataclass(frozen=True, eq=False)
class Origin:
    """The file a table was read from, so that messages can use its row numbers and headers."""

    name: str
    rows: Ints
    headers: Mapping[str, str] = field(default_factory=dict)


class Table:
    title: ClassVar[str]
    columns: ClassVar[tuple[Column, ...]]
    bare_column: ClassVar[str] = ""  # what a single column of numbers with no header is
    is_series: ClassVar[bool] = False  # an empty row between records is read, as a gap
    shapes: ClassVar["tuple[Shape, ...]"] = ()  # the other ways in which files hold such records
    stack_label: ClassVar[str] = ""  # takes the header, or the number, of each stacked column
    kept_column: ClassVar[str] = ""  # takes the file's unread columns, packed
    is_sealed: ClassVar[bool] = True  # its cells are read-only from the start

    def __init__(self, cells: Mapping[str, Cells] | None = None, rows: int = 0) -> None:
        given = cells or {}
        self._rows = max((len(column.values) for column in given.values()), default=rows)
        self._cells: Mapping[str, Cells] = {
            column.key: given.get(column.key) or Cells.blanks(column, self._rows)
            for column in self.columns
        }
        self._origin: Origin | None = None
        self._home = NOWHERE
        self._home_rows: Ints | None = None

    @classmethod
    def of(cls, **values: Iterable[Any]) -> Self:
        """From ready values by column: floats (None or NaN for a blank) or strings."""
        return cls({key: cls._ready(key, column) for key, column in values.items()})

    @classmethod
    def from_rows(cls, keys: Sequence[str], rows: Iterable[Sequence[object]]) -> Self:
        """From rows of values, read as if they were typed."""
        texts = [["" if value is None else str(value) for value in row] for row in rows]
        by_column = zip(keys, zip(*texts, strict=True), strict=False)
        return cls({key: parse_cells(cls.column(key), typed) for key, typed in by_column})

    @classmethod
    def deferred(cls, rows: int, key: object, make: Callable[[], Self]) -> Self:
        """The table that `make` gives, once a cell is read. An equal `key` means equal cells."""
        table = cls()
        table._rows, table._cells = rows, DeferredCells(key, lambda: make()._cells)
        return table

    @property
    def is_deferred(self) -> bool:
        return isinstance(self._cells, DeferredCells)

    @classmethod
    def column(cls, key: str) -> Column:
        for column in cls.columns:
            if column.key == key:
                return column
        raise KeyError(key)

    @classmethod
    def form_in(cls, top: Mapping[int, list[str]]) -> Form | None:
        """Override to recognise a standard form by a sheet's first rows."""
        return None

    @classmethod
    def _ready(cls, key: str, values: Iterable[Any]) -> Cells:
        listed = values if isinstance(values, np.ndarray) else list(values)
        return Cells(np.array(listed, dtype=float if cls.column(key).is_numeric else object))

    def __len__(self) -> int:
        return self._rows

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Table) or type(other) is not type(self):
            return False
        if isinstance(self._cells, DeferredCells) and isinstance(other._cells, DeferredCells):
            return self._cells.key == other._cells.key
        return len(self) == len(other) and all(
            cells.same_as(other._cells[key]) for key, cells in self._cells.items()
        )

    def __hash__(self) -> int:
        return hash((type(self), self._rows))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._rows} rows)"

    # Reading

    def cells(self, key: str) -> Cells:
        return self._cells[key]

    def numbers(self, key: str) -> Floats:
        """A number or date column, with its default in blank cells, or else NaN."""
        return self._with_default(key)

    def texts(self, key: str) -> Texts:
        """A text or choice column, with its default in blank cells, or else ""."""
        return self._with_default(key)

    def given(self, key: str) -> Bools:
        return ~self._cells[key].is_blank

    def text(self, row: int, key: str) -> str:
        return cell_text(self.column(key), self._cells[key], row)

    def used_rows(self) -> Bools:
        """Rows with anything in them. Wholly blank rows count for nothing."""
        used = np.zeros(self._rows, bool)
        for key in self._cells:
            used |= self.given(key)
            if used.all():
                break
        return used

    def _with_default(self, key: str) -> NDArray[Any]:
        cells, default = self._cells[key], self.column(key).default
        if default is None or not cells.is_blank.any():
            return cells.values
        return np.where(cells.is_blank, np.array(default, cells.values.dtype), cells.values)

    # Editing

    def with_cells(self, changed: Mapping[str, Cells]) -> Self:
        edited = copy.copy(self)
        edited._cells = {**self._cells, **changed}
        return edited

    def with_values(self, **values: Iterable[Any]) -> Self:
        """Whole columns replaced by ready values, as in `of`."""
        return self.with_cells({key: self._ready(key, column) for key, column in values.items()})

    def with_texts(self, rows: Sequence[int] | Ints, typed: Mapping[str, Sequence[str]]) -> Self:
        """Texts typed into these rows, by column. The table grows to hold them."""
        at = np.asarray(rows, dtype=np.int64)
        missing = int(at.max(initial=-1)) + 1 - self._rows
        grown = self.inserted(self._rows, missing) if missing > 0 else self
        return grown.with_cells(
            {
                key: grown._cells[key].replaced(at, parse_cells(self.column(key), texts))
                for key, texts in typed.items()
            }
        )

    def with_text(self, row: int, key: str, text: str) -> Self:
        return self.with_texts([row], {key: [text]})

    def take(self, rows: Ints | Bools) -> Self:
        at = np.flatnonzero(rows) if rows.dtype == bool else rows.astype(np.int64)
        return type(self)({key: cells.take(at) for key, cells in self._cells.items()})

    def appended(self, other: Self) -> Self:
        return type(self)({key: own.joined(other._cells[key]) for key, own in self._cells.items()})

    def inserted(self, at: int, count: int = 1) -> Self:
        order = np.insert(np.arange(self._rows), at, np.arange(self._rows, self._rows + count))
        return self.appended(type(self)(rows=count)).take(order)

    def without(self, rows: Sequence[int] | Ints) -> Self:
        return self.take(np.delete(np.arange(self._rows), np.asarray(rows, dtype=np.int64)))

    def sorted_by(self, key: str, descending: bool = False) -> Self:
        """A stable sort that leaves blanks last."""
        cells = self._cells[key]
        ranks = cells.values
        if not self.column(key).is_numeric:
            labels, codes = cells.categories
            in_order = sorted(range(len(labels)), key=lambda code: labels[code].casefold())
            ranks = np.where(cells.is_blank, np.nan, np.argsort(in_order)[codes])
        return self.take(np.argsort(-ranks if descending else ranks, kind="stable"))

    # Checking

    def faults(self) -> Iterable[Fault]:
        """Override to add the checks that span columns or rows."""
        return ()

    def all_faults(self) -> list[Fault]:
        found = []
        for column in self.columns:
            for fault in column_faults(column, self._cells[column.key]):
                is_excused = column.unless and fault.code == "missing_value"
                rows = fault.rows & ~self.given(column.unless) if is_excused else fault.rows
                found.append(replace(fault, rows=rows))
        return [*found, *self.faults()]

    def problems(self, more: Iterable[Fault] = ()) -> list[Problem]:
        """What is wrong, by cell, in row order; one problem a cell. `more` adds outside checks."""
        used = self.used_rows()
        found: dict[tuple[int, str], Problem] = {}
        for fault in (*self.all_faults(), *more):
            for row in np.flatnonzero(fault.rows & used)[:MOST_PROBLEMS_OF_A_KIND].tolist():
                message = fault.message.replace("{value}", self.text(row, fault.column)[:60])
                place = self.place(row, fault.column)
                problem = Problem(fault.code, message, fault.remedy, place, fault.is_error)
                found.setdefault((row, fault.column), problem)
        return [found[cell] for cell in sorted(found, key=lambda cell: cell[0])]

    def read_from(self, origin: Origin | None) -> Self:
        marked = copy.copy(self)
        marked._origin = origin
        return marked

    @property
    def origin(self) -> Origin | None:
        return self._origin

    def at_home(self, home: Place) -> Self:
        """The table without blank rows, whose places still point at the rows in `home`."""
        used = self.used_rows()
        located = copy.copy(self) if used.all() else self.take(used)
        located._origin, located._home = self._origin, home
        located._home_rows = None if used.all() else np.flatnonzero(used)
        return located

    def row_number(self, row: int) -> int:
        """As its file or its grid numbers it."""
        at = int(row if self._home_rows is None else self._home_rows[row])
        return int(self._origin.rows[at]) if self._origin else at + 1

    def place(self, row: int | None = None, column: str = "") -> Place:
        origin = self._origin
        words = [origin.name if origin else self._home.text]
        if row is not None:
            words.append(_("row {number}").format(number=self.row_number(row)))
            row = int(row if self._home_rows is None else self._home_rows[row])
        if column:
            header = (origin and origin.headers.get(column)) or _(self.column(column).label)
            words.append(_("column “{name}”").format(name=header))
        return replace(self._home, row=row, column=column, text=", ".join(filter(None, words)))

    def locate(self, problem: Problem) -> Problem:
        """Turn an analysis's bare row and column into a place in this table."""
        if problem.place.text:
            return problem
        return replace(problem, place=self.place(problem.place.row, problem.place.column))

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Give refusals raised inside the block their place in this table."""
        try:
            yield
        except InputError as error:
            raise InputError(*map(self.locate, error.problems)) from error
