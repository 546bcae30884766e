"""The charts of an outage log: the timeline and the Pareto charts."""

from collections.abc import Sequence

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import number, whole, with_unit
from engine.core.i18n import N_, _
from engine.events.log import State
from engine.report.charts import NEUTRAL, Axis, Bars, Chart
from engine.report.pareto import pareto_chart
from engine.study.events import LogResult
from engine.tables.dates import date_text

UNITS_IN_A_TIMELINE = 25
MOST_TIMELINES = 8
LANE = 0.8  # the height of a full outage, where units stand 1 apart

CLASSES = {  # label and colour
    State.OVERHAUL: (N_("Overhaul"), 0),
    State.PLANNED: (N_("Planned"), 5),
    State.MAINTENANCE: (N_("Maintenance"), 3),
    State.RESERVE: (N_("Reserve"), 2),
    State.INACTIVE: (N_("Inactive"), NEUTRAL),
    State.FORCED: (N_("Forced"), 1),
}


def timelines(result: LogResult) -> list[Chart]:
    firsts = range(0, len(result.units), UNITS_IN_A_TIMELINE)[:MOST_TIMELINES]
    return [_timeline(result, first) for first in firsts]


def _timeline(result: LogResult, first: int) -> Chart:
    timeline = result.timeline
    events, period = timeline.events, timeline.period
    names = result.units[first : first + UNITS_IN_A_TIMELINE]
    spans = timeline.reserves.joined(timeline.deratings).joined(timeline.outages)
    lane = events.unit[spans.event] - first
    shown = (lane >= 0) & (lane < len(names))
    spans, lane = spans.take(shown), lane[shown]
    state, lost = events.state[spans.event], events.lost[spans.event]
    share = np.where(state < State.INACTIVE, np.fmin(lost / events.rating[spans.event], 1), 1)
    foot = lane + LANE / 2 - np.where(state == State.RESERVE, 0.85 * LANE, 0)
    share = np.where(state == State.RESERVE, 0.15, share)
    start, end = period.times(spans.start), period.times(spans.end)
    series = [
        Bars(start[rows], end[rows], foot[rows], (foot - LANE * share)[rows], _(label), colour)
        for one, (label, colour) in CLASSES.items()
        if (rows := state == one).any()
    ]

    def read_out(time: float, place: float) -> str:
        rows = np.flatnonzero(lane == round(place))[::-1]  # full outages first
        distance = np.maximum(np.maximum(start[rows] - time, time - end[rows]), 0)
        if not len(rows) or distance.min() > period.length / 200:
            return ""
        row = rows[distance.argmin()]
        partial = share[row] < 1 and state[row] != State.RESERVE
        return _event_text(result, int(spans.event[row]), start[row], end[row], partial)

    title, note = _("Timeline"), _("A derating is as tall as the share of capacity that it took.")
    if len(names) < len(result.units):
        title = _("Timeline, units {first} to {last} of {count}").format(
            first=first + 1, last=first + len(names), count=whole(len(result.units))
        )
    return Chart(
        title,
        Axis(_("Date"), "date", period.start, period.end),
        Axis("", low=-0.5, high=len(names) - 0.5, categories=names),
        series,
        read_out=read_out,
        note=note,
        aspect=min(0.22 + 0.03 * len(names), 0.9),
    )


def _event_text(result: LogResult, event: int, start: float, end: float, partial: bool) -> str:
    events = result.timeline.events
    words = [
        result.units[events.unit[event]],
        _(CLASSES[State(events.state[event])][0]),
        _("{low} to {high}").format(low=date_text(start), high=date_text(end)),
        _("derated by {lost} MW").format(lost=number(events.lost[event])) if partial else "",
        *(labels.names[labels.codes[event]] for labels in (result.subsystem, result.cause)),
    ]
    return ", ".join(filter(None, words))


def pareto(title: str, names: Sequence[str], lost: Floats, in_mwh: bool = True) -> Chart:
    """`lost` has a row for each name, largest first, and a column for each class that counts."""
    classes = (CLASSES[state] for state in (State.FORCED, State.MAINTENANCE, State.PLANNED))
    amount = with_unit(_("Lost energy"), "MWh") if in_mwh else with_unit(_("Time out"), _("h"))
    labelled = [(_(label), colour) for label, colour in classes]
    return pareto_chart(title, names, lost, labelled, Axis(amount))
