"""Each scenario's load-carrying capability against today's, and its price."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from engine.core.formatting import number, whole
from engine.core.i18n import _
from engine.core.problems import InputError, Problem, refusal, warning
from engine.core.progress import map_in_stages, stage
from engine.events.capacity import Failing
from engine.study.capacity.system import System, failing_of, system_of, too_small
from engine.study.kinds.capacity import CapacityLink
from engine.study.kinds.outage import OutageCase
from engine.study.maintenance import Comparison, Scenario, compare_scenarios
from engine.study.model import Study
from engine.study.outage.from_log import logged_units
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
        system, weeks, doubts = system_of(study, link, case)
    failing, today = failing_of(system.unit, link), comparison.today
    todays_days = _planned_days(comparison, today, system)
    share, source = _running_share(study, link, case, todays_days, failing)
    repair = failing.mttr if comparison.repair_hours is None else comparison.repair_hours
    todays_peak = system.carried_peak(failing, todays_days)
    if not todays_peak > 0:
        raise too_small(case)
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
    problems += [*_warnings(link), *doubts]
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
    for unit in logged_units(study, case):
        hours = unit.basis.result.by_unit
        if unit.name == link.unit and hours.service[unit.index] > 0:
            return float(hours.service[unit.index] / hours.period[unit.index]), _(
                "from the outage log"
            )
    share = max(1 - planned_days / 365, 0.001) * (1 - failing.share_out)
    return share, _("assumed: the unit runs whenever it is available")


def _warnings(link: CapacityLink) -> Iterator[Problem]:
    if link.cost_per_mw_year is None:
        message = _("Capacity has no price, so the scenarios have no sum.")
        remedy = _("Enter the yearly cost of a MW of new capacity.")
        yield warning("no_capacity_cost", message, remedy, link.place())
