"""An outage log as arrays. Times are whole seconds since 1970."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.memo import cached_property

HOUR = 3600
DAY = 24 * HOUR
STILL_OPEN = 2**61  # the end of an event that is still going on


class State(IntEnum):
    """What a unit is doing, and the class of an event. Of two begun together, the lower wins."""

    FORCED = 0
    MAINTENANCE = 1
    OVERHAUL = 2
    PLANNED = 3
    INACTIVE = 4  # not part of the fleet: its hours count for nothing
    RESERVE = 5
    SERVICE = 6
    PUMPING = 7  # or condensing: on line, but not generating


@dataclass(frozen=True, eq=False)
class Ratings:
    """Capacities in order of unit and time. Every unit has one, and its first has always held."""

    unit: Ints
    since: Ints
    mw: Floats

    def at(self, unit: Ints, time: Ints) -> Floats:
        axis = Period(int(self.since.min()) - 1, int(self.since.max()))
        later = np.searchsorted(
            axis.moments(self.unit, self.since), axis.moments(unit, time), "right"
        )
        return self.mw[np.maximum(later - 1, np.searchsorted(self.unit, unit))]


@dataclass(frozen=True, eq=False)
class Events:
    capacity: Floats  # MW by unit, the latest; NaN where it is not known
    unit: Ints
    start: Ints
    end: Ints
    state: Ints
    lost: Floats  # MW; NaN for all of it
    ratings: Ratings | None = None  # where some unit's capacity changes with time
    dominant: Bools | None = None  # deratings that hide all others
    failed_start: Bools | None = None

    def capacity_at(self, unit: Ints, time: Ints) -> Floats:
        return self.ratings.at(unit, time) if self.ratings else self.capacity[unit]

    @cached_property
    def rating(self) -> Floats:
        """By event: its unit's capacity when it began."""
        return self.capacity_at(self.unit, self.start)

    @cached_property
    def is_partial(self) -> Bools:
        """Deratings. One that loses 0 MW is no outage, even where the capacity is not known."""
        leaves_some = (self.lost < self.rating) | (self.lost == 0)
        return np.asarray(leaves_some & (self.state < State.INACTIVE))

    @property
    def is_dominant(self) -> Bools:
        return np.zeros(len(self.unit), bool) if self.dominant is None else self.dominant


@dataclass(frozen=True)
class Period:
    """Lays the units end to end on one axis of "moments", so that one sweep serves them all."""

    start: int
    end: int

    @property
    def length(self) -> int:
        return self.end - self.start

    @property
    def hours(self) -> float:
        return self.length / HOUR

    def moments(self, unit: Ints, time: Ints) -> Ints:
        """Times clipped to the period. A spare second keeps neighbouring units from touching."""
        return unit * (self.length + 1) + np.clip(time, self.start, self.end) - self.start

    def units(self, moments: Ints) -> Ints:
        return moments // (self.length + 1)

    def times(self, moments: Ints) -> Ints:
        return moments % (self.length + 1) + self.start

    def years(self) -> tuple[Ints, Ints]:
        """The calendar years that the period touches, and the time at which each begins."""
        first, last = np.array([self.start, self.end - 1], "datetime64[s]").astype("datetime64[Y]")
        years = np.arange(first, last + 1)
        return years.astype(np.int64) + 1970, years.astype("datetime64[s]").astype(np.int64)
