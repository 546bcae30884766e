"""Fitting a study's life records as their settings say."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import InputError, Problem, refusal
from engine.life.bounds import Bounds, Pair
from engine.life.distribution import Distribution
from engine.life.known_shape import KnownShapeFit, fit_known_shape, fit_shape_range
from engine.life.law import HazardLaw, hazard_law
from engine.life.likelihood import log_likelihood, no_failure
from engine.life.models import fit_model
from engine.life.positions import Positions, plotting_positions
from engine.life.regression import fit_regression
from engine.life.sample import Sample
from engine.life.weibull import Weibull
from engine.study.kinds.life import FitSettings, LifeData, LifeTable, PlanSettings
from engine.study.life.doubts import doubts_of_ages, doubts_of_bounds, doubts_of_shape, few_failures


@dataclass(frozen=True, eq=False)
class LifeFit:
    sample: Sample
    settings: FitSettings
    points: Positions
    line: Distribution
    loglik: float
    r2: float | None = None
    bounds: Bounds | None = None
    scale_lower: float | None = None  # one-sided, where the shape was given
    warnings: tuple[Problem, ...] = ()

    @property
    def weibull(self) -> Weibull:
        """The line, for analyses that work with a shape and a scale."""
        if not isinstance(self.line, Weibull):
            raise _not_a_weibull()
        return self.line

    @property
    def is_only_a_bound(self) -> bool:
        """Nothing has failed, so the line marks the shortest life that the records allow."""
        return self.bounds is not None and self.bounds.one_sided


def sample_of(table: LifeTable) -> Sample:
    count, entry, interval = table.numbers("count"), table.numbers("entry"), table.in_state("I")
    return Sample(
        table.numbers("time"),
        table.in_state("F"),
        None if (count == 1).all() else count,
        np.where(interval, table.numbers("time_end"), np.nan) if interval.any() else None,
        entry if entry.any() else None,
    )


def life_sample(data: LifeData) -> Sample:
    """Refuses records with an error in any cell."""
    table, problems = data.checked()
    if errors := [problem for problem in problems if problem.is_error]:
        raise InputError(*errors)
    return sample_of(table)


def fit_life(data: LifeData) -> LifeFit:
    """All the data set's records as one sample."""
    return _fit_life(data.changed(fit=data.fit.of_the_line(), overlay=(), plan=PlanSettings()))


@remembered(size=64)
def _fit_life(data: LifeData) -> LifeFit:
    sample = life_sample(data)
    with data.located(data.table).locating():
        fit = fit_sample(sample, data.fit)
    return replace(fit, warnings=(*doubts_of_ages(data), *fit.warnings))


def life_in_years(data: LifeData) -> Weibull:
    """The fitted line with its scale in years, for the analyses that link to it."""
    factor, fit = years_per_unit(data), fit_life(data)
    try:
        return Weibull(fit.weibull.shape, fit.weibull.scale * factor)
    except InputError as error:
        raise InputError(replace(error.problem, place=data.place())) from error


def failure_probability_bounds(data: LifeData, years: ArrayLike) -> Pair | None:
    """Low and high bounds of the chance of failure by these ages; None if the fit has none."""
    ages = np.asarray(years, dtype=float) / years_per_unit(data)
    bounds = fit_life(data).bounds
    return bounds.unreliability(ages) if bounds else None


def years_per_unit(data: LifeData) -> float:
    if data.year is None:
        raise refusal(
            "not_a_time_unit",
            _("Its ages are in {unit}, which cannot be turned into years.").format(
                unit=data.own_unit()
            ),
            _("Give the data set a unit of time."),
            data.place(),
        )
    return 1 / data.year


def decision_law(sample: Sample, settings: FitSettings, repaired: bool = False) -> HazardLaw:
    """A line by hand is taken as certain; a given shape replaces the weak prior."""
    survivors = 1.0 if repaired else None
    if settings.method == "hand":
        return HazardLaw.certain(fit_sample(sample, settings).weibull)
    if settings.fitted_model == "exponential":
        return hazard_law(sample, (1.0, 1.0), survivors)
    if settings.fitted_model != "weibull":
        raise _not_a_weibull()
    return hazard_law(sample, settings.given_shapes, survivors)


def _not_a_weibull() -> InputError:
    return refusal(
        "not_a_weibull",
        _("A link needs a shape and a scale, and this data set has another model."),
        _("Choose the Weibull or the exponential model for it."),
    )


def fit_sample(sample: Sample, settings: FitSettings) -> LifeFit:
    points = plotting_positions(sample, settings.exact_ranks, settings.method in ("rry", "rrx"))

    def along(line: Weibull) -> LifeFit:
        return LifeFit(sample, settings, points, line, log_likelihood(sample, line))

    if settings.method == "hand":
        if settings.shape is None or settings.scale is None:
            raise refusal(
                "no_line", _("A line by hand needs a shape and a scale."), _("Enter both.")
            )
        return along(Weibull(settings.shape, settings.scale))
    warnings = few_failures(sample)
    if settings.method == "mle":
        fit = fit_model(sample, settings.model, settings.bounds, settings.confidence)
        warnings += doubts_of_bounds(sample, settings, fit)
        return LifeFit(
            sample, settings, points, fit.line, fit.loglik, bounds=fit.bounds, warnings=warnings
        )
    if given := settings.given_shapes:
        known = _with_given_shape(sample, settings, *given)
        warnings += doubts_of_shape(sample, *given)
        return replace(
            along(known.weibull),
            bounds=known.bounds,
            scale_lower=known.scale_lower,
            warnings=warnings,
        )
    if not sample.failures:
        raise no_failure()
    ranked = fit_regression(points, on_x=settings.method == "rrx")
    return replace(along(ranked.weibull), r2=ranked.r2, warnings=warnings)


def _with_given_shape(
    sample: Sample, settings: FitSettings, low: float, high: float
) -> KnownShapeFit:
    if low == high:
        return fit_known_shape(sample, low, settings.confidence)
    return fit_shape_range(sample, low, high, settings.confidence)
