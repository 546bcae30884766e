"""A busy asset that is silent for years at one end of the records was probably not there."""

from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Bools, Floats
from engine.history.orders import Orders, Watch

SILENCE = 30  # mean gaps between an asset's days with orders: no chance gives so long a quiet
SHORTEST = 365  # days
LEAST_DAYS = 10  # with orders, from which that mean gap is known well enough


@dataclass(frozen=True, eq=False)
class Silences:
    """By asset."""

    first: Floats  # the days of its first and last order
    last: Floats
    before: Bools  # it is silent before the first
    after: Bools

    def trimmed(self, watch: Watch) -> Watch:
        return replace(
            watch,
            start=np.where(self.before, self.first, watch.start),
            end=np.where(self.after, self.last, watch.end),
            in_use=watch.in_use & ~self.after,
        )


def silences_of(orders: Orders, watch: Watch) -> Silences:
    is_new_day = np.r_[True, (np.diff(orders.time) != 0) | (np.diff(orders.asset) != 0)]
    days = orders.time[is_new_day]
    edges = np.searchsorted(orders.asset[is_new_day], np.arange(len(watch.end) + 1))
    first, last, count = days[edges[:-1]], days[edges[1:] - 1], np.diff(edges)
    longest = np.where(count >= LEAST_DAYS, SILENCE * (last - first) / count, np.inf).clip(SHORTEST)
    return Silences(first, last, first - watch.start > longest, watch.end - last > longest)
