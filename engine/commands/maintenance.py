"""`plantrel maintenance`: compare overhaul scenarios."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import TypeVar

from engine.commands.advise import advice_values
from engine.commands.base import (
    Answer,
    Command,
    Files,
    UsageError,
    cost_in,
    cost_option,
    number_option,
)
from engine.core.i18n import N_, _
from engine.maintenance.costs import Outcome
from engine.study.importing import in_money
from engine.study.kinds.maintenance import LONGEST_HORIZON, MaintenancePlan, Production
from engine.study.kinds.maintenance_mechanisms import COEFFICIENTS, HistoryTable, MechanismTable
from engine.study.kinds.maintenance_modes import ModeTable
from engine.study.kinds.maintenance_scenarios import LARGEST_COST, ScenarioTable
from engine.study.maintenance import Comparison, Scenario, assess_sureness, compare_scenarios
from engine.study.maintenance.advice import advise_plan
from engine.study.maintenance.hazards import Mechanism
from engine.study.model import Info, Study
from engine.tables.table import Table

T = TypeVar("T", bound=Table)


def _add_arguments(parser: ArgumentParser) -> None:
    plan, amount = MaintenancePlan(), number_option(minimum=0, maximum=LARGEST_COST)

    def file(name: str, columns: str, required: bool = False) -> None:
        parser.add_argument(name, type=Path, metavar="FILE", help=columns, required=required)

    def value(
        name: str, meaning: str, parse: Callable[[str], object], default: float | None = None
    ) -> None:
        parser.add_argument(name, type=parse, default=default, metavar="X", help=meaning)

    columns = (
        "component, mechanism, and a0, a1, a2 or shape, scale_years; [part, failure_cost, "
        "outage_hours, restore_a, restore_b, age_years, effect, opened_at_a, fixable_at_b, seen, "
        "include]"
    )
    parser.add_argument("file", type=Path, metavar="FILE", help=columns)
    file("--scenarios", "name, pattern, cycle_years, cost_a, cost_b, [days_a, days_b, today]", True)
    file("--modes", "mode, share, component, [needed, installed]")
    file("--history", "component, part, mechanism, interval_years, [state, action]")
    value("--failure-cost", _("the cost of one failure, where its row has none"), cost_option)
    parser.add_argument("--currency", default="", metavar="NAME", help=_("the name of the money"))
    years = number_option(minimum=0.1, maximum=LONGEST_HORIZON)
    value("--horizon", _("the years that the plan covers"), years, plan.horizon_years)
    share = number_option(above=0, maximum=0.999999)
    value("--floor", _("the lowest acceptable reliability, such as 0.7"), share)
    rate = number_option(minimum=0, maximum=0.5)
    value("--discount-rate", _("for a year, such as 0.05"), rate, plan.discount_rate)
    share = number_option(above=0, maximum=0.9)
    value("--variation", _("the share by which the tornado moves inputs"), share, plan.variation)
    weight = number_option(above=0, maximum=1000)
    value("--prior-weight", _("of a reference curve, in failures"), weight, plan.prior_weight)
    days = number_option(minimum=0, maximum=3650)
    value("--repair-days", _("the days of outage for one failure"), days)
    value("--capacity", _("in MW, to price lost production"), amount)
    share = number_option(minimum=0, maximum=1)
    value("--utilisation", _("from 0 to 1, to price lost production"), share)
    value("--margin", _("for one MWh, to price lost production"), cost_option)
    parser.add_argument(
        "--include-screened-out",
        action="store_true",
        help=_("count the mechanisms that the screening leaves out"),
    )


def _build(options: Namespace, files: Files) -> Study:
    def other(path: Path | None, kind: type[T]) -> T:
        return files.other(path, kind).table if path else kind()

    mechanisms = files.main(options.file, MechanismTable)
    scenarios = files.other(options.scenarios, ScenarioTable)
    if options.failure_cost is None and not mechanisms.table.given("failure_cost").any():
        raise UsageError(_("Give {option}.").format(option="--failure-cost X"))
    currency = options.currency or scenarios.own_unit
    margin = cost_in(options.margin, currency)
    plan = MaintenancePlan(
        id=MaintenancePlan.kind(),
        mechanisms=in_money(mechanisms, currency).table,
        history=other(options.history, HistoryTable),
        modes=other(options.modes, ModeTable),
        scenarios=in_money(scenarios, currency).table,
        include_screened_out=options.include_screened_out,
        prior_weight=options.prior_weight,
        currency=currency,
        failure_cost=cost_in(options.failure_cost, currency),
        repair_days=options.repair_days,
        production=Production(options.capacity, options.utilisation, margin),
        horizon_years=options.horizon,
        reliability_floor=options.floor,
        discount_rate=options.discount_rate,
        variation=options.variation,
    )
    return Study(Info(currency=plan.currency)).put(plan)


def _names(mechanism: Mechanism) -> dict[str, str]:
    return {"component": mechanism.component, "part": mechanism.part, "mechanism": mechanism.name}


def _mechanism(mechanism: Mechanism) -> dict[str, object]:
    line = mechanism.law and mechanism.law.median_line
    return {
        **_names(mechanism),
        "in_scope": mechanism.exclusion is None,
        "exclusion": mechanism.exclusion and mechanism.exclusion.name.lower(),
        "source": mechanism.source and mechanism.source.name.lower(),
        **(asdict(mechanism.curve) if mechanism.curve else dict.fromkeys(COEFFICIENTS)),
        "shape": line and line.shape,
        "scale_years": line and line.scale,
    }


def _outcome(comparison: Comparison, scenario: Scenario, outcome: Outcome) -> dict[str, object]:
    return {
        "name": scenario.name,
        "pattern": scenario.pattern,
        "cycle_years": outcome.cycle,
        "annual_cost": outcome.annual_cost,
        "annual_planned_cost": outcome.planned_cost,
        "annual_failure_cost": outcome.failure_cost,
        "saving": comparison.saving(outcome),
        "failures_per_year": outcome.failures_per_year,
        "min_reliability": outcome.min_reliability,
        "cput": outcome.cput,
        "cput_as_printed": outcome.cput_as_printed,
    }


def _scenario(comparison: Comparison, scenario: Scenario) -> dict[str, object]:
    best = scenario.best
    return {
        **_outcome(comparison, scenario, scenario.outcome),
        "today": scenario is comparison.today,
        "rank": comparison.ranked.index(scenario) + 1,
        "planned_days_per_year": scenario.planned_days_per_year,
        "first_year_below_floor": scenario.first_below_floor,
        "best_cycle_by_annual_cost": best and best.optimum.cycle,
        "best_annual_cost": best and best.optimum.cost,
        "best_cycle_range": best and best.near_range,
        "best_cycle_limit": (best and best.optimum.limit) or None,
        "best_cycle_by_cput": scenario.best_by_cput and scenario.best_by_cput.cycle,
    }


def _recommendation(comparison: Comparison) -> dict[str, object] | None:
    sureness = comparison.recommended and assess_sureness(comparison, comparison.recommended)
    if not sureness:
        return None
    return {
        **_outcome(comparison, sureness.scenario, sureness.best.outcome),
        "sensitivity": [
            {**asdict(swing), "input": swing.input.name.lower()} for swing in sureness.swings
        ],
        "limiting_mechanisms": [
            {**asdict(limiter), **_names(comparison.counted[limiter.mechanism])}
            for limiter in sureness.limiters
        ],
    }


def _answer(study: Study) -> Answer:
    comparison = compare_scenarios(study)
    values = {
        "mechanisms": [_mechanism(mechanism) for mechanism in comparison.mechanisms],
        "scenarios": [_scenario(comparison, scenario) for scenario in comparison.scenarios],
        "recommended": _recommendation(comparison),
        "advice": advice_values(advise_plan(study)) if comparison.recommended else None,
    }
    return Answer(values, comparison.warnings)


COMMAND = Command("maintenance", N_("compare overhaul scenarios"), _add_arguments, _build, _answer)
