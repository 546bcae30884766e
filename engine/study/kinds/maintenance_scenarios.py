"""The patterns, cycles and costs that are compared."""

from collections.abc import Iterator

import numpy as np

from engine.core.i18n import N_, _, in_every_language
from engine.maintenance.pattern import MOST_B_INSPECTIONS, b_inspections, letters
from engine.study.kinds.maintenance_columns import (
    question,
)
from engine.tables.checks import Fault, repeated
from engine.tables.columns import CellType, Column
from engine.tables.table import Table
from engine.tables.words import folded

LARGEST_COST = 1e18


def cost_column(key: str, label: str, tooltip: str, *spellings: str) -> Column:
    return Column(
        key,
        label,
        tooltip=tooltip,
        spellings=spellings,
        required=key == "cost_a",
        minimum=0,
        own_unit=True,
        maximum=LARGEST_COST,
        width=12,
        is_money=True,
    )


def _outage(key: str, label: str, tooltip: str, *spellings: str) -> Column:
    return Column(key, label, tooltip=tooltip, spellings=spellings, unit="days", minimum=0)


class ScenarioTable(Table):
    title = N_("Scenarios")
    columns = (
        Column(
            "name",
            N_("Scenario"),
            CellType.TEXT,
            tooltip=N_("If blank, the pattern and the cycle name it."),
            spellings=("시나리오", "이름"),
            width=22,
        ),
        Column(
            "pattern",
            N_("Pattern"),
            CellType.TEXT,
            tooltip=N_("One cycle, such as A-B-B-A. A is a full overhaul, B a partial one."),
            spellings=("sequence", "패턴", "점검순서"),
            required=True,
            width=14,
        ),
        Column(
            "cycle_years",
            N_("Cycle"),
            tooltip=N_("The time from one A inspection to the next."),
            spellings=("interval", "period", "주기", "점검주기"),
            required=True,
            unit="years",
            minimum=0.1,
            maximum=100,
        ),
        cost_column(
            "cost_a", N_("Cost of an A"), N_("Of one full overhaul."), "a cost", "A급 비용"
        ),
        cost_column(
            "cost_b", N_("Cost of a B"), N_("Of one partial overhaul."), "b cost", "B급 비용"
        ),
        _outage("days_a", N_("Outage for an A"), N_("Often 76 to 80."), "a days", "A급 공기"),
        _outage("days_b", N_("Outage for a B"), N_("Often 12 to 18."), "b days", "B급 공기"),
        question(
            "today",
            N_("Today's"),
            N_("Marks the scenario that savings are measured against."),
            *("current", "baseline", "현행", "현재"),
        ),
    )

    def todays_row(self) -> int:
        """The one marked; else one that is called so; else the first."""
        words = {
            "today",
            *map(folded, in_every_language("Today's")),
            *self.column("today").spellings,
        }
        marked = np.flatnonzero(self.texts("today") == "yes").tolist()
        called = [row for row, name in enumerate(self.texts("name")) if folded(name) in words]
        return int([*marked, *called, int(self.used_rows().argmax())][0])

    def faults(self) -> Iterator[Fault]:
        patterns = [letters(text) for text in self.texts("pattern")]
        counts = np.array([b_inspections(text) for text in patterns], dtype=float)
        closed = np.array([p[:1] == p[-1:] == "A" for p in patterns], dtype=bool)
        example = _("Write one cycle, such as A-A, A-B-A or A-B-B-A.")
        for rows, message in (
            (~closed, _("“{value}” does not start and end with A.")),
            (np.isnan(counts), _("“{value}” has something other than B between its two As.")),
            (counts > MOST_B_INSPECTIONS, _("The pattern has too many B inspections.")),
        ):
            yield Fault(rows, "pattern", "bad_pattern", message, example)
        yield Fault(
            (counts > 0) & ~self.given("cost_b"),
            "cost_b",
            "missing_value",
            _("The pattern has B inspections, but they have no cost."),
            _("Enter the cost of one; 0 if it is free."),
        )
        days_a, days_b = (np.nan_to_num(self.numbers(key)) for key in ("days_a", "days_b"))
        yield Fault(
            days_a / 365 + counts * (days_b / 365) >= self.numbers("cycle_years"),
            "days_a",
            "outage_fills_cycle",
            _("The inspections take the whole cycle."),
            _("Check the days of outage, and the cycle in years."),
        )
        today = np.asarray(self.texts("today") == "yes")
        yield Fault(
            today & (np.cumsum(today) > 1),
            "today",
            "two_todays",
            _("An earlier scenario is already marked as today's."),
            _("Mark only one."),
        )
        yield Fault(
            repeated(self.cells("name")),
            "name",
            "repeated_name",
            _("An earlier scenario is also called “{value}”."),
            _("Give it another name."),
        )
