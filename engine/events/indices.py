"""Hours in each state and the performance indices, in the terms of NERC GADS and IEEE 762."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.events.log import HOUR, State
from engine.events.outages import ForcedOutages
from engine.events.sweep import Timeline


def ratio(top: Floats, bottom: Floats) -> Floats:
    """NaN where the denominator is zero."""
    return np.asarray(np.divide(top, bottom, out=np.full(np.shape(top), np.nan), where=bottom > 0))


def _none() -> Floats:
    return np.zeros(())


@dataclass(frozen=True, eq=False)
class Indices:
    """Arrays of one shape. Derated hours are weighted by the share of capacity that was lost."""

    service: Floats
    reserve: Floats
    forced: Floats
    maintenance: Floats
    planned: Floats  # with overhauls
    derated: Floats  # of every class
    forced_derated: Floats  # EFDH
    forced_derated_in_reserve: Floats  # EFDHRS
    outages: Floats
    pumping: Floats = field(default_factory=_none)  # or condensing
    starts: Floats = field(default_factory=_none)  # spells on line
    failed_starts: Floats = field(default_factory=_none)
    forced_unneeded: Floats = field(default_factory=_none)  # (1 − f) FOH, by each unit's own f

    def mapped(self, change: Callable[[Floats], Floats]) -> "Indices":
        return Indices(*map(change, np.broadcast_arrays(*vars(self).values())))

    def summed(self, axis: int | None = None) -> "Indices":
        return self.mapped(lambda values: np.asarray(values.sum(axis)))

    @property
    def on_line(self) -> Floats:
        return self.service + self.pumping

    @property
    def available(self) -> Floats:
        return self.on_line + self.reserve

    @property
    def period(self) -> Floats:
        return self.available + self.forced + self.maintenance + self.planned

    @property
    def af(self) -> Floats:
        return ratio(self.available, self.period)

    @property
    def eaf(self) -> Floats:
        return ratio(self.available - self.derated, self.period)

    @property
    def forced_outage_rate(self) -> Floats:
        return ratio(self.forced, self.forced + self.on_line)

    @property
    def efor(self) -> Floats:
        exposed = self.forced + self.on_line + self.forced_derated_in_reserve
        return ratio(self.forced + self.forced_derated, exposed)

    @property
    def demand_factor(self) -> Floats:
        """f = (1/r + 1/T) / (1/r + 1/T + 1/D): the share of forced hours in which it was needed."""
        repair = np.nan_to_num(ratio(self.outages, self.forced))
        call = ratio(self.starts + self.failed_starts, self.reserve)
        release = np.nan_to_num(ratio(self.starts, self.on_line))
        return np.nan_to_num(ratio(repair + call, repair + call + release), nan=1.0)

    @property
    def eford(self) -> Floats:
        needed = self.forced - self.forced_unneeded
        derated = self.forced_derated - self.forced_derated_in_reserve
        return ratio(needed + derated, self.on_line + needed)

    @property
    def mttf(self) -> Floats:
        return ratio(self.service, self.outages)

    @property
    def mttr(self) -> Floats:
        return ratio(self.forced, self.outages)


def tally(timeline: Timeline, outages: ForcedOutages, weighted: bool = False) -> Indices:
    """A row for each unit and a column for each year. An outage counts in the year it began.

    `weighted` multiplies all hours by the unit's capacity at the time, for a fleet's indices.
    """
    period, new_years = timeline.period, timeline.period.years()[1]
    openings = period.moments(np.arange(timeline.units)[:, None], new_years)

    def cells(moments: Ints) -> Ints:
        """For moments in rising order."""
        counts = np.diff(np.searchsorted(moments, openings.ravel()), append=len(moments))
        return np.repeat(np.arange(openings.size), counts)

    places = cells(timeline.edges[:-1]) * len(State) + timeline.state

    def by_state(seconds: Floats | Ints) -> Floats:
        total = np.bincount(places, seconds, openings.size * len(State)) / HOUR
        return total.reshape(*openings.shape, len(State)).transpose(2, 0, 1)

    def count(moments: Ints) -> Floats:
        counts = np.bincount(cells(moments), minlength=openings.size)
        return counts.astype(float).reshape(openings.shape)

    seconds = timeline.seconds * timeline.capacity if weighted else timeline.seconds
    per_mw = np.nan_to_num(seconds / timeline.capacity)
    hours, forced_derated = by_state(seconds), by_state(per_mw * timeline.forced_derating)
    started = np.diff(timeline.is_on_line, prepend=False) & timeline.is_on_line
    failed, rows = timeline.events.failed_start, timeline.full
    found = Indices(
        service=hours[State.SERVICE],
        reserve=hours[State.RESERVE],
        forced=hours[State.FORCED],
        maintenance=hours[State.MAINTENANCE],
        planned=hours[State.PLANNED] + hours[State.OVERHAUL],
        derated=by_state(per_mw * timeline.any_derating).sum(axis=0),
        forced_derated=forced_derated.sum(axis=0),
        forced_derated_in_reserve=forced_derated[State.RESERVE],
        outages=count(outages.moment),
        pumping=hours[State.PUMPING],
        starts=count(timeline.edges[:-1][started]),
        failed_starts=count(rows.start[:0] if failed is None else rows.start[failed[rows.event]]),
    )
    unneeded = 1 - found.summed(axis=1).demand_factor[:, None]
    return replace(found, forced_unneeded=unneeded * found.forced)
