"""A case's units, its calendar and what they must meet, ready for any index."""

from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Ints
from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.memo import cached_property, remembered
from engine.core.problems import InputError, refusal
from engine.outage.capacity_value import CapacityValue, capacity_value
from engine.outage.demand import Demand
from engine.outage.supply import Supply, WeeklyTables
from engine.outage.table import OutageTable, build_table
from engine.outage.units import Unit
from engine.study.kinds.load import Load
from engine.study.kinds.outage import OutageCase
from engine.study.model import Study
from engine.study.outage.fleet import Fleet, fleet_of
from engine.study.outage.load import demand_of, outputs_of
from engine.study.outage.overhauls import UNPLACED, Calendar, calendar_of


@dataclass(frozen=True, eq=False)
class LoadedSystem:
    fleet: Fleet
    demand: Demand
    calendar: Calendar

    @cached_property
    def away(self) -> Ints:
        """The copies of each unit that are away in each week; one row where none ever is."""
        twice = self.calendar.broken_limits(self.calendar.starts)
        if twice := [problem for problem in twice if problem.code == "away_twice"]:
            raise InputError(*twice)
        away = self.calendar.away()
        return away if away.any() else away[:1]

    @cached_property
    def supply(self) -> Supply:
        return self.supply_with(self.away)

    def supply_with(self, away: Ints) -> Supply:
        if not away.any():
            return Supply((table_of(self.fleet.units),))
        return _weekly_tables(self.fleet.units).supply(away)

    def supply_without(self, unit: int) -> Supply:
        """With one copy of a unit gone, and its own overhaul too where every copy has one."""
        calendar, copies = self.calendar, self.fleet.units[unit].copies
        own = [row for row, one in enumerate(calendar.overhauls) if one.unit == unit]
        starts = calendar.starts.copy()
        starts[own[copies - 1 :: copies]] = UNPLACED
        away = calendar.away(starts)
        away = away if away.any() else away[:1]
        away[:, unit] = np.minimum(away[:, unit] + 1, copies)
        return self.supply_with(away)

    def lole_days(self, starts: Ints) -> float:
        """With the overhauls at these starts."""
        return _lole_days(
            self.fleet.units, self.demand, tuple(map(tuple, self.calendar.away(starts).tolist()))
        )


def loaded_system(study: Study, case: OutageCase) -> LoadedSystem:
    fleet, demand = fleet_of(study, case), demand_of(study)
    if demand is None:
        raise refusal(
            "no_load",
            _("A calendar needs a load, to tell the weeks apart."),
            _("Enter a year of hourly load."),
            study.only(Load).place(),
        )
    return LoadedSystem(fleet, demand, calendar_of(study, case, fleet, demand))


def value_of(study: Study, system: LoadedSystem, name: str) -> CapacityValue:
    """The capacity value of an output, or else of one copy of a unit. No name: of all outputs."""
    having, outputs = (system.supply, system.demand), outputs_of(study)
    if plants := [plant for plant in outputs if name.casefold() in ("", plant.casefold())]:
        output = np.sum([outputs[plant] for plant in plants], axis=0)
        lacking = replace(system.demand, output=system.demand.output - output)
        return capacity_value(float(output.max()), having, (system.supply, lacking))
    units = system.fleet.named(name)
    if len(units) != 1:
        message = _("There is no one unit or output called “{name}”, to give its capacity value.")
        remedy = _("Use one of: {choices}.").format(choices=listed([*outputs, *system.fleet.names]))
        raise refusal("unknown_unit", message.format(name=name), remedy, study.only(Load).place())
    rating = system.fleet.units[units[0]].capacity
    return capacity_value(rating, having, (system.supply_without(units[0]), system.demand))


@remembered()
def table_of(units: tuple[Unit, ...]) -> OutageTable:
    return build_table(units)


@remembered(size=3)
def _weekly_tables(units: tuple[Unit, ...]) -> WeeklyTables:
    return WeeklyTables(units, table_of(units))


@remembered()
def _lole_days(units: tuple[Unit, ...], demand: Demand, away: tuple[tuple[int, ...], ...]) -> float:
    """On tables of its own, so that a calendar that is only compared displaces none."""
    supply = WeeklyTables(units, table_of(units)).supply(np.array(away))
    return demand.total(supply.daily_risk(demand.peaks()))
