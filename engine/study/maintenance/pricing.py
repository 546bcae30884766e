"""A plan as arrays: the unit that its mechanisms make up, and each scenario's prices."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import number
from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import InputError, Place, Problem, refusal, warning
from engine.maintenance.costs import Terms
from engine.maintenance.failures import yearly_failures
from engine.maintenance.pattern import b_inspections, pattern_text
from engine.maintenance.plant import Plant, Schedule
from engine.study.kinds.maintenance import MaintenancePlan, Production
from engine.study.kinds.maintenance_columns import distinct, first_given, groups
from engine.study.kinds.maintenance_scenarios import ScenarioTable
from engine.study.maintenance.hazards import Mechanism, linked_part, resolve_hazards
from engine.study.maintenance.log_basis import LogBasis, plans_basis, to_half_year
from engine.study.model import Study
from engine.tables.words import folded

LENGTHENING = 1.5  # times the oldest age in the log: it cannot show damage that overhauls removed


@dataclass(frozen=True, eq=False)
class Unit:
    """All that is known before any cost is."""

    plan: MaintenancePlan  # with what the study and the log fill in
    basis: LogBasis | None
    mechanisms: tuple[Mechanism, ...]  # all of them
    counted: tuple[Mechanism, ...]  # those in scope, in the plant's order
    plant: Plant
    components: tuple[str, ...]
    modes: tuple[str, ...]  # empty where all components are in series

    @property
    def outage_hours(self) -> Floats:
        """Of one failure of each counted mechanism; NaN where it is not given."""
        days = self.plan.repair_days
        return self.own("outage_hours", None if days is None else 24 * days)

    def own(self, key: str, otherwise: float | None) -> Floats:
        values = self.plan.mechanisms.numbers(key)[[one.row for one in self.counted]]
        return np.where(np.isnan(values), math.nan if otherwise is None else otherwise, values)

    def longest_cycle(self, today: float) -> float:
        """Infinite where neither a log nor the user limits it."""
        seen = to_half_year(LENGTHENING * self.basis.oldest_years) if self.basis else math.inf
        return max(min(seen, self.plan.longest_cycle or math.inf), today)


@dataclass(frozen=True, eq=False)
class Entered:
    """A row of the scenarios, with lost production in every cost."""

    name: str
    schedule: Schedule
    terms: Terms
    cycle: float
    outage_days: float | None  # planned, in one cycle; None where the days are not all given

    @property
    def pattern(self) -> str:
        return pattern_text(self.schedule.b_count)


@dataclass(frozen=True, eq=False)
class PricedPlan:
    unit: Unit
    scenarios: tuple[Entered, ...]  # in the table's order
    today: Entered
    warnings: tuple[Problem, ...]


def unit_of(study: Study) -> Unit:
    """Raises InputError for faults in the log or the mechanisms, but not for missing costs."""
    basis = plans_basis(study)
    if basis and (obstacles := basis.obstacles()):
        raise InputError(*obstacles)
    return _unit(linked_part(study), basis, study.info.currency)


def price_plan(study: Study) -> PricedPlan:
    return _priced(unit_of(study), resolve_hazards(study).problems)


def with_what_is_known(
    plan: MaintenancePlan, basis: LogBasis | None, currency: str
) -> MaintenancePlan:
    """The study's currency, and the log's capacity, all of which an outage is taken to lose."""
    made = plan.production
    if basis and made.margin_per_mwh is not None:
        share = 1.0 if made.utilisation is None else made.utilisation
        made = made.changed(capacity_mw=made.capacity_mw or basis.capacity_mw, utilisation=share)
    return plan.changed(production=made, currency=currency or plan.currency)


def plan_name(b_count: int, cycle: float) -> str:
    text = _("{pattern}, {cycle}-year cycle")
    return text.format(pattern=pattern_text(b_count), cycle=number(cycle, 3))


def setting(plan: MaintenancePlan, path: str) -> Place:
    return replace(plan.place(), table="settings", column=path)


@remembered()
def _unit(study: Study, basis: LogBasis | None, currency: str) -> Unit:
    plan, hazards = study.only(MaintenancePlan), resolve_hazards(study)
    table = plan.located(plan.mechanisms)
    if errors := [p for p in hazards.problems if p.is_error and p.place.table != "scenarios"]:
        raise InputError(*errors)
    if not len(table):
        remedy = _("Enter at least one, with its life.")
        raise refusal("no_mechanism", _("There is no mechanism yet."), remedy, table.place())
    counted = tuple(mechanism for mechanism in hazards.mechanisms if not mechanism.exclusion)
    if not counted:
        raise refusal(
            "nothing_in_scope",
            _("The screening leaves no mechanism in scope."),
            _("Answer Yes under Include for those that should count."),
            table.place(0, "include"),
        )
    plant = _plant(plan, hazards.mechanisms)
    plan = with_what_is_known(plan, basis, currency)
    return Unit(plan, basis, hazards.mechanisms, counted, *plant)


@remembered()
def _priced(unit: Unit, problems: tuple[Problem, ...]) -> PricedPlan:
    plan = unit.plan
    table = plan.located(plan.scenarios)
    errors: dict[tuple[str, int | None, str], Problem] = {}
    for one in (*_missing_inputs(unit, table), *problems):
        if one.is_error:
            errors.setdefault((one.place.table, one.place.row, one.place.column), one)
    if errors:
        raise InputError(*errors.values())
    today = table.todays_row()
    cycle = float(table.numbers("cycle_years")[today])
    plant = _with_own_costs(unit, b_inspections(table.text(today, "pattern")) or 0, cycle)
    longest = unit.longest_cycle(cycle)
    scenarios = tuple(_entered(plan, plant, table, row, longest) for row in range(len(table)))
    warnings = (*problems, *_cost_warnings(unit, table, scenarios))
    return PricedPlan(unit, scenarios, scenarios[today], warnings)


def _missing_inputs(unit: Unit, table: ScenarioTable) -> Iterator[Problem]:
    if not len(table):
        remedy = _("Enter today's pattern, cycle and costs.")
        yield Problem("no_scenario", _("There is no scenario yet."), remedy, table.place())
    else:
        row = table.todays_row()
        if not table.text(row, "cycle_years"):
            message = _("Today's cycle is missing.")
            if unit.basis:
                message = _("No unit has two overhauls in the log, so today's cycle is not known.")
            yield Problem(
                "no_cycle",
                message,
                _("Enter it."),
                _asked(table.place(row, "cycle_years"), _("Today's cycle")),
            )
        if not table.text(row, "cost_a") and unit.basis:
            message = _("The cost of an overhaul is missing.")
            yield Problem(
                "no_overhaul_cost",
                message,
                _("Enter it."),
                _asked(table.place(row, "cost_a"), _("Cost of an overhaul")),
            )
    if np.isnan(unit.own("failure_cost", unit.plan.failure_cost)).any():
        message, place = _("The cost of a failure is missing."), setting(unit.plan, "failure_cost")
        yield Problem(
            "no_failure_cost", message, _("Enter it."), _asked(place, _("Cost of a repair"))
        )


def _asked(place: Place, label: str) -> Place:
    """Named as the field in which the advice asks for it."""
    return replace(place, text=label)


def _plant(
    plan: MaintenancePlan, mechanisms: Sequence[Mechanism]
) -> tuple[Plant, tuple[str, ...], tuple[str, ...]]:
    """The plant, and the names of its components and modes."""
    table, modes = plan.located(plan.mechanisms), plan.located(plan.modes)
    component, mode = groups(table, "component"), groups(modes, "mode")
    names, mode_names = plan.components, distinct(modes.texts("mode"))
    needed, shares = np.ones((1, len(names)), np.int64), np.ones(1)
    installed = np.ones(len(names), np.int64)
    if mode_names:
        index = {folded(name): at for at, name in enumerate(names)}
        used = [index[folded(name)] for name in modes.texts("component")]
        needed = np.zeros((len(mode_names), len(names)), np.int64)
        needed[mode, used] = modes.needed()
        copies = np.fmax(modes.numbers("installed"), modes.needed())
        np.maximum.at(installed, used, copies.astype(np.int64))
        shares = np.nan_to_num(first_given(modes.numbers("share"), mode), nan=1)
    rows = [at for at, mechanism in enumerate(mechanisms) if not mechanism.exclusion]
    counted = [mechanisms[at] for at in rows]
    plant = Plant(
        np.array([astuple(one.curve) if one.curve else (0.0,) * 3 for one in counted]),
        table.numbers("restore_a")[rows],
        table.numbers("restore_b")[rows],
        table.numbers("age_years")[rows],
        component[rows],
        installed,
        needed,
        shares / shares.sum(),
        {at: one.law for at, one in enumerate(counted) if one.law},
    )
    return plant, names, mode_names


def _with_own_costs(unit: Unit, b_count: int, cycle: float) -> Plant:
    """A component with spare copies takes the mean, weighted by H over today's cycle."""
    plan, plant = unit.plan, unit.plant
    if np.isnan([unit.own(key, None) for key in ("failure_cost", "outage_hours")]).all():
        return plant
    lost = np.nan_to_num(unit.outage_hours) / 24 * (plan.production.loss_per_day or 0)
    costs = unit.own("failure_cost", plan.failure_cost) + lost
    has_spare = (plant.most_needed < plant.installed)[plant.component]
    if has_spare.any():
        weights = yearly_failures(Schedule(plant, b_count), np.array([cycle]), cycle)[0][:, 0]
        totals = (plant.by_component(one)[plant.component] for one in (weights * costs, weights))
        costs = np.where(has_spare, next(totals) / np.maximum(next(totals), 1e-300), costs)
    return replace(plant, failure_costs=costs)


def _entered(
    plan: MaintenancePlan, plant: Plant, table: ScenarioTable, row: int, longest: float
) -> Entered:
    b_count = b_inspections(table.text(row, "pattern")) or 0
    keys = ("cycle_years", "cost_a", "cost_b", "days_a", "days_b")
    cycle, cost_a, cost_b, days_a, days_b = (
        float(np.nan_to_num(table.numbers(key)[row])) for key in keys
    )
    terms = Terms(
        plan.with_lost_production(cost_a, days_a),
        plan.with_lost_production(cost_b, days_b) if b_count else 0.0,
        plan.with_lost_production(plan.failure_cost or 0, plan.repair_days),
        plan.horizon_years,
        plan.discount_rate,
        plan.reliability_floor,
        longest,
    )
    has_days = table.given("days_a")[row] and (table.given("days_b")[row] or not b_count)
    name = table.text(row, "name") or plan_name(b_count, cycle)
    days = days_a + b_count * days_b if has_days else None
    return Entered(name, Schedule(plant, b_count), terms, cycle, days)


def _cost_warnings(
    unit: Unit, table: ScenarioTable, scenarios: Sequence[Entered]
) -> Iterator[Problem]:
    plan = unit.plan
    if plan.production.loss_per_day is None:
        if plan.production != Production() and not unit.basis:
            message = _("Lost production is not counted.")
            remedy = _("Enter the capacity, the utilisation and the margin, all three.")
            place = setting(plan, "production.capacity_mw")
            yield warning("production_incomplete", message, remedy, place)
        return
    if np.isnan(unit.outage_hours).any():
        message = _("A failure loses no production, because its days of outage are not given.")
        yield warning("no_outage_days", message, _("Enter them."), setting(plan, "repair_days"))
    for row, scenario in enumerate(scenarios):
        if scenario.outage_days is None:
            message = _("An inspection loses no production where its days of outage are blank.")
            place = table.place(row, "days_b" if table.given("days_a")[row] else "days_a")
            yield warning("no_outage_days", message, _("Enter them."), place)
