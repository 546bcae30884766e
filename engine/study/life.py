"""Fitting a study's life records as their settings say."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from engine.core.formatting import percent, span
from engine.core.i18n import _, ngettext
from engine.core.memo import remembered
from engine.core.problems import InputError, Problem, refusal, warning
from engine.life.bounds import Bounds, Pair
from engine.life.distribution import Distribution
from engine.life.known_shape import KnownShapeFit, fit_known_shape, fit_shape_range
from engine.life.law import HazardLaw, hazard_law
from engine.life.likelihood import log_likelihood, no_failure
from engine.life.models import ModelFit, fit_model
from engine.life.positions import Positions, plotting_positions
from engine.life.regression import fit_regression
from engine.life.sample import Sample
from engine.life.weibull import Weibull
from engine.study.kinds.life import FitSettings, LifeData, LifeTable
from engine.tables.units import conversion

FEW_FAILURES = 10
FEW_ITEMS = 15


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


def fit_life(data: LifeData) -> LifeFit:
    """All the data set's records as one sample."""
    return _fit_life(data.changed(fit=data.fit.of_the_line(), overlay=()))


@remembered(size=64)
def _fit_life(data: LifeData) -> LifeFit:
    table = data.valid(data.table)
    with table.locating():
        return fit_sample(sample_of(table), data.fit)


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
    factor = conversion(data.time_unit, "years")
    if factor is None:
        raise refusal(
            "not_a_time_unit",
            _("Its ages are in {unit}, which cannot be turned into years.").format(
                unit=data.own_unit()
            ),
            _("Give the data set a unit of time."),
            data.place(),
        )
    return factor / data.running_share


def decision_law(sample: Sample, settings: FitSettings) -> HazardLaw:
    """A line by hand is taken as certain; a given shape replaces the weak prior."""
    if settings.method == "hand":
        return HazardLaw.certain(fit_sample(sample, settings).weibull)
    if settings.fitted_model == "exponential":
        return hazard_law(sample, (1.0, 1.0))
    if settings.fitted_model != "weibull":
        raise _not_a_weibull()
    return hazard_law(sample, settings.given_shapes)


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
    warnings = _few_failures(sample)
    if settings.method == "mle":
        fit = fit_model(sample, settings.model, settings.bounds, settings.confidence)
        warnings += _doubts_of_bounds(sample, settings, fit)
        return LifeFit(
            sample, settings, points, fit.line, fit.loglik, bounds=fit.bounds, warnings=warnings
        )
    if given := settings.given_shapes:
        known = _with_given_shape(sample, settings, *given)
        warnings += _doubts_of_shape(sample, *given)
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


def _few_failures(sample: Sample) -> tuple[Problem, ...]:
    count = round(sample.failures)
    if count >= FEW_FAILURES:
        return ()
    if not count:
        message = _("Nothing has failed, so the line is a lower bound on life, not an estimate.")
        return (warning("few_failures", message),)
    message = ngettext(
        "The fit rests on {count} failure.", "The fit rests on {count} failures.", count
    )
    remedy = _("Decide by the bounds, not by the line.")
    return (warning("few_failures", message.format(count=count), remedy),)


def _doubts_of_bounds(sample: Sample, settings: FitSettings, fit: ModelFit) -> tuple[Problem, ...]:
    remedy = _("Let the bounds be chosen automatically.")
    if fit.bounds and settings.bounds == "conditional" and not fit.is_exact:
        if fit.bounds.method == "conditional":
            message = _(
                "Conditional bounds are exact only where every suspension stands at the last "
                "failure. Here they are approximate."
            )
            return (warning("bounds_not_exact", message, remedy),)
        message = _("These records have no exact bounds, so likelihood-ratio bounds are shown.")
        return (warning("bounds_not_exact", message),)
    if fit.bounds and settings.bounds == "fisher" and sample.failures < 2 * FEW_FAILURES:
        message = _("With so few failures, Fisher bounds miss the truth more often than they say.")
        return (warning("bounds_too_narrow", message, remedy),)
    few_items = sample.failures + sample.suspensions < FEW_ITEMS
    if fit.bounds and not fit.is_exact and few_items and not sample.has_late_entry:
        message = _("With so few items, likelihood-ratio bounds are somewhat too narrow.")
        return (warning("bounds_too_narrow", message, _("Leave a margin beyond them.")),)
    return ()


def _doubts_of_shape(sample: Sample, low: float, high: float) -> tuple[Problem, ...]:
    try:
        own = fit_model(sample, confidence=0.95).bounds
    except InputError:
        return ()
    if own is None or sample.failures < 2 or (own.shape()[0] <= high and low <= own.shape()[1]):
        return ()
    message = _(
        "The records disagree with the shape that was given: by themselves they put it at "
        "{bounds} ({confidence} bounds)."
    ).format(bounds=span(own.shape(), 2), confidence=percent(own.confidence))
    return (warning("shape_disagrees", message, _("Check it, or use maximum likelihood.")),)
