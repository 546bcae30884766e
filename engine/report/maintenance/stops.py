"""The planned stops of a log, drawn so that the overhauls can be told from the rest."""

import numpy as np

from engine.core.formatting import number
from engine.core.i18n import _
from engine.report.charts import NEUTRAL, Axis, Bars, Chart
from engine.study.events import LogResult
from engine.tables.dates import date_text

_NEAR = 1 / 120  # of the time drawn: how far from a stop the cursor may be


def stops_chart(result: LogResult) -> Chart:
    stops, (first, last) = result.stops, _drawn_time(result)
    kinds = ((True, _("Overhaul"), 0, 0.38), (False, _("Other planned stop"), NEUTRAL, 0.2))
    series = [
        Bars(own.start, own.end, own.unit - half, own.unit + half, label, colour)
        for is_overhaul, label, colour, half in kinds
        if len(own := stops.take(stops.is_overhaul == is_overhaul))
    ]

    def read_out(time: float, lane: float) -> str:
        stop = stop_at(result, time, lane)
        return "" if stop is None else stop_text(result, stop)

    return Chart(
        _("Planned stops"),
        Axis("", "date", first, last),
        Axis("", low=-0.6, high=len(result.units) - 0.4, categories=result.units),
        series,
        read_out=read_out,
        note=_("Click a stop to change it."),
    )


def stop_at(result: LogResult, time: float, lane: float) -> int | None:
    stops, (first, last) = result.stops, _drawn_time(result)
    own = np.flatnonzero(stops.unit == round(lane))
    distance = np.maximum(stops.start[own] - time, time - stops.end[own])
    if not len(own) or distance.min() > _NEAR * (last - first):
        return None
    return int(own[distance.argmin()])


def stop_text(result: LogResult, stop: int) -> str:
    stops = result.stops
    return _("{days} days: {unit}, {date}").format(
        days=number(stops.days[stop], 2 if stops.days[stop] < 100 else 3),
        unit=result.units[stops.unit[stop]],
        date=date_text(float(stops.start[stop]))[:10],
    )


def _drawn_time(result: LogResult) -> tuple[float, float]:
    stops, period = result.stops, result.timeline.period
    return float(stops.start.min(initial=period.start)), float(stops.end.max(initial=period.end))
