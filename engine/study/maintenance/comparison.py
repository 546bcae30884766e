"""The detailed model: the scenarios of a study's maintenance plan, compared."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import percent
from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import Problem, warning
from engine.core.progress import map_in_stages
from engine.maintenance import search, sensitivity
from engine.maintenance.costs import Outcome, Terms, outcome
from engine.maintenance.course import first_below
from engine.maintenance.failures import yearly_failures
from engine.maintenance.pattern import pattern_text
from engine.maintenance.plant import Schedule
from engine.maintenance.search import Optimum
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.kinds.maintenance_scenarios import ScenarioTable
from engine.study.maintenance.hazards import Mechanism
from engine.study.maintenance.pricing import Entered, PricedPlan, price_plan
from engine.study.model import Study


@dataclass(frozen=True)
class Best:
    """A pattern at its best cycle by annual cost."""

    optimum: Optimum
    outcome: Outcome
    near_range: tuple[float, float]  # the cycles within 2% of its cost


@dataclass(frozen=True, eq=False)
class Scenario:
    name: str
    schedule: Schedule
    terms: Terms  # with lost production in every cost
    outcome: Outcome  # at the cycle that was entered
    outage_days: float | None  # planned, in one cycle; None where the days are not all given
    best: Best | None  # None where no cycle keeps to the floor
    best_by_cput: Optimum | None
    first_below_floor: float | None  # the year

    @property
    def pattern(self) -> str:
        return pattern_text(self.schedule.b_count)

    @property
    def planned_days_per_year(self) -> float | None:
        return None if self.outage_days is None else self.outage_days / self.outcome.cycle

    @property
    def keeps_floor(self) -> bool:
        return self.outcome.min_reliability >= (self.terms.floor or 0)


@dataclass(frozen=True, eq=False)
class Comparison:
    plan: MaintenancePlan
    mechanisms: tuple[Mechanism, ...]  # all of them
    counted: tuple[Mechanism, ...]  # those in scope, in the plant's order
    components: tuple[str, ...]
    modes: tuple[str, ...]  # empty where all components are in series
    scenarios: tuple[Scenario, ...]  # in the table's order
    today: Scenario
    warnings: tuple[Problem, ...]
    outage_hours: Floats | None = None  # of one failure of each counted mechanism

    @property
    def ranked(self) -> list[Scenario]:
        """By annual cost as entered, with those that break the floor last."""
        return sorted(self.scenarios, key=lambda s: (not s.keeps_floor, s.outcome.annual_cost))

    @property
    def distinct(self) -> list[Scenario]:
        """One of each set of scenarios that differ only in cycle, by cost at its best cycle."""
        firsts: dict[tuple[str, Terms], Scenario] = {}
        for scenario in (self.today, *self.scenarios):
            firsts.setdefault((scenario.pattern, scenario.terms), scenario)
        return sorted(firsts.values(), key=lambda s: s.best.optimum.cost if s.best else math.inf)

    @property
    def recommended(self) -> Scenario | None:
        """The scenario whose pattern costs least at its own best cycle."""
        return next((scenario for scenario in self.distinct if scenario.best), None)

    def pattern_name(self, scenario: Scenario) -> str:
        """The pattern, with the scenario's name where others price the same pattern otherwise."""
        if sum(other.pattern == scenario.pattern for other in self.distinct) == 1:
            return scenario.pattern
        return f"{scenario.pattern} ({scenario.name})"

    @property
    def repair_hours(self) -> float | None:
        """How long the failures that a longer cycle adds keep the unit out, on average."""
        if self.outage_hours is None or np.isnan(self.outage_hours).any():
            return None
        today = self.today
        lengths = today.outcome.cycle + np.array([0.0, 1.0])
        failures = yearly_failures(today.schedule, lengths, today.terms.horizon)[1]
        weights = np.maximum(np.diff(failures)[:, 0], 0) + 1e-9 * failures[:, 0] + 1e-300
        return float(np.average(self.outage_hours, weights=weights))

    def saving(self, other: Outcome) -> float:
        return self.today.outcome.annual_cost - other.annual_cost


@dataclass(frozen=True, eq=False)
class Sureness:
    """How the best cycle of one scenario's pattern depends on the inputs."""

    scenario: Scenario
    best: Best
    swings: Sequence[sensitivity.Swing]
    limiters: Sequence[sensitivity.Limiter]  # their indices are into `Comparison.counted`
    horizons: Floats
    best_by_horizon: Floats


def compare_scenarios(study: Study) -> Comparison:
    return _compare(price_plan(study))


@remembered()
def _compare(priced: PricedPlan) -> Comparison:
    unit, scenarios = priced.unit, map_in_stages(_scenario, priced.scenarios)
    today = scenarios[priced.scenarios.index(priced.today)]
    warnings = _scenario_warnings(unit.plan.located(unit.plan.scenarios), scenarios)
    return Comparison(
        unit.plan,
        unit.mechanisms,
        unit.counted,
        unit.components,
        unit.modes,
        (*scenarios,),
        today,
        (*priced.warnings, *warnings),
        unit.outage_hours,
    )


@remembered()
def assess_sureness(comparison: Comparison, scenario: Scenario) -> Sureness | None:
    """None where no cycle of the scenario's pattern keeps to the floor."""
    schedule, terms, best = scenario.schedule, scenario.terms, scenario.best
    if best is None:
        return None
    horizons = terms.horizon * np.arange(5, 26) / 15
    return Sureness(
        scenario,
        best,
        sensitivity.swings(schedule, terms, best.optimum, comparison.plan.variation),
        sensitivity.limiters(schedule, terms, best.optimum.cycle),
        horizons,
        sensitivity.best_by_horizon(schedule, terms, horizons),
    )


def _scenario(entered: Entered) -> Scenario:
    schedule, terms, cycle, best = entered.schedule, entered.terms, entered.cycle, None
    if optimum := search.best_by_annual_cost(schedule, terms):
        near_range = search.near_best_range(schedule, terms, optimum)
        best = Best(optimum, outcome(schedule, optimum.cycle, terms), near_range)
    return Scenario(
        entered.name,
        schedule,
        terms,
        outcome(schedule, cycle, terms),
        entered.outage_days,
        best,
        search.best_by_cput(schedule, terms),
        first_below(schedule, cycle, terms.floor, terms.horizon) if terms.floor else None,
    )


def _scenario_warnings(table: ScenarioTable, scenarios: Sequence[Scenario]) -> Iterator[Problem]:
    for row, scenario in enumerate(scenarios):
        place, floor = table.place(row, "cycle_years"), percent(scenario.terms.floor)
        if scenario.best is None:
            message = _("No cycle from 1 to 20 years keeps {pattern} above the floor of {floor}.")
            remedy = _("Lower the floor, shorten the horizon, or restore more at an inspection.")
            said = message.format(pattern=scenario.pattern, floor=floor)
            yield warning("floor_out_of_reach", said, remedy, place)
        elif scenario.best.optimum.limit == "edge":
            message = _(
                "The best cycle of {pattern} lies on the edge of the search, 0.1 to 20 years."
            )
            remedy = _("Check the lives and the costs.")
            yield warning("best_on_edge", message.format(pattern=scenario.pattern), remedy, place)
        if scenario.outcome.cycle > scenario.terms.horizon:
            message = _("The cycle is longer than the horizon.")
            yield warning("cycle_beyond_horizon", message, _("Lengthen the horizon."), place)
        if not math.isfinite(scenario.outcome.cput):
            message = _("Reliability falls to nothing, so CPUT has no value.")
            remedy = _("Check that the coefficients are for ages in years.")
            yield warning("no_reliability_left", message, remedy, place)
