"""Capacity value (ELCC): the constant load that a unit or an output lets the system add, at the
risk that it has without it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from engine.core.arrays import Floats
from engine.core.bisection import narrowed
from engine.core.progress import tick
from engine.outage.demand import Demand
from engine.outage.supply import Supply
from engine.outage.table import OutageTable

LEAST_RISK = 1e-20  # hours or MWh; below it the tables have lost their digits
BEYOND_ANY_SYSTEM = 1e13  # MW


@dataclass(frozen=True)
class CapacityValue:
    """MW. NaN where there is no risk without it, or by LOLE where every hour is lost."""

    rating: float  # the unit's capacity, or the highest output
    by_eens: float
    by_lole: float  # in hours


def capacity_value(
    rating: float, having: tuple[Supply, Demand], lacking: tuple[Supply, Demand]
) -> CapacityValue:
    def added_load(index: Callable[[OutageTable, Floats], Floats]) -> float:
        (supply, demand), net = having, having[1].net()
        allowed = lacking[1].total(lacking[0].by_hour(index, lacking[1].net()))

        def is_carried(more: Floats | float) -> bool:
            tick()
            return demand.total(supply.by_hour(index, net + more)) <= allowed * (1 + 1e-12)

        # LOLE moves in steps, so a load of more than the rating can pass; none of it is earned.
        reach = max(rating, float(abs(net - lacking[1].net()).max()))
        if allowed < LEAST_RISK or is_carried(BEYOND_ANY_SYSTEM):
            return math.nan
        return round(float(narrowed(is_carried, -reach, reach, 40)[0]), 6) + 0.0

    by_eens, by_lole = map(added_load, (OutageTable.shortfall, OutageTable.loss_probability))
    return CapacityValue(rating, by_eens, by_lole)
