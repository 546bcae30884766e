"""Which kind of table a file holds."""

from collections.abc import Sequence

from engine.study.importing import Destination
from engine.tables.layout import fit_of, header_rating
from engine.tables.options import ReadOptions
from engine.tables.sheet import Sheet
from engine.tables.source import Source

_SURE_LEAD = 2  # over the next best kind
_LEAST_FIT = 3
_MOST_OFFERED = 6


def sheet_for(source: Source, offered: Sequence[Destination]) -> Sheet:
    """The sheet, split into cells, that suits any of them best."""
    kinds, options = {one.kind for one in offered}, ReadOptions()

    def rating(row: list[str]) -> int:
        return max(header_rating(row, kind, options) for kind in kinds)

    sheet = source.open(options, rating).sheet
    if sheet.separator == " " and len(kinds) > 1:  # some kind knows almost any single word
        return source.open(options, lambda row: min(1, rating(row))).sheet
    return sheet


def likely_destinations(sheet: Sheet, offered: Sequence[Destination]) -> list[Destination]:
    """The one that the sheet fits best; or, where that is not sure, several, the best first."""
    first_of_kind = {one.kind: one for one in reversed(offered)}
    if len(first_of_kind) == 1:
        return [offered[0]]
    fits = {one: fit_of(sheet, one.kind) for one in offered if one in first_of_kind.values()}
    ranked = sorted(fits, key=lambda one: -fits[one])
    best = fits[ranked[0]]
    if best < _LEAST_FIT:
        return ranked[:_MOST_OFFERED]
    return [one for one in ranked if fits[one] > best - _SURE_LEAD][:_MOST_OFFERED]
