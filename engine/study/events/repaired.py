"""A log's units and subsystems as repaired equipment."""

import numpy as np

from engine.core.i18n import _
from engine.core.memo import remembered
from engine.events.runs import Runs
from engine.life.repaired.process import Process
from engine.study.events.result import LogResult
from engine.study.kinds.life import FitSettings
from engine.study.repaired import Equipment, RepairedResult, Shape, analyse_repaired, shapes_of
from engine.tables.units import HOURS_PER_YEAR


@remembered(size=4)
def units_as_repaired(result: LogResult, confidence: float) -> RepairedResult:
    """Every failure, whatever its subsystem. Raises InputError where no unit ever ran."""
    equipment = Equipment(
        _process(result.runs),
        np.array(result.present_ages),
        _("h"),
        HOURS_PER_YEAR * result.running_share,
        from_renewal=not result.is_trend_only,
    )
    return analyse_repaired(equipment, FitSettings(confidence=confidence))


@remembered(size=4)
def subsystem_shapes(result: LogResult, confidence: float, most: int) -> list[Shape]:
    """Of the subsystems with the most forced outages."""
    counts, names = result.failures_by_subsystem, result.subsystem.names
    codes = [
        code for code in np.argsort(-counts, kind="stable").tolist() if counts[code] and names[code]
    ]
    return shapes_of(
        {names[code]: _process(result.runs_of(code)) for code in codes[:most]}, confidence
    )


def _process(runs: Runs) -> Process:
    ends = runs.ends_cycle
    return Process(*runs.stretches, (np.cumsum(ends) - ends)[runs.failed], runs.time[runs.failed])
