"""The limits on overhauls, and a first calendar that keeps them all. Weeks count from 0."""

import copy
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.core.arrays import Ints
from engine.core.progress import tick

MOST_TRIES = 100_000  # overhauls looked at, before a tangle of limits is given up


class Crew(NamedTuple):
    """What only `size` overhauls can have at once: a crew, a station, or the unit itself."""

    name: str  # blank for a unit
    size: int = 1
    unit: int = -1


class Overhaul(NamedTuple):
    unit: int  # its index among the units
    weeks: int
    starts: tuple[int, ...]  # those allowed, rising
    crews: tuple[Crew, ...] = ()


class Clash(Exception):
    """These overhauls do not all fit. Unless `is_proved`, no way was found to fit them."""

    def __init__(self, rows: Sequence[int], crews: Sequence[Crew], is_proved: bool = True) -> None:
        super().__init__()
        self.rows, self.crews, self.is_proved = sorted(rows), crews, is_proved


class Bookings:
    """How many more overhauls each crew can take in each week."""

    def __init__(self, overhauls: Sequence[Overhaul], weeks: int) -> None:
        self.rows_of: dict[Crew, list[int]] = {}
        for row, overhaul in enumerate(overhauls):
            for crew in overhaul.crews:
                self.rows_of.setdefault(crew, []).append(row)
        self.rows_of = {crew: rows for crew, rows in self.rows_of.items() if len(rows) > crew.size}
        self.room = np.repeat([[crew.size] for crew in self.rows_of], weeks).reshape(-1, weeks)
        index = {crew: at for at, crew in enumerate(self.rows_of)}
        self._crews = [[index[crew] for crew in one.crews if crew in index] for one in overhauls]
        self._starts = [np.array(overhaul.starts, np.int64) for overhaul in overhauls]
        self.spans = [np.ones(overhaul.weeks) for overhaul in overhauls]

    def copy(self) -> "Bookings":
        if not self.rows_of:
            return self
        twin = copy.copy(self)
        twin.room = self.room.copy()
        return twin

    def book(self, row: int, start: int, count: int = 1) -> None:
        """A count of -1 gives the weeks back."""
        for crew in self._crews[row]:
            self.room[crew, start : start + len(self.spans[row])] -= count

    def free_starts(self, row: int) -> Ints:
        starts = self._starts[row]
        for crew in self._crews[row]:
            starts = starts[np.correlate(self.room[crew] < 1, self.spans[row])[starts] == 0]
        return starts


def first_calendar(overhauls: Sequence[Overhaul], weeks: int) -> list[int]:
    """Starts that keep every limit, whatever their risk. Raises `Clash`."""
    bookings = Bookings(overhauls, weeks)
    starts = {row: overhaul.starts[0] for row, overhaul in enumerate(overhauls)}
    for crew, rows in bookings.rows_of.items():
        if crowded := _crowded(overhauls, {row: bookings.free_starts(row) for row in rows}, crew):
            raise Clash(crowded, [crew])
    for tangle in _tangles(bookings):
        starts |= _fitted(overhauls, bookings, tangle)
    return list(starts.values())


def _crowded(overhauls: Sequence[Overhaul], starts: dict[int, Ints], crew: Crew) -> list[int]:
    """The rows of the shortest span of weeks that must hold more work than the crew can do."""
    rows = np.array([row for row in starts if crew in overhauls[row].crews], np.int64)
    length = np.array([overhauls[row].weeks for row in rows], np.int64)
    first, last = (np.array([starts[row][at] for row in rows], np.int64) for at in (0, -1))
    opens, closes = np.unique(first), np.unique(last + length)
    after, before = first >= opens[:, None], last + length <= closes[:, None]
    span = closes - opens[:, None]
    over = np.argwhere(((after * length) @ before.T > crew.size * span) & (span > 0))
    if not len(over):
        return []
    opened, closed = over[span[tuple(over.T)].argmin()]
    return list(rows[after[opened] & before[closed]].tolist())


def _tangles(bookings: Bookings) -> list[set[int]]:
    """The groups of rows that are tied to one another by crews."""
    groups: list[set[int]] = []
    for rows in map(set, bookings.rows_of.values()):
        tied = rows.union(*(group for group in groups if group & rows))
        groups = [*(group for group in groups if not group & rows), tied]
    return groups


def _fitted(overhauls: Sequence[Overhaul], bookings: Bookings, rows: set[int]) -> dict[int, int]:
    """Depth first through the orders of the rows, each as early as it can go. If any calendar
    keeps the limits, one of these does."""
    crews = [crew for crew, own in bookings.rows_of.items() if own[0] in rows]
    placed: dict[int, int] = {}
    dead_ends = set()

    def next_rows(now: int) -> Iterator[int]:
        """Books each candidate in turn, for as long as the caller looks at it."""
        left = sorted(rows - placed.keys())
        state = (now, *left, bookings.room[:, now:].astype(np.int16).tobytes())
        free = {row: (starts := bookings.free_starts(row))[starts >= now] for row in left}
        if state in dead_ends or not all(map(len, free.values())):
            return
        if not any(_crowded(overhauls, free, crew) for crew in crews):
            unlike = {overhauls[row][1:]: row for row in left}.values()
            for row in sorted(unlike, key=lambda row: (free[row][0], free[row][-1])):
                placed[row] = int(free[row][0])
                bookings.book(row, placed[row])
                yield placed[row]
                bookings.book(row, placed.pop(row), -1)
        dead_ends.add(state)

    path, tries = [next_rows(0)], -(len(rows) ** 2)
    while path and tries < MOST_TRIES:
        tick()
        if (now := next(path[-1], None)) is None:
            path.pop()
        elif len(placed) == len(rows):
            return placed
        else:
            path.append(next_rows(now))
            tries += len(rows) - len(placed) + 5 * len(crews)
    raise Clash(list(rows), crews, is_proved=not path)
