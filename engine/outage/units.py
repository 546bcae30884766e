"""A generating unit as the outage table needs it."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.core.arrays import Floats, Ints
from engine.core.formatting import rounded


class Unit(NamedTuple):
    capacity: float  # MW
    outages: tuple[float, ...]  # MW out in each state
    probabilities: tuple[float, ...]
    flows: tuple[tuple[float, ...], ...]  # per hour, from state to state; NaN where unknown
    copies: int = 1

    @property
    def expected_outage(self) -> float:
        """Of one copy."""
        return sum(out * share for out, share in zip(self.outages, self.probabilities, strict=True))


def with_outage_rate(capacity: float, share_out: float, mttr: float, copies: int = 1) -> Unit:
    """From the forced outage rate and the mean hours to repair, which may be NaN for unknown."""
    if share_out in (0, 1):
        return Unit(capacity, (capacity * share_out,), (1.0,), ((0.0,),), copies)
    flow = share_out / mttr
    flows = ((0.0, flow), (flow, 0.0))
    return Unit(capacity, (0.0, capacity), (1 - share_out, share_out), flows, copies)


def multi_state(capacities: Floats, probabilities: Floats, flows: Floats) -> Unit:
    """From the steady state of a Markov model. The highest capacity is the unit's."""
    full = float(capacities.max())
    outages = tuple((full - capacities).tolist())
    return Unit(full, outages, tuple(probabilities.tolist()), tuple(map(tuple, flows.tolist())))


def resized(unit: Unit, capacity: float, copies: int = 1) -> Unit:
    """A unit that behaves the same, with every outage in proportion."""
    outages = tuple(capacity * (outage / unit.capacity) for outage in unit.outages)
    return unit._replace(capacity=capacity, outages=outages, copies=copies)


def with_copies(units: Sequence[Unit], copies: Ints) -> list[Unit]:
    pairs = zip(units, copies.tolist(), strict=True)
    return [unit if unit.copies == count else unit._replace(copies=count) for unit, count in pairs]


def installed_capacity(units: Sequence[Unit]) -> float:
    return rounded(sum(unit.capacity * unit.copies for unit in units), 13)
