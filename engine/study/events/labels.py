"""The subsystem and the cause of each event."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools, Ints, Texts
from engine.study.kinds.events import EventTable, names_in
from engine.study.kinds.events.cause_codes import CauseRanges
from engine.tables.cells import Cells


@dataclass(frozen=True, eq=False)
class Labels:
    """A text column by event. A blank has the name ""."""

    names: tuple[str, ...]
    codes: Ints

    @classmethod
    def read(cls, table: EventTable, key: str) -> "Labels":
        return cls(*names_in(table.cells(key)))

    def of(self, events: Ints) -> Texts:
        return np.array(self.names, dtype=object)[self.codes[events]]

    def take(self, rows: Ints) -> "Labels":
        return Labels(self.names, self.codes[rows])


def causes_in(table: EventTable) -> Labels:
    """A row with no cause in words is known by its code."""
    coded = table.given("cause_code") & ~table.given("cause")
    return _filled(table, "cause", coded, table.texts("cause_code")[coded])


def subsystems_in(table: EventTable, ranges: CauseRanges) -> Labels:
    found = ranges_used(table, ranges)
    return _filled(table, "subsystem", found >= 0, ranges.texts("subsystem")[found[found >= 0]])


def ranges_used(table: EventTable, ranges: CauseRanges) -> Ints:
    """By row: the range of cause codes that gives it its subsystem, or -1."""
    if not len(ranges):
        return np.full(len(table), -1)
    codes, index = table.cells("cause_code").categories
    return np.where(table.given("subsystem"), -1, ranges.rows_of(codes)[index])


def _filled(table: EventTable, key: str, rows: Bools, texts: Texts) -> Labels:
    if not len(texts):
        return Labels.read(table, key)
    return Labels(*names_in(table.cells(key).replaced(np.flatnonzero(rows), Cells(texts))))
