"""The sheets that are read: the summary, and the methods."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from engine.core.i18n import _
from engine.report.blocks import Fact, Facts, Section
from engine.report.compose import Report
from engine.report.full.doubts import findings_with_doubts
from engine.report.terminal import text_width
from engine.report.workbook.book import HEADING, NOTE, Book

_LABEL_WIDTH, _VALUE_WIDTH = 38, 72
_TITLE = HEADING | {"font_size": 15}
_WRAPPED = {"text_wrap": True, "valign": "top"}
_CAUTION = {"font_color": "#9C4500"}


class ProseSheet:
    """Written from top to bottom in two columns."""

    def __init__(self, book: Book, name: str) -> None:
        self._book, self._row = book, 0
        self._sheet = book.new_sheet(name)
        self._sheet.hide_gridlines(2)
        self._sheet.set_column(0, 0, _LABEL_WIDTH)
        self._sheet.set_column(1, 1, _VALUE_WIDTH)
        self._sheet.ignore_errors({"number_stored_as_text": "A1:B1048576"})

    def summary(self, report: Report, sheets: Mapping[str, str]) -> None:
        """`sheets` says what each of the others holds."""
        self._heading(report.title, _TITLE)
        self._facts(report.title_block)
        if report.study.info.notes:
            self._paragraph(report.study.info.notes)
        for answer in report.brief.as_sections() if report.brief else ():
            self.section(answer)
        if sheets:
            self._heading(_("The sheets of this workbook"), _TITLE)
        for name, held in sheets.items():
            self._sheet.write_url(self._row, 0, f"internal:'{name}'!A1", self._link(), name)
            self._book.text(self._sheet, self._row, 1, held, **_WRAPPED)
            self._row += 1
        if report.sections:
            self._heading(_("Findings, section by section"), _TITLE)
        for number, section in enumerate(report.sections, 1):
            self.section(section, f"{number}  ")

    def section(self, section: Section, number: str = "") -> None:
        self._heading(number + section.title, HEADING)
        for finding in findings_with_doubts(section, math.inf):
            self._paragraph(finding.text, **(_CAUTION if finding.tone == "caution" else {}))
        for block in (*section.blocks, *section.inputs):
            if isinstance(block, Facts):
                self._heading(block.title, {"bold": True})
                self._facts(block.facts)

    def _link(self) -> Any:
        return self._book.style(font_color="#0563C1", underline=1, valign="top")

    def _heading(self, text: str, style: dict[str, Any]) -> None:
        self._row += self._row > 0
        self._book.text(self._sheet, self._row, 0, text, **style)
        self._row += 1

    def _paragraph(self, text: str, **style: Any) -> None:
        # Excel does not fit a row to merged cells.
        width = _LABEL_WIDTH + _VALUE_WIDTH
        lines = sum(text_width(line[:2000]) // width + 1 for line in text.split("\n"))
        self._sheet.set_row(self._row, min(15.0 * lines + 3, 409))
        self._sheet.merge_range(self._row, 0, self._row, 1, "", self._book.style(**_WRAPPED))
        self._book.text(self._sheet, self._row, 0, text, **_WRAPPED, **style)
        self._row += 1

    def _facts(self, facts: Sequence[Fact]) -> None:
        for fact in facts:
            self._book.text(self._sheet, self._row, 0, fact.label, **_WRAPPED, **NOTE)
            self._book.text(self._sheet, self._row, 1, fact.value, **_WRAPPED)
            self._row += 1
