"""The unit that the scenarios are for, within the system that it serves."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Bools, Floats
from engine.core.i18n import _
from engine.core.problems import InputError, Problem, refusal, warning
from engine.events.capacity import Failing, days_in, quiet_weeks
from engine.outage.adequacy import DAYS_OF_A_YEAR, carried_load, daily_peaks
from engine.outage.demand import HOURS_PER_DAY, Demand
from engine.outage.supply import Supply
from engine.outage.table import OutageTable
from engine.outage.units import Unit, with_copies
from engine.study.kinds.calendar import OverhaulTable
from engine.study.kinds.capacity import CapacityLink
from engine.study.kinds.load import Load
from engine.study.kinds.outage import OutageCase
from engine.study.model import Study
from engine.study.outage import fleet_of
from engine.study.outage.calendar import calendar_warnings
from engine.study.outage.from_log import logged_units
from engine.study.outage.load import demand_of
from engine.study.outage.system import LoadedSystem, loaded_system, table_of

UNCERTAINTY = 0.02  # of the load, unless it is set; with none, LOLE moves in steps
SMALLEST_SYSTEM = 4  # the other units' capacity, as a multiple of this one's
LARGEST_STATION = 10  # units


@dataclass(frozen=True, eq=False)
class System:
    """The unit, the rest of its case and the load."""

    unit: Unit
    others: OutageTable  # with none of them on overhaul
    peaks: Floats  # by day
    inspection_days: Bools  # those on which an inspection is allowed
    target_days: float
    supply: Supply | None = None  # the others with their calendar
    demand: Demand | None = None  # the load with its uncertainty, less wind and solar

    def carried_peak(self, failing: Failing, planned_days: float) -> float:
        unit, supply = _failing_so(self.unit, failing), self.supply or Supply((self.others,))
        away = self.inspection_days * planned_days / self.inspection_days.sum()
        given = np.append(unit.capacity - np.array(unit.outages), 0)  # MW; last, while it is away
        chances = np.vstack([np.outer(unit.probabilities, 1 - away), away])

        def risk(peaks: Floats) -> Floats:
            by_state = supply.daily_risk(peaks[:, None] - given[:, None])
            return np.asarray((chances * by_state).sum(axis=1))

        demand = self.demand or Demand(np.repeat(self.peaks, HOURS_PER_DAY))
        return carried_load(risk, demand, self.target_days)


def system_of(
    study: Study, link: CapacityLink, case: OutageCase
) -> tuple[System, tuple[int, ...], list[Problem]]:
    """With the inspection weeks, and what is amiss in the other units' calendar."""
    settings, demand = study.only(Load), demand_of(study)
    peaks = daily_peaks(demand.load) if demand else np.empty(0)
    if len(peaks) not in DAYS_OF_A_YEAR or np.count_nonzero(peaks > 0) <= settings.target_days:
        raise refusal(
            "no_yearly_load",
            _("The load-carrying capability needs the load of a year, 360 to 366 days."),
            _("Import the hourly load of the grid on the Outage chart tab."),
            settings.place(),
        )
    loaded = loaded_system(study, case)
    at = _place_of(loaded, link, case)
    # The scenarios give its planned days, so it drops its planned states as in a calendar.
    unit = fleet_of(study, case.changed(overhauls=OverhaulTable.of(name=[link.unit]))).units[at]
    copies = [one.copies - (row == at) for row, one in enumerate(loaded.fleet.units)]
    others = table_of(tuple(with_copies(loaded.fleet.units, np.array(copies))))
    if not np.ptp(peaks):
        message = _("With a constant load no week is quieter than another.")
        remedy = _("Import the hourly load of the grid on the Outage chart tab.")
        raise refusal("constant_load", message, remedy, settings.place())
    is_station = len(logged_units(study, case)) == sum(copies) + 1 <= LARGEST_STATION
    if is_station or others.installed < SMALLEST_SYSTEM * unit.capacity:
        raise too_small(case)
    uncertainty = UNCERTAINTY if settings.uncertainty is None else settings.uncertainty
    demand = replace(loaded.demand, uncertainty=uncertainty)
    supply = loaded.supply_without(at)
    away = supply.by_hour(
        lambda table, hours: np.full(len(hours), others.installed - table.installed), demand.load
    )
    weeks = link.inspection_weeks() or quiet_weeks(daily_peaks(demand.load - demand.output + away))
    allowed = days_in(weeks, len(peaks))
    system = System(unit, others, peaks, allowed, settings.target_days, supply, demand)
    return system, weeks, list(_calendar_warnings(loaded, at, case))


def too_small(case: OutageCase) -> InputError:
    message = _("The case holds too few units beside this one to stand for a grid.")
    remedy = _("Add the grid's other units on the Outage chart tab, each with its MW and FOR.")
    return refusal("small_system", message, remedy, case.place())


def _place_of(loaded: LoadedSystem, link: CapacityLink, case: OutageCase) -> int:
    named = [at for at, name in enumerate(loaded.fleet.names) if name == link.unit]
    if len(named) != 1:
        missing = _("The case “{case}” has no unit “{unit}”.")
        twice = _("The case “{case}” has more than one row called “{unit}”.")
        raise refusal(
            "unknown_unit",
            (twice if named else missing).format(case=case.title, unit=link.unit),
            _("Choose the unit again, and give it a name of its own."),
            link.place(),
        )
    return named[0]


def _calendar_warnings(loaded: LoadedSystem, own: int, case: OutageCase) -> Iterator[Problem]:
    if any(one.unit != own for one in loaded.calendar.overhauls):
        yield from calendar_warnings(loaded)
    else:
        message = _(
            "The other units are never overhauled here, which makes planned days look cheaper "
            "than they are."
        )
        remedy = _("Give them a calendar on the Outage chart tab.")
        yield warning("no_calendar", message, remedy, case.located(case.overhauls).place())


def _is_out(unit: Unit) -> Bools:
    return np.asarray(np.isclose(unit.outages, unit.capacity, rtol=1e-12, atol=0))


def failing_of(unit: Unit, link: CapacityLink) -> Failing:
    out, shares = _is_out(unit), np.array(unit.probabilities)
    up = float(shares[~out].sum())
    if not up:
        message = _("“{unit}” never gives any power.").format(unit=link.unit)
        raise refusal("always_out", message, _("Choose another unit."), link.place())
    return Failing(float(np.array(unit.flows)[~out][:, out].sum()) / up, shares[out].sum() / up)


def _failing_so(unit: Unit, failing: Failing) -> Unit:
    """For its probabilities only. Derated states keep their share of the time that is left."""
    up = ~_is_out(unit)
    shares = np.array(unit.probabilities)[up]
    shares *= (1 - failing.share_out) / shares.sum()
    outages = (*np.array(unit.outages)[up].tolist(), unit.capacity)
    return Unit(unit.capacity, outages, (*shares.tolist(), failing.share_out), ())
