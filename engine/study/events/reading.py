"""From a log's table to its events: which rows count, and the class and size of each."""

from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.i18n import _
from engine.core.problems import refusal
from engine.events.deratings import lost_from_available
from engine.events.log import STILL_OPEN, Events, Period, Ratings, State
from engine.study.events.labels import Labels, causes_in, subsystems_in
from engine.study.kinds.events import IGNORED, EventTable, OutageLog, names_in, words
from engine.tables.dates import SECONDS_PER_DAY, date_text, to_seconds

MOST_ROWS_BACK = 200  # in which an extension looks for the event that it extends


@dataclass(frozen=True, eq=False)
class ReadLog:
    table: EventTable
    period: Period
    units: tuple[str, ...]
    state: Ints  # by row, as are the next two
    repeats: Bools  # of an earlier row, exactly
    further_causes: Bools  # of an earlier row's event
    rows: Ints  # by event, as is the rest
    events: Events
    subsystem: Labels
    cause: Labels


def read_log(log: OutageLog) -> ReadLog:
    """The log must have no errors."""
    table = log.located(log.table)
    state, capacity = log.classes(table), log.unit_capacities(table)
    units, unit = names_in(table.cells("unit"))
    lost = _lost(table, capacity[unit])
    period = _period(log, table, state != IGNORED, ~(lost < capacity[unit]), len(units))
    subsystem, cause = subsystems_in(table, log.located(log.cause_ranges)), causes_in(table)
    start = table.numbers("start").astype(np.int64)
    end = np.nan_to_num(table.numbers("end"), nan=STILL_OPEN).astype(np.int64)
    order, repeats = _sorted_rows(table, unit, start, end, subsystem, cause)
    further = _further_causes(table, unit, start, end, state != IGNORED) & ~repeats
    rows = order[((state != IGNORED) & ~repeats & ~further)[order]]
    ratings = _ratings(table, capacity)
    if ratings:
        capacity = ratings.at(np.arange(len(units)), np.full(len(units), period.end - 1))
    events = Events(
        capacity,
        *(unit[rows], start[rows], end[rows], state[rows], lost[rows]),
        ratings=ratings,
        dominant=(table.texts("dominant") == "yes")[rows],
        failed_start=table.typed_as(words.FAILED_STARTS)[rows],
    )
    available = np.where(table.typed_as(words.OUTAGE_CODES), np.nan, table.numbers("available_mw"))
    events = replace(events, lost=lost_from_available(events, available[rows]))
    extends = table.typed_as(tuple(w for w in words.EXTENSIONS if not log.meaning_of(w)))
    events = _with_extensions(events, extends[rows])
    labels = subsystem.take(rows), cause.take(rows)
    return ReadLog(table, period, units, state, repeats, further, rows, events, *labels)


def _lost(table: EventTable, capacity: Floats) -> Floats:
    """A derating of unknown size is no outage. A GADS code with no figure has nothing left."""
    is_derating = table.typed_as(words.DERATING_PHRASES)
    is_derating |= table.typed_as(words.DERATING_CODES) & np.isnan(capacity)
    lost = np.where(is_derating & has_no_size(table), 0, table.numbers("lost_mw"))
    return np.where(table.typed_as(words.OUTAGE_CODES), np.nan, lost)


def has_no_size(table: EventTable) -> Bools:
    return ~table.given("lost_mw") & ~table.given("available_mw")


def _ratings(table: EventTable, capacity: Floats) -> Ratings | None:
    rows, unit = table.rated_rows()
    if np.diff(unit).all():
        return None
    since = table.numbers("start")[rows].astype(np.int64)
    others = np.setdiff1d(np.arange(len(capacity)), unit)
    at = np.searchsorted(unit, others)
    return Ratings(
        np.insert(unit, at, others),
        np.insert(since, at, since[0]),
        np.insert(table.numbers("capacity_mw")[rows], at, capacity[others]),
    )


def _with_extensions(events: Events, extends: Bools) -> Events:
    """Each takes the class of the earlier event of its own kind that ended nearest its start."""
    if not extends.any():
        return events
    state = events.state.copy()
    for event in np.flatnonzero(extends).tolist():
        earlier = np.arange(max(event - MOST_ROWS_BACK, 0), event)[::-1]
        earlier = earlier[
            (events.unit[earlier] == events.unit[event])
            & (events.is_partial[earlier] == events.is_partial[event])
            & (state[earlier] < State.INACTIVE)
        ]
        if len(earlier):
            state[event] = state[
                earlier[np.abs(events.end[earlier] - events.start[event]).argmin()]
            ]
    return replace(events, state=state)


def _further_causes(table: EventTable, unit: Ints, start: Ints, end: Ints, counted: Bools) -> Bools:
    further = np.zeros(len(table), bool)
    rows = np.flatnonzero(table.given("event_number") & counted)
    if len(rows):
        keys = np.stack([unit, Labels.read(table, "event_number").codes, start, end])[:, rows]
        order = np.lexsort(keys)
        further[rows[order[1:]]] = ~np.diff(keys[:, order]).any(axis=0)
    return further


def _period(log: OutageLog, table: EventTable, counted: Bools, full: Bools, units: int) -> Period:
    if not counted.any():
        raise refusal(
            "no_events",
            _("The log has no events."),
            _("Type or paste them, or import the plant's log."),
            table.place(),
        )
    starts, ends = table.numbers("start")[counted], table.numbers("end")[counted]
    # One outage of each unit could still be going on, and any number of deratings.
    outages = (counted & full & ~(table.numbers("available_mw") > 0)).sum()
    if np.isnan(ends).all() and (log.period_end is None or outages > units):
        raise refusal(
            "no_end",
            _("No event has an end."),
            _("Enter the ends, or say which column of the file holds them."),
            table.place(column="end"),
        )
    start = to_seconds(log.period_start) if log.period_start else starts.min()
    end = to_seconds(log.period_end) if log.period_end else np.nanmax(ends)
    last_open = starts[np.isnan(ends)].max(initial=-np.inf)
    if not log.period_end and last_open >= end:  # the log reaches at least to that day
        end = (last_open // SECONDS_PER_DAY + 1) * SECONDS_PER_DAY
    if end <= start:
        raise refusal(
            "empty_period",
            _("The period from {start} to {end} holds no time.").format(
                start=date_text(start), end=date_text(end)
            ),
            _("Let it end later than it starts."),
            log.place(),
        )
    return Period(int(start), int(end))


def _sorted_rows(
    table: EventTable, unit: Ints, start: Ints, end: Ints, *labels: Labels
) -> tuple[Ints, Bools]:
    """An order that does not depend on the rows' own, and which rows repeat an earlier one."""
    used = (key for key in ("event_number", "cause_code", "dominant") if table.given(key).any())
    texts = (Labels.read(table, "type"), *labels, *(Labels.read(table, key) for key in used))
    sizes = (np.nan_to_num(table.numbers(key), nan=np.inf) for key in ("lost_mw", "available_mw"))
    keys = [unit, start, end, *sizes, *(text.codes for text in texts)]
    moment = Period(int(start.min()), int(start.max())).moments(unit, start)
    order = np.argsort(moment)
    tied = np.diff(moment[order]) == 0
    among = np.flatnonzero(np.append(tied, False) | np.append(False, tied))
    rows = order[among]
    order[among] = rows[np.lexsort([rows, *(key[rows] for key in reversed(keys))])]
    later, earlier = order[1:][tied], order[:-1][tied]
    repeats = np.zeros(len(unit), bool)
    repeats[later] = np.all([key[later] == key[earlier] for key in keys], axis=0)
    return order, repeats
