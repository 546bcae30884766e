"""What a file's column looks like, whatever its header says."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.core.arrays import Floats
from engine.tables.dates import date_readings, is_time_of_day
from engine.tables.numerals import Numerals
from engine.tables.options import ReadOptions
from engine.tables.sheet import RawColumn, Sheet
from engine.tables.words import DASHES, folded

_SAMPLE = 200  # of the distinct texts


@dataclass(frozen=True, eq=False)
class Look:
    position: int
    header: str
    raw: RawColumn

    def is_headed(self, pattern: str) -> bool:
        """Searched in the header's words, in lower case: `unitCount_2` is "unit count 2"."""
        return bool(re.search(pattern, self._header_words))

    @cached_property
    def _header_words(self) -> str:
        return folded(re.sub(r"(?<=[a-z])(?!(?<=k)W)(?=[A-Z])|_", " ", self.header))

    @cached_property
    def words(self) -> list[str]:
        """Its first distinct texts."""
        return [text for text in self.raw.texts[:_SAMPLE] if text and text not in DASHES]

    @cached_property
    def numbers(self) -> Floats:
        """Of `words`; empty unless most of them are numbers."""
        numerals = Numerals(self.words)
        values: Floats = np.where(np.isnan(numerals.point), numerals.comma, numerals.point)
        found = values[~np.isnan(values)]
        return found if 3 * len(found) >= 2 * len(values) else found[:0]

    @property
    def is_numbers(self) -> bool:
        return len(self.numbers) > 0

    @property
    def is_whole(self) -> bool:
        return self.is_numbers and bool(((self.numbers % 1 == 0) & (self.numbers >= 0)).all())

    @cached_property
    def is_dates(self) -> bool:
        """Written as dates: a year or a serial number is a number."""
        texts = self.words[:20]
        dates = sum(bool(date_readings(t)) and not re.fullmatch(r"[\d.]{,7}", t) for t in texts)
        return 2 * dates > len(texts)

    @property
    def is_clocks(self) -> bool:
        """Times of day, with no date."""
        return 2 * sum(map(is_time_of_day, self.words[:20])) > len(self.words[:20])

    @property
    def is_text(self) -> bool:
        return bool(self.words) and not self.is_dates and not self.is_numbers

    @property
    def repeats(self) -> bool:
        """Whether its texts name groups of rows, rather than single rows."""
        return 4 * len(self.raw.texts) <= 3 * len(self.raw.codes)

    def moments(self) -> Floats:
        """Each row's date, in the order of day and month that keeps them closest."""
        readings = [date_readings(text) for text in self.raw.texts]
        ways = (
            np.array([one.get("", one.get(order, np.nan)) for one in readings])[self.raw.codes]
            for order in ("dmy", "mdy", "ymd")
        )
        return min(ways, key=lambda way: float(np.nan_to_num(abs(np.diff(way)), nan=1e12).sum()))

    def commonest(self, most: int = 1000) -> list[tuple[str, int]]:
        """Distinct texts with their counts."""
        counts = np.bincount(self.raw.codes, minlength=len(self.raw.texts))
        order = np.argsort(-counts, kind="stable")[:most]
        return list(zip(self.raw.texts[order].tolist(), counts[order].tolist(), strict=True))


def first_looks(sheet: Sheet, first_row: int, headers: Sequence[str]) -> list[Look]:
    """Of every column, by the first rows under the header."""
    rows = [row for at, row in sheet.top.items() if at >= first_row]
    looks = []
    for at, header in enumerate(headers):
        index: dict[str, int] = {}
        codes = np.array([index.setdefault(row[at], len(index)) for row in rows], dtype=np.int64)
        looks.append(Look(at, header, RawColumn(np.array(list(index), dtype=object), codes)))
    return looks


@dataclass
class Survey:
    """A sheet's columns, by their first rows, while they are given their meanings."""

    looks: Sequence[Look]
    options: ReadOptions
    positions: dict[str, int]  # by column key
    taken: set[int]  # by a step, or left alone by the user's wish
    stacked: dict[str, tuple[int, ...]] = field(default_factory=dict)
    guessed: list[str] = field(default_factory=list)

    def __getitem__(self, key: str) -> Look:
        return self.looks[self.positions[key]]

    def has(self, key: str) -> bool:
        return key in self.positions or key in self.options.constants

    def is_open(self, key: str) -> bool:
        return key not in self.positions and not self.options.decides(key)

    def unread(self) -> Iterator[Look]:
        used = self.taken.union(self.positions.values(), *self.stacked.values())
        return (look for look in self.looks if look.position not in used and look.words)

    def guess(self, key: str, look: Look) -> None:
        self.positions[key] = look.position
        self.guessed.append(key)

    def drop(self, *keys: str) -> None:
        """Takes back what headers suggested. What the user chose stays."""
        for key in keys:
            if not self.options.decides(key):
                self.positions.pop(key, None)

    def move(self, key: str, to: str) -> None:
        if key in self.positions and not self.options.decides(key) and self.is_open(to):
            self.positions[to] = self.positions.pop(key)
