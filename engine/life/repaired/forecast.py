"""What a law says of repaired equipment at its present ages."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.life.law import HazardLaw

MOST_FAILURES = 1e15  # counts stay whole numbers up to here


@dataclass(frozen=True)
class Count:
    """The range is for the number that will occur, not for its mean."""

    expected: float
    low: int
    high: int


def failures_within(law: HazardLaw, ages: Floats, period: float, confidence: float) -> Count:
    """Poisson about an uncertain mean: at each shape a negative binomial, and these mixed."""
    from scipy.special import betainc, gammaincc

    ages, items = np.unique(ages, return_counts=True)
    means = np.minimum(items @ (law.by_node(ages + period) - law.by_node(ages)), MOST_FAILURES)

    def at_most(count: float) -> float:
        if np.isinf(law.counts).all():
            return float(law.weights @ gammaincc(count + 1, means))
        return float(
            law.weights @ betainc(law.counts, count + 1, law.counts / (law.counts + means))
        )

    # Far beyond the records a few steep lines, all but ruled out, would make the mean absurd.
    (low, high), mean = count_range(at_most, confidence), float(means @ law.weights)
    median = count_range(at_most, 0)[0]
    return Count(mean if mean <= 1.5 * median + 1 else median, low, high)


def count_range(at_most: Callable[[float], float], confidence: float) -> tuple[int, int]:
    """The equal-tailed range of a count, from its chance of being at most each number."""

    def quantile(share: float) -> int:
        low, high = -1, 1
        while at_most(high) < share and high < MOST_FAILURES:
            low, high = high, 2 * high
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if at_most(middle) < share else (low, middle)
        return high

    return quantile((1 - confidence) / 2), quantile((1 + confidence) / 2)


def rate_bounds(law: HazardLaw, ages: Floats, confidence: float) -> tuple[float, float]:
    """Of the failure rate of one item, averaged over these ages, which are above 0."""
    from scipy.special import gammainc

    ages, items = np.unique(ages, return_counts=True)
    rates = np.maximum(items / ages @ law.by_node(ages) * law.shapes / items.sum(), 1e-150)

    def quantile(share: float) -> float:
        low, high = -300.0, 300.0
        while high - low > 1e-7:
            middle = (low + high) / 2
            below = law.weights @ gammainc(law.counts, law.counts * math.exp(middle) / rates)
            low, high = (middle, high) if below < share else (low, middle)
        return math.exp(high)

    return quantile((1 - confidence) / 2), quantile((1 + confidence) / 2)


def mtbf_bounds(failures: Floats, exposure: Floats, confidence: float) -> tuple[Floats, Floats]:
    """At a constant rate, for a watch that ends by the calendar: chi-square with 2r + 2 and 2r."""
    from scipy.special import gammaincinv

    counts, which = np.unique(failures, return_inverse=True)
    most = gammaincinv(counts + 1, (1 + confidence) / 2)[which]
    least = gammaincinv(np.maximum(counts, 1), (1 - confidence) / 2)[which]
    return exposure / most, np.where(failures > 0, exposure / least, np.inf)
