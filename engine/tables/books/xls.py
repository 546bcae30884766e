"""A workbook in Excel's format of 1997, read by xlrd since it tells formats and hidden rows."""

import io
import re
from datetime import timedelta
from typing import Any

from engine.core.progress import tick
from engine.tables.books.extent import Census
from engine.tables.books.marks import Marks, marked_sheet, shown_by
from engine.tables.books.styles import xls_styles
from engine.tables.sheet import Sheet

_DURATION = re.compile(r"\[(?:h+|m+|s+)\]", re.IGNORECASE)
_LAST_DAY = 2_958_465  # 9999-12-31


class XlsWorkbook:
    def __init__(self, book: Any, name: str) -> None:
        self._book, self._name = book, name
        codes = {key: one.format_str or "" for key, one in book.format_map.items()}
        self._formats = [codes.get(style.format_key, "") for style in book.xf_list]
        self._styles = dict(enumerate(xls_styles(book))) if book.font_list else {}
        self.names: list[str] = book.sheet_names()
        self.visible = [sheet.name for sheet in book.sheets() if not sheet.visibility]

    @classmethod
    def of(cls, content: bytes, name: str) -> "XlsWorkbook | None":
        """None leaves the file to the other library, which is more lenient or tells the cause."""
        import xlrd

        try:
            book = xlrd.open_workbook(
                file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
            )
        except Exception:  # it stumbles in many ways, assertions among them
            return None
        return cls(book, name)

    def sheet(self, name: str) -> Sheet:
        stored, marks, census = self._book.sheet_by_name(name), Marks(), Census()
        marks.hidden = [row for row, about in stored.rowinfo_map.items() if about.hidden]
        marks.merges = [((top, at), (end - 1, at)) for top, end, at, _right in stored.merged_cells]
        shown, rows = dict(enumerate(map(shown_by, self._formats))), []
        for row in range(stored.nrows):
            tick()
            cells = stored.row(row)
            rows.append(list(map(self._value, cells)))
            census.add(row, (at for at, value in enumerate(rows[-1]) if value != ""))
            for position, cell in enumerate(cells):
                marks.show(row, position, shown.get(cell.xf_index))
                if cell.value != "":
                    marks.style(row, position, self._styles.get(cell.xf_index))
        marks.extent = census.extent()
        return marked_sheet(rows, marks, name, self._name)

    def _value(self, cell: Any) -> Any:
        import xlrd

        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype != xlrd.XL_CELL_DATE or not 0 <= cell.value < _LAST_DAY + 1:
            return cell.value
        if cell.value < 1 or _DURATION.search(self._formats[cell.xf_index]):
            return timedelta(days=cell.value)
        try:
            return xlrd.xldate_as_datetime(cell.value, self._book.datemode)
        except OverflowError:
            return cell.value
