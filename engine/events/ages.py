"""Each unit's age through the period, which is unknown until something renews it."""

from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.events.log import HOUR, STILL_OPEN, State
from engine.events.outages import ForcedOutages, overhauls
from engine.events.runs import Runs, runs_of
from engine.events.sweep import Timeline


@dataclass(frozen=True, eq=False)
class Ages:
    """In service hours. An unknown age is counted from the period's start, so it is too low."""

    runs: Runs
    run_is_known: Bools
    at_end: Floats  # by unit, as is the next
    is_known_at_end: Bools

    @property
    def is_trend_only(self) -> bool:
        return not self.run_is_known.any()

    @property
    def unknown_hours(self) -> Floats:
        """By unit."""
        runs = self.runs.take(~self.run_is_known)
        return np.bincount(runs.unit, runs.time - runs.entry, len(self.at_end)).astype(float)


def ages_of(
    timeline: Timeline, outages: ForcedOutages, unit: Ints, as_new: Ints, running_share: float
) -> Ages:
    """Beside the timeline's overhauls, these units were `as_new` at these times.

    Before the period a unit is taken to have run for `running_share` of the time.
    """
    period, units = timeline.period, timeline.units
    before, during = as_new <= period.start, (as_new > period.start) & (as_new < period.end)
    head_start = np.full(units, np.nan)
    np.fmin.at(head_start, unit[before], (period.start - as_new[before]) / HOUR * running_share)
    renewals = np.union1d(overhauls(timeline), period.moments(unit[during], as_new[during]))
    runs, at_end = runs_of(timeline, outages, renewals)

    first_renewal = np.full(units, STILL_OPEN)
    np.minimum.at(first_renewal, period.units(renewals), renewals)
    is_renewed = first_renewal < STILL_OPEN
    opens = period.moments(np.arange(units), np.array(period.start))
    in_service = timeline.state == State.SERVICE
    opened, renewed = timeline.clock(
        in_service, np.stack([opens, np.where(is_renewed, first_renewal, opens)])
    )
    ran_first = ~is_renewed | (renewed > opened)
    first_cycle = runs.cycle[np.searchsorted(runs.unit, runs.unit)]
    added = np.where(ran_first[runs.unit] & (runs.cycle == first_cycle), head_start[runs.unit], 0)
    older = np.nan_to_num(added)
    return Ages(
        replace(runs, entry=runs.entry + older, time=runs.time + older),
        ~np.isnan(added),
        at_end + np.where(is_renewed, 0, np.nan_to_num(head_start)),
        is_renewed | ~np.isnan(head_start),
    )
