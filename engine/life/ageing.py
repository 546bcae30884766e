"""A failure rate that varies with age: λ(t) = λ₀ + (β/η)(t/η)^(β−1), with t in years."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.life.bounds import Bounds, Pair
from engine.life.weibull import Weibull


@dataclass(frozen=True)
class AgeingLaw:
    weibull: Weibull
    random_rate: float

    @property
    def mean_ageing_rate(self) -> float:
        return 1 / self.weibull.mean_life

    @property
    def flat_average(self) -> float:
        """The one rate that a study blind to age would use."""
        return self.random_rate + self.mean_ageing_rate

    @property
    def overtaking_age(self) -> float | None:
        """The age from which the ageing hazard is above the random rate; None if it never rises."""
        shape, scale = self.weibull.shape, self.weibull.scale
        if shape <= 1:
            return None
        with np.errstate(over="ignore"):
            return float(scale * np.power(self.random_rate * scale / shape, 1 / (shape - 1)))

    def ageing_by_year(self, years: int) -> Floats:
        """H(a) − H(a − 1) for a = 1…years: each year's average hazard."""
        return self._added_hazard(np.arange(years, dtype=float))

    def expected_failures(self, ages: Floats, counts: Floats, years: int) -> Floats:
        """How many of these assets fail in each coming year. None is replaced."""
        return np.array([counts @ chances for chances in self.chances(ages, years)], float)

    def chances(self, ages: Floats, years: int) -> Iterator[Floats]:
        """For each coming year, the chance that an asset of each of these ages fails in it."""
        surviving = np.ones(len(ages))
        for year in range(years):
            failing = surviving * -np.expm1(-self.random_rate - self._added_hazard(ages + year))
            yield failing
            surviving = surviving - failing

    def _added_hazard(self, ages: Floats) -> Floats:
        """H(t + 1) − H(t), as a product, so that it cannot become ∞ − ∞."""
        with np.errstate(divide="ignore"):
            new_share = -np.expm1(-self.weibull.shape * np.log1p(1 / ages))
        return np.asarray(self.weibull.cumulative_hazard(ages + 1) * new_share)


def with_unreported(recorded: Weibull, reporting_rate: float) -> Weibull:
    """Counting each failure 1/ρ times over the same exposure divides H by ρ and keeps the shape."""
    return Weibull(recorded.shape, recorded.scale * reporting_rate ** (1 / recorded.shape))


class UnreportedBounds(Bounds):
    """The bounds of the recorded failures, moved as their line is, so they grow no narrower."""

    def __init__(self, recorded: Bounds, line: Weibull, reporting_rate: float) -> None:
        super().__init__(line, recorded.confidence, recorded.method)
        self._recorded = recorded
        self._rate = reporting_rate
        self.is_rough = recorded.is_rough

    def shape(self) -> tuple[float, float]:
        return self._recorded.shape()

    def _heights(self, x: Floats) -> Pair:
        low, high = self._recorded.cumulative_hazard(self.line.scale * np.exp(x))
        with np.errstate(divide="ignore"):
            return np.log(low / self._rate), np.log(high / self._rate)

    def _positions(self, z: Floats) -> Pair:
        low, high = self._recorded.life(-np.expm1(-self._rate * np.exp(z)))
        with np.errstate(divide="ignore"):
            return np.log(low) - math.log(self.line.scale), np.log(high) - math.log(self.line.scale)
