"""From a study's cases, calendars and load to the results of the outage chart."""

from typing import TYPE_CHECKING

from engine.core.exports import on_first_use

if TYPE_CHECKING:
    from engine.study.outage.cases import (
        COMPARED_RISKS,
        CaseResult,
        analyse_case,
        importance,
        table_columns,
    )
    from engine.study.outage.edits import scaled_copy, with_rescaled, with_unit_of
    from engine.study.outage.fleet import Fleet, fleet_of
    from engine.study.outage.load import hourly_load
else:
    __getattr__ = on_first_use(__name__, "cases", "edits", "fleet", "load")

__all__ = [
    "COMPARED_RISKS",
    "CaseResult",
    "Fleet",
    "analyse_case",
    "fleet_of",
    "hourly_load",
    "importance",
    "scaled_copy",
    "table_columns",
    "with_rescaled",
    "with_unit_of",
]
