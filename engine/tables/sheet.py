"""A sheet as it stands in a file, before any column has a meaning."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from engine.core.arrays import Bools, Ints, Texts
from engine.core.progress import tick
from engine.tables.limits import check_size
from engine.tables.words import DASHES, tidy

TOP_ROWS = 100  # how far down a header is looked for
_CHUNK = _MANY = 50_000
_CHUNK_ROWS = 250  # few enough to stay in the cache, and not to rouse the garbage collector


class Stored(str):
    """The text of a number that a workbook holds as a number, so its decimal mark is a point."""

    __slots__ = ()


class Suffix(NamedTuple):
    """The words that a number format shows beside a number, and what it multiplies it by."""

    words: str
    scale: float = 1.0


class Measured(Stored):
    """A stored number whose format may give its unit, as 0" days" does."""

    suffix: Suffix

    def __new__(cls, text: str, suffix: Suffix) -> Self:
        number = super().__new__(cls, text)
        number.suffix = suffix
        return number


class Uncalculated(str):
    """A formula that was saved without its result."""

    __slots__ = ()


@dataclass(frozen=True, eq=False)
class RawColumn:
    """Each distinct text once, so that it is read once, and each row's index among them.

    In a long column of dates with times, a text may stand twice.
    """

    texts: Texts
    codes: Ints

    @cached_property
    def filled(self) -> Bools:
        return np.asarray(self.texts != "")[self.codes]

    def text(self, row: int) -> str:
        text: str = self.texts[self.codes[row]]
        return text

    def take(self, rows: Ints) -> "RawColumn":
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.texts)) > 0
        return RawColumn(self.texts[used], (np.cumsum(used) - 1)[codes])

    def first_row(self, among: Bools) -> int:
        """The first row that holds one of these distinct texts."""
        return int(np.argmax(among[self.codes]))


@dataclass(frozen=True, eq=False)
class Sheet:
    columns: Sequence[RawColumn]
    widths: Ints  # how many cells each row was written with
    name: str = ""  # in a workbook
    separator: str | None = None  # None in a workbook; "" for a single column of text
    hides_percents: bool = False  # 4% is held as 0.04, and nothing tells that it showed as 4%
    hidden: Ints = field(default_factory=lambda: np.zeros(0, np.int64))  # or filtered out
    emptied: Ints = field(
        default_factory=lambda: np.zeros(0, np.int64)
    )  # hidden rows that are left out
    strays: Sequence[tuple[int, int]] = ()  # cells far outside the table, which it does not hold
    # By position and row, the colours and type styles of the first cells that have any.
    styles: Mapping[int, Mapping[int, tuple[str, ...]]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.widths)

    def row(self, index: int) -> list[str]:
        return [column.text(index) for column in self.columns]

    @cached_property
    def cells_filled(self) -> Ints:
        """How many cells of each row hold anything."""
        counts = np.zeros(len(self), np.int64)
        for column in self.columns:
            counts += column.filled
        return counts

    @cached_property
    def top(self) -> dict[int, list[str]]:
        """The first rows that hold anything, by index."""
        return {at: self.row(at) for at in np.flatnonzero(self.cells_filled)[:TOP_ROWS].tolist()}

    @cached_property
    def as_shown(self) -> "Sheet":
        """With the hidden rows emptied, so that the others keep their numbers."""
        hidden = np.unique(self.hidden[(self.hidden >= 0) & (self.hidden < len(self))])
        if not len(hidden := hidden[self.cells_filled[hidden] > 0]):
            return replace(self, hidden=hidden) if len(self.hidden) else self
        columns = [RawColumn(column.texts, column.codes.copy()) for column in self.columns]
        for column in columns:
            column.codes[hidden] = 0
        return replace(self, columns=columns, hidden=hidden, emptied=hidden)


def joined(parts: Sequence[RawColumn]) -> RawColumn:
    """With a space between. Each distinct pair is written once."""
    whole = parts[0]
    for part in parts[1:]:
        size = len(part.texts)
        pairs, codes = np.unique(
            whole.codes.astype(np.int64) * size + part.codes, return_inverse=True
        )
        sides = zip(
            whole.texts[pairs // size].tolist(), part.texts[pairs % size].tolist(), strict=True
        )
        texts = [a if not b or b in DASHES else f"{a} {b}" if a else b for a, b in sides]
        whole = RawColumn(np.array(texts, dtype=object), codes)
    return whole


def gather(
    rows: Iterable[Sequence[Any]], expected: int, name: str
) -> tuple[list[tuple[list[Any], Ints]], Ints]:
    """Rows into columns of distinct values and codes, and each row's width. Code 0 is blank."""
    remaining = iter(rows)
    indexes: list[defaultdict[Any, int]] = []
    parts: list[list[Any]] = []
    listed: defaultdict[int, list[Any]] = defaultdict(list)  # with no search for repeats
    widths: list[int] = []
    while chunk := list(itertools.islice(remaining, _CHUNK_ROWS)):
        before = len(widths)
        widths += map(len, chunk)
        width = max(len(indexes), *widths[before:])
        check_size(len(widths), width, name)
        tick(min(1.0, len(widths) / max(expected, 1)))
        while len(indexes) < width:
            indexes.append(defaultdict(itertools.count(1).__next__, {"": 0}))
            parts.append([np.zeros(before, np.int32)])
        by_column = itertools.zip_longest(*chunk, fillvalue="")
        for at, (index, part) in enumerate(zip(indexes, parts, strict=True)):
            values = next(by_column, ("",) * len(chunk))
            if at in listed or (len(index) > _MANY and _are_moments(values, len(index) / before)):
                listed[at] += values
            else:
                part.append(np.fromiter(map(index.__getitem__, values), np.int32, len(chunk)))
    columns = []
    for at, (index, part) in enumerate(zip(indexes, parts, strict=True)):
        part.append(len(index) + np.arange(len(listed[at]), dtype=np.int32))
        columns.append(([*index, *listed[at]], np.concatenate(part)))
    return columns, np.array(widths, dtype=np.int64)


def _are_moments(values: Sequence[Any], distinct_share: float) -> bool:
    """Dates with times that hardly repeat, for which the search costs more than it saves."""
    return distinct_share > 0.9 and isinstance(values[0], str) and ":" in values[0][8:20]


def tidied(texts: list[str]) -> Texts:
    result = np.empty(len(texts), dtype=object)
    for start in range(0, len(texts), _CHUNK):
        tick()
        chunk = texts[start : start + _CHUNK]
        joined = "".join(chunk)
        is_plain = joined.isascii() and joined.isprintable()
        result[start : start + _CHUNK] = list(map(str.strip if is_plain else tidy, chunk))
    return result


def column_letter(position: int) -> str:
    """A, B, … Z, AA, as a spreadsheet names its columns."""
    more, last = divmod(position, 26)
    return (column_letter(more - 1) if more else "") + chr(ord("A") + last)


def cell_name(row: int, position: int) -> str:
    return f"{column_letter(position)}{row + 1}"
