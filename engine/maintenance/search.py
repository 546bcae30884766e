"""The best cycle. Cost has kinks and may have several dips, so scan first and then zoom in."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from engine.core.arrays import Bools, Floats
from engine.maintenance.costs import Terms, cput, min_reliability, spending
from engine.maintenance.plant import Schedule

SHORTEST, LONGEST = 1.0, 20.0
LEAST = 0.1  # how far below SHORTEST the search goes, where the cost still falls there
NEARLY_AS_GOOD = 0.02

_SCAN = np.arange(10 * SHORTEST, 10 * LONGEST + 1) / 10
_DIPS_TRIED = 3
_ZOOMS = 5
_STEPS = np.linspace(0, 1, 9)

Measure: TypeAlias = Callable[[Floats], Floats]
Limit: TypeAlias = Literal["", "kink", "edge", "floor", "longest"]


@dataclass(frozen=True)
class Optimum:
    cycle: float
    cost: float
    limit: Limit  # what holds the cycle there, if it is not at the bottom of a smooth dip


def kinks(horizon: float) -> Floats:
    """The cycles searched that divide the horizon."""
    lengths = horizon / np.arange(1, horizon // SHORTEST + 1)
    return lengths[lengths <= LONGEST]


def scanned_cycles(horizon: float, best: float = LONGEST, longest: float = LONGEST) -> Floats:
    """Below a year too, where the best cycle lies near or under it."""
    if longest < LONGEST:
        scan = scanned_cycles(horizon, best)
        return np.append(scan[scan < longest - 1e-9], longest)
    if best < 1.5 * SHORTEST:
        return np.append(np.arange(20 * LEAST, 20 * SHORTEST) / 20, scanned_cycles(horizon))
    at_kinks = kinks(horizon)
    apart = np.abs(_SCAN[:, None] - at_kinks).min(axis=1, initial=1) > 1e-9
    return np.sort(np.concatenate([_SCAN[apart], at_kinks]))


def annual_cost_of(schedule: Schedule, terms: Terms) -> Measure:
    return _above_floor(schedule, terms, lambda lengths: spending(schedule, lengths, terms).total)


def best_by_annual_cost(schedule: Schedule, terms: Terms) -> Optimum | None:
    """None where no cycle keeps to the floor."""
    return _optimum(schedule, terms, lambda lengths: spending(schedule, lengths, terms).total)


def best_by_cput(schedule: Schedule, terms: Terms) -> Optimum | None:
    return _optimum(schedule, terms, lambda lengths: cput(schedule, lengths, terms))


def near_best_range(schedule: Schedule, terms: Terms, best: Optimum) -> tuple[float, float]:
    """The unbroken range of cycles around the best whose annual cost is within 2% of it."""
    measure = annual_cost_of(schedule, terms)
    scan = scanned_cycles(terms.horizon, best.cycle, terms.longest)

    def holds(lengths: Floats) -> Bools:
        return measure(lengths) <= best.cost * (1 + NEARLY_AS_GOOD)

    return (
        last_that_holds(holds, np.append(best.cycle, scan[scan < best.cycle][::-1])),
        last_that_holds(holds, np.append(best.cycle, scan[scan > best.cycle])),
    )


def last_that_holds(holds: Callable[[Floats], Bools], path: Floats) -> float:
    """Where, going along the path, the test first stops holding; else the path's end."""
    for _zoom in range(_ZOOMS + 2):
        failing = np.flatnonzero(~holds(path[1:]))
        if not len(failing):
            return float(path[-1])
        path = np.linspace(path[failing[0]], path[failing[0] + 1], 17)
    return float(path[0])


def _keeps_floor(schedule: Schedule, lengths: Floats, terms: Terms) -> Bools:
    if terms.floor is None:
        return np.ones(len(lengths), bool)
    return min_reliability(schedule, lengths, terms.horizon) >= terms.floor


def _above_floor(schedule: Schedule, terms: Terms, cost: Measure) -> Measure:
    return lambda lengths: np.where(_keeps_floor(schedule, lengths, terms), cost(lengths), np.inf)


def _optimum(schedule: Schedule, terms: Terms, cost: Measure) -> Optimum | None:
    measure = _above_floor(schedule, terms, cost)
    scan = scanned_cycles(terms.horizon, longest=terms.longest)
    costs = measure(scan)
    if costs.argmin() == 0 and np.isfinite(costs[0]):
        scan = scanned_cycles(terms.horizon, SHORTEST, terms.longest)
        costs = measure(scan)
    padded = np.pad(costs, 1, constant_values=np.inf)
    dips = np.flatnonzero(np.isfinite(costs) & (costs <= padded[:-2]) & (costs <= padded[2:]))
    if not len(dips):
        return None
    tried = dips[np.argsort(costs[dips], kind="stable")[:_DIPS_TRIED]]
    brackets = scan[np.clip(tried[:, None] + [-1, 0, 1], 0, len(scan) - 1)]
    for _zoom in range(_ZOOMS):
        # The middle stays among the points, so a best cycle on a kink is found exactly.
        low, middle, high = brackets.T[:, :, None]
        below, above = middle + (low - middle) * _STEPS[:0:-1], middle + (high - middle) * _STEPS
        points = np.hstack([below, above])
        costs = measure(points.ravel()).reshape(points.shape)
        centre = len(_STEPS) - 1
        lower = costs.min(axis=1) < costs[:, centre] * (1 - 1e-14)
        lowest = np.where(lower, costs.argmin(axis=1), centre)
        around = np.clip(lowest[:, None] + [-1, 0, 1], 0, 2 * centre)
        brackets = np.take_along_axis(points, around, axis=1)
    winner = int(costs.min(axis=1).argmin())
    cycle = float(brackets[winner, 1])
    least = float(costs[winner, lowest[winner]])
    return Optimum(cycle, least, _limit(schedule, terms, cost, cycle))


def _limit(schedule: Schedule, terms: Terms, cost: Measure, cycle: float) -> Limit:
    if terms.longest - cycle < 1e-6:
        return "longest"
    if min(cycle - LEAST, LONGEST - cycle) < 1e-6:
        return "edge"
    beside = cycle + np.array([-1e-4, 1e-4])
    barred = beside[~_keeps_floor(schedule, beside, terms)]
    if len(barred) and cost(barred).min() < cost(np.array([cycle]))[0]:
        return "floor"
    if not (np.abs(kinks(terms.horizon) - cycle) < 1e-6).any():
        return ""
    # Where every A renews everything, the cycles are alike and the cost has no kinks.
    return "kink" if (schedule.plant.restore_a < 1).any() else ""
