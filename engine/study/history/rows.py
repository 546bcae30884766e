"""From the table's rows to orders, each counted once."""

import re
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools, Ints, Texts
from engine.core.i18n import _
from engine.core.problems import refusal
from engine.history.orders import NO_PART, Kind, Orders
from engine.study.kinds.events.names import names_in
from engine.study.kinds.history.history import WorkHistory, day_number, times_of
from engine.study.kinds.history.table import OrderTable

_MONEY_BACK = re.compile(
    r"\b(credit|refund|rebate|reversal|reimburs|warranty|gutschrift|storno)|환입|환불|환급|역분개|보상",
    re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class Rows:
    assets: tuple[str, ...]
    parts: tuple[str, ...]
    orders: Orders
    repeats: Bools  # by row of the table: left out as the copy of another
    early: Bools  # left out as older than the records
    credits: Bools  # of the type of a failure or a renewal, but counted for cost only
    negatives: Bools  # failures and renewals that count although their cost is negative


def read_rows(history: WorkHistory, table: OrderTable) -> Rows:
    time, kind = times_of(table), history.kinds(table)
    early = np.zeros(len(table), bool)
    if history.records_from and table.is_dated:
        early = time < day_number(history.records_from)
    if early.all():
        remedy = _("Type or paste them, or import the export of the plant's CMMS.")
        if len(table):
            remedy = _("Let the records begin earlier.")
        raise refusal("no_orders", _("The history has no orders."), remedy, table.place())
    assets, asset = _used(*names_in(table.cells("asset")), ~early)
    parts, part = _used(*names_in(table.cells("part")), ~early & table.given("part"))
    cost, downtime = (np.nan_to_num(table.numbers(key)) for key in ("cost", "downtime"))
    rows, first_line = np.arange(len(table)), np.ones(len(table), bool)
    negative = (cost < 0) & (downtime == 0) & np.isin(kind, (Kind.FAILURE, Kind.RENEWAL))
    credits = _mere_credits(table, negative, cost > 0)
    kind = np.where(credits & (kind == Kind.RENEWAL), Kind.OTHER, kind)
    failed = (kind == Kind.FAILURE) & ~credits
    orders = Orders(rows, asset, part, time, kind, cost, downtime, first_line, failed)
    repeats = _mark_lines(table, orders)
    orders = orders.take(~repeats & ~early).sorted()
    if table.is_dated:
        orders = orders.one_failure_a_day()
    counted = np.zeros(len(table), bool)
    counted[orders.row[orders.failed | (orders.kind == Kind.RENEWAL)]] = True
    credits &= ~repeats & ~early
    return Rows(assets, parts, orders, repeats, early, credits, negative & counted)


def _mere_credits(table: OrderTable, negative: Bools, charged: Bools) -> Bools:
    """A real repair can net below zero, as when parts go back to the store. So a row is only money
    coming back if its text says so, or if it is a line of an order that was charged.
    """
    credits = negative.copy()
    if negative.any():
        numbers, texts = table.texts("order"), table.texts("text")
        orders = set(numbers[charged & table.given("order")].tolist())
        credits[negative] = [
            number in orders or bool(_MONEY_BACK.search(text))
            for number, text in zip(numbers[negative], texts[negative], strict=True)
        ]
    return credits


def _used(names: tuple[str, ...], codes: Ints, rows: Bools) -> tuple[tuple[str, ...], Ints]:
    """Only the names that these rows hold. The other rows get NO_PART."""
    used = np.bincount(codes[rows], minlength=len(names)) > 0
    kept = tuple(name for name, is_used in zip(names, used.tolist(), strict=True) if is_used)
    return kept, np.where(rows, (np.cumsum(used) - 1)[codes], NO_PART)


def _mark_lines(table: OrderTable, orders: Orders) -> Bools:
    """Rows of an asset that share a number are the lines of one order, or else mere copies.

    An order's costs add up, and it is at most one failure of each part. Returns the copies.
    """
    repeats = np.zeros(len(table), bool)
    if not table.given("order").any():
        return repeats
    # Most numbers occur once. Hashes find the others without a dictionary of a million texts.
    _distinct, same, count = np.unique(
        _hashes(table.texts("order")), return_inverse=True, return_counts=True
    )
    rows = np.flatnonzero((count[same] > 1) & table.given("order"))
    rows = rows[np.argsort(orders.time[rows], kind="stable")]
    number = np.zeros(len(table), np.int64)
    number[rows] = table.cells("order").take(rows).categories[1]
    texts = _hashes(table.texts("text")[rows])

    def later_of_same(among: Ints, *keys: np.ndarray) -> Ints:
        keys = (number[among], orders.asset[among], *keys)
        order = np.lexsort(keys)
        return among[order[1:][np.all([np.diff(key[order]) == 0 for key in keys], axis=0)]]

    alike = (orders.part, orders.time, orders.kind, orders.cost, orders.downtime)
    repeats[later_of_same(rows, texts, *(key[rows] for key in alike))] = True
    orders.is_first_line[later_of_same(rows)] = False
    failures = rows[orders.failed[rows]]
    orders.failed[later_of_same(failures, orders.part[failures])] = False
    return repeats


def _hashes(texts: Texts) -> Ints:
    return np.fromiter(map(hash, texts.tolist()), np.int64, len(texts))
