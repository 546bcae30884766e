"""A table that keeps a file's other columns, which are then read and edited like its own."""

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import ClassVar, Self

import numpy as np

from engine.core.arrays import Bools, Ints, Texts
from engine.tables.cells import Cells
from engine.tables.columns import CellType, Column
from engine.tables.forms import packed, unpacked
from engine.tables.table import Table
from engine.tables.words import tidy

_PREFIX = "kept:"  # and the header: the key of such a column


class KeepingTable(Table):
    """A subclass declares a text column "kept", which holds them all."""

    columns: ClassVar[tuple[Column, ...]] = ()
    kept_column = "kept"

    @classmethod
    def column(cls, key: str) -> Column:
        return _column(key) if key.startswith(_PREFIX) else super().column(key)

    def kept(self) -> dict[str, Texts]:
        """By header."""
        return {header: cells.values for header, cells in self._kept().items()}

    def kept_keys(self) -> list[str]:
        return [_PREFIX + header for header in self._kept()]

    def with_kept(self, columns: Mapping[str, Texts]) -> Self:
        blank = Cells.blanks(self.column(self.kept_column), len(self))
        cells = packed(list(columns), list(columns.values())) if columns else blank
        return self.with_cells({self.kept_column: cells})

    def cells(self, key: str) -> Cells:
        if not key.startswith(_PREFIX):
            return super().cells(key)
        return self._kept().get(key.removeprefix(_PREFIX)) or Cells.blanks(_column(key), len(self))

    def given(self, key: str) -> Bools:
        return ~self.cells(key).is_blank

    def text(self, row: int, key: str) -> str:
        return (
            str(self.cells(key).values[row]) if key.startswith(_PREFIX) else super().text(row, key)
        )

    def with_texts(self, rows: Sequence[int] | Ints, typed: Mapping[str, Sequence[str]]) -> Self:
        own = {key: texts for key, texts in typed.items() if not key.startswith(_PREFIX)}
        table = super().with_texts(rows, own)
        if len(own) == len(typed):
            return table
        columns = table.kept()
        for key in typed.keys() - own.keys():
            texts = columns[key.removeprefix(_PREFIX)] = table.cells(key).values.copy()
            texts[np.asarray(rows, dtype=np.int64)] = list(map(tidy, typed[key]))
        return table.with_kept(columns)

    def sorted_by(self, key: str, descending: bool = False) -> Self:
        if not key.startswith(_PREFIX):
            return super().sorted_by(key, descending)
        texts = [text.casefold() for text in self.cells(key).values]
        order = np.array(sorted(range(len(self)), key=texts.__getitem__, reverse=descending), int)
        return self.take(order[np.argsort(self.cells(key).is_blank[order], kind="stable")])

    def _kept(self) -> dict[str, Cells]:
        return _unpacked(super().cells(self.kept_column))


@cache
def _column(key: str) -> Column:
    return Column(key, key.removeprefix(_PREFIX), CellType.TEXT, width=12)


@lru_cache(maxsize=4)
def _unpacked(cells: Cells) -> dict[str, Cells]:
    return {header: Cells(texts) for header, texts in unpacked(cells).items()}
