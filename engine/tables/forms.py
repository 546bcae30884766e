"""For tables that know their own standard forms, and keep the columns that they do not use."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from engine.core.arrays import Texts
from engine.tables.cells import Cells
from engine.tables.sheet import Sheet, column_letter
from engine.tables.words import unguarded

Titles: TypeAlias = tuple[tuple[str, ...], ...]  # the rows above a header


@dataclass(frozen=True)
class Form:
    """A header that a kind of table has recognised. Rows and positions count from 0."""

    header_row: int
    first_row: int
    headers: Sequence[str]
    positions: Mapping[str, int]  # by column key
    skipped: frozenset[int] = frozenset()  # exported results, which are neither read nor kept


def titles_above(sheet: Sheet, header_row: int) -> Titles:
    """The rows that hold anything, each up to its last cell."""
    plain = str if sheet.separator is None else unguarded
    rows = (row for at, row in sheet.top.items() if at < header_row and any(row))
    return tuple(tuple(map(plain, row[: np.flatnonzero(row)[-1] + 1])) for row in rows)


def packed(headers: Sequence[str], columns: Sequence[Iterable[str]]) -> Cells:
    """Columns of text as one, so that they travel with their rows: a JSON object in each cell."""
    names: list[str] = []
    for at, header in enumerate(headers):
        name = " ".join(header.split()) or column_letter(at)
        numbered = (name if n == 1 else f"{name} {n}" for n in range(1, len(names) + 2))
        names.append(next(one for one in numbered if one not in names))
    rows = (dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True))
    return Cells(np.array([json.dumps(row, ensure_ascii=False) for row in rows], dtype=object))


def unpacked(cells: Cells) -> dict[str, Texts]:
    """The columns that `packed` holds, by header."""
    texts, codes = cells.categories
    rows = [_cells_in(text) for text in texts]
    headers = dict.fromkeys(header for row in rows for header in row)
    return {h: np.array([str(row.get(h, "")) for row in rows], object)[codes] for h in headers}


def _cells_in(text: str) -> dict[str, object]:
    try:
        cells = json.loads(text or "{}")
    except (ValueError, RecursionError):
        cells = None
    return cells if isinstance(cells, dict) else {"?": text}
