"""How a table declares the other shapes in which files hold its records."""

from collections.abc import Mapping, Set
from typing import TYPE_CHECKING

from engine.core.memo import remembered
from engine.tables.columns import Column

if TYPE_CHECKING:
    from engine.tables.recipe.looks import Survey
    from engine.tables.records import Records
    from engine.tables.table import Table


class Shape:
    """Listed in `Table.shapes`. Its methods are called in this order, and any may be left out."""

    columns: tuple[Column, ...] = ()  # that a file may hold, and the table does not keep

    def header_in(self, top: Mapping[int, list[str]]) -> int | None:
        """The row of a header that is not made of names."""
        return None

    def recognise(self, survey: "Survey") -> None:
        """Corrects, by the values, which of the file's columns is which."""

    def likeness(self, survey: "Survey") -> int:
        """What the values alone say for this kind of table. A required header is worth 3."""
        return 0

    def supplies(self, keys: Set[str]) -> Set[str]:
        """The required columns that it derives from these."""
        return set()

    def fill(self, records: "Records") -> None:
        """Fills merged cells of `records.raw`, before any rows are chosen by them."""

    def prepare(self, records: "Records") -> None:
        """Works on `records.raw`, the texts."""

    def derive(self, records: "Records") -> None:
        """Works on `records.cells`, the values."""

    def check(self, records: "Records") -> None:
        """Asks about what is left unread."""


@remembered(128)
def as_filed(kind: "type[Table]") -> "type[Table]":
    """The kind of table, with the columns that only files hold."""
    more = [one for shape in kind.shapes for one in shape.columns if one not in kind.columns]
    return type(kind.__name__, (kind,), {"columns": (*kind.columns, *more)}) if more else kind


@remembered(128)
def as_typed(kind: "type[Table]") -> "type[Table]":
    """The kind of table in its own shape alone."""
    return type(kind.__name__, (kind,), {"shapes": (), "kept_column": ""})
