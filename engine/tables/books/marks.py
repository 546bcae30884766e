"""What the workbook library does not tell about a sheet, and the sheet that a user would see.

A cell that shows 4% holds 0.04, one that shows "2 days" holds 2, and one that shows #DIV/0! would
pass for a blank.
"""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

import numpy as np

from engine.core.formatting import exact
from engine.core.progress import tick
from engine.tables.books.extent import Extent
from engine.tables.books.styles import Style
from engine.tables.dates import date_text, to_seconds
from engine.tables.limits import check_size
from engine.tables.sheet import Measured, RawColumn, Sheet, Stored, Suffix, gather
from engine.tables.words import tidy

PERCENT = "%"
STYLED_ROWS = 5000  # longer lists are not marked by hand
Shown = Suffix | str  # what a number format adds to the number: words, or `PERCENT`

_LAST_SECOND = to_seconds(datetime.max.replace(microsecond=0))
_LONG_DURATION = re.compile(r"PT(\d+)H(\d\d)M(\d\d)S")  # a day or more, from an ods
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|general|e[+-]|([^0#?.,%@])', re.IGNORECASE)


@dataclass
class Marks:
    """By column position, with rows counted from 0."""

    percents: defaultdict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    errors: defaultdict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    merges: list[tuple[tuple[int, int], tuple[int, int]]] = field(default_factory=list)
    suffixes: defaultdict[int, dict[int, Suffix]] = field(default_factory=lambda: defaultdict(dict))
    styles: defaultdict[int, dict[int, Style]] = field(default_factory=lambda: defaultdict(dict))
    hidden: list[int] = field(default_factory=list)
    extent: Extent = field(default_factory=lambda: Extent(0, 0))

    def show(self, row: int, position: int, shown: Shown | None) -> None:
        if isinstance(shown, Suffix):
            self.suffixes[position][row] = shown
        elif shown:
            self.percents[position].append(row)

    def style(self, row: int, position: int, style: Style | None) -> None:
        if style and row < STYLED_ROWS:
            self.styles[position][row] = style


def shown_by(number_format: str) -> Shown | None:
    """What a format such as 0.0% or #,##0" h" adds to a positive number."""
    positive = re.split(r';(?=(?:[^"]*"[^"]*")*[^"]*$)', number_format[:255])[0]
    digits = _LITERAL.sub("", positive)
    if PERCENT in digits:
        return PERCENT
    words = "".join(map("".join, _LITERAL.findall(positive))).strip("() ")
    thousands = len(digits) - len(digits.rstrip(","))  # each last comma divides by 1000
    return Suffix(words, 0.001**thousands) if words else None


def marked_sheet(rows: Iterable[Sequence[Any]], marks: Marks, name: str, file: str) -> Sheet:
    """From rows of values, as far as the marks' extent goes."""
    height, width, strays = marks.extent
    check_size(height, width, file)
    # An error or a formula has no value, so the rows may stop short of it.
    rows = itertools.islice(itertools.chain(rows, itertools.repeat(())), height)
    padded = ([*map(_hashable, row[:width]), *[""] * (width - len(row))] for row in rows)
    gathered, widths = gather(padded, height, file)
    columns = []
    for position, (values, codes) in enumerate(gathered):
        tick()
        column = RawColumn(np.array(list(map(_text, values)), dtype=object), codes)
        columns.append(_marked(column, position, marks))
    for (first, position), (last, _right) in marks.merges:
        if position < len(columns) and first < len(widths):
            columns[position].codes[first : last + 1] = columns[position].codes[first]
    hidden = np.array(marks.hidden, np.int64)
    styles = {at: own for at, own in marks.styles.items() if at < width and height <= STYLED_ROWS}
    return Sheet(columns, widths, name, hidden=hidden, strays=strays, styles=styles)


def _hashable(value: Any) -> Any:
    """True would be taken for the number 1."""
    return "TRUE" if value is True else "FALSE" if value is False else value


def _text(value: Any) -> str:
    if isinstance(value, str):
        duration = _LONG_DURATION.fullmatch(value)
        return ":".join(duration.groups()) if duration else tidy(value)
    if isinstance(value, date):
        return date_text(min(to_seconds(value), _LAST_SECOND))
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return Stored(exact(value))


def _marked(column: RawColumn, position: int, marks: Marks) -> RawColumn:
    """With percentages, units and errors as the sheet shows them."""
    formats: dict[int, Shown] = dict.fromkeys(marks.percents.get(position, ()), PERCENT)
    formats.update(marks.suffixes.get(position, {}))
    shown: dict[int, str] = {}
    for row, one in formats.items():
        if row < len(column.codes) and isinstance(text := column.text(row), Stored) and text:
            if isinstance(one, Suffix):
                shown[row] = Measured(text, one)
            else:
                shown[row] = Stored(f"{Decimal(text).scaleb(2):f}%")
    errors = marks.errors.get(position, {})
    shown |= {row: text for row, text in errors.items() if row < len(column.codes)}
    if not shown:
        return column
    column.codes[list(shown)] = len(column.texts) + np.arange(len(shown))
    return RawColumn(np.append(column.texts, np.array([*shown.values()], object)), column.codes)
