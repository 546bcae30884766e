"""A report's sections in a Word file."""

from collections.abc import Sequence

from docx.document import Document
from docx.enum.section import WD_ORIENT
from PySide6.QtCore import QSizeF

from engine.core.formatting import whole
from engine.core.i18n import _
from engine.core.progress import tick
from engine.report.blocks import Block, Facts, Figure, Listing, Section
from gui.pdf.flow import MARGIN
from gui.word.figures import add_figure
from gui.word.tables import add_facts, add_listing, natural_widths
from gui.word.text import add_text, pixels

MOST_PROBLEMS_PRINTED = 20
SMALL_HEIGHT = 200


class SectionWriter:
    def __init__(self, document: Document, paper: QSizeF, size: int) -> None:
        self._document, self._paper, self._size = document, paper, size
        self._width = paper.width() - 2 * MARGIN
        self._is_turned = False

    def add_all(self, sections: Sequence[Section]) -> None:
        for number, section in enumerate(sections, 1):
            tick(number / len(sections))
            self._add(f"{number}  {section.title}", section)

    def _add(self, title: str, section: Section) -> None:
        document = self._document
        self._turn(False)
        add_text(document, title, "Heading 1")
        for finding in section.findings:
            add_text(document, finding.text, "Doubt" if finding.tone == "caution" else "Normal")
        self._add_problems(section)
        for block in section.blocks:
            self._add_block(block)
        if section.method:
            self._turn(False)
            add_text(document, _("Method and assumptions"), "Heading 2")
        for paragraph in section.method:
            add_text(document, paragraph, "Remark")
        for block in section.inputs:
            self._add_block(block)

    def _add_problems(self, section: Section) -> None:
        problems = list(dict.fromkeys(section.problems))
        for problem in problems[:MOST_PROBLEMS_PRINTED]:
            said = _("Error: {message}") if problem.is_error else _("Warning: {message}")
            add_text(self._document, said.format(message=problem), "Doubt")
        if (more := len(problems) - MOST_PROBLEMS_PRINTED) > 0:
            add_text(self._document, _("And at least {count} more.").format(count=whole(more)))

    def _add_block(self, block: Block) -> None:
        document = self._document
        if isinstance(block, Listing) and not block.fields:
            return
        self._turn(isinstance(block, Listing) and self._is_wide(block))
        add_text(document, block.title, "Heading 2")
        if isinstance(block, Facts):
            add_facts(document, block.facts, self._width)
            return
        notes = [block.note]
        if isinstance(block, Figure):
            height = SMALL_HEIGHT if block.small else round(self._width * min(block.aspect, 1.1))
            add_figure(add_text(document, style="Figure"), block, QSizeF(self._width, height))
        else:
            room = self._paper.height() - 2 * MARGIN if self._is_turned else self._width
            add_listing(document, block, room, self._size - 1)
            if len(block) > block.printed_rows:
                cut = _("The first {shown} of {rows} rows. The workbook has them all.")
                notes.append(cut.format(shown=whole(block.printed_rows), rows=whole(len(block))))
        if any(notes):
            add_text(document, " ".join(filter(None, notes)), "Small print")

    def _is_wide(self, listing: Listing) -> bool:
        return listing.landscape or sum(natural_widths(listing, self._size - 1)) > 1.2 * self._width

    def _turn(self, landscape: bool) -> None:
        if landscape != self._is_turned:
            self._is_turned = landscape
            page = self._document.add_section()
            size = self._paper.transposed() if landscape else self._paper
            page.orientation = WD_ORIENT.LANDSCAPE if landscape else WD_ORIENT.PORTRAIT
            page.page_width, page.page_height = pixels(size.width()), pixels(size.height())
