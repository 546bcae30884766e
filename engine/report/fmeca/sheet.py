"""The FMECA sheet as tables: for reading, and for taking to Excel and back."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import UNDEFINED, exact, rounded
from engine.core.i18n import _
from engine.report.blocks import Field, Listing
from engine.report.fmeca.actions import after_fields
from engine.report.fmeca.criticality import CriticalityWording
from engine.report.fmeca.ioc import IocWording
from engine.report.fmeca.loss import LossWording
from engine.report.fmeca.rpn import RpnWording
from engine.report.fmeca.wording import ALL_ROWS, Wording
from engine.report.inputs import date_cell, input_listing
from engine.study.fmeca.ioc import FmecaResult
from engine.study.fmeca.ranked import Ranked
from engine.study.fmeca.ranking import ByIoc
from engine.study.kinds.fmeca.factors import FACTOR_KEYS
from engine.study.kinds.fmeca.rankings import LIFE_KEYS, RANKED_BY, RANKINGS, RankedBy
from engine.study.kinds.fmeca.scores import BEFORE, ScoreTable
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.model import Study
from engine.tables.dates import to_seconds

DESCRIPTION = ("subsystem", "item", "function", "failure_mode", "effect", "occurrence")
_WORDINGS: dict[RankedBy, type[Wording[Any]]] = {
    "ioc": IocWording,
    "rpn": RpnWording,
    "criticality": CriticalityWording,
    "loss": LossWording,
}


def wording_of(study: Study, sheet: FmecaSheet, result: Ranked | FmecaResult) -> Wording[Any]:
    ranked = ByIoc.of(result) if isinstance(result, FmecaResult) else result
    return _WORDINGS[ranked.by](study, sheet.priced(study), ranked)


def grouped_rows(table: FmecaTable) -> Ints:
    """The rows that hold anything, with each subsystem's together where its first one stands."""
    order = np.argsort(table.cells("subsystem").categories[1], kind="stable")
    return order[table.used_rows()[order]]


def sheet_listings(study: Study, sheet: FmecaSheet, result: Ranked | FmecaResult) -> list[Listing]:
    """The sheet, then what it leaves out for want of width."""
    wording, rows = wording_of(study, sheet, result), grouped_rows(sheet.table)
    ranked = wording.ranked
    table = _with_lives(ranked.detail) if isinstance(ranked, ByIoc) else sheet.table
    typed = _typed_fields(study, sheet, table.take(rows))

    def taken(keys: Iterable[str]) -> list[Field]:
        return [typed.pop(key) for key in keys if key in typed]

    results = wording.fields(rows)
    rank = results.pop("rank")
    taken(results.keys() & {"severity"})  # the result has the derived ones too
    main = Listing(
        _("FMECA sheet"),
        [*taken((*DESCRIPTION, *wording.inputs)), *results.values(), rank],
        wording.note(),
        frozenset(np.flatnonzero(ranked.rank[rows] == 1).tolist()),
        landscape=True,
        printed_rows=ALL_ROWS,
    )
    listings = [main]
    for title, keys in (
        (_("Severity factors"), FACTOR_KEYS),
        (_("Lives and ages"), LIFE_KEYS),
        (_("Other columns"), tuple(typed)),
    ):
        if own := [key for key in keys if key in typed]:
            filled = np.flatnonzero(np.any([table.given(key)[rows] for key in own], axis=0))
            fields = [
                replace(f, values=[f.values[at] for at in filled.tolist()]) for f in taken(own)
            ]
            fields.insert(0, wording.name_field(rows[filled]))
            listings.append(Listing(title, fields, landscape=True, printed_rows=ALL_ROWS))
    return listings


def scales_listing(scales: ScoreTable) -> Listing:
    """The three scales side by side."""
    meanings = {scale: scales.meanings(scale) for scale in BEFORE}
    scores = sorted({score for own in meanings.values() for score in own})
    fields = [
        Field(_(FmecaTable.column(key).label), [meanings[scale].get(s, UNDEFINED) for s in scores])
        for scale, key in BEFORE.items()
    ]
    return Listing(_(scales.title), [Field(_("Score"), scores), *fields])


def export_listing(study: Study, sheet: FmecaSheet, result: Ranked | FmecaResult) -> Listing:
    """Everything typed, then the results, from the rank to a marker that an import knows."""
    wording, table = wording_of(study, sheet, result), sheet.table
    rows, severity = grouped_rows(table), sheet.scored_severity(table)
    scored = np.flatnonzero(~table.given("severity") & ~np.isnan(severity))
    table = table.with_texts(scored, {"severity": list(map(repr, severity[scored].tolist()))})
    results = {
        field.label: field for key, field in wording.fields(rows).items() if key != "severity"
    }
    for field in after_fields(wording, rows).values():
        if not np.isnan(field.values).all():
            results.setdefault(field.label, field)
    marker = Field(_(RANKED_BY), [_(RANKINGS[wording.ranked.by])] * len(rows))
    fields = [*_typed_fields(study, sheet, table.take(rows)).values(), *results.values(), marker]
    return Listing(_(table.title), fields, landscape=True, titles=sheet.exported_titles())


def _typed_fields(study: Study, sheet: FmecaSheet, table: FmecaTable) -> dict[str, Field]:
    """By key: the columns that hold anything, and then each kept one."""
    listing = input_listing(study, sheet, table.with_kept({}))
    keys = {column.heading(): column.key for column in table.columns}
    fields = {keys[field.label]: field for field in listing.fields}
    for key in fields.keys() & {"due", "completed"}:
        dates = list(map(_date_or_words, table.texts(key)))
        fields[key] = replace(fields[key], values=dates, format=date_cell)
    for key, (header, texts) in zip(table.kept_keys(), table.kept().items(), strict=True):
        fields[key] = Field(header, list(map(_as_it_came, texts)), exact)
    return fields


def _date_or_words(text: str) -> str | float:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        return text
    return to_seconds(day) if day.isoformat() == text else text


def _as_it_came(text: str) -> str | float:
    """A kept number goes back to Excel as a number, but a code such as 007 stays text."""
    try:
        return float(text) if text[-1:].isdigit() and exact(float(text)) == text else text
    except ValueError:
        return text


def _with_lives(result: FmecaResult) -> FmecaTable:
    rows, table = result.rows, result.rows.table
    return table.with_values(
        shape=_shown(rows.modes.shape, table.numbers("shape")),
        scale_years=_shown(rows.scale_years, table.numbers("scale_years")),
        age_years=_shown(rows.modes.age, table.numbers("age_years")),
    )


def _shown(used: Floats, typed: Floats) -> list[float]:
    """What was typed, or else what was derived, to five digits."""
    derived = [rounded(value, 5) for value in used.tolist()]
    return list(np.where(np.isnan(typed), derived, typed))
