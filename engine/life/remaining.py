"""How much longer an item lasts that has reached a given age."""

import math
from collections.abc import Callable

import numpy as np

from engine.core.arrays import Floats
from engine.core.bisection import narrowed
from engine.life.bounds import Bounds, of_the_hazard
from engine.life.distribution import Distribution

STEP = 0.02  # fine, because a mixture's quantiles leap from one population to the other


def remaining_life(life: Distribution, age: float, share_failed: float) -> float:
    """The further time within which this share of the survivors fails."""
    return float(_further(life, age, np.array([-math.log1p(-share_failed)]))[0])


def mean_remaining_life(life: Distribution, age: float) -> float:
    """The hazard that a survivor still bears is exponential; this integrates over its logarithm."""
    hazards = np.exp(np.arange(-18, 4.5, STEP))
    return float(STEP * hazards * np.exp(-hazards) @ _further(life, age, hazards))


def remaining_life_bounds(
    bounds: Bounds, age: float, share_failed: float
) -> tuple[float, float] | None:
    """None where the bounds give none of the hazard between two ages."""
    if not age:
        return bounds.b_life(share_failed)
    if (levels := of_the_hazard(bounds)) is None:
        return None

    def hazards(times: Floats) -> Floats:
        low, high = levels.further_hazard(age, times)
        return np.array([high[0], low[1]])

    wanted = np.full(2, -math.log1p(-share_failed))
    low, high = _reaching(hazards, wanted, age, 24).tolist()
    return low, high


def _further(life: Distribution, age: float, wanted: Floats) -> Floats:
    def hazards(times: Floats) -> Floats:
        with np.errstate(invalid="ignore"):
            return np.asarray(life.cumulative_hazard(age + times) - life.cumulative_hazard(age))

    return _reaching(hazards, wanted, age or float(life.life(0.5)), 44)


def _reaching(
    hazards: Callable[[Floats], Floats], wanted: Floats, near: float, halvings: int
) -> Floats:
    """The times at which rising hazards reach these: 0 or infinite if they are far from `near`."""
    low, high = np.full(len(wanted), -30.0), np.full(len(wanted), 90.0)
    first, last = narrowed(lambda x: hazards(near * np.exp(x)) < wanted, low, high, halvings)
    return np.select([first == low, last == high], [0.0, np.inf], near * np.exp((first + last) / 2))
