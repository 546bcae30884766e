"""What the analysis of a log left out or had to assume, named by row."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from engine.core.arrays import Bools, Ints
from engine.core.formatting import listed, whole
from engine.core.i18n import _
from engine.core.problems import Problem, warning
from engine.events.log import HOUR, STILL_OPEN, Period, State
from engine.events.outages import ForcedOutages
from engine.events.runs import Runs
from engine.events.sweep import Timeline
from engine.study.events.reading import ReadLog, has_no_size
from engine.study.kinds.events import DERATING_WORDS, IGNORED, EventTable
from engine.study.kinds.events.words import OUTAGE_CODES
from engine.tables.dates import SECONDS_PER_DAY, date_text, to_seconds
from engine.tables.units import HOURS_PER_YEAR

QUIET_YEARS = 3
SOON_HOURS = 2000


def row_warnings(table: EventTable, state: Ints, repeats: Bools, period: Period) -> list[Problem]:
    start, end, lost = (table.numbers(key) for key in ("start", "end", "lost_mw"))
    counted = (state != IGNORED) & ~repeats
    instant = counted & (end == start)
    outside = counted & ~instant & ((start >= period.end) | (end <= period.start))
    counted &= ~instant & ~outside
    found = (
        (
            repeats,
            "duplicate_rows",
            _("Rows that repeat an earlier row exactly are counted once: {rows}."),
            "",
        ),
        (
            state == IGNORED,
            "ignored_events",
            _("Rows of a type that is set to be ignored are left out: {rows}."),
            "",
        ),
        (
            outside,
            "outside_period",
            _("Rows that lie outside the period are left out: {rows}."),
            _("Set the period's start or end to take them in."),
        ),
        (
            instant,
            "no_duration",
            _("Rows that end as they start count for nothing: {rows}."),
            _("Add the times of day."),
        ),
        (
            counted & np.isnan(end),
            "open_events",
            _("Rows with no end count as going on until the period ends: {rows}."),
            _("Enter the end of any that is over, and end the period on the day of the export."),
        ),
        (
            counted & (lost == 0) & (state < State.INACTIVE) & ~table.typed_as(OUTAGE_CODES),
            "nothing_lost",
            _("Rows that lose 0 MW count for nothing: {rows}."),
            _("Clear the lost MW of a full outage."),
        ),
    )
    return [w for rows, *said in found for w in _about(table, np.flatnonzero(rows), *said)]


def reading_warnings(read: ReadLog) -> Iterator[Problem]:
    table, events, period = read.table, read.events, read.period
    yield from row_warnings(table, read.state, read.repeats, period)
    message = _("Rows that list an event again, under another cause, add nothing: {rows}.")
    yield from _about(table, np.flatnonzero(read.further_causes), "further_causes", message)

    rows, unit = table.rated_rows()
    yield from _about(
        table,
        np.sort(rows[1:][np.diff(unit) == 0]),
        "capacity_changes",
        _("A unit's capacity changes from the start of these rows: {rows}."),
        _("If it was derated and not rated anew, put the size in the column “Lost”."),
    )

    unsized = (table.typed_as(DERATING_WORDS) & has_no_size(table))[read.rows]
    by_available = (table.given("available_mw") & ~table.given("lost_mw"))[read.rows]
    found = (
        (
            unsized & ~events.is_partial,
            "derating_without_size",
            _("Rows with a derating's code but no lost MW count as full outages: {rows}."),
            _("Enter the MW that was lost."),
        ),
        (
            unsized & events.is_partial,
            "derating_without_size",
            _("Deratings of unknown size count for nothing, so EAF is too high: rows {rows}."),
            _("Enter the MW that was lost."),
        ),
        (
            by_available & (events.lost == 0),
            "nothing_lost",
            _("Rows that leave as much available as there was before count for nothing: {rows}."),
            _("The available MW is what the unit has left with all deratings then open."),
        ),
    )
    inside = (events.start < period.end) & (events.end > period.start)
    for among, *said in found:
        yield from _about(table, np.sort(read.rows[among & inside]), *said)


def sweep_warnings(
    table: EventTable,
    rows: Ints,
    units: tuple[str, ...],
    timeline: Timeline,
    outages: ForcedOutages,
    runs: Runs,
    overhauls: Ints,
) -> Iterator[Problem]:
    """`rows` holds each event's row in the table."""
    events, period = timeline.events, timeline.period
    hidden = np.zeros(len(rows), bool)
    hidden[timeline.full.event] = events.state[timeline.full.event] == State.FORCED
    hidden[timeline.outages.event] = False
    covered = timeline.full.take(hidden[timeline.full.event])
    last_state = timeline.state[np.searchsorted(timeline.edges, covered.end) - 1]
    hidden[covered.event] = last_state != State.FORCED
    message = _("Forced rows inside an earlier outage of another class add no failure: {rows}.")
    yield from _about(table, np.sort(rows[hidden]), "hidden_outages", message)

    unrun = np.zeros(len(rows), bool)
    unrun[outages.event] = period.times(outages.moment) > period.start
    unrun[runs.event[runs.failed]] = False
    message = _("Forced outages with no service before them count, but give no life: rows {rows}.")
    yield from _about(table, np.sort(rows[unrun]), "outages_without_run", message)

    unclosed = (events.end[:-1] == STILL_OPEN) & (np.diff(events.unit) == 0)
    unclosed &= np.isnan(events.lost[:-1]) & (events.start[1:] < period.end)
    yield from _about(
        table,
        np.sort(rows[:-1][unclosed]),
        "open_event_followed",
        _("Rows with no end hide later events of their unit: {rows}."),
        _("Their ends were probably left out: enter them."),
    )
    if period.end > to_seconds(date.today()) + SECONDS_PER_DAY:
        message = _("The period ends on {date}, so time that is still to come counts as service.")
        remedy = _("Let it end today or earlier.")
        said = message.format(date=date_text(period.end)[:10])
        yield warning("period_in_future", said, remedy, table.place())

    if quiet := _quiet_units(timeline):
        message = _(
            "These units have no event for more than {years} years, and count as in service all "
            "that time: {units}."
        ).format(years=QUIET_YEARS, units=listed(units[unit] for unit in quiet))
        remedy = _("Check the dates and the period, or add a row of the type Inactive.")
        yield warning("quiet_units", message, remedy, table.place())

    service = timeline.clock(timeline.state == State.SERVICE, overhauls)
    unit = period.units(overhauls)
    soon = (np.diff(unit) == 0) & (np.diff(service) > 0) & (np.diff(service) < SOON_HOURS * HOUR)
    if soon.any():
        message = _("These overhauls came within {hours} h of service after the last: {stops}.")
        found = zip(unit[1:][soon], period.times(overhauls[1:][soon]), strict=True)
        stops = listed(found, name=lambda stop: f"{units[stop[0]]} {date_text(stop[1])[:10]}")
        remedy = _("If one is a minor inspection, or the rest of the last overhaul, untick it.")
        said = message.format(hours=whole(SOON_HOURS), stops=stops)
        yield warning("overhauls_close_together", said, remedy, table.place())


def _quiet_units(timeline: Timeline) -> list[int]:
    quiet = (timeline.state == State.SERVICE) & (timeline.any_derating == 0)
    start, end = (
        timeline.edges[np.flatnonzero(np.diff(quiet, prepend=False, append=False))].reshape(-1, 2).T
    )
    long = end - start > QUIET_YEARS * HOURS_PER_YEAR * HOUR
    return list(np.unique(timeline.period.units(start[long])).tolist())


def _about(
    table: EventTable, rows: Ints, code: str, message: str, remedy: str = ""
) -> list[Problem]:
    """One warning for all the rows; a click on it goes to the first."""
    if not len(rows):
        return []
    named = listed(rows, name=lambda row: str(table.row_number(int(row))))
    return [warning(code, message.format(rows=named), remedy, table.place(int(rows[0])))]
