"""Sheets of tables."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from engine.core.i18n import _
from engine.core.progress import tick
from engine.report.blocks import Field
from engine.report.inputs import date_cell
from engine.report.terminal import text_width
from engine.report.workbook.book import HEADING, INK, NOTE, Book
from engine.report.workbook.cells import LEFT, RIGHT, WIDEST_COLUMN, add_cell
from engine.report.workbook.plan import Stack, by_heading

ROWS_A_SHEET = 1_048_000  # Excel's limit, less room for the title

_HEADING_WIDTH = 24
_HEADER = {"bold": True, "font_color": "white", "bg_color": INK, "text_wrap": True}
_Row = tuple[str, list[Field | None], int, bool]  # its section, fields, number, and whether bold


def add_tables(book: Book, name: str, stacks: Sequence[Stack], titled: bool = True) -> str:
    """One under another. Returns the name that the sheet got."""
    sheets = [_new_sheet(book, name, stacks)]
    top = 0 if titled else _add_title_block(book, sheets[0], stacks[0].parts[0][1].titles)
    for stack in stacks:
        rows = _rows(stack)
        for start in range(0, max(len(stack), 1), ROWS_A_SHEET):
            if start:
                sheets.append(_new_sheet(book, name, stacks))
                top = 0
            top += _add_title(book, sheets[-1], top, stack) if titled else 0
            last = _add_table(book, sheets[-1], top, stack, islice(rows, ROWS_A_SHEET))
            if len(stacks) == 1 and (width := len(_header(stack))):
                sheets[-1].autofilter(top, 0, last, width - 1)
                sheets[-1].freeze_panes(top + 1, 0)
                sheets[-1].repeat_rows(top)
            top = last + 2
    return str(sheets[0].name)


def _header(stack: Stack) -> list[tuple[str, Field]]:
    columns = [(heading, field) for (heading, _count), field in stack.columns().items()]
    sections = Field(_("Section"), [section for section, _listing in stack.parts])
    return [(sections.label, sections), *columns] if stack.parts[1:] else columns


def _new_sheet(book: Book, name: str, stacks: Sequence[Stack]) -> Any:
    sheet, widths = book.new_sheet(name), dict[int, int]()
    for stack in stacks:
        for column, (heading, field) in enumerate(_header(stack)):
            longest = max(
                min(text_width(heading), _HEADING_WIDTH), *map(text_width, _samples(field)), 6
            )
            widths[column] = max(widths.get(column, 0), min(longest + 4, WIDEST_COLUMN))
    for column, width in widths.items():
        sheet.set_column(column, column, width)
    if sum(widths.values()) > 100:
        sheet.set_landscape()
    return sheet


def _samples(field: Field) -> Iterator[str]:
    """Money is written in full here, so it is wider than on paper."""
    for row in range(min(len(field.values), 200)):
        value = field.values[row]
        yield field.text(row)[:WIDEST_COLUMN]
        if isinstance(value, float) and 1e5 <= abs(value) < 1e18 and field.format is not date_cell:
            yield f"{value:,.0f}"


def _add_title(book: Book, sheet: Any, top: int, stack: Stack) -> int:
    """Returns the rows that it takes."""
    book.text(sheet, top, 0, stack.heading, **HEADING)
    book.text(sheet, top + 1, 0, stack.note, **NOTE)
    return 3 if stack.note else 2


def _add_title_block(book: Book, sheet: Any, titles: Sequence[Sequence[str]]) -> int:
    """Returns the rows that it takes, with a blank one under it."""
    for row, cells in enumerate(titles):
        for column, text in enumerate(cells):
            book.text(sheet, row, column, text, bold=row == 0)
    return len(titles) + bool(titles)


def _rows(stack: Stack) -> Iterator[_Row]:
    columns = stack.columns()
    for section, listing in stack.parts:
        fields = [*map(by_heading(listing).get, columns)]
        for row in range(len(listing)):
            if row % 500 == 0:
                tick(row / len(listing))
            yield section, fields, row, row in listing.emphasised


def _add_table(book: Book, sheet: Any, top: int, stack: Stack, rows: Iterator[_Row]) -> int:
    """Returns its last row."""
    if any(text_width(heading) > _HEADING_WIDTH for heading, _field in _header(stack)):
        sheet.set_row(top, 32)
    for column, (heading, headed) in enumerate(_header(stack)):
        is_left = headed.is_text or headed.format is date_cell
        book.text(sheet, top, column, heading, **_HEADER, **(LEFT if is_left else RIGHT))
    first, at = int(len(stack.parts) > 1), top
    for at, (section, fields, row, is_bold) in enumerate(rows, top + 1):
        style = {"valign": "top", "bold": is_bold}
        if first:
            book.text(sheet, at, 0, section, **style, **LEFT)
        for column, field in enumerate(fields, first):
            if field:
                add_cell(book, sheet, (at, column), field, row, style)
    return at
