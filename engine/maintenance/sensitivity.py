"""How far the best cycle moves with the inputs, and which mechanisms hold it down."""

from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from engine.core.arrays import Floats
from engine.core.i18n import N_
from engine.maintenance.costs import Terms, spending
from engine.maintenance.failures import yearly_failures
from engine.maintenance.plant import Plant, Schedule
from engine.maintenance.search import Optimum, best_by_annual_cost

MECHANISMS_TRIED = 8


class Input(Enum):
    """What is varied. The value is its name, to be passed through `_`."""

    FAILURE_COST = N_("Failure cost")
    INSPECTION_COST = N_("Inspection cost")
    HAZARDS = N_("Hazards")
    RESTORATION = N_("Restoration")
    HORIZON = N_("Horizon")


@dataclass(frozen=True)
class Swing:
    """The best cycle with one input lowered and raised; None where none keeps to the floor."""

    input: Input
    lowered: float | None
    raised: float | None
    regret: float  # the larger share by which the unvaried best cycle then costs too much


@dataclass(frozen=True)
class Limiter:
    mechanism: int
    failures_per_year: float
    share_of_added: float  # of the failures that a cycle one year longer adds
    best_without: float | None  # the best cycle if the mechanism were cured


def swings(schedule: Schedule, terms: Terms, best: Optimum, share: float) -> list[Swing]:
    """The widest first."""
    found = []
    for varied in Input:
        cycles, regret = [], 0.0
        for factor in (1 - share, 1 + share):
            plant, moved_terms = _varied(schedule.plant, terms, varied, factor)
            moved = Schedule(plant, schedule.b_count)
            optimum = best_by_annual_cost(moved, moved_terms)
            cycles.append(optimum.cycle if optimum else None)
            if optimum and optimum.cost > 0:
                kept = spending(moved, np.array([best.cycle]), moved_terms).total[0]
                regret = max(regret, float(kept) / optimum.cost - 1)
        found.append(Swing(varied, cycles[0], cycles[1], regret))

    def width(swing: Swing) -> float:
        return float(np.ptp([swing.lowered or 0, best.cycle, swing.raised or 0]))

    return sorted(found, key=width, reverse=True)


def _varied(plant: Plant, terms: Terms, varied: Input, factor: float) -> tuple[Plant, Terms]:
    if varied is Input.FAILURE_COST:
        own = None if plant.failure_costs is None else plant.failure_costs * factor
        dearer = replace(terms, failure_cost=terms.failure_cost * factor)
        return replace(plant, failure_costs=own), dearer
    if varied is Input.INSPECTION_COST:
        return plant, replace(terms, cost_a=terms.cost_a * factor, cost_b=terms.cost_b * factor)
    if varied is Input.HORIZON:
        return plant, replace(terms, horizon=terms.horizon * factor)
    if varied is Input.HAZARDS:
        laws = {at: law.times(factor) for at, law in plant.laws.items()}
        return replace(plant, coefficients=plant.coefficients * factor, laws=laws), terms
    at_a, at_b = (np.minimum(old * factor, 1) for old in (plant.restore_a, plant.restore_b))
    return replace(plant, restore_a=at_a, restore_b=at_b), terms


def best_by_horizon(schedule: Schedule, terms: Terms, horizons: Floats) -> Floats:
    """The best cycle for each horizon; NaN where none keeps to the floor."""
    found = (best_by_annual_cost(schedule, replace(terms, horizon=h)) for h in horizons.tolist())
    return np.array([optimum.cycle if optimum else np.nan for optimum in found])


def failures_by_mechanism(schedule: Schedule, length: float, horizon: float) -> Floats:
    """Failures a year. A component's are shared among its mechanisms as its hazard is."""
    return np.asarray(yearly_failures(schedule, np.array([length]), horizon)[1][:, 0])


def limiters(schedule: Schedule, terms: Terms, length: float) -> list[Limiter]:
    """The mechanisms whose failures grow most with the cycle, the worst first."""
    now = failures_by_mechanism(schedule, length, terms.horizon)
    added = failures_by_mechanism(schedule, length + 1, terms.horizon) - now
    added[added <= 1e-9 * now] = 0
    found = []
    for index in np.argsort(-added, kind="stable")[:MECHANISMS_TRIED].tolist():
        if not added[index]:
            break
        cured = schedule.plant.coefficients.copy()
        cured[index] = 0
        laws = {at: law for at, law in schedule.plant.laws.items() if at != index}
        without = Schedule(replace(schedule.plant, coefficients=cured, laws=laws), schedule.b_count)
        best = best_by_annual_cost(without, terms)
        share = float(added[index] / added.sum())
        found.append(Limiter(index, float(now[index]), share, best.cycle if best else None))
    return found
