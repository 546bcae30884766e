"""The sizes of deratings that are reported by the capacity that they leave."""

import heapq

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.progress import tick
from engine.events.log import Events, Period, State
from engine.events.spans import Spans


def lost_from_available(events: Events, available: Floats) -> Floats:
    """Lost MW by event, with `available` (NaN where not given) filling in for a missing loss.

    The figure is what the unit has left with all deratings then open, so a derating's size is the
    capacity available just before it, less that. Nothing left is a full outage.
    """
    sized = np.isnan(events.lost) & (available > 0) & (events.state < State.INACTIVE)
    if not sized.any():
        return events.lost
    lost = np.where(sized, np.maximum(events.rating - available, 0), events.lost)
    rows = np.flatnonzero((sized | events.is_partial) & (events.end > events.start))
    rows = rows[np.lexsort((lost[rows], events.start[rows], events.unit[rows]))]
    axis = Period(int(events.start.min()), int(events.start.max()) + 1)
    start, end = (axis.moments(events.unit[rows], at[rows]) for at in (events.start, events.end))
    chains = Spans(rows, start, end).chains()
    shared = np.bincount(chains)[chains] > 1
    rows = rows[shared]
    lost[rows] = _shares(
        start[shared], end[shared], lost[rows], sized[rows], events.is_dominant[rows]
    )
    return lost


def _shares(start: Ints, end: Ints, lost: Floats, total: Bools, dominant: Bools) -> list[float]:
    """Takes from each loss that is a total what the deratings open before it already took."""
    shares: list[float] = []
    still_open: list[tuple[int, float]] = []
    taken, dominant_loss, dominant_end = 0.0, 0.0, -1
    rows = zip(*(values.tolist() for values in (start, end, lost, total, dominant)), strict=True)
    for begins, ends, loss, is_total, is_dominant in rows:
        if len(shares) % 20_000 == 0:
            tick()
        while still_open and still_open[0][0] <= begins:
            taken -= heapq.heappop(still_open)[1]
        if is_dominant:
            dominant_loss, dominant_end = loss, ends
        else:
            # A figure above an open dominant one was reported as if that were not there.
            is_below = dominant_end > begins and loss >= dominant_loss
            before = dominant_loss if is_below else taken
            loss = max(round(loss - before, 6), 0.0) if is_total else loss
            heapq.heappush(still_open, (ends, loss))
            taken += loss
        shares.append(loss)
    return shares
