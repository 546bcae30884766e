"""What ages? Every subsystem's or asset's shape with its bounds, on one chart."""

from collections.abc import Collection, Sequence

import numpy as np

from engine.core.formatting import listed, number, span, whole
from engine.core.i18n import N_, _
from engine.report.blocks import Finding
from engine.report.charts import NEUTRAL, Axis, Chart, Line, Points, Rule, Series
from engine.study.repaired import Shape

MOST_SHAPES = 20  # those with the most failures
MOST_NAMED = 6
LOWEST, HIGHEST = 0.1, 20.0  # bounds are drawn no further

VERDICTS = {  # label and colour
    "ages": (N_("Rising rate"), 1),
    "unclear": (N_("Cannot be told yet"), NEUTRAL),
    "improves": (N_("Falling rate"), 2),
    "given": (N_("Shape given"), 3),
}


def what_ages(
    shapes: Sequence[Shape],
    from_renewal: bool = True,
    trends: Collection[str] = (),
    opens: bool = False,
) -> Chart:
    """The surest ageing first. `trends` names any whose shape is only a trend over the period."""
    shown = sorted(shapes, key=lambda one: -one.failures)[:MOST_SHAPES]
    shown.sort(key=lambda one: -_low_middle_high(one)[0] if one.line else np.inf)
    shown.sort(key=lambda one: one.verdict == "given")  # such a shape is no evidence
    low, middle, high = np.array([*map(_low_middle_high, shown)]).reshape(-1, 3).T
    series: list[Series] = [Rule(x=1.0, text=_("steady"))]
    for verdict, (label, colour) in VERDICTS.items():
        if len(rows := np.flatnonzero([one.verdict == verdict for one in shown])):
            ends = np.c_[low[rows], high[rows], np.full(len(rows), np.nan)].ravel()
            series += [
                Line(ends, np.repeat(rows, 3).astype(float), colour=colour, dash="solid"),
                Points(middle[rows], rows, _(label), colour),
            ]

    def read_out(_shape: float, place: float) -> str:
        return _reading(shown[round(place)]) if -0.5 < place < len(shown) - 0.5 else ""

    note = _("A bar wholly to the right of 1 means that failures come faster as time goes on.")
    if len(shown) < len(shapes):
        note += " " + _("Shown are the {count} with the most failures.").format(count=len(shown))
    marked = trends if from_renewal else ()
    names = [f"{one.name}{'*' * (one.name in marked)} ({whole(one.failures)})" for one in shown]
    left, right = np.nanmin([0.5, *low]) / 1.1, np.nanmax([2, *high]) * 1.1
    return Chart(
        _("What ages") if from_renewal else _("What is getting worse"),
        Axis(_("Shape β with its bounds (failures in brackets)"), "log", left, right),
        Axis("", low=-1.0, high=len(shown) - 0.4, categories=names),
        series,
        _("* Never renewed: a trend over the period, not ageing") if marked else "",
        read_out=read_out,
        note=note,
        aspect=0.2 + 0.03 * len(shown),
        opens=[one.name for one in shown] if opens else (),
    )


def ageing_finding(shapes: Sequence[Shape], from_renewal: bool = True) -> Finding:
    rising = [one.name for one in shapes if one.verdict == "ages"]
    untold = [one.name for one in shapes if one.verdict in ("unclear", "too_few")]
    if from_renewal:
        some, none = _("These age: {names}."), _("None can be shown to age.")
    else:
        some, none = _("These are getting worse: {names}."), _("None is clearly getting worse.")
    if not rising:
        return Finding(none)
    said = [some.format(names=listed(rising, MOST_NAMED))]
    compared = [one for one in shapes if one.verdict in ("ages", "improves", "unclear")]
    named = [one for one in compared if one.verdict == "ages"][:MOST_NAMED]
    if weak := [one.name for one in named if not one.ages_among(len(compared))]:
        chance = _("With {count} compared, that could be chance for {names}.")
        said.append(chance.format(count=whole(len(compared)), names=listed(weak)))
    if untold:
        said.append(_("It cannot be told yet for {names}.").format(names=listed(untold, 4)))
    return Finding(" ".join(said))


def _low_middle_high(shape: Shape) -> tuple[float, ...]:
    middle = shape.line.shape if shape.line else np.nan
    low, high = shape.bounds or (middle, middle)
    return tuple(np.clip([low, middle, high], LOWEST, HIGHEST).tolist())


def _reading(shape: Shape) -> str:
    if shape.line is None:
        return _("Too few failures to give a shape: {names}.").format(names=shape.name)
    bounds = f" ({span(shape.bounds)})" if shape.bounds else ""
    return f"{shape.name}: β = {number(shape.line.shape, 3)}{bounds}"
