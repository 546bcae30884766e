"""The load that every case of the outage chart must meet, and what is asked of the cases."""

from typing import Annotated, ClassVar

import msgspec
import numpy as np

from engine.core.i18n import N_, _
from engine.core.problems import Problem
from engine.outage.adequacy import HOURS_PER_DAY, STANDARD_LOLE_DAYS
from engine.study.kinds.load_table import MOST_LOAD as MOST_LOAD
from engine.study.kinds.load_table import LoadTable as LoadTable
from engine.study.model import Item, Study
from engine.tables.dates import SECONDS_PER_DAY
from engine.tables.table import MOST_PROBLEMS_OF_A_KIND

MOST_TARGET_DAYS = 100
MOST_UNCERTAINTY = 0.3  # three deviations down, a load must be left


class Load(Item, frozen=True, kw_only=True, tag="load"):
    noun: ClassVar[str] = N_("Load")

    table: LoadTable = LoadTable()
    # Rescales the table; with an empty table, it is a constant load for a year.
    peak_mw: Annotated[float, msgspec.Meta(gt=0, le=MOST_LOAD)] | None = None
    target_days: Annotated[float, msgspec.Meta(gt=0, le=MOST_TARGET_DAYS)] = STANDARD_LOLE_DAYS
    # The forecast's standard deviation, as a share of the load. Blank is certain in the outage
    # chart, and 2% in maintenance against capacity.
    uncertainty: Annotated[float, msgspec.Meta(ge=0, le=MOST_UNCERTAINTY)] | None = None
    valued: str = ""  # the unit or output whose capacity value is wanted; blank: all the outputs
    rank_units: bool = True
    read_out_mw: Annotated[float, msgspec.Meta(ge=0)] | None = None  # the outage put in words

    def first_day(self) -> float:
        """In seconds since 1970; NaN for a load with no dates."""
        return float(
            np.fmin.reduce(self.table.numbers("timestamp"), initial=np.nan)
            // SECONDS_PER_DAY
            * SECONDS_PER_DAY
        )

    def problems(self, study: Study) -> list[Problem]:
        if self.table.given("hour").any() or self.table.given("timestamp").any():
            return super().problems(study)  # these columns show any gap
        used = self.table.used_rows()
        gaps = ~used & (np.cumsum(used) < used.sum())
        # Blank rows at the top are mere spacing, unless the days are whole only with them.
        if (used.sum() + gaps.sum()) % HOURS_PER_DAY or not used.sum() % HOURS_PER_DAY:
            gaps &= np.cumsum(used) > 0
        # Filled, so that no row is dropped and each keeps its number.
        filled = self.table.with_values(load_mw=np.zeros(len(used)))
        with_blanks = filled.at_home(self.located(self.table).place())
        return super().problems(study) + [
            Problem(
                "gap_in_load",
                _("This hour has no load."),
                _("Fill it in: a missing row would shift every later day."),
                with_blanks.place(row, "load_mw"),
            )
            for row in np.flatnonzero(gaps)[:MOST_PROBLEMS_OF_A_KIND].tolist()
        ]
