"""A table brought up to date from its file, with the user's own changes kept."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import Bools, Ints
from engine.core.progress import tick
from engine.study.recipes.saved import RowPrints
from engine.tables.cells import Cells
from engine.tables.columns import CellType
from engine.tables.table import Table

Hashes: TypeAlias = NDArray[np.uint64]


@dataclass(frozen=True, eq=False)
class Merged:
    table: Table  # still with the rows that are `gone`
    gone: Bools  # imported before, and no longer in the file
    added: int
    changed_rows: Ints
    overruled: int  # changed both in the file and by the user; the file's version stands
    unchanged: int
    own: int  # added or edited by the user

    @property
    def changed(self) -> int:
        return len(self.changed_rows)


def prints_of(table: Table) -> RowPrints:
    if table.is_series:  # replaced as a whole
        return RowPrints(tuple(c.key for c in table.columns if table.given(c.key).any()))
    filled = [column for column in table.columns if table.given(column.key).any()]
    words = [c for c in filled if c.type in (CellType.TEXT, CellType.DATE)]
    naming = [column.key for column in words if column.required]
    spare = [column.key for column in words if not column.required]
    names = _hashes(table, naming)
    while spare and not _is_single(names).all():
        naming.append(spare.pop(0))
        names = _hashes(table, naming[-1:], names)
    columns = tuple(column.key for column in filled)
    rows = _hashes(table, columns)
    return RowPrints(
        columns, (*naming,), rows.astype("<u8").tobytes(), names.astype("<u8").tobytes()
    )


def merge(current: Table, before: RowPrints, new: Table) -> Merged:
    """A three-way merge by rows. Rows keep their order, and the file's new ones follow."""
    old_rows, old_names = (np.frombuffer(b, "<u8") for b in (before.rows, before.names))
    own_rows, new_rows = (_hashes(table, before.columns) for table in (current, new))
    same = _matches(new_rows, own_rows)  # for each new row, its row in the table
    is_fresh = (same < 0) & (_matches(new_rows, old_rows) < 0)
    is_left = np.ones(len(current), bool)
    is_left[same[same >= 0]] = False
    is_imported = _matches(own_rows, old_rows) >= 0
    # A row that has changed in the file is known by its name, if no other has that name.
    own_names, new_names = (_hashes(table, before.naming) for table in (current, new))
    was_there = np.isin(new_names, old_names[_matches(old_rows, new_rows) < 0])
    target = _matches(new_names, own_names)
    is_change = is_fresh & was_there & (target >= 0) & _is_single(new_names) & bool(before.naming)
    is_change[is_change] = (is_left & _is_single(own_names))[target[is_change]]
    changed = target[is_change]
    is_left[changed] = False
    cells = {}
    for key in (column.key for column in new.columns if new.given(column.key).any()):
        # An empty cell of the file clears what the file gave, but not what the user typed.
        takes = is_change & (new.given(key) | np.append(is_imported, False)[target])
        rows = np.where(takes, target, -1)
        if key not in before.columns:
            is_empty = np.append(~current.given(key), False)[same]
            rows = np.where(is_empty, same, np.where(new.given(key), rows, -1))
        at = np.flatnonzero(rows >= 0)
        cells[key] = current.cells(key).replaced(rows[at], new.cells(key).take(at))
    added = new.take(is_fresh & ~is_change)
    return Merged(
        current.with_cells(cells).appended(added),
        np.append(is_left & is_imported, np.zeros(len(added), bool)),
        added=len(added),
        changed_rows=np.sort(changed),
        overruled=int((~is_imported[changed]).sum()),
        unchanged=int((same >= 0).sum()),
        own=int((is_left & ~is_imported).sum()),
    )


def _hashes(table: Table, keys: Iterable[str], start: Hashes | None = None) -> Hashes:
    hashes = np.zeros(len(table), np.uint64) if start is None else start
    known = {column.key for column in table.columns}
    for key in filter(known.__contains__, keys):
        tick()
        cells = table.cells(key)
        if cells.values.dtype == object:
            own = _of_texts(cells)
        else:
            own = np.nan_to_num(cells.values + 0.0, nan=-np.inf).view(np.uint64)
            own = (
                own
                if cells.unread is None
                else np.where(cells.is_unread, _of_texts(Cells(cells.unread)), own)
            )
        hashes = _mixed(hashes, own)
    return hashes


def _of_texts(cells: Cells) -> Hashes:
    texts, codes = cells.categories
    digests = (hashlib.blake2b(t.encode(errors="replace"), digest_size=8).digest() for t in texts)
    return np.frombuffer(b"".join(digests), "<u8")[codes]


def _mixed(one: Hashes, other: Hashes) -> Hashes:
    """The finaliser of SplitMix64. Saved studies hold these hashes, so it must never change."""
    value = (one * np.uint64(0x9E3779B97F4A7C15)) ^ other
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        value = (value ^ (value >> np.uint64(shift))) * np.uint64(factor)
    return np.asarray(value ^ (value >> np.uint64(31)))


def _is_single(hashes: Hashes) -> Bools:
    _values, codes, counts = np.unique(hashes, return_inverse=True, return_counts=True)
    return np.asarray(counts[codes] == 1)


def _matches(these: Hashes, those: Hashes) -> Ints:
    """For each of these, the index of its like among those, or -1. The nth copy meets the nth."""
    order, own_order = np.argsort(those, kind="stable"), np.argsort(these, kind="stable")
    ranked, own = those[order], these[own_order]
    at = np.searchsorted(ranked, own) + np.arange(len(own)) - np.searchsorted(own, own)
    is_found = at < np.searchsorted(ranked, own, side="right")
    found = np.full(len(these), -1)
    found[own_order[is_found]] = order[at[is_found]]
    return found
