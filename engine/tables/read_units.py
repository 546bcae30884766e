"""A column's unit in the file: from its header, a note above it, its cells or their formats."""

import re
from collections import Counter

from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.problems import Problem
from engine.tables.cells import number_unit
from engine.tables.columns import CellType, Column
from engine.tables.headers import header_unit, matches, title_unit, unused_unit
from engine.tables.numerals import Numerals
from engine.tables.records import Records
from engine.tables.sheet import Measured, Suffix
from engine.tables.units import (
    conversion,
    is_age,
    multiplier_named,
    scaled_unit_named,
    split_scale,
    units_like,
    with_scale,
)

_SAYS_HOURS = re.compile("시간|時間")  # "time" and "hours" alike


def file_unit(records: Records, column: Column, numerals: Numerals) -> str:
    """Of the numbers that name none. Those whose format names one get it in `numerals`."""
    key, header = column.key, records.header(column.key)
    if column.is_money and not column.own_unit and key in records.options.units:
        return ""  # a scale, for `read_money`
    if chosen := records.told_units.get(key) or records.options.units.get(key):
        return scaled_unit_named(chosen) or chosen
    match = matches(header, records.kind).get(key)
    unit = match.unit if match else header_unit(header, column)
    above = (row for at, row in records.sheet.top.items() if at < records.layout.first_row)
    unit = unit or title_unit((", ".join(row) for row in above), column)
    if unused := unused_unit(header, column):
        _warn_ignored(records, key, unused)
    if records.sheet.separator is None and (column.own_unit or number_unit(column)):
        unit = _with_formats(records, column, numerals, unit)
    if not unit and column.own_unit:
        return _commonest_age(numerals)
    if unit == "%" and records.sheet.hides_percents and not (numerals.point > 1).any():
        message = _("The header says %, but this kind of workbook may hold 4% as 0.04.")
        _ask(records, key, message, unit)
    is_doubtful = column.unit != "h" and any(conversion(column.unit, u) for u in ("h", "per hour"))
    if not unit and is_doubtful and not numerals.units and header != key:
        message = _("The header gives no unit, so the values were read in this one: {unit}.")
        remedy = _("If that is wrong, write the unit in the header, in brackets.")
        records.warn("assumed_unit", message.format(unit=_(column.unit)), key, remedy)
    return unit


def shared_unit(records: Records, units: dict[str, str]) -> str:
    """That of the `own_unit` columns, without a multiplier: thousands of hours become hours."""
    own = [column.key for column in records.columns(CellType.NUMBER) if column.own_unit]
    unit = next((split_scale(units[key])[1] for key in own if units[key]), "")
    # Costs share a unit too, but a table of ages is one that can be a bare column of them.
    is_of_ages = any(c.own_unit and c.key == records.kind.bare_column for c in records.kind.columns)
    is_open = own and not unit and own[0] not in records.options.units
    if is_of_ages and is_open and not _SAYS_HOURS.search(records.header(own[0])):
        message = _("The file gives the ages no unit. A new data set takes them for hours.")
        remedy = _("If that is wrong, write the unit in the header, in brackets.")
        records.warn("assumed_unit", message, own[0], remedy)
    return unit


def ask_unconvertible(records: Records, key: str, unit: str, target: str) -> None:
    message = _("“{unit}” is not a unit that can be converted to {target}.")
    _ask(records, key, message.format(unit=unit, target=_(target)), target)


def _with_formats(records: Records, column: Column, numerals: Numerals, unit: str) -> str:
    """A format's unit is the cell's own, whatever the header says."""
    texts = enumerate(numerals.texts)
    suffixes = {at: text.suffix for at, text in texts if isinstance(text, Measured)}
    bare = unit or number_unit(column)
    named = {suffix: _format_unit(suffix, bare) for suffix in dict.fromkeys(suffixes.values())}
    if column.own_unit and not unit:
        bare = next((one for one in named.values() if one and is_age(one)), "")
    for suffix, one in named.items():
        if one is None:
            if re.search(r"[^\W\d원]", suffix.words):
                _warn_ignored(records, column.key, suffix.words)
        elif conversion(one, bare) is None:
            ask_unconvertible(records, column.key, suffix.words, split_scale(bare)[1] or "h")
            return unit
    numerals.units |= {at: one for at, suffix in suffixes.items() if (one := named[suffix])}
    shown = {split_scale(one)[1] for one in named.values() if one}
    if unit or len(shown) != 1:
        return unit
    (unit,) = shown
    if any(text and at not in numerals.units for at, text in enumerate(numerals.texts)):
        message = _("Some cells show no unit, and were read in that of the others: {unit}.")
        records.warn("assumed_unit", message.format(unit=_(unit)), column.key)
    return unit


def _format_unit(suffix: Suffix, bare: str) -> str | None:
    if bare and (times := multiplier_named(suffix.words)):  # 0"k", beside a header in hours
        return with_scale(split_scale(bare)[1], times * suffix.scale)
    named = scaled_unit_named(suffix.words)
    return named and with_scale(named, suffix.scale)


def _commonest_age(numerals: Numerals) -> str:
    written = Counter(split_scale(one)[1] for one in numerals.units.values() if is_age(one))
    if not written:
        return ""
    return "h" if ":" in "".join(numerals.texts) else written.most_common(1)[0][0]


def _warn_ignored(records: Records, key: str, words: str) -> None:
    message = _("The numbers were read as they stand, with no regard to “{unit}”.")
    records.warn("ignored_unit", message.format(unit=words), key)


def _ask(records: Records, key: str, message: str, target: str) -> None:
    units = units_like(target) or [target]
    remedy = _(
        'Say which it is, as in --column-unit "{key}={unit}". Use one of: {choices}.'
    ).format(key=key, unit=target, choices=listed(units))
    records.ask(
        Problem("unknown_unit", message, remedy, records.place(key)),
        ((_(unit), records.options.with_unit(key, unit)) for unit in units),
    )
