"""Life records: failures, suspensions and intervals, and how to fit them."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Annotated, ClassVar, Literal, Self

import msgspec

from engine.core.i18n import N_, _
from engine.core.problems import Problem, refusal
from engine.life.names import Model, Wanted
from engine.study.kinds.life_dates import DatedLives, reason_key
from engine.study.kinds.life_table import FAILED as FAILED
from engine.study.kinds.life_table import INTERVAL as INTERVAL
from engine.study.kinds.life_table import STATE_FLAGS as STATE_FLAGS
from engine.study.kinds.life_table import SUSPENDED as SUSPENDED
from engine.study.kinds.life_table import LifeTable as LifeTable
from engine.study.model import A_LIFE, DataSet, Record, Study
from engine.tables.table import Table
from engine.tables.units import HOURS_PER_YEAR, conversion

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
    "calibrated": N_("Calibrated"),
    "likelihood": N_("Likelihood ratio"),
    "fisher": N_("Fisher"),
}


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


class PlanSettings(Record, frozen=True):
    """What a replacement age and a stock of spares need. Times are in the unit of the ages."""

    planned_cost: Positive | None = None
    failure_cost: Positive | None = None
    period: Positive | None = None  # None: a year
    in_service: tuple[Annotated[float, msgspec.Meta(ge=0)], ...] = ()  # else from the records
    stock_confidence: Confidence | None = None  # None: that of the fit

    @property
    def has_costs(self) -> bool:
        return bool(self.planned_cost and self.failure_cost)

    @property
    def complaint(self) -> Problem | None:
        if not (self.planned_cost and self.failure_cost and self.planned_cost > self.failure_cost):
            return None
        return Problem(
            "planned_above_failure",
            _("The planned cost is above the failure cost."),
            _("The failure cost is the whole of it: the part, the work and the outage."),
        )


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
    repaired: bool = False  # the failures are a process: the equipment is repaired, not replaced
    present_ages: tuple[float, ...] = ()  # of the repaired equipment that is still in use
    trend_only: bool = False  # ages count from the start of a log, not from a renewal
    from_orders: bool = False  # that log is a history of work orders
    as_of: date | None = None  # for rows with dates. None: the last date in the records
    reasons: tuple[tuple[str, Literal["F", "S"]], ...] = ()  # for removal, and what each means
    dates_first: bool = False  # in the grid, since the records came as dates
    plan: PlanSettings = PlanSettings()

    @property
    def has_lives(self) -> bool:
        """Whether each row is the life of an item that is then replaced."""
        return not (self.holds_repairs or self.repaired or self.trend_only)

    @property
    def year(self) -> float | None:
        """The age that an item gains in a calendar year; None if the unit is no time."""
        factor = conversion("years", self.time_unit)
        return factor and factor * self.running_share

    @property
    def dates(self) -> DatedLives | None:
        """None where no row has a date or a reason."""
        return self._dated(self.table)

    @property
    def filled(self) -> LifeTable:
        """The table with the times and states that follow from dates and reasons."""
        return dates.filled() if (dates := self.dates) else self.table

    def checked(self) -> tuple[LifeTable, list[Problem]]:
        """The filled table without blank rows, and what is wrong in it."""
        table = self.located(self.table)
        if (dates := self._dated(table)) is None:
            return table, table.problems()
        filled = dates.filled()
        return filled, filled.problems(dates.faults())

    def problems(self, study: Study) -> list[Problem]:
        doubt = (dates := self.dates) and dates.as_of_doubt
        return [*self.checked()[1], *([replace(doubt, place=self.place())] if doubt else [])]

    def with_reasons(self, marks: Mapping[str, Literal["F", "S"]]) -> Self:
        by_key = {reason_key(mark[0]): mark for mark in (*self.reasons, *marks.items())}
        return self.changed(reasons=tuple(by_key.values()))

    def _dated(self, table: LifeTable) -> DatedLives | None:
        if not any(table.given(key).any() for key in ("installed", "removed", "reason")):
            return None
        marks = {reason_key(word): state for word, state in self.reasons}
        year = self.year
        return DatedLives(table, marks, self.as_of, year and HOURS_PER_YEAR * 3600 / year)

    def own_unit(self) -> str:
        return _(self.time_unit)

    def invites_links(self) -> bool:
        return not self.holds_repairs

    def with_imported(self, field: str, table: Table, own_unit: str = "") -> Self:
        assert isinstance(table, LifeTable)
        only_dates = table.given("installed").any() and not table.given("time").any()
        if only_dates and not self.table.used_rows().any():
            return self.changed(table=table, time_unit="days", dates_first=True)
        return self.changed(table=table, time_unit=own_unit or self.time_unit)

    def with_records_of(self, other: DataSet) -> Self:
        assert isinstance(other, LifeData)
        given = ("table", "time_unit", "repaired", "present_ages", "trend_only", "from_orders")
        return self.changed(**{field: getattr(other, field) for field in given})
