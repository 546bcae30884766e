"""How often should we overhaul?"""

from collections.abc import Iterator
from dataclasses import replace

from engine.core.formatting import money, number
from engine.core.i18n import N_, _
from engine.core.problems import InputError, Problem
from engine.report.blocks import Fact
from engine.report.brief.against_capacity import capacity_doubts
from engine.report.brief.gathering import gap_of, in_lines
from engine.report.brief.log_doubts import log_doubts
from engine.report.brief.model import Answer, Gap, Question
from engine.report.maintenance.advice import cost_chart
from engine.report.maintenance.verdict import (
    advice_findings,
    chance_text,
    years_text,
)
from engine.study.kinds.events import OutageLog
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.maintenance.advice import Advice, advise_plan
from engine.study.maintenance.doubts import doubts_of
from engine.study.maintenance.log_basis import why_no_advice
from engine.study.model import Study

ASKED_WITH_THE_LOG = (
    *("no_overhaul_cost", "no_failure_cost", "no_cycle"),
    *("no_overhaul", "overhauls_unmarked", "overhauls_too_often", "no_failure_of_known_age"),
)


def _reply(study: Study) -> Answer | Gap:
    plan = study.only(MaintenancePlan)
    if plan.is_empty:
        return _not_begun(study)
    try:
        advice = advise_plan(study)
    except InputError as error:
        gap, log = gap_of(error.problem), study.find(OutageLog, plan.log)
        if log and (beyond := _beyond(log)):
            return beyond
        if log and error.problem.code in ASKED_WITH_THE_LOG:
            said = " ".join(dict.fromkeys(problem.message for problem in error.problems))
            return Gap(said, ("log_costs",), log.place(), is_begun=True)
        return gap if gap.place.item else replace(gap, place=plan.place())
    basis = advice.unit.basis
    doubts = [*doubts_of(study, advice), *(log_doubts(basis.result) if basis else ())]
    return Answer(
        [finding.text for finding in advice_findings(advice, with_costs=True)],
        [*capacity_doubts(study, advice), *_lines(doubts)],
        cost_chart(advice),
        key_figures=[*_key_figures(advice)],
        subject=basis.log.name if basis else "",
        tab="maintenance",
        place=plan.place(),
    )


def _not_begun(study: Study) -> Gap:
    if logs := [log for log in study.all(OutageLog) if len(log.table)]:
        said = _("It needs the cost of an overhaul and of a repair. The log tells the rest.")
        usable = next((log for log in logs if not why_no_advice(log)), logs[0])
        return _beyond(usable) or Gap(said, ("log_costs",), usable.place())
    said = _("It needs an outage log, or your own estimate of the failures, and two costs.")
    return Gap(said, ("import", "estimate"))


def _beyond(log: OutageLog) -> Gap | None:
    """Where no cost or date would let this log give advice."""
    if (why := why_no_advice(log)) is None:
        return None
    return Gap(f"{why.message} {why.remedy}", ("import", "estimate"), is_begun=True)


def _lines(doubts: list[Problem]) -> list[Problem]:
    """What to measure before lengthening is part of the decision, so that remedy stays."""
    lines = (
        replace(one, message=f"{one.message} {one.remedy}", remedy="")
        if one.code == "beyond_the_records"
        else one
        for one in doubts
    )
    return in_lines(("", line) for line in lines)


def _key_figures(advice: Advice) -> Iterator[Fact]:
    best, currency = advice.recommended, advice.unit.plan.currency
    if advice.verdict == "keep":
        yield Fact(_("Cycle to keep"), years_text(advice.today.years))
        yield Fact(_("Yearly cost of a unit"), money(advice.today.annual_cost, currency))
        yield Fact(_("Failures a year"), number(advice.today.failures_per_year, 2))
        return
    cycle = _("Advised cycle") if advice.verdict == "change" else _("Probably better")
    yield Fact(cycle, f"{number(advice.today.years, 3)} → {years_text(best.years)}")
    worth = _("Yearly saving of a unit") if best.saving >= 0 else _("Added yearly cost of a unit")
    yield Fact(worth, money(abs(best.saving), currency))
    if not advice.is_certain:
        yield Fact(_("Chance that it pays"), chance_text(best.chance_to_save))
    if best.eaf_change is not None:
        points = _("{change} points").format(
            change=f"{100 * best.eaf_change:+z.1f}".replace("-", "−")
        )
        yield Fact(_("Availability (EAF)"), points)


QUESTION = Question("overhaul", N_("How often should we overhaul?"), 10, _reply)
