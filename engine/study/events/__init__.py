"""The analysis of an outage log."""

from engine.study.events.analysis import analyse_log, fit_runs
from engine.study.events.labels import Labels
from engine.study.events.result import LogResult

__all__ = ["Labels", "LogResult", "analyse_log", "fit_runs"]
