"""How are the units doing?"""

from dataclasses import replace
from functools import partial

import numpy as np

from engine.core.formatting import whole, with_unit
from engine.core.i18n import N_, _
from engine.events.log import Period
from engine.events.trend import trend_over_period
from engine.report.blocks import Field, Finding, Listing
from engine.report.brief.gathering import answer_from, checked, gathered
from engine.report.brief.model import Answer, Gap, Question
from engine.report.charts import Axis, Bars, Chart, Rule, Series
from engine.report.sections.events.indices import performance
from engine.report.sections.events.trend import FEWEST_FOR_A_TREND, cycle_caveat
from engine.report.sections.markov import describe_markov
from engine.report.sections.yearly import describe_yearly
from engine.study.events import LogResult, analyse_log
from engine.study.kinds.events import OutageLog
from engine.study.kinds.markov import MarkovModel
from engine.study.kinds.yearly import YearlyData
from engine.study.model import Item, Study
from engine.tables.dates import SECONDS_PER_DAY

YEARS_LISTED = 3
YEARS_DRAWN = 20
FEWEST_DAYS, NEARLY_A_YEAR = 28, 335


def _reply(study: Study) -> Answer | Gap:
    """Records come before models, which may have been built from them."""
    records: list[OutageLog | YearlyData] = [*study.all(OutageLog), *study.all(YearlyData)]
    held: list[Item] = [one for one in records if len(one.table)]
    lacking = Gap(_("It needs an outage log, or yearly totals of failures and hours."))
    return gathered(held or [*study.all(MarkovModel)], partial(_answer, study), lacking)


def _answer(study: Study, item: Item) -> Answer | None:
    if isinstance(item, OutageLog):
        return _of_log(item)
    if isinstance(item, YearlyData):
        # Its warnings are about the assumed failure times, on which the totals do not rest.
        section = checked(describe_yearly(study, item))
        by_year = next(one for one in section.blocks if isinstance(one, Chart) and one.x.categories)
        return answer_from(section.findings[:1], figure=by_year, tab="weibull")
    assert isinstance(item, MarkovModel)
    section = checked(describe_markov(study, item, with_diagram=False))
    return answer_from(section.findings, section.problems, tab="markov")


def _of_log(log: OutageLog) -> Answer:
    result = analyse_log(log)
    findings = [performance(result), *_trend(result, log.confidence)]
    answer = answer_from(findings, (one for one in result.warnings if one not in result.doubts))
    years = _years(result.timeline.period)
    if len(years) < 2:
        return answer
    counted, rows = result.by_unit_and_year.summed(axis=0), [*years]
    is_weighted = result.capacities_differ and len(result.units) > 1
    by_year, prefix = (result.weighted_by_year, "W") if is_weighted else (counted, "")
    eaf = Field(with_unit(f"{prefix}EAF", "%"), 100 * by_year.eaf[rows], _one_place)
    efor = Field(with_unit(f"{prefix}EFOR", "%"), 100 * by_year.efor[rows], _one_place)
    outages = Field(_("Forced outages"), counted.outages[rows], whole)
    part = _("{year} (part)")
    names = [part.format(year=year) if is_part else str(year) for year, is_part in years.values()]
    fields = [Field(_("Year"), names), eaf, efor, outages]
    latest = [replace(field, values=field.values[-YEARS_LISTED:]) for field in fields]
    overall, drawn = result.weighted if is_weighted else result.overall, [*years.values()]
    if overall.efor > 0:
        chart = _chart(_("Forced outage rate by year"), drawn, efor, 100 * float(overall.efor))
    else:
        chart = _chart(_("Availability by year"), drawn, eaf, 100 * float(overall.eaf))
    return replace(answer, table=Listing(_("The latest years"), latest), figure=chart)


def _years(period: Period) -> dict[int, tuple[int, bool]]:
    """Each year and whether it is only a part, by its place among the period's.

    A few days at one end are no year to compare.
    """
    years, starts = period.years()
    days = np.diff([period.start, *starts[1:], period.end]) / SECONDS_PER_DAY
    return {
        at: (year, bool(days[at] < NEARLY_A_YEAR))
        for at, year in enumerate(years.tolist())
        if days[at] >= FEWEST_DAYS
    }


def _trend(result: LogResult, confidence: float) -> list[Finding]:
    """With no age known, "What ages?" gives the trend, and one question has one answer."""
    trend = trend_over_period(result.tested(result.all_runs))
    if result.is_trend_only or trend.failures < FEWEST_FOR_A_TREND:
        return []
    if trend.p_value >= 1 - confidence:
        return [Finding(_("Their frequency shows no clear trend over that time."))]
    more, less = _("They have become more frequent."), _("They have become less frequent.")
    said = more if trend.statistic > 0 else less, *cycle_caveat(result, confidence)
    return [Finding(" ".join(said))]


def _one_place(value: float) -> str:
    return whole(value) if np.isnan(value) else f"{value:.1f}"


def _chart(title: str, years: list[tuple[int, bool]], index: Field, overall: float) -> Chart:
    years = years[-YEARS_DRAWN:]
    names = [f"{year}{'*' * is_part}" for year, is_part in years]
    caption = _("* Part of a year") if any(is_part for _year, is_part in years) else ""
    at = np.arange(len(years))
    series: list[Series] = [Bars(at - 0.35, at + 0.35, 0 * at, index.values[-len(years) :])]
    if np.isfinite(overall):
        series.append(Rule(y=overall))
    across = Axis("", low=-0.6, high=len(years) - 0.4, categories=names)
    return Chart(title, across, Axis(index.label, low=0), series, caption, aspect=0.32)


QUESTION = Question("performance", N_("How are the units doing?"), 50, _reply)
