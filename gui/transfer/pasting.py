"""Pasting a range from a spreadsheet."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial

from engine.core.i18n import _
from engine.core.problems import InputError
from engine.core.progress import Cancelled
from engine.study.importing import in_own_unit, table_of
from engine.tables.columns import Column
from engine.tables.delimited import guess_separator, top_rows
from engine.tables.headers import assign
from engine.tables.layout import header_rating
from engine.tables.options import ReadOptions
from engine.tables.reading import Reading, examine, looks_like_header
from engine.tables.source import Source
from engine.tables.table import Table
from engine.tables.units import unit_named
from engine.tables.words import unguarded
from gui.context import Context
from gui.transfer.importing import import_source
from gui.transfer.target import Target

_TITLE_ROWS = 5


@dataclass(frozen=True)
class Block:
    """The selection that is pasted into."""

    rows: range
    width: int
    columns: Sequence[Column | None]  # from its left edge onward; None cannot be edited


def paste(context: Context, target: Target, text: str, block: Block) -> None:
    """Whole records with their headers are imported; anything else lands at the selection."""
    kind = type(getattr(target.subject(), target.field))
    with context.attempting():
        rating = partial(header_rating, kind=kind, options=ReadOptions())
        separator = "\t" if "\t" in text else guess_separator(text, rating)
        top = top_rows(text, separator)
        required = {column.key for column in kind.columns if column.required}
        for row in top[:-1][:_TITLE_ROWS]:
            if looks_like_header(row, kind) and required <= set(assign(row, kind)):
                destination = table_of(target.subject(), target.field)
                import_source(context, Source(text), [destination], target)
                return
        if len(top) > 1 and _names_columns(top[0], kind, block):
            _paste_columns(context, target, text, block)
        elif text:
            _paste_cells(context, target, text, block)


def _names_columns(row: list[str], kind: type[Table], block: Block) -> bool:
    first = block.columns[0] if block.columns else None
    is_own_header = len(row) == 1 and first is not None and first.key in assign(row, kind)
    return is_own_header or looks_like_header(row, kind)


def _paste_columns(context: Context, target: Target, text: str, block: Block) -> None:
    """Some columns with their headers, for rows that exist: each goes where its header says."""
    reading = _settled(context, target, text, ReadOptions(header_row=1))
    read = in_own_unit(target.subject(), reading.imported.table, reading.imported.own_unit)
    typed = {
        key: [target.stored_text(read.column(key), read.text(at, key)) for at in range(len(read))]
        for key in reading.layout.positions
    }
    rows = reading.origin.rows - reading.layout.first_row - 1 + block.rows.start
    table: Table = getattr(target.subject(), target.field)
    target.commit(table.with_texts(rows, typed), _("Paste"))


def _paste_cells(context: Context, target: Target, text: str, block: Block) -> None:
    table: Table = getattr(target.subject(), target.field)
    lines = [line or [""] for line in csv.reader(io.StringIO(text, None), dialect="excel-tab")]
    is_one_cell = len(lines) == len(lines[0]) == 1
    # A whole column of a spreadsheet ends in a million blanks. They clear cells, but add no rows.
    while len(lines) > max(1, len(table) - block.rows.start) and not "".join(lines[-1]).strip():
        lines.pop()
    columns = {at: one for at, one in enumerate(block.columns[: max(map(len, lines))]) if one}
    stored = cache(lambda key, cell: target.stored_text(table.column(key), unguarded(cell)))
    typed = {
        column.key: [stored(column.key, (line[at:] or [""])[0]) for line in lines]
        for at, column in columns.items()
    }
    if not text.strip() and block.rows.start >= len(table):
        return
    if text.strip() and any(column.is_numeric or column.flags for column in columns.values()):
        _settle(context, target, text, columns, typed)
    rows = range(block.rows.start, block.rows.start + len(lines))
    if is_one_cell:  # it fills the selection
        only, rows = next(iter(typed.values()), lines[0]), block.rows
        typed = {one.key: only * len(rows) for one in block.columns[: block.width] if one}
    pasted = context.wait_for(_("Pasting…"), lambda: table.with_texts(rows, typed))
    target.commit(pasted, _("Paste"))


def _settle(
    context: Context,
    target: Target,
    text: str,
    columns: dict[int, Column],
    typed: dict[str, list[str]],
) -> None:
    """Rewrite numbers, dates and flags in their plain form, asking where they read two ways."""
    item = target.subject()
    own_unit = unit_named(item.own_unit()) or item.own_unit()
    positions: dict[str, int | None] = {
        one.key: None for one in getattr(item, target.field).columns
    }
    positions |= {column.key: at for at, column in columns.items()}
    units = {column.key: own_unit for column in columns.values() if column.own_unit}
    options = ReadOptions(positions, header_row=0, separator="\t", units=units)
    reading = _settled(context, target, text, options)
    read = reading.imported.table

    def rewrite() -> None:
        for key in reading.layout.positions:
            is_flag = key in reading.true_means
            if is_flag or read.column(key).is_numeric:
                for at, number in enumerate(reading.origin.rows.tolist()):
                    if is_flag or typed[key][number - 1].strip():
                        typed[key][number - 1] = read.text(at, key)

    context.wait_for(_("Pasting…"), rewrite)


def _settled(context: Context, target: Target, text: str, options: ReadOptions) -> Reading[Table]:
    from gui.transfer.import_dialog import question_text

    source, kind = Source(text), type(getattr(target.subject(), target.field))
    while True:
        reading = context.wait_for(_("Pasting…"), partial(examine, source, kind, options, False))
        open_questions = [one for one in reading.questions if one.problem.code != "missing_column"]
        if not open_questions:
            return reading
        question = open_questions[0]
        if not question.answers:
            raise InputError(question.problem)
        answer = context.dialogs.ask(question_text(question), [one[0] for one in question.answers])
        if answer is None:
            raise Cancelled
        options = question.answers[answer][1]
