"""The failures of a year, mechanism by mechanism."""

import numpy as np

from engine.core.arrays import Floats
from engine.maintenance.costs import ENDS, Cycles
from engine.maintenance.plant import Schedule, group_hazard, mean_hazard, products


def yearly_failures(schedule: Schedule, lengths: Floats, horizon: float) -> tuple[Floats, Floats]:
    """Of one copy, and those that stop the unit: each is mechanisms × lengths.

    A component's failures are shared among its mechanisms as its hazard is.
    """
    plant, cycles = schedule.plant, Cycles(schedule, lengths, horizon)
    factors, ages = cycles.moments(ENDS).factors(), plant.age_terms(schedule.b_count)
    own = np.tensordot(plant.hazard_terms(schedule.b_count), products(factors), 1)
    for at, law in plant.laws.items():
        own[at] = mean_hazard(law, np.tensordot(ages[at], factors, 1))
    one_copy = plant.by_component(own)
    counted = np.zeros_like(one_copy)
    for index in np.flatnonzero(plant.most_needed).tolist():
        needed, installed = int(plant.most_needed[index]), int(plant.installed[index])
        counted[index] = group_hazard(one_copy[index], needed, installed)
    own_rise, copy_rise, failures = (np.diff(h)[..., 0] for h in (own, one_copy, counted))
    share = np.divide(failures, copy_rise, out=np.zeros_like(failures), where=copy_rise > 0)
    stopping = own_rise * share[plant.component]
    return cycles.total(own_rise.sum(axis=2)) / horizon, cycles.total(
        stopping.sum(axis=2)
    ) / horizon


def failures_by_node(schedule: Schedule, lengths: Floats, horizon: float) -> dict[int, Floats]:
    """For each mechanism whose law is in doubt: one copy's failures a year, nodes × lengths."""
    plant, cycles = schedule.plant, Cycles(schedule, lengths, horizon)
    factors, terms = cycles.moments(ENDS).factors(), plant.age_terms(schedule.b_count)
    found = {}
    for at, law in plant.laws.items():
        if not law.is_certain:
            ages = np.tensordot(terms[at], factors, 1)
            distinct, which = np.unique(ages, return_inverse=True)
            hazard = law.by_node(distinct).T[:, which.reshape(ages.shape)]
            found[at] = cycles.total(np.diff(hazard).sum(axis=(2, 3))) / horizon
    return found
