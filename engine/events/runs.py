"""Life data from the log. Age is service hours since the last overhaul; a repair does not renew."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.events.log import HOUR, State
from engine.events.outages import ForcedOutages
from engine.events.sweep import Timeline

NO_EVENT = -1


@dataclass(frozen=True, eq=False)
class Runs:
    """Each runs from the age `entry` to the age `time`. In order of unit and time."""

    unit: Ints
    cycle: Ints  # shared by the runs between two overhauls of a unit
    entry: Floats
    time: Floats
    event: Ints  # the forced outage that ended it, or NO_EVENT

    @property
    def failed(self) -> Bools:
        return np.asarray(self.event != NO_EVENT)

    @property
    def ends_cycle(self) -> Bools:
        return np.asarray(np.diff(self.cycle, append=-1) != 0)

    @property
    def stretches(self) -> tuple[Floats, Floats]:
        """By cycle: the ages from and to which it was watched."""
        return self.entry[np.roll(self.ends_cycle, 1)], self.time[self.ends_cycle]

    def of_unit(self, unit: int) -> "Runs":
        return self.take(slice(*np.searchsorted(self.unit, [unit, unit + 1])))

    def take(self, rows: Bools | slice) -> "Runs":
        return Runs(*(values[rows] for values in vars(self).values()))

    def counting(self, failed: Bools) -> "Runs":
        """Only these failures count. The others are suspensions, joined to the run that follows."""
        last = failed | self.ends_cycle
        entry = self.entry[np.roll(last, 1)]
        event = np.where(failed, self.event, NO_EVENT)
        return Runs(self.unit[last], self.cycle[last], entry, self.time[last], event[last])


def runs_of(timeline: Timeline, outages: ForcedOutages, overhauls: Ints) -> tuple[Runs, Floats]:
    """The runs, and each unit's age when the period ends."""
    period, units = timeline.period, np.arange(timeline.units)
    closes = period.moments(units, np.full(timeline.units, period.end))
    moment = np.concatenate([outages.moment, overhauls, closes])
    event = np.concatenate([outages.event, np.full(len(overhauls) + len(closes), NO_EVENT)])
    order = np.argsort(moment, kind="stable")  # a failure comes before an overhaul begun with it
    moment, event = moment[order], event[order]
    clock = timeline.clock(timeline.state == State.SERVICE, moment)
    restart = np.concatenate([[0], clock[:-1]])
    renewed = np.concatenate([[True], event[:-1] == NO_EVENT])
    birth = np.maximum.accumulate(restart * renewed)
    entry, time = (restart - birth) / HOUR, (clock - birth) / HOUR
    ran = clock > restart
    runs = Runs(
        period.units(moment)[ran], np.cumsum(renewed)[ran], entry[ran], time[ran], event[ran]
    )
    return runs, time[np.searchsorted(moment, closes)]
