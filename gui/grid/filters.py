"""Which rows the grid shows. A filter changes no analysis, and is not saved."""

import math
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools, Ints
from gui.grid.contents import Contents


@dataclass(frozen=True)
class ColumnFilter:
    texts: frozenset[str] | None = None  # those that pass; None for all
    low: float = -math.inf
    high: float = math.inf

    def passing(self, contents: Contents) -> Bools:
        rows = np.ones(len(contents.codes), bool)
        if self.texts is not None:
            rows &= contents.rows_where(self.texts.__contains__)
        if (self.low, self.high) != (-math.inf, math.inf):
            numbers = contents.numbers[contents.codes]
            rows &= (self.low <= numbers) & (numbers <= self.high)
        return rows


class Filters:
    def __init__(self) -> None:
        self.by_column: dict[str, ColumnFilter] = {}
        self.outside: Bools | None = None  # rows chosen elsewhere, as in a chart
        self.outside_words = ""
        self.held: Ints = np.empty(0, np.int64)  # rows that stay in view while they are edited

    def __bool__(self) -> bool:
        return bool(self.by_column) or self.outside is not None

    def set(self, key: str, wanted: ColumnFilter) -> None:
        self.by_column[key] = wanted
        if wanted == ColumnFilter():
            del self.by_column[key]
        self.release()

    def release(self) -> None:
        self.held = self.held[:0]

    def passing(self, rows: int, contents: dict[str, Contents]) -> Bools:
        """By the filters of the columns whose contents are given, and by the outside one."""
        passing = np.ones(rows, bool)
        if self.outside is not None:
            passing[: len(self.outside)] = self.outside[:rows]
        for key, column in contents.items():
            passing &= self.by_column[key].passing(column)
        return passing
