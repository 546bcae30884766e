"""Life records: failures, suspensions and intervals, and how to fit them."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, Self

import msgspec
import numpy as np

from engine.core.arrays import Bools
from engine.core.i18n import N_, _
from engine.core.problems import refusal
from engine.life.names import Model, Wanted
from engine.study.model import A_LIFE, DataSet, Record
from engine.tables.checks import Fault
from engine.tables.columns import CellType, Choice, Column, Flag
from engine.tables.table import Table

SMALLEST_GIVEN_SHAPE, LARGEST_GIVEN_SHAPE = 0.01, 1e6

Positive = Annotated[float, msgspec.Meta(gt=0)]
Confidence = Annotated[float, msgspec.Meta(ge=0.5, le=0.9999)]
Shape = Annotated[float, msgspec.Meta(ge=SMALLEST_GIVEN_SHAPE, le=LARGEST_GIVEN_SHAPE)]

METHODS = {
    "mle": N_("Maximum likelihood"),
    "rry": N_("Rank regression on Y"),
    "rrx": N_("Rank regression on X"),
    "known_shape": N_("Known shape (Weibayes)"),
    "shape_range": N_("Shape known roughly"),
    "hand": N_("Line by hand"),
}
MODELS = {
    "weibull": N_("Weibull"),
    "weibull3": N_("Weibull with a threshold"),
    "mixture": N_("Mixture of two Weibulls"),
    "lognormal": N_("Lognormal"),
    "exponential": N_("Exponential"),
}
BOUNDS = {
    "auto": N_("Automatic"),
    "conditional": N_("Exact conditional"),
    "likelihood": N_("Likelihood ratio"),
    "fisher": N_("Fisher"),
}

FAILED = Choice("F", N_("Failed"), ("failure", "fail", "고장"))
SUSPENDED = Choice(
    "S",
    N_("Suspended"),
    (
        *("suspension", "censored", "right censored", "running", "survived", "C", "susp"),
        *("still running", "in service", "operating", "가동중", "정상", "운전중", "중도절단"),
    ),
)
INTERVAL = Choice("I", N_("Interval"), ("interval censored", "구간"))
STATE_FLAGS = (
    Flag(
        ("censored", "suspended", "is censored", "right censored", "중도절단", "중도절단여부"),
        if_true="S",
        if_false="F",
    ),
    Flag(
        ("failed", "event", "failure", "is failed", "event observed", "고장여부", "고장"),
        if_true="F",
        if_false="S",
    ),
)


class LifeTable(Table):
    title = N_("Life records")
    bare_column = "time"
    columns = (
        Column(
            "time",
            N_("Time"),
            tooltip=N_("Age at failure or suspension. For an interval, the last age seen working."),
            spellings=(
                *("last inspected", "hours", "age", "life", "time to F or S", "ttf"),
                *("time to failure", "failure time", "time failed", "failure times", "lifetime"),
                *("operating time", "running time", "service time", "time in service", "duration"),
                *("age at failure", "state end time", "time to event", "failure age"),
                *("고장시간", "운전시간", "시간", "수명", "사용시간", "가동시간", "누적운전시간"),
            ),
            required=True,
            own_unit=True,
            minimum=0,
        ),
        Column(
            "state",
            N_("State"),
            CellType.CHOICE,
            tooltip=N_(
                "Failed (F): failed at this age. Suspended (S): still running, or removed "
                "unfailed. Interval (I): found failed between this age and the interval's end."
            ),
            spellings=(
                *("status", "state F or S", "F or S", "state F, S or I", "censor", "censoring"),
                *("상태", "고장상태", "관측중단"),
            ),
            default="F",
            choices=(FAILED, SUSPENDED, INTERVAL),
            flags=STATE_FLAGS,
            width=13,
        ),
        Column(
            "count",
            N_("Count"),
            tooltip=N_("How many items share this row."),
            spellings=(
                "number in state",
                "quantity",
                "qty",
                "frequency",
                "freq",
                "수량",
                "개수",
                "빈도",
            ),
            default=1,
            minimum=1,
            maximum=1e9,
            whole=True,
        ),
        Column(
            "time_end",
            N_("Interval end"),
            tooltip=N_("For an interval only: the age at which the item was found failed."),
            spellings=("end time", "state end time", "found failed", "구간끝"),
            own_unit=True,
            above=0,
        ),
        Column(
            "entry",
            N_("Entry age"),
            tooltip=N_("The age at which observation began, if the item was not seen from new."),
            spellings=("entry time",),
            default=0,
            own_unit=True,
            minimum=0,
        ),
        Column(
            "group",
            N_("Group"),
            CellType.TEXT,
            tooltip=N_("A name by which to split the records, such as the unit or the maker."),
            spellings=("subset id", "subset id 1", "subset", "그룹"),
            width=16,
        ),
        Column(
            "mode",
            N_("Failure mode"),
            CellType.TEXT,
            tooltip=N_("How the item failed."),
            spellings=("고장모드",),
            width=18,
        ),
    )

    def in_state(self, state: str) -> Bools:
        labels, codes = self.cells("state").categories
        return np.array([(label or FAILED.value) == state for label in labels], bool)[codes]

    def faults(self) -> Iterator[Fault]:
        time, end, entry = (self.numbers(key) for key in ("time", "time_end", "entry"))
        failed, interval = self.in_state("F"), self.in_state("I")
        yield Fault(
            failed & (time == 0),
            "time",
            "failure_at_zero",
            _("A failure at age 0 has no place on Weibull paper."),
            _("Enter its real age, or delete the row if the item was dead on arrival."),
        )
        yield Fault(
            interval & ~(end > time) & ~np.isnan(time),
            "time_end",
            "bad_interval",
            _("An interval needs an end that is later than its time."),
            _("Enter the age at which the item was found failed."),
        )
        yield Fault(
            ~interval & ~np.isnan(end) & (end != time),
            "time_end",
            "end_without_interval",
            _("Only an interval has an end."),
            _("Set the state to Interval, or clear this cell."),
        )
        yield Fault(
            (entry > time) | (failed & (entry == time) & (time > 0)),
            "entry",
            "entry_after_time",
            _("Observation must begin before the row's time."),
            _("Enter an earlier entry age, or clear this cell."),
        )


class FitSettings(Record, frozen=True):
    method: Literal["mle", "rry", "rrx", "hand", "known_shape", "shape_range"] = "mle"
    model: Model = "weibull"  # of maximum likelihood; the other methods draw a Weibull line
    bounds: Wanted = "auto"
    confidence: Confidence = 0.9
    exact_ranks: bool = False
    shape: Positive | None = None  # of the line by hand
    scale: Positive | None = None
    known_shape: Shape | None = None  # for the method of that name, which needs no failure
    shape_low: Shape | None = None  # the 90% range of a shape known roughly
    shape_high: Shape | None = None
    split_by: Literal["", "group", "mode"] = ""
    compare_models: bool = False
    at: tuple[Annotated[float, msgspec.Meta(ge=0)], ...] = ()  # ages for the calculator
    b_life_percent: Annotated[float, msgspec.Meta(gt=0, lt=100)] | None = None

    @property
    def fitted_model(self) -> Model:
        return self.model if self.method == "mle" else "weibull"

    @property
    def given_shapes(self) -> tuple[float, float] | None:
        """The low and high end of the shape that the method takes from the engineer, if any."""
        if self.method == "known_shape":
            if self.known_shape is None:
                raise refusal(
                    "no_shape", _("The known shape is missing."), _("Enter it beside the method.")
                )
            return self.known_shape, self.known_shape
        if self.method != "shape_range":
            return None
        if self.shape_low is None or self.shape_high is None:
            raise refusal("no_shape", _("The shape's range needs both ends."), _("Enter both."))
        return min(self.shape_low, self.shape_high), max(self.shape_low, self.shape_high)

    def of_the_line(self) -> Self:
        """Without what leaves the fit of all the records as it is."""
        return self.changed(split_by="", compare_models=False, at=(), b_life_percent=None)


class LifeData(DataSet, frozen=True, kw_only=True, tag="life"):
    noun: ClassVar[str] = N_("Life records")
    purpose: ClassVar[str] = N_("Ages at failure, and ages of items that have not failed.")
    order: ClassVar[int] = 10
    offers: ClassVar[tuple[str, ...]] = (A_LIFE,)

    table: LifeTable = LifeTable()
    time_unit: str = "h"  # a key of `UNITS`, or any word, such as starts
    fit: FitSettings = FitSettings()
    overlay: tuple[str, ...] = ()  # ids of other life records drawn on the same paper
    # Where ages count running time only: its share of the calendar, for links that work in years.
    running_share: Annotated[float, msgspec.Meta(gt=0, le=1)] = 1.0
    holds_repairs: bool = False  # the times are those of repairs, not lives

    def own_unit(self) -> str:
        return _(self.time_unit)

    def invites_links(self) -> bool:
        return not self.holds_repairs

    def with_imported(self, field: str, table: Table, own_unit: str = "") -> Self:
        return self.changed(table=table, time_unit=own_unit or self.time_unit)

    def with_records_of(self, other: DataSet) -> Self:
        assert isinstance(other, LifeData)
        return self.changed(table=other.table, time_unit=other.time_unit)
