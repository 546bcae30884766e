"""Which rows of a sheet are its header."""

import re
from collections.abc import Sequence

from engine.tables.dates import date_readings
from engine.tables.headers import assign, is_unit, matches
from engine.tables.numerals import is_number
from engine.tables.options import ReadOptions
from engine.tables.recipe.shapes import as_filed
from engine.tables.sheet import Sheet
from engine.tables.table import Table
from engine.tables.words import squashed

REQUIRED_WORTH = 3  # of an optional column, in rating a header


def header_rating(row: Sequence[str], kind: type[Table], options: ReadOptions) -> int:
    kind = as_filed(kind)
    named = {
        squashed(part): key
        for key, wanted in (*options.columns.items(), *options.stacks.items())
        for one in (wanted if isinstance(wanted, tuple) else (wanted,))
        if isinstance(one, str)
        for part in (one, *re.split(r"\+|\.\.", one))
    }
    keys = {*assign(row, kind), *(named.get(squashed(cell)) for cell in row if named and cell)}
    if any(shape.header_in({0: list(row)}) is not None for shape in kind.shapes):
        keys.update(column.key for column in kind.columns if column.required)
    return sum(REQUIRED_WORTH if c.required else 1 for c in kind.columns if c.key in keys)


def is_value(text: str) -> bool:
    """Whether a cell is a number or a date, or a mistyped one, rather than words."""
    digits = sum(map(str.isdigit, text))
    return digits > 0 and (2 * digits >= len(text) or is_number(text) or bool(date_readings(text)))


def find_header(
    sheet: Sheet, kind: type[Table], options: ReadOptions
) -> tuple[int | None, int, list[str]]:
    """The header's row, the first row under it, and each column's header."""
    blank = [""] * len(sheet.columns)
    if options.header_row is not None:
        if not 0 < options.header_row <= len(sheet):
            return None, options.header_row, blank
        at = options.header_row - 1
        return _with_second_row(sheet, at, kind, options)
    for shape in kind.shapes:
        if (found := shape.header_in(sheet.top)) is not None:
            return found, found + 1, sheet.top[found]
    candidates = [
        _with_second_row(sheet, at, kind, options)
        for at, row in sheet.top.items()
        if header_rating(row, kind, options)
    ]

    def merit(candidate: tuple[int, int, list[str]]) -> tuple[int, bool]:
        below = next((row for at, row in sheet.top.items() if at >= candidate[1]), [])
        return header_rating(candidate[2], kind, options), any(map(is_value, below))

    data = next((at for at, row in sheet.top.items() if any(map(is_value, row))), None)
    best = max(candidates, key=merit, default=None)
    # In a file with no header, a word such as "Failed" beside a number is not one.
    if best and (merit(best)[0] > REQUIRED_WORTH or not any(map(is_value, best[2]))):
        return best
    widest = max((sheet.cells_filled[at] for at in sheet.top), default=0)
    full = [at for at in sheet.top if 2 * sheet.cells_filled[at] > widest]
    if full and not any(map(is_value, sheet.top[full[0]])):
        at = max(at for at in full if at < data) if widest == 1 and data else full[0]
        return at, at + 1, sheet.top[at]
    return None, data or 0, blank


def _with_second_row(
    sheet: Sheet, at: int, kind: type[Table], options: ReadOptions
) -> tuple[int, int, list[str]]:
    """A header may go on in the next row, with units or with the names within a group."""
    upper = sheet.row(at)
    lower = sheet.row(at + 1) if at + 1 < len(sheet) else []
    if not any(lower) or any(is_value(cell) and not is_unit(cell) for cell in lower):
        return at, at + 1, upper
    joined = [_joined(above, below, kind) for above, below in zip(upper, lower, strict=True)]
    numeric = [at for key, at in assign(upper, kind).items() if kind.column(key).is_numeric]
    has_units = any(
        is_unit(lower[at]) or re.fullmatch(r"[(\[].*[)\]]", lower[at]) for at in numeric
    )
    ratings = [header_rating(row, kind, options) for row in (upper, lower, joined)]
    if has_units or ratings[2] > max(ratings[:2]):
        return at, at + 2, joined
    return at, at + 1, upper


def _joined(upper: str, lower: str, kind: type[Table]) -> str:
    if upper == lower or not upper or not squashed(lower.replace("%", "percent")):
        return upper or lower
    with_unit = f"{upper} ({lower.strip('()[] ')})"
    forms = [with_unit] if is_unit(lower) else [f"{upper} {lower}", lower, with_unit]
    return next((form for form in forms if matches(form, kind)), lower)
