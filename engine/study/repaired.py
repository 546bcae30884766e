"""The analysis of repaired equipment, whether a log, a history or life records hold it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import number, quantity, whole
from engine.core.i18n import _, ngettext
from engine.core.memo import remembered
from engine.core.problems import InputError, Problem, refusal, warning
from engine.core.progress import map_in_stages
from engine.life.law import HazardLaw, hazard_law
from engine.life.repaired.forecast import Count, failures_within, mtbf_bounds, rate_bounds
from engine.life.repaired.mean_cumulative import MeanCumulative, mean_cumulative_failures
from engine.life.repaired.process import Process
from engine.life.sample import Sample
from engine.life.weibull import Weibull
from engine.study.kinds.life import FitSettings, LifeData
from engine.study.life import FEW_FAILURES, LifeFit, fit_sample, life_sample
from engine.tables.units import conversion

FEWEST_FOR_A_SHAPE = 3
MOST_FAILURES_AS_RUNS = 2000  # beyond this, small-sample bounds differ from the plain by nothing
ANY_SHAPE = (0.01, 100.0)  # a prior so wide that it is none
FURTHEST = 1.75  # times the oldest age seen: a forecast that goes further is in doubt
LATEST_SHARE = 0.2  # of the ages, against which the power law is checked
LEAST_RISK = 1e-4  # as at the highest confidence that can be set

Verdict = Literal["ages", "improves", "unclear", "too_few", "given"]


@dataclass(frozen=True, eq=False)
class Equipment:
    process: Process
    present_ages: Floats  # of the items still in use
    unit: str  # of the ages, in the reader's language
    year: float | None  # the age that a calendar year adds; None where ages are no times
    from_renewal: bool = True  # or else from the start of the records, which shows no ageing


@dataclass(frozen=True, eq=False)
class Shape:
    """What the power law says of one subsystem or asset."""

    name: str
    failures: int
    fit: LifeFit | None

    @property
    def line(self) -> Weibull | None:
        return self.fit.weibull if self.fit else None

    @property
    def bounds(self) -> tuple[float, float] | None:
        return self.fit.bounds.shape() if self.fit and self.fit.bounds else None

    @property
    def verdict(self) -> Verdict:
        if self.fit is None:
            return "too_few"
        if self.bounds is None or self.fit.settings.method != "mle":
            return "given"
        return "ages" if self.bounds[0] > 1 else "improves" if self.bounds[1] < 1 else "unclear"

    def ages_among(self, compared: int) -> bool:
        """Whether it still ages once the risk of a false alarm is shared out (Bonferroni)."""
        if self.fit is None or self.verdict != "ages":
            return False
        risk = max((1 - self.fit.settings.confidence) / compared, LEAST_RISK)
        strict = fit_sample(self.fit.sample, self.fit.settings.changed(confidence=1 - risk))
        return replace(self, fit=strict).verdict == "ages"


@dataclass(frozen=True)
class Mtbf:
    value: float  # infinite with no failure
    bounds: tuple[float, float] | None


@dataclass(frozen=True, eq=False)
class RepairedResult:
    equipment: Equipment
    confidence: float
    mcf: MeanCumulative
    shape: Shape
    average: Mtbf  # over all the time watched
    present: Mtbf | None  # of one item, by the power law
    next_year: Count | None  # of all the items in use
    doubts: tuple[Problem, ...]

    @property
    def is_trend_spurious(self) -> bool:
        """Pooling can show a trend that no item has, as when the worst are renewed most."""
        process, line = self.equipment.process, self.shape.line
        if line is None or self.shape.verdict not in ("ages", "improves"):
            return False
        own_trend = process.lateness(1.0) * (1 if line.shape > 1 else -1)
        return abs(process.lateness(line.shape)) > 2.5 and own_trend < 2


def analyse_repaired(equipment: Equipment, settings: FitSettings) -> RepairedResult:
    process, confidence = equipment.process, settings.confidence
    if process.exposure <= 0:
        message = _("The records cover no time, so they cannot give a failure rate.")
        raise refusal("no_running_time", message, _("Add later records, or say when they end."))
    sample, shape = _sample(process), shape_of("", process, settings)
    law = _law(sample, settings, shape)
    low, high = mtbf_bounds(np.array([process.failures]), np.array([process.exposure]), confidence)
    mean = process.exposure / process.failures if process.failures else np.inf
    ages, year = equipment.present_ages, equipment.year
    return RepairedResult(
        equipment,
        confidence,
        mean_cumulative_failures(process),
        shape,
        Mtbf(mean, (float(low[0]), float(high[0]))),
        _present(sample, shape, ages[ages > 0]),
        failures_within(law, ages, year, confidence) if year and len(ages) else None,
        (*_few_failures(process.failures), *_misfit(equipment, shape.line), *_far_ahead(equipment)),
    )


@remembered(size=64)
def analyse_repaired_records(data: LifeData) -> RepairedResult:
    """The rows are runs. Those of one item follow each other, as a log or a history gives them."""
    table = data.valid(data.table)
    runs, per_year = life_sample(data), conversion("years", data.time_unit)
    entry = np.zeros(len(runs.time)) if runs.entry is None else runs.entry
    equipment = Equipment(
        Process.chained(entry, runs.time, runs.failed),
        np.array(data.present_ages),
        data.own_unit(),
        per_year and per_year * data.running_share,
        not data.trend_only,
    )
    with table.locating():
        if runs.has_intervals or runs.count is not None:
            message = _("Runs of repaired equipment can have no count and no interval.")
            raise refusal("not_runs", message, _("Give each failure a row, with its age."))
        return analyse_repaired(equipment, data.fit)


def shapes_of(processes: Mapping[str, Process], confidence: float) -> list[Shape]:
    settings = FitSettings(confidence=confidence)
    return map_in_stages(lambda name: shape_of(name, processes[name], settings), processes)


def shape_of(name: str, process: Process, settings: FitSettings) -> Shape:
    """Ranks and other models describe lives, so a process is always given the power law."""
    settings = settings.changed(model="weibull")
    if settings.method in ("rry", "rrx"):
        settings = settings.changed(method="mle")
    if process.failures > MOST_FAILURES_AS_RUNS:
        settings = settings.changed(bounds="likelihood")
    fit = None
    if settings.method != "mle":
        fit = fit_sample(_sample(process), settings)
    elif process.failures >= FEWEST_FOR_A_SHAPE:
        with suppress(InputError):
            fit = fit_sample(_sample(process), settings)
    has_line = fit and isinstance(fit.line, Weibull) and not fit.is_only_a_bound
    return Shape(name, process.failures, fit if has_line else None)


def _sample(process: Process) -> Sample:
    return process.condensed() if process.failures > MOST_FAILURES_AS_RUNS else process.runs()[0]


def _law(sample: Sample, settings: FitSettings, shape: Shape) -> HazardLaw:
    if settings.method == "hand" and shape.line:
        return HazardLaw.certain(shape.line)
    steady = (1.0, 1.0) if shape.fit is None else None  # too few failures to extrapolate a trend
    return hazard_law(sample, settings.given_shapes or steady, survivors=1.0)


def _present(sample: Sample, shape: Shape, ages: Floats) -> Mtbf | None:
    if shape.fit is None or not len(ages):
        return None
    settings, rate = shape.fit.settings, float(shape.fit.weibull.hazard(ages).mean())
    if settings.method == "hand" or not rate:
        return Mtbf(1 / rate if rate else np.inf, None)
    law = hazard_law(sample, settings.given_shapes or ANY_SHAPE, survivors=1.0)
    low, high = rate_bounds(law, ages, settings.confidence)
    return Mtbf(1 / rate, (1 / high, 1 / low))


def _few_failures(count: int) -> tuple[Problem, ...]:
    if not 0 < count < FEW_FAILURES:
        return ()
    message = ngettext(
        "The fit rests on {count} failure.", "The fit rests on {count} failures.", count
    )
    remedy = _("Decide by the bounds, not by the line.")
    return (warning("few_failures", message.format(count=count), remedy),)


def _far_ahead(equipment: Equipment) -> tuple[Problem, ...]:
    ages, oldest = equipment.present_ages, equipment.process.end.max()
    if not (equipment.year and len(ages)) or ages.max() + equipment.year <= FURTHEST * oldest:
        return ()
    message = _("Next year reaches far beyond the oldest age in the records, {age}.")
    message = message.format(age=quantity(oldest, equipment.unit, 3))
    return (warning("beyond_the_records", message, _("Take the forecast as rough.")),)


def _misfit(equipment: Equipment, line: Weibull | None) -> tuple[Problem, ...]:
    """The forecast carries the curve's end forward, so that end must follow the records."""
    if line is None:
        return ()
    process = equipment.process
    latest = replace(process, start=process.end - LATEST_SHARE * (process.end - process.start))
    seen = int((process.age > latest.start[process.system]).sum())
    hazards = line.cumulative_hazard(latest.end) - line.cumulative_hazard(latest.start)
    expected = float(hazards.sum())
    if abs(seen - expected) <= max(3 * np.sqrt(expected), 0.1 * expected, 3):
        return ()
    message = _(
        "The power law does not follow the latest records: the last fifth of the time watched "
        "holds {seen} failures, where it expects {expected}."
    ).format(seen=whole(seen), expected=number(expected, 3))
    remedy = _("Take the present MTBF and the forecast as rough, and read the chart.")
    return (warning("power_law_misfit", message, remedy),)
