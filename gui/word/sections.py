"""A report's contents and sections in a Word file. They come as `for_paper` gives them."""

from collections.abc import Sequence
from xml.sax.saxutils import escape

from docx.document import Document
from docx.enum.section import WD_ORIENT
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from PySide6.QtCore import QSizeF

from engine.core.i18n import _
from engine.core.progress import tick
from engine.report.blocks import Block, Facts, Figure, Listing, Section
from engine.report.full.paper import side_by_side
from gui.pdf.figures import SHRUNK, size_in_row
from gui.pdf.flow import MARGIN
from gui.word.figures import add_picture
from gui.word.tables import add_facts, add_grid, add_listing, natural_widths
from gui.word.text import Container, add_text, legal, pixels


class SectionWriter:
    def __init__(self, document: Document, paper: QSizeF, size: int) -> None:
        self._document, self._paper, self._size = document, paper, size
        self._width = paper.width() - 2 * MARGIN
        self._is_turned = False

    def add_contents(self, sections: Sequence[Section]) -> None:
        """Each line is a link. Its page number is a field, since Word breaks the pages itself."""
        add_text(self._document, _("Contents"), "Heading 1")
        for at, section in enumerate(sections):
            line = add_text(self._document, style="Table text")
            line.paragraph_format.tab_stops.add_tab_stop(pixels(26))
            line.paragraph_format.tab_stops.add_tab_stop(
                pixels(self._width), WD_TAB_ALIGNMENT.RIGHT
            )
            number, _gap, title = escape(legal(section.title)).partition("  ")
            words = f"<w:r><w:t>{number}</w:t><w:tab/><w:t>{title}</w:t><w:tab/></w:r>"
            page = f'<w:fldSimple w:instr="PAGEREF {_bookmark(at)} \\h"><w:r><w:t/></w:r>'
            link = f'<w:hyperlink {nsdecls("w")} w:anchor="{_bookmark(at)}">{words}{page}'
            line._p.append(parse_xml(f"{link}</w:fldSimple></w:hyperlink>"))

    def add_all(self, sections: Sequence[Section]) -> None:
        for at, section in enumerate(sections):
            tick(at / len(sections))
            self._add(at, section)

    def _add(self, at: int, section: Section) -> None:
        document, known_as = self._document, {qn("w:id"): str(at)}
        self._turn(False)
        heading = add_text(document, section.title, "Heading 1")._p
        heading.insert(1, OxmlElement("w:bookmarkStart", known_as | {qn("w:name"): _bookmark(at)}))
        heading.append(OxmlElement("w:bookmarkEnd", known_as))
        for finding in section.findings:
            line = add_text(
                document, finding.text, "Doubt" if finding.tone == "caution" else "Normal"
            )
            line.paragraph_format.keep_with_next = True
        for row in side_by_side(section.blocks):
            self._add_row(row)
        for remark in section.method:
            add_text(document, remark, "Small print")

    def _add_row(self, row: Sequence[Block]) -> None:
        document, block = self._document, row[0]
        self._turn(isinstance(block, Listing) and self._is_wide(block))
        if isinstance(block, Facts):
            add_text(document, block.title, "Heading 2")
            add_facts(document, block.facts, self._width, self._size - 1)
        elif isinstance(block, Figure):
            self._add_figures([one for one in row if isinstance(one, Figure)])
        elif block.fields:
            add_text(document, block.title, "Heading 2")
            room = self._paper.height() - 2 * MARGIN if self._is_turned else self._width
            add_listing(document, block, room, self._size - 1)
            if block.note:
                add_text(document, block.note, "Small print")

    def _add_figures(self, figures: Sequence[Figure]) -> None:
        """As pictures, since bands and steps lose too much in Word's own charts."""
        size, count = size_in_row(figures, self._width), len(figures)
        places: Sequence[Container] = [self._document]
        if count > 1:
            places = add_grid(self._document, [self._width / count] * count).rows[0].cells
        for place, figure in zip(places, figures, strict=True):
            add_text(place, figure.title, "Heading 2").paragraph_format.keep_with_next = count == 1
            add_picture(add_text(place, style="Figure"), figure, size, SHRUNK)
            if figure.note:
                add_text(place, figure.note, "Small print")
        if count > 1:  # or else a table that follows would join this one
            add_text(self._document, style="Gap")

    def _is_wide(self, listing: Listing) -> bool:
        return listing.landscape or sum(natural_widths(listing, self._size - 1)) > 1.3 * self._width

    def _turn(self, landscape: bool) -> None:
        if landscape != self._is_turned:
            self._is_turned = landscape
            page = self._document.add_section()
            size = self._paper.transposed() if landscape else self._paper
            page.orientation = WD_ORIENT.LANDSCAPE if landscape else WD_ORIENT.PORTRAIT
            page.page_width, page.page_height = pixels(size.width()), pixels(size.height())


def _bookmark(at: int) -> str:
    return f"section_{at + 1}"
