"""Several sheets of one workbook, such as a sheet a year, as one table."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from engine.core.i18n import _
from engine.core.problems import Place, Problem, warning
from engine.tables.limits import check_size
from engine.tables.sheet import RawColumn, Sheet
from engine.tables.words import folded

ALL_SHEETS = "*"  # which no sheet's name may hold
SHEET_HEADER = "Sheet"  # not translated, since a saved recipe may name it


def end_to_end(parts: Sequence[RawColumn]) -> RawColumn:
    index: dict[tuple[type, str], int] = {}  # a number that is stored differs from one typed
    codes = [
        np.array([index.setdefault((type(t), t), len(index)) for t in part.texts], np.int64)[
            part.codes
        ]
        for part in parts
    ]
    texts = np.empty(len(index), dtype=object)
    texts[:] = [text for _type, text in index]
    return RawColumn(texts, np.concatenate(codes))


def one_under_another(
    sheets: Sequence[Sheet], rating: Callable[[list[str]], int], name: str
) -> tuple[Sheet, Problem]:
    """Columns are matched by their headers, and a last one names each row's sheet."""
    heads = [max(sheet.top, key=lambda at: rating(sheet.top[at])) for sheet in sheets]
    named = [_by_header(sheet, head) for sheet, head in zip(sheets, heads, strict=True)]
    headers = {
        key: own[key].text(head) for own, head in zip(named, heads, strict=True) for key in own
    }
    bodies = [np.arange(head + 1, len(sheet)) for sheet, head in zip(sheets, heads, strict=True)]
    starts = np.cumsum([1, *map(len, bodies)])
    check_size(int(starts[-1]), len(headers) + 1, name)
    columns = []
    for key, header in headers.items():
        pairs = zip(named, bodies, strict=True)
        parts = (own[key].take(rows) if key in own else _same("", len(rows)) for own, rows in pairs)
        columns.append(end_to_end([_same("", 0), _same(header, 1), *parts]))
    titles = [
        RawColumn(np.array(["", sheet.name], object), np.sign(sheet.cells_filled[rows]))
        for sheet, rows in zip(sheets, bodies, strict=True)
    ]
    columns.append(end_to_end([_same("", 0), _same(SHEET_HEADER, 1), *titles]))
    hidden = [
        sheet.hidden[(sheet.hidden > head) & (sheet.hidden < len(sheet))] - head - 1 + start
        for sheet, head, start in zip(sheets, heads, starts, strict=False)
    ]
    widths = np.full(starts[-1], len(columns))
    styles: dict[int, dict[int, tuple[str, ...]]] = {}
    for sheet, own, head, start in zip(sheets, named, heads, starts.tolist(), strict=False):
        for at, key in enumerate(own):
            marked = sheet.styles.get(at, {}).items()
            moved = {row - head - 1 + start: style for row, style in marked if row > head}
            styles.setdefault([*headers].index(key), {}).update(moved)
    whole = replace(sheets[0], columns=columns, widths=widths, name=ALL_SHEETS)
    whole = replace(whole, hidden=np.concatenate(hidden), styles=styles)
    first_rows = ", ".join(f"{one.name}: {at + 1}" for one, at in zip(sheets, starts, strict=False))
    message = _("The sheets were read one under the other. They begin at these rows: {rows}.")
    return whole, warning("joined_sheets", message.format(rows=first_rows), place=Place(text=name))


def _by_header(sheet: Sheet, head: int) -> dict[tuple[str, int], RawColumn]:
    """By header, and by how many columns before it have the same."""
    headers = [folded(text) for text in sheet.row(head)]
    return {(h, headers[:at].count(h)): sheet.columns[at] for at, h in enumerate(headers)}


def _same(text: str, rows: int) -> RawColumn:
    return RawColumn(np.array([text], dtype=object), np.zeros(rows, np.int64))
