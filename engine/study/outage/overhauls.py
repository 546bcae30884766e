"""A case's overhauls checked against its units and the load's weeks. Weeks count from 0."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.formatting import listed, whole
from engine.core.i18n import _
from engine.core.problems import InputError, Problem, refusal
from engine.outage.calendar.limits import Crew, Overhaul
from engine.outage.demand import HOURS_PER_WEEK, Demand
from engine.study.kinds.calendar import SECONDS_PER_WEEK, OverhaulTable, read_weeks, typed_weeks
from engine.study.kinds.load import Load
from engine.study.kinds.outage import OutageCase
from engine.study.model import Study
from engine.study.outage.fleet import Fleet
from engine.tables.checks import Fault

MOST_WEEKS = 53
UNPLACED = -1


@dataclass(frozen=True, eq=False)
class Calendar:
    """Arrays by row of `table`, which has no blank rows."""

    table: OverhaulTable
    fleet: Fleet
    hours: int  # of the load
    first_day: float  # of week 1, in seconds since 1970; NaN where no date tells it
    overhauls: tuple[Overhaul, ...]  # each with the starts that its own limits allow
    starts: Ints  # `UNPLACED` where it has none
    closed: tuple[int, ...]  # the weeks forbidden to all, from 1

    @property
    def weeks(self) -> int:
        """The whole ones, in which overhauls may fall."""
        return self.hours // HOURS_PER_WEEK

    @property
    def is_placed(self) -> Bools:
        return np.asarray(self.starts != UNPLACED)

    def away(self, starts: Ints | None = None) -> Ints:
        """The copies of each unit that are away, in a row for each week and one for the rest."""
        away = np.zeros((-(-self.hours // HOURS_PER_WEEK), len(self.fleet.units)), np.int64)
        for one, start in zip(
            self.overhauls, self.starts if starts is None else starts, strict=True
        ):
            if start != UNPLACED:
                away[start : start + one.weeks, one.unit] += 1
        return away

    def overbooked(self, starts: Ints) -> Iterator[tuple[int, Crew, int]]:
        """Each row that finds a crew busy with earlier rows: the row, the crew, one of those."""
        busy: dict[tuple[Crew, int], list[int]] = {}
        for row, (one, start) in enumerate(zip(self.overhauls, starts.tolist(), strict=True)):
            for crew in one.crews if start != UNPLACED else ():
                weeks = [busy.setdefault((crew, w), []) for w in range(start, start + one.weeks)]
                if full := [rows for rows in weeks if len(rows) >= crew.size]:
                    yield row, crew, full[0][-1]
                for rows in weeks:
                    rows.append(row)

    def is_possible(self, starts: Ints) -> bool:
        """Whether all lie within the year, with no unit away twice at once."""
        ends = starts + [one.weeks for one in self.overhauls]
        copies = [unit.copies for unit in self.fleet.units]
        return bool(
            (ends[starts != UNPLACED] <= self.weeks).all() and (self.away(starts) <= copies).all()
        )

    def broken_limits(self, starts: Ints) -> list[Problem]:
        """As errors, though only a unit that is away twice at once stops the risk being found."""
        table, found = self.table, []
        for row, (one, start) in enumerate(zip(self.overhauls, starts.tolist(), strict=True)):
            if start != UNPLACED and start not in one.starts:
                found.append(self._outside_limits(row, start))
        for row, crew, other in self.overbooked(starts):
            if crew.name:
                code, message = "limits_clash", _("“{crew}” is busy then with {unit} of row {row}.")
            else:
                code, message = "away_twice", _("{unit} is already away then, by row {row}.")
            said = message.format(
                crew=crew.name, unit=table.text(other, "name"), row=table.row_number(other)
            )
            found.append(
                Problem(code, said, _("Move one of the two."), table.place(row, "start_week"))
            )
        return found

    def _outside_limits(self, row: int, start: int) -> Problem:
        table = self.table
        if start + 1 < table.numbers("earliest")[row]:
            message = _("Week {week} is before the earliest start.")
        elif start + 1 > table.numbers("latest")[row]:
            message = _("Week {week} is after the latest start.")
        elif start + 1 > table.last_starts()[row]:
            message = _("From week {week}, the overhaul runs past its latest end.")
        else:
            message = _("From week {week}, the overhaul takes in a forbidden week.")
        remedy = _("Move the overhaul, or change the limit.")
        return Problem(
            "limits_clash", message.format(week=start + 1), remedy, table.place(row, "start_week")
        )


def calendar_of(study: Study, case: OutageCase, fleet: Fleet, demand: Demand) -> Calendar:
    table, weeks = case.located(case.overhauls), demand.hours // HOURS_PER_WEEK
    if len(table) and not HOURS_PER_WEEK <= demand.hours <= MOST_WEEKS * HOURS_PER_WEEK:
        message = _("A calendar needs from a week to a year of load, and this has {hours} h.")
        said = message.format(hours=whole(demand.hours)), _("Enter a year of hourly load.")
        raise refusal("not_a_year", *said, table.place())
    first_day = _first_day(study, table)
    by_date = (table.numbers("start_date") - first_day) // SECONDS_PER_WEEK
    starts = np.where(table.given("start_week"), table.numbers("start_week") - 1, by_date)
    faults = (*_unit_faults(table, fleet), *_year_faults(table, starts, by_date, weeks))
    if problems := table.problems(faults):
        raise InputError(*problems)
    closed = typed_weeks(case.forbidden_weeks, case.place()) if len(table) else ()
    overhauls = tuple(_overhauls(table, fleet, weeks, closed))
    placed = np.nan_to_num(starts, nan=UNPLACED).astype(np.int64)
    return Calendar(table, fleet, demand.hours, first_day, overhauls, placed, closed)


def _first_day(study: Study, table: OverhaulTable) -> float:
    """The load's own first day, or else 1 January of the year in which most overhauls start."""
    dates = table.numbers("start_date")
    if np.isfinite(first := study.only(Load).first_day()):
        return first
    years = dates[np.isfinite(dates)].astype("datetime64[s]").astype("datetime64[Y]")
    if not len(years):
        return np.nan
    return float(Counter(years).most_common(1)[0][0].astype("datetime64[s]").astype(np.int64))


def _unit_faults(table: OverhaulTable, fleet: Fleet) -> Iterator[Fault]:
    found = np.array([len(fleet.named(name)) for name in table.texts("name")])
    yield Fault(
        found == 0,
        "name",
        "unknown_unit",
        _("The case has no unit “{value}”."),
        _("Use one of: {choices}.").format(choices=listed(fleet.names)),
    )
    message = _("The case has more than one row called “{value}”.")
    yield Fault(found > 1, "name", "unknown_unit", message, _("Give each a name of its own."))


def _year_faults(
    table: OverhaulTable, starts: Floats, by_date: Floats, weeks: int
) -> Iterator[Fault]:
    lengths, code = table.lengths(), "past_the_year"
    past = _("The overhaul would run past the year's end, which is week {week}.").format(week=weeks)
    remedy = _("Start it earlier, or give only the weeks that fall in this year.")
    yield Fault(lengths > weeks, "weeks", code, past, remedy)
    fits = lengths <= weeks
    for key, first in (
        ("start_week", table.numbers("start_week") - 1),
        ("start_date", by_date),
        ("earliest", table.numbers("earliest") - 1),
    ):
        yield Fault(fits & (first + lengths > weeks), key, code, past, remedy)
    message = _("{value} is before the year of the load.")
    yield Fault(
        by_date < 0, "start_date", code, message, _("Give only the weeks that fall in this year.")
    )
    message = _("{value} is not in the start week.")
    yield Fault(
        abs(starts - by_date) > 0,
        "start_date",
        "starts_disagree",
        message,
        _("Correct or clear one of them."),
    )


def _overhauls(
    table: OverhaulTable, fleet: Fleet, weeks: int, closed: tuple[int, ...]
) -> Iterator[Overhaul]:
    crews: dict[str, Crew] = {}
    firsts, lasts = table.numbers("earliest") - 1, table.last_starts() - 1
    for row, length in enumerate(table.lengths().astype(int).tolist()):
        (unit,) = fleet.named(table.text(row, "name"))
        first, last = firsts[row], lasts[row]
        forbidden = (*closed, *(read_weeks(table.text(row, "forbidden")) or ()))
        barred = {week - 1 - back for week in forbidden for back in range(length)}
        starts = (
            s for s in range(weeks - length + 1) if not (s < first or s > last or s in barred)
        )
        names = filter(None, map(str.strip, re.split("[,;]", table.text(row, "crew"))))
        own = dict.fromkeys(crews.setdefault(name.casefold(), Crew(name)) for name in names)
        itself = Crew("", fleet.units[unit].copies, unit)
        yield Overhaul(unit, length, tuple(starts), (itself, *own))
