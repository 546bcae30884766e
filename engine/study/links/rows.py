"""Keeps derived cells up to date in a table that the user edits too.

The user may sort, add and delete rows, and type over any cell. What differs from the text last
given is theirs and stays; a cleared cell is filled again.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TypeVar

import numpy as np

from engine.study.links.records import FedRow
from engine.study.links.rules import Rules
from engine.tables.table import Table

T = TypeVar("T", bound=Table)


def locate(table: Table, rows: Sequence[FedRow], rules: Rules) -> dict[str, int]:
    """Where each fed row stands now: known by its names, or if renamed by half of its cells."""
    by_name = defaultdict(list)
    for at, name in enumerate(zip(*map(table.texts, rules.names), strict=True)):
        by_name[name].append(at)
    found: dict[str, int] = {}
    free = set(range(len(table)))
    sought = [row for row in rows if not row.deleted]
    for row in sought:
        named = by_name[tuple(dict(row.cells).get(column) for column in rules.names)]
        if candidates := [at for at in named if at in free and _may_be(table, at, row, rules)]:
            if candidates[1:]:
                candidates.sort(key=lambda at: -_likeness(table, at, row))
            found[row.key] = candidates[0]
            free.remove(found[row.key])
    for row in sought:
        if row.key in found:
            continue
        if candidates := [at for at in sorted(free) if _may_be(table, at, row, rules)]:
            best = max(candidates, key=lambda at: _likeness(table, at, row))
            if _likeness(table, best, row) >= 0.5:
                found[row.key] = best
                free.remove(best)
    return found


def merged(
    table: T, last: Sequence[FedRow], wanted: Sequence[FedRow], rules: Rules
) -> tuple[T, tuple[FedRow, ...]]:
    """The table with the wanted rows in it, and what to remember for the next time."""
    before = {row.key: row for row in last}
    places = locate(table, last, rules)
    # A new row takes over one of the same name that the user already has.
    new = [row for row in wanted if row.key not in before]
    places |= _adopted(table, new, rules, set(places.values()))
    end = int(np.flatnonzero(table.used_rows()).max(initial=-1)) + 1
    typed: dict[str, dict[int, str]] = defaultdict(dict)
    remembered = []
    for row in wanted:
        if row.key not in places:
            if row.key in before:
                remembered.append(FedRow(row.key, (), deleted=True))
                continue
            places[row.key], end = end, end + 1
        at = places[row.key]
        own = _own_columns(table, at, before.get(row.key, row))
        cells = tuple(
            (column, "" if own.intersection(rules.gives_way.get(column, ())) else text)
            for column, text in row.cells
        )
        remembered.append(FedRow(row.key, cells))
        for column, text in cells:
            if column not in own and text != _text(table, at, column):
                typed[column][at] = text
    kept = {row.key for row in wanted}
    gone = {at: before[key] for key, at in places.items() if key not in kept}
    untouched = [at for at, row in gone.items() if not _own_columns(table, at, row)]
    for at, row in gone.items():
        for column in set(rules.figures) - _own_columns(table, at, row):
            typed[column][at] = ""
    for column, texts in typed.items():
        table = table.with_texts(list(texts), {column: list(texts.values())})
    return table.without(untouched) if untouched else table, tuple(remembered)


def fed_cells(table: Table, rows: Sequence[FedRow], rules: Rules) -> Iterator[tuple[str, int, str]]:
    """The key, row and column of each cell that holds what it was given."""
    places = locate(table, rows, rules)
    for row in rows:
        for column, text in row.cells if row.key in places else ():
            if text and table.text(places[row.key], column) == text:
                yield row.key, places[row.key], column


def _adopted(table: Table, rows: Sequence[FedRow], rules: Rules, taken: set[int]) -> dict[str, int]:
    if not rows:
        return {}
    names = zip(*map(table.texts, rules.names), strict=True)
    free = {name: at for at, name in reversed(list(enumerate(names))) if at not in taken}
    sought = {row.key: tuple(dict(row.cells)[column] for column in rules.names) for row in rows}
    found = ((row, free.get(sought[row.key])) for row in rows)
    return {
        row.key: at for row, at in found if at is not None and _is_unlinked(table, at, row, rules)
    }


def _may_be(table: Table, at: int, row: FedRow, rules: Rules) -> bool:
    """Two sources may name the same subsystem, and neither must take the other's row."""
    return not rules.link or table.text(at, rules.link) not in rules.foreign


def _is_unlinked(table: Table, at: int, row: FedRow, rules: Rules) -> bool:
    """A row that takes its figures from other data is not for a new source to take over."""
    return not rules.link or table.text(at, rules.link) in ("", dict(row.cells)[rules.link])


def _text(table: Table, at: int, column: str) -> str:
    return table.text(at, column) if at < len(table) else ""


def _own_columns(table: Table, at: int, row: FedRow) -> set[str]:
    given = dict(row.cells)
    keys = (column.key for column in table.columns) if at < len(table) else ()
    filled = (key for key in keys if not table.cells(key).is_blank[at])
    return {key for key in filled if table.text(at, key) != given.get(key)}


def _likeness(table: Table, at: int, row: FedRow) -> float:
    same = [table.text(at, column) == text for column, text in row.cells if text]
    return sum(same) / max(len(same), 1)
