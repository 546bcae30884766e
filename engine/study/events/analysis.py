"""The steps from an outage log to its result."""

from dataclasses import replace

import numpy as np

from engine.core.arrays import Ints
from engine.core.memo import remembered
from engine.core.problems import InputError
from engine.core.progress import tick
from engine.events.ages import ages_of
from engine.events.indices import tally
from engine.events.log import HOUR, Period
from engine.events.outages import ForcedOutages, forced_outages, overhauls
from engine.events.runs import Runs
from engine.events.stops import Stops, planned_stops, with_overhauls
from engine.events.sweep import sweep
from engine.life.sample import Sample
from engine.study.events.reading import read_log
from engine.study.events.result import LogResult, running_share
from engine.study.events.setting_warnings import age_warnings, setting_warnings
from engine.study.events.warnings import reading_warnings, sweep_warnings
from engine.study.kinds.events import OutageLog
from engine.study.kinds.life import FitSettings
from engine.study.life import LifeFit, fit_sample
from engine.study.model import Study
from engine.tables.dates import to_seconds
from engine.tables.words import folded


@remembered(size=4)
def analyse_log(log: OutageLog) -> LogResult:
    if errors := [problem for problem in log.problems(Study()) if problem.is_error]:
        raise InputError(*errors)
    tick(0.2)
    read = read_log(log)
    period, places = read.period, {folded(name): unit for unit, name in enumerate(read.units)}
    tick(0.4)
    stops, stop_rows = planned_stops(read.events, period)
    stops = _ticked(log, places, stops.from_length(log.overhaul_days))
    timeline = sweep(with_overhauls(read.events, stops, stop_rows), period)
    tick(0.7)
    outages = forced_outages(timeline)
    indices = tally(timeline, outages)
    share = running_share(indices.summed())
    ages = ages_of(timeline, outages, *_times_as_new(log, places, stops, period), share)
    tick(0.8)
    warnings = (
        *age_warnings(log, read.units, ages, stops, len(outages.event)),
        *reading_warnings(read),
        *sweep_warnings(
            read.table, read.rows, read.units, timeline, outages, ages.runs, overhauls(timeline)
        ),
        *setting_warnings(log, read, stops),
    )
    return LogResult(
        read.units,
        read.subsystem,
        read.cause,
        timeline,
        outages,
        indices,
        ages.runs if ages.is_trend_only else ages.runs.take(ages.run_is_known),
        ages.at_end,
        warnings,
        stops,
        ages,
        () if log.period_end else _closing(outages, period),
    )


def fit_runs(runs: Runs, confidence: float) -> LifeFit:
    """The left-truncated Weibull fit, which is the power-law (Crow-AMSAA) model."""
    sample = Sample(runs.time, runs.failed, entry=runs.entry if runs.entry.any() else None)
    return fit_sample(sample, FitSettings(confidence=confidence))


def _ticked(log: OutageLog, places: dict[str, int], stops: Stops) -> Stops:
    is_overhaul = stops.is_overhaul.copy()
    for one in log.ticks:
        stop = stops.at(places.get(folded(one.unit), -1), to_seconds(one.during))
        if stop is not None:
            is_overhaul[stop] = one.is_overhaul
    return replace(stops, is_overhaul=is_overhaul)


def _times_as_new(
    log: OutageLog, places: dict[str, int], stops: Stops, period: Period
) -> tuple[Ints, Ints]:
    """Units and times, beside those of the overhauls within the period."""
    earlier = stops.take(stops.is_overhaul & (stops.end <= period.start))
    found = [*zip(earlier.unit.tolist(), earlier.end.tolist(), strict=True)]
    given = ((places.get(folded(name)), to_seconds(day)) for name, day in log.last_overhauls)
    found += [(unit, time) for unit, time in given if unit is not None]
    if log.ages_from_start:
        dated = {unit for unit, time in found if time <= period.start}
        found += [(unit, period.start) for unit in places.values() if unit not in dated]
    unit, time = np.array(found, np.int64).reshape(-1, 2).T
    return unit, time


def _closing(outages: ForcedOutages, period: Period) -> tuple[int, ...]:
    end = period.times(outages.moment) + np.rint(outages.hours * HOUR)
    return tuple(outages.event[(end >= period.end) & ~outages.unfinished].tolist())
