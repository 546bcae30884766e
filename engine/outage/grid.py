"""The even grid of outage levels, and each unit's place on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from engine.core.progress import tick
from engine.outage.units import Unit

MOST_LEVELS = 1_000_000
COARSE_LEVELS = 250_000  # what a grid that cannot be exact is cut to
NEGLIGIBLE = 1e-35  # levels this improbable are dropped from both ends


class Placed(NamedTuple):
    """A unit by rising grid level. Frequencies are per hour."""

    levels: tuple[int, ...]
    probability: tuple[float, ...]
    leaving: tuple[float, ...]  # frequency of moving to any other level
    crossing: tuple[float, ...]  # frequency of rising to this level, less that of rising from it


@dataclass(frozen=True)
class Grid:
    step: Fraction  # MW
    is_exact: bool

    def place(self, unit: Unit) -> Placed:
        """A state between two levels is shared between them, so that its mean is kept."""
        per_mw = self.step.denominator / self.step.numerator
        if self.is_exact and len(unit.outages) == 2 and unit.outages[0] == 0 < unit.outages[1]:
            flow = unit.flows[0][1] if unit.flows[0][1] > 0 else 0.0  # the usual unit, quickly
            levels = (0, round(unit.outages[1] * per_mw))
            return Placed(levels, unit.probabilities, (flow, flow), (-flow, flow))
        parts = [
            (state, level, share)
            for state, outage in enumerate(unit.outages)
            for level, share in self._shares(outage * per_mw)
        ]
        probability = dict.fromkeys(sorted(level for _state, level, _share in parts), 0.0)
        leaving, crossing = probability.copy(), probability.copy()
        for state, level, share in parts:
            probability[level] += unit.probabilities[state] * share
            for other, other_level, other_share in parts:
                flow = unit.flows[state][other] * share * other_share
                if other_level != level and flow > 0:
                    leaving[level] += flow
                    if other_level > level:
                        crossing[other_level] += flow
                        crossing[level] -= flow
        columns = (tuple(column.values()) for column in (probability, leaving, crossing))
        return Placed(tuple(probability), *columns)

    def place_all(self, units: Sequence[Unit]) -> list[Placed]:
        placed = []
        for unit in units:
            tick()
            placed.append(self.place(unit))
        return placed

    def _shares(self, position: float) -> tuple[tuple[int, float], ...]:
        nearest = round(position)
        if self.is_exact or abs(position - nearest) < 1e-9:
            return ((nearest, 1.0),)
        below = math.floor(position)
        return (below, below + 1 - position), (below + 1, position - below)


def choose_grid(units: Sequence[Unit]) -> Grid:
    """The greatest common divisor of the outages, or past `MOST_LEVELS` a 1-2-5 step."""
    outages = {outage for unit in units for outage in unit.outages if outage}
    if not outages:
        return Grid(Fraction(1), True)
    span = sum(max(unit.outages) * unit.copies for unit in units)
    step = _common_divisor(outages, finest=max(outages) / MOST_LEVELS)
    if step is None or span > step * MOST_LEVELS:
        span = max(min(span, _likely_span(units)), *outages)
    if step is not None and span <= step * MOST_LEVELS:
        return Grid(step, True)
    return coarse_grid(span, COARSE_LEVELS)


def coarse_grid(span: float, levels: int) -> Grid:
    """The finest 1-2-5 step that covers `span` MW in this many levels."""
    decade = Fraction(10) ** math.floor(math.log10(span / levels))
    steps = (decade * factor for factor in (1, 2, 5, 10, 20))
    return Grid(next(step for step in steps if span <= step * levels), False)


def _common_divisor(outages: set[float], finest: float) -> Fraction | None:
    """Fractions, so that 500.9 MW and a third of 100 MW both stay exact."""
    step = Fraction(math.gcd(*(int(outage) for outage in outages if outage % 1 == 0)))
    for outage in outages:
        if outage % 1:
            tick()
            exact = Fraction(outage).limit_denominator(MOST_LEVELS)
            step = Fraction(
                math.gcd(step.numerator, exact.numerator),
                math.lcm(step.denominator, exact.denominator),
            )
            if step < finest or not math.isclose(exact, outage, rel_tol=1e-12):
                return None
    return step


def _likely_span(units: Sequence[Unit]) -> float:
    """MW between the levels that Chernoff's bound proves negligible on either side."""
    outages = np.array([outage for unit in units for outage in unit.outages])
    shares = np.array([share for unit in units for share in unit.probabilities])
    starts = np.cumsum([0, *(len(unit.outages) for unit in units[:-1])])
    copies = np.array([unit.copies for unit in units])

    def bound(tilt: float) -> float:
        tick()
        cumulant = copies @ np.log(np.add.reduceat(shares * np.exp(tilt * outages), starts))
        return float(cumulant - math.log(NEGLIGIBLE)) / tilt

    tilts = np.geomspace(0.05, 200, 16) / outages.max()
    return min(map(bound, tilts)) - max(0.0, *map(bound, -tilts))
