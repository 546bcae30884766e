"""Whether a log's failures come faster with age: the finding, the chart and the tests."""

from contextlib import suppress
from functools import partial

import numpy as np

from engine.core.formatting import number, quantity, span, whole, with_unit
from engine.core.i18n import _
from engine.core.problems import InputError
from engine.core.progress import map_in_stages
from engine.events.runs import Runs
from engine.events.trend import Trend, mean_cumulative_failures, trend_over_period, trend_with_age
from engine.report.blocks import Field, Finding, Listing
from engine.report.charts import NEUTRAL, Axis, Chart, Line
from engine.study.events import LogResult, fit_runs

FEWEST_FOR_A_TREND = 4  # below this, Laplace's statistic is far from normal


def trend_finding(result: LogResult, confidence: float) -> Finding:
    with_age, over_period = _tests(result.runs)
    if with_age.failures < FEWEST_FOR_A_TREND:
        return Finding(_("There are too few failures to tell whether the units wear."), "caution")
    if with_age.p_value >= 1 - confidence:
        said = _("The log shows no clear trend in failures between overhauls ({test}).")
    elif with_age.statistic > 0:
        said = _("Failures come faster the longer a unit runs after an overhaul ({test}).")
    else:
        said = _("Failures are most frequent early in a unit's run after an overhaul ({test}).")
    rising = _("Over the whole period, failures have become more frequent ({test}).")
    falling = _("Over the whole period, failures have become less frequent ({test}).")
    longer = (rising if over_period.statistic > 0 else falling).format(test=_p_text(over_period))
    if over_period.p_value >= 1 - confidence:
        return Finding(said.format(test=_p_text(with_age)))
    if np.isclose(over_period.statistic, with_age.statistic):  # no overhaul sets them apart
        return Finding(longer)
    return Finding(f"{said.format(test=_p_text(with_age))} {longer}")


def cumulative_failures(result: LogResult, confidence: float) -> Chart:
    runs = result.runs
    ages, mean = mean_cumulative_failures(runs)
    longest = float(runs.time.max())
    rate = len(ages) / float((runs.time - runs.entry).sum())
    series = [
        Line(np.r_[0, ages, longest], np.r_[0, mean, mean[-1]], _("Observed"), steps="after"),
        Line([0, longest], [0, rate * longest], _("Constant rate"), NEUTRAL, "dotted"),
    ]
    with suppress(InputError):
        fit, grid = fit_runs(runs, confidence), np.linspace(0, longest, 101)
        label = _("Power law: shape {shape} ({bounds}), scale {scale}").format(
            shape=number(fit.weibull.shape, 3),
            bounds=span(fit.bounds.shape()) if fit.bounds else number(None),
            scale=quantity(fit.weibull.scale, _("h"), 3),
        )
        series.append(Line(grid, fit.weibull.cumulative_hazard(grid), label, 1))
    trend = trend_with_age(runs)
    return Chart(
        _("Cumulative failures"),
        Axis(with_unit(_("Service time since overhaul"), _("h")), low=0),
        Axis(_("Failures of one unit, on average"), low=0),
        series,
        _("Laplace's test: U = {u}, {p}").format(u=number(trend.statistic, 3), p=_p_text(trend)),
        note=_("A curve that bends upwards means that failures come faster with age."),
    )


def trend_listing(result: LogResult) -> Listing:
    names = list(result.units)
    tests = map_in_stages(lambda unit: _tests(result.runs.of_unit(unit)), range(len(names)))
    if len(names) > 1:
        names, tests = [*names, _("All units")], [*tests, _tests(result.runs)]
    with_age, over_period = zip(*tests, strict=True)
    statistic = _("Laplace's U is near 0 at a constant rate, and above 0 where the rate rises.")
    chance = _("The chance of so large a U at a constant rate. It needs four failures or more.")
    fields = [Field(_("Unit"), names), Field(_("Failures"), [t.failures for t in with_age], whole)]
    for trends, u_label, p_label in (
        (with_age, _("U, with age"), _("p, with age")),
        (over_period, _("U, over the period"), _("p, over the period")),
    ):
        p_values = [t.p_value if t.failures >= FEWEST_FOR_A_TREND else None for t in trends]
        fields += [
            Field(u_label, [t.statistic for t in trends], partial(number, digits=3), statistic),
            Field(p_label, p_values, partial(number, digits=2), chance),
        ]
    total = frozenset(range(len(result.units), len(names)))
    return Listing(_("Trend tests"), fields, emphasised=total)


def _tests(runs: Runs) -> tuple[Trend, Trend]:
    return trend_with_age(runs), trend_over_period(runs)


def _p_text(trend: Trend) -> str:
    return f"p = {number(trend.p_value, 2)}" if trend.p_value >= 0.001 else "p < 0.001"
