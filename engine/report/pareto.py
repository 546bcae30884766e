"""The Pareto chart: the few that account for most."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import percent, whole
from engine.core.i18n import _
from engine.report.charts import NEUTRAL, Axis, Bars, Chart, Line, Points, Series

MOST_BARS = 12
LONGEST_REST = 4  # times the bars shown: a longer rest would squeeze them to nothing


def pareto_chart(
    title: str,
    names: Sequence[str],
    amounts: Floats,
    classes: Sequence[tuple[str, int]],
    axis: Axis,
) -> Chart:
    """`amounts` has a row for each name, largest first, and a column for each label and colour."""
    total = amounts.sum()
    if len(names) > MOST_BARS:
        kept = MOST_BARS - 1
        rest = amounts[kept:].sum(axis=0)
        names = [*names[:kept], _("{count} others").format(count=whole(len(names) - kept))]
        amounts = np.vstack([amounts[:kept], rest])
        if rest.sum() > LONGEST_REST * (total - rest.sum()):
            names, amounts = names[:kept], amounts[:kept]
    place, right = np.arange(len(names)), amounts.cumsum(axis=1)
    series: list[Series] = [
        Bars(end - own, end, place - 0.35, place + 0.35, label, colour)
        for own, end, (label, colour) in zip(amounts.T, right.T, classes, strict=False)
    ]
    running = right[:, -1].cumsum()
    shares = [percent(share, 2) for share in running / total]
    series += [
        Line(running, place, _("Running total"), NEUTRAL, "solid", "before", width=1.2),
        Points(running, place, colour=NEUTRAL, symbol="circle", size=6, names=shares),
    ]
    return Chart(
        title,
        replace(axis, low=0, high=float(running[-1]) * 1.1),
        Axis("", low=-0.6, high=len(names) - 0.4, categories=names),
        series,
        aspect=0.2 + 0.03 * len(names),
    )
