"""Many dates at once. A log has far fewer days and times of day than moments."""

import itertools
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.progress import tick
from engine.tables.dates import chosen_reading, date_readings, since_midnight
from engine.tables.options import DateOrder

_PLAIN_DAY = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}")
_PLAIN_CLOCK = re.compile(r"\d\d?:\d\d(?::\d\d)?")
_CHUNK = 250  # too few tuples to rouse the garbage collector


@dataclass(frozen=True, eq=False)
class DateTexts:
    readings: list[dict[str, float]]  # as `date_readings` gives them, of days or whole texts
    codes: Ints  # each text's index among them
    clocks: Floats  # seconds that each text adds

    def values(self, order: DateOrder | None) -> Floats:
        days = np.array([chosen_reading(one, order) for one in self.readings], dtype=float)
        return np.asarray(days[self.codes] + self.clocks)


def date_texts(texts: Sequence[str]) -> DateTexts:
    mark = "T" if any(re.match(r"[\d-]{10}T", text) for text in texts[:3]) else " "
    days: defaultdict[str, int] = defaultdict(itertools.count().__next__)
    clocks: defaultdict[str, int] = defaultdict(itertools.count().__next__)
    codes, clock_codes = np.zeros(len(texts), np.int64), np.zeros(len(texts), np.int64)
    for start in range(0, len(texts), _CHUNK):
        tick()
        part = slice(start, start + _CHUNK)
        left, _marks, right = zip(*(text.rpartition(mark) for text in texts[part]), strict=True)
        codes[part] = np.fromiter(map(days.__getitem__, left), np.int64)
        clock_codes[part] = np.fromiter(map(clocks.__getitem__, right), np.int64)
    is_plain = np.array([bool(_PLAIN_DAY.fullmatch(day)) for day in days], dtype=bool)
    seconds = np.array([*map(_plain_clock, clocks)], dtype=float)[clock_codes]
    is_split = is_plain[codes] & ~np.isnan(seconds)
    used, codes[is_split] = np.unique(codes[is_split], return_inverse=True)
    whole, names = np.flatnonzero(~is_split).tolist(), list(days)
    codes[whole] = len(used) + np.arange(len(whole))
    readings = []
    for count, text in enumerate([*(names[at] for at in used), *(texts[at] for at in whole)]):
        if count % 2000 == 0:
            tick()
        readings.append(date_readings(text))
    return DateTexts(readings, codes, np.where(is_split, seconds, 0.0))


def _plain_clock(clock: str) -> float | None:
    return since_midnight(clock) if _PLAIN_CLOCK.fullmatch(clock) else None
