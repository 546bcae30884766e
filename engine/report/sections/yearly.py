"""A yearly summary: failure paper, repair paper and what the totals really support."""

import math
from functools import partial

import numpy as np

from engine.core.formatting import number, percent, quantity, span, whole, with_unit
from engine.core.i18n import N_, _
from engine.life.bounds import ParallelBounds
from engine.life.weibull import Weibull
from engine.report import sources
from engine.report.blocks import (
    Block,
    Fact,
    Facts,
    Field,
    Finding,
    Listing,
    Section,
    section_or_refusal,
)
from engine.report.charts import NEUTRAL, Axis, Bars, Chart, Line, Series
from engine.report.compose import Analysis
from engine.report.inputs import input_listing
from engine.report.paper import Trace, life_curves, weibull_paper
from engine.study.kinds.yearly import YearlyData
from engine.study.model import Study
from engine.study.yearly import RankedTimes, YearlyResult, analyse_yearly
from engine.tables.units import HOURS_PER_YEAR

WITHOUT_PLANNED = (  # label and tooltip
    N_("Availability without planned hours"),
    N_("Operating time over operating and repair time. Planned outage is left out."),
)
WITH_PLANNED = (
    N_("Availability with planned hours"),
    N_("The availability factor: the share of the year in neither repair nor planned outage."),
)


def describe_yearly(study: Study, data: YearlyData) -> Section:
    title = _("Yearly summary: {name}").format(name=data.title)
    return section_or_refusal(title, lambda: _section(study, data, title))


def _section(study: Study, data: YearlyData, title: str) -> Section:
    result, hours = analyse_yearly(data), _("h")
    failures = _trace(_("Assumed failure times"), result.life)
    repairs = _trace(_("Mean repair time of each year"), result.repair)
    caption = _("Rank regression on Y; median ranks")
    blocks: list[Block] = [
        weibull_paper(_("Failure paper"), [failures], with_unit(_("Age"), hours), caption),
        _totals(data, result),
        *_by_year(data, result),
        *_line_facts(_("Failure line (assumed times)"), result.life),
        weibull_paper(
            _("Repair paper"),
            [repairs],
            with_unit(_("Repair time"), hours),
            caption,
            _("Repaired within this time"),
        ),
        *_line_facts(_("Repair line"), result.repair),
        *life_curves([failures, _constant_rate(data, result)], hours),
    ]
    settings = Facts(_("Settings"), [Fact(_("Number of units"), whole(data.units))])
    inputs = (settings, input_listing(study, data, data.table))
    return Section(title, _findings(data, result), blocks, _method(data), result.warnings, inputs)


def _trace(name: str, times: RankedTimes) -> Trace:
    return Trace(name, times.sample, times.points, times.fit.weibull if times.fit else None)


def _constant_rate(data: YearlyData, result: YearlyResult) -> Trace:
    rate = result.totals.constant_rate
    low, high = (
        math.log(end / rate) for end in result.totals.constant_rate_bounds(data.confidence)
    )
    line = Weibull(1.0, 1 / rate)
    bounds = ParallelBounds(line, data.confidence, "chi_square", (low, high))
    return Trace.of_line(_("Constant rate, which the totals support"), line, bounds)


def _rate_bounds_per_year(data: YearlyData, result: YearlyResult) -> tuple[float, float]:
    low, high = result.totals.constant_rate_bounds(data.confidence)
    return low * HOURS_PER_YEAR, high * HOURS_PER_YEAR


def _findings(data: YearlyData, result: YearlyResult) -> list[Finding]:
    totals = result.totals
    rate = _(
        "A unit fails {rate} times in a year of running ({confidence} bounds {bounds}). "
        "MTBF is {mtbf} h and MTTR {mttr} h."
    ).format(
        rate=number(totals.constant_rate * HOURS_PER_YEAR, 2),
        confidence=percent(data.confidence),
        bounds=span(_rate_bounds_per_year(data, result), 2),
        mtbf=number(totals.mtbf),
        mttr=number(totals.mttr, 3),
    )
    available = _("Availability is {without} leaving out planned hours, and {within} with them.")
    if math.isnan(totals.availability_factor):
        available = _("Availability is {without} leaving out planned hours.")
    rate += " " + available.format(
        without=percent(totals.availability), within=percent(totals.availability_factor)
    )
    return [Finding(rate), Finding(_("Yearly totals cannot tell whether it ages."), "caution")]


def _totals(data: YearlyData, result: YearlyResult) -> Facts:
    totals, hours = result.totals, _("h")
    rate = quantity(totals.constant_rate * HOURS_PER_YEAR, _("per year"), 3)
    return Facts(
        _("What the totals support"),
        [
            Fact(_("Failures"), whole(totals.failures.sum())),
            Fact(
                "MTBF",
                quantity(totals.mtbf, hours),
                _("Mean time between failures: operating and repair time, over failures."),
            ),
            Fact("MTTR", quantity(totals.mttr, hours), _("Mean time to repair.")),
            Fact(_(WITHOUT_PLANNED[0]), percent(totals.availability, 5), _(WITHOUT_PLANNED[1])),
            Fact(_(WITH_PLANNED[0]), percent(totals.availability_factor, 5), _(WITH_PLANNED[1])),
            Fact(
                _("Constant rate"),
                f"{rate} ({span(_rate_bounds_per_year(data, result))})",
                _("Failures in 8760 operating hours of one unit, with chi-square bounds."),
            ),
            Fact(
                f"R({quantity(data.mission_hours, hours, 8)})",
                percent(math.exp(-totals.constant_rate * data.mission_hours)),
                _("The chance that one unit runs this long unfailed, at the constant rate."),
            ),
        ],
    )


def _by_year(data: YearlyData, result: YearlyResult) -> list[Block]:
    periods = data.located(data.table).texts("period")
    names = [period or str(at + 1) for at, period in enumerate(periods)]
    years = [*map(result.totals.of_year, range(len(names))), result.totals]
    rates = np.array([year.constant_rate for year in years]) * HOURS_PER_YEAR
    bounds = np.array([year.constant_rate_bounds(data.confidence) for year in years])
    low, high = bounds.T * HOURS_PER_YEAR
    label = _("{confidence} bounds").format(confidence=percent(data.confidence))
    rate, short = _("Failures in a year of running"), partial(number, digits=3)
    at = np.arange(len(names))
    whiskers = np.c_[low, high, np.full(len(low), np.nan)][:-1].ravel()
    series: list[Series] = [
        Bars(at - 0.35, at + 0.35, 0 * at, rates[:-1], rate),
        Line(at.repeat(3), whiskers, label, 1, "solid"),
        Line([-0.6, len(names) - 0.4], [rates[-1]] * 2, _("All years"), NEUTRAL, "dashed"),
    ]
    across = Axis(_("Year"), low=-0.6, high=len(names) - 0.4, categories=names)
    fields = [
        Field(_("Year"), [*names, _("All years")]),
        Field(_("Failures"), [year.failures.sum() for year in years], whole),
        Field(rate, rates, short),
        Field(_("Low"), low, short, label),
        Field(_("High"), high, short, label),
        Field(with_unit("MTBF", _("h")), [year.mtbf for year in years]),
        Field(with_unit("MTTR", _("h")), [year.mttr for year in years], short),
        Field(
            _(WITHOUT_PLANNED[0]),
            [year.availability for year in years],
            percent,
            _(WITHOUT_PLANNED[1]),
        ),
        Field(
            _(WITH_PLANNED[0]),
            [year.availability_factor for year in years],
            percent,
            _(WITH_PLANNED[1]),
        ),
    ]
    return [
        Chart(_("Rate by year"), across, Axis(rate, low=0), series, aspect=0.35),
        Listing(_("By year"), fields, emphasised=frozenset({len(names)})),
    ]


def _line_facts(title: str, times: RankedTimes) -> list[Facts]:
    if times.fit is None:
        return []
    weibull = times.fit.weibull
    facts = [
        Fact(_("Shape β"), number(weibull.shape), _("The slope of the line.")),
        Fact(_("Scale η"), quantity(weibull.scale, _("h")), _("Where the line crosses 63.2%.")),
        Fact("r²", number(times.fit.r2), _("How straight the points lie; 1 is perfect.")),
    ]
    return [Facts(title, facts)]


def _method(data: YearlyData) -> list[str]:
    method = [
        _(
            "After Lee and Choi. A year with n failures gives failure times k × operating time / "
            "(n + 1), k = 1…n, and one repair time, repair hours / n. Each list is fitted by rank "
            "regression on Y. The constant rate is failures over operating time."
        )
    ]
    if data.with_final_runs:
        method.append(_("Each year's run to the next overhaul counts as a suspension."))
    return method


ANALYSIS = Analysis.of_each(
    "yearly",
    N_("Yearly summary"),
    order=25,
    tab="weibull",
    items=lambda study: study.all(YearlyData),
    describe=describe_yearly,
    sources=(sources.FEW_FAILURES,),
)
