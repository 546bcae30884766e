"""A column's distinct texts, so that a filter or a search looks at each only once."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.formatting import exact
from engine.report.blocks import Field
from engine.tables.cells import Cells
from engine.tables.columns import CellType, Column
from engine.tables.dates import date_text


@dataclass(frozen=True, eq=False)
class Contents:
    texts: Sequence[str]  # as they are edited; "" is a blank
    numbers: Floats  # for each text; NaN where it is no number or date
    codes: Ints  # each row's index among the texts

    def rows_where(self, holds: Callable[[str], object]) -> Bools:
        return np.fromiter(map(holds, self.texts), bool, len(self.texts))[self.codes]


def of_cells(column: Column, cells: Cells, choices: Mapping[str, str]) -> Contents:
    if column.is_numeric:
        return _of_numbers(cells, column.type is CellType.DATE)
    stored, codes = cells.categories
    texts = [choices.get(text, text) for text in stored] if choices else stored
    return Contents(texts, np.full(len(texts), np.nan), codes)


@lru_cache(maxsize=16)
def of_results(results: Field, rows: int) -> Contents:
    """The results may be of an earlier table, with more rows or fewer."""
    values = [*results.values[:rows], *[""] * (rows - len(results.values))]
    shown = [results.text(row) if value != "" else "" for row, value in enumerate(values)]
    texts, codes = Cells(np.array(shown, dtype=object)).categories
    numbers = np.full(len(texts), np.nan)
    numbers[codes] = [one if isinstance(one, int | float | np.number) else np.nan for one in values]
    return Contents(texts, numbers, codes)


@lru_cache(maxsize=16)
def _of_numbers(cells: Cells, are_dates: bool) -> Contents:
    is_read = ~np.isnan(cells.values)
    numbers, read_codes = np.unique(cells.values[is_read], return_inverse=True)
    unread = np.full(len(is_read), "", dtype=object) if cells.unread is None else cells.unread
    words, word_codes = Cells(unread[~is_read]).categories
    codes = np.empty(len(is_read), np.int64)
    codes[is_read], codes[~is_read] = read_codes, len(numbers) + word_codes
    texts = [*map(date_text if are_dates else exact, numbers.tolist()), *words]
    return Contents(texts, np.append(numbers, np.full(len(words), np.nan)), codes)
