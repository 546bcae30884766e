"""The capacity outage table: how likely and how often each amount of capacity is out."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Floats, Ints
from engine.core.memo import cached_property
from engine.outage.convolution import Window, combine
from engine.outage.grid import Grid, choose_grid
from engine.outage.units import Unit, installed_capacity

LISTED_PROBABILITY = 1e-30  # rarer levels are too near the trimmed ends to be listed
ROUNDING = 1e-11  # of the installed capacity: MW this close count as equal


@dataclass(frozen=True, eq=False)
class OutageTable:
    """Arrays by grid level from `first_level`, ending in one that never occurs.

    Frequencies are per hour, and NaN where a unit's repair time is unknown.
    """

    installed: float
    expected_outage: float
    grid: Grid
    first_level: int
    probability: Floats  # of exactly this outage
    frequency: Floats
    cumulative_probability: Floats  # of this outage or more
    cumulative_frequency: Floats

    @cached_property
    def outages(self) -> Floats:
        """MW at each level."""
        levels = np.arange(len(self.probability), dtype=float) + self.first_level
        return np.asarray(levels * self.grid.step.numerator / self.grid.step.denominator)

    @cached_property
    def listed(self) -> Ints:
        """The indices of the levels that occur."""
        return np.flatnonzero(self.probability >= LISTED_PROBABILITY)

    def index_from(self, outage: ArrayLike) -> Ints:
        """The index of the first level of at least this many MW."""
        return self._index(np.ceil(self._position(outage, -ROUNDING)))

    def index_of_loss(self, load: ArrayLike) -> Ints:
        """The index of the first level that leaves strictly less capacity than the load."""
        return self._index(self.level_of_loss(load))

    def level_of_loss(self, load: ArrayLike) -> Floats:
        return np.floor(self._position(self.installed - np.asarray(load), ROUNDING)) + 1

    def loss_probability(self, load: ArrayLike) -> Floats:
        """The chance that the capacity is below each load."""
        return self.cumulative_probability[self.index_of_loss(load)]

    def loss_frequency(self, load: ArrayLike) -> Floats:
        """How often, per hour, the capacity falls below each load."""
        return self.cumulative_frequency[self.index_of_loss(load)]

    def loss_probability_with(self, unit: Unit, load: ArrayLike) -> Floats:
        """The same once one more unit joins the system, with no need for a new table."""
        available = unit.capacity - np.array(unit.outages)
        return self.loss_probability(np.subtract.outer(load, available)) @ unit.probabilities

    def shortfall(self, load: Floats) -> Floats:
        """The expected MW short of each load, which is not rounded to the grid."""
        at, risk = self.index_of_loss(load), self.cumulative_probability
        beyond = np.append(np.cumsum(risk[:0:-1])[::-1], 0) * float(self.grid.step)
        return np.asarray((self.outages[at] - (self.installed - load)) * risk[at] + beyond[at])

    def reserve(self, risk: float) -> float:
        """The smallest x with P(outage > x) ≤ risk."""
        within = self.cumulative_probability[1:] <= risk * (1 + 1e-12)
        return float(self.outages[within.argmax()])

    def _position(self, outage: ArrayLike, nudge: float) -> Floats:
        return np.asarray(np.add(outage, nudge * self.installed) / float(self.grid.step))

    def _index(self, levels: Floats) -> Ints:
        return np.clip(levels - self.first_level, 0, len(self.probability) - 1).astype(np.int64)


def build_table(units: Sequence[Unit]) -> OutageTable:
    grid = choose_grid(units)
    return table_from(combine(grid.place_all(units), [unit.copies for unit in units]), units, grid)


def table_from(window: Window, units: Sequence[Unit], grid: Grid) -> OutageTable:
    """The table of the units whose distribution `window` is."""
    probability, frequency, crossing = np.pad(window.values, ((0, 0), (0, 1)))
    # Sums run from the nearer end, where they are small and lose nothing to cancellation.
    below = _sum_before(probability)
    is_low = below < 0.5
    cumulative = np.where(is_low, 1 - below, _sum_from(probability))
    entering = np.maximum(np.where(is_low, 0 - _sum_before(crossing), _sum_from(crossing)), 0)
    if any(math.isnan(unit.flows[0][-1]) for unit in units):
        frequency = entering = np.full(len(probability), np.nan)
    return OutageTable(
        installed_capacity(units),
        math.fsum(unit.expected_outage * unit.copies for unit in units),
        grid,
        window.start,
        probability,
        frequency,
        cumulative,
        entering,
    )


def _sum_before(values: Floats) -> Floats:
    return np.append(0, np.cumsum(values[:-1]))


def _sum_from(values: Floats) -> Floats:
    return np.cumsum(values[::-1])[::-1]
