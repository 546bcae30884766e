"""Whether a log's failures come faster with age: the finding, the chart and the tests."""

from functools import partial

from engine.core.formatting import number, whole
from engine.core.i18n import _
from engine.core.progress import map_in_stages
from engine.events.trend import Trend, trend_over_period, trend_with_age
from engine.report.blocks import Block, Field, Finding, Listing
from engine.report.repaired.shapes import MOST_SHAPES, ageing_finding, what_ages
from engine.report.repaired.view import repaired_blocks, repaired_findings, trend_sentence
from engine.study.events import LogResult
from engine.study.events.repaired import subsystem_shapes, units_as_repaired

FEWEST_FOR_A_TREND = 4  # below this, Laplace's statistic is far from normal


def ageing(
    result: LogResult, confidence: float, by_subsystem: bool = True
) -> tuple[list[Finding], list[Block], list[Block]]:
    """The findings, their charts, and the tests behind them."""
    if not result.all_runs.failed.any():
        return [], [], []
    findings = [trend_finding(result, confidence)]
    if not result.runs.failed.any():
        return findings, [], [trend_listing(result)]
    charts, with_age = [cumulative_failures(result, confidence)], not result.is_trend_only
    shapes = subsystem_shapes(result, confidence, MOST_SHAPES) if by_subsystem else []
    if len(shapes) > 1 and any(shape.line for shape in shapes):
        findings.append(ageing_finding(shapes, with_age))
        charts.insert(0, what_ages(shapes, with_age))
    units = units_as_repaired(result, confidence)
    if with_age and not units.doubts:
        findings += repaired_findings(units)[1:]
    return findings, charts, [trend_listing(result)]


def trend_finding(result: LogResult, confidence: float) -> Finding:
    known, every = int(result.runs.failed.sum()), len(result.outages.event)
    if not known:
        return Finding(
            _("No failure came at a known age, so the log cannot show ageing."), "caution"
        )
    said = [trend_sentence(units_as_repaired(result, confidence))]
    if result.is_trend_only:
        said.append(_("No overhaul is known, so this says nothing of ageing."))
        return Finding(" ".join(said), "caution")
    if known < result.all_runs.failed.sum():
        rests = _("That rests on the {known} of {count} failures whose age is known.")
        said.append(rests.format(known=whole(known), count=whole(every)))
    trend = trend_over_period(result.tested(result.all_runs))
    if trend.failures >= FEWEST_FOR_A_TREND and trend.p_value < 1 - confidence:
        rising = _("Over the whole period, failures have become more frequent ({test}).")
        falling = _("Over the whole period, failures have become less frequent ({test}).")
        said.append((rising if trend.statistic > 0 else falling).format(test=_p_text(trend)))
        said += cycle_caveat(result, confidence)
    return Finding(" ".join(said))


def cycle_caveat(result: LogResult, confidence: float) -> list[str]:
    """The test over the period takes the rate to be steady between overhauls."""
    if trend_with_age(result.tested(result.runs)).p_value < 1 - confidence:
        return [_("The rise and fall between overhauls can give that impression by itself.")]
    return []


def cumulative_failures(result: LogResult, confidence: float) -> Block:
    return repaired_blocks(units_as_repaired(result, confidence))[0]


def trend_listing(result: LogResult) -> Listing:
    names = list(result.units)
    aged, every = result.tested(result.runs), result.tested(result.all_runs)
    tests = map_in_stages(
        lambda unit: (trend_with_age(aged.of_unit(unit)), trend_over_period(every.of_unit(unit))),
        range(len(names)),
    )
    if len(names) > 1:
        names, tests = (
            [*names, _("All units")],
            [*tests, (trend_with_age(aged), trend_over_period(every))],
        )
    with_age, over_period = zip(*tests, strict=True)
    statistic = _("Laplace's U is near 0 at a constant rate, and above 0 where the rate rises.")
    chance = _("The chance of so large a U at a constant rate. It needs four failures or more.")
    fields = [Field(_("Unit"), names)]
    kinds = [
        (with_age, _("Failures of known age"), _("U, with age"), _("p, with age")),
        (over_period, _("Failures"), _("U, over the period"), _("p, over the period")),
    ]
    for trends, counted, u_label, p_label in kinds[result.is_trend_only :]:
        p_values = [t.p_value if t.failures >= FEWEST_FOR_A_TREND else None for t in trends]
        fields += [
            Field(counted, [t.failures for t in trends], whole),
            Field(u_label, [t.statistic for t in trends], partial(number, digits=3), statistic),
            Field(p_label, p_values, partial(number, digits=2), chance),
        ]
    total = frozenset(range(len(result.units), len(names)))
    return Listing(_("Trend tests"), fields, emphasised=total)


def _p_text(trend: Trend) -> str:
    return f"p = {number(trend.p_value, 2)}" if trend.p_value >= 0.001 else "p < 0.001"
