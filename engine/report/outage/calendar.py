"""The overhaul calendar as a figure: a bar for each overhaul, above the weekly risk and reserve."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import listed, number, whole
from engine.core.i18n import _
from engine.report.blocks import Figure
from engine.study.kinds.calendar import SECONDS_PER_WEEK, weeks_text
from engine.study.outage.calendar import CalendarResult
from engine.study.outage.overhauls import Calendar
from engine.tables.dates import date_text


@dataclass(frozen=True)
class Bar:
    """Weeks count from 0."""

    row: int  # in the grid
    lane: int
    start: int
    weeks: int
    is_pinned: bool
    fault: str  # the limit that it breaks
    words: str
    allowed: Sequence[int]  # the starts within its own limits
    can_start: Callable[[int], bool]  # within the year, and with the unit there to be taken away


@dataclass(frozen=True, eq=False)
class CalendarFigure(Figure):
    lanes: Sequence[str]  # blank where a lane goes on with the unit above
    bars: Sequence[Bar]
    risk: Floats  # LOLE in days, by week
    risk_with_none: Floats
    reserve: Floats  # MW
    closed: Sequence[int]  # weeks forbidden to all, from 0
    read_out: Callable[[int], str]  # a week in words


def calendar_figure(result: CalendarResult) -> CalendarFigure:
    calendar = result.system.calendar
    lanes, lane_of = _lanes(calendar)
    rows = np.flatnonzero(result.case.overhauls.used_rows()).tolist()
    faults = {one.place.row: one.message for one in result.warnings if one.code == "limits_clash"}
    pinned = calendar.table.is_pinned().tolist()

    def bar(at: int) -> Bar:
        one, start = calendar.overhauls[at], int(calendar.starts[at])
        words = _("{unit} ({capacity} MW), week {weeks}").format(
            unit=calendar.fleet.names[one.unit],
            capacity=number(calendar.fleet.units[one.unit].capacity, 6),
            weeks=weeks_text(range(start + 1, start + one.weeks + 1)),
        )

        def can_start(week: int) -> bool:
            starts = np.where(np.arange(len(rows)) == at, week, calendar.starts)
            return week >= 0 and calendar.is_possible(starts)

        fault = faults.get(rows[at], "")
        return Bar(
            rows[at], lane_of[at], start, one.weeks, pinned[at], fault, words, one.starts, can_start
        )

    def read_out(week: int) -> str:
        away = np.flatnonzero(calendar.away()[week])
        words = _("Week {week}: LOLE {risk} days, reserve {reserve} MW").format(
            week=week_name(calendar, week),
            risk=number(result.risk[week], 3),
            reserve=whole(result.reserve[week]),
        )
        return f"{words}    {listed(calendar.fleet.names[unit] for unit in away)}".strip()

    return CalendarFigure(
        _("Calendar"),
        lanes,
        [bar(at) for at in lane_of],
        result.risk,
        result.risk_with_none,
        result.reserve,
        [week - 1 for week in calendar.closed],
        read_out,
        note=_(
            "Dark bars are pinned. The reserve is the capacity not on overhaul, less the week's "
            "peak."
        ),
        aspect=min(1.15, 0.42 + 0.019 * len(lanes)),
    )


def week_name(calendar: Calendar, week: int) -> str:
    if np.isnan(calendar.first_day):
        return str(week + 1)
    return f"{week + 1} ({date_text(calendar.first_day + week * SECONDS_PER_WEEK)})"


def _lanes(calendar: Calendar) -> tuple[list[str], dict[int, int]]:
    """The lanes' names, and each placed row's lane. The largest unit is on top, and identical
    units take as many lanes as are away at once."""
    units, starts = calendar.fleet.units, calendar.starts.tolist()
    rows_of: dict[int, list[int]] = {}
    for row in sorted(range(len(starts)), key=starts.__getitem__):
        rows = rows_of.setdefault(calendar.overhauls[row].unit, [])
        rows += [row] if starts[row] >= 0 else []
    names: list[str] = []
    lane_of = {}
    for unit in sorted(rows_of, key=lambda unit: (-units[unit].capacity, unit)):
        ends = [0]
        for row in rows_of[unit]:
            lane = next((at for at, end in enumerate(ends) if end <= starts[row]), len(ends))
            ends[lane : lane + 1] = [starts[row] + calendar.overhauls[row].weeks]
            lane_of[row] = len(names) + lane
        names += [calendar.fleet.names[unit], *[""] * (len(ends) - 1)]
    return names, lane_of
