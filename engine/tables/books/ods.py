"""The marks of an OpenDocument workbook."""

import math
import re
import zipfile
from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element, iterparse
from xml.parsers import expat

from engine.core.progress import tick
from engine.tables.books.extent import Census
from engine.tables.books.marks import PERCENT, STYLED_ROWS, Marks
from engine.tables.books.styles import Style, ods_style
from engine.tables.limits import check_size
from engine.tables.sheet import Suffix, Uncalculated

CONTENT = "content.xml"

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLED_COLUMNS = 200
_NUMBER_AND_WORDS = re.compile(r"-?(\d[\d.,'\s]*)(?![Ee][+-]?\d)([^\d.,'\s].*)")


def ods_marks(archive: zipfile.ZipFile, name: str) -> dict[str, Marks]:
    sheets, marks, census, row = {}, Marks(), Census(), 0
    styles: dict[str | None, Style] = {}
    defaults: list[str | None] = []  # each column's style, for cells that name none
    with archive.open(CONTENT) as stream:
        for _event, element in iterparse(stream):
            if element.tag == f"{_TABLE}table-row":
                tick()
                rows = range(row, row + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                _mark_row(marks, census, element, rows, name)
                for cell, positions in _filled_cells(element) if row < STYLED_ROWS else ():
                    for at, position in product(rows[:STYLED_ROWS], positions):
                        default = defaults[position] if position < len(defaults) else None
                        own = cell.get(f"{_TABLE}style-name", default)
                        marks.style(at, position, styles.get(own))
                row = rows.stop
                element.clear()
            elif element.tag.endswith("}style"):
                styles.update([ods_style(element)])
            elif element.tag == f"{_TABLE}table-column" and len(defaults) < _STYLED_COLUMNS:
                repeats = int(element.get(f"{_TABLE}number-columns-repeated", 1))
                default = element.get(f"{_TABLE}default-cell-style-name")
                defaults += [default] * min(repeats, _STYLED_COLUMNS)
            elif element.tag == f"{_TABLE}table":
                marks.extent = census.extent()
                sheets[element.get(f"{_TABLE}name", "")] = marks
                marks, census, row, defaults = Marks(), Census(), 0, []
    for marks in sheets.values():  # the library loads every sheet at once
        check_size(marks.extent.rows, marks.extent.columns, name)
    return sheets


def ods_without_strays(archive: zipfile.ZipFile, marks: dict[str, Marks]) -> dict[str, bytes]:
    """The entries that change."""
    content, finder = archive.read(CONTENT), _Strays(marks)
    finder.parser.Parse(content, True)
    pieces, kept_from = [], 0
    for start, last_tag in finder.spans:
        opening_end = content.index(b">", start) + 1
        is_empty_tag = content[:opening_end].endswith(b"/>")
        pieces += [content[kept_from:start], b"<table:table-cell/>"]
        kept_from = opening_end if is_empty_tag else content.index(b">", last_tag) + 1
    return {CONTENT: b"".join([*pieces, content[kept_from:]])}


class _Strays:
    """Finds where each stray cell stands in the XML."""

    def __init__(self, marks: dict[str, Marks]) -> None:
        self.spans: list[tuple[int, int]] = []  # of its opening tag and its closing tag
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self._marks = marks
        self._strays: tuple[tuple[int, int], ...] = ()
        self._row = self._next_row = self._position = 0
        self._opened: int | None = None

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._strays = self._marks[attributes.get("table:name", "")].extent.strays
            self._next_row = 0
        elif tag == "table:table-row":
            self._row, self._position = self._next_row, 0
            self._next_row += int(attributes.get("table:number-rows-repeated", 1))
        elif tag.endswith("table-cell"):
            if (self._row, self._position) in self._strays:
                self._opened = self.parser.CurrentByteIndex
            self._position += int(attributes.get("table:number-columns-repeated", 1))

    def _end(self, tag: str) -> None:
        if tag.endswith("table-cell") and self._opened is not None:
            self.spans.append((self._opened, self.parser.CurrentByteIndex))
            self._opened = None


def _mark_row(marks: Marks, census: Census, row: Element, rows: range, name: str) -> None:
    cells = list(_filled_cells(row))
    check_size(len(rows) * sum(len(positions) for _cell, positions in cells), 1, name)
    if cells and row.get(f"{_TABLE}visibility") in ("collapse", "filter"):
        marks.hidden += rows
    for at in rows if cells else ():
        for cell, positions in cells:
            census.add(at, positions)
            for position in positions:
                _mark_cell(marks, cell, at, position)


def _filled_cells(row: Element) -> Iterator[tuple[Element, range]]:
    position = 0
    for cell in row:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if cell.get(f"{_OFFICE}value-type") or len(cell) or cell.get(f"{_TABLE}formula"):
            yield cell, range(position, position + repeats)
        position += repeats


def _mark_cell(marks: Marks, cell: Element, row: int, position: int) -> None:
    kind = cell.get(f"{_OFFICE}value-type")
    if span := int(cell.get(f"{_TABLE}number-rows-spanned", 0)):
        marks.merges.append(((row, position), (row + span - 1, position)))
    if kind == "percentage":
        marks.show(row, position, PERCENT)
    elif "error" in cell.attrib.values():
        marks.errors[position][row] = "".join(cell.itertext())
    elif kind == "float":
        marks.show(row, position, _suffix(cell))
    elif not kind and not len(cell):
        formula = cell.get(f"{_TABLE}formula", "").partition("=")[2]
        marks.errors[position][row] = Uncalculated(f"={formula}")


def _suffix(cell: Element) -> Suffix | None:
    """A cell keeps the text that it showed, such as "2 days"."""
    shown = _NUMBER_AND_WORDS.fullmatch("".join(cell[-1].itertext())) if len(cell) else None
    if not shown:
        return None
    digits, value = float(re.sub(r"\D", "", shown[1])), abs(float(cell.get(f"{_OFFICE}value", 0)))
    is_scaled = 0 < 2 * digits < value  # shown in thousands or millions
    return Suffix(
        shown[2], 0.001 ** math.ceil(math.log(value / digits / 2, 1000)) if is_scaled else 1
    )
