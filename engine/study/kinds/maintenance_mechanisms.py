"""Damage mechanisms, and the history of their repairs."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Bools
from engine.core.i18n import N_, _
from engine.maintenance.hazard import LARGEST_COEFFICIENT
from engine.study.kinds.life import STATE_FLAGS, SUSPENDED
from engine.study.kinds.maintenance_columns import (
    COMPONENT,
    MECHANISM,
    NAMES,
    PART,
    REFERENCES,
    groups,
    question,
    repeats,
)
from engine.study.kinds.maintenance_scenarios import cost_column
from engine.study.model import A_LIFE
from engine.tables.checks import Fault
from engine.tables.columns import CellType, Choice, Column
from engine.tables.table import Table

COEFFICIENTS = ("a0", "a1", "a2")
WEIBULL = ("shape", "scale_years")


def _coefficient(key: str, tooltip: str) -> Column:
    return Column(key, key, tooltip=tooltip, minimum=0, maximum=LARGEST_COEFFICIENT, width=9)


def _restoration(key: str, label: str, tooltip: str, default: float, *spellings: str) -> Column:
    return Column(
        key,
        label,
        tooltip=tooltip,
        spellings=spellings,
        default=default,
        unit="0 to 1",
        minimum=0,
        maximum=1,
    )


class MechanismTable(Table):
    title = N_("Mechanisms")
    columns = (
        COMPONENT,
        PART,
        MECHANISM,
        _coefficient("a0", N_("The constant of H(t) = a0 + a1 t + a2 t², with t in years.")),
        _coefficient("a1", N_("Random failures a year, which no inspection prevents.")),
        _coefficient("a2", N_("Wear. 0.001 means that one in ten has failed by ten years.")),
        _restoration(
            "restore_a",
            N_("A restores"),
            N_("The share of a cycle's ageing that an A inspection takes away. If blank, 1."),
            1,
            *("restoration a", "a restoration", "A급 회복률", "A급 복원율"),
        ),
        _restoration(
            "restore_b",
            N_("B restores"),
            N_("The share of the ageing since the last inspection that a B removes. If blank, 0."),
            0,
            *("restoration b", "b restoration", "B급 회복률", "B급 복원율"),
        ),
        Column(
            "age_years",
            N_("Age"),
            tooltip=N_("The effective age just after the last A inspection. If blank, 0."),
            spellings=("effective age", "사용년수", "경과년수", "유효나이"),
            default=0,
            unit="years",
            minimum=0,
            maximum=200,
        ),
        Column(
            "effect",
            N_("Effect"),
            CellType.CHOICE,
            tooltip=N_(
                "Severe: an accident, a large loss of efficiency or an emergency stop. Major: loss "
                "of performance, contamination or malfunction. Minor effects are left out."
            ),
            spellings=("severity", "consequence", "영향", "영향도"),
            choices=(
                Choice("severe", N_("Severe"), ("critical", "serious", "심각", "심각한 영향")),
                Choice("major", N_("Major"), ("significant", "주요", "주요한 영향")),
                Choice("minor", N_("Minor"), ("negligible", "slight", "미미", "경미")),
            ),
            width=8,
        ),
        question(
            "opened_at_a",
            N_("Opened at A"),
            N_("Is the part opened at an A inspection? If not, it is left out."),
            *("opened", "A급 분해", "A급 점검대상"),
        ),
        question(
            "fixable_at_b",
            N_("Fixable at B"),
            N_("Can a B inspection mend it? If so, a major effect is left out."),
            *("fixable", "repairable at b", "B급 보수가능"),
        ),
        question(
            "seen",
            N_("Seen"),
            N_("Has it ever been repaired, replaced or detected? If not, it is left out."),
            *("observed", "발생여부", "발생이력"),
        ),
        question(
            "include",
            N_("Include"),
            N_("Yes or No overrules the screening. If blank, the screening decides."),
            *("override", "포함", "포함여부"),
        ),
        Column(
            "life_data",
            N_("Life from"),
            CellType.TEXT,
            tooltip=N_("A data set whose life is used, with its doubt, where no curve is typed."),
            spellings=("Weibull fit", "와이블 적합"),
            links_to=(A_LIFE,),
            width=18,
        ),
        Column(
            "shape",
            N_("Shape β"),
            tooltip=N_("Of a Weibull life: 1 for random failure, 2 to 4 for wear-out."),
            spellings=("beta", "β", "weibull shape", "형상모수"),
            minimum=0.1,
            maximum=50,
        ),
        Column(
            "scale_years",
            N_("Scale η"),
            tooltip=N_("Of a Weibull life: the age by which it has failed once, on average."),
            spellings=("scale", "eta", "η", "characteristic life", "척도모수", "특성수명"),
            unit="years",
            minimum=0.001,
            maximum=1e6,
        ),
        cost_column(
            "failure_cost",
            N_("Failure cost"),
            N_("Of repairing one failure of this mechanism. If blank, the plan's."),
            *("repair cost", "cost of a failure", "고장비용", "수리비"),
        ),
        Column(
            "outage_hours",
            N_("Outage"),
            tooltip=N_("For which one failure keeps the unit out. If blank, the plan's."),
            spellings=("downtime", "repair time", "mttr", "정지시간"),
            unit="h",
            minimum=0,
            maximum=87600,
        ),
    )

    def has_typed_curve(self) -> Bools:
        return self.given("a0") | self.given("a1") | self.given("a2")

    def has_typed_weibull(self) -> Bools:
        return self.given("shape") | self.given("scale_years")

    def faults(self) -> Iterator[Fault]:
        yield Fault(
            repeats(groups(self, *NAMES)),
            "mechanism",
            "repeated_mechanism",
            _("“{value}” is listed twice for this part, and counts twice."),
            _("Delete one row, or give it another name."),
            is_error=False,
        )
        for key in WEIBULL:
            yield Fault(
                self.has_typed_weibull() & ~self.given(key),
                key,
                "missing_value",
                _("A Weibull life needs both a shape and a scale."),
                _("Enter this one too, or clear the other."),
            )
        yield Fault(
            self.has_typed_curve() & self.has_typed_weibull(),
            "shape",
            "two_curves",
            _("The row has both a Weibull life and the coefficients a0, a1 or a2."),
            _("Clear one of the two."),
        )
        yield Fault(
            (self.has_typed_curve() | self.has_typed_weibull()) & self.given("life_data"),
            "life_data",
            "link_overruled",
            _("The typed curve is used, not this data set."),
            _("Clear the typed curve to use the data set."),
            is_error=False,
        )


class HistoryTable(Table):
    title = N_("Repair history")
    columns = (
        *REFERENCES,
        Column(
            "interval_years",
            N_("Interval"),
            tooltip=N_("The time from one repair or replacement to the next, or to today."),
            spellings=("years", "time", "보수주기", "교체주기", "주기", "간격"),
            required=True,
            unit="years",
            minimum=0,
            maximum=200,
        ),
        Column(
            "state",
            N_("State"),
            CellType.CHOICE,
            tooltip=N_("Completed (F): it ended in a repair or replacement. If blank, completed."),
            spellings=("status", "state F or S", "상태"),
            default="F",
            choices=(
                Choice("F", N_("Completed"), ("failed", "failure", "fail", "고장", "완료")),
                Choice("S", N_("Still running"), ("suspended", *SUSPENDED.spellings)),
            ),
            flags=STATE_FLAGS,
            width=10,
        ),
        Column(
            "action",
            N_("Ended by"),
            CellType.CHOICE,
            tooltip=N_("Repairs and replacements are summed up apart, and count alike."),
            spellings=("work", "kind", "조치", "조치구분"),
            choices=(
                Choice("repair", N_("Repair"), ("repaired", "보수", "수리")),
                Choice("replacement", N_("Replacement"), ("replace", "replaced", "교체")),
            ),
            width=11,
        ),
    )

    def completed(self) -> Bools:
        return np.asarray(self.texts("state") == "F")

    def faults(self) -> Iterator[Fault]:
        yield Fault(
            self.completed() & (self.numbers("interval_years") < 1e-6),
            "interval_years",
            "empty_interval",
            _("A completed interval must have a length."),
            _("Enter the years since the repair before it, or delete the row."),
        )
