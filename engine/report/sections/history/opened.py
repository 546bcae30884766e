"""The page of one asset or one part, which a click on its name opens."""

from dataclasses import replace

import numpy as np

from engine.core.formatting import money, whole
from engine.core.i18n import _
from engine.core.problems import refusal
from engine.history.orders import NO_PART, Kind, Orders
from engine.history.tally import tally_assets, tally_parts
from engine.report.blocks import Finding, Listing, Section, section_or_refusal
from engine.report.inputs import input_listing
from engine.report.money import money_field
from engine.report.sections.history.actors import Actors, pareto, table
from engine.report.sections.history.views import joined, repaired_view, replaced_view
from engine.study.history.result import HistoryResult, analyse_history
from engine.study.history.subjects import one_asset, orders_of, repaired_part, replaced_part
from engine.study.kinds.history.history import WorkHistory
from engine.study.model import Study

PART = "\t"  # stands before a part's name, which no asset's can begin with
ORDERS_PRINTED = 12


def describe_opened(study: Study, history: WorkHistory, key: str) -> Section:
    """`key` is an asset's name, or PART and a part's."""
    name = key.removeprefix(PART)
    title = _("Work orders: {name}").format(name=name or _("No part named"))

    def describe() -> Section:
        result = analyse_history(history)
        if key in result.assets:
            return joined(title, *_asset(study, history, result, result.assets.index(key)))
        if key == PART or name in result.parts:
            part = result.parts.index(name) if name else NO_PART
            return joined(title, *_part(study, history, result, part))
        message = _("“{name}” is no longer in the history.").format(name=name)
        raise refusal("not_in_history", message, "")

    return section_or_refusal(title, describe)


def actors_of(study: Study, history: WorkHistory, result: HistoryResult) -> Actors:
    return Actors(
        result.assets,
        result.by_asset,
        result.measures,
        result.measure(history.rank_by),
        _(result.unit),
        study.info.currency,
        history.confidence,
    )


def _asset(study: Study, history: WorkHistory, result: HistoryResult, asset: int) -> list[Section]:
    orders, watch = orders_of(result, asset)
    tally = tally_parts(orders, watch, len(result.parts))
    parts = replace(actors_of(study, history, result), names=result.parts, tally=tally, key=PART)
    view = repaired_view(one_asset(result, asset), history.confidence, study.info.currency)
    listings = [table(_("Parts"), _("Part"), parts)] if len(parts.worst) else []
    return [
        _heading(study, result, result.assets[asset], orders),
        view,
        Section("", blocks=[*pareto(_("Worst parts"), parts), *listings]),
        Section("", blocks=[_orders(study, history, result, orders)]),
    ]


def _part(study: Study, history: WorkHistory, result: HistoryResult, part: int) -> list[Section]:
    name = _("No part named") if part == NO_PART else result.parts[part]
    orders = result.orders.take(result.orders.part == part)
    tally = tally_assets(orders, result.watch)
    tally = replace(tally, watched=np.where(tally.orders > 0, tally.watched, 0))
    assets = replace(actors_of(study, history, result), tally=tally)
    if history.replaces(name):
        view = replaced_view(replaced_part(history, result, part))
    else:
        view = repaired_view(repaired_part(result, part), history.confidence, study.info.currency)
    listings = [table(_("Assets"), _("Asset"), assets), _orders(study, history, result, orders)]
    return [_heading(study, result, name, orders), view, Section("", blocks=listings)]


def _heading(study: Study, result: HistoryResult, name: str, orders: Orders) -> Section:
    said = _("{name}. Orders: {orders}; failures: {failures}.")
    if "cost" in result.measures:
        said = _("{name}. Orders: {orders}; failures: {failures}; cost: {cost}.")
    heading = said.format(
        name=name,
        failures=whole(orders.failed.sum()),
        orders=whole((orders.is_first_line & (orders.kind != Kind.END)).sum()),
        cost=money(orders.cost.sum(), study.info.currency),
    )
    return Section("", [Finding(heading)])


def _orders(study: Study, history: WorkHistory, result: HistoryResult, orders: Orders) -> Listing:
    latest_first = result.table.take(orders.row[np.argsort(-orders.time, kind="stable")])
    listing = input_listing(study, history, latest_first, _("Orders"))
    cost = money_field(_("Cost"), latest_first.numbers("cost"), study.info.currency)
    fields = [cost if field.label == _("Cost") else field for field in listing.fields]
    return replace(listing, fields=fields, printed_rows=ORDERS_PRINTED)
