"""The sweep through time: what each unit was doing at every moment of the period."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.memo import cached_property
from engine.core.progress import tick
from engine.events.log import HOUR, Events, Period, State
from engine.events.spans import Spans, stacked

WATTS = 1e6  # in a MW. Deratings are added as whole watts, so that they cancel exactly


@dataclass(frozen=True, eq=False)
class Timeline:
    """Between two neighbouring `edges` lies a segment, in which nothing changes."""

    events: Events
    period: Period
    full: Spans  # full outages, clipped, in the order in which they began
    outages: Spans  # the part of each in which it gives the unit its state
    reserves: Spans
    deratings: Spans  # pieces, in each of which a derating counts for one amount
    derated_mw: Floats  # that amount
    edges: Ints
    state: Ints  # by segment, as are the next two
    forced_derating: Floats  # MW; 0 during a full outage
    any_derating: Floats

    @property
    def units(self) -> int:
        return len(self.events.capacity)

    @cached_property
    def unit(self) -> Ints:
        return self.period.units(self.edges[:-1])

    @cached_property
    def seconds(self) -> Ints:
        return np.diff(self.edges)

    @cached_property
    def capacity(self) -> Floats:
        """MW by segment."""
        return self.events.capacity_at(self.unit, self.period.times(self.edges[:-1]))

    @cached_property
    def is_on_line(self) -> Bools:
        return np.asarray(self.state >= State.SERVICE)

    def clock(self, running: Bools, moments: Ints) -> Ints:
        """Readings, in seconds, of a clock that runs only in these segments."""
        readings = np.concatenate([[0], np.cumsum(self.seconds * running)])
        at = np.searchsorted(self.edges, moments, "right") - 1
        return np.asarray(readings[at] + (moments - self.edges[at]) * np.append(running, False)[at])

    @cached_property
    def lost_hours(self) -> Floats:
        """By event: the hours for which it kept the whole unit out."""
        hours = np.zeros(len(self.events.unit))
        hours[self.outages.event] = (self.outages.end - self.outages.start) / HOUR
        return np.where(self.events.state < State.INACTIVE, hours, 0.0)

    @cached_property
    def lost_mwh(self) -> Floats:
        """By event: the energy that it kept the unit from making; 0 with no known capacity."""
        events, outages, pieces = self.events, self.outages, self.deratings
        start, end = self.clock(self.state >= State.RESERVE, np.stack([pieces.start, pieces.end]))
        lost = np.zeros(len(events.unit))
        np.add.at(lost, pieces.event, self.derated_mw * (end - start))
        bounds = np.searchsorted(self.edges, np.column_stack([outages.start, outages.end]).ravel())
        energy = np.append(np.nan_to_num(self.capacity) * self.seconds, 0)
        lost[outages.event] = np.add.reduceat(energy, bounds)[::2]
        return np.where(events.state < State.INACTIVE, lost / HOUR, 0.0)


def sweep(events: Events, period: Period) -> Timeline:
    """A full outage hides reserve and deratings; the earliest-begun open one gives the class."""
    starts = Period(int(events.start.min(initial=0)), int(events.start.max(initial=0)))
    begun = starts.moments(events.unit, events.start) * len(State) + events.state
    order = np.argsort(begun, kind="stable")
    unit = events.unit[order]
    spans = Spans(
        order, period.moments(unit, events.start[order]), period.moments(unit, events.end[order])
    )
    spans = spans.take(spans.end > spans.start)
    tick()
    state, partial = events.state[spans.event], events.is_partial[spans.event]
    full = spans.take(~partial & (state < State.RESERVE))
    outages = full.owned()
    reserves, pumping = (spans.take(state == one).owned() for one in (State.RESERVE, State.PUMPING))
    pieces, watts = _deratings(events, spans.take(partial))
    tick()
    edges = _edges(period, events, full, reserves, pumping, pieces)
    tick()
    in_state = np.where(_level(edges, reserves, 1) > 0, State.RESERVE, State.SERVICE)
    in_state[_level(edges, pumping, 1) > 0] = State.PUMPING
    out = _level(edges, outages, events.state[outages.event] + 1)
    np.subtract(out, 1, out=in_state, where=out > 0)
    between_units = period.moments(np.arange(len(events.capacity) - 1), np.array(period.end))
    in_state[np.searchsorted(edges, between_units)] = State.INACTIVE
    available = in_state >= State.RESERVE
    tick()
    forced = watts * (events.state[pieces.event] == State.FORCED)
    derating = (_level(edges, pieces, size) * available / WATTS for size in (forced, watts))
    return Timeline(
        events, period, full, outages, reserves, pieces, watts / WATTS, edges, in_state, *derating
    )


def _deratings(events: Events, spans: Spans) -> tuple[Spans, Ints]:
    """Pieces and their watts. Deratings add up to the capacity, unless a dominant one is open."""
    spans = spans.take(events.lost[spans.event] > 0)
    is_dominant = events.is_dominant[spans.event]
    dominant, others = spans.take(is_dominant).owned(), spans.take(~is_dominant)
    pieces, watts = stacked(
        others, *(_watts(mw[others.event]) for mw in (events.lost, events.rating))
    )
    if not is_dominant.any():
        return pieces, watts
    shown, piece = pieces.outside(dominant)
    return shown.joined(dominant), np.append(watts[piece], _watts(events.lost[dominant.event]))


def _watts(megawatts: Floats) -> Ints:
    return np.rint(megawatts * WATTS).astype(np.int64)


def _edges(period: Period, events: Events, *all_spans: Spans) -> Ints:
    units = np.arange(len(events.capacity))[:, None]
    calendar = period.moments(units, np.append(period.years()[1], period.end))
    ends = [moments for spans in all_spans for moments in (spans.start, spans.end)]
    if events.ratings:
        ends.append(period.moments(events.ratings.unit, events.ratings.since))
    edges = np.sort(np.concatenate([calendar.ravel(), *ends]))
    return np.asarray(edges[np.diff(edges, prepend=-1) > 0])


def _level(edges: Ints, spans: Spans, size: Ints | int) -> Ints:
    """By segment, the sum of the sizes of the spans that cover it."""
    change = np.zeros(len(edges), np.int64)
    np.add.at(change, np.searchsorted(edges, spans.start), size)
    np.subtract.at(change, np.searchsorted(edges, spans.end), size)
    return np.cumsum(change[:-1])
