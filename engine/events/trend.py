"""Do failures come faster with age? The mean cumulative function and Laplace's test."""

import math
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.events.runs import Runs


@dataclass(frozen=True)
class Trend:
    failures: int
    statistic: float  # standard normal at a constant rate; above 0 where the rate rises

    @property
    def p_value(self) -> float:
        """Two-sided."""
        return math.erfc(abs(self.statistic) / math.sqrt(2))


def laplace(times: Floats, watched: Floats) -> Trend:
    """U = Σ(t − T/2) / √(ΣT²/12), where the system that failed at t was watched from 0 to T."""
    spread = math.sqrt(float(watched @ watched) / 12)
    return Trend(len(times), float((times - watched / 2).sum()) / spread if spread else math.nan)


def trend_with_age(runs: Runs) -> Trend:
    """Each stretch between two overhauls is a system of its own."""
    cycle: Ints = (np.cumsum(runs.ends_cycle) - runs.ends_cycle)[runs.failed]
    entry, end = (ages[cycle] for ages in runs.stretches)
    return laplace(runs.time[runs.failed] - entry, end - entry)


def trend_over_period(runs: Runs) -> Trend:
    """Each unit is a system, on a clock of service hours that no overhaul sets back."""
    hours = runs.time - runs.entry
    unit = np.cumsum(np.diff(runs.unit, prepend=-1) != 0) - 1
    service = np.bincount(unit, hours).astype(float)
    clock = np.cumsum(hours) - (np.cumsum(service) - service)[unit]
    return laplace(clock[runs.failed], service[unit[runs.failed]])


def mean_cumulative_failures(runs: Runs) -> tuple[Floats, Floats]:
    """Nelson's estimate: ages at failure, and the failures of one unit expected by each."""
    ages = np.sort(runs.time[runs.failed])
    entered, left = (np.searchsorted(np.sort(ends), ages) for ends in runs.stretches)
    return ages, np.cumsum(1 / (entered - left))
