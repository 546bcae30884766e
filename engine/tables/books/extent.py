"""How far a sheet's table goes, without the few stray cells that lie far outside it.

The workbook library sets memory aside for every cell up to the farthest one, so this is settled
before it is called.
"""

from collections import Counter, deque
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

_MOST_STRAYS = 20
_ROW_GAP, _COLUMN_GAP = 1000, 100  # empty rows or columns that part a stray from the table
_COSTLY_AREA = 1_000_000
LAST_CELLS = 10 * _MOST_STRAYS


class Extent(NamedTuple):
    rows: int
    columns: int
    strays: tuple[tuple[int, int], ...] = ()  # row and position, from 0


class Census:
    """Counts a sheet's filled cells, given from top to bottom."""

    def __init__(self) -> None:
        self.columns: Counter[int] = Counter()
        self.last: deque[tuple[int, int]] = deque(maxlen=LAST_CELLS)
        self.wide: list[tuple[int, int]] = []  # the first cells of columns that could be strays

    def add(self, row: int, positions: Iterable[int]) -> None:
        for position in positions:
            self.columns[position] += 1
            self.last.append((row, position))
            if position >= _COLUMN_GAP and self.columns[position] <= _MOST_STRAYS:
                self.wide.append((row, position))

    def extent(self) -> Extent:
        if not self.last:
            return Extent(0, 0)
        is_costly = (max(self.last)[0] + 1) * (max(self.columns) + 1) > _COSTLY_AREA
        width = _before_strays(self.columns, _COLUMN_GAP, from_edge=is_costly)
        rows = Counter(row for row, position in self.last if position < width)
        is_whole = len(self.last) < LAST_CELLS
        height = _before_strays(rows, _ROW_GAP, from_edge=is_costly and is_whole)
        if not is_costly:  # a row of several cells is a record, however far down it is
            height = max(height, 0, *(row + 1 for row, cells in rows.items() if cells > 1))
        if not rows and not is_whole:
            height = max(self.last)[0] + 1
        strays = {
            cell for cell in (*self.wide, *self.last) if cell[0] >= height or cell[1] >= width
        }
        return Extent(height, width, tuple(sorted(strays)))


def _before_strays(counts: Counter[int], gap: int, from_edge: bool) -> int:
    """How many rows or columns are left without the last few cells, if a gap sets them apart."""
    lines = [*sorted(counts, reverse=True), *([-1] if from_edge else [])]
    size, beyond = max(lines, default=-1) + 1, 0
    for line, before in pairwise(lines):
        beyond += counts[line]
        if beyond > _MOST_STRAYS:
            break
        if line - before > gap:
            size = before + 1
    return size
