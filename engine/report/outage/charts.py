"""The cumulative outage charts, and a level of outage put in words."""

import math
from collections.abc import Sequence

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import number, percent, with_unit
from engine.core.i18n import _
from engine.outage.table import OutageTable
from engine.report.charts import NEUTRAL, Axis, Chart, Line, Points, Rule, Series
from engine.study.outage import COMPARED_RISKS, CaseResult

LOWEST_DRAWN = 1e-6  # the chart opens down to this probability; zooming out shows the rest
MOST_STEPS = 50_000


def megawatts(value: float) -> str:
    return number(value, 8)


def in_words(table: OutageTable, outage: float) -> str:
    at = table.index_from(outage)
    share = float(table.cumulative_probability[at])
    frequency = float(table.cumulative_frequency[at])
    if share == 0 or outage > table.outages[table.listed[-1]] + float(table.grid.step):
        text = _("{outage} MW or more is practically never out.")
    elif not frequency > 0 or share == 1:
        text = _("{outage} MW or more is out {share} of the time.")
    else:
        text = _("{outage} MW or more is out {share} of the time, once in {cycle}, for {length}.")
        return text.format(
            outage=megawatts(outage),
            share=percent(share, 2),
            cycle=lapse(1 / frequency),
            length=lapse(share / frequency),
        )
    return text.format(outage=megawatts(outage), share=percent(share, 2))


def lapse(hours: float) -> str:
    """A length of time in the unit that suits it."""
    if hours < 72:
        return _("{count} h").format(count=number(hours, 2))
    if hours < 2 * 8760:
        return _("{count} days").format(count=number(hours / 24, 2))
    return _("{count} years").format(count=number(hours / 8760, 2))


def outage_charts(results: Sequence[CaseResult], own: CaseResult, marked: float) -> list[Chart]:
    """Probability and frequency, with the cases overlaid. The read-out speaks of `own`, and the
    gaps are between it, or else the second case, and the first."""
    tables = [result.table for result in results]
    names = [result.case.title if len(results) > 1 else "" for result in results]
    low = min(table.reserve(1 - 1e-4) for table in tables)
    high = max(table.reserve(LOWEST_DRAWN) for table in tables)
    margin = 0.03 * (high - low or high or 1)
    x = Axis(with_unit(_("Capacity out"), "MW"), low=max(0, low - margin), high=high + margin)
    steps = [_drawn_levels(table) for table in tables]

    def read_out(outage: float, _y: float) -> str:
        level = _level_near(tables, outage)
        shares = [
            f"{name}: {percent(float(table.cumulative_probability[table.index_from(level)]), 2)}"
            for name, table in zip(names, tables, strict=True)
            if table is not own.table
        ]
        return "    ".join([in_words(own.table, level), *shares])

    def chart(title: str, y_title: str, curves: list[Floats], more: list[Series]) -> Chart:
        series: list[Series] = [Rule(x=marked)]
        for colour, (table, at, curve) in enumerate(zip(tables, steps, curves, strict=True)):
            values = np.where(curve[at] > 0, curve[at], np.nan)
            series.append(Line(table.outages[at], values, names[colour], colour, steps="before"))
        seen = np.concatenate(
            [c[(c > 0) & (t.outages <= high)] for t, c in zip(tables, curves, strict=True)]
        )
        in_tail = [
            c[t.index_from(t.reserve(LOWEST_DRAWN))] for t, c in zip(tables, curves, strict=True)
        ]
        top = float(seen.max(initial=0)) or 1.0
        floor = min([top / 10, *(float(value) for value in in_tail if value > 0)])
        y = Axis(y_title, "log", floor / 2, top * 1.4)
        return Chart(title, x, y, series + more, read_out=read_out)

    probabilities = [table.cumulative_probability for table in tables]
    frequencies = [24 * table.cumulative_frequency for table in tables]
    gaps = (
        _gaps(tables[0], tables[1] if own.table is tables[0] else own.table)
        if len(tables) > 1
        else []
    )
    charts = [
        chart(
            _("Probability"), _("Cumulative probability (this much or more)"), probabilities, gaps
        )
    ]
    if any((frequency > 0).any() for frequency in frequencies):
        y_title = with_unit(_("Cumulative frequency"), _("per day"))
        charts.append(chart(_("Frequency"), y_title, frequencies, []))
    return charts


def _drawn_levels(table: OutageTable) -> Ints:
    return table.listed[:: math.ceil(len(table.listed) / MOST_STEPS)]


def _level_near(tables: Sequence[OutageTable], outage: float) -> float:
    """The end of the step under the cursor, so that the words name a level that occurs."""
    ends = [table.outages[table.listed] for table in tables]
    later = [
        float(levels[np.searchsorted(levels, outage)]) for levels in ends if levels[-1] >= outage
    ]
    return min(later, default=float(math.ceil(outage)))


def _gaps(first: OutageTable, second: OutageTable) -> list[Series]:
    """A bar between the two curves at each compared risk where they differ."""
    series: list[Series] = []
    for risk in COMPARED_RISKS:
        left, right = sorted((first.reserve(risk), second.reserve(risk)))
        if right > left:
            ends, level = [left, right], [risk, risk]
            series += [
                Line(ends, level, colour=NEUTRAL, dash="solid"),
                Points(ends, level, "", NEUTRAL, "circle", size=5),
                # Above the bar's end, where the falling curves leave room.
                Points([right], [1.7 * risk], size=0, names=[f"{megawatts(right - left)} MW"]),
            ]
    return series
