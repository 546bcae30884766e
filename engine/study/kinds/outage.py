"""A case of the outage chart: a list of generating units."""

from collections.abc import Iterator, Mapping
from typing import Annotated, ClassVar, Literal

import msgspec
import numpy as np

from engine.core.arrays import Bools, Floats
from engine.core.formatting import listed, whole
from engine.core.i18n import N_, _
from engine.core.problems import Problem
from engine.study.kinds.calendar import OverhaulTable
from engine.study.kinds.markov import CAPACITY_SPELLINGS, MOST_MEGAWATTS, MarkovModel
from engine.study.kinds.shapes.units import OutageShares, TotalCapacity
from engine.study.links.rules import Rules
from engine.study.model import Item, Study, looks_like_id
from engine.tables.checks import Fault
from engine.tables.columns import CellType, Column
from engine.tables.recipe import RETIRED_ROWS
from engine.tables.table import Table
from engine.tables.words import squashed

MOST_UNITS = 20_000
SCALE_RANGE = (1e-3, 1e3)
AGREEMENT = 0.05  # how far two descriptions of one unit may differ unremarked
MISSING_PARTNERS = {  # the cell to mark in a row that has only the first
    "failure_rate_per_day": "repair_rate_per_day",
    "repair_rate_per_day": "failure_rate_per_day",
    "mttf_h": "mttr_h",
    "mttr_h": "mttf_h",
}


class UnitTable(Table):
    title = N_("Units")
    shapes = (RETIRED_ROWS, TotalCapacity(), OutageShares())
    columns = (
        Column(
            "name",
            N_("Unit"),
            CellType.TEXT,
            spellings=(
                "unit name",
                "generator",
                "gen",
                "호기",
                "발전기",
                "발전기명",
                "설비명",
                "이름",
            ),
            width=8,
        ),
        Column(
            "capacity_mw",
            N_("Capacity"),
            tooltip=N_("Of one unit. A Markov model is scaled to it."),
            spellings=(*CAPACITY_SPELLINGS, "pmax", "installed capacity", "net capacity"),
            required=True,
            unit="MW",
            minimum=0,
            maximum=MOST_MEGAWATTS,
        ),
        Column(
            "count",
            N_("Count"),
            tooltip=N_("How many identical units the row stands for. Blank is 1."),
            spellings=("number of units", "quantity", "qty", "대수", "수량", "기수"),
            default=1,
            minimum=0,
            whole=True,
        ),
        Column(
            "mttf_h",
            "MTTF",
            tooltip=N_("Mean time to failure: running hours for each forced outage."),
            spellings=("mean time to failure", "평균고장시간", "평균가동시간"),
            unit="h",
            minimum=0,
            maximum=1e12,
        ),
        Column(
            "mttr_h",
            "MTTR",
            tooltip=N_("Mean time to repair."),
            spellings=("mean time to repair", "repair time", "평균수리시간", "수리시간"),
            unit="h",
            minimum=0,
            maximum=1e12,
        ),
        Column(
            "for",
            "FOR",
            tooltip=N_("Forced outage rate: the share of time out, MTTR / (MTTF + MTTR)."),
            spellings=("forced outage rate", "efor", "eford", "unavailability", "고장정지율"),
            unit="0 to 1",
            minimum=0,
            maximum=1,
        ),
        Column(
            "model",
            N_("Model"),
            CellType.TEXT,
            tooltip=N_("A model from the Markov units tab. It replaces the row's times and rates."),
            spellings=("markov model", "모델", "모형"),
            links_to=("markov",),
            width=11,
        ),
        Column(
            "failure_rate_per_day",
            N_("Failure rate"),
            tooltip=N_("λ: failures in a day of running, 24 / MTTF."),
            spellings=("lambda", "λ", "고장률", "사고정지율"),
            unit="per day",
            minimum=0,
            maximum=1e6,
        ),
        Column(
            "repair_rate_per_day",
            N_("Repair rate"),
            tooltip=N_("μ: repairs finished in a day of outage, 24 / MTTR."),
            spellings=("mu", "μ", "수리율"),
            unit="per day",
            minimum=0,
            maximum=1e6,
        ),
    )

    def outage_rates(self) -> tuple[Floats, Floats]:
        """Each two-state row's FOR and MTTR. Times come before rates, and both before FOR."""
        mttf, mttr = self._times()
        stated = self.numbers("for")
        with np.errstate(all="ignore"):
            implied = mttr / (mttf + mttr)
            share = np.where(np.isnan(implied), stated, implied)
            share[np.isinf(mttf) | ((stated == 0) & (mttf == 0))] = 0
            return share, np.where(np.isnan(mttr), mttf * stated / (1 - stated), mttr)

    def _times(self) -> tuple[Floats, Floats]:
        mttf, mttr = (self.numbers(key) for key in ("mttf_h", "mttr_h"))
        with np.errstate(divide="ignore", over="ignore"):
            return (
                np.where(np.isnan(mttf), 24 / self.numbers("failure_rate_per_day"), mttf),
                np.where(np.isnan(mttr), 24 / self.numbers("repair_rate_per_day"), mttr),
            )

    def faults(self) -> Iterator[Fault]:
        yield Fault(
            np.diff(np.nancumsum(self.numbers("count")) > MOST_UNITS, prepend=False),
            "count",
            "too_many_units",
            _("A case may have at most {limit} units.").format(limit=whole(MOST_UNITS)),
            _("Enter the smallest units together as one that never fails."),
        )
        capacity = self.numbers("capacity_mw")
        yield Fault(
            (capacity > 0) & (capacity < 1e-6),
            "capacity_mw",
            "out_of_range",
            _("{value} is not allowed here."),
            _("Enter 0, or at least 0.000001."),
        )
        for fault in (*self._two_state_errors(), *self._two_state_warnings()):
            fault.rows[self.given("model")] = False
            yield fault

    def _two_state_errors(self) -> Iterator[Fault]:
        (mttf, mttr), share = self._times(), self.outage_rates()[0]
        is_firm = (self.numbers("for") == 0) | np.isinf(mttf)
        for key, time in (("mttf_h", mttf), ("mttr_h", mttr)):
            yield Fault(
                (time >= 0) & (time < 1e-6) & ~is_firm,
                key,
                "zero_time",
                _("A mean time cannot be {value}."),
                _("Enter the real time, or FOR 0 for a unit that never fails."),
            )
        yield Fault(
            np.isinf(mttr) & (share != 0),
            "repair_rate_per_day",
            "absorbing_state",
            _("With this repair rate the unit is never repaired."),
            _("Enter more than 0."),
        )
        undescribed = np.isnan(share) & ~np.isinf(mttr) & (mttr != 0) & self._all_read()
        for given, missing in (*MISSING_PARTNERS.items(), ("capacity_mw", "for")):
            rows = undescribed & self.given(given)
            undescribed &= ~rows
            yield Fault(
                rows,
                missing,
                "unit_undescribed",
                _("The row does not say how often the unit is out."),
                _("Give MTTF and MTTR, or FOR and MTTR, or both rates, or a Markov model."),
            )

    def _two_state_warnings(self) -> Iterator[Fault]:
        (mttf, mttr), (share, repair) = self._times(), self.outage_rates()
        with np.errstate(all="ignore"):
            ratios = {
                "for": share / self.numbers("for"),
                "failure_rate_per_day": 24 / mttf / self.numbers("failure_rate_per_day"),
                "repair_rate_per_day": 24 / mttr / self.numbers("repair_rate_per_day"),
            }
        for key, ratio in ratios.items():
            yield Fault(
                (abs(ratio - 1) > AGREEMENT) & (mttf > 0) & (mttr > 0) & np.isfinite(mttr),
                key,
                "rates_disagree",
                _("{value} is more than 5% from what the row's times give. The times are used."),
                _("Correct or clear one of them."),
                is_error=False,
            )
        yield Fault(
            (share == 1) & (mttf != 0),
            "for",
            "always_out",
            _("With FOR 1 the unit is always out."),
            _("For 1%, enter 0.01."),
            is_error=False,
        )
        untimed = np.isnan(repair) & (share > 0) & (share < 1)
        names = listed(filter(None, self.texts("name")[untimed]), 3) or _("a unit")
        said = _("With no repair time for {names}, there are no frequencies or durations.")
        yield Fault(
            untimed,
            "mttr_h",
            "no_repair_time",
            said.format(names=names),
            _("Enter the MTTR. The probabilities do not need it."),
            is_error=False,
        )

    def _all_read(self) -> Bools:
        return np.asarray(~np.any([self.cells(c.key).is_unread for c in self.columns], axis=0))


_TIMES = ("mttf_h", "mttr_h", "for", "failure_rate_per_day", "repair_rate_per_day")


class OutageCase(Item, frozen=True, kw_only=True, tag="outage"):
    noun: ClassVar[str] = N_("Case")
    feed_rules: ClassVar[Mapping[str, Rules]] = {
        "units": Rules(
            ("name",),
            ("capacity_mw", "mttf_h", "mttr_h", "for"),
            {
                "model": _TIMES,
                "for": _TIMES,
                "mttf_h": ("for", "failure_rate_per_day"),
                "mttr_h": ("repair_rate_per_day",),
            },
            optional_links=("model",),
        )
    }

    units: UnitTable = UnitTable()
    overhauls: OverhaulTable = OverhaulTable()
    forbidden_weeks: str = ""  # to every overhaul; as typed, such as "1-8, 27-33"
    earlier_calendar: Literal["own", "levelled"] = "own"  # what the column `earlier_week` holds
    failure_scale: Annotated[float, msgspec.Meta(ge=SCALE_RANGE[0], le=SCALE_RANGE[1])] = 1.0
    compared: bool = True  # drawn beside the other cases

    def in_calendar(self) -> Bools:
        """The rows of units that have an overhaul."""
        names = set(map(squashed, self.overhauls.texts("name"))) - {""}
        return np.array(
            [bool(names) and squashed(name) in names for name in self.units.texts("name")], bool
        )

    def choices(self, study: Study, column: Column) -> Mapping[str, str]:
        if column is OverhaulTable.column("name"):
            return {name: name for name in self.units.cells("name").categories[0] if name}
        return super().choices(study, column)

    def problems(self, study: Study) -> list[Problem]:
        """Of the units. The overhauls' depend on the load: see `calendar_problems`."""
        table = self.located(self.units)
        known = {"", *(model.id for model in study.all(MarkovModel))}
        links = table.texts("model")
        unknown = np.array([link not in known for link in links], bool)
        deleted = np.array([link not in known and looks_like_id(link) for link in links], bool)
        remedy = _("Choose one of the Markov models, or clear the cell and give the unit's times.")
        return table.problems(
            Fault(rows, "model", "unknown_model", message, remedy)
            for rows, message in (
                (unknown & ~deleted, _("There is no Markov model “{value}”.")),
                (deleted, _("This unit's Markov model was deleted.")),
            )
        )
