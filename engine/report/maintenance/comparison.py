"""The comparison in words and tables: a cycle, its saving, and the reliability given up."""

from collections.abc import Callable, Iterator, Sequence

from engine.core.formatting import (
    money,
    money_scale,
    number,
    percent,
    quantity,
    span,
    whole,
    with_unit,
)
from engine.core.i18n import N_, _
from engine.maintenance.costs import Outcome
from engine.maintenance.course import YEARS_WATCHED, first_below
from engine.report.blocks import Fact, Facts, Field, Finding, Listing
from engine.report.maintenance.verdict import years_text
from engine.report.money import money_field
from engine.study.maintenance import Best, Comparison, Scenario
from engine.study.maintenance.advice import SLIGHT
from engine.tables.words import folded

_OFTEN_REPAIRED = 2  # failures in a cycle, past which reliability over it means little
_CPUT_MEANS = N_("CPUT is the cost per unit of operating time. It does not decide the rank.")
_LIMITS = {
    "": "",
    "kink": N_("On a kink"),
    "edge": N_("Edge of the search"),
    "longest": N_("The longest allowed"),
    "floor": N_("Held by the floor"),
}


def three_digits(value: float) -> str:
    return number(value, 3)


def findings(comparison: Comparison) -> list[Finding]:
    """The detailed model's optimum. The verdict is the advice's, which weighs the doubt."""
    scenario = comparison.recommended
    if scenario is None or scenario.best is None:
        text = _("No pattern keeps reliability above {floor} with any cycle from 1 to 20 years.")
        found = [Finding(text.format(floor=percent(comparison.plan.reliability_floor)), "caution")]
    else:
        found = [
            _least_cost(comparison, scenario, scenario.best),
            _reliability_given_up(comparison, scenario.best.outcome),
            *_limit(comparison, scenario.best),
        ]
    if not comparison.today.keeps_floor:
        text = _("Today's scenario falls below the floor after {years} years.")
        years = number(comparison.today.first_below_floor, 3)
        found.append(Finding(text.format(years=years), "caution"))
    return found


def _least_cost(comparison: Comparison, scenario: Scenario, best: Best) -> Finding:
    today, saving = comparison.today, comparison.saving(best.outcome)
    least = _(
        "Expected cost is least with {pattern} every {cycle}, and within 2% of that from "
        "{range} years. The advice is in half years, and weighs the doubt."
    ).format(
        pattern=scenario.pattern,
        cycle=years_text(best.optimum.cycle),
        range=span(best.near_range),
    )
    less = _("That least cost is {amount} a year ({share}) under today's {pattern} every {cycle}.")
    more = _(
        "That least cost is {amount} a year ({share}) over today's {pattern} every {cycle}, "
        "which lies outside the limits."
    )
    share = abs(saving) / today.outcome.annual_cost if today.outcome.annual_cost else 0.0
    against = (less if saving >= 0 else more).format(
        amount=money(abs(saving), comparison.plan.currency),
        share=percent(share, 2),
        pattern=today.pattern,
        cycle=years_text(today.outcome.cycle),
    )
    return Finding(least if share < SLIGHT else f"{least} {against}")


def _reliability_given_up(comparison: Comparison, best: Outcome) -> Finding:
    today = comparison.today.outcome
    text = _("A unit then has {failures} failures a year, against {today} today.")
    said = text.format(
        failures=number(best.failures_per_year, 2), today=number(today.failures_per_year, 2)
    )
    if today.failures_per_year * today.cycle > _OFTEN_REPAIRED:
        return Finding(said)
    text = _("Its lowest reliability is {reliability}, against {today}.")
    lowest = text.format(
        reliability=percent(best.min_reliability), today=percent(today.min_reliability)
    )
    return Finding(f"{said} {lowest}")


def _limit(comparison: Comparison, best: Best) -> Iterator[Finding]:
    if best.optimum.limit == "edge":
        text = _(
            "That cycle is the edge of the search, 0.1 to 20 years: cost is still falling there."
        )
        yield Finding(text, "caution")
    elif best.optimum.limit == "longest":
        text = _("No cycle over {years} years was considered, and cost is still falling there.")
        yield Finding(text.format(years=three_digits(best.optimum.cycle)), "caution")
    elif best.optimum.limit == "kink":
        text = _("That cycle lies on a kink: it divides the horizon exactly, and moves with it.")
        yield Finding(text, "caution")
    elif best.optimum.limit == "floor":
        text = _("The floor of {floor} sets that cycle; without it another would cost less.")
        yield Finding(text.format(floor=percent(comparison.plan.reliability_floor)))


def _measures(comparison: Comparison, outcomes: Sequence[Outcome | None]) -> list[Field]:
    def column(read: Callable[[Outcome], float]) -> list[float | None]:
        return [read(outcome) if outcome else None for outcome in outcomes]

    return [
        _yearly(
            comparison,
            _("Cost"),
            column(lambda outcome: outcome.annual_cost),
            _("Planned cost plus the expected cost of failures, for a year."),
        ),
        _yearly(comparison, _("Saving"), column(comparison.saving), _("A year, against today's.")),
        _yearly(
            comparison,
            "CPUT",
            column(lambda outcome: outcome.cput),
            _("Cost per unit of operating time, over every cycle."),
        ),
        Field(
            _("Lowest reliability"),
            column(lambda outcome: outcome.min_reliability),
            _reliability_text,
            _("The unit's, just before the A that ends the last cycle which the horizon touches."),
        ),
    ]


def _reliability_text(share: float) -> str:
    return percent(share) if share >= 0.01 else _("under 1%")


def _yearly(
    comparison: Comparison, label: str, values: Sequence[float | None], tooltip: str = ""
) -> Field:
    """All money a year is in the scale of today's cost."""
    currency = comparison.plan.currency
    scale = money_scale([comparison.today.outcome.annual_cost], currency)
    return money_field(label, values, currency, tooltip, scale, yearly=True)


def scenario_name(comparison: Comparison, scenario: Scenario) -> str:
    """Today's is marked as such, unless its name says so."""
    if scenario is not comparison.today or folded(_("Today")) in folded(scenario.name):
        return scenario.name
    return _("{name} (today's)").format(name=scenario.name)


def _names(comparison: Comparison) -> Field:
    return Field(_("Scenario"), [scenario_name(comparison, one) for one in comparison.ranked])


def ranking(comparison: Comparison) -> Listing:
    ranked = comparison.ranked
    fields = [
        Field(_("Rank"), range(1, len(ranked) + 1), whole, _("By annual cost, within the floor.")),
        _names(comparison),
        Field(_("Pattern"), [scenario.pattern for scenario in ranked]),
        Field(with_unit(_("Cycle"), _("years")), [s.outcome.cycle for s in ranked]),
        *_measures(comparison, [scenario.outcome for scenario in ranked]),
    ]
    if comparison.plan.reliability_floor:
        fields += [
            Field(_("Keeps the floor"), [_("Yes") if s.keeps_floor else _("No") for s in ranked]),
            Field(
                with_unit(_("Rebuild after"), _("years")),
                [scenario.first_below_floor for scenario in ranked],
                three_digits,
                _("When reliability first falls below the floor, if it does within 100 years."),
            ),
        ]
    return Listing(_("Scenarios ranked"), fields, _(_CPUT_MEANS), frozenset({0}))


def best_cycles(comparison: Comparison) -> Listing:
    scenarios = comparison.distinct
    bests = [scenario.best for scenario in scenarios]
    fields = [
        Field(_("Pattern"), [comparison.pattern_name(scenario) for scenario in scenarios]),
        Field(
            with_unit(_("Best cycle"), _("years")),
            [best and best.optimum.cycle for best in bests],
            three_digits,
            _("By annual cost."),
        ),
        Field(
            with_unit(_("Within 2%"), _("years")),
            [best and span(best.near_range) for best in bests],
            tooltip=_("The cycles whose annual cost is within 2% of the best."),
        ),
        *_measures(comparison, [best.outcome if best else None for best in bests]),
        Field(
            with_unit(_("Best by CPUT"), _("years")),
            [scenario.best_by_cput and scenario.best_by_cput.cycle for scenario in scenarios],
            three_digits,
            _("The cycle with the lowest CPUT."),
        ),
    ]
    remarks = [_(_LIMITS[best.optimum.limit]) if best else _("Below the floor") for best in bests]
    if any(remarks):
        fields.append(Field(_("Remark"), remarks))
    recommended = frozenset({0} if bests[0] else ())
    return Listing(_("Each pattern at its best cycle"), fields, emphasised=recommended)


def cost_breakdown(comparison: Comparison) -> Listing:
    ranked, plan = comparison.ranked, comparison.plan
    outcomes = [scenario.outcome for scenario in ranked]
    fields = [
        _names(comparison),
        money_field(
            _("Cost of a cycle"),
            [scenario.terms.cycle_cost(scenario.schedule.b_count) for scenario in ranked],
            plan.currency,
            _("Cp: one A and the B inspections, with the production that they lose."),
        ),
        _yearly(comparison, _("Planned cost"), [outcome.planned_cost for outcome in outcomes]),
        _yearly(comparison, _("Failure cost"), [outcome.failure_cost for outcome in outcomes]),
        Field(_("Failures a year"), [o.failures_per_year for o in outcomes], three_digits),
        Field(_("Outage days a year"), [s.planned_days_per_year for s in ranked], three_digits),
        _yearly(
            comparison,
            _("CPUT by the first cycle"),
            [outcome.cput_as_printed for outcome in outcomes],
            _("One cycle's cost spread over the whole horizon. It is shown, not optimised."),
        ),
    ]
    return Listing(_("Where the money goes"), fields)


def recommended_facts(comparison: Comparison) -> list[Facts]:
    scenario = comparison.recommended
    if scenario is None or scenario.best is None:
        return []
    plan, outcome = comparison.plan, scenario.best.outcome
    facts = [
        Fact(_("Pattern"), comparison.pattern_name(scenario)),
        Fact(_("Cycle"), quantity(outcome.cycle, _("years"), 3)),
        Fact(_("Annual cost"), money(outcome.annual_cost, plan.currency)),
        Fact(_("Of which planned"), money(outcome.planned_cost, plan.currency)),
        Fact(_("Of which failures"), money(outcome.failure_cost, plan.currency)),
        Fact(_("Failures a year"), three_digits(outcome.failures_per_year)),
    ]
    if floor := plan.reliability_floor:
        year = first_below(scenario.schedule, outcome.cycle, floor, plan.horizon_years)
        watched = whole(max(YEARS_WATCHED, plan.horizon_years))
        never = _("Not within {count} years").format(count=watched)
        shown = never if year is None else quantity(year, _("years"), 3)
        facts.append(Fact(_("Rebuild after"), shown, _("When reliability falls below the floor.")))
    return [Facts(_("At the least cost"), facts)]


def settings(comparison: Comparison) -> Facts:
    plan = comparison.plan
    production, floor = plan.production, plan.reliability_floor
    facts = [
        Fact(_("Horizon"), quantity(plan.horizon_years, _("years"))),
        Fact(_("Discount rate"), percent(plan.discount_rate)),
        Fact(_("Floor on reliability"), percent(floor) if floor else _("none")),
        Fact(_("Cost of a failure"), money(plan.failure_cost, plan.currency)),
        Fact(_("Outage for a failure"), quantity(plan.repair_days, _("days"))),
    ]
    if production.loss_per_day is not None:
        whole_cost = money(comparison.today.terms.failure_cost, plan.currency)
        facts += [
            Fact(_("Capacity"), quantity(production.capacity_mw, "MW", 8)),
            Fact(_("Utilisation"), percent(production.utilisation)),
            Fact(_("Margin on one MWh"), money(production.margin_per_mwh, plan.currency)),
            Fact(_("Lost in a day of outage"), money(production.loss_per_day, plan.currency)),
            Fact(_("A failure with its lost production"), whole_cost),
        ]
    return Facts(_("Settings"), facts)
