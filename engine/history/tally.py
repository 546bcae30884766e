"""Bad actors: the totals of each asset or part, and whether its failures are speeding up."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.history.orders import NO_PART, Kind, Orders, Watch

FEWEST_FOR_A_TREND = 4  # below this, Laplace's statistic is far from normal


@dataclass(frozen=True, eq=False)
class Tally:
    """Each array has a place for each asset, or for each part."""

    orders: Floats
    failures: Floats
    cost: Floats
    downtime: Floats
    failure_cost: Floats  # the part of the cost, and of the downtime, that failure orders bear
    failure_downtime: Floats
    watched: Floats
    trend: Floats  # Laplace's U over the period; NaN with too few failures

    def of(self, measure: str) -> Floats:
        values: Floats = getattr(self, measure)
        return values

    def ranking(self, measure: str) -> Ints:
        """Worst first. Ties go by failures and then by orders."""
        return np.lexsort((-self.orders, -self.failures, -self.of(measure)))


def tally_assets(orders: Orders, watch: Watch) -> Tally:
    return _tally(orders, watch, orders.asset, orders.is_first_line, watch.length)


def tally_parts(orders: Orders, watch: Watch, parts: int) -> Tally:
    """A part is watched on every asset that has an order for it."""
    named = orders.take(orders.part != NO_PART)
    pairs = np.sort(named.part * len(watch.end) + named.asset)
    part, asset = np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], len(watch.end))
    watched = np.bincount(part, watch.length[asset], parts).astype(float)
    return _tally(named, watch, named.part, named.is_first_line, watched)


def _tally(orders: Orders, watch: Watch, owner: Ints, counted: Bools, watched: Floats) -> Tally:
    def total(values: Floats | Bools, rows: Bools | slice = slice(None)) -> Floats:
        return np.bincount(owner[rows], values[rows], len(watched)).astype(float)

    since, length = orders.time - watch.start[orders.asset], watch.length[orders.asset]
    # A failure that itself opens or closes the watch says nothing of the trend.
    inside = orders.failed & (since > 0) & (since < length)
    spread = np.sqrt(total(length**2, inside) / 12)
    spread[total(inside) < FEWEST_FOR_A_TREND] = np.nan
    of_failures = orders.kind == Kind.FAILURE
    return Tally(
        total(counted & (orders.kind != Kind.END)),
        total(orders.failed),
        total(orders.cost),
        total(orders.downtime),
        total(orders.cost, of_failures),
        total(orders.downtime, of_failures),
        watched,
        total(since - length / 2, inside) / spread,
    )
