"""Forced outages and overhauls, each made whole again from the rows that it was split into."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.events.log import HOUR, State
from engine.events.stops import planned_stops
from engine.events.sweep import Timeline


@dataclass(frozen=True, eq=False)
class ForcedOutages:
    """In order of unit and time."""

    event: Ints  # the one that began it
    moment: Ints
    hours: Floats  # within the period
    hours_before: Floats  # for which it had lasted when the period began
    unfinished: Bools  # when the period ended


def forced_outages(timeline: Timeline) -> ForcedOutages:
    """Forced rows that touch or overlap are one outage, unless another outage hides them all."""
    events, period = timeline.events, timeline.period
    rows = timeline.full.take(events.state[timeline.full.event] == State.FORCED)
    chain_of = np.zeros(len(events.unit), np.int64)
    chain_of[rows.event] = rows.chains()
    owned = timeline.outages.take(events.state[timeline.outages.event] == State.FORCED)
    first = np.flatnonzero(np.diff(chain_of[owned.event], prepend=-1))
    event, moment = owned.event[first], owned.start[first]
    open_at_start = period.times(moment) == period.start
    return ForcedOutages(
        event,
        moment,
        np.add.reduceat(owned.end - owned.start, first) / HOUR,
        np.where(open_at_start, period.start - events.start[event], 0) / HOUR,
        np.maximum.reduceat(events.end[owned.event], first) > period.end,
    )


def outage_mwh(timeline: Timeline, outages: ForcedOutages) -> Floats:
    """By forced outage: the energy that all its rows lost."""
    owned = timeline.outages.take(timeline.events.state[timeline.outages.event] == State.FORCED)
    first = np.searchsorted(owned.start, outages.moment)
    lost = np.add.reduceat(timeline.lost_mwh[owned.event], first)
    return np.where(np.isnan(timeline.events.rating[outages.event]), np.nan, lost)


def overhauls(timeline: Timeline, shortest_hours: float | None = None) -> Ints:
    """The moments at which they begin. Planned outages of `shortest_hours` or more count too."""
    events, period = timeline.events, timeline.period
    if shortest_hours is None:
        return timeline.full.take(events.state[timeline.full.event] == State.OVERHAUL).start
    stops = planned_stops(events, period)[0].from_length(shortest_hours / 24).within(period)
    return period.moments(stops.unit, stops.start)[stops.is_overhaul]
