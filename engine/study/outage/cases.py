"""From a case and the load to the outage table, the adequacy indices and the units' ranks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import number, whole
from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import Problem, warning
from engine.outage.adequacy import DAYS_OF_A_YEAR, HOURS_PER_DAY, Adequacy, assess
from engine.outage.grid import MOST_LEVELS
from engine.outage.importance import lole_if_perfect
from engine.outage.table import OutageTable, build_table
from engine.outage.units import Unit
from engine.study.kinds.load import Load
from engine.study.kinds.outage import OutageCase
from engine.study.model import Study
from engine.study.outage.fleet import Fleet, fleet_of
from engine.study.outage.load import hourly_load

COMPARED_RISKS = (0.5, 0.1, 0.01, 0.001)


@dataclass(frozen=True, eq=False)
class CaseResult:
    case: OutageCase
    fleet: Fleet
    table: OutageTable
    adequacy: Adequacy | None  # None without a load
    warnings: tuple[Problem, ...]


def analyse_case(study: Study, case: OutageCase) -> CaseResult:
    fleet, settings = fleet_of(study, case), study.only(Load)
    load = hourly_load(settings)
    table = _table(fleet.units)
    adequacy = None if load is None else assess(table, load, settings.target_days)
    warnings = (*fleet.warnings, *_table_warnings(table), *_load_warnings(table, adequacy))
    return CaseResult(case, fleet, table, adequacy, warnings)


def importance(study: Study, fleet: Fleet) -> Floats | None:
    """LOLE in hours if each unit never failed; None without a load, or when not asked for."""
    settings = study.only(Load)
    if not settings.rank_units or hourly_load(settings) is None:
        return None
    return _importance(fleet.units, Load(id="", table=settings.table, peak_mw=settings.peak_mw))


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
def _table(units: tuple[Unit, ...]) -> OutageTable:
    return build_table(units)


@remembered()
def _importance(units: tuple[Unit, ...], load: Load) -> Floats | None:
    hours = hourly_load(load)
    return None if hours is None else lole_if_perfect(_table(units), units, hours)


def _table_warnings(table: OutageTable) -> Iterator[Problem]:
    if not table.grid.is_exact:
        message = _(
            "An exact table would have more than {limit} levels, so it is in steps of {step} MW. "
            "An outage between two levels is shared between them, which keeps the mean."
        ).format(limit=whole(MOST_LEVELS), step=number(float(table.grid.step)))
        yield warning("grid_coarsened", message, _("Round the capacities for an exact table."))


def _load_warnings(table: OutageTable, adequacy: Adequacy | None) -> Iterator[Problem]:
    if adequacy is None:
        return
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
