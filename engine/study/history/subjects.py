"""A history's assets as repaired equipment, and its replaced parts as life records."""

from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Bools, Floats
from engine.core.formatting import whole
from engine.core.i18n import _
from engine.core.problems import Problem, warning
from engine.history.cycles import Cycles, Positions, cycles_of, lives_of, positions_of
from engine.history.orders import NO_PART, Kind, Orders, Watch
from engine.life.repaired.mean_cumulative import MeanCumulative, mean_cumulative
from engine.life.repaired.process import Process
from engine.study.history.result import HistoryResult, kept_with_result
from engine.study.kinds.history.history import WorkHistory
from engine.study.kinds.life import FitSettings, LifeData, LifeTable
from engine.study.repaired import Equipment

LEAST_KNOWN = 0.25  # of the failures: with fewer of known age, the period is the better clock


@dataclass(frozen=True, eq=False)
class Repaired:
    equipment: Equipment
    never_renewed: Equipment | None  # the items in use that it leaves out, as of unknown age
    orders: Orders
    cycles: Cycles
    counted: Bools  # the cycles that are the process's systems
    doubts: tuple[Problem, ...]

    def mean_cumulative_cost(self) -> MeanCumulative:
        cycle, age = self.cycles.of_order, self.cycles.age_at_order
        rows = self.counted[cycle] & (age > 0) & (self.orders.cost != 0)
        system = (np.cumsum(self.counted) - 1)[cycle[rows]]
        return mean_cumulative(self.equipment.process, system, age[rows], self.orders.cost[rows])


@dataclass(frozen=True, eq=False)
class Replaced:
    data: LifeData
    positions: Positions
    present_age: Floats  # by position; NaN where it is unknown, or the asset is retired
    doubts: tuple[Problem, ...]


def orders_of(result: HistoryResult, asset: int) -> tuple[Orders, Watch]:
    """One asset's, in which it is asset 0."""
    own = result.orders.take(slice(*np.searchsorted(result.orders.asset, [asset, asset + 1])))
    return replace(own, asset=own.asset - asset), result.watch.take(slice(asset, asset + 1))


@kept_with_result
def all_assets(result: HistoryResult) -> Repaired:
    return _repaired(result, result.orders, result.watch, result.orders.renews_asset)


def one_asset(result: HistoryResult, asset: int, but_parts: tuple[int, ...] = ()) -> Repaired:
    """`but_parts` are those whose failures and costs are left to rows of their own."""
    orders, watch = orders_of(result, asset)
    orders = orders.take(~np.isin(orders.part, but_parts))
    one = _repaired(result, orders, watch, orders.renews_asset)
    return replace(one, doubts=(*one.doubts, *result.silent_years(asset)))


def repaired_part(result: HistoryResult, part: int) -> Repaired:
    positions = positions_of(result.orders, result.watch, part)
    orders = positions.orders
    return _repaired(result, orders, positions.watch, orders.kind == Kind.RENEWAL)


def _repaired(result: HistoryResult, orders: Orders, watch: Watch, renews: Bools) -> Repaired:
    cycles, doubts = cycles_of(orders, watch, renews), []
    known = cycles.is_known & (cycles.length > 0)
    unknown, failures = int((orders.failed & ~known[cycles.of_order]).sum()), orders.failed.sum()
    from_renewal = bool(known.any() and failures - unknown >= LEAST_KNOWN * failures)
    if not from_renewal:
        cycles = cycles_of(orders, watch, np.zeros(len(renews), bool))
    elif unknown:
        doubts.append(_unknown_ages(unknown))
    counted = known if from_renewal else cycles.length > 0
    process = _process(orders, cycles, counted)
    present = cycles.length[cycles.is_present & (cycles.is_known | (not from_renewal))]
    equipment = Equipment(process, present, _(result.unit), result.year, from_renewal)
    others, unaged = None, cycles.is_present & ~cycles.is_known & (cycles.length > 0)
    if from_renewal and unaged.any():
        ages = cycles.length[unaged]
        others = Equipment(
            _process(orders, cycles, unaged), ages, equipment.unit, result.year, False
        )
    return Repaired(equipment, others, orders, cycles, counted, tuple(doubts))


def _process(orders: Orders, cycles: Cycles, counted: Bools) -> Process:
    inside = orders.failed & counted[cycles.of_order] & (cycles.age_at_order > 0)
    system, end = (np.cumsum(counted) - 1)[cycles.of_order[inside]], cycles.length[counted]
    return Process(np.zeros(len(end)), end, system, cycles.age_at_order[inside])


def runs_as_records(history: WorkHistory, result: HistoryResult, one: Repaired) -> LifeData:
    runs = one.equipment.process.runs()[0]
    table = LifeTable.of(
        time=runs.time, state=np.where(runs.failed, "F", "S"), entry=np.asarray(runs.entry)
    )
    return _records(history, result, table).changed(
        repaired=True,
        present_ages=tuple(one.equipment.present_ages.tolist()),
        trend_only=not one.equipment.from_renewal,
        from_orders=True,
    )


def replaced_part(history: WorkHistory, result: HistoryResult, part: int | None) -> Replaced:
    """The lives of one part on every asset; with None, those of all parts together."""
    positions, table, present_age, doubts = _lives(result, part)
    name = result.parts[part] if part is not None and part != NO_PART else history.title
    in_service = tuple(present_age[~np.isnan(present_age)].tolist())
    data = _records(history, result, table).changed(name=name, present_ages=in_service)
    return Replaced(data, positions, present_age, doubts)


def replaced_parts(history: WorkHistory, result: HistoryResult) -> list[int]:
    """Worst first, after NO_PART where whole assets are replaced."""
    orders, parts = result.orders, result.worst_parts(history.rank_by).tolist()
    wholes = not parts or (orders.failed & (orders.part == NO_PART)).any()
    if history.failures_renew:
        return [NO_PART, *parts] if wholes else parts
    return [part for part in parts if history.replaces(result.parts[part])]


@kept_with_result
def _lives(
    result: HistoryResult, part: int | None
) -> tuple[Positions, LifeTable, Floats, tuple[Problem, ...]]:
    positions = positions_of(result.orders, result.watch, part)
    lives = lives_of(positions)
    counted = lives.is_known & (lives.length > 0)
    table = LifeTable.of(
        time=lives.length[counted],
        state=np.array(["S", "F"], object)[lives.ends_in_failure[counted].astype(int)],
        group=np.array(result.assets, object)[positions.asset[lives.asset[counted]]],
    )
    present_age, present = np.full(len(positions.asset), np.nan), lives.is_present & lives.is_known
    present_age[lives.asset[present]] = lives.length[present]
    doubts = []
    if unknown := int((lives.ends_in_failure & ~lives.is_known).sum()):
        doubts.append(_unknown_ages(unknown))
    if at_once := int((lives.ends_in_failure & lives.is_known & ~counted).sum()):
        message = _("Failures at age 0 have no place on Weibull paper, and are left out: {count}.")
        doubts.append(warning("failure_at_zero", message.format(count=whole(at_once))))
    return positions, table, present_age, tuple(doubts)


def _records(history: WorkHistory, result: HistoryResult, table: LifeTable) -> LifeData:
    return LifeData(
        id=history.id,
        table=table,
        time_unit=result.unit,
        running_share=1.0 if result.period else history.running_share,
        fit=FitSettings(confidence=history.confidence),
    )


def _unknown_ages(failures: int) -> Problem:
    message = _(
        "Before a first renewal the age is unknown, so these failures count in the totals but "
        "stay out of the fit: {count}."
    )
    remedy = _("To use them, add a renewal row with the date of fitting or of the last overhaul.")
    return warning("unknown_ages", message.format(count=whole(failures)), remedy)
