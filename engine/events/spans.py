"""Stretches of time that belong to events, and how overlapping events share them."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools, Ints
from engine.core.progress import tick


@dataclass(frozen=True, eq=False)
class Spans:
    event: Ints
    start: Ints
    end: Ints

    def joined(self, other: "Spans") -> "Spans":
        return Spans(*map(np.append, vars(self).values(), vars(other).values()))

    def take(self, rows: Bools | Ints) -> "Spans":
        return Spans(self.event[rows], self.start[rows], self.end[rows])

    def reach(self) -> Ints:
        """The latest end among the spans before each; -1 for the first."""
        return np.maximum.accumulate(np.concatenate([[-1], self.end]))[:-1]

    def chains(self) -> Ints:
        """For spans in order of start, a number shared by those that touch or overlap."""
        return np.cumsum(self.start > self.reach()) - 1

    def owned(self) -> "Spans":
        """For spans in order of start, the part of each in which it is the earliest still open."""
        rest = Spans(self.event, np.maximum(self.start, self.reach()), self.end)
        return rest.take(rest.end > rest.start)

    def outside(self, covers: "Spans") -> tuple["Spans", Ints]:
        """The parts that `covers` (apart, and in order) leave, and the span that each is from."""
        first = np.searchsorted(covers.start, self.start, "right")
        count = np.searchsorted(covers.start, self.end) - first + 1
        span = np.repeat(np.arange(len(first)), count)
        gap = np.arange(len(span)) + (first - (count.cumsum() - count))[span]
        start = np.maximum(self.start[span], np.append(-1, covers.end)[gap])
        end = np.minimum(self.end[span], np.append(covers.start, np.iinfo(np.int64).max)[gap])
        return Spans(self.event[span], start, end).take(end > start), span[end > start]


def stacked(spans: Spans, size: Ints, limit: Ints) -> tuple[Spans, Ints]:
    """Spans in order of start add their sizes up to a limit: the pieces, and what each counts."""
    if not len(size):
        return spans, size
    order = np.argsort(np.concatenate([spans.end, spans.start]), kind="stable")
    level = np.empty(len(order), np.int64)
    level[order] = np.cumsum(np.concatenate([-size, size])[order])
    chains = spans.chains()
    crowded = (np.bincount(chains, level[len(size) :] > limit) > 0)[chains]
    pieces = np.column_stack([spans.event, spans.start, spans.end, size])[~crowded]
    if crowded.any():
        queued = _queued(spans.take(crowded), size[crowded].tolist(), limit[crowded].tolist())
        pieces = np.concatenate([pieces, np.array(queued, np.int64)])
    return Spans(pieces[:, 0], pieces[:, 1], pieces[:, 2]), pieces[:, 3]


def _queued(spans: Spans, size: list[int], limit: list[int]) -> list[tuple[int, int, int, int]]:
    """The spans queue for room. Those before `front` count in full, and `front` gets the rest.

    Room is only ever freed ahead of the front, so it never moves back and the work is linear.
    """
    event, start, end = spans.event.tolist(), spans.start.tolist(), spans.end.tolist()
    order = np.argsort(spans.end, kind="stable").tolist()
    moments = np.unique(np.concatenate([spans.start, spans.end])).tolist()
    pieces = []
    front = ended = used = 0
    counted = [0] * len(size)
    for step, now in enumerate(moments[:-1]):
        if step % 20_000 == 0:
            tick()
        while end[order[ended]] <= now:
            used -= counted[order[ended]]
            ended += 1
        while front < len(size) and start[front] <= now:
            if end[front] > now:
                room = limit[front] - used
                if size[front] > room:
                    pieces.append((event[front], now, moments[step + 1], room))
                    break
                pieces.append((event[front], now, end[front], size[front]))
                counted[front] = size[front]
                used += size[front]
            front += 1
    return pieces
