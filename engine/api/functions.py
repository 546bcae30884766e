"""One function for each command. `data` is a DataFrame or a path; options are the command's own."""

from os import PathLike
from pathlib import Path
from typing import Any

from engine.api.calling import call
from engine.api.result import Result as Result
from engine.core.problems import InputError as InputError
from engine.study.file import open_study


def fit_weibull(data: Any, **options: Any) -> Result:
    """Fit life records: time, [state, count, …]. A plain list of numbers is failure times."""
    return call("weibull", data, options)


def analyse_yearly(data: Any, **options: Any) -> Result:
    """Yearly totals: period, failures, repair_hours, planned_hours."""
    return call("yearly", data, options, "years")


def analyse_ageing(data: Any = None, **options: Any) -> Result:
    """An asset register: asset, installed, ended, cause. Or, with no data, published parameters."""
    return call("ageing", data, options, "by_age")


def analyse_events(data: Any, **options: Any) -> Result:
    """The indices and trends of an outage log: unit, start, end, type, [capacity_mw, …]."""
    return call("events", data, options, "units")


def advise(data: Any, **options: Any) -> Result:
    """How often to overhaul, from an outage log, `overhaul_cost` and `failure_cost`."""
    return call("advise", data, options, "cycles")


def analyse_history(data: Any, **options: Any) -> Result:
    """The bad actors among work orders: asset, date or age, type, [cost, downtime, part]."""
    return call("history", data, options, "assets")


def solve_markov(data: Any, **options: Any) -> Result:
    """Markov models of units: model, state, capacity_mw, to, rate_per_hour."""
    return call("markov", data, options, "models")


def analyse_outage(data: Any, **options: Any) -> Result:
    """The capacity outage table of units, and with `load` their adequacy."""
    return call("outage", data, options, "table")


def rank_fmeca(data: Any, **options: Any) -> Result:
    """Rank an FMECA sheet."""
    return call("fmeca", data, options, "rows")


def compare_maintenance(data: Any, **options: Any) -> Result:
    """Compare `scenarios` of overhaul for these damage mechanisms."""
    return call("maintenance", data, options, "scenarios")


def open_report(path: str | PathLike[str]) -> Result:
    """A saved study, with its findings and its reports."""
    return Result(open_study(Path(path)).followed())
