"""A mechanism's cumulative hazard H(t) = a0 + a1 t + a2 t², and the ways to find it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Bools, Floats
from engine.core.bisection import narrowed

FEWEST_TO_FIT = 3  # completed intervals
ENOUGH_TO_STAND_ALONE = 10  # with this many, the reference curve is set aside
LARGEST_COEFFICIENT = 1e6


@dataclass(frozen=True)
class Curve:
    a0: float
    a1: float
    a2: float

    def cumulative_hazard(self, years: ArrayLike) -> Floats:
        age = np.asarray(years, dtype=float)
        return np.asarray(self.a0 + age * (self.a1 + age * self.a2))

    def reliability(self, years: ArrayLike) -> Floats:
        return np.asarray(np.exp(-self.cumulative_hazard(years)))

    @property
    def grows(self) -> bool:
        return self.a1 > 0 or self.a2 > 0


@dataclass(frozen=True, eq=False)
class Intervals:
    """Years between repairs or replacements. Those not `completed` are still running."""

    years: Floats
    completed: Bools

    @property
    def failures(self) -> int:
        return int(self.completed.sum())


def updated(reference: Curve, history: Intervals, prior_weight: float) -> Curve:
    """The mean of a gamma prior on the curve's level, worth `prior_weight` failures, updated.

    a1 and a2 are multiplied by (k + r) / (k + Σ(a1 t + a2 t²)).
    """
    expected = reference.a1 * history.years.sum() + reference.a2 * (history.years**2).sum()
    factor = level_factor(expected, history, prior_weight)
    return Curve(reference.a0, factor * reference.a1, factor * reference.a2)


def level_factor(expected: float, history: Intervals, prior_weight: float) -> float:
    """(k + r) / (k + the failures that the curve expects of the history)."""
    return float((prior_weight + history.failures) / (prior_weight + expected))


def fitted(history: Intervals) -> Curve:
    """Maximum likelihood for the hazard a1 + 2 a2 t, with neither coefficient negative.

    At the maximum a1 Σt + a2 Σt² = r. That leaves one unknown, the share p of the r failures
    that a2 explains, and the likelihood is concave in it.
    """
    linear, square = float(history.years.sum()), float((history.years**2).sum())
    excess = 2 * history.years[history.completed] * linear / square - 1

    def rises_at(share: Floats) -> bool:
        return bool((excess / (1 + share * excess)).sum() > 0)

    low, high = narrowed(rises_at, 0, 1, 50)
    share = 1.0 if high == 1 else float(low)
    return Curve(0.0, history.failures * (1 - share) / linear, history.failures * share / square)


def from_weibull(shape: float, scale: float, span: float) -> Curve:
    """The least-squares match to (t/η)^β over ages 0 to `span`. Exact for shapes 1 and 2.

    Plans do not use it: at shape 4 it can count five times the failures.
    """
    linear, square = _weibull_weights(shape)
    at_span = math.exp(min(shape * math.log(span / scale), 600))
    return Curve(0.0, at_span * linear / span, at_span * square / span**2)


def weibull_misfit(shape: float) -> float:
    """The largest gap that `from_weibull` leaves, as a share of H at the end of the span."""
    age = np.linspace(0, 1, 101)
    return float(np.abs(from_weibull(shape, 1, 1).cumulative_hazard(age) - age**shape).max())


def _weibull_weights(shape: float) -> tuple[float, float]:
    # The normal equations of ∫(u^β − b1 u − b2 u²)² du on 0 to 1, with b1 and b2 kept ≥ 0.
    if shape <= 1:
        return 3 / (shape + 2), 0.0
    if shape >= 2:
        return 0.0, 5 / (shape + 3)
    both = (shape + 2) * (shape + 3)
    return 12 * (2 - shape) / both, 20 * (shape - 1) / both


def through_points(ages: tuple[float, float], reliabilities: tuple[float, float]) -> Curve:
    """Through two points of a reliability curve, or the nearest with no negative coefficient."""
    age, hazard = np.array(ages, dtype=float), np.abs(np.log(reliabilities))
    square = float(np.diff(hazard / age)[0] / np.diff(age)[0])
    linear = float(hazard[0] / age[0] - square * age[0])
    if square < 0:
        return Curve(0.0, float(hazard @ age / (age @ age)), 0.0)
    if linear < 0:
        return Curve(0.0, 0.0, float(hazard @ age**2 / (age**4).sum()))
    return Curve(0.0, linear, square)
