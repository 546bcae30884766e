"""A unit's mechanisms and operating modes, and its reliability as inspections come and go."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Floats, Ints
from engine.core.memo import cached_property
from engine.core.progress import tick
from engine.life.law import HazardLaw

_FIRST, _SECOND = np.triu_indices(4)  # the ten products of (1, k·d, j·d, u·d) with itself
_BLOCK = 16_000  # values worked on at once, so that they stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Plant:
    """The mechanisms in scope, an entry each, and what the modes need of their components."""

    coefficients: Floats  # mechanisms × (a0, a1, a2)
    restore_a: Floats
    restore_b: Floats
    age: Floats  # just after the A inspection that starts the horizon
    component: Ints
    installed: Ints  # copies of each component
    needed: Ints  # modes × components; 0 where the mode does without
    shares: Floats  # of the modes; they add up to 1
    laws: Mapping[int, HazardLaw] = field(
        default_factory=dict
    )  # Weibulls, whose coefficients are 0
    failure_costs: Floats | None = None  # alike within a component with spares; None: the terms'

    @cached_property
    def median_laws(self) -> Mapping[int, HazardLaw]:
        """What reliability is drawn from. Failures and costs use the laws' means."""
        return {at: HazardLaw.certain(law.median_line) for at, law in self.laws.items()}

    @property
    def most_needed(self) -> Ints:
        """What failures are counted on: each component at the most that any mode asks of it."""
        return np.asarray(self.needed.max(axis=0))

    def age_terms(self, b_count: int) -> Floats:
        """Effective age is these four terms times (1, k·d, j·d, u·d), for each mechanism.

        That is at the share u of stretch j of cycle k, where inspections are d apart. A stretch
        and its B inspection leave 1 − restore_b of d; an A keeps 1 − restore_a of a cycle's gain.
        """
        per_stretch = 1 - self.restore_b
        per_cycle = (1 - self.restore_a) * (1 + b_count * per_stretch)
        return np.column_stack([self.age, per_cycle, per_stretch, np.ones_like(self.age)])

    def hazard_terms(self, b_count: int) -> Floats:
        """Each mechanism's H as ten terms: a quadratic in an age that is linear in four."""
        age = self.age_terms(b_count)
        a0, a1, a2 = self.coefficients.T
        terms = a2[:, None] * age[:, _FIRST] * age[:, _SECOND] * np.where(_FIRST == _SECOND, 1, 2)
        terms[:, :4] += a1[:, None] * age
        terms[:, 0] += a0
        return np.asarray(terms)

    def by_component(self, values: Floats) -> Floats:
        """Rows of mechanisms added up into rows of components."""
        totals = np.zeros((len(self.installed), *values.shape[1:]))
        np.add.at(totals, self.component, values)
        return totals


@dataclass(frozen=True, eq=False)
class Moments:
    """Points in a schedule, as arrays that broadcast together."""

    spacing: ArrayLike  # years between inspections
    cycle: ArrayLike  # from 0
    stretch: ArrayLike  # between inspections, from 0 in each cycle
    share: ArrayLike  # of the stretch: 0 just after an inspection, 1 just before the next

    def factors(self) -> Floats:
        """(1, k·d, j·d, u·d) along a first axis."""
        steps = (np.multiply(self.spacing, n) for n in (self.cycle, self.stretch, self.share))
        return np.array(np.broadcast_arrays(1.0, *steps))


def products(factors: Floats) -> Floats:
    return factors[_FIRST] * factors[_SECOND]


def mean_hazard(law: HazardLaw, ages: Floats) -> Floats:
    """Cycles repeat their ages, and a law with many nodes is worked out once for each."""
    if len(law.shapes) == 1:
        return law.mean_hazard(ages)
    distinct, which = np.unique(ages, return_inverse=True)
    return law.mean_hazard(distinct)[which].reshape(ages.shape)


def group_hazard(hazard: Floats, needed: int, installed: int) -> Floats:
    """−ln of the chance that at least `needed` of `installed` like copies work.

    R^needed is taken out of the binomial tail first, so that nothing underflows.
    """
    if needed == installed:
        return needed * hazard
    working = np.exp(-hazard)
    failed_power = failed = 1 - working
    tail = working + installed * failed
    for lost in range(2, installed - needed + 1):
        failed_power = failed_power * failed
        tail *= working
        tail += float(math.comb(installed, lost)) * failed_power
    return np.asarray(np.abs(needed * hazard - np.log(tail)))  # rounding may leave −1e-16


class Systems:
    """Sets of components that must all work, under one pattern of inspections.

    Quadratics of components with no spare copy add up to ten terms a system beforehand, so the
    work at each moment does not grow with their number. `weights` are by system and mechanism.
    """

    def __init__(
        self,
        plant: Plant,
        b_count: int,
        needed: Ints,
        laws: Mapping[int, HazardLaw] | None = None,
        weights: Floats | None = None,
    ) -> None:
        laws = plant.median_laws if laws is None else laws
        weights = np.ones((1, len(plant.age))) if weights is None else weights
        own_terms, rows = plant.hazard_terms(b_count), list(laws)
        in_series = np.where(needed == plant.installed, needed, 0)[:, plant.component] * weights
        self._in_series = np.hstack([in_series @ own_terms, in_series[:, rows]])
        self._laws = list(zip(laws.values(), plant.age_terms(b_count)[rows], strict=True))
        holds_law = np.arange(len(plant.installed))[:, None] == plant.component[rows]
        terms = np.hstack([plant.by_component(own_terms), holds_law])
        component_weights = np.zeros((len(weights), len(plant.installed)))
        component_weights[:, plant.component] = weights
        self._with_spares = []
        has_spare = (needed > 0) & (needed < plant.installed)
        installed = np.broadcast_to(plant.installed, needed.shape)
        kinds = zip(needed[has_spare].tolist(), installed[has_spare].tolist(), strict=True)
        for least, copies in sorted(set(kinds)):
            uses = (needed == least) & (installed == copies)
            used = uses.any(axis=0)
            self._with_spares.append(
                (least, copies, (uses * component_weights)[:, used], terms[used])
            )

    def hazard(self, moments: Moments) -> Floats:
        """−ln R of each system (the first axis) at each moment."""
        factors = moments.factors()
        flat = factors.reshape(4, -1)
        hazard = np.empty((len(self._in_series), flat.shape[1]))
        step = _BLOCK // max([len(_FIRST), *(len(group[3]) for group in self._with_spares)]) + 1
        for start in range(0, flat.shape[1], step):
            tick()
            block = flat[:, start : start + step]
            at = np.vstack(
                [products(block), *(mean_hazard(law, age @ block) for law, age in self._laws)]
            )
            total = self._in_series @ at
            for least, copies, uses, terms in self._with_spares:
                total += uses @ group_hazard(terms @ at, least, copies)
            hazard[:, start : start + step] = total
        return hazard.reshape(len(hazard), *factors.shape[1:])


class Schedule:
    """A plant under one pattern, with a cycle of any length."""

    def __init__(self, plant: Plant, b_count: int) -> None:
        self.plant = plant
        self.b_count = b_count
        self.stretches = b_count + 1

    @cached_property
    def modes(self) -> Systems:
        return Systems(self.plant, self.b_count, self.plant.needed)

    @cached_property
    def _everything(self) -> Systems:
        """Twice: as it is, and with each mechanism weighted by the cost of its failure."""
        plant, needed = self.plant, self.plant.most_needed[None, :].repeat(2, axis=0)
        weights = np.ones((2, len(plant.age)))
        weights[1] = 1 if plant.failure_costs is None else plant.failure_costs
        return Systems(plant, self.b_count, needed, plant.laws, weights)

    def reliability(self, moments: Moments) -> Floats:
        """The unit's: the modes' mean, weighted by their shares."""
        return np.asarray(np.tensordot(self.plant.shares, np.exp(-self.modes.hazard(moments)), 1))

    def failure_hazard(self, moments: Moments) -> Floats:
        """−ln G. Its rise over a stretch is the number of failures to expect in it."""
        return np.asarray(self._everything.hazard(moments)[0])

    def failures_and_costs(self, moments: Moments, failure_cost: float) -> tuple[Floats, Floats]:
        """−ln G, and the same in money. `failure_cost` serves where the plant has none."""
        failures, priced = self._everything.hazard(moments)
        return failures, priced * (failure_cost if self.plant.failure_costs is None else 1)
