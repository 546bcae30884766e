"""The overhaul calendar: when each unit is away, and what that does to the risk."""

from collections import Counter

import numpy as np

from engine.core.formatting import number, percent, quantity, whole, with_unit
from engine.core.i18n import N_, _
from engine.report import sources
from engine.report.blocks import Fact, Facts, Field, Finding, Listing, Section, section_or_refusal
from engine.report.compose import Analysis
from engine.report.inputs import date_cell, input_listing
from engine.report.outage.calendar import calendar_figure, week_name
from engine.report.outage.charts import megawatts
from engine.study.kinds.calendar import SECONDS_PER_WEEK, weeks_text
from engine.study.kinds.load import Load
from engine.study.kinds.outage import OutageCase
from engine.study.model import Study
from engine.study.outage.calendar import CalendarResult, analyse_calendar

NO_RISK = 1e-9  # days; below it, ratios of risks say nothing
METHOD = (
    N_(
        "An overhaul takes one unit away for whole weeks; week 1 is the load's first 168 hours. "
        "Each hour meets the outage table of the units present. Overhauls start and end on time, "
        "and do not change a unit's failure rate. A unit in the calendar drops the planned states "
        "of its Markov model."
    ),
    N_(
        "The search places the overhauls that are not pinned, within their limits, for the least "
        "LOLE in days. A few are tried in every way; more are annealed, which finds a good "
        "calendar but does not prove it the best. Prices and fuel are not weighed."
    ),
)


def describe_calendar(study: Study, case: OutageCase) -> Section:
    title = _("Overhaul calendar: {name}").format(name=case.title)

    def section() -> Section:
        result = analyse_calendar(study, case)
        blocks = (calendar_figure(result), _overhauls(result), _weeks(result), _facts(result))
        findings = calendar_findings(result, study.only(Load).target_days)
        inputs = [input_listing(study, case, case.overhauls)]
        return Section(title, findings, blocks, [*map(_, METHOD)], result.warnings, inputs)

    return section_or_refusal(title, section)


def calendar_findings(result: CalendarResult, target_days: float) -> list[Finding]:
    calendar, lole = result.system.calendar, result.lole_days
    if not calendar.is_placed.any():
        with_none = number(result.risk_with_none.sum())
        return [Finding(_("With no overhaul placed, LOLE is {days} days.").format(days=with_none))]
    if lole < NO_RISK:
        texts = [_("With this calendar the load is practically always met.")]
    else:
        texts = [
            _("With this calendar the loss of load expectation (LOLE) is {days} days.").format(
                days=number(lole)
            ),
            lole_compared(result),
        ]
    worst, tightest = int(result.risk.argmax()), int(result.reserve.argmin())
    weeks = _("The riskiest week is {week}, with {share} of the risk.").format(
        week=week_name(calendar, worst), share=percent(result.risk[worst] / (lole or 1), 2)
    )
    reserve = _("The reserve is least in week {week}: {reserve} MW.").format(
        week=week_name(calendar, tightest), reserve=whole(result.reserve[tightest])
    )
    details = [weeks, reserve] if lole >= NO_RISK else [reserve]
    if lole > target_days:
        details.append(
            _("LOLE is above the accepted {days} days.").format(days=number(target_days))
        )
    rows = Counter(one.unit for one in calendar.overhauls)
    if left := sum(max(unit.copies - rows[at], 0) for at, unit in enumerate(calendar.fleet.units)):
        details.append(
            _("Units with no overhaul in this calendar: {count}.").format(count=whole(left))
        )
    return [Finding(" ".join(filter(None, texts))), Finding(" ".join(details))]


def lole_compared(result: CalendarResult) -> str:
    """To follow a sentence that gives the calendar's LOLE."""
    with_none = _("With no overhauls it would be {days}.")
    return f"{_gain(result)} {with_none.format(days=number(result.risk_with_none.sum()))}".strip()


def _gain(result: CalendarResult) -> str:
    earlier = result.earlier_lole_days
    if earlier is None or earlier < NO_RISK or abs(result.lole_days / earlier - 1) < 5e-5:
        return ""
    is_less = result.lole_days < earlier
    if result.case.earlier_calendar == "own" and is_less:
        text = _("That is {share} less than the {days} days of the calendar before the search.")
    elif result.case.earlier_calendar == "own":
        text = _("That is {share} more than the {days} days of the calendar before the search.")
    elif is_less:
        text = _(
            "That is {share} less than the {days} days from levelling the reserve, largest unit "
            "first."
        )
    else:
        text = _(
            "That is {share} more than the {days} days from levelling the reserve, largest unit "
            "first."
        )
    return text.format(share=percent(abs(result.lole_days / earlier - 1), 2), days=number(earlier))


def _overhauls(result: CalendarResult) -> Listing:
    calendar, table = result.system.calendar, result.system.calendar.table
    rows = np.flatnonzero(calendar.is_placed)
    rows = rows[np.argsort(calendar.starts[rows], kind="stable")]
    starts, lengths = calendar.starts[rows], table.lengths()[rows]
    units = [calendar.overhauls[row].unit for row in rows]
    fields = [
        Field(_("Unit"), [calendar.fleet.names[unit] for unit in units]),
        Field("MW", [calendar.fleet.units[unit].capacity for unit in units], megawatts),
        Field(_("Start week"), starts + 1, whole),
        Field(_("Last week"), starts + lengths, whole),
    ]
    if np.isfinite(calendar.first_day):
        fields.append(
            Field(_("Week beginning"), calendar.first_day + starts * SECONDS_PER_WEEK, date_cell)
        )
    if table.given("crew").any():
        fields.append(Field(_("Crew"), table.texts("crew")[rows]))
    if result.earlier_lole_days is not None and result.case.earlier_calendar == "own":
        fields.append(Field(_("Before the search"), table.numbers("earlier_week")[rows], whole))
    return Listing(_("Overhauls by week"), fields, printed_rows=400)


def _weeks(result: CalendarResult) -> Listing:
    days = _("days")
    fields = [
        Field(_("Week"), np.arange(len(result.risk)) + 1, whole),
        Field(
            with_unit(_("Net peak"), "MW"),
            result.system.demand.weekly_peaks(),
            whole,
            _("The load less wind and solar."),
        ),
        Field(with_unit(_("On overhaul"), "MW"), result.away_mw, megawatts),
        Field(with_unit(_("Reserve capacity"), "MW"), result.reserve, whole),
        Field(with_unit("LOLE", days), result.risk, _risk),
        Field(with_unit(_("With no overhauls"), days), result.risk_with_none, _risk),
    ]
    worst = frozenset([int(result.risk.argmax())] if result.lole_days >= NO_RISK else [])
    return Listing(_("Week by week"), fields, emphasised=worst, printed_rows=0)


def _risk(days: float) -> str:
    return f"{days:.5f}"


def _facts(result: CalendarResult) -> Facts:
    calendar, demand = result.system.calendar, result.system.demand
    facts = [
        Fact(_("Overhauls"), whole(calendar.is_placed.sum())),
        Fact(with_unit("LOLE", _("days")), number(result.lole_days, 6)),
        Fact(with_unit("LOLE", _("h")), number(result.lole_hours, 6)),
        Fact("EENS", quantity(result.eens, "MWh", 6), _("Expected energy not served, or LOEE.")),
    ]
    if demand.uncertainty:
        facts.append(Fact(_("Load uncertainty"), percent(demand.uncertainty)))
    if calendar.closed:
        facts.append(Fact(_("Forbidden weeks"), weeks_text(calendar.closed)))
    return Facts(_("With this calendar"), facts)


def _planned_cases(study: Study) -> list[OutageCase]:
    return [case for case in study.all(OutageCase) if case.overhauls.used_rows().any()]


ANALYSIS = Analysis.of_each(
    "calendar",
    N_("Overhaul calendar"),
    order=45,
    tab="outage",
    items=_planned_cases,
    describe=describe_calendar,
    sources=(sources.ADEQUACY,),
)
