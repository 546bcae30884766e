"""The stretches between renewals. Age runs from the last one, and is unknown before the first."""

from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.history.orders import NO_PART, Kind, Orders, Watch


@dataclass(frozen=True, eq=False)
class Cycles:
    asset: Ints  # these five by cycle, in order of asset and time
    length: Floats
    is_known: Bools  # it began at age 0
    ends_in_failure: Bools
    is_present: Bools  # still going on as the records end
    of_order: Ints  # these two by order
    age_at_order: Floats


@dataclass(frozen=True, eq=False)
class Positions:
    """The places in which parts are fitted. Each stands in for an asset in `orders` and `watch`."""

    asset: Ints
    part: Ints
    orders: Orders
    watch: Watch


def cycles_of(orders: Orders, watch: Watch, renews: Bools) -> Cycles:
    count = len(watch.end) + int(renews.sum())
    of_order = orders.asset + np.cumsum(renews) - renews
    closed = of_order[renews]
    renewals = np.bincount(orders.asset[renews], minlength=len(watch.end))
    asset = np.repeat(np.arange(len(watch.end)), renewals + 1)
    born, end = watch.start[asset], watch.end[asset]
    born[closed + 1] = end[closed] = orders.time[renews]
    is_known, is_present = watch.was_new[asset], watch.in_use[asset]
    is_known[closed + 1], is_present[closed] = True, False
    in_failure = np.zeros(count, bool)
    in_failure[closed] = orders.failed[renews]
    age = orders.time - born[of_order]
    return Cycles(asset, end - born, is_known, in_failure, is_present, of_order, age)


def lives_of(positions: Positions) -> Cycles:
    """Of parts that are replaced when they fail."""
    orders = positions.orders
    return cycles_of(orders, positions.watch, orders.failed | (orders.kind == Kind.RENEWAL))


def positions_of(orders: Orders, watch: Watch, part: int | None) -> Positions:
    """Of one part, or of every part. The renewal of a whole asset renews each part in it.

    An asset is a part itself, NO_PART, if it fails with no part named or never has one named.
    """
    named = orders.part != NO_PART
    has_parts = np.bincount(orders.asset, named, len(watch.end)) > 0
    own = named | orders.failed | ~has_parts[orders.asset]
    if part is not None:
        own &= orders.part == part
    width = int(orders.part.max(initial=0)) + 2
    pairs, position = np.unique((orders.asset * width + orders.part + 1)[own], return_inverse=True)
    asset, parts = np.divmod(pairs, width)
    shared = np.flatnonzero(orders.renews_asset & has_parts[orders.asset])
    first, past = (np.searchsorted(asset, orders.asset[shared], side) for side in ("left", "right"))
    each = past - first
    rows = np.r_[np.flatnonzero(own), np.repeat(shared, each)]
    position = np.r_[position, np.repeat(past - np.cumsum(each), each) + np.arange(each.sum())]
    order = np.lexsort((rows, position))
    placed = replace(orders.take(rows[order]), asset=position[order])
    return Positions(asset, parts - 1, placed, watch.take(asset))
