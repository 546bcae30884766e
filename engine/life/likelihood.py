"""Maximum likelihood for the Weibull distribution, with observed information.

Ages enter as x = ln(t / t_max), so that no power overflows whatever the unit or the shape.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.i18n import _
from engine.core.problems import InputError, refusal
from engine.life.numerics import MOST_STEPS, Curve, climb
from engine.life.sample import Sample
from engine.life.weibull import Weibull

SMALLEST_SHAPE = 1e-3
LARGEST_SHAPE = 1e9
BLOCK_ROWS = 2**15  # few enough to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class LikelihoodFit:
    weibull: Weibull
    loglik: float
    covariance: Floats  # of (ln scale, ln shape)


class LogAges:
    """A sample reduced to the terms of its log-likelihood, in a = β ln(η/t_max) and β.

    With H(x) = exp(βx − a), it is the sum of ln h over exact failures, −H at each exit, +H at
    each late entry, and ln(1 − exp(H(start) − H(end))) over intervals.
    """

    def __init__(self, sample: Sample) -> None:
        time, failed, count = sample.time, sample.failed, sample.count
        self.has_intervals = sample.has_intervals
        longest = time.max(initial=0.0)
        if self.has_intervals and sample.end is not None:
            longest = max(longest, np.nanmax(sample.end))
        self.unit = float(longest) or 1.0
        if self.has_intervals and sample.end is not None:
            rows = sample.is_interval
            self.interval_weight = sample.weights[rows]
            self.interval_from_new = time[rows] == 0
            self.interval_start = np.log(np.where(time[rows] > 0, time[rows] / self.unit, 1.0))
            self.interval_end = np.log(sample.end[rows] / self.unit)
        if not time.all():  # an age of 0 adds no hazard
            aged = time > 0
            time, failed, count = time[aged], failed[aged], None if count is None else count[aged]
        self.x = time / self.unit
        np.log(self.x, out=self.x)
        failed_weight = failed.astype(float) if count is None else failed * count
        self.exact_failures = float(failed_weight.sum())
        self.sum_failed_x = float(failed_weight @ self.x)
        self.weight = count  # negative for an entry; None for one each
        if sample.entry is not None and sample.has_late_entry:
            late = sample.entry > 0
            exits = np.ones(len(time)) if count is None else count
            self.weight = np.concatenate([exits, -sample.weights[late]])
            self.x = np.concatenate([self.x, np.log(sample.entry[late] / self.unit)])

    def moments(self, shape: float) -> tuple[float, float, float]:
        """Σ w·e^(βx), and the same times x and times x²."""
        total = first = second = 0.0
        for start in range(0, len(self.x), BLOCK_ROWS):
            x = self.x[start : start + BLOCK_ROWS]
            terms = x * shape
            np.exp(terms, out=terms)
            if self.weight is not None:
                terms *= self.weight[start : start + BLOCK_ROWS]
            total += float(np.add.reduce(terms))
            first += float(terms.dot(x))
            terms *= x
            second += float(terms.dot(x))
        return total, first, second

    def derivatives(self, a: float, shape: float) -> tuple[float, Floats, Floats]:
        """The log-likelihood with its gradient and Hessian in (a, β)."""
        r = self.exact_failures
        with np.errstate(all="ignore"):
            h0, h1, h2 = np.array(self.moments(shape)) * np.exp(-a)
            value = r * (math.log(shape / self.unit) - a) + (shape - 1) * self.sum_failed_x - h0
            gradient = np.array([h0 - r, r / shape + self.sum_failed_x - h1])
            hessian = np.array([[-h0, h1], [h1, -r / shape**2 - h2]])
            if self.has_intervals:
                extra = self._interval_terms(a, shape)
                value, gradient, hessian = value + extra[0], gradient + extra[1], hessian + extra[2]
        return float(value), gradient, hessian

    def at_shape(self, shape: float) -> tuple[Curve, float]:
        """The log-likelihood as a function of a alone, and a first guess at its peak."""
        r, total = self.exact_failures, self.moments(shape)[0]
        constant = r * math.log(shape / self.unit) + (shape - 1) * self.sum_failed_x
        log_total = math.log(total) if total > 0 else -math.inf

        def exact(a: float) -> tuple[float, float, float]:
            expected = math.exp(min(log_total - a, 700.0))
            return constant - r * a - expected, expected - r, -expected

        if not self.has_intervals:
            return exact, max(log_total, -700.0) - math.log(r or 1)
        weight = self.interval_weight
        log_gap = shape * self.interval_end + np.log(-np.expm1(self._log_ratio(shape)))

        def with_intervals(a: float) -> tuple[float, float, float]:
            value, slope, curvature = exact(a)
            logs = np.minimum(log_gap - a, 6.5)
            gap = np.exp(np.maximum(logs, -600.0))
            share = gap / np.expm1(gap)
            return (
                value + float(weight @ (logs - np.log(share + gap))),
                slope - float(weight @ share),
                curvature + float(weight @ (share * (1 - share - gap))),
            )

        exposure = max(total + float(weight @ np.exp(log_gap)) / 2, 1e-300)
        return with_intervals, math.log(exposure / (r + weight.sum()))

    def _log_ratio(self, shape: float) -> Floats:
        """ln(H(start) / H(end)) of each interval."""
        log_ratio = shape * (self.interval_start - self.interval_end)
        return np.where(self.interval_from_new, -np.inf, log_ratio)

    def _interval_terms(self, a: float, shape: float) -> tuple[float, Floats, Floats]:
        start, end, weight = self.interval_start, self.interval_end, self.interval_weight
        at_end = np.exp(shape * end - a)
        log_ratio = self._log_ratio(shape)
        at_start, gap = at_end * np.exp(log_ratio), -at_end * np.expm1(log_ratio)
        gap_1, gap_2 = end * at_end - start * at_start, end**2 * at_end - start**2 * at_start
        inverse = 1 / np.expm1(gap)
        slope, curve = weight * inverse, -weight * inverse * (1 + inverse)
        cross = -(curve * gap + slope) @ gap_1
        return (
            float(weight @ np.log(-np.expm1(-gap))),
            np.array([-slope @ gap, slope @ gap_1]),
            np.array(
                [[curve @ gap**2 + slope @ gap, cross], [cross, curve @ gap_1**2 + slope @ gap_2]]
            ),
        )


def log_likelihood(sample: Sample, weibull: Weibull) -> float:
    ages = LogAges(sample)
    return ages.derivatives(weibull.shape * math.log(weibull.scale / ages.unit), weibull.shape)[0]


def fit_likelihood(sample: Sample) -> LikelihoodFit:
    try:
        return _fit(sample)
    except InputError as error:
        if not rises_to_shape_zero(sample):
            raise
        message = _(
            "The likelihood rises towards shape 0, so no line fits best. This happens by chance "
            "where few items were watched from new."
        )
        raise InputError(replace(error.problem, message=message)) from error


def rises_to_shape_zero(sample: Sample) -> bool:
    """Of records with no fit: whether that is the reason."""
    if not (sample.has_late_entry and sample.failures) or has_no_maximum(sample):
        return False
    return bool((sample.time > sample.entries).any())


def _fit(sample: Sample) -> LikelihoodFit:
    ages = LogAges(sample)
    if ages.has_intervals:
        return _fit_with_intervals(sample, ages)
    r = ages.exact_failures
    if r == 0:
        raise no_failure()
    if ages.sum_failed_x == 0:
        raise _no_maximum()
    shape, total, mean, variance = _solve_shape(ages, _first_shape(sample, ages))
    log_scale = math.log(total / r) / shape
    loglik = r * (math.log(shape * r / total / ages.unit) - 1) + (shape - 1) * ages.sum_failed_x
    # The observed information, inverted by hand.
    offset = mean - log_scale
    shape_variance = 1 / (r * (1 + shape**2 * variance))
    cross = offset * shape_variance
    covariance = [[1 / (r * shape**2) + offset * cross, cross], [cross, shape_variance]]
    return LikelihoodFit(_weibull(shape, log_scale, ages), loglik, np.array(covariance))


def _first_shape(sample: Sample, ages: LogAges) -> float:
    """A long table starts from the fit of every so many rows, which saves half its passes."""
    if (step := 4 * len(sample.time) // BLOCK_ROWS) > 4:
        with suppress(InputError):
            return fit_likelihood(sample.take(slice(None, None, step))).weibull.shape
    return min(max(-1.5 * ages.exact_failures / ages.sum_failed_x, 0.01), LARGEST_SHAPE)


def _solve_shape(ages: LogAges, shape: float) -> tuple[float, float, float, float]:
    """Root of the profile score 1/β + mean(x of failures) − S′/S, which falls as β grows."""
    mean_failed = ages.sum_failed_x / ages.exact_failures
    low, high = 0.0, math.inf
    for _step in range(MOST_STEPS):
        total, first, second = ages.moments(shape)
        if total <= 0 or not SMALLEST_SHAPE <= shape <= LARGEST_SHAPE:
            break
        mean = first / total
        variance = second / total - mean**2
        score = 1 / shape + mean_failed - mean
        low, high = (shape, high) if score > 0 else (low, shape)
        curvature = 1 / shape + shape * variance
        step = score / curvature if curvature > 0 else math.copysign(2, score)  # Newton on ln β
        if abs(step) < 1e-8:  # the last step needs no pass: to first order it errs by step²
            change = shape * step
            return shape + change, total + first * change, mean + variance * change, variance
        if high - low < 1e-11 * shape:
            return shape, total, mean, variance
        shape *= math.exp(max(-2.0, min(2.0, step)))
        if not low < shape < high:
            shape = math.sqrt(low * high)
    raise _no_maximum()


def _fit_with_intervals(sample: Sample, ages: LogAges) -> LikelihoodFit:
    found = None
    if not has_no_maximum(sample):
        found = climb_to_line(ages.derivatives, ages.at_shape(1.0)[1], 1.0, ages.unit)
    if found is None:
        raise _no_maximum()
    shape, scale, loglik, covariance = found
    return LikelihoodFit(Weibull(shape, scale), loglik, covariance)


def has_no_maximum(sample: Sample) -> bool:
    """One age explains every record, so the line would stand upright."""
    return bool(sample.time.max() <= sample.failed_by[~sample.is_suspended].min())


def climb_to_line(
    derivatives: Callable[[float, float], tuple[float, Floats, Floats]],
    a: float,
    shape: float,
    unit: float,
) -> tuple[float, float, float, Floats] | None:
    """Shape, scale, log-likelihood and covariance at the maximum, if there is one.

    In (a, β) the log-likelihood is concave unless units entered late.
    """

    def surface(point: Floats) -> tuple[float, Floats, Floats]:
        if SMALLEST_SHAPE < point[1] < LARGEST_SHAPE:
            return derivatives(*point.tolist())
        return -math.inf, np.zeros(2), np.full((2, 2), np.nan)

    summit = climb(surface, np.array([a, shape]))
    a, shape = summit.point.tolist()
    log_scale = a / shape + math.log(unit)
    if not summit.is_maximum or abs(log_scale) > 700:
        return None
    to_logs = np.array([[1 / shape, -a / shape**2], [0, 1 / shape]])
    covariance = to_logs @ np.linalg.inv(-summit.hessian) @ to_logs.T
    return shape, math.exp(log_scale), summit.value, covariance


def _weibull(shape: float, log_scale: float, ages: LogAges) -> Weibull:
    log_scale += math.log(ages.unit)
    if abs(log_scale) > 700:
        raise _no_maximum()
    return Weibull(shape, math.exp(log_scale))


def no_failure() -> InputError:
    return refusal(
        "no_failure",
        _("Nothing has failed, so the records cannot give a shape."),
        _("Add a failure, or give a known shape from similar equipment."),
    )


def _no_maximum() -> InputError:
    return refusal(
        "no_maximum",
        _(
            "The likelihood has no maximum, so the records cannot give a shape. "
            "This happens when nothing outlived the only failure time."
        ),
        _("Add records, or give a known shape from similar equipment."),
    )
