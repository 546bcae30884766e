"""A file or pasted text, held so that it can be read again with other options."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from engine.core.files import read_file
from engine.core.formatting import listed, whole
from engine.core.i18n import _, ngettext
from engine.core.problems import InputError, Place, Problem, refusal, warning
from engine.tables.books.spreadsheet_xml import XmlWorkbook, is_spreadsheet_xml
from engine.tables.books.web_archive import WebArchive, is_web_archive
from engine.tables.books.xls import XlsWorkbook
from engine.tables.decoding import Decoded, decode
from engine.tables.delimited import guess_separator, split_text
from engine.tables.options import Question, ReadOptions, option
from engine.tables.recipe.sheets import ALL_SHEETS, one_under_another
from engine.tables.sheet import Sheet, cell_name
from engine.tables.web_tables import check_markup, is_web_page, web_sheet
from engine.tables.words import folded
from engine.tables.workbooks import Workbook, is_workbook, open_workbook

Book = Workbook | XlsWorkbook | XmlWorkbook | WebArchive
Rating = Callable[[list[str]], int]  # how good a header a row is; 0 for none


@dataclass(frozen=True, eq=False)
class Opened:
    sheet: Sheet
    sheet_names: tuple[str, ...] = ()
    encoding: str = ""  # of a text file
    question: Question | None = None
    warnings: tuple[Problem, ...] = ()


class Source:
    def __init__(self, content: bytes | str, name: str = "") -> None:
        self.name = name
        self._content = content
        self._book: tuple[str | None, Book] | None = None  # with the encoding that was asked for
        self._sheets: dict[str, Sheet] = {}
        self._split: tuple[tuple[str, str], Sheet] | None = None

    @classmethod
    def of_file(cls, path: Path) -> "Source":
        return cls(read_file(path), path.name)

    def open(self, options: ReadOptions, rating: Rating) -> Opened:
        if not self._book or self._book[0] != options.encoding:
            self._book, self._sheets = None, {}
            held = self._unpacked(options)
            if isinstance(held, Decoded):
                return self._with_omissions(self._open_text(held, options, rating), options)
            self._book = options.encoding, held
        book = self._book[1]
        opened = self._open_workbook(book, options, rating)
        if isinstance(book, XmlWorkbook | WebArchive) and book.question:
            opened = replace(opened, question=book.question)
        return self._with_omissions(opened, options)

    def _unpacked(self, options: ReadOptions) -> Book | Decoded:
        if isinstance(self._content, str):
            return Decoded(self._content, "")
        if is_workbook(self._content):
            return open_workbook(self._content, self.name)
        if is_web_archive(self._content):
            return WebArchive(self._content, options, self.name)
        decoded = decode(self._content, options, self.name)
        return XmlWorkbook(decoded, self.name) if is_spreadsheet_xml(decoded.text) else decoded

    def _open_text(self, decoded: Decoded, options: ReadOptions, rating: Rating) -> Opened:
        check_markup(decoded.text, self.name)
        is_page = is_web_page(decoded.text)
        separator = "\t" if is_page else options.separator
        if separator is None:
            separator = guess_separator(decoded.text, rating)
        key = (decoded.encoding, separator)
        if self._split is None or self._split[0] != key:
            text, name = decoded.text, self.name
            self._split = (
                key,
                web_sheet(text, name) if is_page else split_text(text, separator, name),
            )
        return Opened(self._split[1], encoding=decoded.encoding, question=decoded.question)

    def _open_workbook(self, book: Book, options: ReadOptions, rating: Rating) -> Opened:
        names = book.visible or book.names
        if options.sheet not in (None, ALL_SHEETS):
            names = [name for name in book.names if folded(name) == folded(options.sheet or "")]
        if not names:
            raise refusal(
                "unknown_sheet",
                _("The workbook has no sheet “{name}”.").format(name=options.sheet or ""),
                _("Use one of: {choices}.").format(choices=listed(book.names, 20)),
                Place(text=self.name),
            )
        too_large = self._load(book, names)
        sheets = [self._sheets[name] for name in names if name in self._sheets]
        sheets = [sheet for sheet in sheets if sheet.top] or sheets
        ratings = [max(map(rating, sheet.top.values()), default=0) for sheet in sheets]
        if too_large and not any(ratings):
            raise next(iter(too_large.values()))
        rivals = [sheet for sheet, own in zip(sheets, ratings, strict=True) if own == max(ratings)]
        opened = Opened(rivals[0], tuple(book.names))
        read = rivals[:1]
        if options.sheet == ALL_SHEETS and max(ratings):
            # A later year may have a column more.
            read = [
                s for s, own in zip(sheets, ratings, strict=True) if 4 * own >= 3 * max(ratings)
            ]
            sheet, said = one_under_another(read, rating, self.name)
            opened = replace(opened, sheet=sheet, warnings=(said,))
        elif len(rivals) > 1 and max(ratings):
            return replace(opened, question=self._which_sheet(rivals, options))
        if others := [*(sheet.name for sheet in sheets if sheet not in read), *too_large]:
            message = _("The sheet “{name}” was read, and these were not: {others}.")
            message = message.format(name=listed(one.name for one in read), others=listed(others))
            said = warning("ignored_sheets", message, place=Place(text=self.name))
            return replace(opened, warnings=(*opened.warnings, said))
        return opened

    def _load(self, book: Book, names: list[str]) -> dict[str, InputError]:
        """Returns the sheets that are too large, which need not keep another from being read."""
        too_large = {}
        for name in names:
            try:
                if name not in self._sheets:
                    self._sheets[name] = book.sheet(name)
            except InputError as error:
                if error.problem.code != "too_large":
                    raise
                too_large[name] = error
        return too_large

    def _which_sheet(self, sheets: list[Sheet], options: ReadOptions) -> Question:
        names = [sheet.name for sheet in sheets]
        problem = Problem(
            "ambiguous_sheet",
            _("Several sheets hold such a table: {sheets}.").format(sheets=listed(names)),
            _("Name one with {one}, or read them all with {all}.").format(
                one=option("--sheet", names[0]), all=option("--sheet", ALL_SHEETS)
            ),
            Place(text=self.name),
        )
        answers = {_("All, one under the other"): ALL_SHEETS} | {name: name for name in names}
        return Question(problem, [(said, replace(options, sheet=s)) for said, s in answers.items()])

    def _with_omissions(self, opened: Opened, options: ReadOptions) -> Opened:
        sheet = opened.sheet if options.hidden_rows else opened.sheet.as_shown
        place, question = Place(text=self.name), opened.question
        if len(sheet.emptied) and len(sheet.top) < 2:
            message = _("Every row of the table is hidden or filtered out.")
            problem = Problem("hidden_rows", message, _("Read them with --hidden-rows."), place)
            answer = _("Read the hidden rows"), replace(options, hidden_rows=True)
            question = question or Question(problem, [answer])
        warnings = (*opened.warnings, *_omissions(sheet, place))
        return replace(opened, sheet=sheet, question=question, warnings=warnings)


def _omissions(sheet: Sheet, place: Place) -> Iterator[Problem]:
    if count := len(sheet.emptied):
        message = ngettext(
            "{count} row is hidden or filtered out, and was left out: {rows}.",
            "{count} rows are hidden or filtered out, and were left out: {rows}.",
            count,
        ).format(count=whole(count), rows=listed((sheet.emptied + 1).tolist()))
        remedy = _("If they belong to the table, choose to read hidden rows.")
        yield warning("hidden_rows", message, remedy, place)
    if sheet.strays:
        message = _("These cells lie far outside the table, and were left out: {cells}.")
        cells = listed(cell_name(*cell) for cell in sheet.strays)
        remedy = _("If they belong to the table, move them into it.")
        yield warning("stray_cells", message.format(cells=cells), remedy, place)
