"""The yearly summary, for plants that kept only totals."""

from collections.abc import Iterator
from typing import Annotated, ClassVar

import msgspec
import numpy as np

from engine.core.arrays import Floats
from engine.core.i18n import N_, _
from engine.core.problems import Problem
from engine.study.kinds.life import Confidence, Positive
from engine.study.model import A_LIFE, DataSet, Study
from engine.tables.checks import Fault
from engine.tables.columns import CellType, Column
from engine.tables.table import Table
from engine.tables.units import HOURS_PER_YEAR


class YearlyTable(Table):
    title = N_("Yearly summary")
    columns = (
        Column("period", N_("Year"), CellType.TEXT, spellings=("연도", "년도", "기간")),
        Column(
            "failures",
            N_("Failures"),
            tooltip=N_("Forced outages in the year, of all the units together."),
            spellings=("number of failures", "forced outages", "고장횟수", "고장건수"),
            required=True,
            minimum=0,
            maximum=100_000,
            whole=True,
        ),
        Column(
            "repair_hours",
            N_("Repair time"),
            tooltip=N_("Hours out of service because of those failures."),
            spellings=("repair", "forced outage time", "수리시간", "고장정지시간"),
            required=True,
            unit="h",
            minimum=0,
        ),
        Column(
            "planned_hours",
            N_("Planned outage"),
            tooltip=N_("Hours out of service for planned work."),
            spellings=("planned", "planned time", "계획정지시간", "계획정지"),
            unit="h",
            minimum=0,
        ),
        Column(
            "operating_hours",
            N_("Operating time"),
            tooltip=N_("If blank: units × 8760 − planned outage − repair time."),
            spellings=("operating", "service hours", "운전시간"),
            unit="h",
            above=0,
        ),
    )

    def faults(self) -> Iterator[Fault]:
        yield Fault(
            ~self.given("planned_hours") & ~self.given("operating_hours"),
            "planned_hours",
            "missing_value",
            _("The year has neither planned outage nor operating time."),
            _("Enter one of them; 0 if there was no planned outage."),
        )


class YearlyData(DataSet, frozen=True, kw_only=True, tag="yearly"):
    noun: ClassVar[str] = N_("Yearly summary")
    offers: ClassVar[tuple[str, ...]] = (A_LIFE,)
    purpose: ClassVar[str] = N_("Failures and outage hours for each year, where only totals exist.")
    order: ClassVar[int] = 20

    table: YearlyTable = YearlyTable()
    units: Annotated[int, msgspec.Meta(ge=1)] = 1
    with_final_runs: bool = False  # each year's run to the next overhaul, as a suspension
    confidence: Confidence = 0.9
    mission_hours: Positive = 4320.0

    def operating_hours(self, table: YearlyTable) -> Floats:
        idle = table.numbers("planned_hours") + table.numbers("repair_hours")
        given = table.numbers("operating_hours")
        return np.where(np.isnan(given), self.units * HOURS_PER_YEAR - idle, given)

    def problems(self, study: Study) -> list[Problem]:
        table = self.located(self.table)
        return table.problems() + [
            Problem(
                "no_operating_time",
                _("Repairs and planned outages fill the whole year."),
                _("Check the hours, and the number of units."),
                table.place(row, "planned_hours"),
            )
            for row in np.flatnonzero(self.operating_hours(table) <= 0).tolist()
        ]
