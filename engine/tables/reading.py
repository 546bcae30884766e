"""Reading a declared table from a file or from pasted text, by its columns' declarations alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Generic, TypeVar

import numpy as np

from engine.core.arrays import Ints
from engine.core.i18n import _
from engine.core.problems import InputError, Place, Problem, refusal, warning
from engine.core.progress import stage
from engine.tables.body import find_body
from engine.tables.columns import Column
from engine.tables.decoding import ENCODINGS
from engine.tables.forms import Titles, titles_above
from engine.tables.headers import assign
from engine.tables.layout import (
    Layout,
    find_layout,
    header_rating,
    is_value,
    layout_questions,
    layout_warnings,
)
from engine.tables.options import Question, ReadOptions, Step
from engine.tables.recipe.following import follow_recipe
from engine.tables.recipe.meanings import near_names
from engine.tables.recipe.shapes import as_filed, as_typed
from engine.tables.records import Records
from engine.tables.source import Opened, Source
from engine.tables.table import Origin, Table

__all__ = [
    "WORKBOOK_SUFFIXES",
    "Imported",
    "ReadOptions",
    "Reading",
    "examine",
    "looks_like_header",
    "read_table",
    "read_text",
]

T = TypeVar("T", bound=Table)

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")


@dataclass(frozen=True)
class Imported(Generic[T]):
    table: T  # cells that cannot be read keep their text, and show among its problems
    own_unit: str = ""  # the unit that the headers give the table's `own_unit` columns
    warnings: tuple[Problem, ...] = ()
    steps: tuple[Step, ...] = ()
    titles: Titles = ()
    # By key, the power of ten in which a column counts money. One that the file leaves unsaid is
    # not here, and is taken to be in the study's currency.
    money: Mapping[str, int] = field(default_factory=dict)
    currency: str = ""  # of whole money, where the file names it


@dataclass(frozen=True, eq=False)
class Reading(Generic[T]):
    """How a file was understood. While there are questions, the table is only a preview."""

    opened: Opened
    layout: Layout
    origin: Origin
    units: Mapping[str, str]  # by column key, as in the file; "" where it gives none
    true_means: Mapping[str, str]  # for the columns that hold flags; "" while not known
    questions: Sequence[Question]
    imported: Imported[T]
    body: Ints = field(default_factory=lambda: np.zeros(0, np.int64))  # before any were left out
    offers: Sequence[Question] = ()  # that need no answer
    derived: Mapping[str, str] = field(default_factory=dict)  # a key to that of its source

    @property
    def readable(self) -> list[Column]:
        """What a column of the file may be read as."""
        kind = as_filed(type(self.imported.table))
        return [one for one in kind.columns if one.key != kind.kept_column]

    def settled(self) -> Imported[T]:
        if self.questions:
            raise InputError(*(question.problem for question in self.questions))
        return self.imported


def read_table(path: Path, kind: type[T], options: ReadOptions | None = None) -> Imported[T]:
    return examine(Source.of_file(path), kind, options or ReadOptions()).settled()


def read_text(
    text: str, kind: type[T], options: ReadOptions | None = None, name: str = ""
) -> Imported[T]:
    return examine(Source(text, name), kind, options or ReadOptions()).settled()


def looks_like_header(row: Sequence[str], kind: type[Table]) -> bool:
    """Whether a pasted first row names columns instead of holding values."""
    found = assign([cell.strip() for cell in row], kind)
    if not found or any(map(is_value, row)):
        return False
    return len(found) > 1 or all(c.key in found for c in kind.columns if c.required)


def examine(
    source: Source, kind: type[T], options: ReadOptions, reshape: bool = True
) -> Reading[T]:
    """Read what can be read, and collect the questions that the file leaves open.

    Without `reshape`, the rows stay as they are and nothing is derived, as pasted cells need.
    """
    with stage(0.0, 0.7):
        opened = source.open(options, partial(header_rating, kind=kind, options=options))
    sheet, name = opened.sheet, source.name
    if len(opened.sheet_names) > 1:
        name = _("{file}, sheet “{sheet}”").format(file=name, sheet=sheet.name)
    if not sheet.top and len(opened.sheet_names) < 2:
        raise refusal(
            "empty_file", _("There is nothing in it."), _("Choose another file."), Place(text=name)
        )
    filed = as_filed(kind) if reshape else as_typed(kind)
    with stage(0.7, 0.8):
        layout = find_layout(sheet, filed, options, name)
        body = find_body(sheet, layout, filed)
        raw = {key: sheet.columns[at].take(body.rows) for key, at in layout.positions.items()}
    records = Records(name, sheet, layout, body.rows, filed, options, raw)
    records.questions += filter(None, [opened.question])
    records.questions += layout_questions(sheet, layout, filed, options, name)
    with stage(0.8, 1.0):
        own_unit, true_means = follow_recipe(records, reshape)
    layout = records.layout
    headers = {key: records.title(key) for key in (*layout.positions, *records.derived)}
    origin = Origin(name, records.rows + 1, headers if layout.header_row is not None else {})
    warnings = (
        *opened.warnings,
        *layout_warnings(sheet, layout, filed, name),
        *body.warnings(name),
        *records.warnings,
        *(() if options.encoding else _assumed_encoding(records, opened.encoding)),
    )
    table = kind(records.cells, len(records.rows)).read_from(origin)
    titles = titles_above(sheet, layout.header_row or 0)
    steps = tuple(records.steps)
    imported = Imported(table, own_unit, warnings, steps, titles, records.money, records.currency)
    offers = list(near_names(records)) if reshape else []
    units, questions = records.units, records.questions
    return Reading(
        opened,
        layout,
        origin,
        units,
        true_means,
        questions,
        imported,
        body.rows,
        offers,
        records.derived,
    )


def _assumed_encoding(records: Records, encoding: str) -> Iterator[Problem]:
    """A code page is certain only where a header reads as a known word in it."""
    if not encoding.startswith("cp") or not "".join(map(records.header, records.raw)).isascii():
        return
    texts = (text for raw in records.raw.values() for text in raw.texts)
    if example := next((text for text in texts if not text.isascii()), None):
        message = _("The file was read as {encoding}, which gives words such as “{example}”.")
        yield warning(
            "assumed_encoding",
            message.format(encoding=_(ENCODINGS[encoding]), example=example[:30]),
            _("If they look wrong, choose another encoding."),
            Place(text=records.name),
        )
