"""From a case and the load to the outage table, the adequacy indices and the units' ranks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import number, whole
from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import InputError, Problem, warning
from engine.core.progress import stage
from engine.outage.adequacy import DAYS_OF_A_YEAR, HOURS_PER_DAY, Adequacy, assess_supply
from engine.outage.capacity_value import CapacityValue
from engine.outage.demand import Demand
from engine.outage.grid import MOST_LEVELS
from engine.outage.importance import lole_if_perfect, lole_if_perfect_over
from engine.outage.table import OutageTable
from engine.outage.units import Unit
from engine.study.kinds.load import Load
from engine.study.kinds.outage import OutageCase
from engine.study.kinds.renewables import Renewables
from engine.study.model import Study
from engine.study.outage.calendar import calendar_warnings
from engine.study.outage.fleet import Fleet, fleet_of
from engine.study.outage.load import demand_of, outputs_of
from engine.study.outage.system import LoadedSystem, loaded_system, table_of, value_of

COMPARED_RISKS = (0.5, 0.1, 0.01, 0.001)


@dataclass(frozen=True, eq=False)
class CaseResult:
    case: OutageCase
    fleet: Fleet
    table: OutageTable
    adequacy: Adequacy | None  # None without a load
    warnings: tuple[Problem, ...]
    system: LoadedSystem | None = None  # the units with their calendar and the load
    value: CapacityValue | None = None  # of what the load's settings name, or else of all outputs


def analyse_case(study: Study, case: OutageCase) -> CaseResult:
    settings = study.only(Load)
    if demand_of(study) is None:
        fleet = fleet_of(study, case)
        table = table_of(fleet.units)
        warnings = (*fleet.warnings, *_table_warnings(table), *_unused_without_load(study, case))
        return CaseResult(case, fleet, table, None, warnings)
    system = loaded_system(study, case)
    with stage(0, 0.3):
        fleet, table = system.fleet, table_of(system.fleet.units)
    with stage(0.3, 0.8):
        adequacy = assess_supply(system.supply, system.demand, settings.target_days)
    found = [*fleet.warnings, *_table_warnings(table), *_load_warnings(table, adequacy)]
    found += calendar_warnings(system)
    value = None
    try:
        with stage(0.8, 1):
            if settings.valued or outputs_of(study):
                value = value_of(study, system, settings.valued)
    except InputError as error:
        found.append(replace(error.problem, is_error=False))
    return CaseResult(case, fleet, table, adequacy, tuple(found), system, value)


def importance(study: Study, fleet: Fleet, system: LoadedSystem | None = None) -> Floats | None:
    """LOLE in hours if each unit never failed, with the calendar of `system`. None without a load,
    or when not asked for."""
    demand = demand_of(study)
    if not study.only(Load).rank_units or demand is None:
        return None
    if system is None or not system.away.any():
        return _importance(fleet.units, demand)
    return lole_if_perfect_over(system.supply, fleet.units, system.away, demand)


def table_columns(table: OutageTable, at: Ints) -> dict[str, Floats]:
    """Rows of the table in days. What is never entered has no cycle time or duration."""
    share, per_day = table.cumulative_probability[at], 24 * table.cumulative_frequency[at]
    cycle = 1 / np.where(per_day > 1e-300, per_day, np.nan)
    return {
        "outage_mw": table.outages[at],
        "probability": table.probability[at],
        "frequency_per_day": 24 * table.frequency[at],
        "cumulative_probability": share,
        "cumulative_frequency_per_day": per_day,
        "cycle_days": cycle,
        "mean_duration_days": share * cycle,
    }


@remembered()
def _importance(units: tuple[Unit, ...], demand: Demand) -> Floats:
    return lole_if_perfect(table_of(units), units, demand.net(), demand.weights[:, None])


def _unused_without_load(study: Study, case: OutageCase) -> Iterator[Problem]:
    if case.overhauls.used_rows().any() or study.only(Renewables).table.used_rows().any():
        message = _("Overhauls, wind and solar count only against a load.")
        yield warning(
            "no_load", message, _("Enter a year of hourly load."), study.only(Load).place()
        )


def _table_warnings(table: OutageTable) -> Iterator[Problem]:
    if not table.grid.is_exact:
        message = _(
            "An exact table would have more than {limit} levels, so it is in steps of {step} MW. "
            "An outage between two levels is shared between them, which keeps the mean."
        ).format(limit=whole(MOST_LEVELS), step=number(float(table.grid.step)))
        yield warning("grid_coarsened", message, _("Round the capacities for an exact table."))


def _load_warnings(table: OutageTable, adequacy: Adequacy) -> Iterator[Problem]:
    if adequacy.peak > table.installed * (1 + 1e-9):
        message = _("The peak of {peak} MW is above the {installed} MW installed.").format(
            peak=number(adequacy.peak, 6), installed=number(table.installed, 6)
        )
        yield warning("load_above_capacity", message, _("Check the load and its unit."))
    if adequacy.hours % HOURS_PER_DAY:
        message = _("The load's {hours} rows are not whole days; the rest counts as a day.")
        remedy = _("Check that there is one row for each hour.")
        yield warning("partial_day", message.format(hours=whole(adequacy.hours)), remedy)
    if math.ceil(adequacy.hours / HOURS_PER_DAY) not in DAYS_OF_A_YEAR:
        message = _("The load covers {hours} h, so the indices are for that time, not for a year.")
        remedy = _("The peak that can be carried needs 360 to 366 days.")
        yield warning("not_a_year", message.format(hours=whole(adequacy.hours)), remedy)
