"""What in a history could mislead, each said once."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Bools
from engine.core.formatting import listed, whole
from engine.core.i18n import _
from engine.core.problems import Problem, warning
from engine.history.orders import Kind
from engine.history.silence import Silences
from engine.study.history.rows import Rows
from engine.study.kinds.history.table import OrderTable


def history_warnings(table: OrderTable, rows: Rows, silences: Silences | None) -> Iterator[Problem]:
    orders = rows.orders
    if rows.repeats.any():
        message = _("Rows that repeat an order, with the same number, were counted once: {count}.")
        place = table.place(int(rows.repeats.argmax()), "order")
        yield warning("repeated_orders", message.format(count=whole(rows.repeats.sum())), "", place)
    if not orders.is_first_line.all():
        message = _(
            "An order number stands on several rows that differ. Each such order counts once, "
            "with its rows' costs added up. Extra rows: {count}."
        )
        lines = orders.row[~orders.is_first_line]
        remedy = _("If a row is a newer version of its order, delete the older row.")
        place = table.place(int(lines.min()), "order")
        yield warning("order_lines", message.format(count=whole(len(lines))), remedy, place)
    if rows.early.any():
        message = _("Orders from before the records begin were left out: {count}.")
        yield warning("early_orders", message.format(count=whole(rows.early.sum())))
    if rows.credits.any():
        message = _("Credits lower the cost, and count as no failure or renewal: {count}.")
        remedy = _("If the asset did fail then, give the row its downtime.")
        place = table.place(int(rows.credits.argmax()), "cost")
        yield warning("credits", message.format(count=whole(rows.credits.sum())), remedy, place)
    if rows.negatives.any():
        message = _("Failures or renewals with a negative cost were counted: {count}.")
        remedy = _("If such a row is only money coming back, change its type to “Other work”.")
        place, count = table.place(int(rows.negatives.argmax()), "cost"), rows.negatives.sum()
        yield warning("negative_costs", message.format(count=whole(count)), remedy, place)
    failing = orders.row[orders.kind == Kind.FAILURE]
    if not orders.failed.any():
        yield warning("no_failure", _("No order is a failure."), _("Check what each type means."))
    uncosted = failing[~table.given("cost")[failing]]
    if table.given("cost").any() and len(uncosted) > 0.1 * len(failing):
        message = _("{count} of the {all} failure orders have no cost, so the costs are too low.")
        message = message.format(count=whole(len(uncosted)), all=whole(len(failing)))
        yield warning("blank_costs", message, "", table.place(int(uncosted.min()), "cost"))
    if silences:
        yield from silence_warnings(rows.assets, silences.before, silences.after)
    else:
        yield from _open_ends(rows)


def _named(assets: tuple[str, ...], chosen: Bools) -> str:
    return listed(np.flatnonzero(chosen).tolist(), 4, assets.__getitem__)


def _open_ends(rows: Rows) -> Iterator[Problem]:
    orders = rows.orders
    ended = np.bincount(orders.asset, orders.kind == Kind.END, len(rows.assets)) > 0
    if not ended.all():
        message = _("The watch of {names} ends at the last order, which overstates the failures.")
        remedy = _("Give each asset a row of the type “End of watch” with its present age.")
        yield warning("no_end_row", message.format(names=_named(rows.assets, ~ended)), remedy)


def silence_warnings(assets: tuple[str, ...], before: Bools, after: Bools) -> Iterator[Problem]:
    if before.any():
        message = _("The orders of {names} begin long after the records do, which flatters MTBF.")
        remedy = _("Check the earliest date, or leave out the silent years.")
        yield warning("late_start", message.format(names=_named(assets, before)), remedy)
    if after.any():
        message = _("The orders of {names} stop long before the as-of date, which flatters MTBF.")
        remedy = _("Check the latest date, or leave out the silent years.")
        yield warning("early_silence", message.format(names=_named(assets, after)), remedy)
