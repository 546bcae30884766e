"""Tests of a log against the advice's model, in which only age matters and an overhaul renews."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Bools, Floats, Ints


def early_excess(
    entry: Floats, time: Floats, failed: Bools, hazard: Callable[[ArrayLike], Floats], age: float
) -> tuple[int, float, float]:
    """The failures before `age`, those to expect, and the binomial chance of so many or more."""
    from scipy.special import betainc

    seen, count = int((failed & (time <= age)).sum()), int(failed.sum())
    early = (hazard(np.minimum(time, age)) - hazard(np.minimum(entry, age))).sum()
    share = float(early / max((hazard(time) - hazard(entry)).sum(), 1e-300))
    chance = float(betainc(seen, count - seen + 1, min(share, 1.0))) if seen else 1.0
    return seen, share * count, chance


def rise_between_cycles(unit: Ints, cycle: Ints, failed: Bools, expected: Floats) -> float:
    """The one-sided p-value of a score test that, age for age, later cycles have more failures.

    The arrays are by run. Each unit is held against itself, since units differ.
    """
    weights = expected / np.maximum(np.bincount(unit, expected), 1e-300)[unit]
    order = np.unique(cycle, return_inverse=True)[1].astype(float)
    order -= np.bincount(unit, weights * order)[unit]
    variance = float((weights * order**2) @ np.bincount(unit, failed)[unit])
    if variance < 1e-9:
        return 1.0
    return math.erfc(float(order[failed].sum()) / math.sqrt(2 * variance)) / 2
