"""The checks that follow from a column's declaration."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools
from engine.core.formatting import exact, listed
from engine.core.i18n import _
from engine.tables.cells import WITHHELD, Cells
from engine.tables.columns import CellType, Column
from engine.tables.loose_dates import means_no_date


@dataclass(frozen=True, eq=False)
class Fault:
    """One kind of problem and the rows that have it. "{value}" in the message is the cell."""

    rows: Bools
    column: str
    code: str
    message: str
    remedy: str
    is_error: bool = True


def column_faults(column: Column, cells: Cells) -> Iterator[Fault]:
    def fault(rows: Bools, code: str, message: str, remedy: str) -> Fault:
        return Fault(rows, column.key, code, message, remedy)

    if cells.unread is not None:
        message = _("The value is withheld, because the data that it comes from have errors.")
        yield fault(cells.unread == WITHHELD, "withheld", message, _("Mend them on the Data tab."))
    if column.required:
        remedy = _("Fill it in, or delete the row.")
        yield fault(cells.is_blank, "missing_value", _("The cell is empty."), remedy)
    if column.type is CellType.DATE:
        remedy = _("Write it as 2024-03-05 or 2024-03-05 14:30.")
        is_none = np.zeros(len(cells.values), bool)
        if cells.unread is not None:
            is_none[cells.is_unread] = list(map(means_no_date, cells.unread[cells.is_unread]))
        yield fault(cells.is_unread & ~is_none, "not_a_date", _("“{value}” is not a date."), remedy)
        remedy = _("Enter the true date.") if column.required else _("Leave the cell empty.")
        yield fault(is_none, "not_a_date", _("“{value}” stands for no date."), remedy)
    elif column.type is CellType.NUMBER:
        remedy = _("Write it in digits, such as 1250.5.")
        yield fault(cells.is_unread, "not_a_number", _("“{value}” is not a number."), remedy)
        for rows, remedy in _range_faults(column, cells):
            yield fault(rows, "out_of_range", _("{value} is not allowed here."), remedy)
    elif column.choices and not column.open_ended:
        labels, codes = cells.categories
        known = {"", *(choice.value for choice in column.choices)}
        unknown = np.array([label not in known for label in labels], dtype=bool)[codes]
        remedy = _("Use one of: {choices}.").format(
            choices=listed(_(choice.label) for choice in column.choices)
        )
        yield fault(unknown, "unknown_choice", _("“{value}” is not a known word."), remedy)


def _range_faults(column: Column, cells: Cells) -> Iterator[tuple[Bools, str]]:
    values = cells.values
    if column.minimum is not None:
        remedy = _("Enter {limit} or more.").format(limit=exact(column.minimum))
        yield values < column.minimum, remedy
    if column.above is not None:
        remedy = _("Enter more than {limit}.").format(limit=exact(column.above))
        yield values <= column.above, remedy
    if column.maximum is not None:
        remedy = _("Enter {limit} or less.").format(limit=exact(column.maximum))
        yield values > column.maximum, remedy
    if column.whole:
        yield values > np.floor(values), _("Enter a whole number.")


def repeated(cells: Cells) -> Bools:
    """Rows of a text column that repeat an earlier row's text."""
    again = np.ones(len(cells.values), bool)
    again[np.unique(cells.categories[1], return_index=True)[1]] = False
    return again & ~cells.is_blank
