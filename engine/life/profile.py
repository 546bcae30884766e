"""Likelihood-ratio bounds: the extremes of each quantity over the region of likely lines.

The region holds every (a, β) whose log-likelihood is within χ²₁/2 of the maximum. Its outline is
found once, from a few slices at fixed β, and then serves any number of ages.
"""

import math
from collections.abc import Callable
from statistics import NormalDist
from typing import Protocol

import numpy as np

from engine.core.arrays import Floats
from engine.core.progress import tick
from engine.life.bounds import LevelBounds, Pair, Rise
from engine.life.distribution import Straight
from engine.life.likelihood import LARGEST_SHAPE, SMALLEST_SHAPE
from engine.life.numerics import Curve, Peak, fallen_by, interpolated, peak_of

OUTLINE_POINTS = 257


class Terms(Protocol):
    """A log-likelihood in a and β, for the height βx − a at x = ln(t / unit)."""

    unit: float

    def at_shape(self, shape: float) -> tuple[Curve, float]:
        """The log-likelihood as a function of a, and a first guess at its peak."""


def likelihood_drop(confidence: float) -> float:
    """χ²₁/2, for two-sided bounds."""
    return NormalDist().inv_cdf(0.5 + confidence / 2) ** 2 / 2


def slice_ends(curve: Curve, peak: Peak, drop: float) -> tuple[float, float]:
    low, high = (fallen_by(lambda a: curve(a)[0], peak, drop, peak.at + far) for far in (-1e4, 1e4))
    return low, high


class LikelihoodBounds(LevelBounds):
    def __init__(self, line: Straight, terms: Terms, covariance: Floats, confidence: float) -> None:
        """`line` is the maximum, and `covariance` that of (ln scale, ln shape) there."""
        super().__init__(line, confidence, "likelihood")
        drop = likelihood_drop(confidence)
        curve, first_guess = terms.at_shape(line.shape)
        best = peak_of(curve, first_guess)

        def sliced(log_shape: float) -> tuple[Curve, Peak]:
            tick()
            curve, guess = terms.at_shape(math.exp(log_shape))
            return curve, peak_of(curve, guess + best.at - first_guess)

        def middle_and_squared_width(log_shape: float) -> tuple[float, float]:
            curve, peak = sliced(log_shape)
            low, high = slice_ends(curve, peak, drop - (best.value - peak.value))
            return (low + high) / 2, ((high - low) / 2) ** 2

        top = Peak(math.log(line.shape), best.value, math.sqrt(covariance[1, 1]))
        limits = math.log(SMALLEST_SHAPE), math.log(LARGEST_SHAPE)
        low, high = (
            fallen_by(lambda at: sliced(at)[1].value, top, drop, limit) for limit in limits
        )
        self._shape = (
            0.0 if low == limits[0] else math.exp(low),
            math.inf if high == limits[1] else math.exp(high),
        )
        # Unlike the two ends of a slice, these stay smooth where the region closes.
        outline = interpolated(
            lambda nodes: np.array([middle_and_squared_width(node) for node in nodes.tolist()]),
            low,
            high,
            (1e-6 * best.width, 1e-6 * best.width**2),
        )
        logs = (low + high) / 2 + (high - low) / 2 * np.cos(np.linspace(0, np.pi, OUTLINE_POINTS))
        middle, squared = outline(logs)
        self._shapes = np.exp(logs)
        middle -= self._shapes * (math.log(line.scale) - math.log(terms.unit))
        width = np.sqrt(np.maximum(squared, 0))
        self._least_a, self._most_a = middle - width, middle + width

    def shape(self) -> tuple[float, float]:
        return self._shape

    def _heights(self, x: Floats) -> Pair:
        return (
            -_greatest(lambda part: self._most_a - self._shapes * part, x),
            _greatest(lambda part: self._shapes * part - self._least_a, x),
        )

    def _levels(self, rise: Rise) -> Pair:
        rises = rise(self._shapes)
        return -_tops(self._most_a - rises), _tops(rises - self._least_a)

    def _positions(self, z: Floats) -> Pair:
        return (
            -_greatest(lambda part: -(part + self._least_a) / self._shapes, z),
            _greatest(lambda part: (part + self._most_a) / self._shapes, z),
        )


def _greatest(along_outline: Callable[[Floats], Floats], arguments: Floats) -> Floats:
    parts = np.array_split(arguments, 1 + len(arguments) // 256)
    return np.concatenate([_tops(along_outline(part[:, None])) for part in parts])


def _tops(values: Floats) -> Floats:
    """For each row, the top of a parabola through the three highest points."""
    tick()
    rows, highest = np.arange(len(values)), values.argmax(axis=1)
    inner = np.clip(highest, 1, OUTLINE_POINTS - 2)
    left, middle, right = (values[rows, inner + side] for side in (-1, 0, 1))
    bend = np.where(inner == highest, 2 * middle - left - right, np.inf)
    return np.asarray(values[rows, highest] + (right - left) ** 2 / (8 * np.maximum(bend, 1e-300)))
