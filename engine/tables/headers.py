"""Which column a header names, and in which unit."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from engine.core.i18n import in_every_language
from engine.core.memo import remembered
from engine.tables.cells import number_unit
from engine.tables.columns import CellType, Column, Flag
from engine.tables.table import Table
from engine.tables.units import (
    UNITS,
    conversion,
    is_age,
    multiplier_named,
    scaled_unit_named,
    split_scale,
    unit_named,
    with_scale,
)
from engine.tables.words import folded, squashed

# How closely a header names a column; the lowest wins.
KEY, LABEL, SPELLING, FLAG, HINT = range(5)

_LONGEST = 120
_LETTER = re.compile(r"[^\W\d_]")
_OPEN, _CLOSE = "([{（［｛【〔〈《「", ")]}）］｝】〕〉》」"
_ENCLOSED = f"[^{re.escape(_OPEN + _CLOSE)}]"
# A remark stands in brackets, or is a multiplier at the end: "Hours to failure, in thousands".
_BRACKETS = re.compile(
    rf"[{re.escape(_OPEN)}]({_ENCLOSED}*)[{re.escape(_CLOSE)}]"
    r"|[ ,_]+((?:in[ _])?(?:thousands|millions)|[x×*] ?1[0,.^]+\d)$",
    re.IGNORECASE,
)
_MULTIPLE = re.compile(r"000|10\^|1e\d|thousand|million|천|백만", re.IGNORECASE)
_CURRENCY = re.compile(r"(?:[kM] ?|million |[천백만억]+ ?)?(?:[$€£¥₩원]|won|USD|EUR|KRW)")
_UNIT_LABEL = r"(?:단위|単位|单位|\b(?:units?|einheit|unité|unidade?)) ?[:：] ?"
_UNIT_NOTE = re.compile(rf"{_UNIT_LABEL}({_ENCLOSED}+)", re.IGNORECASE)
_KOREAN_UNITS = ("일수", "년수", "연수", "개월")  # written without a space; 시간 also means "time"


@dataclass(frozen=True)
class Match:
    rank: tuple[int, int]  # one of the ranks above, and the place among the spellings
    unit: str = ""  # the header's: a key of `UNITS`, or words that are not understood
    flag: Flag | None = None


def matches(header: str, kind: type[Table]) -> dict[str, Match]:
    """By key, the columns that this header could name."""
    if len(header) > _LONGEST or not _LETTER.search(header):
        return {}
    if _every_name(kind).isdisjoint(key for key, _unit in _forms(header)):
        return {}
    return _matches(header, kind)


@remembered(4096)
def _matches(header: str, kind: type[Table]) -> dict[str, Match]:
    found = {column.key: _match(header, column, kind) for column in kind.columns}
    return {key: match for key, match in found.items() if match}


def assign(headers: Sequence[str], kind: type[Table]) -> dict[str, int]:
    """Each column's position, with the closest matches served first."""
    offers = sorted(
        (match.rank, position, order, key)
        for position, header in enumerate(headers)
        for order, (key, match) in enumerate(matches(header, kind).items())
    )
    positions: dict[str, int] = {}
    for _rank, position, _order, key in offers:
        if key not in positions and position not in positions.values():
            positions[key] = position
    # "State end time" ends an interval beside "Last inspected", and is the time itself without it.
    for _rank, position, _order, key in offers:
        holder = next((own for own, at in positions.items() if at == position), key)
        if key not in positions and kind.column(key).required > kind.column(holder).required:
            positions[key] = positions.pop(holder)
    return positions


def header_unit(header: str, column: Column) -> str:
    """The unit that a header gives a column of numbers, whatever else it says."""
    if column.type is not CellType.NUMBER:
        return ""
    remarks = _remarks(header)
    named = [unit for remark in remarks for unit in _units_in(remark)]
    outer = _outer_unit(_BRACKETS.sub(" ", header), column)
    fitting = next((unit for unit in named if _fits(unit, column)), "")
    parts = [part for remark in remarks for part in _parts(remark)]
    if times := next(filter(None, map(multiplier_named, parts)), None):
        unit = fitting or outer
        # Beside a rate or a share, ×1000 more often says that the numbers have been multiplied.
        if is_age(unit) or conversion(unit, "MW"):
            return with_scale(unit, times)
        return " ".join(remarks) if column.own_unit or column.unit or unit else ""
    if fitting:
        is_doubtful = any(_MULTIPLE.search(part) and not _units_in(part) for part in parts)
        return " ".join(remarks) if is_doubtful and not conversion(fitting, "per hour") else fitting
    # "Capacity (MVA)" must not pass for MW.
    if remarks and (column.own_unit or column.unit):
        return outer if outer and not named and not re.search(r"\d", remarks[-1]) else remarks[-1]
    return outer


def title_unit(titles: Iterable[str], column: Column) -> str:
    """From a note above the table, such as "(단위: kW, %)"."""
    notes = (note for title in titles for note in _UNIT_NOTE.findall(title))
    parts = (part for note in notes for part in _parts(note))
    units = (scaled_unit_named(one) for one in parts if not re.fullmatch("[A-Z]", one))  # "Unit: D"
    return next((unit for unit in units if unit and _fits(unit, column)), "")


def unused_unit(header: str, column: Column) -> str:
    """What looks like a unit, in the header of a column that has none."""
    if column.own_unit or number_unit(column):
        return ""
    return next((one for one in _remarks(header) if is_unit(one) or _MULTIPLE.search(one)), "")


def is_unit(text: str) -> bool:
    """Whether a cell under a header is that column's unit."""
    bare = text.strip(f"{_OPEN}{_CLOSE} ")
    named = unit_named if text[:1].isdigit() else scaled_unit_named  # 1000 h is a value
    return bool(named(bare) or _CURRENCY.fullmatch(bare))


def _remarks(header: str) -> list[str]:
    remarks = ("".join(found).replace("_", " ").strip() for found in _BRACKETS.findall(header))
    return list(filter(None, remarks))


def _parts(remark: str) -> list[str]:
    return [part.strip() for part in re.split(r"[,，、](?!\d)", remark)]


def _units_in(remark: str) -> list[str]:
    parts = (re.sub(f"(?i)^{_UNIT_LABEL}", "", part) for part in _parts(remark))
    return [unit for part in parts if (unit := scaled_unit_named(part))]


def _fits(unit: str, column: Column) -> bool:
    if column.own_unit:
        return is_age(unit)
    return column.type is CellType.NUMBER and bool(conversion(unit, number_unit(column)))


def _words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?=[/%])", " ", text)
    return [
        word
        for word in re.split(r"(?:[\s_:*]|,(?!000))+|(?<=[^\W\d])[-.](?=[^\W\d]{2})", spaced)
        if word
    ]


def _all_splits(text: str) -> Iterator[tuple[str, str]]:
    """The text as a name and a unit: `mttr_days`, `Failure rate /yr`, `Days to failure`."""
    words = _words(text)
    for cut in range(max(0, len(words) - 4), len(words)):
        unit = scaled_unit_named(" ".join(words[cut:]))
        if unit and (folded(words[cut]) != "s" or text.endswith("_s")):  # not "Time to F or S"
            yield " ".join(words[:cut]), unit
    for cut in range(min(4, len(words) - 1), 0, -1):
        lead = " ".join(words[:cut])
        unit = scaled_unit_named(lead) if folded(lead) not in ("min", "second") else None
        if unit and len(lead) > 1 and (cut == 1 or split_scale(unit)[0] > 1):
            yield " ".join(["time", *words[cut:]]), unit
            yield " ".join(words[cut:]), unit
    for ending in _KOREAN_UNITS:
        if text.strip().endswith(ending):
            yield text.strip().removesuffix(ending) + "시간", unit_named(ending) or ""
            yield text.strip().removesuffix(ending), unit_named(ending) or ""


def _splits(text: str, column: Column) -> Iterator[tuple[str, str]]:
    return (split for split in _all_splits(text) if _fits(split[1], column))


def _outer_unit(text: str, column: Column) -> str:
    units = [unit for _name, unit in _splits(text, column)]
    return max(units, key=lambda unit: split_scale(unit)[0] != 1, default="")


@cache
def _names(column: Column) -> dict[str, tuple[int, int]]:
    """Every name of the column with its rank, also without the unit that it ends in."""
    ranked = [
        (column.key, (KEY, 0)),
        *((label, (LABEL, 0)) for label in (column.label, *in_every_language(column.label))),
        *((spelling, (SPELLING, at)) for at, spelling in enumerate(column.spellings)),
    ]
    names: dict[str, tuple[int, int]] = {}
    for name, rank in ranked:
        names.setdefault(squashed(name) or folded(name), rank)
    for name, rank in ranked if column.type is CellType.NUMBER else ():
        stems = (stem for stem, _unit in _splits(name, column) if name.startswith(stem[:2]))
        for stem in map(squashed, stems):
            if len(stem) > 1 and stem != "time":
                names.setdefault(stem, (max(rank[0], LABEL), rank[1] + 1))
    return names


@lru_cache(maxsize=4096)
def _forms(header: str) -> list[tuple[str, str]]:
    """The names that a header may stand for, each with the unit that was cut from it."""
    outer = _BRACKETS.sub(" ", header)
    forms = [(header, ""), (outer, ""), *_all_splits(outer)]
    if "\n" in header or _remarks(header):  # in two languages: "고장시간 (Time)"
        others = [*outer.splitlines(), *(one for one in _remarks(header) if not is_unit(one))]
        forms += [(other, "") for other in others]
    return [(squashed(name) or folded(name), unit) for name, unit in forms]


@remembered(64)
def _every_name(kind: type[Table]) -> set[str]:
    flags = (header for column in kind.columns for flag in column.flags for header in flag.headers)
    return {"", *map(squashed, flags)}.union(*map(_names, kind.columns))


def _match(header: str, column: Column, kind: type[Table]) -> Match | None:
    keys = [key for key, unit in _forms(header) if not unit or _fits(unit, column)]
    for flag in column.flags:
        if set(keys) & set(map(squashed, flag.headers)):
            return Match((FLAG, 0), flag=flag)
    names = _names(column)
    if found := [(names[key], at) for at, key in enumerate(keys) if key in names]:
        (rank, place), form = found[0]
        unit = header_unit(header, column)
        is_name = unit not in UNITS and squashed(unit) in names  # "고장시간 (Time)"
        return Match((rank, 2 * place + (form > 0)), "" if is_name else unit)
    if column.key == kind.bare_column and not all(keys) and (unit := header_unit(header, column)):
        return Match((HINT, 0), unit)  # "Days", "Cycles"
    return None
