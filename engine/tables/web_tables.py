"""Many plant systems export an ".xls" that is a web page with a table in it."""

import csv
import io
import re
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np

from engine.core.i18n import _
from engine.core.problems import Place, refusal
from engine.core.progress import tick
from engine.tables.delimited import split_text
from engine.tables.limits import MOST_COLUMNS, check_size
from engine.tables.sheet import Sheet

_WEB_PAGE = re.compile(
    r"\s*<(?:!doctype|!--|link|title|script|html|head|meta|body|table|style|div|\?xml)",
    re.IGNORECASE,
)


def is_web_page(text: str) -> bool:
    return bool(_WEB_PAGE.match(text)) and re.search("<t[dh]", text, re.IGNORECASE) is not None


def check_markup(text: str, name: str) -> None:
    """Refuses a web page or XML that holds no table."""
    if not _WEB_PAGE.match(text):
        return
    if "<x:WorksheetSource" in text[:20_000]:
        message = _("The file is only the cover of a workbook that was saved as a web page.")
        remedy = _("Open it in Excel, beside its folder of files, and save it as xlsx.")
    elif is_web_page(text):
        return
    else:
        message = _("The file is a web page or XML with no table in it.")
        remedy = _("Export the table itself, as CSV or xlsx.")
    raise refusal("not_a_table", message, remedy, Place(text=name))


def as_tabbed_text(page: str, name: str) -> str:
    return _Rows(page, name).text.getvalue()


def web_sheet(page: str, file: str, name: str = "") -> Sheet:
    rows = _Rows(page, file)
    sheet = split_text(rows.text.getvalue(), "\t", file)
    return replace(sheet, name=name, hidden=np.array(rows.hidden, np.int64))


class _Rows(HTMLParser):
    def __init__(self, page: str, name: str) -> None:
        super().__init__()
        self.text = io.StringIO()
        self.hidden: list[int] = []
        self._is_hidden = False
        self._name, self._rows = name, 0
        self._cells: list[list[str]] = []  # of this row, each in pieces
        self._open: list[str] | None = None
        self._spans: dict[int, tuple[int, list[str]]] = {}  # by position: its last row, its cell
        self.feed(page)
        self._end_row()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self._end_row()
            style = (dict(attrs).get("style") or "").replace(" ", "").lower()
            self._is_hidden = "display:none" in style or "hidden" in dict(attrs)
        elif tag in ("td", "th"):
            spans = {key: int(v) for key, v in attrs if v and re.fullmatch("[1-9][0-9]{0,6}", v)}
            self._carry_down()
            self._open = []
            self._spans[len(self._cells)] = (self._rows + spans.get("rowspan", 1) - 1, self._open)
            beside = min(spans.get("colspan", 1), MOST_COLUMNS) - 1
            self._cells += [self._open, *[[""]] * beside]
            check_size(self._rows, len(self._cells), self._name)
        elif tag in ("br", "p"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._open = None

    def handle_data(self, data: str) -> None:
        if self._open is not None:
            self._open.append(data)

    def _end_row(self) -> None:
        if self._cells:
            tick()
            self.hidden += [self._rows] if self._is_hidden else []
            self._carry_down()
            cells = (" ".join("".join(pieces).split()) for pieces in self._cells)
            csv.writer(self.text, dialect="excel-tab").writerow(cells)
            self._cells, self._open, self._rows = [], None, self._rows + 1

    def _carry_down(self) -> None:
        while (span := self._spans.get(len(self._cells))) and span[0] >= self._rows:
            self._cells.append(span[1])
