"""What every ranking gives. Arrays have a place for each row of the table, blank rows too."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.memo import cached_property
from engine.core.problems import Problem
from engine.study.fmeca.checks import Status
from engine.study.kinds.fmeca.rankings import RankedBy
from engine.study.kinds.fmeca.table import FmecaTable


@dataclass(frozen=True, eq=False)
class Ranked:
    by: ClassVar[RankedBy]

    table: FmecaTable
    value: Floats  # what the rows are ranked by
    rank: Floats  # NaN for a row that is not ranked
    status: Ints
    uses_link: Bools  # what is said of the row rests on its linked data set
    problems: tuple[Problem, ...]

    @cached_property
    def order(self) -> Ints:
        """The ranked rows, first to last."""
        return np.argsort(self.rank, kind="stable")[: np.count_nonzero(~np.isnan(self.rank))]

    @property
    def unranked(self) -> dict[Status, int]:
        """How many rows have no rank, by reason."""
        counts = np.bincount(self.status, minlength=len(Status)).tolist()
        return {
            s: counts[s] for s in Status if counts[s] and s not in (Status.BLANK, Status.RANKED)
        }

    def name(self, row: int) -> str:
        return self.table.row_name(int(row))
