"""Records that are listed once for each time that they were revised."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.tables.columns import CellType
from engine.tables.numerals import Numerals
from engine.tables.recipe.looks import Look
from engine.tables.sheet import RawColumn
from engine.tables.words import folded, name_key

if TYPE_CHECKING:
    from engine.tables.records import Records

_OWNER = (
    r"^(?:unit|utility|plant|station|block|kraftwerk|unidad|central|호기|발전소)"
    r"(?: (?:id|code|no|name|number))?$"
)
_YEAR = r"^(?:(?:event|report(?:ing)?) )?(?:year|yr|jahr|año|année|연도|년도)$"
_DELETED = "x"  # as GADS codes it, among revisions that are numbers


def record_codes(records: "Records", number: Look, revision: Look) -> tuple[Ints, list[int]]:
    """A code for each record, and the columns within which its number counts.

    GADS numbers each unit's events from 1 in each year. A message's long ID needs neither,
    and a revision may move it to another year.
    """
    own, rank = _codes(number.raw), _codes(revision.raw)
    dates = (c.key for c in records.columns(CellType.DATE))
    dated = [records.look(records.layout.positions[key]) for key in dates][:1]
    moments = [_codes(look.raw) for look in dated]
    is_serial = all(re.fullmatch(r"\d{1,4}", word) for word in number.words)
    within = []
    for look, codes, is_usual in _scopes(records, number, dated):
        # The same revision of the same number, at another time: the number is used again.
        is_reused = _count(own, rank, codes) > _count(own, rank) and (
            not moments or _count(own, rank, *moments) > _count(own, rank)
        )
        if (is_reused or (is_serial and is_usual)) and _count(own, codes) > _count(own):
            own = _together(own, codes)
            within.append(look.position)
    return own, within


def superseded(record: Ints, revision: RawColumn) -> Bools:
    ranks = _ranks(revision.texts.tolist())[revision.codes]
    highest = np.full(record.max(initial=0) + 1, -np.inf)
    np.maximum.at(highest, record, ranks)
    return np.asarray(ranks < highest[record])


def deletions(revision: RawColumn) -> Bools:
    """X is no deletion among revisions that run A, B, C."""
    texts = [folded(text) for text in revision.texts]
    is_coded = all(text in ("", _DELETED) or text[-1].isdigit() for text in texts)
    return np.array([is_coded and text == _DELETED for text in texts], bool)[revision.codes]


def _scopes(
    records: "Records", number: Look, dated: Sequence[Look]
) -> Iterator[tuple[Look, Ints, bool]]:
    """What a number may count within, and whether serial numbers usually do."""
    keys, has_years = records.layout.keys, False
    for at in range(len(records.layout.headers)):
        look = records.as_read(at)
        is_owner = keys.get(at) in ("unit", "station") or look.is_headed(_OWNER)
        has_years |= look.is_headed(_YEAR)
        if at != number.position and (is_owner or look.is_headed(_YEAR)):
            yield look, _codes(look.raw), True
    for look in () if has_years else dated:
        if look.is_dates:
            years = np.nan_to_num(look.moments()).astype("datetime64[s]").astype("datetime64[Y]")
        else:  # a spreadsheet's serial numbers
            days = np.nan_to_num(Numerals(look.raw.texts.tolist()).point)[look.raw.codes]
            years = (days.clip(0, 1e6) - 25569).astype("datetime64[D]").astype("datetime64[Y]")
        codes = np.unique(years, return_inverse=True)[1]
        yield look, codes, keys.get(number.position) == "event_number"


def _codes(raw: RawColumn) -> Ints:
    """The same for 7 and 007, and for Unit 2 and unit2."""
    keys = [name_key(text).lstrip("0") for text in raw.texts]
    return np.asarray(np.unique(np.array(keys, object), return_inverse=True)[1][raw.codes])


def _together(first: Ints, *others: Ints) -> Ints:
    for other in others:
        first = np.unique(first * (other.max(initial=0) + 1) + other, return_inverse=True)[1]
    return first


def _count(*codes: Ints) -> int:
    return len(np.unique(_together(*codes)))


def _ranks(revisions: list[str]) -> Floats:
    """By number; or else as texts, so that Rev 10 follows Rev 9, and B follows A."""
    numbers = Numerals([text or "-1" for text in revisions]).point
    if not np.isnan(numbers).any():
        return numbers
    padded = [
        re.sub(r"\d+", lambda digits: digits[0].zfill(12), name_key(text)) for text in revisions
    ]
    return np.unique(padded, return_inverse=True)[1].astype(float)
