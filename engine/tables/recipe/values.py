"""A column's distinct values, with what a recipe does to each."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.tables.cells import choice_named
from engine.tables.columns import CellType, Column
from engine.tables.options import ReadOptions, RowFilter
from engine.tables.read_words import filled_if_merged
from engine.tables.reading import Reading
from engine.tables.recipe.looks import Look
from engine.tables.recipe.naming import position_of
from engine.tables.recipe.rows import matching, year_of
from engine.tables.sheet import RawColumn
from engine.tables.table import Table
from engine.tables.words import folded

MOST_VALUES = 500


@dataclass(frozen=True)
class Value:
    text: str
    count: int
    is_kept: bool
    meaning: str  # what it is read as, in a column of words


@dataclass(frozen=True)
class Values:
    """The commonest first; dates by their year."""

    options: ReadOptions
    header: str
    values: Sequence[Value]
    more: int  # that are not listed
    column: Column | None  # whose words they are
    filters: Sequence[RowFilter]

    def keeping(self, texts: set[str]) -> ReadOptions:
        """A value that next month's file brings is kept, unless most were unticked."""
        options = self.options.without_filter(*self.filters)
        kept = [one.text for one in self.values if one.text in texts]
        skipped = [one.text for one in self.values if one.text not in texts]
        if len(kept) < len(skipped):
            return options.with_filter(self.header, kept)
        return options.with_filter(self.header, skipped, keep=False) if skipped else options

    def meaning(self, text: str, meaning: str) -> ReadOptions:
        assert self.column
        return self.options.with_word(self.column.key, text, meaning or None)


def values_in(reading: Reading[Table], options: ReadOptions, position: int) -> Values:
    layout, table = reading.layout, reading.imported.table
    key = layout.keys.get(position, "")
    column = next((one for one in table.columns if one.key == key), None)
    raw = reading.opened.sheet.columns[position].take(reading.body)
    if column and column.merged and column.required:
        raw = filled_if_merged(raw)
    look = Look(position, layout.headers[position], raw)
    counted, distinct = look.commonest(MOST_VALUES), len(raw.texts)
    if look.is_dates:
        years: Counter[str] = Counter()
        for text, count in zip(raw.texts, np.bincount(raw.codes).tolist(), strict=True):
            years[year_of(text)] += count
        counted, distinct = sorted(years.most_common(MOST_VALUES)), len(years)
    texts = RawColumn(np.array([text for text, _count in counted], object), np.arange(len(counted)))
    filters = [f for f in options.filters if position_of(f.header, layout.headers, "") == position]
    kept = np.ones(len(counted), bool)
    for one in filters:
        kept &= matching(texts, one.values, are_dates=False) == one.keep
    is_words = column and column.type in (CellType.TEXT, CellType.CHOICE)
    column = column if is_words and key not in (*layout.joined, *layout.stacked) else None
    values = [Value(*pair, bool(keep), "") for pair, keep in zip(counted, kept, strict=True)]
    if column:
        read = _meanings(reading, options, column, position)
        values = [
            replace(
                one, meaning=read.get(folded(one.text), choice_named(column, one.text) or one.text)
            )
            for one in values
        ]
    header = layout.reference(position)
    return Values(options, header, values, distinct - len(values), column, filters)


def _meanings(
    reading: Reading[Table], options: ReadOptions, column: Column, position: int
) -> dict[str, str]:
    """By folded word. A choice is looked up in the result, since a flag depends on its header."""
    found = {folded(word): to for word, to in options.words.get(column.key, {}).items()}
    if column.key in reading.derived:
        return found
    written = reading.opened.sheet.columns[position]
    codes, rows = np.unique(written.codes[reading.origin.rows - 1], return_index=True)
    read = reading.imported.table.cells(column.key).values[rows[: 20 * MOST_VALUES]]
    return found | dict(zip(map(folded, written.texts[codes]), read, strict=False))
