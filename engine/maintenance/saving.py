"""The saving of a cycle against today's: a random quantity, since the fits are in doubt."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools, Floats
from engine.core.memo import cached_property
from engine.core.progress import tick
from engine.life.law import HazardLaw
from engine.maintenance.costs import Spending, Terms, min_reliability, spending
from engine.maintenance.failures import failures_by_node, yearly_failures
from engine.maintenance.plant import Schedule

DRAWS = 20_000  # a chance is then good to 0.007, nineteen times in twenty
MOST_DRAWN = 12  # mechanisms; the sum of the others, which vary less, is taken as normal
RANGE = 0.9


@dataclass(frozen=True, eq=False)
class Policy:
    """One pattern with its prices, at several cycle lengths. Every array has one place a length."""

    schedule: Schedule
    terms: Terms
    lengths: Floats

    @cached_property
    def spent(self) -> Spending:
        return spending(self.schedule, self.lengths, self.terms)

    @cached_property
    def keeps_floor(self) -> Bools:
        if self.terms.floor is None:
            return np.ones(len(self.lengths), bool)
        return min_reliability(self.schedule, self.lengths, self.terms.horizon) >= self.terms.floor

    @property
    def failures(self) -> Floats:
        """A year, a row for each mechanism."""
        return self._failures[1]

    @property
    def failure_costs(self) -> Floats:
        """A year, a row for each mechanism. Discounting is shared out in proportion."""
        own = self.schedule.plant.failure_costs
        costs = self.failures * (self.terms.failure_cost if own is None else own[:, None])
        return np.asarray(costs * self.spent.on_failures / np.maximum(costs.sum(axis=0), 1e-300))

    @cached_property
    def costs_by_node(self) -> dict[int, Floats]:
        """Nodes × lengths. With spare copies, cost is taken to vary as one copy's hazard does."""
        price = self.failure_costs / np.maximum(self._failures[0], 1e-300)
        by_node = failures_by_node(self.schedule, self.lengths, self.terms.horizon)
        return {at: failures * price[at] for at, failures in by_node.items()}

    @cached_property
    def _failures(self) -> tuple[Floats, Floats]:
        return yearly_failures(self.schedule, self.lengths, self.terms.horizon)


@dataclass(frozen=True, eq=False)
class Savings:
    """A year's, for each length."""

    mean: Floats
    chance: Floats  # that it is above 0
    low: Floats
    high: Floats


def savings(policy: Policy, today: Policy) -> Savings:
    """`today` has one length. Mechanisms are independent, and the draws are seeded."""
    mean = today.spent.total - policy.spent.total
    mean[np.abs(mean) <= 1e-12 * today.spent.total] = 0
    parts = {at: today.costs_by_node[at] - own for at, own in policy.costs_by_node.items()}
    draws = mean[:, None] + _deviations(policy.schedule.plant.laws, parts, len(mean))
    low, high = np.quantile(draws, [(1 - RANGE) / 2, (1 + RANGE) / 2], axis=1)
    same = np.maximum(np.abs(low), np.abs(high)) <= 1e-9 * today.spent.total
    return Savings(mean, *(np.where(same, 0, one) for one in ((draws > 0).mean(axis=1), low, high)))


def _deviations(laws: Mapping[int, HazardLaw], parts: Mapping[int, Floats], lengths: int) -> Floats:
    """Lengths × draws, about 0. A part is one mechanism's saving, by node and length."""
    if not parts:
        return np.zeros((lengths, 1))
    means = {at: laws[at].weights @ part for at, part in parts.items()}
    variances = {
        at: (laws[at].weights * (1 + 1 / laws[at].counts)) @ part**2 - means[at] ** 2
        for at, part in parts.items()
    }
    # By the middle length, since at the longest a few far-fetched shapes make the variance.
    widest = sorted(parts, key=lambda at: -np.median(variances[at]))
    total = np.zeros((lengths, DRAWS))
    for place, at in enumerate(widest[:MOST_DRAWN]):  # seeded by place, so rows may be in any order
        tick()
        nodes, factors = laws[at].draw(DRAWS, np.random.default_rng([1, place]))
        total += parts[at].T[:, nodes] * factors - means[at][:, None]
    if rest := widest[MOST_DRAWN:]:
        spread = np.sqrt(np.maximum(np.sum([variances[at] for at in rest], axis=0), 0))
        total += spread[:, None] * np.random.default_rng(0).standard_normal(DRAWS)
    return total
