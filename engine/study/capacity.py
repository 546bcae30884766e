"""Maintenance against capacity: what each PM scenario costs the system as a whole."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools, Floats
from engine.core.formatting import number, whole
from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import InputError, Problem, refusal, warning
from engine.core.progress import map_in_stages, stage
from engine.events.capacity import Failing, days_in, quiet_weeks
from engine.events.indices import ratio
from engine.outage.adequacy import DAYS_OF_A_YEAR, carried_peak, daily_peaks
from engine.outage.table import OutageTable, build_table
from engine.outage.units import Unit, with_outage_rate
from engine.study.events import analyse_log
from engine.study.kinds.capacity import CapacityLink
from engine.study.kinds.events import OutageLog, folded
from engine.study.kinds.events.links import LogLinks
from engine.study.kinds.load import Load
from engine.study.kinds.outage import OutageCase
from engine.study.links.rows import locate
from engine.study.maintenance import Comparison, Scenario, compare_scenarios
from engine.study.model import Study
from engine.study.outage import fleet_of, hourly_load
from engine.tables.units import HOURS_PER_YEAR


@dataclass(frozen=True, eq=False)
class Weighed:
    """One scenario. Gains are MW of carried peak against today's; costs are for a year."""

    scenario: Scenario
    failing: Failing
    planned_days: float
    carried_peak: float
    gain_by_failures: float
    gain_by_planned_days: float
    capacity_cost: float  # NaN without a price

    @property
    def gain(self) -> float:
        return self.gain_by_failures + self.gain_by_planned_days

    @property
    def total_cost(self) -> float:
        return self.scenario.outcome.annual_cost + self.capacity_cost


@dataclass(frozen=True, eq=False)
class System:
    """The unit, the rest of its case and the load."""

    unit: Unit
    others: OutageTable
    peaks: Floats  # by day
    inspection_days: Bools  # those on which an inspection is allowed
    target_days: float

    def carried_peak(self, failing: Failing, planned_days: float) -> float:
        unit = _failing_so(self.unit, failing)
        away = self.inspection_days * planned_days / self.inspection_days.sum()

        def risk(loads: Floats) -> Floats:
            with_unit = self.others.loss_probability_with(unit, loads)
            return np.asarray((1 - away) * with_unit + away * self.others.loss_probability(loads))

        return carried_peak(risk, self.peaks, self.target_days)


@dataclass(frozen=True, eq=False)
class CapacityResult:
    link: CapacityLink
    case: OutageCase
    comparison: Comparison
    system: System
    weeks: tuple[int, ...]
    running_share: float
    share_source: str  # in words
    repair_hours: float  # of a failure that a scenario adds or prevents
    rows: tuple[Weighed, ...]  # without the scenarios that were refused
    problems: tuple[Problem, ...]

    @property
    def today(self) -> Weighed:
        return next(row for row in self.rows if row.scenario is self.comparison.today)

    def cheapest(self, with_capacity: bool) -> Weighed:
        """Among those that keep the reliability floor, if any does. A tie goes to today's."""
        return min(
            (self.today, *self.rows),
            key=lambda row: (
                not row.scenario.keeps_floor,
                row.total_cost if with_capacity else row.scenario.outcome.annual_cost,
            ),
        )


def weigh_scenarios(study: Study) -> CapacityResult:
    link = study.only(CapacityLink)
    case = _case(study, link)
    with stage(0, 0.5):
        comparison = compare_scenarios(study)
    with stage(0.5, 0.9):
        system, weeks = _system(study, link, case)
    failing, today = _failing_of(system.unit, link), comparison.today
    todays_days = _planned_days(comparison, today, system)
    share, source = _running_share(study, link, case, todays_days, failing)
    repair = failing.mttr if comparison.repair_hours is None else comparison.repair_hours
    todays_peak = system.carried_peak(failing, todays_days)
    price = math.nan if link.cost_per_mw_year is None else link.cost_per_mw_year

    def weigh(scenario: Scenario) -> Weighed | Problem:
        added = scenario.outcome.failures_per_year - today.outcome.failures_per_year
        changed = failing.plus(added / share / HOURS_PER_YEAR, repair)
        try:
            _check_rate(comparison, scenario, changed, link)
            days = _planned_days(comparison, scenario, system)
        except InputError as error:
            return error.problem
        between, peak = (system.carried_peak(changed, d) for d in (todays_days, days))
        cost = (todays_peak - peak) * price
        return Weighed(scenario, changed, days, peak, between - todays_peak, peak - between, cost)

    with stage(0.9, 1):
        weighed = map_in_stages(weigh, comparison.scenarios)
    rows = tuple(row for row in weighed if isinstance(row, Weighed))
    problems = [row for row in weighed if isinstance(row, Problem)]
    problems += _warnings(link, system, todays_peak)
    return CapacityResult(
        link, case, comparison, system, weeks, share, source, repair, rows, tuple(problems)
    )


def _case(study: Study, link: CapacityLink) -> OutageCase:
    case = study.find(OutageCase, link.case)
    if case is None or not link.unit:
        raise refusal(
            "no_unit",
            _("The scenarios are not linked to a unit of the outage chart."),
            _("Enter the system's units on the Outage chart tab, then choose the case and unit."),
            link.place(),
        )
    return case


def _system(study: Study, link: CapacityLink, case: OutageCase) -> tuple[System, tuple[int, ...]]:
    fleet, settings = fleet_of(study, case), study.only(Load)
    named = [at for at, name in enumerate(fleet.names) if name == link.unit]
    if len(named) != 1:
        missing = _("The case “{case}” has no unit “{unit}”.")
        twice = _("The case “{case}” has more than one row called “{unit}”.")
        raise refusal(
            "unknown_unit",
            (twice if named else missing).format(case=case.title, unit=link.unit),
            _("Choose the unit again, and give it a name of its own."),
            link.place(),
        )
    load = hourly_load(settings)
    peaks = np.empty(0) if load is None else daily_peaks(load)
    if len(peaks) not in DAYS_OF_A_YEAR or np.count_nonzero(peaks) <= settings.target_days:
        raise refusal(
            "no_yearly_load",
            _("The load-carrying capability needs the load of a year, 360 to 366 days."),
            _("Enter an hourly or a constant load on the Outage chart tab."),
            settings.place(),
        )
    unit = fleet.units[named[0]]
    others = [*fleet.units[: named[0]], *fleet.units[named[0] + 1 :]]
    others += [unit._replace(copies=unit.copies - 1)] if unit.copies > 1 else []
    weeks = link.inspection_weeks() or quiet_weeks(peaks)
    allowed = days_in(weeks, len(peaks))
    return System(unit, _table(tuple(others)), peaks, allowed, settings.target_days), weeks


@remembered(size=2)
def _table(units: tuple[Unit, ...]) -> OutageTable:
    return build_table(units or [with_outage_rate(0, 0, 1)])


def _is_out(unit: Unit) -> Bools:
    return np.asarray(np.isclose(unit.outages, unit.capacity, rtol=1e-12, atol=0))


def _failing_of(unit: Unit, link: CapacityLink) -> Failing:
    out, shares = _is_out(unit), np.array(unit.probabilities)
    up = float(shares[~out].sum())
    if not up:
        message = _("“{unit}” never gives any power.").format(unit=link.unit)
        raise refusal("always_out", message, _("Choose another unit."), link.place())
    return Failing(float(np.array(unit.flows)[~out][:, out].sum()) / up, shares[out].sum() / up)


def _failing_so(unit: Unit, failing: Failing) -> Unit:
    """For its probabilities only. Derated states keep their share of the time that is left."""
    up = ~_is_out(unit)
    shares = np.array(unit.probabilities)[up]
    shares *= (1 - failing.share_out) / shares.sum()
    outages = (*np.array(unit.outages)[up].tolist(), unit.capacity)
    return Unit(unit.capacity, outages, (*shares.tolist(), failing.share_out), ())


def _scenario_refusal(
    comparison: Comparison, scenario: Scenario, column: str, code: str, message: str, remedy: str
) -> InputError:
    table = comparison.plan.located(comparison.plan.scenarios)
    return refusal(code, message, remedy, table.place(comparison.scenarios.index(scenario), column))


def _planned_days(comparison: Comparison, scenario: Scenario, system: System) -> float:
    days, room = scenario.planned_days_per_year, int(system.inspection_days.sum())
    if days is None:
        message = _("“{name}” does not say for how many days its inspections stop the unit.")
        said = message.format(name=scenario.name), _("Enter the outage for an A and for a B.")
        raise _scenario_refusal(comparison, scenario, "days_a", "no_outage_days", *said)
    if days > room:
        message = _("“{name}” needs {days} days a year, but the weeks allowed hold only {room}.")
        message = message.format(name=scenario.name, days=number(days, 3), room=whole(room))
        remedy = _("Allow inspections in more weeks.")
        raise _scenario_refusal(comparison, scenario, "days_a", "too_few_weeks", message, remedy)
    return days


def _check_rate(
    comparison: Comparison, scenario: Scenario, changed: Failing, link: CapacityLink
) -> None:
    if changed.rate < 0 or changed.odds < 0:
        code, message, remedy = (
            "negative_rate",
            _("“{name}” would prevent more failures, or more hours of repair, than “{unit}” has."),
            _("Check that the mechanisms and the repair time are this unit's."),
        )
    elif math.isnan(changed.odds):
        code, message, remedy = (
            "no_repair_time",
            _("“{name}” changes the failures of “{unit}”, but nothing says how long they last."),
            _("Enter the days of outage for a failure, or the unit's MTTR."),
        )
    else:
        return
    message = message.format(name=scenario.name, unit=link.unit)
    raise _scenario_refusal(comparison, scenario, "cycle_years", code, message, remedy)


def _running_share(
    study: Study, link: CapacityLink, case: OutageCase, planned_days: float, failing: Failing
) -> tuple[float, str]:
    """SH/PH, and where it comes from."""
    if link.running_share:
        return link.running_share, _("typed")
    for links in study.all(LogLinks):
        log = study.find(OutageLog, links.log)
        fed = (one.rows for one in links.fed if one.item == case.id)
        for key, row in locate(case.units, next(fed, ()), case.feed_rules["units"]).items():
            if log and case.units.text(row, "name") == link.unit:
                result = analyse_log(log)
                shares = ratio(result.by_unit.service, result.by_unit.period).tolist()
                if (
                    ran := dict(zip(map(folded, result.units), shares, strict=True)).get(key, 0)
                ) > 0:
                    return ran, _("from the outage log")
    share = max(1 - planned_days / 365, 0.001) * (1 - failing.share_out)
    return share, _("assumed: the unit runs whenever it is available")


def _warnings(link: CapacityLink, system: System, todays_peak: float) -> Iterator[Problem]:
    if link.cost_per_mw_year is None:
        message = _("Capacity has no price, so the scenarios have no sum.")
        remedy = _("Enter the yearly cost of a MW of new capacity.")
        yield warning("no_capacity_cost", message, remedy, link.place())
    if system.others.installed < 2 * system.unit.capacity or not todays_peak:
        message = _(
            "The system is small beside this unit, so the peak that it can carry is 0 or moves "
            "in large steps."
        )
        remedy = _("Add the other units that serve the same load to the case.")
        yield warning("small_system", message, remedy, link.place())
