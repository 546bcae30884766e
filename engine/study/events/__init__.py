"""The analysis of an outage log."""

from typing import TYPE_CHECKING

from engine.core.exports import on_first_use

if TYPE_CHECKING:
    from engine.study.events.analysis import analyse_log, fit_runs
    from engine.study.events.labels import Labels
    from engine.study.events.result import LogResult
else:
    __getattr__ = on_first_use(__name__, "analysis", "labels", "result")

__all__ = ["Labels", "LogResult", "analyse_log", "fit_runs"]
