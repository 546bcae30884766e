"""The units present in each week, as an outage table a week."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.memo import cached_property
from engine.core.progress import stage
from engine.outage.convolution import Window, combine
from engine.outage.demand import DAYS_PER_WEEK, HOURS_PER_WEEK
from engine.outage.grid import coarse_grid
from engine.outage.table import ROUNDING, OutageTable, table_from
from engine.outage.units import Unit, with_copies

MOST_WEEKLY_LEVELS = 100_000  # a year holds 53 such tables
SPARE_TABLES = 24  # of weeks that an overhaul has just left, since it often comes back


@dataclass(frozen=True, eq=False)
class Supply:
    """The tables share one grid. The last holds to the load's end, so one alone serves a year."""

    tables: tuple[OutageTable, ...]

    def split(self, hourly: Floats) -> list[Floats]:
        """The hours of each table, along the last axis."""
        return np.split(hourly, HOURS_PER_WEEK * np.arange(1, len(self.tables)), axis=-1)

    def by_hour(self, index: Callable[[OutageTable, Floats], Floats], load: Floats) -> Floats:
        return np.concatenate(list(map(index, self.tables, self.split(load))), axis=-1)

    def daily_risk(self, peaks: Floats) -> Floats:
        """`loss_probability` of each day's table, for all weeks in one pass."""
        week = np.minimum(np.arange(peaks.shape[-1]) // DAYS_PER_WEEK, len(self.tables) - 1)
        risks, by_week = self._joined
        installed, first, length, offset = by_week[:, week]
        level = np.floor((installed * (1 + ROUNDING) - peaks) / float(self.tables[0].grid.step)) + 1
        return np.asarray(risks[(np.clip(level - first, 0, length - 1) + offset).astype(np.int64)])

    @cached_property
    def _joined(self) -> tuple[Floats, Floats]:
        rows = np.array([(t.installed, t.first_level, len(t.probability)) for t in self.tables]).T
        risks = np.concatenate([table.cumulative_probability for table in self.tables])
        return risks, np.vstack([rows, np.cumsum(rows[2]) - rows[2]])


class WeeklyTables:
    """Builds a fleet's tables with units away. It keeps the latest, so that moving one overhaul
    rebuilds only the weeks that change."""

    def __init__(self, units: Sequence[Unit], whole: OutageTable) -> None:
        self._units, self._grid = units, whole.grid
        if len(whole.probability) > MOST_WEEKLY_LEVELS:
            self._grid = coarse_grid(float(np.ptp(whole.outages)), MOST_WEEKLY_LEVELS // 4)
        self._placed = self._grid.place_all(units)
        self._known: dict[bytes, OutageTable] = {}

    def supply(self, away: Ints) -> Supply:
        """`away` has a row for each week, and counts each unit's copies that are away in it."""
        present = np.array([unit.copies for unit in self._units]) - away
        keys = [week.tobytes() for week in present]
        missing = {
            key: week for key, week in zip(keys, present, strict=True) if key not in self._known
        }
        if missing:
            self._build(np.array(list(missing.values())), None, np.zeros_like(present[0]))
        spare = [key for key in self._known if key not in keys][-SPARE_TABLES:]
        self._known = {key: self._known[key] for key in (*spare, *keys)}
        return Supply(tuple(self._known[key] for key in keys))

    def _build(self, weeks: Ints, onto: Window | None, added: Ints) -> None:
        """What these weeks have in common is added once, and then each half's likewise."""
        common = weeks.min(axis=0)
        with stage(0, 0):
            window = combine(self._placed, (common - added).tolist(), onto)
        if len(weeks) == 1:
            table = table_from(window, with_copies(self._units, common), self._grid)
            self._known[common.tobytes()] = table
            return
        for at, half in enumerate(np.array_split(weeks, 2)):
            with stage(at / 2, (at + 1) / 2):
                self._build(half, window, common)
