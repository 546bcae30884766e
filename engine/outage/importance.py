"""LOLE if one unit never failed, for every unit at the cost of a few tables.

Let w(x) be the hours with a loss at outage x. Leaving out unit k gives Σ p(x) w_k(x), where p is
the distribution of the units before k, and w_k is w averaged over the outages of the units after
k. One sweep down the list updates w_k. Nothing is subtracted, as it would be in deconvolution.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.progress import map_in_stages, tick
from engine.outage.convolution import Window, combine, trimmed
from engine.outage.demand import Demand
from engine.outage.grid import Placed
from engine.outage.supply import Supply
from engine.outage.table import OutageTable
from engine.outage.units import Unit, with_copies


def lole_if_perfect_over(
    supply: Supply, units: Sequence[Unit], away: Ints, demand: Demand
) -> Floats:
    """As `lole_if_perfect`, week by week. `away` counts each unit's copies in each of the supply's
    weeks. A perfect unit still has its overhaul, and may be any one of the copies."""
    copies = np.array([unit.copies for unit in units])

    def of_week(week: tuple[OutageTable, Floats, Ints]) -> Floats:
        table, load, present = week
        lole = np.full(len(units), demand.total(table.loss_probability(load)))
        if present.any():
            here = [unit for unit in with_copies(units, present) if unit.copies]
            perfect = lole_if_perfect(table, here, load, demand.weights[:, None])
            share = (present / copies)[present > 0]
            lole[present > 0] = share * perfect + (1 - share) * lole[present > 0]
        return lole

    weeks = zip(supply.tables, supply.split(demand.net()), copies - away, strict=True)
    return np.asarray(np.sum(map_in_stages(of_week, list(weeks)), axis=0))


def lole_if_perfect(
    table: OutageTable, units: Sequence[Unit], load: Floats, weights: Floats | float = 1.0
) -> Floats:
    """Hours, for each unit of the table; where a unit has copies, one of them is perfect."""
    placed = table.grid.place_all(units)
    order = sorted(range(len(units)), key=lambda index: placed[index].levels[-1])
    # One copy of each unit takes its turn; the others are there from the start.
    others = combine(placed, [unit.copies - 1 for unit in units])
    # A perfect unit can take the outage this far below the levels that occur.
    margin = placed[order[-1]].levels[-1]
    start = max(0, table.first_level - margin)
    levels = np.arange(start, table.first_level + len(table.probability))
    lost_from = np.clip(table.level_of_loss(load) - start, 0, len(levels)).astype(np.int64)
    counts = np.broadcast_to(weights, load.shape).ravel()
    hours = Window(
        start, np.cumsum(np.bincount(lost_from.ravel(), counts, len(levels))[: len(levels)])
    )
    lole = np.empty(len(units))
    first = Window(others.start, others.values[0])
    earlier = _distributions_before(first, [placed[index] for index in order])
    for done, (index, before) in enumerate(zip(reversed(order), earlier, strict=True)):
        tick(1 - (1 - done / len(order)) ** 2)
        lole[index] = before.values @ _between(hours, before.start, before.end)
        hours = _averaged(hours, placed[index], max(0, before.start - margin), before.end)
    return lole


def _distributions_before(first: Window, units: Sequence[Placed]) -> Iterator[Window]:
    """The distribution before each unit is added, last unit first. Halving holds only log n."""
    if len(units) == 1:
        yield first
        return
    half, middle = len(units) // 2, first
    for unit in units[:half]:
        tick()
        middle = _added(middle, unit)
    yield from _distributions_before(middle, units[half:])
    yield from _distributions_before(first, units[:half])


def _added(window: Window, unit: Placed) -> Window:
    width = len(window.values)
    values = np.zeros(width + unit.levels[-1])
    for level, probability in zip(unit.levels, unit.probability, strict=True):
        values[level : level + width] += probability * window.values
    return trimmed(window.start, values)


def _averaged(hours: Window, unit: Placed, start: int, end: int) -> Window:
    wide = _between(hours, start, end + unit.levels[-1])
    values = np.zeros(end - start)
    for level, probability in zip(unit.levels, unit.probability, strict=True):
        values += probability * wide[level : level + len(values)]
    return Window(start, values)


def _between(hours: Window, start: int, end: int) -> Floats:
    """Outside the window, where the levels are negligible, its end values carry on."""
    if hours.start <= start and end <= hours.end:
        return hours.values[start - hours.start : end - hours.start]
    return hours.values.take(np.arange(start - hours.start, end - hours.start), mode="clip")
