"""Bad actors: the finding, the Pareto chart and the table, of assets or of parts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from statistics import NormalDist

import numpy as np

from engine.core.arrays import Ints, Texts
from engine.core.formatting import (
    UNDEFINED,
    listed,
    money,
    number,
    percent,
    quantity,
    whole,
    with_unit,
)
from engine.core.i18n import _
from engine.history.tally import Tally
from engine.life.repaired.forecast import mtbf_bounds
from engine.report.blocks import Field, Finding, Listing
from engine.report.charts import Axis, Chart
from engine.report.money import money_axis, money_field
from engine.report.pareto import MOST_BARS, pareto_chart
from engine.study.kinds.history.history import MEASURES, Measure

MOST_NAMED = 3
PRINTED_ROWS = 30


@dataclass(frozen=True, eq=False)
class Actors:
    names: Sequence[str]
    tally: Tally
    measures: Sequence[Measure]  # those that the history holds
    measure: Measure  # the one that ranks
    unit: str
    currency: str
    confidence: float
    key: str = ""  # stands before a name in what a click opens

    @cached_property
    def worst(self) -> Ints:
        ranked = self.tally.ranking(self.measure)
        return ranked[self.tally.watched[ranked] + self.tally.orders[ranked] > 0]

    @cached_property
    def worst_names(self) -> Texts:
        return np.array(self.names, object)[self.worst]

    @cached_property
    def trends(self) -> Texts:
        """In words, worst first."""
        u, edge = self.tally.trend[self.worst], NormalDist().inv_cdf(0.5 + self.confidence / 2)
        words = np.array([_("Not clear"), UNDEFINED, _("Rising"), _("Falling")], object)
        return np.asarray(words[np.select([np.isnan(u), u > edge, u < -edge], [1, 2, 3])])

    def amount(self, value: float) -> str:
        if self.measure == "cost":
            return money(value, self.currency)
        return quantity(value, _("h"), 3) if self.measure == "downtime" else whole(value)


def worst_finding(actors: Actors) -> Finding:
    amounts = actors.tally.of(actors.measure)[actors.worst].clip(0)
    if not amounts.any():
        return Finding(_("No order is a failure."), "caution")
    few = min(MOST_NAMED, max(1, len(amounts) // 2), int(np.count_nonzero(amounts)))
    said = {
        "cost": _("Worst by cost: {names}, with {share} of the total."),
        "failures": _("Worst by failures: {names}, with {share} of the total."),
        "downtime": _("Worst by downtime: {names}, with {share} of the total."),
    }[actors.measure].format(
        names=", ".join(
            f"{actors.worst_names[at]} ({actors.amount(amounts[at])})" for at in range(few)
        ),
        share=percent(amounts[:few].sum() / amounts.sum(), 2),
    )
    rising = actors.worst_names[:MOST_BARS][actors.trends[:MOST_BARS] == _("Rising")]
    if len(rising):
        trend = _("Failures have become more frequent on {names}.")
        said += " " + trend.format(names=listed(rising, 4))
    return Finding(said)


def pareto(title: str, actors: Actors) -> list[Chart]:
    """None where there is nothing to rank. A net credit counts as nothing."""
    tally, measure = actors.tally, actors.measure
    total = tally.of(measure)[actors.worst]
    names, total = actors.worst_names[total > 0].tolist(), total[total > 0]
    if not names:
        return []
    amounts = total[:, None]
    if measure != "failures":
        failing = tally.of(f"failure_{measure}")[actors.worst][: len(total)].clip(0, total)
        amounts = np.c_[failing, total - failing]
    axis = Axis(with_unit(_(MEASURES[measure]), _("h") if measure == "downtime" else ""))
    if measure == "cost":
        axis = money_axis(_("Cost"), total[:MOST_BARS].sum(), actors.currency)
    chart = pareto_chart(title, names, amounts, [(_("Failures"), 1), (_("Other work"), 0)], axis)
    shown = [name for name, own in zip(chart.y.categories, names, strict=False) if name == own]
    return [replace(chart, opens=[actors.key + name for name in shown])]


def table(title: str, heading: str, actors: Actors) -> Listing:
    tally, worst, short = actors.tally, actors.worst, partial(number, digits=3)
    failures, watched = tally.failures[worst], tally.watched[worst]
    low, high = mtbf_bounds(failures, watched, actors.confidence)
    fields = [
        Field(heading, actors.worst_names),
        Field(_("Orders"), tally.orders[worst], whole),
        Field(_("Failures"), failures, whole),
    ]
    if "cost" in actors.measures:
        fields.append(money_field(_("Cost"), tally.cost[worst], actors.currency))
    if "downtime" in actors.measures:
        fields.append(Field(with_unit(_("Downtime"), _("h")), tally.downtime[worst]))
    amounts = tally.of(actors.measure)[worst]
    total = amounts.clip(0).sum() or np.nan
    bounds = _("{confidence} bounds").format(confidence=percent(actors.confidence))
    fields += [
        Field(_("Share"), amounts / total, lambda share: percent(round(share, 4))),
        Field(
            with_unit(_("MTBF"), actors.unit),
            watched / np.where(failures > 0, failures, np.nan),
            short,
            _("Mean time between failures: all the time watched, over the failures in it."),
        ),
        Field(_("MTBF, low"), low, short, bounds),
        Field(_("MTBF, high"), np.where(failures > 0, high, np.nan), short, bounds),
        Field(
            _("Trend"),
            actors.trends,
            tooltip=_("Of the failure rate over the period, by Laplace's test from four failures."),
        ),
    ]
    note = _("By chance alone, {share} of those with a steady rate are marked as rising.")
    return Listing(
        title,
        fields,
        note.format(share=percent((1 - actors.confidence) / 2)),
        printed_rows=PRINTED_ROWS,
        opens=(actors.key + actors.worst_names).tolist(),
    )
