"""All that is known from an outage log, apart from its wording."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.formatting import rounded
from engine.core.memo import cached_property
from engine.core.problems import Problem
from engine.events.ages import Ages
from engine.events.indices import Indices, ratio, tally
from engine.events.log import State
from engine.events.outages import ForcedOutages, outage_mwh
from engine.events.runs import Runs
from engine.events.states import StateCounts, count_states
from engine.events.stops import NO_STOPS, Stops, proposed_threshold
from engine.events.sweep import Timeline
from engine.study.events.labels import Labels

AGE_DOUBTS = ("unknown_ages", "age_from_period_start")


@dataclass(frozen=True, eq=False)
class LogResult:
    units: tuple[str, ...]
    subsystem: Labels
    cause: Labels
    timeline: Timeline
    outages: ForcedOutages
    by_unit_and_year: Indices
    runs: Runs  # of known age; where `is_trend_only`, all of them, from the period's start
    ages: Floats  # by unit: service hours since the last overhaul, as the period ends
    warnings: tuple[Problem, ...]
    stops: Stops = NO_STOPS  # of the whole log, within the period or not
    all_ages: Ages | None = None  # with the unknown ones; None where there are none
    closing: tuple[int, ...] = ()  # the forced events at whose end the log ends, and so the period

    @property
    def capacity(self) -> Floats:
        """MW by unit as the period ends; NaN where it is not given."""
        return self.timeline.events.capacity

    @property
    def has_mw(self) -> bool:
        """Whether every unit's capacity is known."""
        return not np.isnan(self.capacity).any()

    @cached_property
    def by_unit(self) -> Indices:
        return self.by_unit_and_year.summed(axis=1)

    @cached_property
    def overall(self) -> Indices:
        return self.by_unit.summed()

    @cached_property
    def weighted_by_year(self) -> Indices:
        """The fleet in MW × hours, whose EAF and EFOR are WEAF and WEFOR. NaN with no capacity."""
        return tally(self.timeline, self.outages, weighted=True).summed(axis=0)

    @property
    def weighted(self) -> Indices:
        return self.weighted_by_year.summed()

    @property
    def capacities_differ(self) -> bool:
        """Whether all are known, and not all the same."""
        ratings = self.timeline.events.ratings
        return bool(np.ptp(ratings.mw if ratings else self.capacity) > 0)

    @cached_property
    def running_share(self) -> float:
        """SH/PH of all units; 1 where none ever ran."""
        return running_share(self.overall)

    @cached_property
    def states(self) -> StateCounts:
        return count_states(self.timeline)

    @cached_property
    def is_inactive(self) -> Bools:
        """By unit, as the period ends."""
        timeline = self.timeline
        last = timeline.period.times(timeline.edges[1:]) == timeline.period.end
        return np.asarray(timeline.state[last] == State.INACTIVE)

    # Ages

    @property
    def all_runs(self) -> Runs:
        return self.all_ages.runs if self.all_ages else self.runs

    @property
    def is_trend_only(self) -> bool:
        """No run has a known age, so a fit shows a trend over the period and not ageing."""
        return bool(self.all_ages and self.all_ages.is_trend_only)

    @property
    def age_is_known(self) -> Bools:
        """By unit. Any other is at least as old as `ages` says."""
        return self.all_ages.is_known_at_end if self.all_ages else np.ones(len(self.units), bool)

    @cached_property
    def present_ages(self) -> tuple[float, ...]:
        """Of the active units, on the clock of `runs`."""
        counted = (self.age_is_known | self.is_trend_only) & ~self.is_inactive
        return tuple(self.ages[counted].round(4).tolist())

    @property
    def doubts(self) -> tuple[Problem, ...]:
        """The warnings that go with whatever rests on the ages."""
        return tuple(one for one in self.warnings if one.code in AGE_DOUBTS)

    @property
    def proposed_overhaul_days(self) -> float | None:
        """Where no stop is an overhaul by its type."""
        return None if self.stops.by_word.any() else proposed_threshold(self.stops.days)

    def tested(self, runs: Runs) -> Runs:
        """For Laplace's test: a failure that ends the period is late by construction."""
        return runs.counting(runs.failed & ~np.isin(runs.event, self.closing))

    # Subsystems, by their codes among `subsystem.names`

    @cached_property
    def subsystems(self) -> dict[str, int]:
        """The codes, by name, of those that caused a forced or maintenance event at any time."""
        unplanned = self.timeline.events.state <= State.MAINTENANCE
        codes = np.flatnonzero(np.bincount(self.subsystem.codes[unplanned])).tolist()
        return {self.subsystem.names[code]: code for code in codes if self.subsystem.names[code]}

    def runs_of(self, subsystem: int | Collection[int]) -> Runs:
        """Of one, or of several together. The others' failures are suspensions."""
        chosen = np.zeros(len(self.subsystem.names) + 1, bool)
        chosen[[*subsystem] if isinstance(subsystem, Collection) else subsystem] = True
        return self.runs.counting(chosen[self.run_subsystems])

    @cached_property
    def run_subsystems(self) -> Ints:
        """By run: the subsystem that ended it, or -1."""
        return np.where(self.runs.failed, self.subsystem.codes[self.runs.event], -1)

    @cached_property
    def failures_by_subsystem(self) -> Ints:
        """The forced outages that each began, in the whole period."""
        codes = self.subsystem.codes[self.outages.event]
        return np.bincount(codes, minlength=len(self.subsystem.names))

    @cached_property
    def outage_mwh(self) -> Floats:
        """By forced outage; NaN where its unit has no capacity."""
        return outage_mwh(self.timeline, self.outages)

    @cached_property
    def mean_outage_mwh(self) -> Floats:
        """By subsystem, for one forced outage."""
        codes, count = self.subsystem.codes[self.outages.event], self.failures_by_subsystem
        lost = np.bincount(codes, self.outage_mwh, len(count))
        return ratio(lost.astype(float), count.astype(float))

    def lost_mwh(self, labels: Labels) -> Floats:
        """A row for each name; columns for forced, maintenance and planned events."""
        return self._by_name_and_class(labels, self.timeline.lost_mwh)

    def lost_hours(self, labels: Labels) -> Floats:
        """As `lost_mwh`, for the hours of full outage."""
        return self._by_name_and_class(labels, self.timeline.lost_hours)

    def losses(self, labels: Labels) -> Floats:
        """In MWh where the log `has_mw`, else in hours."""
        return self.lost_mwh(labels) if self.has_mw else self.lost_hours(labels)

    def _by_name_and_class(self, labels: Labels, by_event: Floats) -> Floats:
        column = np.minimum(self.timeline.events.state, 2)
        lost = np.bincount(labels.codes * 3 + column, by_event, len(labels.names) * 3)
        return lost.astype(float).reshape(-1, 3)


def running_share(overall: Indices) -> float:
    service, period = float(overall.service), float(overall.period)
    return rounded(service / period, 6) if service else 1.0
