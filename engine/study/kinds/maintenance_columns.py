"""What a maintenance plan's tables share: the names by which their rows find each other."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.i18n import N_
from engine.tables.columns import YES_NO, CellType, Column
from engine.tables.table import Table
from engine.tables.words import folded


def plain(name: str) -> str:
    """The name that 1.0 gave to `folded`."""
    return folded(name)


def distinct(names: Iterable[str]) -> tuple[str, ...]:
    """Each name once, as it was first written. Blanks are left out."""
    firsts: dict[str, str] = {}
    for name in filter(None, names):
        firsts.setdefault(folded(name), name)
    return tuple(firsts.values())


def named(table: Table, *keys: str) -> list[tuple[str, ...]]:
    """Each row's names in these columns, ready for matching."""
    return list(zip(*(map(folded, table.texts(key)) for key in keys), strict=True))


def groups(table: Table, *keys: str) -> Ints:
    """A number for each row, from 0 in order of appearance, shared by rows of the same names."""
    seen: dict[tuple[str, ...], int] = {}
    return np.array([seen.setdefault(name, len(seen)) for name in named(table, *keys)], np.int64)


def first_given(values: Floats, group: Ints) -> Floats:
    """For each group, the first of its values that is not blank; else NaN."""
    given = np.flatnonzero(~np.isnan(values))
    found, first = np.unique(group[given], return_index=True)
    result = np.full(group.max(initial=-1) + 1, np.nan)
    result[found] = values[given[first]]
    return result


def repeats(group: Ints) -> Bools:
    return ~np.isin(np.arange(len(group)), np.unique(group, return_index=True)[1])


def name_column(
    key: str, label: str, tooltip: str, *spellings: str, required: bool = True
) -> Column:
    merged = key != "mechanism"
    return Column(key, label, CellType.TEXT, tooltip, spellings, required, merged=merged, width=13)


def question(key: str, label: str, tooltip: str, *spellings: str) -> Column:
    return Column(key, label, CellType.CHOICE, tooltip, spellings, choices=YES_NO)


COMPONENT = name_column(
    "component",
    N_("Component"),
    N_("A piece of equipment that an operating mode needs, such as the pump-turbine."),
    *("equipment", "기기", "설비", "기기명"),
)
PART = name_column(
    "part",
    N_("Part"),
    N_("The part of the component that is damaged, such as the runner."),
    *("subcomponent", "부속기기", "부품"),
    required=False,
)
MECHANISM = name_column(
    "mechanism",
    N_("Mechanism"),
    N_("How the part is damaged, such as cavitation or fatigue."),
    *("damage mechanism", "failure mechanism", "damage", "손상기구", "열화기구"),
)
NAMES = (COMPONENT.key, PART.key, MECHANISM.key)

# The same three in the tables that refer to the mechanisms.
REFERENCES = tuple(
    replace(column, tooltip=N_("As it is written among the mechanisms."))
    for column in (COMPONENT, PART, MECHANISM)
)
