"""The overhauls that fall due in a year, from the outage log's last ones and a cycle."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Annotated

import msgspec
import numpy as np

from engine.core.arrays import Bools
from engine.core.problems import InputError
from engine.events.capacity import WEEKS
from engine.study.kinds.calendar import SECONDS_PER_WEEK, OverhaulTable
from engine.study.kinds.events import saved_key
from engine.study.kinds.events.links import LogLinks
from engine.study.kinds.load import Load
from engine.study.kinds.outage import OutageCase
from engine.study.links.rows import locate
from engine.study.maintenance.advice import advise_plan
from engine.study.maintenance.log_basis import LogBasis, sound_bases
from engine.study.model import Record, Study
from engine.tables.dates import SECONDS_PER_DAY, to_seconds
from engine.tables.words import squashed

YEAR = 365.25 * SECONDS_PER_DAY


class DueSettings(Record, frozen=True):
    year: Annotated[int, msgspec.Meta(ge=1900, le=2200)]
    cycle_years: Annotated[float, msgspec.Meta(ge=0.25, le=100)] | None = None
    days: Annotated[float, msgspec.Meta(gt=0, le=364)] | None = None  # None: each unit's own mean
    leeway_weeks: Annotated[int, msgspec.Meta(ge=0, le=WEEKS)] = 13  # before and after its date


@dataclass(frozen=True)
class LoggedUnit:
    """A row of a case that a log tells about. Times are seconds since 1970."""

    name: str  # in the case
    basis: LogBasis
    index: int  # among the log's units

    @property
    def last_overhaul(self) -> float:
        """Its start; NaN where the log has none."""
        starts = self.basis.result.stops.start[self._is_own]
        return float(starts[-1]) if len(starts) else math.nan

    @property
    def overhaul_days(self) -> float:
        """The mean of its own, without one that the log's end cuts short; or else the fleet's."""
        result = self.basis.result
        days = result.stops.days[self._is_own & (result.stops.end < result.timeline.period.end)]
        return float(days.mean()) if len(days) else self.basis.overhaul_days or math.nan

    def due(self, cycle_years: float, after: float) -> float:
        """The first due date from then on. One that is overdue is due when the log ends, and those
        between that and `after` are taken as done."""
        cycle = cycle_years * YEAR
        first = max(self.last_overhaul + cycle, self.basis.result.timeline.period.end)
        return first + cycle * max(float(np.ceil((after - first) / cycle)), 0)

    @property
    def _is_own(self) -> Bools:
        stops = self.basis.result.stops
        return np.asarray(stops.is_overhaul & (stops.unit == self.index))


def logged_units(study: Study, case: OutageCase) -> list[LoggedUnit]:
    """The rows that a log feeds, whatever they are now called, and those that have its names."""
    names, found = case.units.texts("name"), {}
    by_name = {squashed(name): row for row, name in enumerate(names) if name}
    for basis in sound_bases(study):
        links = (one for one in study.all(LogLinks) if one.log == basis.log.id)
        fed = next((fed.rows for one in links for fed in one.fed if fed.item == case.id), ())
        rows = locate(case.units, fed, case.feed_rules["units"])
        for index, unit in enumerate(basis.result.units):
            if (row := rows.get(saved_key(unit), by_name.get(squashed(unit)))) is not None:
                found[row] = LoggedUnit(names[row], basis, index)
    return list(found.values())


def proposed_settings(study: Study, units: list[LoggedUnit]) -> DueSettings:
    """The advised cycle, or else today's; and the first year after the log in which one is due."""
    cycle = next(filter(None, (unit.basis.today_cycle for unit in units)), None)
    with suppress(InputError):
        cycle = advise_plan(study).recommended.years
    ends = max(unit.basis.result.timeline.period.end for unit in units)
    dues = [unit.due(cycle, ends) for unit in _planned(units)] if cycle else []
    year = int(np.datetime64(int(min(dues, default=ends)), "s").astype("datetime64[Y]").astype(int))
    return DueSettings(1970 + year, cycle)


def year_start(study: Study, year: int) -> float:
    """1 January, or the day of the year on which a dated load begins."""
    start = to_seconds(date(year, 1, 1))
    if math.isnan(first := study.only(Load).first_day()):
        return start
    day = np.datetime64(int(first), "s")
    return start + float((day - day.astype("datetime64[Y]")).astype(int))


def due_overhauls(study: Study, units: list[LoggedUnit], settings: DueSettings) -> OverhaulTable:
    """A row for each overhaul that is due, free to start within the leeway of its date."""
    keys = ("name", "weeks", "earliest", "latest")
    return OverhaulTable.from_rows(
        keys, _due_rows(year_start(study, settings.year), units, settings)
    )


def with_due(case: OutageCase, units: list[LoggedUnit], due: OverhaulTable) -> OutageCase:
    """The logged units' rows are replaced, and the others stay."""
    logged, table = {squashed(unit.name) for unit in _planned(units)}, case.overhauls
    kept = np.array([squashed(name) not in logged for name in table.texts("name")], bool)
    return case.changed(overhauls=due.appended(table.take(kept & table.used_rows())))


def _planned(units: list[LoggedUnit]) -> list[LoggedUnit]:
    """Those that are still active, and have a last overhaul."""
    active = (unit for unit in units if not unit.basis.result.is_inactive[unit.index])
    return [unit for unit in active if not math.isnan(unit.last_overhaul)]


def _due_rows(
    start: float, units: list[LoggedUnit], settings: DueSettings
) -> Iterator[tuple[str, int, int, int]]:
    cycle, leeway = settings.cycle_years or math.inf, settings.leeway_weeks
    for unit in _planned(units) if settings.cycle_years else ():
        weeks = min(math.ceil((settings.days or unit.overhaul_days) / 7), WEEKS)
        for due in np.arange(unit.due(cycle, start), start + 365 * SECONDS_PER_DAY, cycle * YEAR):
            week = min(int((due - start) // SECONDS_PER_WEEK) + 1, last := WEEKS + 1 - weeks)
            yield unit.name, weeks, max(week - leeway, 1), min(week + leeway, last)
