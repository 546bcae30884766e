"""Reading a declared table from a file or from pasted text, by its columns' declarations alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Generic, TypeVar

import numpy as np

from engine.core.i18n import _
from engine.core.problems import InputError, Place, Problem, refusal, warning
from engine.core.progress import stage
from engine.tables.body import find_body, ragged_row
from engine.tables.decoding import ENCODINGS
from engine.tables.headers import assign
from engine.tables.layout import (
    Layout,
    find_layout,
    header_rating,
    is_value,
    layout_questions,
    layout_warnings,
)
from engine.tables.options import Question, ReadOptions
from engine.tables.read_dates import read_dates
from engine.tables.read_numbers import read_numbers
from engine.tables.read_words import fill_merged, read_words
from engine.tables.records import Records
from engine.tables.sheet import RawColumn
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


def examine(source: Source, kind: type[T], options: ReadOptions) -> Reading[T]:
    """Read what can be read, and collect the questions that the file leaves open."""
    with stage(0.0, 0.7):
        opened = source.open(options, partial(header_rating, kind=kind, options=options))
    sheet, name = opened.sheet, source.name
    if len(opened.sheet_names) > 1:
        name = _("{file}, sheet “{sheet}”").format(file=name, sheet=sheet.name)
    if not sheet.top and len(opened.sheet_names) < 2:
        raise refusal(
            "empty_file", _("There is nothing in it."), _("Choose another file."), Place(text=name)
        )
    with stage(0.7, 0.8):
        layout = find_layout(sheet, kind, options, name)
        body = find_body(sheet, layout, kind)
        raw = {key: sheet.columns[at].take(body.rows) for key, at in layout.positions.items()}
    for key, value in options.constants.items():
        raw[key] = RawColumn(np.array([value], dtype=object), np.zeros(len(body.rows), np.int64))
    records = Records(name, sheet, layout, body.rows, kind, options, raw)
    records.questions += filter(None, [opened.question])
    records.questions += layout_questions(sheet, layout, kind, options, name)
    if (row := ragged_row(sheet, layout, body.rows)) is not None:
        records.questions.append(Question(_ragged(name, row)))
    with stage(0.8, 1.0):
        fill_merged(records)
        units, own_unit = read_numbers(records)
        read_dates(records)
        true_means = read_words(records)
    headers = {key: layout.name(at) for key, at in layout.positions.items() if layout.headers[at]}
    origin = Origin(name, body.rows + 1, headers)
    warnings = (
        *opened.warnings,
        *layout_warnings(sheet, layout, kind, name),
        *body.warnings(name),
        *records.warnings,
        *(() if options.encoding else _assumed_encoding(records, opened.encoding)),
    )
    imported = Imported(kind(records.cells).read_from(origin), own_unit, warnings)
    return Reading(opened, layout, origin, units, true_means, records.questions, imported)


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


def _ragged(name: str, row: int) -> Problem:
    place = ", ".join(filter(None, [name, _("row {number}").format(number=row + 1)]))
    return Problem(
        "ragged_row",
        _("The row's cells do not line up with the headers."),
        _("Put quotation marks around a cell that holds the separator, such as 1,250."),
        Place(text=place),
    )
