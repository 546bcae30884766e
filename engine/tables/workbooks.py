"""From an xlsx, xls or ods workbook to sheets."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from xml.etree.ElementTree import ParseError

from engine.core.formatting import listed, whole
from engine.core.i18n import _
from engine.core.problems import Place, refusal
from engine.tables.books.marks import Marks, marked_sheet
from engine.tables.books.ods import CONTENT, ods_marks, ods_without_strays
from engine.tables.books.xls import XlsWorkbook
from engine.tables.books.xlsx import BOOK, xlsx_marks, xlsx_without_strays
from engine.tables.limits import MOST_UNPACKED_MEGABYTES, check_size
from engine.tables.sheet import Sheet

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    """By what the file holds: many an .xls is text, and many a .csv a workbook."""
    return content.startswith((_ZIP, _COMPOUND))


def open_workbook(content: bytes, name: str) -> "Workbook | XlsWorkbook":
    old = XlsWorkbook.of(content, name) if content.startswith(_COMPOUND) else None
    return old or Workbook(content, name)


def read_marks(archive: zipfile.ZipFile, name: str) -> dict[str, Marks]:
    """By sheet name."""
    if CONTENT in archive.NameToInfo:
        return ods_marks(archive, name)
    return xlsx_marks(archive) if BOOK in archive.NameToInfo else {}


class Workbook:
    def __init__(self, content: bytes, name: str) -> None:
        from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

        self._name = name
        self._marks: dict[str, Marks] = {}
        with self._refusing_damage():
            if content.startswith(_ZIP):
                with zipfile.ZipFile(io.BytesIO(content)) as archive:
                    self._check_contents(archive)
                    self._check_unpacked_size(archive)
                    self._marks = read_marks(archive, name)
                    if any(one.extent.strays for one in self._marks.values()):
                        content = _without_strays(archive, self._marks)
            elif "EncryptedPackage".encode("utf-16-le") in content:
                raise PasswordError
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [one for one in self._book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet]
        self.names = [one.name for one in sheets]
        self.visible = [one.name for one in sheets if one.visible == SheetVisibleEnum.Visible]

    def sheet(self, name: str) -> Sheet:
        marks = self._marks.get(name, Marks())
        check_size(marks.extent.rows, marks.extent.columns, self._name)
        with self._refusing_damage():
            stored = self._book.get_sheet_by_name(name)
            # Cells need not say where they stand, and then only the library has counted them.
            (last_row, last_column), own = stored.end or (-1, -1), marks.extent
            height, width = max(own.rows, last_row + 1), max(own.columns, last_column + 1)
            marks.extent = own._replace(rows=height, columns=width)
            marks.merges = stored.merged_cell_ranges or marks.merges
            # Rows are counted from the top of the sheet, but columns from the first in use.
            margin = [""] * (stored.start or (0, 0))[1]
            rows = ([*margin, *row] for row in (stored.iter_rows() if stored.start else ()))
            sheet = marked_sheet(rows, marks, name, self._name)
        return replace(sheet, hides_percents=name not in self._marks)

    def _check_contents(self, archive: zipfile.ZipFile) -> None:
        entries = archive.namelist()
        if not any(one == CONTENT or one.lower().startswith("xl") for one in entries):
            if "[Content_Types].xml" in entries:
                message = _("The file is a document or a presentation, not a workbook.")
                remedy = _("Copy the table in it, and paste it.")
            else:
                message = _("The file is a zip archive of: {files}.").format(files=listed(entries))
                remedy = _("Unpack it, and choose the file that holds the table.")
            raise refusal("not_a_table", message, remedy, Place(text=self._name))

    def _check_unpacked_size(self, archive: zipfile.ZipFile) -> None:
        if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED_MEGABYTES * 10**6:
            message = _("The workbook unpacks to more than {limit} MB.")
            raise refusal(
                "too_large",
                message.format(limit=whole(MOST_UNPACKED_MEGABYTES)),
                _("Save the sheet that is needed as CSV."),
                Place(text=self._name),
            )

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        from python_calamine import CalamineError, PasswordError

        damage = (CalamineError, zipfile.BadZipFile, zlib.error, ParseError, EOFError, OSError)
        try:
            yield
        except PasswordError as error:
            raise refusal(
                "protected_workbook",
                _("The workbook is protected by a password."),
                _("Save a copy without the password, or copy its cells and paste them."),
                Place(text=self._name),
            ) from error
        except BaseException as error:
            # A panic in the workbook library has no class that can be imported.
            panicked = type(error).__name__ == "PanicException"
            odd = (LookupError, ValueError, OverflowError, RuntimeError)
            if not panicked and not isinstance(error, damage + odd):
                raise
            raise refusal(
                "damaged_workbook",
                _("This is not a workbook, or it is damaged."),
                _("Open it in Excel and save it again, as xlsx or CSV."),
                Place(text=self._name),
            ) from error


def _without_strays(archive: zipfile.ZipFile, marks: dict[str, Marks]) -> bytes:
    trim = ods_without_strays if CONTENT in archive.NameToInfo else xlsx_without_strays
    changed, content = trim(archive, marks), io.BytesIO()
    with zipfile.ZipFile(content, "w") as copy:
        for entry in archive.NameToInfo:
            copy.writestr(entry, changed.get(entry) or archive.read(entry))
    return content.getvalue()
