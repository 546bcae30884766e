"""The marks of an xlsx workbook, found by pattern since parsing its XML would take too long."""

import html
import posixpath
import re
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from xml.etree.ElementTree import Element, fromstring

from engine.core.progress import tick
from engine.tables.books.extent import LAST_CELLS, Census
from engine.tables.books.marks import PERCENT, STYLED_ROWS, Marks, Shown, shown_by
from engine.tables.books.styles import COMMENT, Style, xlsx_styles
from engine.tables.sheet import Uncalculated, cell_name

BOOK = "xl/workbook.xml"

_BUILT_IN_PERCENTS = ("9", "10")
_BLOCK_BYTES = 1 << 20
_FILLED_CELL = rb"<(?:\w+:)?c (?=[^>]*\br=\"([A-Z]+)(\d+)\")%b[^>]*(?<!/)>"
_ANY_CELL = re.compile(_FILLED_CELL % b"")
_STYLED_CELL = re.compile(_FILLED_CELL % rb'(?=[^>]*\bs="(\d+)")')
_USUAL_CELL = re.compile(rb'<c r="([A-Z]+)\d+"[^>/]*>')
_ERROR_CELL = re.compile(_FILLED_CELL % rb'(?=[^>]*\bt="e")' + rb".*?v>(#[^<]*)<", re.DOTALL)
_FORMULA = re.compile(
    _FILLED_CELL % rb'(?=[^>]*\bt="(str)"|)'
    + rb"\s*<(?:\w+:)?f\b[^>]*?(?:/>|>([^<]*)</[^>]*>)\s*(<(?:\w+:)?v\b[^>]*>)?([^<]*)"
)
_ROW = re.compile(rb'<(?:\w+:)?row\b(?=[^>]*\br="(\d+)"|)(?=[^>]*\b(hidden="(?:1|true)"|ht="0")|)')


def xlsx_marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    book = fromstring(archive.read(BOOK))
    has_styles = "xl/styles.xml" in archive.NameToInfo
    listed = fromstring(archive.read("xl/styles.xml")) if has_styles else Element("")
    styles = _styles(listed)
    looks = {b"%d" % index: style for index, style in enumerate(xlsx_styles(listed)) if style}
    settings = book.iterfind("{*}calcPr")
    is_stale = any(one.get("fullCalcOnLoad") in ("1", "true") for one in settings)
    return {
        sheet: _sheet_marks(archive, entry, styles, looks, is_stale)
        for sheet, entry in _sheet_entries(archive, book).items()
    }


def xlsx_without_strays(archive: zipfile.ZipFile, marks: dict[str, Marks]) -> dict[str, bytes]:
    """The entries that change."""
    changed = {}
    for sheet, entry in _sheet_entries(archive, fromstring(archive.read(BOOK))).items():
        if strays := marks[sheet].extent.strays:
            names = "|".join(cell_name(*cell) for cell in strays).encode()
            stray = rb'(?s)<(?:\w+:)?c [^>]*\br="(?:%b)"[^>]*(?<!/)>.*?</(?:\w+:)?c>' % names
            changed[entry] = re.sub(stray, b"", archive.read(entry))
    return changed


def _sheet_entries(archive: zipfile.ZipFile, book: Element) -> dict[str, str]:
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    entries = {
        sheet.get("name", ""): posixpath.join("xl", targets[value]).lstrip("/")
        for sheet in book.iterfind("{*}sheets/*")
        for key, value in sheet.items()
        if key.endswith("}id") and value in targets
    }
    return {sheet: entry for sheet, entry in entries.items() if entry in archive.NameToInfo}


def _styles(styles: Element) -> dict[bytes, Shown]:
    """By index, those that add something to a number."""
    formats: dict[str | None, Shown | None] = dict.fromkeys(_BUILT_IN_PERCENTS, PERCENT)
    for one in styles.iterfind("{*}numFmts/*"):
        formats[one.get("numFmtId")] = shown_by(one.get("formatCode", ""))
    used = (formats.get(one.get("numFmtId")) for one in styles.iterfind("{*}cellXfs/*"))
    return {b"%d" % index: shown for index, shown in enumerate(used) if shown}


def _sheet_marks(
    archive: zipfile.ZipFile,
    entry: str,
    styles: dict[bytes, Shown],
    looks: dict[bytes, Style],
    is_stale: bool,
) -> Marks:
    marks, census, formulas = Marks(), Census(), _Formulas()
    last_row = 0
    styled = re.compile(_FILLED_CELL % (rb'(?=[^>]*\bs="(%b)")' % b"|".join(styles)))
    for block in _whole_rows(archive, entry):
        _count_cells(block, census)
        if looks and last_row < STYLED_ROWS:
            for letters, row, style in _STYLED_CELL.findall(block):
                marks.style(int(row) - 1, _position(letters), looks.get(style))
        for letters, row, style in styled.findall(block) if styles else ():
            marks.show(int(row) - 1, _position(letters), styles[style])
        for letters, row, error in _ERROR_CELL.findall(block) if b't="e"' in block else ():
            marks.errors[_position(letters)][int(row) - 1] = error.decode()
        for number, is_hidden in _ROW.findall(block):
            last_row = int(number or last_row + 1)
            if is_hidden:
                marks.hidden.append(last_row - 1)
        if b"<f" in block or b":f" in block:
            formulas.note(block, marks)
    for position, zeros in formulas.zeros.items():
        if is_stale and position not in formulas.calculated:
            marks.errors[position] |= zeros
    for letters, row, text in _comments(archive, entry):
        position = _position(letters.encode())
        marks.style(row, position, (*marks.styles[position].get(row, ()), COMMENT + text))
    marks.extent = census.extent()
    return marks


def _comments(archive: zipfile.ZipFile, entry: str) -> Iterator[tuple[str, int, str]]:
    folder, name = posixpath.split(entry)
    links = f"{folder}/_rels/{name}.rels"
    for link in fromstring(archive.read(links)) if links in archive.NameToInfo else ():
        target = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        if link.get("Type", "").endswith("/comments") and target in archive.NameToInfo:
            for comment in fromstring(archive.read(target)).iterfind("{*}commentList/*"):
                if cell := re.fullmatch(r"([A-Z]{1,3})([1-9]\d{,6})", comment.get("ref", "")):
                    yield cell[1], int(cell[2]) - 1, " ".join("".join(comment.itertext()).split())


class _Formulas:
    """A program that writes formulas saves no result, or 0 and a request to calculate."""

    def __init__(self) -> None:
        self.zeros: defaultdict[int, dict[int, str]] = defaultdict(dict)
        self.calculated: set[int] = set()  # columns in which some result is not 0

    def note(self, block: bytes, marks: Marks) -> None:
        for letters, row, is_text, formula, has_result, result in _FORMULA.findall(block):
            position = _position(letters)
            if (is_text and has_result) or result.strip() not in (b"", b"0"):
                self.calculated.add(position)
            else:
                cells = self.zeros if result.strip() else marks.errors
                cells[position][int(row) - 1] = Uncalculated("=" + html.unescape(formula.decode()))


def _count_cells(block: bytes, census: Census) -> None:
    """One by one only where strays can be: at the end, and in columns past Z."""
    counts = Counter(_USUAL_CELL.findall(block))
    start = max(0, len(block) - 200 * LAST_CELLS)
    if not counts or any(len(one) > 1 and count <= LAST_CELLS for one, count in counts.items()):
        start = 0
    cells = _ANY_CELL.findall(block, start) or _ANY_CELL.findall(block)
    for letters, row in cells:
        census.add(int(row) - 1, [_position(letters)])
    counts -= Counter(letters for letters, _row in cells)
    census.columns.update({_position(letters): count for letters, count in counts.items()})


def _whole_rows(archive: zipfile.ZipFile, entry: str) -> Iterator[bytes]:
    with archive.open(entry) as stream:
        rest = b""
        while block := stream.read(_BLOCK_BYTES):
            tick()
            rows, end, after = block.rpartition(b"row>")
            if end:
                yield rest + rows
                rest = b""
            rest = rest[-_BLOCK_BYTES:] + after
        yield rest


@cache
def _position(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1
