"""Repaired equipment: how often it fails now, whether that is changing, and what to expect."""

from dataclasses import replace

import numpy as np

from engine.core.formatting import number, percent, quantity, span, whole, with_unit
from engine.core.i18n import N_, _, ngettext
from engine.life.repaired.forecast import Count
from engine.life.repaired.mean_cumulative import MeanCumulative
from engine.report.blocks import Block, Fact, Facts, Finding
from engine.report.charts import NEUTRAL, Area, Axis, Chart, Line, Series
from engine.study.repaired import Equipment, Mtbf, RepairedResult

MOST_STEPS = 1500  # drawn of a mean cumulative function
FEWEST_FOR_A_BAND = 3  # systems: the variance is taken from their differences

WITH_AGE = {
    "ages": N_("Failures come faster with age: shape {shape}."),
    "improves": N_("Failures are most frequent soon after a renewal: shape {shape}."),
    "unclear": N_("The records cannot tell whether failures come faster with age: shape {shape}."),
}
OVER_THE_PERIOD = {
    "ages": N_("Failures have become more frequent over the period: shape {shape}."),
    "improves": N_("Failures have become less frequent over the period: shape {shape}."),
    "unclear": N_("Failures show no clear trend over the period: shape {shape}."),
}


def repaired_findings(result: RepairedResult) -> list[Finding]:
    """The MTBF with the trend, and then next year's failures."""
    found = [Finding(f"{_mtbf_sentence(result)} {trend_sentence(result)}".strip())]
    if count := result.next_year:
        items = len(result.equipment.present_ages)
        said = ngettext(
            "Next year, with no renewal, expect {count}.",
            "Next year, with no renewal, expect {count} among {items} items.",
            items,
        )
        failures = _("about {expected} failures ({confidence} range {range})").format(
            expected=expected_text(count),
            confidence=percent(result.confidence),
            range=range_text(count),
        )
        found.append(Finding(said.format(count=failures, items=whole(items))))
    return found


def repaired_blocks(result: RepairedResult) -> list[Block]:
    facts = _facts(result)
    return [_failure_chart(result), facts] if result.shape.failures else [facts]


def repaired_method() -> list[str]:
    return [
        _(
            "A repair leaves the equipment as old as it was, so it has a failure rate and an "
            "MTBF, but no life. The steps are Nelson's mean cumulative function: at each age, the "
            "failures over the number then watched. Their band is from Lawless and Nadeau's "
            "robust variance."
        ),
        _(
            "The curve is the power law (Crow-AMSAA) H(t) = (t/η)^β, by maximum likelihood. The "
            "present MTBF is the inverse of its slope at the present ages. The range for next "
            "year holds both the chance of the count and the doubt in the curve; unless a shape "
            "is given, it uses a weak prior on the shape (90% from 0.56 to 4). With fewer "
            "than three failures the rate is taken as constant."
        ),
    ]


def expected_text(count: Count) -> str:
    return whole(count.expected) if count.expected >= 10 else number(count.expected, 2)


def range_text(count: Count) -> str:
    return _("{low} to {high}").format(low=whole(count.low), high=whole(count.high))


def cumulative_chart(
    title: str,
    equipment: Equipment,
    mcf: MeanCumulative,
    confidence: float,
    amount: Axis,
    more: tuple[Series, ...] = (),
) -> Chart:
    longest = float(equipment.process.end.max())
    drawn = np.unique(np.linspace(0, len(mcf.ages) - 1, MOST_STEPS).astype(int))
    ages, mean = np.r_[mcf.ages[drawn], longest], mcf.mean[np.r_[drawn, -1]]
    series: list[Series] = [Line(np.r_[0, ages], np.r_[0, mean], _("Observed"), steps="after")]
    if mcf.watched.max() >= FEWEST_FOR_A_BAND:
        x = np.repeat(ages, 2)[1:-1]
        low, high = (np.repeat(edge[drawn], 2) for edge in mcf.bounds(confidence))
        label = _("{confidence} bounds").format(confidence=percent(confidence))
        series.insert(0, Area(np.r_[x, x[::-1]], np.r_[low, high[::-1]], label))
    age = _("Age") if equipment.from_renewal else _("Time since the records began")
    return Chart(
        title,
        Axis(with_unit(age, equipment.unit), low=0),
        replace(amount, low=min(0, float(mean.min()))),
        [*series, *more],
        note=_("A curve that bends upwards means that they come faster as time goes on."),
    )


def _failure_chart(result: RepairedResult) -> Chart:
    equipment, mcf = result.equipment, result.mcf
    first, longest = float(equipment.process.start.min()), float(equipment.process.end.max())
    steady = (longest - first) / result.average.value
    more: list[Series] = [
        Line([first, longest], [0, steady], _("Constant rate"), NEUTRAL, "dotted")
    ]
    if line := result.shape.line:
        grid = np.linspace(first, longest, 101)
        label = _("Power law: shape {shape}, scale {scale}").format(
            shape=number(line.shape, 3), scale=quantity(line.scale, equipment.unit, 3)
        )
        hazard = line.cumulative_hazard(grid)
        more.append(Line(grid, hazard - hazard[0], label, 1))
    amount = Axis(_("Failures of one item, on average"))
    title = _("Cumulative failures")
    return cumulative_chart(title, equipment, mcf, result.confidence, amount, more=tuple(more))


def _facts(result: RepairedResult) -> Facts:
    unit, shape, year = result.equipment.unit, result.shape, result.equipment.year
    facts = [
        Fact(
            _("Failures in the fit"),
            whole(shape.failures),
            _("Not one at an unknown age, or one that itself begins the records."),
        ),
        Fact(
            _("Average MTBF"),
            _mtbf_text(result.average, unit),
            _("Mean time between failures: all the time watched, over the failures in it."),
        ),
    ]
    if now := result.present:
        explained = _("The mean time between failures of one item at today's rate.")
        facts.append(Fact(_("Present MTBF"), _mtbf_text(now, unit), explained))
        if year and now.bounds:
            rate = Mtbf(year / now.value, (year / now.bounds[1], year / now.bounds[0]))
            facts.append(Fact(_("Present rate"), _mtbf_text(rate, _("per year"))))
    if line := shape.line:
        explained = _("Above 1: failures come faster with age. Near 1: a steady rate.")
        bounds = f" ({span(shape.bounds)})" if shape.bounds and shape.verdict != "given" else ""
        facts += [
            Fact(_("Shape β"), number(line.shape, 3) + bounds, explained),
            Fact(
                _("Scale η"),
                quantity(line.scale, unit),
                _("The age by which one failure is expected. It is no life."),
            ),
        ]
    if count := result.next_year:
        explained = _("Of all the items in use. The range is for the count itself.")
        shown = f"{expected_text(count)} ({range_text(count)})"
        facts.append(Fact(_("Failures next year"), shown, explained))
    title = _("Repaired equipment ({confidence} bounds)")
    return Facts(title.format(confidence=percent(result.confidence)), facts)


def _mtbf_text(mtbf: Mtbf, unit: str) -> str:
    if mtbf.bounds and np.isinf(mtbf.value):
        return _("at least {value}").format(value=quantity(mtbf.bounds[0], unit, 3))
    return quantity(mtbf.value, unit, 3) + (f" ({span(mtbf.bounds)})" if mtbf.bounds else "")


def _with_bounds(value: str, bounds: tuple[float, float] | None, confidence: float) -> str:
    if bounds is None:
        return value
    return _("{value} ({confidence} bounds {bounds})").format(
        value=value, confidence=percent(confidence), bounds=span(bounds)
    )


def _mtbf_sentence(result: RepairedResult) -> str:
    mtbf, unit = result.present or result.average, result.equipment.unit
    if np.isinf(mtbf.value):
        return _("Nothing has failed: the MTBF is {mtbf}.").format(mtbf=_mtbf_text(mtbf, unit))
    said = _("The MTBF is now {mtbf}.") if result.present else _("The average MTBF is {mtbf}.")
    return said.format(
        mtbf=_with_bounds(quantity(mtbf.value, unit, 3), mtbf.bounds, result.confidence)
    )


def trend_sentence(result: RepairedResult) -> str:
    shape = result.shape
    if shape.line is None:
        return _("There are too few failures to show a trend.") if shape.failures else ""
    value = number(shape.line.shape, 3)
    if shape.verdict == "given":
        return _("That rests on the shape that was given, {shape}.").format(shape=value)
    if result.is_trend_spurious:
        return _(
            "The pooled shape, {shape}, is not borne out by the items one by one: "
            "judge each by itself."
        ).format(shape=value)
    said = (WITH_AGE if result.equipment.from_renewal else OVER_THE_PERIOD)[shape.verdict]
    return _(said).format(shape=_with_bounds(value, shape.bounds, result.confidence))
