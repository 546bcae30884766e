"""A report as an Excel workbook: a summary, then a sheet for each table of results or inputs."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from engine.core.files import replacing
from engine.core.formatting import for_spreadsheet, whole
from engine.core.i18n import _, speaking
from engine.core.progress import map_in_stages, tick
from engine.report.blocks import Fact, Facts, Field, Listing, Section
from engine.report.compose import Report
from engine.report.csv_file import write_csv
from engine.report.inputs import date_cell
from engine.tables.dates import to_datetime

ROWS_A_SHEET = 1_048_000  # Excel's limit, less room for the title

_NAME_LETTERS, _CELL_LETTERS = 31, 32_767
_LABEL_WIDTH, _VALUE_WIDTH, _WIDEST_COLUMN = 38, 72, 50
_INK = "#1F3A5F"
_WARM = (0xD5, 0x5E, 0x00)
_SHOWN_NUMBER = re.compile(r"-?[\d,]*\d(?:\.(?P<places>\d+))?(?P<power>e-?\d+)?(?P<percent>%)?")
_TITLE: dict[str, Any] = {"bold": True, "font_size": 15, "font_color": _INK}
_HEADING: dict[str, Any] = {"bold": True, "font_size": 12, "font_color": _INK}
_HEADER = {"bold": True, "font_color": "white", "bg_color": _INK, "text_wrap": True}
_RIGHT: dict[str, Any] = {"align": "right", "indent": 2}  # clear of the filter's arrow
_WRAPPED = {"text_wrap": True, "valign": "top"}
_NOTE: dict[str, Any] = {"font_color": "#555555"}
_CAUTION = {"font_color": "#9C4500"}


def write_workbook(report: Report, path: Path) -> None:
    with speaking(report.language), _opened(path) as book:
        author = report.study.info.author
        book.file.set_properties({"title": report.title[:255], "author": author[:255]})
        summary = _Summary(book, report)
        if report.study.info.notes:
            summary.paragraph(report.study.info.notes)
        map_in_stages(partial(_add_section, book, summary), report.sections)


def write_listing(listing: Listing, path: Path) -> None:
    """One table on its own: a workbook if the name ends in .xlsx, and otherwise CSV."""
    if path.suffix.lower() != ".xlsx":
        write_csv(listing, path)
        return
    with _opened(path) as book:
        _add_listing(book, listing, listing.title, [])


class _Book:
    def __init__(self, file: Any) -> None:
        self.file = file
        self._formats: dict[tuple[Any, ...], Any] = {}

    def style(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._formats:
            self._formats[key] = self.file.add_format(properties)
        return self._formats[key]

    def new_sheet(self, title: str) -> Any:
        """Excel wants a name of at most 31 letters that no other sheet has, in any case."""
        wanted = " ".join(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", title).split()) or _("Table")
        taken = {"history", *(sheet.name.casefold() for sheet in self.file.worksheets())}
        endings = ("" if n == 1 else f" {n}" for n in range(1, len(taken) + 2))
        names = (wanted[: _NAME_LETTERS - len(ending)].rstrip() + ending for ending in endings)
        sheet = self.file.add_worksheet(next(n for n in names if n.casefold() not in taken))
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")
        return sheet

    def text(self, sheet: Any, row: int, column: int, text: str, **style: Any) -> None:
        """Text that stays text, also when it is edited in Excel."""
        text = _within_a_cell(text)
        if text.startswith(("=", "+", "-", "@")):
            style["quote_prefix"] = True
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would write it as XML
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], self.style(**style))
        elif text:
            sheet.write_string(row, column, text, self.style(**style))


class _Summary:
    """The first sheet, written from top to bottom in two columns."""

    def __init__(self, book: _Book, report: Report) -> None:
        self._book, self._row = book, 0
        self._sheet = book.new_sheet(_("Summary"))
        self._sheet.hide_gridlines(2)
        self._sheet.set_column(0, 0, _LABEL_WIDTH)
        self._sheet.set_column(1, 1, _VALUE_WIDTH)
        self.heading(report.title, _TITLE)
        self.facts(report.title_block)

    def heading(self, text: str, style: dict[str, Any]) -> None:
        self._row += self._row > 0
        self._book.text(self._sheet, self._row, 0, text, **style)
        self._row += 1

    def paragraph(self, text: str, **style: Any) -> None:
        # Excel does not fit a row to merged cells.
        self._sheet.set_row(self._row, _height(text, _LABEL_WIDTH + _VALUE_WIDTH))
        self._sheet.merge_range(self._row, 0, self._row, 1, "", self._book.style(**_WRAPPED))
        self._book.text(self._sheet, self._row, 0, text, **_WRAPPED, **style)
        self._row += 1

    def facts(self, facts: Sequence[Fact]) -> None:
        for fact in facts:
            self._book.text(self._sheet, self._row, 0, fact.label, **_WRAPPED, **_NOTE)
            self._book.text(self._sheet, self._row, 1, fact.value, **_WRAPPED)
            self._row += 1
        self._sheet.ignore_errors({"number_stored_as_text": "A1:B1048576"})

    def link(self, title: str, sheet_name: str) -> None:
        self._book.text(self._sheet, self._row, 0, title, **_WRAPPED, **_NOTE)
        said = _("See the sheet “{name}”").format(name=sheet_name)
        self._sheet.write_url(self._row, 1, f"internal:'{sheet_name}'!A1", string=said)
        self._row += 1


@contextmanager
def _opened(path: Path) -> Iterator[_Book]:
    """Rows go to disk as they are written, so that a long table takes no memory."""
    with replacing(path) as scratch, TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        file = xlsxwriter.Workbook(scratch, {"constant_memory": True, "tmpdir": folder})
        try:
            yield _Book(file)
            file.close()
        except FileCreateError as error:
            raise error.args[0] from error
        finally:
            for sheet in file.worksheets():
                with suppress(OSError):
                    sheet.row_data_fh.close()


def _add_section(book: _Book, summary: _Summary, section: Section) -> None:
    summary.heading(section.title, _HEADING)
    for finding in section.findings:
        summary.paragraph(finding.text, **(_CAUTION if finding.tone == "caution" else {}))
    for problem in section.problems:
        summary.paragraph(str(problem), **_CAUTION)

    def add(block: object) -> None:
        if isinstance(block, Facts):
            summary.heading(block.title, {"bold": True})
            summary.facts(block.facts)
        elif isinstance(block, Listing):
            is_input = any(block is own for own in section.inputs)
            name = _("Input - {title}").format(title=block.title) if is_input else block.title
            above = [f"{section.title}: {block.title}", block.note]
            tables.extend((block.title, sheet) for sheet in _add_listing(book, block, name, above))

    tables: list[tuple[str, str]] = []
    map_in_stages(add, [*section.blocks, *section.inputs])
    if tables:
        summary.heading(_("Tables"), {"bold": True})
    for title, sheet_name in tables:
        summary.link(title, sheet_name)
    if section.method:
        summary.heading(_("Method and assumptions"), {"bold": True})
    for paragraph in section.method:
        summary.paragraph(paragraph)


def _add_listing(book: _Book, listing: Listing, name: str, above: Sequence[str]) -> list[str]:
    """Returns the names of its sheets: more than one where Excel has too few rows."""
    names = []
    for start in range(0, max(len(listing), 1), ROWS_A_SHEET):
        rows = range(start, min(start + ROWS_A_SHEET, len(listing)))
        sheet = book.new_sheet(name)
        for row, (text, style) in enumerate(zip(above, (_HEADING, _NOTE), strict=False)):
            book.text(sheet, row, 0, text, **style)
        top = len(above) + 1 if any(above[1:]) else len(above)
        _add_header(book, sheet, listing, top, len(rows))
        for row in rows:
            if row % 500 == 0:
                tick(row / len(listing))
            style = {"valign": "top", "bold": row in listing.emphasised}
            for column, field in enumerate(listing.fields):
                own = style | _tinted(field.tint(row))
                _add_cell(book, sheet, (top + 1 + row - start, column), field, row, own)
        names.append(sheet.name)
    return names


def _tinted(tint: float) -> dict[str, Any]:
    """In a few steps, since a workbook has room for only so many formats."""
    shade = (round(255 + round(tint * 25) / 25 * (part - 255)) for part in _WARM)
    return {"bg_color": "#{:02X}{:02X}{:02X}".format(*shade)} if tint else {}


def _add_header(book: _Book, sheet: Any, listing: Listing, top: int, rows: int) -> None:
    widths = []
    for column, field in enumerate(listing.fields):
        shown = (field.text(row) for row in range(min(len(listing), 200)))
        longest = max(min(_width(field.raw_label or field.label), 22), *map(_width, shown), 6)
        widths.append(min(longest + 4, _WIDEST_COLUMN))
        sheet.set_column(column, column, widths[-1])
        is_left = field.is_text or field.format is date_cell
        book.text(
            sheet,
            top,
            column,
            field.raw_label or field.label,
            **_HEADER,
            **({} if is_left else _RIGHT),
        )
    if listing.fields:
        sheet.autofilter(top, 0, top + rows, len(widths) - 1)
    sheet.freeze_panes(top + 1, 0)
    sheet.repeat_rows(top)
    if listing.landscape or sum(widths) > 100:
        sheet.set_landscape()


def _add_cell(
    book: _Book, sheet: Any, at: tuple[int, int], field: Field, row: int, style: dict[str, Any]
) -> None:
    value = field.values[row]
    if isinstance(value, str):
        book.text(sheet, at[0], at[1], value, **style, text_wrap=len(value) > _WIDEST_COLUMN // 2)
    elif value is None or math.isnan(value):
        return
    elif math.isinf(value):
        book.text(sheet, at[0], at[1], field.text(row), **style, **_RIGHT)
    elif field.format is date_cell:
        moment = to_datetime(value)
        if moment.year <= 1900:  # Excel has no earlier dates
            book.text(sheet, at[0], at[1], field.text(row), **style)
            return
        clock = " hh:mm:ss" if moment.second else " hh:mm" if moment.hour or moment.minute else ""
        sheet.write_datetime(
            *at, moment, book.style(**style, align="left", num_format=f"yyyy-mm-dd{clock}")
        )
    else:
        shown_as = _number_format(float(value), for_spreadsheet(field.text(row)))
        sheet.write_number(*at, float(value), book.style(**style, **_RIGHT, num_format=shown_as))


def _number_format(value: float, shown: str) -> str:
    """The cell keeps every digit, and shows those that the report shows."""
    if not (match := _SHOWN_NUMBER.fullmatch(shown)):
        return "General"
    read = float(shown.replace(",", "").removesuffix("%")) / (100 if match["percent"] else 1)
    if abs(read - value) > max(0.5, 0.1 * abs(value)):  # the report shows it in another unit
        return "General"
    places = "." + "0" * len(match["places"]) if match["places"] else ""
    digits = ("#,##0" if "," in shown else "0") + places
    return digits + ("E+00" if match["power"] else "") + (match["percent"] or "")


def _within_a_cell(text: str) -> str:
    """Excel counts in UTF-16, where a rare letter takes two places."""
    if (
        2 * len(text) <= _CELL_LETTERS
        or len(coded := text.encode("utf-16-le", "replace")) <= 2 * _CELL_LETTERS
    ):
        return text
    note = _("[Cut short: the text has {count} characters, more than a cell of Excel holds.]")
    note = note.format(count=whole(len(text)))
    kept = coded[: 2 * (_CELL_LETTERS - len(note) - 1)].decode("utf-16-le", "ignore")
    return f"{note} {kept}"


def _width(text: str) -> int:
    """In digits' widths; Hangul takes two."""
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text[:2000])


def _height(text: str, width: int) -> float:
    lines = sum(_width(line) // width + 1 for line in text.split("\n"))
    return min(15.0 * lines + 3, 409)
