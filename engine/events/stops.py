"""Planned stops, and which of them are overhauls."""

import math
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.events.log import DAY, STILL_OPEN, Events, Period, State
from engine.events.spans import Spans

# Days. A gap among the brief stops, or among the drawn-out ones, does not mark off the overhauls.
BRIEF, DRAWN_OUT = 5, 120
NARROWEST_GAP = 1.3  # as a ratio; stops that lie closer than this are all of one kind


@dataclass(frozen=True, eq=False)
class Stops:
    """Planned full outages in order of unit and time. Rows that touch or overlap are one stop."""

    unit: Ints
    start: Ints
    end: Ints  # the period's end, for one that is still going on
    by_word: Bools  # one of its rows is an overhaul by its type
    is_overhaul: Bools

    def __len__(self) -> int:
        return len(self.unit)

    @property
    def days(self) -> Floats:
        return (self.end - self.start) / DAY

    @property
    def middle(self) -> Ints:
        """A time by which to know a stop again, even after its dates are revised."""
        return (self.start + self.end) // 2

    def take(self, rows: Bools | Ints) -> "Stops":
        return Stops(*(values[rows] for values in vars(self).values()))

    def within(self, period: Period) -> "Stops":
        return self.take((self.end > period.start) & (self.start < period.end))

    def at(self, unit: int, time: float) -> int | None:
        """The stop that holds this time."""
        first, last = np.searchsorted(self.unit, [unit, unit + 1])
        stop = int(first + np.searchsorted(self.start[first:last], time, "right")) - 1
        return stop if stop >= first and time <= self.end[stop] else None

    def from_length(self, days: float | None) -> "Stops":
        """With those of at least so many days as overhauls too."""
        return replace(self, is_overhaul=self.by_word | (self.days >= days)) if days else self


_NONE = np.zeros(0, np.int64)
NO_STOPS = Stops(_NONE, _NONE, _NONE, _NONE > 0, _NONE > 0)


def planned_stops(events: Events, period: Period) -> tuple[Stops, Spans]:
    """Those outside the period too; and their rows, in the same order, whose `chains` they are."""
    planned = np.isin(events.state, (State.OVERHAUL, State.PLANNED)) & ~events.is_partial
    end = np.where(events.end == STILL_OPEN, np.maximum(events.start + 1, period.end), events.end)
    rows = np.flatnonzero(planned & (end > events.start))
    rows = rows[np.lexsort((events.start[rows], events.unit[rows]))]
    unit, start, end = events.unit[rows], events.start[rows], end[rows]
    axis = Period(int(start.min(initial=0)), int(end.max(initial=0)))
    spans = Spans(rows, axis.moments(unit, start), axis.moments(unit, end))
    first = np.flatnonzero(np.diff(spans.chains(), prepend=-1))
    by_word = np.logical_or.reduceat(events.state[rows] == State.OVERHAUL, first)
    stops = Stops(unit[first], start[first], np.maximum.reduceat(end, first), by_word, by_word)
    return stops, spans


def with_overhauls(events: Events, stops: Stops, rows: Spans) -> Events:
    """The events with every row of a stop in the class of that stop."""
    state = events.state.copy()
    state[rows.event] = np.where(stops.is_overhaul[rows.chains()], State.OVERHAUL, State.PLANNED)
    return replace(events, state=state)


def proposed_threshold(days: Floats) -> float | None:
    """A round number of days in the widest gap among the logarithms of these lengths.

    Where the stops are all of one kind, it takes them all in.
    """
    if not len(days):
        return None
    lengths = np.unique(np.clip(days, BRIEF, DRAWN_OUT))
    gaps = lengths[1:] / lengths[:-1]
    if gaps.max(initial=1) < NARROWEST_GAP:
        return _round_number(float(days.min()) / 2, float(days.min()))
    widest = int(gaps.argmax())
    return _round_number(float(lengths[widest]), float(lengths[widest + 1]))


def _round_number(low: float, high: float) -> float:
    """Above `low` and at most `high`, near their geometric mean."""
    for step in (10, 5, 1, 0.5, 0.1):
        first, last = math.floor(low / step) + 1, math.ceil(high / step) - 1
        if first <= last:
            return round(
                float(min(max(round(math.sqrt(low * high) / step), first), last) * step), 1
            )
    return high
