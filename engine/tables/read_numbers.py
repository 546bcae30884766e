"""A sheet's columns of numbers: their decimal mark and their units."""

import re
from dataclasses import replace

import numpy as np

from engine.core.formatting import exact
from engine.core.i18n import _
from engine.core.problems import Problem
from engine.tables.cells import number_unit
from engine.tables.columns import CellType
from engine.tables.formulas import refuse_uncalculated
from engine.tables.numerals import Numerals
from engine.tables.options import DecimalMark
from engine.tables.read_units import ask_unconvertible, file_unit, shared_unit
from engine.tables.records import Records
from engine.tables.sheet import Stored
from engine.tables.units import conversion, split_scale


def read_numbers(records: Records) -> tuple[dict[str, str], str]:
    """Returns each column's unit in the file, and the unit of the `own_unit` columns."""
    refuse_uncalculated(records)
    columns = records.columns(CellType.NUMBER)
    numerals = {column.key: _numerals(records, column.key) for column in columns}
    units = {column.key: file_unit(records, column, numerals[column.key]) for column in columns}
    own_unit = shared_unit(records, units)
    proven = set().union(*(one.marks() for one in numerals.values()))
    for column in columns:
        key = column.key
        target = own_unit if column.own_unit else number_unit(column)
        if units[key] and conversion(units[key], target) is None:
            ask_unconvertible(records, key, units[key], target)
        mark = records.options.decimal or _decimal_mark(records, key, numerals[key], proven)
        values = numerals[key].values(mark, target, units[key])
        beside = f"×{units[key]}" if split_scale(units[key])[0] != 1 else units[key]
        records.keep_numbers(column, values, "" if units[key] == target else beside)
    return units, own_unit


def _numerals(records: Records, key: str) -> Numerals:
    texts = records.raw[key].texts.tolist()
    numerals = Numerals(texts)
    if records.sheet.separator is None:
        stored = np.array([isinstance(text, Stored) for text in texts], dtype=bool)
        numerals.comma[stored] = numerals.point[stored]
    return numerals


def _decimal_mark(
    records: Records, key: str, numerals: Numerals, in_file: set[DecimalMark]
) -> DecimalMark:
    marks = numerals.marks() or in_file
    fewer_points = np.isnan(numerals.point).sum() > np.isnan(numerals.comma).sum()
    likely: DecimalMark = "comma" if marks == {"comma"} or fewer_points else "point"
    two_ways = numerals.two_ways
    if _may_be_two_columns(records, key):
        two_ways = ~np.isnan(numerals.comma)
    elif not two_ways.any() or _is_settled(records, key, numerals, marks):
        return likely
    if not any(question.problem.code == "ambiguous_number" for question in records.questions):
        _ask_decimal(records, key, numerals, records.raw[key].first_row(two_ways))
    return likely


def _is_settled(records: Records, key: str, numerals: Numerals, marks: set[DecimalMark]) -> bool:
    """Whether the likes of 1,250 and 1.250 can be read without asking."""
    if marks == {"point"}:
        return True
    doubtful = [numerals.texts[at] for at in np.flatnonzero(numerals.two_ways).tolist()]
    has_commas = any("," in text for text in doubtful)
    is_padded = any(text.endswith("0") for text in doubtful)  # as 1.25 is not, unless formatted
    separator = records.sheet.separator
    if marks == {"comma"}:
        # One "1,25" among many like "6,700" may be a slip of the finger.
        proofs = np.count_nonzero(np.isnan(numerals.point) & ~np.isnan(numerals.comma))
        return not (has_commas and is_padded and proofs == 1 and separator != ";")
    if marks:
        return not has_commas and separator == ","
    if has_commas and separator == ",":
        message = _("The commas were read as thousands separators, as in “{value}”.")
        example = next(text for text in doubtful if "," in text)
        records.warn("assumed_thousands", message.format(value=example), key)
        return True
    if has_commas and separator != ";" and re.search("[가-힣]", records.header(key)):
        message = _("The commas were read as thousands separators, as is usual in Korean.")
        records.warn("assumed_thousands", message, key)
        return True
    if has_commas or separator == ";":
        return False
    has_hundreds = ((numerals.point == numerals.comma) & (numerals.point >= 100)).any()
    return separator == "," or not (is_padded or has_hundreds)


def _may_be_two_columns(records: Records, key: str) -> bool:
    """With no header, 1250,1 is a number, or a time and a flag."""
    if records.sheet.separator != "" or records.layout.header_row is not None:
        return False
    return all(re.fullmatch(r"\d+,\d+", text) for text in records.raw[key].texts)


def _ask_decimal(records: Records, key: str, numerals: Numerals, row: int) -> None:
    at = records.raw[key].codes[row]
    text, point, comma = numerals.texts[at], exact(numerals.point[at]), exact(numerals.comma[at])
    with_point = replace(records.options, decimal="point")
    if point:
        message = _("“{value}” can be read as {first} or as {second}.")
        remedy = _("Say which is the decimal mark: --decimal point or --decimal comma.")
    else:
        message = _("“{value}” can be read as two columns, {first}, or as {second}.")
        remedy = _("Add a row of headers, or use --decimal comma.")
        point, with_point = text.replace(",", " | "), replace(with_point, separator=",")
    message = message.format(value=text, first=point, second=comma)
    grouped = _("{number} (thousands separator)")
    as_point = _("{number} (decimal point)") if "." in text or "|" in point else grouped
    as_comma = _("{number} (decimal comma)") if "," in text else grouped
    records.ask(
        Problem("ambiguous_number", message, remedy, records.place(key, row)),
        [
            (as_point.format(number=point), with_point),
            (as_comma.format(number=comma), replace(records.options, decimal="comma")),
        ],
    )
