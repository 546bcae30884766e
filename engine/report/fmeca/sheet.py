"""The FMECA sheet as tables: for reading, and for taking to Excel and back."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import number, span, whole
from engine.core.i18n import N_, _
from engine.report.blocks import Field, Listing
from engine.report.inputs import input_listing
from engine.study.fmeca.ioc import FmecaResult, date_after
from engine.study.fmeca.rows import Status
from engine.study.kinds.fmeca.columns import CONVENTIONAL_COLUMNS
from engine.study.kinds.fmeca.sheet import FACTOR_KEYS, FmecaSheet
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.model import Study

STATUS_WORDS = {
    Status.BAD_CELL: N_("bad cell"),
    Status.SOURCE_DELETED: N_("source deleted"),
    Status.NO_FIT: N_("no fit yet"),
    Status.UNSCORED: N_("to be scored"),
    Status.NO_LIFE: N_("needs a life"),
    Status.NO_AGE: N_("needs an age"),
}
DESCRIPTION = ("subsystem", "item", "function", "failure_mode", "effect", "occurrence")
LIFE = (
    *("source", "shape", "scale_years", "rated_life_years", "rated_percent"),
    *("running_share", "last_overhaul", "age_years"),
)
ALL_ROWS = 100_000


def grouped_rows(table: FmecaTable) -> Ints:
    """The rows that hold anything, with each subsystem's together where its first one stands."""
    order = np.argsort(table.cells("subsystem").categories[1], kind="stable")
    return order[table.used_rows()[order]]


def result_fields(result: FmecaResult, rows: Ints) -> dict[str, Field]:
    """The computed columns, by key. The ranges are left out where no row has one."""
    now, ahead, sheet_rows = result.now, result.ahead, result.rows
    rank = now.rank.astype(object)
    for status, words in STATUS_WORDS.items():
        rank[sheet_rows.status == status] = _(words)
    three_digits = partial(number, digits=3)
    fields = {
        "probability": Field(
            _("Probability"),
            now.probability[rows],
            three_digits,
            _("The chance of failure between the last overhaul and the study date."),
        ),
        "range": Field(
            _("Range"),
            _spans(sheet_rows.low[rows], sheet_rows.high[rows], 2),
            tooltip=_("The bounds of the probability, from the linked data set's fit."),
        ),
        "ioc": Field(
            "IOC", now.ioc[rows], number, _("Index of criticality: probability × severity.")
        ),
        "rank": Field(_("Rank"), rank[rows], whole, _("Rank 1 is maintained first.")),
        "ranks": Field(
            _("Could rank"),
            _spans(result.best_rank[rows], result.worst_rank[rows], 9),
            tooltip=_("Too close to call: the ranks that the ranges allow."),
        ),
        "probability_ahead": Field(
            _("Probability ahead"),
            ahead.probability[rows],
            three_digits,
            _("The chance of failure between the study date and the date ahead, if it works now."),
        ),
        "ioc_ahead": Field(
            _("IOC ahead"), ahead.ioc[rows], number, _("Probability ahead × severity.")
        ),
        "rank_ahead": Field(
            _("Rank ahead"), ahead.rank[rows], whole, _("The rank by the IOC ahead.")
        ),
    }
    if np.isnan(sheet_rows.low).all():
        del fields["range"], fields["ranks"]
    return fields


def sheet_listings(study: Study, sheet: FmecaSheet, result: FmecaResult) -> list[Listing]:
    """The sheet, then what it leaves out for want of width."""
    rows = grouped_rows(sheet.table)
    modes = result.rows.modes
    table = sheet.table.with_values(
        shape=_shown(modes.shape, sheet.table.numbers("shape")),
        scale_years=_shown(result.rows.scale_years, sheet.table.numbers("scale_years")),
        age_years=_shown(modes.age, sheet.table.numbers("age_years")),
    ).take(rows)
    typed = {field.label: field for field in input_listing(study, sheet, table).fields}

    def columns(keys: Iterable[str]) -> list[Field]:
        headings = (table.column(key).heading() for key in keys)
        return [typed[heading] for heading in headings if heading in typed]

    severity = Field(_("Severity"), modes.severity[rows], number)
    main = Listing(
        _("FMECA sheet"),
        [*columns(DESCRIPTION), severity, *result_fields(result, rows).values()],
        dates_note(sheet),
        frozenset(np.flatnonzero(result.now.rank[rows] == 1).tolist()),
        landscape=True,
        printed_rows=ALL_ROWS,
    )
    names = Field(_("Item"), [result.rows.name(row) for row in rows.tolist()])
    others = {
        _("Conventional columns"): columns(CONVENTIONAL_COLUMNS if sheet.show_conventional else ()),
        _("Severity factors"): columns(FACTOR_KEYS),
        _("Lives and ages"): columns(LIFE),
    }
    listings = [main]
    for title, fields in others.items():
        if fields:
            listings.append(Listing(title, [names, *fields], landscape=True, printed_rows=ALL_ROWS))
    return listings


def export_listing(study: Study, sheet: FmecaSheet, result: FmecaResult) -> Listing:
    """Everything typed, then everything computed. It can be imported again."""
    rows = grouped_rows(sheet.table)
    scored = np.flatnonzero(~sheet.table.given("severity") & ~np.isnan(result.rows.modes.severity))
    severities = list(map(repr, result.rows.modes.severity[scored].tolist()))
    table = sheet.table.with_texts(scored, {"severity": severities}).take(rows)
    listing = input_listing(study, sheet, table)
    fields = [*listing.fields, *result_fields(result, rows).values()]
    return replace(listing, fields=fields, landscape=True)


def dates_note(sheet: FmecaSheet) -> str:
    return _("Now is {now}. Ahead is {years} years later, {then}.").format(
        now=sheet.study_date.isoformat(),
        years=number(sheet.years_ahead),
        then=date_after(sheet.study_date, sheet.years_ahead).isoformat(),
    )


def _spans(low: Floats, high: Floats, digits: int) -> list[str]:
    texts = [""] * len(low)
    known: dict[tuple[float, float], str] = {}
    for row in np.flatnonzero(low < high).tolist():
        bounds = float(low[row]), float(high[row])
        texts[row] = known.get(bounds) or known.setdefault(bounds, f"({span(bounds, digits)})")
    return texts


def _shown(used: Floats, typed: Floats) -> list[float]:
    """What was typed, or else what was derived, to five digits."""
    derived = [float(f"{value:.5g}") for value in used.tolist()]
    return list(np.where(np.isnan(typed), derived, typed))
