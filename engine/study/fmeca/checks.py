"""What is wrong in a sheet, and which rows it keeps out of a ranking."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.i18n import _
from engine.core.problems import Problem
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.model import A_LIFE, Item, Study
from engine.tables.checks import Fault


class Status(IntEnum):
    BLANK = 0
    BAD_CELL = 1
    SOURCE_DELETED = 2
    NO_FIT = 3
    UNSCORED = 4
    NO_LIFE = 5
    NO_AGE = 6
    RANKED = 7
    NO_CLASS = 8
    NO_FIGURES = 9
    NO_RATE = 10
    NO_LOSS = 11


def linked_sources(study: Study, sheet: FmecaSheet) -> tuple[Item, ...]:
    links = set(sheet.table.cells("source").categories[0])
    return tuple(item for item in study.items if item.id in links and A_LIFE in item.offers)


@dataclass(frozen=True, eq=False)
class Checked:
    """A sheet as one ranking sees it: an error in a column that it does not use spoils nothing."""

    sheet: FmecaSheet
    sources: tuple[Item, ...]
    faults: list[Fault]  # those that the table cannot find by itself
    bad: Bools
    deleted: Bools

    @classmethod
    def of(cls, sheet: FmecaSheet, sources: tuple[Item, ...], keys: Collection[str]) -> "Checked":
        faults = list(sheet.faults(Study(items=sources), sheet.table))
        bad, deleted = np.zeros((2, len(sheet.table)), bool)
        for fault in (*sheet.table.all_faults(), *faults):
            if fault.is_error and fault.column in ("item", *keys):
                bad |= fault.rows
                deleted |= fault.rows & (fault.code == "source_deleted")
        return cls(sheet, sources, faults, bad, deleted)

    def sound(self, key: str) -> Floats:
        return np.where(self.bad, np.nan, self.sheet.table.numbers(key))

    def status(self, lacking: Mapping[Status, Bools]) -> Ints:
        """Each row's first reason for having no rank."""
        unmet = {
            Status.BLANK: ~self.sheet.table.used_rows(),
            Status.SOURCE_DELETED: self.deleted,
            Status.BAD_CELL: self.bad,
            **lacking,
        }
        return np.select(list(unmet.values()), list(unmet), Status.RANKED)

    def problems(self, refusals: Mapping[str, Problem], own: str = "shape") -> tuple[Problem, ...]:
        """`refusals` are by data set. They are no matter to a row that has the column `own`."""
        table = self.sheet.located(self.sheet.table)
        # Blank rows are left out of the located table, and the faults have to be found again.
        whole = len(table) == len(self.sheet.table)
        faults = self.faults if whole else self.sheet.faults(Study(items=self.sources), table)
        message = _("“{name}” gives no life: {reason}")
        unfitted = (
            Fault(
                (table.texts("source") == source.id) & ~table.given(own),
                "source",
                "source_not_fitted",
                message.format(name=source.title, reason=refusals[source.id].message),
                refusals[source.id].remedy,
                is_error=False,
            )
            for source in self.sources
            if source.id in refusals
        )
        return (*table.problems((*faults, *unfitted)), *self.sheet.scale_problems())
