"""Exact conditional bounds, and credible bounds for a shape known roughly.

With r failures and S(β) = Σ t^β over all units, β has the density β^(r−2) (Π t_fail)^β / S(β)^r,
and given β, η^(−β) is Gamma(r, rate S(β)). So the height of the line at x is βx − ln S(β) plus
the logarithm of a Gamma(r) variable, and one quadrature over ln β gives every bound.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist
from typing import Protocol

import numpy as np

from engine.core.arrays import Floats
from engine.core.i18n import _
from engine.core.problems import InputError, refusal
from engine.core.progress import tick
from engine.life.bounds import LevelBounds, Method, Pair, Rise
from engine.life.distribution import Straight
from engine.life.likelihood import LARGEST_SHAPE, LogAges
from engine.life.numerics import MOST_STEPS, NEGLIGIBLE_DROP, Peak, fallen_by, interpolated, peak_of
from engine.life.sample import Sample

NODES = 256
FINE_NODES = 8192  # for the quantiles of β, which need a running sum
MOST_SOLVED_AGES = 100  # more are interpolated


class Noise(Protocol):
    """The distribution of the line's height about its centre, for a given shape.

    Where it differs from shape to shape, they lie along the last axis.
    """

    def below(self, offset: Floats) -> tuple[Floats, Floats]:
        """The probability below, and the density."""

    def quantile(self, share: Floats) -> Floats: ...


@dataclass(frozen=True)
class LogGamma:
    """ln(G/r), where G is Gamma(r)."""

    r: float

    def below(self, offset: Floats) -> tuple[Floats, Floats]:
        from scipy.special import gammainc, ndtr

        r, offset = self.r, np.minimum(offset, 50.0)
        if r > 2000:  # Wilson and Hilferty's cube root is as good here, and much quicker
            root = np.exp(offset / 3)
            deviate = 3 * math.sqrt(r) * (root - 1 + 1 / (9 * r))
            return ndtr(deviate), math.sqrt(r / (2 * math.pi)) * root * np.exp(-(deviate**2) / 2)
        value = r * np.exp(offset)
        density = np.exp(r * (offset + math.log(r)) - value - math.lgamma(r))
        return np.asarray(gammainc(r, value), dtype=float), density

    def quantile(self, share: Floats) -> Floats:
        from scipy.special import gammaincinv

        return np.asarray(np.log(gammaincinv(self.r, share) / self.r))


class ShapeTable:
    """The distribution of β, and for each β the centre of a, with ages in `unit`."""

    def __init__(
        self, rows: Callable[[Floats], Floats], peak: Peak, ends: tuple[float, float], unit: float
    ) -> None:
        """For each ln β between the ends, `rows` gives the log-density of ln β, and a."""
        self.unit, self._peak = unit, peak
        # Nodes are even in t, where ln β = peak + width × sinh t: close where the density is.
        self._first, self._last = np.arcsinh((np.array(ends) - peak.at) / peak.width).tolist()
        self._table = interpolated(
            lambda t: rows(self._log_shapes(t)),
            self._first,
            self._last,
            (1e-6, 1e-7 * min(1.0, peak.width)),
        )
        t = np.linspace(self._first, self._last, FINE_NODES)
        weights = self.nodes(t)[1]
        self._fine = self._log_shapes(t), np.cumsum(weights) - weights / 2

    def grid(self) -> tuple[Floats, Floats, Floats]:
        return self.nodes(np.linspace(self._first, self._last, NODES))

    def nodes(self, t: Floats) -> tuple[Floats, Floats, Floats]:
        """Shapes, their weights and their centres."""
        log_density, centres = self._table(t)
        weights = np.exp(log_density - log_density.max()) * np.cosh(t)
        return np.exp(self._log_shapes(t)), weights / weights.sum(), centres

    def quantile(self, share: Floats) -> Floats:
        log_shapes, below = self._fine
        return np.exp(np.interp(share, below, log_shapes))

    def _log_shapes(self, t: Floats) -> Floats:
        return self._peak.at + self._peak.width * np.sinh(t)


class ShapeLaw(ShapeTable):
    """From a function of one ln β at a time, whose peak is known."""

    def __init__(
        self, density_and_centre: Callable[[float], tuple[float, float]], peak: Peak, unit: float
    ) -> None:
        def rows(log_shapes: Floats) -> Floats:
            return np.array([density_and_centre(at) for at in log_shapes.tolist()])

        low, high = (
            fallen_by(lambda at: density_and_centre(at)[0], peak, NEGLIGIBLE_DROP, limit)
            for limit in (peak.at - 40, math.log(LARGEST_SHAPE) + 10)
        )
        super().__init__(rows, peak, (low, high), unit)


def is_stopped_at_a_failure(sample: Sample) -> bool:
    """Complete records, or those whose suspensions all stand at the last failure."""
    if sample.has_intervals or sample.has_late_entry or not sample.failed.any():
        return False
    suspended = sample.time[~sample.failed]
    return bool(np.all((suspended == sample.time[sample.failed].max()) | (suspended == 0)))


def has_conditional_density(sample: Sample) -> bool:
    if sample.has_intervals or sample.has_late_entry or not sample.failed.any():
        return False
    return bool(np.ptp(sample.time[sample.failed]) > 0)


def weibull_shape_law(ages: LogAges, middle: float, spread: float = math.inf) -> ShapeLaw:
    """A finite `spread` puts a normal prior on ln β about `middle`; else that is a first guess.

    Integrating over a leaves the peak of the likelihood at that β times its width. With intervals
    that is Laplace's approximation; otherwise it is exact.
    """

    def density_and_centre(log_shape: float) -> tuple[float, float]:
        tick()
        prior = -(((log_shape - middle) / spread) ** 2) / 2
        curve, guess = ages.at_shape(math.exp(min(log_shape, 100.0)))
        if not (ages.exact_failures or ages.has_intervals):
            return prior, guess
        peak = peak_of(curve, guess)
        if math.isinf(peak.width):
            return -1e300, guess
        return prior + peak.value + math.log(peak.width) - log_shape, peak.at

    def by_differences(at: float) -> tuple[float, float, float]:
        left, value, right = (density_and_centre(at + side * step)[0] for side in (-1, 0, 1))
        return value, (right - left) / (2 * step), (right - 2 * value + left) / step**2

    step = min(spread, 1 / math.sqrt(1 + ages.exact_failures)) / 10
    peak = peak_of(by_differences, middle, step)
    if not 1e-6 * step < peak.width < math.inf or peak.at > math.log(LARGEST_SHAPE):
        raise range_does_not_fit()
    return ShapeLaw(density_and_centre, peak, ages.unit)


def range_does_not_fit() -> InputError:
    return refusal(
        "range_does_not_fit",
        _("The records' ages are too coarse to be combined with this range for the shape."),
        _("Give a known shape instead, and try both ends of its range."),
    )


class ConditionalBounds(LevelBounds):
    """Equal-tailed, or with `one_sided` only on the side of a short life."""

    def __init__(
        self,
        line: Straight,
        law: ShapeTable,
        noise: Noise,
        confidence: float,
        method: Method = "conditional",
        one_sided: bool = False,
    ) -> None:
        super().__init__(line, confidence, method)
        self._law, self._noise, self.one_sided = law, noise, one_sided
        self._shapes, self._weights, centres = law.grid()
        self._centres = centres - self._shapes * (math.log(line.scale) - math.log(law.unit))
        self._tail = 1 - confidence if one_sided else (1 - confidence) / 2

    def shape(self) -> tuple[float, float]:
        low, high = self._law.quantile(0.5 + np.array([-0.5, 0.5]) * self.confidence).tolist()
        return low, high

    def _heights(self, x: Floats) -> Pair:
        if len(x) <= MOST_SOLVED_AGES or np.ptp(x) == 0:
            return super()._heights(x)
        # The bounds turn near the middle of the records, and run straight far from it.
        middle = float(np.polyfit(self._shapes, self._centres, 1, w=np.sqrt(self._weights))[0])
        stretched = np.arcsinh((x - middle) * self.line.shape)

        def finite_heights(nodes: Floats) -> Floats:
            at = middle + np.sinh(nodes) / self.line.shape
            low, high = self._levels(lambda shapes: shapes * at[:, None])
            return np.column_stack([high if self.one_sided else low, high])

        low, high = interpolated(finite_heights, stretched.min(), stretched.max(), 1e-5)(stretched)
        return np.full(len(x), -np.inf) if self.one_sided else low, high

    def _levels(self, rise: Rise) -> Pair:
        def solve(share: float) -> Floats:
            return self._quantiles(share, lambda shape, a: (np.ones(len(shape)), a - rise(shape)))

        high = solve(1 - self._tail)
        return np.full(len(high), -np.inf) if self.one_sided else solve(self._tail), high

    def _positions(self, z: Floats) -> Pair:
        def solve(share: float) -> Floats:
            return -self._quantiles(share, lambda shape, a: (shape, a + z[:, None]))

        high = np.full(len(z), np.inf) if self.one_sided else solve(self._tail)
        return solve(1 - self._tail), high

    def _quantiles(self, share: float, linear: Callable[[Floats, Floats], Pair]) -> Floats:
        """For each row, the y at which P(noise < slope × y + offset) = share, by Newton's method.

        `linear` gives the slopes and the rows of offsets, from shapes and their centres.
        """
        slopes, offsets = linear(self._shapes, self._centres)
        for_each_shape = (self._noise.quantile(np.array(share)) - offsets) / slopes
        low, high = for_each_shape.min(axis=1), for_each_shape.max(axis=1)
        y = np.clip(self._first_guess(share, linear), low, high)
        rows = np.arange(len(y))
        for _step in range(MOST_STEPS):
            tick()
            below, density = self._noise.below(slopes * y[rows, None] + offsets[rows])
            missed = below @ self._weights - share
            low[rows] = np.where(missed < 0, y[rows], low[rows])
            high[rows] = np.where(missed < 0, high[rows], y[rows])
            trial = y[rows] - missed / np.maximum(density @ (slopes * self._weights), 1e-200)
            bracketed = (low[rows] <= trial) & (trial <= high[rows])
            y[rows] = np.where(bracketed, trial, (low[rows] + high[rows]) / 2)
            # Newton's last step squares what is left of the miss.
            rows = rows[~bracketed | (np.abs(missed) > 1e-4 * self._tail)]
            if not len(rows):
                break
        return y

    def _first_guess(self, share: float, linear: Callable[[Floats, Floats], Pair]) -> Floats:
        """The extreme over a circle of the normal scores of the shape and the noise."""
        from scipy.special import ndtr

        score, angles = NormalDist().inv_cdf(share), np.linspace(0, np.pi, 13)
        shapes = self._law.quantile(ndtr(score * np.cos(angles)))
        slopes, offsets = linear(shapes, np.interp(shapes, self._shapes, self._centres))
        noise = self._noise.quantile(ndtr(score * np.sin(angles))[:, None])
        values = ((noise * self._weights).sum(axis=1) - offsets) / slopes
        return np.asarray(values.max(axis=1) if score > 0 else values.min(axis=1))
