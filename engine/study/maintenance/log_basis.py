"""What an outage log tells about the overhaul cycle, and what it cannot tell."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import number
from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import InputError, Problem
from engine.events.log import HOUR
from engine.study.events import LogResult, analyse_log
from engine.study.kinds.events import OutageLog
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.model import Study
from engine.tables.units import HOURS_PER_YEAR

# Every law brings half a failure and a prior that leans to ageing. Summed over dozens of
# subsystems with a failure or two each, that would outvote the log, so those share one law.
RARE_BELOW, MOST_RARE = 5, 6
MOST_SUBSYSTEMS = 300
FEWEST_YEARS = 2
SAME_OVERHAUL_DAYS = 60  # stops that lie closer than this are pieces of one overhaul


@dataclass(frozen=True, eq=False)
class Subsystem:
    """One that caused a forced outage, or the rare ones together."""

    name: str  # as in the log: blank for outages that name none, and for the rare ones
    codes: Ints
    outages: int  # in the whole period
    outage_hours: float  # of one, at the mean capacity


@dataclass(frozen=True, eq=False)
class LogBasis:
    log: OutageLog
    result: LogResult
    subsystems: tuple[Subsystem, ...]
    capacity_mw: float | None  # the units' mean; None unless every unit has one
    gaps: Floats  # years between the starts of a unit's successive overhauls
    overhaul_days: float | None  # their mean length

    @property
    def today_cycle(self) -> float | None:
        return to_half_year(float(np.median(self.gaps))) if len(self.gaps) else None

    @property
    def years_per_hour(self) -> float:
        """Calendar years for each hour of service."""
        return 1 / (self.result.running_share * HOURS_PER_YEAR)

    @property
    def oldest_years(self) -> float:
        return float(self.result.runs.time.max(initial=0)) * self.years_per_hour

    @property
    def failures_per_year(self) -> float:
        """Of one unit."""
        overall = self.result.overall
        return float(overall.outages * HOURS_PER_YEAR / max(float(overall.period), 1.0))

    @property
    def may_give_advice(self) -> bool:
        """Whether answers from the user could remove every obstacle."""
        years = self.result.timeline.period.length / HOUR / HOURS_PER_YEAR
        return bool(self.subsystems) and years >= FEWEST_YEARS

    def obstacles(self) -> list[Problem]:
        """Why the log supports no cycle, whatever the costs."""
        return [Problem(*said, self.log.place()) for said in self._obstacles()]

    def _obstacles(self) -> Iterator[tuple[str, str, str]]:
        result = self.result
        if not self.subsystems:
            yield (
                "no_failure",
                _("The log holds no forced outage, so it cannot show what overhauls prevent."),
                _("Add the forced outages of the same years."),
            )
        elif not self.may_give_advice:
            yield (
                "log_too_short",
                _("The log covers less than two years, too little to show ageing."),
                _("Bring in several years, with at least one overhaul."),
            )
        elif result.is_trend_only and result.proposed_overhaul_days:
            message = _(
                "No stop in the log is known to be an overhaul. Those of {days} days or more stand "
                "apart from the rest."
            )
            yield (
                "overhauls_unmarked",
                message.format(days=number(result.proposed_overhaul_days)),
                _("Say which stops are overhauls."),
            )
        elif result.is_trend_only:
            yield (
                "no_overhaul",
                _("The log holds no overhaul, so no unit's age is known."),
                _("Add the overhauls, or the date on which each unit's last one ended."),
            )
        elif (self.today_cycle or 1) < 1:
            yield (
                "overhauls_too_often",
                _("The stops that count as overhauls come more often than once a year."),
                _("Count only the full overhauls, not the minor inspections."),
            )
        elif not result.runs.failed.any():
            yield (
                "no_failure_of_known_age",
                _("Every failure came before its unit's first overhaul, at an unknown age."),
                _("Give the date on which each unit's earlier overhaul ended."),
            )


def to_half_year(years: float) -> float:
    return max(math.floor(2 * years + 0.5) / 2, 0.5)


@remembered(size=4)
def basis_of(log: OutageLog) -> LogBasis:
    """Raises InputError where the log cannot be analysed."""
    result = analyse_log(log)
    pieces, period = result.stops.take(result.stops.is_overhaul), result.timeline.period
    apart = pieces.start - np.roll(pieces.end, 1) > SAME_OVERHAUL_DAYS * 24 * HOUR
    first = np.flatnonzero(apart | (np.diff(pieces.unit, prepend=-1) != 0))
    starts, lengths = pieces.start[first], np.add.reduceat(pieces.days, first)
    ends = np.maximum.reduceat(pieces.end, first)
    gaps = np.diff(starts)[np.diff(pieces.unit[first]) == 0] / HOUR / HOURS_PER_YEAR
    # One that the period cuts short says nothing of their length.
    days = lengths[(ends > period.start) & (ends <= period.end)]
    days = days if len(days) else lengths
    capacity = float(result.capacity.mean())
    return LogBasis(
        log,
        result,
        _subsystems(result, capacity),
        None if math.isnan(capacity) else capacity,
        gaps,
        float(days.mean()) if len(days) else None,
    )


def plans_basis(study: Study) -> LogBasis | None:
    """Of the log that fills the plan. Raises InputError while that log has errors."""
    log = study.find(OutageLog, study.only(MaintenancePlan).log)
    return basis_of(log) if log else None


def why_no_advice(log: OutageLog) -> Problem | None:
    """Where no answer from the user could make the log support a cycle."""
    try:
        basis = basis_of(log)
    except InputError:
        return None
    return None if basis.may_give_advice else basis.obstacles()[0]


def sound_bases(study: Study) -> Iterator[LogBasis]:
    for log in study.all(OutageLog):
        try:
            yield basis_of(log)
        except InputError:
            continue


def _subsystems(result: LogResult, capacity: float) -> tuple[Subsystem, ...]:
    names, counts = result.subsystem.names, result.failures_by_subsystem
    each = result.outages.hours if math.isnan(capacity) else result.outage_mwh / capacity
    hours = np.bincount(result.subsystem.codes[result.outages.event], each, len(names))
    place = np.argsort(np.argsort(-counts, kind="stable"))
    rare = (counts > 0) & ((counts < RARE_BELOW) | (place >= MOST_SUBSYSTEMS))
    rare &= rare.sum() > MOST_RARE
    groups = [(names[code], np.array([code])) for code in np.flatnonzero((counts > 0) & ~rare)]
    groups += [("", np.flatnonzero(rare))] if rare.any() else []
    return tuple(
        Subsystem(name, codes, int(counts[codes].sum()), hours[codes].sum() / counts[codes].sum())
        for name, codes in groups
    )
