"""Where a sheet's header is, and which of its columns is which."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.problems import Place, Problem, refusal, warning
from engine.tables.cells import choice_named
from engine.tables.columns import CellType, Column
from engine.tables.dates import date_readings, is_time_of_day
from engine.tables.headers import LABEL, assign, is_unit, matches
from engine.tables.numerals import is_number
from engine.tables.options import Question, ReadOptions
from engine.tables.sheet import Sheet, column_letter
from engine.tables.table import Table
from engine.tables.words import folded, squashed, truths

_REQUIRED_WORTH = 3  # of an optional column, in rating a header


@dataclass(frozen=True)
class Layout:
    header_row: int | None  # an index from 0, like `first_row`
    first_row: int
    headers: Sequence[str]
    positions: Mapping[str, int]  # by column key
    clocks: Mapping[str, int]  # where a date's time of day stands in a column of its own
    guessed: tuple[str, ...] = ()  # keys that were found by their values, not their headers

    def name(self, position: int) -> str:
        return " ".join(self.headers[position].split()) or column_letter(position)

    @property
    def unread(self) -> list[int]:
        used = {*self.positions.values(), *self.clocks.values()}
        return [position for position in range(len(self.headers)) if position not in used]


def header_rating(row: Sequence[str], kind: type[Table], options: ReadOptions) -> int:
    named = {squashed(one): key for key, one in options.columns.items() if isinstance(one, str)}
    keys = {*assign(row, kind), *(named.get(squashed(cell)) for cell in row if named and cell)}
    return sum(_REQUIRED_WORTH if c.required else 1 for c in kind.columns if c.key in keys)


def fit_of(sheet: Sheet, kind: type[Table]) -> int:
    """How well a sheet's headers suit a kind of table, to choose among kinds."""
    layout = find_layout(sheet, kind, ReadOptions(), "")
    is_complete = all(c.key in layout.positions for c in kind.columns if c.required)
    rating = header_rating(layout.headers, kind, ReadOptions())
    return rating + _REQUIRED_WORTH if is_complete else max(0, rating - 2)


def find_layout(sheet: Sheet, kind: type[Table], options: ReadOptions, name: str) -> Layout:
    header_row, first_row, headers = _find_header(sheet, kind, options)
    chosen = {key: _position(wanted, headers, name) for key, wanted in options.columns.items()}
    chosen |= dict.fromkeys(options.constants)
    free = ["" if at in chosen.values() else header for at, header in enumerate(headers)]
    positions = {key: at for key, at in assign(free, kind).items() if key not in chosen}
    positions |= {key: at for key, at in chosen.items() if at is not None}
    samples = [
        [row[at] for index, row in sheet.top.items() if index >= first_row and row[at]]
        for at in range(len(headers))
    ]
    layout = _with_clocks(Layout(header_row, first_row, headers, positions, {}), kind, samples)
    for column in kind.columns:
        if column.key not in layout.positions and column.key not in chosen:
            layout = _with_guess(layout, column, kind, samples)
    return layout


def layout_questions(
    sheet: Sheet, layout: Layout, kind: type[Table], options: ReadOptions, name: str
) -> Iterator[Question]:
    given = {*layout.positions, *options.constants}
    if missing := [c for c in kind.columns if c.required and not {c.key, c.unless} & given]:
        names = (
            c.key if c.key == squashed(c.label) else f"{_(c.label)} ({c.key})" for c in missing
        )
        message = _("No column was found for: {columns}.").format(columns=listed(names))
        remedy = _("Rename its header, or name it as in --column {key}=HEADER. Found: {headers}.")
        remedy = remedy.format(
            key=missing[0].key, headers=listed(map(layout.name, range(len(layout.headers))))
        )
        yield Question(Problem("missing_column", message, remedy, Place(text=name)))
    for key, position in layout.positions.items():
        rivals = [] if key in options.columns else _rivals(sheet, layout, kind, key)
        if rivals:
            shown = {at: f"{layout.name(at)} ({column_letter(at)})" for at in (position, *rivals)}
            message = _("More than one column could be “{name}”: {columns}.").format(
                name=_(kind.column(key).label), columns=listed(shown.values())
            )
            remedy = _("Choose one, as in --column {key}={letter}.").format(
                key=key, letter=column_letter(position)
            )
            yield Question(
                Problem("ambiguous_column", message, remedy, Place(text=name)),
                [(text, options.with_column(key, at)) for at, text in shown.items()],
            )


def layout_warnings(
    sheet: Sheet, layout: Layout, kind: type[Table], name: str
) -> Iterator[Problem]:
    place = Place(text=name)
    ignored = [at for at in layout.unread if sheet.columns[at].filled[layout.first_row :].any()]
    if ignored:
        columns = listed(map(layout.name, ignored), most=60)
        message = _("These columns were not read: {columns}.").format(columns=columns)
        yield warning("ignored_columns", message, place=place)
    for key in layout.guessed:
        if layout.header_row is not None:
            message = _("The column “{header}” was taken for “{name}” because of what it holds.")
            header = layout.name(layout.positions[key])
            message = message.format(header=header, name=_(kind.column(key).label))
            yield warning("guessed_column", message, place=place)


def is_value(text: str) -> bool:
    """Whether a cell is a number or a date, or a mistyped one, rather than words."""
    digits = sum(map(str.isdigit, text))
    return digits > 0 and (2 * digits >= len(text) or is_number(text) or bool(date_readings(text)))


def _find_header(
    sheet: Sheet, kind: type[Table], options: ReadOptions
) -> tuple[int | None, int, list[str]]:
    """The header's row, the first row under it, and each column's header."""
    blank = [""] * len(sheet.columns)
    if options.header_row is not None:
        if not 0 < options.header_row <= len(sheet):
            return None, options.header_row, blank
        at = options.header_row - 1
        return _with_second_row(sheet, at, kind, options)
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
    if best and (merit(best)[0] > _REQUIRED_WORTH or not any(map(is_value, best[2]))):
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


def _position(wanted: str | int | None, headers: Sequence[str], name: str) -> int | None:
    if not isinstance(wanted, str):
        return wanted if wanted is not None and wanted < len(headers) else None
    if not wanted:
        return None
    letters = [column_letter(at) for at in range(len(headers))]
    for form, names in ((folded, headers), (squashed, headers), (str.upper, letters)):
        if form(wanted) and form(wanted) in (formed := [form(one) for one in names]):
            return formed.index(form(wanted))
    raise refusal(
        "missing_column",
        _("No column has the header “{header}”.").format(header=wanted),
        _("Use one of: {choices}.").format(choices=listed(filter(None, headers), most=60)),
        Place(text=name),
    )


def _with_clocks(layout: Layout, kind: type[Table], samples: list[list[str]]) -> Layout:
    """Logs often hold "Start date" and then "Start time"."""

    def is_clock(at: int) -> bool:
        return at < len(samples) and 2 * sum(map(is_time_of_day, samples[at])) > len(samples[at])

    positions, clocks = dict(layout.positions), {}
    for key, at in layout.positions.items():
        if kind.column(key).type is CellType.DATE:
            if is_clock(at) and at - 1 in layout.unread:
                positions[key], clocks[key] = at - 1, at
            elif is_clock(at + 1) and at + 1 in layout.unread and ":" not in "".join(samples[at]):
                is_named = key in matches(layout.headers[at + 1], kind)
                if is_named or re.search(
                    r"(?<!down)(?<!down )time$|시각$|^시간$|^$", folded(layout.headers[at + 1])
                ):
                    clocks[key] = at + 1
    return replace(layout, positions=positions, clocks=clocks)


def _with_guess(
    layout: Layout, column: Column, kind: type[Table], samples: list[list[str]]
) -> Layout:
    """A lone column of numbers, or a column of states under a header that is not known."""
    free = [at for at in layout.unread if samples[at]]
    if column.flags:
        fitting = [at for at in free if all(choice_named(column, text) for text in samples[at])]
        fitting = (
            fitting or [at for at in free if {True, False} == set(truths(samples[at]) or ())][:1]
        )
    elif column.key == kind.bare_column and (layout.header_row is None or len(samples) == 1):
        fitting = [at for at in free if 2 * sum(map(is_value, samples[at])) > len(samples[at])]
    else:
        return layout
    if len(fitting) != 1:
        return layout
    positions = {**layout.positions, column.key: fitting[0]}
    return replace(layout, positions=positions, guessed=(*layout.guessed, column.key))


def _rivals(sheet: Sheet, layout: Layout, kind: type[Table], key: str) -> list[int]:
    """Columns that are not read, name this one as well as its own header does, and differ."""
    position = layout.positions[key]
    own = matches(layout.headers[position], kind).get(key)
    if own is None:
        return []

    def values(at: int) -> np.ndarray:
        return sheet.columns[at].texts[sheet.columns[at].codes[layout.first_row :]]

    def is_rival(at: int) -> bool:
        other = matches(layout.headers[at], kind).get(key)
        if other is None or not values(at).any() or np.array_equal(values(at), values(position)):
            return False
        if other.unit and own.unit and other.unit != own.unit:
            return False  # one quantity, given in two units
        is_loose = own.rank[0] > LABEL and kind.column(key).type is CellType.NUMBER
        return other.rank == own.rank or (is_loose and other.rank[0] == own.rank[0])

    return [at for at in layout.unread if is_rival(at)]
