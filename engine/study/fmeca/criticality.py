"""Ranking by the criticality number of MIL-STD-1629A."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.memo import remembered
from engine.fmeca.criticality import ranks_by_class, significant
from engine.study.fmeca.checks import Checked, Status
from engine.study.fmeca.ranked import Ranked
from engine.study.kinds.fmeca.columns import SEVERITY_CLASSES
from engine.study.kinds.fmeca.rankings import CRITICALITY_KEYS
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.model import Item


@dataclass(frozen=True, eq=False)
class ByCriticality(Ranked):
    by = "criticality"

    severity_class: Floats  # 1 to 4
    of_item: Floats  # the sum over the item's ranked modes in the row's class


@remembered()
def by_criticality(sheet: FmecaSheet, sources: tuple[Item, ...]) -> ByCriticality:
    table = sheet.table
    checked = Checked.of(sheet, sources, ("severity_class", *CRITICALITY_KEYS))
    numbered = {choice.value: at for at, choice in enumerate(SEVERITY_CLASSES, 1)}
    texts, codes = table.cells("severity_class").categories
    classes = np.array([numbered.get(text, np.nan) for text in texts], float)[codes]
    value = np.prod(list(map(checked.sound, CRITICALITY_KEYS)), axis=0) / 1e6
    rank = ranks_by_class(classes, significant(value))
    item, ranked = table.groups("subsystem", "item", "severity_class"), ~np.isnan(rank)
    of_item = np.where(ranked, np.bincount(item, np.where(ranked, value, 0))[item], np.nan)
    lacking = {Status.NO_CLASS: np.isnan(classes), Status.NO_FIGURES: np.isnan(value)}
    status, unlinked = checked.status(lacking), np.zeros(len(table), bool)
    return ByCriticality(
        table, value, rank, status, unlinked, checked.problems({}), classes, of_item
    )
