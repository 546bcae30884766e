"""Which rows under a header are records, and which are totals, notes or the header again."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.formatting import listed_rows
from engine.core.i18n import _
from engine.core.problems import Place, Problem, warning
from engine.tables.columns import CellType
from engine.tables.layout import Layout, is_value
from engine.tables.numerals import Numerals
from engine.tables.sheet import RawColumn, Sheet
from engine.tables.table import Table

_TOTAL = re.compile(
    r"[ \[(<*■▶]*(?:(?:grand |sub-? ?)?totals?|sum|(?:gesamt|zwischen)?summe|(?:ins)?gesamt"
    r"|totales|totale|totaal|suma|somme|total (?:general|général)"
    r"|итого|всего|合 *[計计]|总计|小[計计]"
    r"|합 *계|총 *계|소 *계|누 *계|총 *합계?|계)"
    r"(?: ?\(.*\))?\W*",
    re.IGNORECASE,
)
# Words that name no item, alone or with one or two more: "Average life", "Vida media".
_AVERAGE = re.compile(
    r"\W*(?:(?:\w+ )?(?:average|avg|promedio|durchschnitt\w*|mittelwert|moyenne|gemiddelde|среднее"
    r"|mtbf|mttf|median[ae]?|st(?:an)?d(?:ard)?\.? ?dev\w*|standardabweichung|desviación)"
    r"(?: \w+){,2}|mean(?: \w+)?|vida m[eé]dia|ø"
    r"|(?:\w+ )?(?:평 *균|平均)\w*(?: \w+)?|표준편차|중앙값)"
    r"(?: ?\(.*\))?\W*",
    re.IGNORECASE,
)
_SUMMARY = re.compile(
    r"(?:count|m[aá]x(?:imum|imo)?|m[ií]n(?:imum|imo)?|m[eé]dia|mittel|anzahl|최[대소]값?|最[大小])\W*"
    rf"|{_AVERAGE.pattern}",
    re.IGNORECASE,
)
_NAMED_TOTAL = re.compile(
    r"(?:totals?|summe|suma) .*|.* (?:(?:sub)?total|gesamt)|.*(?:합계|소계|총계)", re.IGNORECASE
)
_NOTE = re.compile(
    r"※|\*|#\s|//|```|(?:notes?|source|주|비고|출처|자료) ?[:)]|이하 ?여백", re.IGNORECASE
)
_RULE = re.compile(r"[(\[:]?[-–=_]+[)\]:]?")  # under a header: a line, or "no unit"
_LAST_ROWS = 30
_MOST_AVERAGED = 1000
_MOST_LABELS = 50_000  # a column with more distinct texts than this is searched at its end only


@dataclass(frozen=True, eq=False)
class Body:
    rows: Ints
    left_out: Ints  # rows that hold something and are not records
    suspect: int | None = None  # a last row that is kept although it is the sum of the others

    def warnings(self, name: str) -> Iterator[Problem]:
        place = Place(text=name)
        if len(self.left_out):
            message = _("These rows were left out as totals, notes or headers: {rows}.")
            rows = listed_rows((self.left_out + 1).tolist())
            yield warning("ignored_rows", message.format(rows=rows), place=place)
        if self.suspect is not None:
            message = _(
                "Row {row} equals the sum or mean of those above it, and was read as a record."
            )
            remedy = _("Delete it if it is a total.")
            yield warning("possible_total", message.format(row=self.suspect + 1), remedy, place)


def find_body(sheet: Sheet, layout: Layout, kind: type[Table]) -> Body:
    read = [sheet.columns[at] for at in layout.keys] or sheet.columns
    used = (sheet.cells_filled > 0) & (np.arange(len(sheet)) >= layout.first_row)
    keep = used & np.any([column.filled for column in read], axis=0)
    if layout.header_row is not None:
        for header in range(layout.header_row, layout.first_row):
            keep &= ~np.all([(c.texts == c.text(header))[c.codes] for c in read], axis=0)
    for row in np.flatnonzero(keep)[:1].tolist():
        keep[row] = not all(_RULE.fullmatch(cell) for cell in sheet.row(row) if cell)
    totals = keep & _labelled_totals(sheet, layout, kind)
    if 2 * totals.sum() <= keep.sum():
        keep &= ~totals
    rows = np.flatnonzero(keep)
    for _row in range(min(_LAST_ROWS, len(rows) - 1)):
        if not _is_footer(sheet, layout, kind, rows):
            break
        keep[rows[-1]], rows = False, rows[:-1]
    is_suspect = len(rows) > 4 and any(
        looks(sheet, layout, kind, rows) for looks in (_looks_summed, _looks_averaged)
    )
    left_out = np.union1d(np.flatnonzero(used & ~keep), _records_above(sheet, layout, kind))
    if kind.is_series and (np.diff(rows) == 1).any():  # not merely double-spaced
        first = rows[0] if layout.header_row is None else layout.first_row
        rows = np.setdiff1d(np.arange(first, rows[-1] + 1), np.append(left_out, sheet.emptied))
    return Body(rows, left_out, int(rows[-1]) if is_suspect else None)


def ragged_row(sheet: Sheet, layout: Layout, rows: Ints) -> int | None:
    """The first of these rows that is ragged."""
    ragged = ragged_rows(sheet, layout, rows)
    return int(rows[np.argmax(ragged)]) if ragged.any() else None


def ragged_rows(sheet: Sheet, layout: Layout, rows: Ints) -> Bools:
    """Rows of text whose cells cannot be matched to the headers, such as 1,250,F under two."""
    if sheet.separator is None or layout.header_row is None:
        return np.zeros(len(rows), bool)
    width = sheet.widths[layout.header_row : layout.first_row].max()
    ragged = np.zeros(len(sheet), bool)
    for column in sheet.columns[width:]:
        ragged |= column.filled
    if sheet.separator in (" ", "  "):
        ragged |= sheet.widths < width
    elif 2 * np.count_nonzero(sheet.widths[rows] == width) > len(rows):
        ragged |= (sheet.widths > width) & (sheet.separator == ",")
    return ragged[rows]


def _records_above(sheet: Sheet, layout: Layout, kind: type[Table]) -> Ints:
    """Rows above the header that are more like records than titles."""
    positions = [at for key, at in layout.positions.items() if kind.column(key).is_numeric]
    above = (at for at in sheet.top if at < (layout.header_row or 0))
    rows = [at for at in above if positions and all(is_value(sheet.top[at][p]) for p in positions)]
    return np.array(rows, dtype=np.int64)


def _labelled_totals(sheet: Sheet, layout: Layout, kind: type[Table]) -> Bools:
    """Rows whose first cell says "Total"; or "Unit 1 total", if a required cell is empty."""
    required = [at for key, at in layout.positions.items() if kind.column(key).required]
    complete = np.all([sheet.columns[at].filled for at in required], axis=0)
    totals, unstarted = np.zeros(len(sheet), bool), np.ones(len(sheet), bool)
    for column in sheet.columns:
        if len(column.texts) <= _MOST_LABELS and (unstarted & column.filled).any():
            named = _matching(column, _NAMED_TOTAL) & ~complete
            totals |= unstarted & (_matching(column, _TOTAL) | named)
        unstarted &= ~column.filled
    return totals


def _matching(column: RawColumn, pattern: re.Pattern[str]) -> Bools:
    found = [len(text) < 60 and bool(pattern.fullmatch(text)) for text in column.texts]
    return np.array(found, dtype=bool)[column.codes]


def _is_footer(sheet: Sheet, layout: Layout, kind: type[Table], rows: Ints) -> bool:
    """Whether the last of these rows is a note or a total."""
    last = int(rows[-1])
    row = sheet.row(last)
    cells = [cell for cell in row if cell]
    after_gap = bool((sheet.cells_filled[rows[-2] : last] == 0).any())
    if _NOTE.match(cells[0]) and not any(map(is_value, cells)):
        return True
    if len(cells) == 1 and not is_value(cells[0]):
        only_text = not any(kind.column(key).is_numeric for key in layout.positions)
        is_sentence = " " in cells[0] and not only_text
        if _RULE.fullmatch(cells[0]) or (after_gap and is_sentence):
            return True
    # A record has what its neighbours have: a name, a state, a date.
    described = [
        sheet.columns[at]
        for key, at in layout.positions.items()
        if kind.column(key).type is not CellType.NUMBER
    ]
    lacks = any(c.filled[rows[:-1]].all() and not c.filled[last] for c in described)
    numeric = [row[at] for key, at in layout.positions.items() if kind.column(key).is_numeric]
    label = cells[0]
    named = [row[at] for key, at in layout.positions.items() if kind.column(key).required]
    if any(map(_TOTAL.fullmatch, [*numeric, *named, label if lacks else ""])):
        return True
    if _SUMMARY.fullmatch(label) and (
        label in numeric or lacks or after_gap or _is_alone(sheet, row, rows)
    ):
        return True
    if _SUMMARY.fullmatch(label) and _sums_up(sheet, layout, kind, rows):
        return True
    if any(_TOTAL.fullmatch(cell) or _NAMED_TOTAL.fullmatch(cell) for cell in cells):
        return any(_is_sum(column, rows) for column in _numbers(sheet, layout, kind, last))
    is_bare = lacks and not any(column.filled[last] for column in described)
    return is_bare and len(rows) > 3 and _looks_summed(sheet, layout, kind, rows)


def _is_alone(sheet: Sheet, row: list[str], rows: Ints) -> bool:
    """Whether the row's label stands under numbers or blanks, as "Average" does under years."""
    column = sheet.columns[next(at for at, cell in enumerate(row) if cell)]
    above = column.text(int(rows[0]))
    return not above or is_value(above) or above[0].isdigit()


def _sums_up(sheet: Sheet, layout: Layout, kind: type[Table], rows: Ints) -> bool:
    """Whether a last row named "Average" or "Max" is one, among items that have names too."""
    last = int(rows[-1])
    labels = next(column for column in sheet.columns if column.filled[last])
    if np.count_nonzero(labels.codes[rows] == labels.codes[last]) > 1:
        return False
    columns = _numbers(sheet, layout, kind, last)
    if columns and _AVERAGE.fullmatch(labels.text(last)) and not kind.kept_column:
        return True
    records = np.append(rows[~_matching(labels.take(rows), _SUMMARY)], last)
    return any(_equals(column, records, np.mean, np.max, np.min, len) for column in columns)


def _equals(column: RawColumn, rows: Ints, *figures: Callable[[Floats], Any]) -> bool:
    """Whether the last of these cells is such a figure of the others, as far as it is written."""
    column = column.take(rows)
    numerals = Numerals(column.texts.tolist())
    for values in (numerals.point[column.codes], numerals.comma[column.codes]):
        last, others = values[-1], values[:-1][~np.isnan(values[:-1])]
        near = 0.5 if last % 1 == 0 else min(0.05, 1e-3 * abs(last))
        with np.errstate(all="ignore"):
            differ = len(others) > 1 and np.ptp(others) > 4 * near
            if differ and any(abs(figure(others) - last) <= near for figure in figures):
                return True
    return False


def _looks_averaged(sheet: Sheet, layout: Layout, kind: type[Table], rows: Ints) -> bool:
    """In a short list of large numbers, where that is no chance."""
    if kind.is_series or len(rows) > _MOST_AVERAGED:
        return False
    columns = _numbers(sheet, layout, kind, rows[-1])[:1]
    large = (one for one in columns if len(re.sub(r"\D", "", one.text(rows[-1])).strip("0")) > 2)
    return any(_equals(column, rows, np.mean) for column in large)


def _numbers(sheet: Sheet, layout: Layout, kind: type[Table], row: int) -> list[RawColumn]:
    """The columns of numbers that this row fills, as the table orders them."""
    keys = (c.key for c in kind.columns if c.type is CellType.NUMBER and c.key in layout.positions)
    columns = (sheet.columns[layout.positions[key]] for key in keys)
    return [column for column in columns if column.filled[row]]


def _looks_summed(sheet: Sheet, layout: Layout, kind: type[Table], rows: Ints) -> bool:
    columns = _numbers(sheet, layout, kind, rows[-1])[:2]
    return bool(columns) and all(_is_sum(column, rows) for column in columns)


def _is_sum(column: RawColumn, rows: Ints) -> bool:
    """Whether the last of these cells is the sum of the others."""
    near = Numerals([column.text(row) for row in rows[-_LAST_ROWS:].tolist()])
    with np.errstate(all="ignore"):
        if not any(np.nansum(v[:-1]) <= v[-1] * 1.001 for v in (near.point, near.comma)):
            return False
        column = column.take(rows)
        numerals = Numerals(column.texts.tolist())
        readings = (values[column.codes] for values in (numerals.point, numerals.comma))
        return any(
            v[-1] > 0 and math.isclose(np.nansum(v[:-1]), v[-1], rel_tol=1e-6) for v in readings
        )
