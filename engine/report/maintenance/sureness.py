"""How sure the best cycle is: the tornado, the horizon, and the mechanisms that limit it."""

import numpy as np

from engine.core.formatting import number, percent, span, with_unit
from engine.core.i18n import _
from engine.report.blocks import Block, Field, Finding, Listing, Section
from engine.report.charts import Axis, Bars, Chart, Line, Points, Rule, Series
from engine.report.maintenance.comparison import three_digits
from engine.study.maintenance import Comparison, Sureness


def describe_sureness(comparison: Comparison, sureness: Sureness) -> Section:
    blocks: list[Block] = [_tornado(comparison, sureness), _swings(comparison, sureness)]
    if sureness.limiters:
        blocks.append(_limiters(comparison, sureness))
    method = _(
        "One input moves at a time, and the best cycle by annual cost is sought again. Hazards "
        "are every mechanism's H; inspection cost is that of an A and of a B; restoration is "
        "both shares, which cannot exceed 1."
    )
    return Section(
        _("PM scenarios: how sure is it"),
        _findings(comparison, sureness),
        [*blocks, _horizon_chart(sureness)],
        [method],
        supporting=True,
    )


def _findings(comparison: Comparison, sureness: Sureness) -> list[Finding]:
    moved = [cycle for swing in sureness.swings for cycle in (swing.lowered, swing.raised)]
    cycles = [sureness.best.optimum.cycle, *filter(None, moved)]
    if max(cycles) - min(cycles) < 0.005:
        text = _("The best cycle of {pattern} does not move when any one input is {share} off.")
    else:
        text = _(
            "If any one input is {share} off, the best cycle of {pattern} lies from {range} years, "
            "and keeping to {cycle} years costs at most {regret} too much. The input that matters "
            "most: {input}."
        )
    said = text.format(
        share=percent(comparison.plan.variation),
        pattern=sureness.scenario.pattern,
        range=span((min(cycles), max(cycles))),
        cycle=three_digits(cycles[0]),
        regret=_share(max(swing.regret for swing in sureness.swings)),
        input=_(sureness.swings[0].input.value),
    )
    found = [Finding(said)]
    if None in moved:
        found.append(Finding(_("With some of those errors no cycle keeps the floor."), "caution"))
    if not sureness.limiters:
        return [*found, Finding(_("No mechanism fails more often with a longer cycle."), "caution")]
    worst = sureness.limiters[0]
    text = _("{name} limits the cycle most: it causes {share} of the failures that waiting adds.")
    name = comparison.counted[worst.mechanism].title
    return [*found, Finding(text.format(name=name, share=percent(worst.share_of_added, 2)))]


def _share(share: float) -> str:
    return percent(round(share, 4), 2)


def _directions(comparison: Comparison) -> tuple[str, str]:
    share = percent(comparison.plan.variation)
    return _("{share} lower").format(share=share), _("{share} higher").format(share=share)


def _tornado(comparison: Comparison, sureness: Sureness) -> Chart:
    best, swings = sureness.best.optimum.cycle, sureness.swings
    ends = np.array([[s.lowered or best, s.raised or best] for s in swings]).T
    # Where both errors move the cycle the same way, their bars share the row.
    same_side = (ends[0] - best) * (ends[1] - best) > 0
    rows, seam = np.arange(len(swings)), np.where(same_side, 0, 0.32)
    starts, stops = (rows - 0.32, rows - seam), (rows + seam, rows + 0.32)
    series: list[Series] = [
        Bars(np.minimum(ends[n], best), np.maximum(ends[n], best), starts[n], stops[n], label, n)
        for n, label in enumerate(_directions(comparison))
    ]
    reach = max(1.25 * float(np.abs(ends - best).max()), 0.1)
    return Chart(
        _("What moves the best cycle"),
        Axis(with_unit(_("Best cycle"), _("years")), low=max(best - reach, 0), high=best + reach),
        Axis("", categories=[_(swing.input.value) for swing in swings]),
        [*series, Rule(x=best)],
        sureness.scenario.pattern,
        aspect=0.4,
    )


def _swings(comparison: Comparison, sureness: Sureness) -> Listing:
    lower, higher = (with_unit(label, _("years")) for label in _directions(comparison))
    swings = sureness.swings
    fields = [
        Field(_("Input"), [_(swing.input.value) for swing in swings]),
        Field(lower, [swing.lowered for swing in swings], three_digits),
        Field(higher, [swing.raised for swing in swings], three_digits),
        Field(
            _("Cost of not knowing"),
            [swing.regret for swing in swings],
            _share,
            _("How much more the unchanged cycle then costs than the best one, at worst."),
        ),
    ]
    return Listing(_("The best cycle when an input moves"), fields)


def _limiters(comparison: Comparison, sureness: Sureness) -> Listing:
    limiters = sureness.limiters
    fields = [
        Field(_("Mechanism"), [comparison.counted[one.mechanism].title for one in limiters]),
        Field(
            _("Share of added failures"),
            [one.share_of_added for one in limiters],
            _share,
            _("Of the failures that a cycle one year longer adds."),
        ),
        Field(_("Failures a year"), [one.failures_per_year for one in limiters], three_digits),
        Field(
            with_unit(_("Best cycle if cured"), _("years")),
            [one.best_without for one in limiters],
            three_digits,
            _("The best cycle if this mechanism never caused a failure."),
        ),
    ]
    return Listing(_("Mechanisms that limit the cycle"), fields, emphasised=frozenset({0}))


def _horizon_chart(sureness: Sureness) -> Chart:
    horizon, best = sureness.scenario.terms.horizon, sureness.best.optimum.cycle
    longest = float(np.nanmax([best, *sureness.best_by_horizon]))
    label = _("Horizon of {years} years").format(years=number(horizon))
    return Chart(
        _("The best cycle against the horizon"),
        Axis(with_unit(_("Horizon"), _("years"))),
        Axis(with_unit(_("Best cycle"), _("years")), low=0, high=1.2 * longest),
        [
            Line(sureness.horizons, sureness.best_by_horizon),
            Points([horizon], [best], label, 1, "star", 13),
        ],
        sureness.scenario.pattern,
        aspect=0.36,
    )
