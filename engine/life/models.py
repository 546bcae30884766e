"""Each model fitted by maximum likelihood with the bounds it allows, and the models compared."""

import math
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from engine.core.i18n import _
from engine.core.problems import InputError, Problem, refusal
from engine.core.progress import map_in_stages
from engine.life.bounds import Bounds, ParallelBounds
from engine.life.calibrated import calibrated_bounds
from engine.life.conditional import (
    ConditionalBounds,
    LogGamma,
    has_conditional_density,
    is_stopped_at_a_failure,
    weibull_shape_law,
)
from engine.life.distribution import Distribution
from engine.life.fisher import FisherBounds
from engine.life.known_shape import best_line_of_shape, likelihood_offsets
from engine.life.likelihood import LikelihoodFit, LogAges, fit_likelihood
from engine.life.lognormal import exact_lognormal_bounds, fit_lognormal
from engine.life.mixture import fit_mixture
from engine.life.names import Model, Wanted
from engine.life.profile import LikelihoodBounds, likelihood_drop
from engine.life.sample import Sample
from engine.life.threshold import fit_threshold

PARAMETERS: dict[Model, int] = {
    "weibull": 2,
    "weibull3": 3,
    "mixture": 5,
    "lognormal": 2,
    "exponential": 1,
}
CLOSE_AICC = 4.0  # a model within this of the best still has support
MANY_FAILURES = 200  # from here on, likelihood-ratio bounds are as good as calibrated ones


@dataclass(frozen=True, eq=False)
class ModelFit:
    line: Distribution
    loglik: float
    bounds: Bounds | None = None
    is_exact: bool = False  # whether the bounds hold the truth exactly as often as they say


@dataclass(frozen=True, eq=False)
class Candidate:
    model: Model
    fit: ModelFit | None
    refusal: Problem | None = None
    aicc: float = math.inf  # infinite with too few failures for the model's parameters
    behind: float = math.inf  # AICc above the best
    is_close: bool = False  # the records cannot tell it from the best


def fit_model(
    sample: Sample, model: Model = "weibull", wanted: Wanted = "auto", confidence: float = 0.9
) -> ModelFit:
    """Bounds that the records or the model do not allow give way to the automatic choice."""
    for name, known in ((model, get_args(Model)), (wanted, get_args(Wanted))):
        if name not in known:
            message = _("“{value}” is not a known name.").format(value=name)
            remedy = _("Use one of: {names}.").format(names=", ".join(known))
            raise refusal("unknown_name", message, remedy)
    if model == "weibull":
        return _weibull(sample, wanted, confidence)
    if model == "lognormal":
        return _lognormal(sample, wanted, confidence)
    if model == "exponential":
        return _exponential(sample, wanted, confidence)
    return ModelFit(*(fit_mixture(sample) if model == "mixture" else fit_threshold(sample)))


def compare_models(sample: Sample) -> list[Candidate]:
    """Best first, by AICc = 2k − 2ℓ + 2k(k + 1)/(n − k − 1), for k parameters.

    n counts the failures: a thousand young suspensions do not make six failures a large sample.
    """
    n = sample.failures

    def attempt(model: Model) -> Candidate:
        try:
            fit = fit_model(sample, model, "fisher")
        except InputError as error:
            return Candidate(model, None, error.problem)
        k = PARAMETERS[model]
        penalty = 2 * k * n / (n - k - 1) if n > k + 1 else math.inf
        return Candidate(model, fit, aicc=penalty - 2 * fit.loglik)

    tried = sorted(map_in_stages(attempt, PARAMETERS), key=lambda one: (one.aicc, not one.fit))
    best = tried[0]

    def against_best(one: Candidate) -> Candidate:
        if not (one.fit and best.fit and math.isfinite(one.aicc)):
            return one
        # The penalty for a small sample alone rules no model out, so the plain AIC counts too.
        behind, gain = one.aicc - best.aicc, one.fit.loglik - best.fit.loglik
        plain = 2 * (PARAMETERS[one.model] - PARAMETERS[best.model] - gain)
        return replace(one, behind=behind, is_close=min(behind, plain) < CLOSE_AICC)

    return [against_best(one) for one in tried]


def _weibull(sample: Sample, wanted: Wanted, confidence: float) -> ModelFit:
    fit = fit_likelihood(sample)
    bounds = _weibull_bounds(sample, fit, wanted, confidence).judged_by(sample.failures)
    exact = isinstance(bounds, ConditionalBounds) and is_stopped_at_a_failure(sample)
    return ModelFit(fit.weibull, fit.loglik, bounds, exact)


def _weibull_bounds(
    sample: Sample, fit: LikelihoodFit, wanted: Wanted, confidence: float
) -> Bounds:
    line = fit.weibull
    if wanted == "fisher":
        return FisherBounds(line, fit.covariance, confidence)
    if wanted in ("auto", "conditional"):
        if (wanted != "auto" or is_stopped_at_a_failure(sample)) and has_conditional_density(
            sample
        ):
            ages = LogAges(sample)
            law = weibull_shape_law(ages, math.log(line.shape))
            return ConditionalBounds(line, law, LogGamma(ages.exact_failures), confidence)
        wanted = "calibrated" if sample.failures < MANY_FAILURES else "likelihood"
    if wanted == "calibrated":
        return calibrated_bounds(sample, line, confidence)
    return LikelihoodBounds(line, LogAges(sample), fit.covariance, confidence)


def _lognormal(sample: Sample, wanted: Wanted, confidence: float) -> ModelFit:
    fit = fit_lognormal(sample)
    if wanted == "fisher":
        return ModelFit(fit.line, fit.loglik, FisherBounds(fit.line, fit.covariance, confidence))
    complete = is_stopped_at_a_failure(sample) and not sample.time[~sample.failed].any()
    if wanted != "likelihood" and complete:
        return ModelFit(fit.line, fit.loglik, exact_lognormal_bounds(fit, confidence), True)
    bounds = LikelihoodBounds(fit.line, fit.terms, fit.covariance, confidence)
    return ModelFit(fit.line, fit.loglik, bounds)


def _exponential(sample: Sample, wanted: Wanted, confidence: float) -> ModelFit:
    if not sample.failures:
        raise refusal(
            "no_failure",
            _("Nothing has failed, so the records cannot give a rate."),
            _("Give a known shape of 1, which bounds the rate from above."),
        )
    ages = LogAges(sample)
    line, peak = best_line_of_shape(ages, 1.0)
    if wanted == "fisher":
        margin = peak.width * math.sqrt(2 * likelihood_drop(confidence))
        bounds = ParallelBounds(line, confidence, "fisher", (-margin, margin))
    elif wanted != "likelihood" and is_stopped_at_a_failure(sample):
        tails = 0.5 + np.array([-0.5, 0.5]) * confidence
        low, high = LogGamma(sample.failures).quantile(tails).tolist()
        bounds = ParallelBounds(line, confidence, "conditional", (low, high))
    else:
        offsets = likelihood_offsets(ages, 1.0, peak, confidence)
        bounds = ParallelBounds(line, confidence, "likelihood", offsets)
    return ModelFit(line, peak.value, bounds, bounds.method == "conditional")
