"""An Excel file that is being written: its sheets, its formats, and text that stays text."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from engine.core.files import replacing
from engine.core.formatting import whole
from engine.core.i18n import _

INK = "#1F3A5F"
HEADING: dict[str, Any] = {"bold": True, "font_size": 12, "font_color": INK}
NOTE: dict[str, Any] = {"font_color": "#555555"}

_NAME_LETTERS, _CELL_LETTERS = 31, 32_767


class Book:
    def __init__(self, file: Any) -> None:
        self.file = file
        self._formats: dict[tuple[Any, ...], Any] = {}

    def style(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._formats:
            self._formats[key] = self.file.add_format(properties)
        return self._formats[key]

    def new_sheet(self, title: str, row_by_row: bool = True) -> Any:
        """Excel wants a name of at most 31 letters that no other sheet has, in any case.

        A sheet that is written row by row goes to disk at once, and takes no memory.
        """
        wanted = " ".join(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", title).split()) or _("Table")
        taken = {"history", *(sheet.name.casefold() for sheet in self.file.worksheets())}
        endings = ("" if n == 1 else f" {n}" for n in range(1, len(taken) + 2))
        names = (wanted[: _NAME_LETTERS - len(ending)].rstrip() + ending for ending in endings)
        self.file.constant_memory = row_by_row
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


@contextmanager
def opened(path: Path) -> Iterator[Book]:
    with replacing(path) as scratch, TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        file = xlsxwriter.Workbook(scratch, {"tmpdir": folder})
        try:
            yield Book(file)
            file.close()
        except FileCreateError as error:
            raise error.args[0] from error
        finally:
            for sheet in file.worksheets():
                if sheet.row_data_fh:
                    with suppress(OSError):
                        sheet.row_data_fh.close()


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
