"""What every method of bounds answers.

A model that is straight on its own paper has the height z = βx − a at x = ln(t / unit); for the
Weibull, z = ln H. A method bounds z at given x, and x at given z. The rest follows.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Literal, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Floats
from engine.life.distribution import Straight
from engine.life.weibull import Weibull

Method: TypeAlias = Literal[
    "fisher", "likelihood", "conditional", "calibrated", "chi_square", "credible"
]
Pair: TypeAlias = tuple[Floats, Floats]
Rise: TypeAlias = Callable[[Floats], Floats]  # from shapes to a row of values for each quantity


class Bounds(ABC):
    """Low and high bounds around `line`, whose scale is the unit of x. Any may be 0 or infinite."""

    one_sided = False  # nothing has failed, so life is bounded only from below
    is_rough = False  # the shape rests on one failure, so no verdict may be drawn from it

    def __init__(self, line: Straight, confidence: float, method: Method) -> None:
        self.line = line
        self.confidence = confidence
        self.method = method

    @abstractmethod
    def shape(self) -> tuple[float, float]: ...

    @abstractmethod
    def _heights(self, x: Floats) -> Pair: ...

    @abstractmethod
    def _positions(self, z: Floats) -> Pair: ...

    def judged_by(self, failures: float) -> Self:
        self.is_rough = failures < 2
        return self

    def scale(self) -> tuple[float, float]:
        low, high = self._ages(np.zeros(()))
        return float(low), float(high)

    def life(self, share_failed: ArrayLike) -> Pair:
        return self._ages(self.line.height_of(np.asarray(share_failed, dtype=float)))

    def b_life(self, share_failed: float) -> tuple[float, float]:
        low, high = self.life(share_failed)
        return float(low), float(high)

    def cumulative_hazard(self, time: ArrayLike) -> Pair:
        ages = np.asarray(time, dtype=float)
        inside = (ages > 0) & np.isfinite(ages)
        low = np.where(ages <= 0, 0.0, ages)
        high = low.copy()
        if inside.any():
            heights = self._heights(np.log(ages[inside]) - np.log(self.line.scale))
            low[inside], high[inside] = map(self.line.hazard_at_height, heights)
        return low, high

    def reliability(self, time: ArrayLike) -> Pair:
        low, high = self.cumulative_hazard(time)
        return np.exp(-high), np.exp(-low)

    def unreliability(self, time: ArrayLike) -> Pair:
        low, high = self.cumulative_hazard(time)
        return -np.expm1(-low), -np.expm1(-high)

    def _ages(self, z: Floats) -> Pair:
        with np.errstate(over="ignore"):
            low, high = (self.line.scale * np.exp(x) for x in self._positions(z.ravel()))
        return low.reshape(z.shape), high.reshape(z.shape)


class LevelBounds(Bounds):
    """Bounds on g(β) − a, for any g. The height is one such quantity; for the Weibull, so are the
    logarithms of the hazard rate and of the hazard between two ages."""

    @abstractmethod
    def _levels(self, rise: Rise) -> Pair: ...

    def _heights(self, x: Floats) -> Pair:
        return self._levels(lambda shapes: shapes * x[:, None])

    def hazard(self, ages: Floats) -> Pair:
        """The hazard rate of a Weibull, at ages above 0."""
        x = np.log(ages / self.line.scale)
        low, high = self._levels(lambda shapes: shapes * x[:, None] + np.log(shapes))
        return Weibull.hazard_at_height(low) / ages, Weibull.hazard_at_height(high) / ages

    def further_hazard(self, age: float, times: Floats) -> Pair:
        """H(age + time) − H(age) of a Weibull, for an age above 0."""
        x, gap = np.log((age + times) / self.line.scale)[:, None], np.log1p(times / age)[:, None]
        low, high = self._levels(lambda shapes: shapes * x + np.log(-np.expm1(-shapes * gap)))
        return Weibull.hazard_at_height(low), Weibull.hazard_at_height(high)


def of_the_hazard(bounds: Bounds | None) -> LevelBounds | None:
    """The same bounds, if they extend to the hazard rate and the remaining life."""
    if isinstance(bounds, LevelBounds) and isinstance(bounds.line, Weibull):
        return bounds
    return None


class ParallelBounds(LevelBounds):
    """For a fixed shape: two lines parallel to the fitted one, at these heights above it."""

    def __init__(
        self, line: Straight, confidence: float, method: Method, offsets: tuple[float, float]
    ) -> None:
        super().__init__(line, confidence, method)
        self._below, self._above = offsets
        self.one_sided = self._below == -math.inf

    def shape(self) -> tuple[float, float]:
        return self.line.shape, self.line.shape

    def _levels(self, rise: Rise) -> Pair:
        level = rise(np.array([self.line.shape]))[:, 0]
        return level + self._below, level + self._above

    def _positions(self, z: Floats) -> Pair:
        return (z - self._above) / self.line.shape, (z - self._below) / self.line.shape


def reciprocals(bounds: tuple[float, float]) -> tuple[float, float]:
    low, high = bounds
    return 1 / high, 1 / low if low else math.inf
