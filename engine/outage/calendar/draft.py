"""A calendar being worked on, which knows its risk and what each start would add to it."""

import copy
from collections.abc import Iterable, Sequence

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.outage.calendar.limits import Bookings, Overhaul
from engine.outage.calendar.spectrum import WeeklyRisk


class Draft:
    def __init__(self, overhauls: Sequence[Overhaul], risk: WeeklyRisk, starts: list[int]) -> None:
        self.overhauls, self.risk = overhauls, risk
        self.starts = list(starts)  # of a row that is lifted out, where it last was
        self.bookings = Bookings(overhauls, len(risk))
        self._kinds = [risk.kind_of[overhaul.unit] for overhaul in overhauls]
        capacities = risk.capacities[self._kinds].tolist()
        self.sizes = [mw * one.weeks for mw, one in zip(capacities, overhauls, strict=True)]
        self._away: list[tuple[int, ...]] = [()] * len(risk)  # kinds, in order
        self._weekly = np.array([risk.of(week, ()) for week in range(len(risk))])
        self._with_none = float(self._weekly[:, -1].sum())
        self._stale: set[int] = set()
        for row, start in enumerate(starts):
            self.put(row, start)

    def lole(self) -> float:
        """What the overhauls add, in days."""
        return float(self._refreshed()[:, -1].sum()) - self._with_none

    def options(self, row: int) -> tuple[Ints, Floats]:
        """The starts open to a lifted row, and the LOLE that each would add."""
        starts = self.bookings.free_starts(row)
        self.risk.work += 12
        return starts, np.correlate(
            self._refreshed()[:, self._kinds[row]], self.bookings.spans[row]
        )[starts]

    def put(self, row: int, start: int) -> None:
        self.starts[row] = start
        self.bookings.book(row, start)
        for week in range(start, start + self.overhauls[row].weeks):
            self._away[week] = tuple(sorted((*self._away[week], self._kinds[row])))
            self._stale.add(week)

    def lift(self, rows: Iterable[int]) -> None:
        for row in rows:
            start = self.starts[row]
            self.bookings.book(row, start, -1)
            for week in range(start, start + self.overhauls[row].weeks):
                away = self._away[week]
                at = away.index(self._kinds[row])
                self._away[week] = away[:at] + away[at + 1 :]
                self._stale.add(week)

    def copy(self) -> "Draft":
        """To try a change on. It shares what never changes."""
        twin = copy.copy(self)
        twin._weekly, twin._stale = self._refreshed().copy(), set()
        twin.starts, twin._away = self.starts.copy(), self._away.copy()
        twin.bookings = self.bookings.copy()
        self.risk.work += 10 + self._weekly.size / 2000
        return twin

    def _refreshed(self) -> Floats:
        for week in self._stale:
            self._weekly[week] = self.risk.of(week, self._away[week])
        self.risk.work += 2 * len(self._stale)
        self._stale.clear()
        return self._weekly
