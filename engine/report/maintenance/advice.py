"""The advice as a section: its words and doubts, cost against cycle, and the figures behind it."""

from collections.abc import Sequence
from functools import partial

import numpy as np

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
from engine.core.problems import InputError, Problem
from engine.report.blocks import Block, Fact, Facts, Field, Finding, Listing, Section
from engine.report.charts import NEUTRAL, Area, Axis, Chart, Line, Points, Rule, Series
from engine.report.maintenance.comparison import three_digits
from engine.report.maintenance.verdict import (
    advice_findings,
    chance_text,
    years_text,
)
from engine.report.money import money_axis, money_field
from engine.study.maintenance.advice import Advice, advise_plan, failures_by_cycle
from engine.study.maintenance.doubts import doubts_of
from engine.study.maintenance.pricing import Unit, unit_of
from engine.study.model import Study

TITLE = N_("How often to overhaul")
METHOD = N_(
    "A unit's annual cost is that of an overhaul over the cycle's length, plus each mechanism's "
    "cost of a failure times the failures expected of it in a year. The advice is the cheapest "
    "cycle in half years. A life from records counts with all its doubt: every power law that the "
    "records allow is weighed, under a weak prior on the shape (90% from 0.56 to 4), and the "
    "saving's chance and range come from 20,000 seeded draws. A change is advised where its chance "
    "of saving is 90% or more. Costs and typed curves count as certain."
)
LOG_METHOD = N_(
    "Each subsystem has its own law, in service hours since the last overhaul. An overhaul is "
    "taken to renew the unit, a repair to leave its age as it was, and minor inspections to go on "
    "as they did. A log cannot show damage that overhauls have always removed in time, so no "
    "cycle over 1.5 times its oldest age is considered."
)


def describe_advice(study: Study) -> Section:
    """Doubts are its findings of the tone caution. Without costs it gives what it can."""
    try:
        advice = advise_plan(study)
    except InputError as error:
        return _without_advice(study, error.problems)
    doubts = [
        Finding(f"{doubt.message} {doubt.remedy}".strip(), "caution")
        for doubt in doubts_of(study, advice)
    ]
    blocks: list[Block] = [cost_chart(advice), _cycles(advice), _shares(advice), _facts(advice)]
    return Section(_(TITLE), [*advice_findings(advice), *doubts], blocks, _method(advice.unit))


def cost_chart(advice: Advice) -> Chart:
    today, best, plan = advice.today, advice.recommended, advice.unit.plan
    reach = max(2 * max(best.years, today.years), plan.asked_cycle or 0)
    shown = [one for one in advice.cycles if one.years <= reach]
    years, cost = np.array([(one.years, one.annual_cost) for one in shown]).T
    ends = today.annual_cost - np.array([one.saving_range for one in shown])
    allowed = np.array([one.keeps_floor for one in shown])
    series: list[Series] = []
    if not advice.is_certain:
        outline = np.append(years, years[::-1]), np.append(ends[:, 0], ends[::-1, 1])
        series.append(Area(*outline, _("90% range, against today's")))
    if not allowed.all():
        series.append(Line(years, cost, _("Below the floor"), 0, "dotted", width=1.2))
    series += [
        Rule(y=today.annual_cost),
        Line(years, np.where(allowed, cost, np.nan), _("Expected cost"), 0, "solid", width=2.5),
        Points([today.years], [today.annual_cost], _("Today's"), NEUTRAL, "diamond", 13),
    ]
    if advice.verdict != "keep":
        name = _("Advised: {cycle}").format(cycle=years_text(best.years))
        series.append(Points([best.years], [best.annual_cost], name, 1, "star", 17))
    if (basis := advice.unit.basis) and basis.oldest_years < years[-1]:
        series.append(Rule(x=basis.oldest_years, text=_("Oldest age in the log")))
    # Short cycles cost so much that they would flatten the rest.
    top = min(1.04 * ends.max(), 1.6 * max(today.annual_cost, best.annual_cost))
    foot = max(min(ends.min(), today.annual_cost), 0.4 * best.annual_cost)
    low = foot - 0.12 * (top - foot)
    return Chart(
        _("Cost against cycle"),
        Axis(with_unit(_("Cycle"), _("years")), low=0.75 * years[0], high=1.04 * years[-1]),
        money_axis(_("Cost of one unit"), top, plan.currency, low, top or 1.0, yearly=True),
        series,
        note=""
        if advice.is_certain
        else _("A cycle whose band lies under today's cost is very likely to save."),
        aspect=0.42,
    )


def _cycles(advice: Advice) -> Listing:
    cycles, plan = advice.cycles, advice.unit.plan
    is_today = [one.years == advice.today.years and not one.saving for one in cycles]
    scale = money_scale([advice.today.annual_cost], plan.currency)
    amounts = partial(money_field, currency=plan.currency, scale=scale, yearly=True)
    fields = [
        Field(with_unit(_("Cycle"), _("years")), [one.years for one in cycles], three_digits),
        amounts(_("Cost"), [one.annual_cost for one in cycles]),
        Field(_("Failures a year"), [one.failures_per_year for one in cycles], three_digits),
        amounts(_("Saving"), [one.saving for one in cycles], tooltip=_("A year, against today's.")),
    ]
    if not advice.is_certain:
        others = [None if today else one for one, today in zip(cycles, is_today, strict=True)]
        fields += [
            Field(
                with_unit(_("90% range"), scale.unit),
                [one and scale.span(one.saving_range) for one in others],
            ),
            Field(
                _("Chance that it pays"),
                [one and one.chance_to_save for one in others],
                chance_text,
            ),
        ]
    chosen = frozenset(at for at, one in enumerate(cycles) if one.years == advice.recommended.years)
    return Listing(_("Every cycle"), fields, _("For one unit."), chosen)


def _shares(advice: Advice) -> Listing:
    shares, plan = advice.shares, advice.unit.plan
    scale = money_scale([one.annual_cost for one in shares], plan.currency)
    amounts = partial(money_field, currency=plan.currency, scale=scale, yearly=True)
    fields = [
        Field(_("Mechanism"), [one.mechanism.title for one in shares]),
        Field(_("Failures a year"), [one.failures_per_year for one in shares], three_digits),
        amounts(_("Failure cost"), [one.annual_cost for one in shares]),
        amounts(
            _("Added by waiting a year"),
            [one.added_cost for one in shares],
            tooltip=_("How much more its failures cost a year with a cycle one year longer."),
        ),
        Field(
            _("Shape as used"),
            [one.shapes and _shapes_text(*one.shapes) for one in shares],
            tooltip=_("Its 90% range under the weak prior. Above 1, it fails more often with age."),
        ),
    ]
    note = _("For one unit at today's cycle.")
    return Listing(_("What the failures cost"), fields, note, printed_rows=15)


def _shapes_text(low: float, high: float) -> str:
    return three_digits(low) if low == high else span((low, high), 2)


def _facts(advice: Advice) -> Facts:
    plan, basis, today = advice.unit.plan, advice.unit.basis, advice.priced.today
    amount = partial(money, currency=plan.currency)
    facts = [
        Fact(_("Today's cycle"), years_text(today.cycle)),
        Fact(_("Longest cycle considered"), years_text(advice.longest_cycle)),
        Fact(_("Cost of an overhaul"), amount(advice.overhaul_cost)),
        Fact(_("An overhaul with its lost production"), amount(today.terms.cost_a)),
        Fact(_("Cost of a failure"), amount(plan.failure_cost)),
        Fact(_("Cost of a lost MWh"), amount(plan.production.margin_per_mwh)),
    ]
    if basis:
        runs = basis.result.runs
        known = _("{known} of {count}").format(
            known=whole(runs.failed.sum()), count=whole(len(basis.result.outages.event))
        )
        facts += [
            Fact(_("Outage log"), basis.log.title),
            Fact(_("Failures of known age"), known),
            Fact(_("Mean capacity"), quantity(basis.capacity_mw, "MW")),
            Fact(_("Mean length of an overhaul"), quantity(basis.overhaul_days, _("days"), 3)),
            Fact(_("Running share"), percent(basis.result.running_share)),
        ]
    return Facts(_("What it rests on"), facts)


def _method(unit: Unit) -> list[str]:
    return [_(METHOD), *([_(LOG_METHOD)] if unit.basis else ())]


def _without_advice(study: Study, problems: Sequence[Problem]) -> Section:
    refusal = Finding(_("No cycle can be advised yet."), "caution")
    try:
        unit = unit_of(study)
    except InputError:
        return Section(_(TITLE), [refusal], problems=problems)
    years, failures = failures_by_cycle(unit)
    text = _(
        "A unit would have {fewest} failures a year if overhauled every {shortest}, and {most} if "
        "every {longest}."
    ).format(
        fewest=number(failures[0], 2),
        shortest=years_text(years[0]),
        most=number(failures[-1], 2),
        longest=years_text(years[-1]),
    )
    chart = Chart(
        _("Failures against cycle"),
        Axis(with_unit(_("Cycle"), _("years")), low=0),
        Axis(_("Failures a year"), low=0),
        [Line(years, failures)],
        aspect=0.42,
    )
    return Section(_(TITLE), [refusal, Finding(text)], [chart], _method(unit), problems)
