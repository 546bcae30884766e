"""What a cycle costs. Every function takes many cycle lengths at once."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.maintenance.plant import Moments, Schedule

ENDS = np.array([0.0, 1.0])
_NODE_COUNTS = np.array([6, 9, 14, 24, 48, 160])
_DISCOUNT_NODES = 6


@dataclass(frozen=True)
class Terms:
    """The prices and limits under which a pattern is judged."""

    cost_a: float
    cost_b: float
    failure_cost: float
    horizon: float
    discount_rate: float = 0.0
    floor: float | None = None  # the lowest acceptable reliability
    longest: float = math.inf  # of the cycles that may be chosen

    def cycle_cost(self, b_count: int) -> float:
        return self.cost_a + b_count * self.cost_b


@dataclass(frozen=True, eq=False)
class Spending:
    """A year's, for each cycle length."""

    planned: Floats
    on_failures: Floats
    failures: Floats

    @property
    def total(self) -> Floats:
        return self.planned + self.on_failures


@dataclass(frozen=True)
class Outcome:
    """What one cycle length gives. Costs are for a year."""

    cycle: float
    planned_cost: float
    failure_cost: float
    failures_per_year: float
    min_reliability: float
    cput: float
    cput_as_printed: float

    @property
    def annual_cost(self) -> float:
        return self.planned_cost + self.failure_cost


def cycles_touched(lengths: Floats, horizon: float) -> Ints:
    # Rounding must not add a cycle where the length divides the horizon.
    return np.maximum(np.ceil(horizon / lengths - 1e-9), 1).astype(np.int64)


class Cycles:
    """Every cycle that the horizon touches, for several cycle lengths, in one flat list."""

    def __init__(self, schedule: Schedule, lengths: Floats, horizon: float) -> None:
        counts = cycles_touched(lengths, horizon)
        self._firsts = np.cumsum(counts) - counts
        self._stretches = schedule.stretches
        self.length = np.repeat(lengths, counts)
        self.spacing = self.length / schedule.stretches
        self.number = np.arange(counts.sum()) - np.repeat(self._firsts, counts)
        self.weight = np.minimum(1, horizon / self.length - self.number)

    def moments(self, shares: Floats, chosen: Ints | slice = slice(None)) -> Moments:
        """Shaped cycles × stretches × shares."""
        stretch = np.arange(self._stretches)[:, None]
        return Moments(
            self.spacing[chosen, None, None], self.number[chosen, None, None], stretch, shares
        )

    def years(self, shares: Floats) -> Floats:
        """The calendar time of those moments."""
        stretch = self.number[:, None] * self._stretches + np.arange(self._stretches)
        return np.asarray(self.spacing[:, None, None] * (stretch[:, :, None] + shares))

    def total(self, values: Floats | float) -> Floats:
        """For each length, the sum over its cycles, each by its share inside the horizon.

        Cycles are along the last axis.
        """
        return np.asarray(np.add.reduceat(self.weight * values, self._firsts, axis=-1))


def spending(schedule: Schedule, lengths: Floats, terms: Terms) -> Spending:
    """Cp/T and Cu × failures a year; with a discount rate, their equivalent annual costs."""
    cycles = Cycles(schedule, lengths, terms.horizon)
    hazard, priced = schedule.failures_and_costs(cycles.moments(ENDS), terms.failure_cost)
    failing, in_stretch = (np.maximum(one[..., 1] - one[..., 0], 0) for one in (hazard, priced))
    failures = cycles.total(failing.sum(axis=1)) / terms.horizon
    force = math.log1p(terms.discount_rate)
    if not force:
        planned = terms.cycle_cost(schedule.b_count) / lengths
        return Spending(planned, cycles.total(in_stretch.sum(axis=1)) / terms.horizon, failures)

    # An inspection is paid when it is made, a failure when it happens. By parts, the present
    # value of a stretch's failures is v(end) ΔΛ + δ ∫ v(s) (Λ(s) − Λ(start)) ds.
    nodes, weights = _gauss(_DISCOUNT_NODES)
    value_at_end = np.exp(-force * cycles.years(ENDS)[..., 1])
    so_far = schedule.failures_and_costs(cycles.moments(nodes), terms.failure_cost)[1]
    so_far -= priced[..., :1]
    sooner = (so_far * np.exp(-force * cycles.years(nodes))) @ weights
    present = value_at_end * in_stretch + force * cycles.spacing[:, None] * sooner
    prices = np.array([terms.cost_b] * schedule.b_count + [terms.cost_a])
    start = cycles.number * cycles.length
    annuity = cycles.total(np.exp(-force * start) * -np.expm1(-force * cycles.length) / force)
    on_failures = cycles.total(present.sum(axis=1)) / annuity
    return Spending(cycles.total(value_at_end @ prices) / annuity, on_failures, failures)


def min_reliability(schedule: Schedule, lengths: Floats, horizon: float) -> Floats:
    """Just before the A that ends the last cycle touched: no inspection undoes earlier ones."""
    last = cycles_touched(lengths, horizon) - 1
    return schedule.reliability(Moments(lengths / schedule.stretches, last, schedule.b_count, 1))


def cput(schedule: Schedule, lengths: Floats, terms: Terms) -> Floats:
    """Cost per unit of operating time: the mean of c_k over the horizon."""
    cycles = Cycles(schedule, lengths, terms.horizon)
    return cycles.total(_cost_rates(schedule, cycles, terms)) / cycles.total(1.0)


def cput_by_horizon(
    schedule: Schedule, length: float, horizons: Floats, terms: Terms
) -> tuple[Floats, Floats]:
    """CPUT with every cycle counted, and as the paper prints it: (T/t) c_1."""
    cycles = Cycles(schedule, np.array([length]), float(horizons.max()))
    rates = _cost_rates(schedule, cycles, terms)
    weights = np.clip(horizons[:, None] / length - cycles.number, 0, 1)
    counted = (weights * np.where(weights > 0, rates, 0)).sum(axis=1) / weights.sum(axis=1)
    return counted, length / horizons * rates[0]


def outcome(schedule: Schedule, length: float, terms: Terms) -> Outcome:
    lengths = np.array([length])
    spent = spending(schedule, lengths, terms)
    lowest = min_reliability(schedule, lengths, terms.horizon)
    cputs = cput_by_horizon(schedule, length, np.array([terms.horizon]), terms)
    figures = (spent.planned, spent.on_failures, spent.failures, lowest, *cputs)
    return Outcome(length, *(float(figure[0]) for figure in figures))


def _cost_rates(schedule: Schedule, cycles: Cycles, terms: Terms) -> Floats:
    """c_k = (Cp Rmin + Cu (1 − Rmin)) / ∫R, of each cycle; infinite where R is nil."""
    last = Moments(cycles.spacing[:, None], cycles.number[:, None], schedule.b_count, ENDS)
    hazard = schedule.modes.hazard(last)
    lowest = schedule.plant.shares @ np.exp(-hazard[..., 1])
    # R falls most steeply in a cycle's last stretch, and a steeper fall needs more nodes.
    wanted = 4.5 + 2.2 * np.sqrt(np.abs(hazard[..., 1] - hazard[..., 0]).max(axis=0))
    counts = _NODE_COUNTS[np.searchsorted(_NODE_COUNTS[:-1], wanted)]
    operating = np.empty(len(lowest))
    for count in np.unique(counts).tolist():
        nodes, weights = _gauss(count)
        alike = np.flatnonzero(counts == count)
        pieces = 1 + len(alike) * schedule.stretches * count // 100_000
        for chosen in np.array_split(alike, pieces):
            reliability = schedule.reliability(cycles.moments(nodes, chosen))
            operating[chosen] = cycles.spacing[chosen] * (reliability @ weights).sum(axis=1)
    failure_cost = _mean_failure_cost(schedule, cycles, terms)
    cost = terms.cycle_cost(schedule.b_count) * lowest + failure_cost * (1 - lowest)
    return np.asarray(np.where(operating > 1e-100, cost / np.maximum(operating, 1e-100), np.inf))


def _mean_failure_cost(schedule: Schedule, cycles: Cycles, terms: Terms) -> Floats | float:
    """Cu of each cycle: the mechanisms' costs, weighted by their failures in it."""
    if schedule.plant.failure_costs is None:
        return terms.failure_cost
    both = schedule.failures_and_costs(cycles.moments(ENDS), terms.failure_cost)
    failures, priced = (np.diff(one).sum(axis=(1, 2)) for one in both)
    return np.asarray(priced / np.maximum(failures, 1e-300))


@cache
def _gauss(count: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes and weights on 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2
