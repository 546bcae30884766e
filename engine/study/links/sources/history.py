"""What a work-order history supplies: life data and FMECA rows for its worst assets and parts."""

from datetime import date

import numpy as np

from engine.core.arrays import Bools
from engine.core.formatting import rounded, whole
from engine.core.i18n import N_, _, language, speaking
from engine.core.memo import remembered
from engine.core.problems import InputError
from engine.core.progress import tick
from engine.history.orders import NO_PART, Kind, Orders
from engine.study.fmeca.ranking import rank_sheet
from engine.study.history.result import HistoryResult, analyse_history
from engine.study.history.subjects import (
    Replaced,
    one_asset,
    orders_of,
    replaced_part,
    replaced_parts,
    runs_as_records,
)
from engine.study.kinds.fmeca import FmecaSheet
from engine.study.kinds.history.history import HistoryLinks, WorkHistory
from engine.study.kinds.life import LifeData
from engine.study.links.feed import build
from engine.study.links.supply import Supplier, Supply, Value, figure
from engine.study.model import Study
from engine.study.repaired import FEWEST_FOR_A_SHAPE
from engine.tables.words import commonest, folded

Row = dict[str, Value]


def build_from_history(study: Study, history: WorkHistory) -> Study:
    """Makes the linked items. Done again, it brings back those that were deleted."""
    links = HistoryLinks(id=f"{history.id}/links", history=history.id, language=language())
    built = build(study, history, links)
    return built if len(study.only(FmecaSheet).table) else _worst_first(built)


def _worst_first(study: Study) -> Study:
    sheet = study.only(FmecaSheet)
    try:
        order = np.argsort(rank_sheet(study, sheet).rank, kind="stable")
    except InputError:
        return study
    return study.put(sheet.changed(table=sheet.table.take(order)))


def asset_id(history: WorkHistory, name: str) -> str:
    return f"{history.id}/asset/{folded(name)}"


def part_id(history: WorkHistory, name: str) -> str:
    return f"{history.id}/part/{folded(name)}"


def _supply(study: Study, history: WorkHistory, names_in: str) -> Supply:
    sheet, period = study.only(FmecaSheet), analyse_history(history).period
    return _supply_of(history, sheet.id, period[1] if period else sheet.study_date, names_in)


@remembered(size=2)
def _supply_of(history: WorkHistory, sheet_id: str, last_day: date, names_in: str) -> Supply:
    result = analyse_history(history)
    with speaking(names_in):
        lives_of, failures_of = _("{name}: lives"), _("{name}: failures")
    data_sets: list[LifeData] = []
    parts: dict[int, Replaced] = {}
    doubts = {}
    for part in replaced_parts(history, result)[: history.most_linked]:
        tick()
        parts[part] = replaced_part(history, result, part)
        data = parts[part].data
        if len(data.table):
            name = lives_of.format(name=data.name)
            data_sets.append(data.changed(id=part_id(history, _name(result, part)), name=name))
            doubts[data_sets[-1].id] = parts[part].doubts
    rows: dict[str, Row] = {}
    ranked = result.worst_assets(history.rank_by)
    for asset in ranked[result.by_asset.failures[ranked] > 0][: history.most_linked].tolist():
        tick()
        name = result.assets[asset]
        rows |= _part_rows(history, result, asset, parts)
        rest = one_asset(result, asset, tuple(parts))
        if not rest.orders.failed.any():
            continue
        ages, source = rest.equipment.present_ages, ""
        if rest.equipment.process.failures >= FEWEST_FOR_A_SHAPE and not history.failures_renew:
            source, data = asset_id(history, name), runs_as_records(history, result, rest)
            data_sets.append(data.changed(id=source, name=failures_of.format(name=name)))
            doubts[source] = rest.doubts
        every = np.ones(len(rest.orders.row), bool)
        age = float(ages[0]) if len(ages) else np.nan
        rows[folded(name)] = _row(result, asset, name, rest.orders, every, source, age)
    sheet = FmecaSheet(id=sheet_id, years_ahead=1, study_date=last_day, ranked_by="loss")
    return Supply(
        {data.id: data for data in data_sets},
        {sheet_id: sheet} if rows else {},
        {(sheet_id, "table"): rows},
        last_day,
        1.0 if result.period else history.running_share,
        doubts,
    )


def _name(result: HistoryResult, part: int) -> str:
    return "" if part == NO_PART else result.parts[part]


def _part_rows(
    history: WorkHistory, result: HistoryResult, asset: int, parts: dict[int, Replaced]
) -> dict[str, Row]:
    orders, rows = orders_of(result, asset)[0], {}
    for part in sorted(set(orders.part[orders.failed].tolist()) & set(parts)):
        lives, name = parts[part], _name(result, part)
        has_shape = lives.data.table.in_state("F").sum() >= FEWEST_FOR_A_SHAPE
        source = part_id(history, name) if has_shape else ""
        age = float(lives.present_age[np.searchsorted(lives.positions.asset, asset)])
        item = ": ".join(filter(None, (result.assets[asset], name)))
        rows[folded(item)] = _row(result, asset, item, orders, orders.part == part, source, age)
    return rows


def _row(
    result: HistoryResult,
    asset: int,
    item: str,
    orders: Orders,
    own: Bools,
    source: str,
    age: float,
) -> Row:
    """With too few failures for a shape, or no known age, the row gets the observed rate."""
    failing, failures = orders.take(own & (orders.kind == Kind.FAILURE)), orders.failed[own].sum()
    row = dict.fromkeys(("source", "age_years", "failures_per_year"), Value("")) | {
        "subsystem": Value(result.assets[asset], _("An asset among the worst.")),
        "item": Value(item, _("An asset among the worst.")),
        "failure_mode": _failure_modes(result, failing),
        "occurrence": Value(str(failures), _("Its failures in the history.")),
    }
    mean = _("The total of its failure orders, over its {count} failures.")
    for key, amounts in (("loss_cost", failing.cost), ("loss_hours", failing.downtime)):
        total = float(amounts.sum())
        row[key] = figure(total / failures, mean, count=whole(failures)) if total > 0 else Value("")
    watched = float(result.watch.length[asset])
    if not result.watch.in_use[asset]:
        row["failures_per_year"] = Value("0", _("The asset is no longer in use."))
    elif result.year and source and not np.isnan(age):
        row["source"] = Value(source, _("Its failures, by age."))
        said = _("The time since its last renewal, or else since the records began.")
        row["age_years"] = figure(rounded(age / result.year, 3), said)
    elif result.year and watched:
        said = _("Its failures over the years watched: they are too few to give a shape.")
        row["failures_per_year"] = figure(failures * result.year / watched, said)
    return row


def _failure_modes(result: HistoryResult, failing: Orders, most: int = 3) -> Value:
    failures = failing.take(failing.failed)
    if parts := commonest((_name(result, part) for part in failures.part.tolist()), most):
        return Value("; ".join(parts), _("Its commonest parts."))
    texts = commonest(result.table.texts("text")[failures.row], most)
    return Value("; ".join(texts), _("The commonest descriptions of its failures."))


SUPPLIER = Supplier(
    WorkHistory,
    _supply,
    origin=N_("From the work-order history “{name}”."),
    withheld=N_("Withheld until the work-order history is mended. {problem}"),
    override=N_("Type over it to use your own value; clear the cell to get the history's back."),
)
