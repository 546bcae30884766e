"""The analysis of a work-order history: its bad actors."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np

from engine.core.arrays import Ints
from engine.core.formatting import listed, whole
from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import InputError, Problem
from engine.core.progress import tick
from engine.history.orders import Orders, Watch, watch_by_ages, watch_by_dates
from engine.history.silence import Silences, silences_of
from engine.history.tally import Tally, tally_assets, tally_parts
from engine.study.history.rows import read_rows
from engine.study.history.warnings import history_warnings, silence_warnings
from engine.study.kinds.history.history import UNKNOWN, Measure, WorkHistory, day_number
from engine.study.kinds.history.table import OrderTable
from engine.study.model import Study
from engine.tables.causes import by_cause
from engine.tables.dates import SECONDS_PER_DAY, to_datetime
from engine.tables.units import conversion

P = ParamSpec("P")
R = TypeVar("R")


@dataclass(frozen=True, eq=False)
class HistoryResult:
    table: OrderTable
    assets: tuple[str, ...]
    parts: tuple[str, ...]
    orders: Orders
    watch: Watch
    by_asset: Tally
    by_part: Tally
    period: tuple[date, date] | None  # the first day and the as-of date; None with ages
    unit: str  # of every time and age
    year: float | None  # the age that a calendar year adds; None where ages are no times
    warnings: tuple[Problem, ...]
    silences: Silences | None  # None with ages
    derived: dict[object, Any] = field(default_factory=dict)  # see `kept_with_result`

    @property
    def measures(self) -> list[Measure]:
        """Those that the history holds, with the one to rank by unasked first."""
        every: tuple[Measure, ...] = ("cost", "failures", "downtime")
        return [one for one in every if one == "failures" or (self.by_asset.of(one) > 0).any()]

    def measure(self, wanted: Measure | None) -> Measure:
        return wanted if wanted and wanted in self.measures else self.measures[0]

    def silent_years(self, asset: int) -> tuple[Problem, ...]:
        """The warnings of one asset that may have been absent for years."""
        if not self.silences:
            return ()
        own = np.arange(len(self.assets)) == asset
        before, after = self.silences.before & own, self.silences.after & own
        return tuple(silence_warnings(self.assets, before, after))

    def worst_assets(self, wanted: Measure | None) -> Ints:
        return self.by_asset.ranking(self.measure(wanted))

    def worst_parts(self, wanted: Measure | None) -> Ints:
        return self.by_part.ranking(self.measure(wanted))


def kept_with_result(
    function: Callable[Concatenate[HistoryResult, P], R],
) -> Callable[Concatenate[HistoryResult, P], R]:
    """Remembers a value as long as its result. A cache outside would hold large results alive."""

    @wraps(function)
    def call(result: HistoryResult, /, *args: P.args, **kwargs: P.kwargs) -> R:
        key = (function, args, *kwargs.items())
        if key not in result.derived:
            result.derived[key] = function(result, *args, **kwargs)
        value: R = result.derived[key]
        return value

    return call


def analyse_history(history: WorkHistory) -> HistoryResult:
    """Raises InputError where a cell is wrong or a word has no meaning yet."""
    plain = WorkHistory()
    unused = ("failures_renew", "replaced_parts", "rank_by", "most_linked", "confidence")
    return _analyse(history.changed(**{name: getattr(plain, name) for name in unused}))


@remembered(size=2)
def _analyse(history: WorkHistory) -> HistoryResult:
    table = history.located(history.table)
    if errors := _errors(history, table):
        raise InputError(*errors)
    tick(0.3)
    rows = read_rows(history, table)
    orders, count = rows.orders, len(rows.assets)
    tick(0.6)
    period, silences = None, None
    if table.is_dated:
        first = history.records_from or _day(orders.time.min())
        period = first, history.as_of or _day(orders.time.max())
        watch = watch_by_dates(orders, count, *map(day_number, period))
        if history.without_silences:
            watch = silences_of(orders, watch).trimmed(watch)
        silences, unit, running = silences_of(orders, watch), "days", 1.0
    else:
        watch, unit, running = watch_by_ages(orders, count), history.age_unit, history.running_share
    year = conversion("years", unit)
    # Years in which an asset was not there would pass for a trend.
    silent = silences.before | silences.after if silences else np.zeros(count, bool)
    by_asset = tally_assets(orders, watch)
    return HistoryResult(
        table,
        rows.assets,
        rows.parts,
        orders,
        watch,
        replace(by_asset, trend=np.where(silent, np.nan, by_asset.trend)),
        tally_parts(orders, watch, len(rows.parts)),
        period,
        unit,
        year and year * running,
        tuple(history_warnings(table, rows, silences)),
        silences,
    )


def _day(number: float) -> date:
    return to_datetime(number * SECONDS_PER_DAY).date()


def _errors(history: WorkHistory, table: OrderTable) -> list[Problem]:
    """An unknown word is one question, however many rows hold it."""
    errors = by_cause(problem for problem in history.problems(Study()) if problem.is_error)
    unknown = next((problem for problem in errors if problem.code == "unknown_type"), None)
    if unknown is None:
        return errors
    rows = (history.kinds(table) == UNKNOWN) & table.given("type")
    words = [word for word in history.own_words() if not history.meaning_of(word)]
    message = _("These types of order have no meaning yet: {words} (in {count} rows).")
    said = message.format(words=listed(words, 12), count=whole(rows.sum()))
    return [replace(unknown, message=said), *(one for one in errors if one.code != unknown.code)]
