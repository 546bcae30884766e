"""Plain simulation of replaced items, and of advice on them whose truth is known."""

import numpy as np
from scipy.special import gammainc

from engine.life.law import PRIOR_MIDDLE, PRIOR_SPREAD, hazard_law
from engine.life.renewal.replacement import Costs, best_replacement
from engine.life.renewal.spares import spares_needed
from engine.life.weibull import Weibull
from tests.benchmarks.life_samples import random_suspensions


def changes(rng, shapes, scales, ages, period, limit=np.inf):
    """Failures and planned changes in each history; there is one for each shape and scale."""
    failures, planned = np.zeros((2, len(shapes)), int)
    for start in ages:
        age, clock = start, np.zeros(len(shapes))
        while (clock <= period).any():
            hazard = (age / scales) ** shapes + rng.exponential(size=len(shapes))
            life = scales * hazard ** (1 / shapes)
            clock += np.maximum(np.minimum(life, limit) - age, 0)
            failures += (clock <= period) & (life < limit)
            planned += (clock <= period) & (life >= limit)
            age = 0
    return failures, planned


def true_rate(truth, costs, age):
    if age is None:
        return costs.failure / truth.mean_life
    lived = truth.mean_life * gammainc(1 / truth.shape, truth.cumulative_hazard(age))
    return (costs.planned + (costs.failure - costs.planned) * truth.unreliability(age)) / lived


def followed(count, shape=None, seed=2024):
    """Advice on samples of 5 to 15 items with two failures or more. Without `shape`, each plant's
    is drawn from the weak prior. Gives means: what was stated, and what came of it."""
    rng, paying, lasting, regrets = np.random.default_rng(seed), [], [], []
    while len(lasting) < count:
        truth = Weibull(shape or np.exp(rng.normal(PRIOR_MIDDLE, PRIOR_SPREAD)), 1000.0)
        if (sample := random_suspensions(rng.integers(5, 16), rng, truth)).failures < 2:
            continue
        law, costs = hazard_law(sample), Costs(1, rng.choice([3, 10, 30]))
        advice = best_replacement(law, costs)
        rate = true_rate(truth, costs, advice.age)
        regrets.append(rate / best_replacement(truth, costs).cost_rate - 1)
        if advice.age:
            paying.append((advice.chance_to_save, rate < true_rate(truth, costs, None)))
        ages = rng.uniform(0, 700, 4)
        spares = spares_needed(law, ages, np.ones(4), 1000, 0.9)
        used, _planned = changes(rng, np.full(200, truth.shape), truth.scale, ages, 1000)
        lasting.append((spares.chance_enough, np.mean(used <= spares.stock)))
    return np.mean(paying, axis=0), np.mean(lasting, axis=0), np.mean(regrets)
