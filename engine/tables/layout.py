"""Which of a sheet's columns is which."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.problems import Place, Problem, warning
from engine.tables.cells import choice_named
from engine.tables.columns import CellType, Column
from engine.tables.dates import is_time_of_day
from engine.tables.header_rows import find_header
from engine.tables.header_rows import header_rating as header_rating
from engine.tables.header_rows import is_value as is_value
from engine.tables.headers import LABEL, assign, matches
from engine.tables.options import Question, ReadOptions
from engine.tables.recipe.likeness import likeness
from engine.tables.recipe.looks import Survey, first_looks
from engine.tables.recipe.missing import missing_columns, missing_question
from engine.tables.recipe.naming import position_of, positions_of, reference
from engine.tables.recipe.shapes import as_filed
from engine.tables.sheet import Sheet, column_letter
from engine.tables.table import Table
from engine.tables.words import folded, truths

# Headers under which 2:30 is no time of day.
_LENGTH_OF_TIME = re.compile(
    r"down ?time|dur[aé]|hours|\bhrs\b|length|elapsed|lost|dauer"
    r"|기간|소요|지속|(?:정지|수리|운전) ?시간"
)


@dataclass(frozen=True)
class Layout:
    header_row: int | None  # an index from 0, like `first_row`
    first_row: int
    headers: Sequence[str]
    positions: Mapping[str, int]  # by column key; the first, of several that are joined or stacked
    clocks: Mapping[str, int]  # where a date's time of day stands in a column of its own
    guessed: tuple[str, ...] = ()  # keys that were found by their values, not their headers
    joined: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    stacked: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    ignored: frozenset[int] = frozenset()  # unread, and not to be asked about
    is_form: bool = False  # the table knows this header as a whole

    def name(self, position: int) -> str:
        return " ".join(self.headers[position].split()) or column_letter(position)

    def reference(self, position: int) -> str:
        return reference(position, self.headers)

    @property
    def keys(self) -> dict[int, str]:
        """By position, the column that each is read as."""
        several = (*self.joined.items(), *self.stacked.items())
        parts = {at: key for key, positions in several for at in positions}
        return parts | {at: key for key, at in self.positions.items()}

    @property
    def unread(self) -> list[int]:
        used = {*self.keys, *self.clocks.values()}
        return [position for position in range(len(self.headers)) if position not in used]


def fit_of(sheet: Sheet, kind: type[Table]) -> int:
    """How well a sheet's headers and values suit a kind of table, to choose among kinds."""
    layout = find_layout(sheet, kind, ReadOptions(), "")
    looks = first_looks(sheet, layout.first_row, layout.headers)
    survey = Survey(looks, ReadOptions(), dict(layout.positions), set(), dict(layout.stacked))
    survey.guessed += layout.guessed
    return likeness(survey, as_filed(kind))


def find_layout(sheet: Sheet, kind: type[Table], options: ReadOptions, name: str) -> Layout:
    kind, form = as_filed(kind), kind.form_in(sheet.top)
    if form and options.header_row not in (None, *range(form.header_row + 1, form.first_row + 1)):
        form = None
    header_row, first_row, headers = (
        (form.header_row, form.first_row, form.headers)
        if form
        else find_header(sheet, kind, options)
    )
    chosen = {key: positions_of(wanted, headers, name) for key, wanted in options.columns.items()}
    stacked = {key: positions_of(wanted, headers, name) for key, wanted in options.stacks.items()}
    ignored = {position_of(header, headers, name) for header in options.ignored}
    taken = ignored.union(*chosen.values(), *stacked.values())
    free = ["" if at in taken else header for at, header in enumerate(headers)]
    named = form.positions if form else assign(free, kind)
    positions = {k: at for k, at in named.items() if not options.decides(k) and at not in taken}
    positions |= {key: own[0] for key, own in (chosen | stacked).items() if own}
    survey = Survey(first_looks(sheet, first_row, headers), options, positions, taken, stacked)
    for shape in kind.shapes:
        shape.recognise(survey)
    joined = {key: own for key, own in chosen.items() if len(own) > 1}
    layout = Layout(
        header_row, first_row, headers, survey.positions, {}, (*survey.guessed,), joined
    )
    layout = replace(layout, stacked=survey.stacked, ignored=frozenset(ignored), is_form=bool(form))
    samples = [
        [row[at] for index, row in sheet.top.items() if index >= first_row and row[at]]
        for at in range(len(headers))
    ]
    layout = _with_clocks(layout, kind, samples)
    for column in kind.columns:
        if column.key not in layout.positions and not options.decides(column.key):
            layout = _with_guess(layout, column, kind, samples)
    return layout


def layout_questions(
    sheet: Sheet, layout: Layout, kind: type[Table], options: ReadOptions, name: str
) -> Iterator[Question]:
    if missing := missing_columns({*layout.positions, *options.constants}, kind):
        looks = first_looks(sheet, layout.first_row, layout.headers)
        unread = [looks[at] for at in layout.unread]
        yield missing_question(missing, unread, layout.headers, options, name)
    for key, position in layout.positions.items():
        is_settled = options.decides(key) or layout.is_form
        if rivals := [] if is_settled else _rivals(sheet, layout, kind, key):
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
    if ignored and not kind.kept_column:
        columns = listed(map(layout.name, ignored), most=60)
        message = _("These columns were not read: {columns}.").format(columns=columns)
        yield warning("ignored_columns", message, place=place)
    for key in layout.guessed:
        if layout.header_row is not None:
            message = _("The column “{header}” was taken for “{name}” because of what it holds.")
            header = layout.name(layout.positions[key])
            message = message.format(header=header, name=_(kind.column(key).label))
            yield warning("guessed_column", message, place=place)


def _with_clocks(layout: Layout, kind: type[Table], samples: list[list[str]]) -> Layout:
    """Logs often hold "Start date" and then "Start time"."""

    def is_clock(at: int) -> bool:
        return at < len(samples) and 2 * sum(map(is_time_of_day, samples[at])) > len(samples[at])

    free = set(layout.unread) - layout.ignored
    positions, clocks = dict(layout.positions), {}
    for key, at in layout.positions.items():
        if kind.column(key).type is CellType.DATE and key not in layout.joined:
            if is_clock(at) and at - 1 in layout.unread:
                positions[key], clocks[key] = at - 1, at
            elif is_clock(at + 1) and at + 1 in free and ":" not in "".join(samples[at]):
                is_named = key in matches(layout.headers[at + 1], kind)
                if is_named or not _LENGTH_OF_TIME.search(folded(layout.headers[at + 1])):
                    clocks[key] = at + 1
    return replace(layout, positions=positions, clocks=clocks)


def _with_guess(
    layout: Layout, column: Column, kind: type[Table], samples: list[list[str]]
) -> Layout:
    """A lone column of numbers, or a column of states under a header that is not known."""
    free = [at for at in layout.unread if samples[at] and at not in layout.ignored]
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

    return [at for at in layout.unread if at not in layout.ignored and is_rival(at)]
