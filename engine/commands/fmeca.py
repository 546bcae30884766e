"""`plantrel fmeca`: rank an FMECA sheet."""

from argparse import ArgumentParser, Namespace
from datetime import date
from pathlib import Path

import numpy as np

from engine.commands.base import Answer, Command, Files, date_option, number_option
from engine.core.arrays import Floats
from engine.core.formatting import whole
from engine.core.i18n import N_, _, ngettext
from engine.core.problems import InputError, Problem, refusal, warning
from engine.study.fmeca.ioc import FmecaResult, analyse_sheet
from engine.study.fmeca.rows import Status
from engine.study.kinds.fmeca.factors import ScaleTable
from engine.study.kinds.fmeca.sheet import MOST_YEARS_AHEAD, FmecaSheet
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.model import Study


def _add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    columns = (
        "item, [function, failure_mode, effect, occurrence], shape, scale_years, age_years, "
        "severity | f1 ... f5"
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


def _build(options: Namespace, files: Files) -> Study:
    sheet = FmecaSheet(
        name=options.file.stem, study_date=options.as_of or date.today(), years_ahead=options.ahead
    )
    if options.scales:
        sheet = sheet.changed(scales=files.other(options.scales, ScaleTable).table)
        sheet.valid(sheet.scales)
    return Study().put(sheet.with_imported("table", files.main(options.file, FmecaTable).table))


def _answer(study: Study) -> Answer:
    sheet = study.only(FmecaSheet)
    result = analyse_sheet(study, sheet)
    rows, now, ahead = result.rows, result.now, result.ahead
    waiting = _waiting(sheet, result)
    unranked = [problem for problem in result.problems if problem.is_error] + waiting
    if not len(now.order):
        if unranked:
            raise InputError(*unranked)
        place = sheet.located(sheet.table).place()
        raise refusal("no_rows", _("The sheet has no rows."), _("Add one."), place)
    columns = {
        "item": sheet.table.texts("item").tolist(),
        "failure_mode": sheet.table.texts("failure_mode").tolist(),
        "status": [Status(status).name.lower() for status in rows.status.tolist()],
        "shape": rows.modes.shape,
        "scale_years": rows.scale_years,
        "age_years": rows.modes.age,
        "severity": rows.modes.severity,
        "probability": now.probability,
        "ioc": now.ioc,
        "rank": _whole(now.rank),
        "probability_ahead": ahead.probability,
        "ioc_ahead": ahead.ioc,
        "rank_ahead": _whole(ahead.rank),
    }
    values = {
        "years_ahead": sheet.years_ahead,
        "rows": [
            {key: column[row] for key, column in columns.items()}
            for row in np.flatnonzero(rows.status != Status.BLANK).tolist()
        ],
        "rank_changes": [
            {"years": c.years, "rises": rows.name(c.rising), "falls": rows.name(c.falling)}
            for c in result.changes
        ],
    }
    return Answer(values, [*result.problems, *waiting], unranked)


def _whole(ranks: Floats) -> list[int | None]:
    return [None if np.isnan(rank) else int(rank) for rank in ranks.tolist()]


def _waiting(sheet: FmecaSheet, result: FmecaResult) -> list[Problem]:
    """One warning for each thing that rows lack, placed at the first such row."""
    table = sheet.located(sheet.table)
    status = result.rows.status[result.rows.status != Status.BLANK]
    found = []
    for lack, column, remedy in (
        (Status.UNSCORED, "severity", _("Give a severity, or all of F1 to F5.")),
        (Status.NO_LIFE, "shape", _("Give a shape, with a scale or a rated life.")),
        (Status.NO_AGE, "age_years", _("Give an age, or the date of the last overhaul.")),
    ):
        if len(rows := np.flatnonzero(status == lack)):
            message = ngettext(
                "{count} row lacks this, and is not ranked.",
                "{count} rows lack this, and are not ranked.",
                len(rows),
            ).format(count=whole(len(rows)))
            found.append(warning(lack.name.lower(), message, remedy, table.place(rows[0], column)))
    return found


COMMAND = Command("fmeca", N_("rank an FMECA sheet"), _add_arguments, _build, _answer)
