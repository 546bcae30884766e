"""The planner's usual rule, against which the search is measured."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from engine.outage.calendar.limits import Bookings, Overhaul
from engine.outage.demand import Demand
from engine.outage.units import Unit


def levelled(
    units: Sequence[Unit], demand: Demand, overhauls: Sequence[Overhaul]
) -> list[int] | None:
    """Largest unit first, each where the least reserve of its weeks is greatest. Those that cannot
    move go before all. None if that leaves an overhaul no place."""
    taken = demand.weekly_peaks()
    bookings, starts = Bookings(overhauls, len(taken)), [0] * len(overhauls)
    sizes = [(len(one.starts) == 1, units[one.unit].capacity, one.weeks) for one in overhauls]
    for row in sorted(range(len(overhauls)), key=sizes.__getitem__, reverse=True):
        free, (_is_fixed, capacity, weeks) = bookings.free_starts(row), sizes[row]
        if not len(free):
            return None
        start = starts[row] = int(
            free[np.argmin(sliding_window_view(taken, weeks).max(axis=1)[free])]
        )
        bookings.book(row, start)
        taken[start : start + weeks] += capacity
    return starts
