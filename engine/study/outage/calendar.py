"""What a case's calendar does to the risk, week by week."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import listed, number
from engine.core.i18n import _
from engine.core.problems import InputError, Problem, warning
from engine.core.progress import stage
from engine.outage.demand import DAYS_PER_WEEK
from engine.outage.supply import Supply
from engine.outage.table import OutageTable
from engine.study.kinds.calendar import weeks_text
from engine.study.kinds.outage import OutageCase
from engine.study.model import Study
from engine.study.outage.system import LoadedSystem, loaded_system, table_of


@dataclass(frozen=True, eq=False)
class CalendarResult:
    """Arrays by week. The days after the last whole week are one more."""

    case: OutageCase
    system: LoadedSystem
    risk: Floats  # LOLE in days
    risk_with_none: Floats  # with no overhauls
    away_mw: Floats
    reserve: Floats  # MW: the capacity that is not on overhaul, less the net peak
    lole_hours: float
    eens: float  # MWh
    earlier_lole_days: float | None  # of the calendar that the search was measured against
    warnings: tuple[Problem, ...]

    @property
    def lole_days(self) -> float:
        return float(self.risk.sum())


def analyse_calendar(study: Study, case: OutageCase) -> CalendarResult:
    system = loaded_system(study, case)
    calendar, demand = system.calendar, system.demand
    with stage(0, 0.5):
        supply, net = system.supply, demand.net()

    def weekly(supply: Supply) -> Floats:
        daily = demand.weights @ supply.daily_risk(demand.peaks())
        return np.add.reduceat(daily, np.arange(0, len(daily), DAYS_PER_WEEK))

    earlier = calendar.table.numbers("earlier_week") - 1
    is_compared = len(earlier) and np.isfinite(earlier).all()
    starts = np.clip(np.nan_to_num(earlier), 0, calendar.weeks).astype(np.int64)
    with stage(0.5, 1):
        before = system.lole_days(starts) if is_compared and calendar.is_possible(starts) else None
    return CalendarResult(
        case,
        system,
        weekly(supply),
        weekly(Supply((table_of(system.fleet.units),))),
        _away_mw(system),
        _reserve(system),
        demand.total(supply.by_hour(OutageTable.loss_probability, net)),
        demand.total(supply.by_hour(OutageTable.shortfall, net)),
        before,
        tuple(calendar_warnings(system)),
    )


def calendar_problems(study: Study, case: OutageCase) -> list[Problem]:
    """What the grid marks. The table's own, while the units or the load are still amiss."""
    try:
        calendar = loaded_system(study, case).calendar
    except InputError as error:
        own = [problem for problem in error.problems if problem.place.table == "overhauls"]
        return own or case.located(case.overhauls).problems()
    broken = calendar.broken_limits(calendar.starts)
    return [replace(problem, is_error=problem.code == "away_twice") for problem in broken]


def calendar_warnings(system: LoadedSystem) -> Iterator[Problem]:
    calendar, table = system.calendar, system.calendar.table
    if not len(table):
        return
    if len(unplaced := np.flatnonzero(~calendar.is_placed)):
        message = _("Overhauls with no start yet are left out of the risk: {names}.")
        yield warning(
            "unplaced_overhauls",
            message.format(names=listed(table.texts("name")[unplaced])),
            _("Give each a start, or find the best calendar."),
            table.place(unplaced[0], "start_week"),
        )
    yield from (replace(one, is_error=False) for one in calendar.broken_limits(calendar.starts))
    if len(short := np.flatnonzero((_reserve(system) < 0) & (_away_mw(system) > 0))):
        message = _("Even with no failure, the units left cannot meet the peak of week {weeks}.")
        remedy = _(
            "A lost day counts once however much is lost, so LOLE favours piling overhauls there. "
            "Check the load, and judge by EENS."
        )
        yield warning(
            "week_short",
            message.format(weeks=weeks_text((short + 1).tolist())),
            remedy,
            table.place(),
        )
    if (grid := system.supply.tables[0].grid) != table_of(system.fleet.units).grid:
        message = _("The weekly tables are in steps of {step} MW, which keep the mean outage.")
        remedy = _("Round the capacities for an exact table.")
        yield warning("grid_coarsened", message.format(step=number(float(grid.step))), remedy)


def _away_mw(system: LoadedSystem) -> Floats:
    return np.asarray(
        system.calendar.away() @ [unit.capacity for unit in system.fleet.units], float
    )


def _reserve(system: LoadedSystem) -> Floats:
    return table_of(system.fleet.units).installed - _away_mw(system) - system.demand.weekly_peaks()
