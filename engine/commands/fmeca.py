"""`plantrel fmeca`: rank an FMECA sheet."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import compress
from pathlib import Path
from typing import get_args

import numpy as np

from engine.commands.base import Answer, Command, Files, date_option, number_option, rows_from
from engine.core.arrays import Floats
from engine.core.formatting import whole
from engine.core.i18n import N_, _, ngettext
from engine.core.problems import InputError, Problem, refusal, warning
from engine.study.fmeca.actions import actions_of
from engine.study.fmeca.checks import Status, linked_sources
from engine.study.fmeca.criticality import by_criticality
from engine.study.fmeca.ioc import analyse_sheet
from engine.study.fmeca.loss import by_loss, measure_of
from engine.study.fmeca.ranked import Ranked
from engine.study.fmeca.ranking import rank_sheet, scores_of
from engine.study.kinds.fmeca.factors import ScaleTable
from engine.study.kinds.fmeca.legend import without_legend
from engine.study.kinds.fmeca.rankings import CRITICALITY_KEYS, LOSS_KEYS, RANKINGS, Measure
from engine.study.kinds.fmeca.scores import BEFORE, ScoreTable
from engine.study.kinds.fmeca.sheet import MOST_MWH_COST, MOST_YEARS_AHEAD, FmecaSheet
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.model import Study


def _add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    columns = (
        "item, [function, failure_mode, effect, cause, action], and for a ranking: "
        "shape, scale_years, age_years, severity | f1 ... f5; "
        "severity, occurrence_score, [detection_score]; "
        "severity_class, effect_probability, mode_ratio, failure_rate, operating_hours; "
        "failures_per_year, loss_mwh | loss_cost | loss_hours"
    )
    add("file", type=Path, metavar="FILE", help=columns)
    add(
        "--ahead",
        type=number_option(0, maximum=MOST_YEARS_AHEAD),
        default=FmecaSheet().years_ahead,
        metavar="YEARS",
        help=_("how far to look ahead; default 5"),
    )
    add("--as-of", type=date_option, metavar="DATE", help=_("the study date; default today"))
    add("--scales", type=Path, metavar="FILE", help="factor, level, score")
    add("--score-scales", type=Path, metavar="FILE", help="scale, score, [meaning, up_to_rate]")
    add("--rank-by", choices=RANKINGS, help=_("default: the ranking that suits the file"))
    add("--loss-in", choices=get_args(Measure), help=_("default: the measure that most rows have"))
    add(
        "--mwh-cost",
        type=number_option(0, maximum=MOST_MWH_COST),
        metavar="X",
        help=_("the cost of a lost MWh, which turns MWh into money"),
    )


def _build(options: Namespace, files: Files) -> Study:
    sheet = FmecaSheet(
        name=options.file.stem,
        study_date=options.as_of or date.today(),
        years_ahead=options.ahead,
        loss_in=options.loss_in or "",
        mwh_cost=options.mwh_cost,
    )
    if options.scales:
        sheet = sheet.changed(scales=files.other(options.scales, ScaleTable).table)
        sheet.valid(sheet.scales)
    if options.score_scales:
        sheet = sheet.changed(score_scales=files.other(options.score_scales, ScoreTable).table)
        sheet.valid(sheet.score_scales)
    imported = files.main(options.file, FmecaTable)
    has_scales = options.scales or options.score_scales  # they win over the file's own
    titles = without_legend(imported.titles)[0] if has_scales else imported.titles
    sheet = sheet.with_titled("table", imported.table, "", titles)
    if options.rank_by:
        sheet = sheet.changed(ranked_by=options.rank_by).with_table(sheet.table)
    return Study().put(sheet)


def _answer(study: Study) -> Answer:
    sheet = study.only(FmecaSheet)
    ranked = rank_sheet(study, sheet)
    waiting = _waiting(sheet, ranked)
    errors = (problem for problem in ranked.problems if problem.is_error)
    unranked = [p for p in errors if np.isnan(ranked.rank[p.place.row or 0])] + waiting
    if not len(ranked.order):
        if unranked:
            raise InputError(*unranked)
        place = sheet.located(sheet.table).place()
        raise refusal("no_rows", _("The sheet has no rows."), _("Add one."), place)
    result, scores, actions = (
        analyse_sheet(study, sheet),
        scores_of(study, sheet),
        actions_of(sheet),
    )
    rows, now, ahead = result.rows, result.now, result.ahead
    inputs = sheet, linked_sources(study, sheet)
    criticality, loss = by_criticality(*inputs), by_loss(*inputs)
    columns: dict[str, Iterable[object]] = {
        "item": sheet.table.texts("item"),
        "failure_mode": sheet.table.texts("failure_mode"),
        "status": [Status(status).name.lower() for status in ranked.status.tolist()],
        "rank": _whole(ranked.rank),
        "shape": rows.modes.shape,
        "scale_years": rows.scale_years,
        "age_years": rows.modes.age,
        "severity": rows.modes.severity,
        "probability": now.probability,
        "ioc": now.ioc,
        "probability_ahead": ahead.probability,
        "ioc_ahead": ahead.ioc,
        "rank_ahead": _whole(ahead.rank),
        "rpn": scores.value,
        "rpn_after": scores.after,
        "criticality": criticality.value,
        "item_criticality": criticality.of_item,
        "expected_failures": loss.failures,
        "loss": loss.value,
        "action": np.select(
            [actions.overdue, actions.open, actions.done], ["overdue", "open", "done"], ""
        ),
    }
    values = {
        "ranked_by": ranked.by,
        "loss_in": loss.measure,
        "years_ahead": sheet.years_ahead,
        "rows": list(compress(rows_from(columns), ranked.status != Status.BLANK)),
        "rank_changes": [
            {"years": c.years, "rises": rows.name(c.rising), "falls": rows.name(c.falling)}
            for c in result.changes
        ],
    }
    return Answer(values, [*ranked.problems, *waiting], unranked)


def _whole(ranks: Floats) -> list[int | None]:
    return [None if np.isnan(rank) else int(rank) for rank in ranks.tolist()]


def _waiting(sheet: FmecaSheet, ranked: Ranked) -> list[Problem]:
    """One warning for each thing that rows lack, placed at the first such row."""
    table = sheet.located(sheet.table)
    status = ranked.status[ranked.status != Status.BLANK]
    scoring = ("severity",), _("Give a severity, or all of F1 to F5.")
    lacks: dict[Status, tuple[Sequence[str], str]] = {
        Status.UNSCORED: ([*BEFORE.values()], _("Give each of its scores."))
        if ranked.by == "rpn"
        else scoring,
        Status.NO_LIFE: (("shape",), _("Give a shape, with a scale or a rated life.")),
        Status.NO_AGE: (("age_years",), _("Give an age, or the date of the last overhaul.")),
        Status.NO_CLASS: (("severity_class",), _("Give a class from I to IV.")),
        Status.NO_FIGURES: (CRITICALITY_KEYS, _("Give β, α, the failure rate and the time.")),
        Status.NO_RATE: (("failures_per_year",), _("Give the failures a year.")),
        Status.NO_LOSS: (
            (LOSS_KEYS.get(measure_of(sheet), "loss_cost"),),
            _("Give the loss of one failure, in the same measure as the other rows."),
        ),
    }
    found = []
    for lack, (keys, remedy) in lacks.items():
        if len(rows := np.flatnonzero(status == lack)):
            message = ngettext(
                "{count} row lacks this, and is not ranked.",
                "{count} rows lack this, and are not ranked.",
                len(rows),
            ).format(count=whole(len(rows)))
            column = next((key for key in keys if not table.given(key)[rows[0]]), keys[0])
            found.append(warning(lack.name.lower(), message, remedy, table.place(rows[0], column)))
    return found


COMMAND = Command("fmeca", N_("rank an FMECA sheet"), _add_arguments, _build, _answer)
