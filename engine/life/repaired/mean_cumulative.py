"""Nelson's mean cumulative function, with the robust variance of Lawless and Nadeau."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.life.bounds import Pair
from engine.life.repaired.process import Process


@dataclass(frozen=True, eq=False)
class MeanCumulative:
    ages: Floats  # distinct and rising
    mean: Floats  # of one system, by each age
    standard_error: Floats
    watched: Floats  # systems in view at each age

    def bounds(self, confidence: float) -> Pair:
        """Normal in the logarithm, so that they stay above zero."""
        margin = NormalDist().inv_cdf(0.5 + confidence / 2) * self.standard_error
        ratio = np.divide(margin, self.mean, out=np.zeros(len(margin)), where=self.mean > 0)
        factor = np.exp(np.minimum(ratio, 3))
        return self.mean / factor, self.mean * factor


def mean_cumulative_failures(process: Process) -> MeanCumulative:
    return mean_cumulative(process, process.system, process.age, np.ones(process.failures))


def mean_cumulative(process: Process, system: Ints, age: Floats, amount: Floats) -> MeanCumulative:
    """M = Σ d/n of amounts that fall inside the systems' watch, in order of system and age.

    The variance is Σ over systems of X², where X = Σ (own amount − d/n)/n over the ages at which
    the system is watched. While it is, X = B − C: B moves only at the system's own amounts, and
    C = Σ d/n² is common to all. So running sums of B and B² give every age in one pass.
    """
    ages, at = np.unique(age, return_inverse=True)
    first, past = (np.searchsorted(ages, edge, "right") for edge in (process.start, process.end))

    def running(places: Ints, values: Floats | None = None) -> Floats:
        return np.cumsum(np.bincount(places, values, len(ages) + 1)[:-1], dtype=float)

    watched = running(first) - running(past)
    step = np.bincount(at, amount, len(ages)) / watched
    common = np.r_[0, np.cumsum(step / watched)]
    rise = amount / watched[at]
    total = np.bincount(system, rise, len(first))
    opening = common[first]
    closing = opening + total
    after = np.cumsum(rise) + (opening - np.cumsum(total) + total)[system]
    sum_b = running(first, opening) + running(at, rise) - running(past, closing)
    sum_b2 = running(first, opening**2) + running(at, rise * (2 * after - rise))
    sum_b2 += running(past, (closing - common[past]) ** 2 - closing**2)
    variance = sum_b2 - 2 * common[1:] * sum_b + watched * common[1:] ** 2
    variance[variance < 1e-12 * np.abs(sum_b2)] = 0  # rounding, where the systems are alike
    return MeanCumulative(ages, np.cumsum(step), np.sqrt(variance), watched)
