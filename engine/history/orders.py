"""Work orders as arrays, and the time for which each asset was watched."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Self

import numpy as np

from engine.core.arrays import Bools, Floats, Ints

NO_PART = -1


class Kind(IntEnum):
    """In the order in which orders of one time are taken: a failure leads to a renewal."""

    FAILURE = 0
    OTHER = 1
    RENEWAL = 2
    END = 3


@dataclass(frozen=True, eq=False)
class Orders:
    """Once sorted, by asset, time, kind and part. A time is a day's number, or an age."""

    row: Ints  # in the table
    asset: Ints
    part: Ints
    time: Floats
    kind: Ints
    cost: Floats  # this and the next are 0 where the cell is blank
    downtime: Floats
    is_first_line: Bools  # of its order, where several rows share a number
    failed: Bools

    def take(self, rows: Ints | Bools | slice) -> Self:
        return type(self)(*(values[rows] for values in vars(self).values()))

    def sorted(self) -> Self:
        times, rank = np.unique(self.time, return_inverse=True)
        detail = self.kind * (self.part.max(initial=0) + 2) + self.part
        return self.take(np.lexsort((detail, self.asset * len(times) + rank)))

    def one_failure_a_day(self) -> Self:
        """Failure orders of one asset and part on one date are one failure."""
        at = np.flatnonzero(self.failed)
        same = [np.diff(key[at]) == 0 for key in (self.asset, self.time, self.part)]
        failed = self.failed.copy()
        failed[at[1:][np.all(same, axis=0)]] = False
        return replace(self, failed=failed)

    @property
    def renews_asset(self) -> Bools:
        return np.asarray((self.kind == Kind.RENEWAL) & (self.part == NO_PART))


@dataclass(frozen=True, eq=False)
class Watch:
    """By asset: when it was in view."""

    start: Floats
    end: Floats
    was_new: Bools  # at the start, so that its age is known throughout
    in_use: Bools  # as the records end

    def take(self, assets: Ints | slice) -> Self:
        return type(self)(*(values[assets] for values in vars(self).values()))

    @property
    def length(self) -> Floats:
        return self.end - self.start


def watch_by_dates(orders: Orders, assets: int, first_day: float, as_of: float) -> Watch:
    """An asset whose first order fits it new starts there; the others, with the records."""
    first, last = _first_and_last(orders, assets)
    start = np.where(orders.renews_asset[first], orders.time[first], first_day)
    end = np.where(orders.kind[last] == Kind.END, orders.time[last], as_of)
    return Watch(start, end, np.zeros(assets, bool), end >= as_of)


def watch_by_ages(orders: Orders, assets: int) -> Watch:
    """From new to the last row. Ages cannot tell which assets have since been retired."""
    end = orders.time[_first_and_last(orders, assets)[1]]
    return Watch(np.zeros(assets), end, np.ones(assets, bool), np.ones(assets, bool))


def _first_and_last(orders: Orders, assets: int) -> tuple[Ints, Ints]:
    edges = np.searchsorted(orders.asset, np.arange(assets + 1))
    return edges[:-1], edges[1:] - 1
