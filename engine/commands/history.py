"""`plantrel history`: find the bad actors in a work-order history."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path

import numpy as np

from engine.commands.base import Answer, Command, Files, Rows, date_option, number_option, rows_from
from engine.commands.meanings import meaning_option
from engine.commands.remedies import asking_meanings
from engine.core.arrays import Ints
from engine.core.formatting import listed
from engine.core.i18n import N_, _
from engine.core.problems import InputError, Problem, refusal
from engine.history.orders import NO_PART
from engine.history.tally import Tally
from engine.life.repaired.forecast import mtbf_bounds
from engine.life.repaired.mean_cumulative import MeanCumulative
from engine.study.history.result import HistoryResult, analyse_history
from engine.study.history.subjects import all_assets, replaced_part, replaced_parts
from engine.study.kinds.history.history import MEANINGS, MEASURES, WorkHistory
from engine.study.kinds.history.table import TYPES, OrderTable
from engine.study.kinds.life import FitSettings, LifeData
from engine.study.life import fit_life
from engine.study.links.sources.history import build_from_history
from engine.study.model import Study
from engine.study.repaired import analyse_repaired
from engine.tables.words import folded

Values = dict[str, object]


def _add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    columns = "asset, date or age, type, [cost, downtime, part, order, text]"
    add("file", type=Path, metavar="FILE", help=columns)
    add(
        "--type",
        type=meaning_option(MEANINGS),
        action="append",
        default=[],
        metavar="WORD=MEANING",
        help=_("what a type of order means: failure, renewal, other or end; may be repeated"),
    )
    add("--as-of", type=date_option, metavar="DATE", help=_("by default the last order's date"))
    add("--records-from", type=date_option, metavar="DATE", help=_("by default the first's"))
    add("--without-silences", action="store_true", help=_("leave out the silent years"))
    add("--failures-renew", action="store_true", help=_("what fails is replaced, not repaired"))
    add(
        "--replaced",
        action="append",
        default=[],
        metavar="PART",
        help=_("a part that is replaced when it fails; may be repeated"),
    )
    add("--rank-by", choices=MEASURES, help=_("by default cost, or else failures"))
    add("--confidence", type=number_option(0.5, maximum=0.9999), default=0.9, metavar="SHARE")


def _build(options: Namespace, files: Files) -> Study:
    imported = files.main(options.file, OrderTable)
    history = WorkHistory(
        name=options.file.stem,
        as_of=options.as_of,
        records_from=options.records_from,
        without_silences=options.without_silences,
        meanings=tuple(options.type),
        failures_renew=options.failures_renew,
        replaced_parts=tuple(options.replaced),
        rank_by=options.rank_by,
        confidence=options.confidence,
    ).with_imported("table", imported.table, imported.own_unit)
    try:
        parts = analyse_history(history).parts
    except InputError as error:
        raise InputError(*(_with_option(one, history) for one in error.problems)) from error
    for part in options.replaced:
        if folded(part) not in map(folded, parts):
            message = _("No order names the part “{name}”.").format(name=part)
            remedy = _("Use one of: {choices}.").format(choices=listed(parts)) if parts else ""
            raise refusal("unknown_part", message, remedy)
    return build_from_history(Study(), history)


def _with_option(problem: Problem, history: WorkHistory) -> Problem:
    if problem.code != "unknown_type":
        return problem
    words = [word for word in history.own_words() if not history.meaning_of(word)]
    return replace(problem, remedy=asking_meanings("--type", words, [one.value for one in TYPES]))


def _actors(names: Sequence[str], tally: Tally, worst: Ints, confidence: float) -> Rows:
    columns = {
        "orders": tally.orders.astype(int),
        "failures": tally.failures.astype(int),
        "cost": tally.cost,
        "downtime_h": tally.downtime,
        "mtbf": tally.watched / np.where(tally.failures > 0, tally.failures, np.nan),
        "mtbf_bounds": np.c_[mtbf_bounds(tally.failures, tally.watched, confidence)],
        "laplace_u": tally.trend,
    }
    ranked = {key: values[worst].tolist() for key, values in columns.items()}
    return rows_from({"name": [names[at] for at in worst.tolist()], **ranked})


def _steps(mcf: MeanCumulative) -> Rows:
    columns = {"age": mcf.ages, "mean": mcf.mean, "standard_error": mcf.standard_error}
    return rows_from({key: values.tolist() for key, values in columns.items()})


def _repaired(history: WorkHistory, result: HistoryResult, warnings: list[Problem]) -> Values:
    assets = all_assets(result)
    settings = FitSettings(confidence=history.confidence)
    try:
        found = analyse_repaired(assets.equipment, settings)
    except InputError as error:
        warnings.append(replace(error.problem, is_error=False))
        return {"mcf": [], "power_law": {"shape": None, "scale": None}}
    warnings += (*assets.doubts, *found.doubts)
    line = {key: getattr(found.shape.line, key, None) for key in ("shape", "scale")}
    others = assets.never_renewed and analyse_repaired(assets.never_renewed, settings).next_year
    return {
        "ages_from": "renewal" if assets.equipment.from_renewal else "start",
        "mcf": _steps(found.mcf),
        "mean_cumulative_cost": _steps(assets.mean_cumulative_cost()),
        "power_law": line | {"shape_bounds": found.shape.bounds},
        "present_mtbf": found.present and asdict(found.present),
        "failures_next_year": found.next_year and asdict(found.next_year),
        "never_renewed_next_year": others and asdict(others),
    }


def _life(data: LifeData, warnings: list[Problem]) -> Values:
    failures, line = int(data.table.in_state("F").sum()), None
    try:
        fit = fit_life(data)
        line = fit.weibull
        warnings += fit.warnings
    except InputError as error:
        warnings.append(replace(error.problem, is_error=False))
    counts = {"failures": failures, "suspensions": len(data.table) - failures}
    return counts | {key: getattr(line, key, None) for key in ("shape", "scale")}


def _answer(study: Study) -> Answer:
    history = study.only(WorkHistory)
    result, rank_by, confidence = analyse_history(history), history.rank_by, history.confidence
    warnings = list(result.warnings)
    values: Values = {
        "as_of": result.period and result.period[1].isoformat(),
        "time_unit": result.unit,
        "ranked_by": result.measure(rank_by),
        "assets": _actors(result.assets, result.by_asset, result.worst_assets(rank_by), confidence),
        "parts": _actors(result.parts, result.by_part, result.worst_parts(rank_by), confidence),
    }
    if history.failures_renew:
        lives = replaced_part(history, result, None)
        warnings += lives.doubts
        values["life"] = _life(lives.data, warnings)
    else:
        values |= _repaired(history, result, warnings)
    named = [part for part in replaced_parts(history, result) if part != NO_PART]
    values["part_lives"] = [
        {"name": result.parts[part], **_life(replaced_part(history, result, part).data, [])}
        for part in named[: history.most_linked]
    ]
    return Answer(values, warnings)


COMMAND = Command(
    "history",
    N_("find the bad actors in a work-order history"),
    _add_arguments,
    _build,
    _answer,
    ("history",),
)
