"""One column's values, and their way to and from text."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import Bools, Floats, Ints, Texts
from engine.core.formatting import exact
from engine.core.i18n import in_every_language
from engine.core.memo import cached_property
from engine.tables.amounts import read_amount
from engine.tables.columns import CellType, Column
from engine.tables.dates import chosen_reading, date_readings, date_text, possible_orders
from engine.tables.numerals import Numerals
from engine.tables.units import UNITS
from engine.tables.words import folded, squashed, tidy

WITHHELD = "#SOURCE!"  # stands for a derived value while its source has errors


@dataclass(frozen=True, eq=False)
class Cells:
    """Floats with NaN for a blank, or strings. `unread` keeps typing that is no number or date."""

    values: NDArray[Any]
    unread: Texts | None = None

    def __post_init__(self) -> None:
        self.values.flags.writeable = False
        if self.unread is not None:
            self.unread.flags.writeable = False

    @classmethod
    def blanks(cls, column: Column, rows: int) -> "Cells":
        return cls(np.full(rows, np.nan) if column.is_numeric else np.full(rows, "", dtype=object))

    @cached_property
    def is_unread(self) -> Bools:
        return np.zeros(len(self.values), bool) if self.unread is None else self.unread != ""

    @cached_property
    def is_blank(self) -> Bools:
        if self.values.dtype == object:
            return np.asarray(self.values == "")
        return np.asarray(np.isnan(self.values) & ~self.is_unread)

    @cached_property
    def categories(self) -> tuple[tuple[str, ...], Ints]:
        """The distinct texts in order of appearance, and each row's index among them."""
        texts = self.values.tolist()
        index = {text: code for code, text in enumerate(dict.fromkeys(texts))}
        return tuple(index), np.fromiter(map(index.__getitem__, texts), np.int64, len(texts))

    def take(self, rows: Ints) -> "Cells":
        return Cells(self.values[rows], None if self.unread is None else self.unread[rows])

    def joined(self, other: "Cells") -> "Cells":
        values = np.concatenate([self.values, other.values])
        if self.unread is None and other.unread is None:
            return Cells(values)
        return Cells(values, np.concatenate([self._unread_texts(), other._unread_texts()]))

    def replaced(self, rows: Ints, other: "Cells") -> "Cells":
        values = self.values.copy()
        values[rows] = other.values
        if self.unread is None and other.unread is None:
            return Cells(values)
        unread = self._unread_texts().copy()
        unread[rows] = other._unread_texts()
        return Cells(values, unread if unread.any() else None)

    def same_as(self, other: "Cells") -> bool:
        if self is other:
            return True
        if not np.array_equal(self.values, other.values, equal_nan=self.values.dtype != object):
            return False
        if self.unread is None and other.unread is None:
            return True
        return np.array_equal(self._unread_texts(), other._unread_texts())

    def _unread_texts(self) -> Texts:
        return np.full(len(self.values), "", dtype=object) if self.unread is None else self.unread


def cell_text(column: Column, cells: Cells, row: int) -> str:
    """The text that gives this cell back when it is typed."""
    value = cells.values[row]
    if not column.is_numeric:
        return str(value)
    if math.isnan(value):
        return "" if cells.unread is None else str(cells.unread[row])
    return date_text(value) if column.type is CellType.DATE else exact(value)


def parse_cells(column: Column, texts: Sequence[str]) -> Cells:
    """Read typed or pasted texts. What cannot be read, or reads two ways, is kept as typed."""
    tidied = [tidy(text) for text in texts]
    if not column.is_numeric:
        return Cells(
            np.array([choice_named(column, text) or text for text in tidied], dtype=object)
        )
    if column.type is CellType.DATE:
        readings = [date_readings(text) for text in tidied]
        orders = possible_orders(readings)
        order = orders[0] if len(orders) == 1 else None
        values = np.array([chosen_reading(one, order) for one in readings], dtype=float)
    else:
        values = _typed_numbers(tidied, number_unit(column))
    return with_unread(values, np.array(tidied, dtype=object))


def parse_number(text: str) -> float | None:
    value = float(_typed_numbers([tidy(text)])[0])
    return None if math.isnan(value) else value


def _typed_numbers(texts: Sequence[str], unit: str = "") -> Floats:
    """Numbers with their units, and amounts such as 40,000 unless a decimal comma is in use."""
    numerals = Numerals(texts)
    values, has_decimal_comma = numerals.typed(unit), "comma" in numerals.marks()
    for at in np.flatnonzero(np.isnan(values)).tolist():
        text = texts[at]
        may_be_months = unit in ("days", "months", "years") and text.endswith("M")
        is_doubtful = may_be_months or (has_decimal_comma and "," in text)
        if text and not is_doubtful:
            amount = read_amount(text, currency=unit not in UNITS)
            values[at] = np.nan if amount is None else amount
    return values


def with_unread(values: Floats, texts: Texts) -> Cells:
    """Numbers or dates, with the text kept wherever it gave none."""
    missing = np.isnan(values)
    if not texts[missing].any():
        return Cells(values)
    return Cells(values, np.where(missing, texts, ""))


def number_unit(column: Column) -> str:
    """The declared unit; a column that runs from 0 to 1 takes percentages without saying so."""
    return column.unit or ("0 to 1" if column.maximum == 1 else "")


def choice_named(column: Column, text: str) -> str | None:
    """The value of the choice that this text spells."""
    if not column.choices:
        return None
    words = _choice_words(column)
    if found := words.get(folded(text)):
        return found
    has_digits = any(map(str.isdigit, text))  # 0.1 and 1.0 must not lose their point
    return words.get(folded(text).removesuffix(".0") if has_digits else squashed(text))


@cache
def _choice_words(column: Column) -> dict[str, str]:
    words = {
        form(word): choice.value
        for form in (squashed, folded)
        for choice in column.choices
        for word in (choice.value, *choice.spellings, *in_every_language(choice.label))
    }
    words.pop("", None)
    return words
