"""Fisher bounds: normal theory on the logarithm of each quantity."""

from statistics import NormalDist

import numpy as np

from engine.core.arrays import Floats
from engine.life.bounds import LevelBounds, Pair, Rise
from engine.life.distribution import Straight


class FisherBounds(LevelBounds):
    def __init__(self, line: Straight, covariance: Floats, confidence: float) -> None:
        """`covariance` is that of (ln scale, ln shape)."""
        super().__init__(line, confidence, "fisher")
        self._covariance = covariance
        self._deviate = NormalDist().inv_cdf(0.5 + confidence / 2)

    def shape(self) -> tuple[float, float]:
        with np.errstate(over="ignore"):
            factor = float(np.exp(self._deviate * np.sqrt(self._covariance[1, 1])))
        return self.line.shape / factor, self.line.shape * factor

    def _levels(self, rise: Rise) -> Pair:
        shape, step = self.line.shape, 1e-5
        before, level, after = rise(shape * np.array([1 - step, 1, 1 + step])).T
        margin = shape * self._margin((after - before) / (2 * step * shape))
        return level - margin, level + margin

    def _positions(self, z: Floats) -> Pair:
        x = z / self.line.shape
        margin = self._margin(x)
        return x - margin, x + margin

    def _margin(self, x: Floats) -> Floats:
        (scale, cross), (_cross, shape) = self._covariance
        return np.asarray(self._deviate * np.sqrt(scale - 2 * x * cross + x**2 * shape))
