"""An ".xls" that is Excel's XML Spreadsheet 2003, which reporting systems often write."""

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from typing import Any
from xml.etree.ElementTree import Element, ParseError, iterparse

from engine.core.i18n import _
from engine.core.problems import Place, refusal
from engine.core.progress import tick
from engine.tables.books.extent import Census
from engine.tables.books.marks import PERCENT, Marks, Shown, marked_sheet, shown_by
from engine.tables.decoding import Decoded
from engine.tables.sheet import Sheet, Uncalculated

_NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_WORKBOOK = re.compile(r"\s*(?:<[?!][^>]*>\s*)*<(?:\w+:)?Workbook\b")
_LOOSE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[0-9a-fA-F]+);)")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_NAMED_FORMATS = {"Percent", "Standard", "Fixed", "Scientific", "Currency", "General Number"}
_DAY_ZERO = datetime(1899, 12, 31)  # of a time with no date


def is_spreadsheet_xml(text: str) -> bool:
    return bool(_WORKBOOK.match(text[:5000])) and _NAMESPACE in text[:5000]


class XmlWorkbook:
    def __init__(self, decoded: Decoded, name: str) -> None:
        self._name, self.question = name, decoded.question
        self._sheets: dict[str, _Table] = {}
        self.visible: list[str] = []
        try:
            self._read(_mended(decoded.text))
        except (ParseError, ValueError) as error:
            line = error.position[0] if isinstance(error, ParseError) else None
            place = [name, _("line {number}").format(number=line) if line else ""]
            raise refusal(
                "damaged_workbook",
                _("The file is a workbook in XML, which is cut short or damaged."),
                _("Export it again, or as CSV."),
                Place(text=", ".join(filter(None, place))),
            ) from error
        self.names = list(self._sheets)

    def sheet(self, name: str) -> Sheet:
        table = self._sheets[name]
        return marked_sheet(table.rows(), table.marks, name, self._name)

    def _read(self, text: str) -> None:
        styles: dict[str, Shown | None] = {}
        table, is_hidden = _Table(styles), False
        for _event, element in iterparse(io.StringIO(text)):
            tag = element.tag.rpartition("}")[2]
            if tag == "Row":
                table.add_row(element)
                element.clear()
            elif tag == "Column":
                table.add_column(element)
            elif tag == "Style":
                styles[_of(element, "ID")] = _shown(element, styles)
            elif tag == "Visible":
                is_hidden = "Hidden" in (element.text or "")
            elif tag == "Worksheet":
                name = _of(element, "Name") or str(len(self._sheets) + 1)
                table.marks.extent, self._sheets[name] = table.census.extent(), table
                self.visible += [] if is_hidden else [name]
                table, is_hidden = _Table(styles), False


class _Table:
    """A row, a column or a cell follows the one before it, unless it has an Index."""

    def __init__(self, styles: dict[str, Shown | None]) -> None:
        self.marks, self.census = Marks(), Census()
        self._styles = styles
        self._column_styles: list[tuple[range, str]] = []
        self._values: defaultdict[int, dict[int, Any]] = defaultdict(dict)
        self._next_row = 0

    def rows(self) -> Iterator[list[Any]]:
        height, width, _strays = self.marks.extent
        for row in range(height):
            cells = self._values.get(row, {})
            yield [cells.get(position, "") for position in range(width)]

    def add_column(self, column: Element) -> None:
        after = self._column_styles[-1][0].stop if self._column_styles else 0
        self._column_styles.append((_span(column, after, "Span"), _of(column, "StyleID")))

    def add_row(self, element: Element) -> None:
        tick()
        rows, position = _span(element, self._next_row, "Span"), 0
        row, self._next_row = rows.start, rows.stop
        if _of(element, "Hidden") == "1":
            self.marks.hidden.append(row)
        for cell in element.iterfind("{*}Cell"):
            positions = _span(cell, position, "MergeAcross")
            self._add_cell(cell, row, positions.start, _of(element, "StyleID"))
            position = positions.stop

    def _add_cell(self, cell: Element, row: int, position: int, row_style: str) -> None:
        data = cell.find("{*}Data")
        text = "" if data is None else "".join(data.itertext())
        kind = "" if data is None else _of(data, "Type")
        if down := int(_of(cell, "MergeDown") or 0):
            self.marks.merges.append(((row, position), (row + down, position)))
        if text:
            self._values[row][position] = _value(text, kind)
        elif kind != "String" and (formula := _of(cell, "Formula")):
            self.marks.errors[position][row] = Uncalculated(formula)
        else:
            return
        self.census.add(row, [position])
        inherited = (style for span, style in self._column_styles if position in span)
        style = _of(cell, "StyleID") or row_style or next(inherited, "")
        self.marks.show(row, position, self._styles.get(style))


def _mended(text: str) -> str:
    """Programs that write this format by hand leave in what XML forbids."""
    parts = re.split(r"(?s)(<!\[CDATA\[.*?\]\]>)", _CONTROL.sub("", text).lstrip())
    parts[::2] = (_LOOSE_AMPERSAND.sub("&amp;", part) for part in parts[::2])
    return "".join(parts)


def _of(element: Element, attribute: str) -> str:
    return element.get(f"{{{_NAMESPACE}}}{attribute}") or element.get(attribute, "")


def _span(element: Element, start: int, more: str) -> range:
    start = max(start, int(_of(element, "Index") or 0) - 1)
    return range(start, start + 1 + max(0, int(_of(element, more) or 0)))


def _shown(style: Element, earlier: dict[str, Shown | None]) -> Shown | None:
    own = style.find("{*}NumberFormat")
    if own is None:
        return earlier.get(_of(style, "Parent"))
    code = _of(own, "Format")
    if code in _NAMED_FORMATS:
        return PERCENT if code == "Percent" else None
    return shown_by(code)


def _value(text: str, kind: str) -> Any:
    with suppress(ValueError):
        if kind == "Number":
            return float(text)
        if kind == "DateTime":
            moment = datetime.fromisoformat(text.strip())
            if moment.tzinfo:
                return text
            return moment - _DAY_ZERO if moment.date() == _DAY_ZERO.date() else moment
    return text.strip() == "1" if kind == "Boolean" else text
