"""From an asset register to its law, its forecast and their sensitivity."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import listed, number, percent, whole
from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import InputError, Problem, refusal
from engine.core.progress import tick
from engine.life.ageing import AgeingLaw, UnreportedBounds
from engine.life.bounds import Bounds, Pair
from engine.life.fisher import FisherBounds
from engine.life.fleet import (
    DAYS_PER_YEAR,
    Assumptions,
    Fleet,
    FleetFit,
    Register,
    fit_fleet,
    forecast_bounds,
    forecast_counts,
    observe,
)
from engine.life.repaired.forecast import Count
from engine.life.weibull import Weibull
from engine.study.ageing.warnings import fit_warnings, record_warnings
from engine.study.causes import Cause, causes_of
from engine.study.kinds.life import FitSettings
from engine.study.kinds.register import AssetRegister
from engine.study.life import fit_sample
from engine.study.model import Study
from engine.tables.dates import SECONDS_PER_DAY, to_seconds

FORECAST_YEARS = 10
LARGEST_FLEET = 1e10
MANY_FAILURES = 500  # from here on Fisher bounds are as good as any, and far quicker


@dataclass(frozen=True)
class Variant:
    """The result with one assumption changed."""

    assumption: str  # the register's field
    label: str
    law: AgeingLaw
    next_year: float


@dataclass(frozen=True, eq=False)
class AgeingResult:
    law: AgeingLaw
    r2: float | None
    bounds: Bounds | None
    fleet: Fleet
    causes: list[Cause]
    ageing_by_year: Floats  # for ages 1, 2, …
    forecast: Floats | None  # None where nothing is in service
    forecast_bounds: Pair | None  # of the expected number
    variants: tuple[Variant, ...]
    warnings: tuple[Problem, ...]
    counts: tuple[Count, ...] = ()  # each year's failures, with the range for the count itself


@remembered()
def analyse_register(data: AssetRegister) -> AgeingResult:
    if errors := [problem for problem in data.problems(Study()) if problem.is_error]:
        raise InputError(*errors)
    if data.fleet_size and not 1 <= data.fleet_size <= LARGEST_FLEET:
        message = _("A fleet cannot have {count} assets.").format(count=number(data.fleet_size))
        remedy = _("Enter a fleet size from 1 to {limit}.").format(limit=whole(LARGEST_FLEET))
        raise refusal("fleet_size", message, remedy, data.place())
    tick(0.2)
    causes = causes_of(data)
    register, assumed = _register(data, causes), _assumptions(data)
    fleet = observe(register, assumed)
    with data.located(data.table).locating():
        _refuse_if_unusable(data, fleet, causes)
        fit = _fit(data, fleet)
        bounds = _bounds(data, fleet, fit)
    tick(0.5)
    in_service = bool(fleet.serving_count.any())
    oldest = float(fleet.sample.time.max(initial=0))
    return AgeingResult(
        fit.law,
        fit.r2,
        bounds,
        fleet,
        causes,
        fit.law.ageing_by_year(int(np.clip(math.ceil(oldest) + FORECAST_YEARS, 30, 200))),
        fleet.expected_failures(fit.law, FORECAST_YEARS) if in_service else None,
        forecast_bounds(fleet, fit, FORECAST_YEARS, data.confidence) if in_service else None,
        tuple(_variants(data, register, assumed)),
        (*record_warnings(data, register, assumed), *fit_warnings(data, fleet, causes)),
        forecast_counts(fleet, fit, FORECAST_YEARS, data.confidence) if in_service else (),
    )


def _register(data: AssetRegister, causes: list[Cause]) -> Register:
    table = data.located(data.table)
    installed, ended = (table.numbers(key) / SECONDS_PER_DAY for key in ("installed", "ended"))
    count, over = table.numbers("count"), table.given("ended")
    names, codes = data.table.cells("cause").categories
    codes = codes[data.table.given("ended")]
    ageing = {cause.name.casefold() for cause in causes if cause.is_ageing}
    failing = {cause.name.casefold() for cause in causes if cause.is_failure}
    since, same_date = np.unique(installed[~over], return_inverse=True)
    return Register(
        to_seconds(data.as_of) / SECONDS_PER_DAY,
        installed[over],
        ended[over],
        count[over],
        np.array([name.casefold() in failing for name in names], bool)[codes],
        np.array([name.casefold() in ageing for name in names], bool)[codes],
        since,
        np.bincount(same_date, count[~over]).astype(float),
    )


def _assumptions(data: AssetRegister) -> Assumptions:
    start = to_seconds(data.records_from) / SECONDS_PER_DAY if data.records_from else -math.inf
    return Assumptions(start, data.reporting_rate, data.fleet_size, data.monthly_growth)


def _refuse_if_unusable(data: AssetRegister, fleet: Fleet, causes: list[Cause]) -> None:
    if data.records_from and data.records_from >= data.as_of:
        message = _("The records must begin before the as-of date.")
        raise refusal("records_after_as_of", message, _("Correct one of the two dates."))
    if data.method == "typed":
        if data.fleet_size and not (fleet.sample.failures or fleet.random_failures):
            message = _("Survivors cannot be estimated without a failure to give the oldest age.")
            raise refusal("no_failure", message, _("Add the failures, or clear the fleet size."))
        return
    if not (fleet.sample.failures or fleet.random_failures):
        raise refusal(
            "no_failure",
            _("The register holds no failure since the records began."),
            _("Give each failed asset an end date and a cause, or type published parameters."),
        )
    if not fleet.sample.failures:
        raise refusal(
            "no_ageing_failure",
            _("No failure has a cause that is classed as ageing."),
            _("Say which of these are ageing: {causes}.").format(
                causes=listed(cause.name for cause in causes if cause.failures and cause.is_failure)
            ),
        )
    if fleet.exposure <= 0:
        message = _("No asset was in service for any time since the records began.")
        raise refusal("no_exposure", message, _("Check the start of the records."))


def _fit(data: AssetRegister, fleet: Fleet) -> FleetFit:
    if data.method != "typed":
        return fit_fleet(fleet, by_points=data.method == "km")
    if data.shape is None or data.scale_years is None:
        raise refusal("no_line", _("Typed parameters need a shape and a scale."), _("Enter both."))
    return FleetFit(AgeingLaw(Weibull(data.shape, data.scale_years), data.random_rate))


def _bounds(data: AssetRegister, fleet: Fleet, fit: FleetFit) -> Bounds | None:
    if fit.recorded is None or fit.covariance is None:
        return None
    recorded: Bounds | None = FisherBounds(fit.recorded, fit.covariance, data.confidence)
    if fleet.sample.failures < MANY_FAILURES:
        recorded = fit_sample(fleet.sample, FitSettings(confidence=data.confidence)).bounds
    return recorded and UnreportedBounds(recorded, fit.law.weibull, data.reporting_rate)


def _variants(data: AssetRegister, register: Register, assumed: Assumptions) -> Iterator[Variant]:
    if data.method == "typed":
        return
    for assumption, label, changed in _other_assumptions(assumed):
        tick()
        fleet = observe(register, changed)
        if fleet.exposure <= 0:
            continue
        try:
            law = _fit(data, fleet).law
        except InputError:
            continue  # such as later records that hold no failure
        yield Variant(assumption, label, law, float(fleet.expected_failures(law, 1)[0]))


def _other_assumptions(assumed: Assumptions) -> Iterator[tuple[str, str, Assumptions]]:
    rate, growth = assumed.reporting_rate, assumed.monthly_growth
    if assumed == Assumptions(monthly_growth=growth):
        return
    for other in sorted({rate * 0.5, min(1.0, rate * 1.5), 1.0} - {rate} if rate < 1 else {0.5}):
        label = _("Reporting rate {share}").format(share=percent(other))
        yield "reporting_rate", label, replace(assumed, reporting_rate=other)
    if assumed.fleet_size:
        for other in (growth / 2, growth * 2):
            label = _("Growth of {share} a month").format(share=percent(other))
            yield "monthly_growth", label, replace(assumed, monthly_growth=other)
        for other in (assumed.fleet_size * 0.8, assumed.fleet_size * 1.2):
            label = _("Fleet of {count}").format(count=whole(other))
            yield "fleet_size", label, replace(assumed, fleet_size=other)
    if math.isfinite(assumed.records_from):
        for shift, label in (
            (-DAYS_PER_YEAR, _("Records begin a year earlier")),
            (DAYS_PER_YEAR, _("Records begin a year later")),
        ):
            yield "records_from", label, replace(assumed, records_from=assumed.records_from + shift)
