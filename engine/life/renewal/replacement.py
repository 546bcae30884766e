"""The age at which to replace an item that has not failed.

Replacing at age T or at failure costs (Cp R(T) + Cu (1 − R(T))) / ∫₀ᵀ R for each unit of time, and
running to failure Cu / mean life. Under a law, the age is that of the least mean cost.
"""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.progress import tick
from engine.life.distribution import Distribution
from engine.life.law import HazardLaw
from engine.life.renewal.curves import FINE, Curves, curves_of, middle_range

LEAST_SAVING = 0.001  # as a share: less is not worth a plan


@dataclass(frozen=True)
class Costs:
    planned: float
    failure: float  # all of it: the part, the work and the outage

    def rates(self, curves: Curves, ages: Floats) -> Floats:
        """With a row for each curve and a column for each age."""
        tick()
        failing = -np.expm1(-curves.hazard(ages))
        return (self.planned + (self.failure - self.planned) * failing) / curves.lived(ages)


@dataclass(frozen=True)
class Replacement:
    """Rates are costs of one item for each unit of time."""

    age: float | None  # None: run to failure
    cost_rate: float
    run_to_failure_rate: float
    chance_to_save: float | None = None
    saving_range: tuple[float, float] | None = None
    failing_first: float = 1.0  # the share of the items that fail before that age

    @property
    def saving(self) -> float:
        return self.run_to_failure_rate - self.cost_rate


def best_replacement(
    life: HazardLaw | Distribution, costs: Costs, confidence: float = 0.9
) -> Replacement:
    """A distribution is taken as certain."""
    age, curves = _cheapest_age(curves_of(life), costs), curves_of(life, FINE)
    planned, unplanned = costs.rates(curves, np.array([age]))[:, 0], costs.failure / curves.mean
    weights = curves.weights
    rate, at_failure = float(weights @ planned), float(weights @ unplanned)
    if not rate < (1 - LEAST_SAVING) * at_failure:
        return Replacement(None, at_failure, at_failure)
    low, high = middle_range(unplanned - planned, weights, confidence).tolist()
    chance = min(float(weights @ (planned < unplanned)), 1.0)
    failing = float(weights @ -np.expm1(-curves.hazard(np.array([age]))[:, 0]))
    return Replacement(age, rate, at_failure, chance, (low, high), failing)


def cost_curve(
    life: HazardLaw | Distribution, costs: Costs, best: Replacement, confidence: float
) -> tuple[Floats, Floats]:
    """Ages about the best, and three rows: the mean cost rate and the two ends of its range."""
    curves = curves_of(life, FINE)
    usual = float(curves.typical.life(0.9))
    last = min(max(usual, 1.5 * best.age), 5 * best.age) if best.age else usual
    ages = np.unique(np.r_[np.linspace(0, 1, 51)[1:] ** 1.5 * last, best.age or last])
    rates = costs.rates(curves, ages)
    ends = [middle_range(at_age, curves.weights, confidence) for at_age in rates.T]
    return ages, np.vstack([curves.weights @ rates, np.transpose(ends)])


def _cheapest_age(curves: Curves, costs: Costs) -> float:
    """A scan over the whole of life, since a mixture can have two dips, then ever finer ones."""
    hazards = np.geomspace(min(1e-5, costs.planned / costs.failure / 1000), 30, 50)
    ages = np.clip(curves.typical.life(-np.expm1(-hazards)), 1e-150, 1e150)
    ages = np.r_[ages, ages[-1] * 2, ages[-1] * 4]
    while True:
        best = int((curves.weights @ costs.rates(curves, ages)).argmin())
        low, high = ages[max(best - 1, 0)], ages[min(best + 1, len(ages) - 1)]
        if high - low < 1e-6 * high:
            return float(ages[best])
        ages = low * (high / low) ** np.linspace(0, 1, 9)
