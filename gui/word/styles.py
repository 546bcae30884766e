"""A blank Word file: its page, its foot, and the named styles that everything in it uses."""

from datetime import UTC, datetime
from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_LINE_SPACING, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, RGBColor
from PySide6.QtCore import QSizeF

from gui.pdf.flow import FOOT, MARGIN
from gui.theme import LIGHT
from gui.word.text import legal, pixels

LATIN, HANGUL = "Arial", "Malgun Gothic"  # every Windows has both
LEADING = 1.4


def blank_document(title: str, author: str, paper: QSizeF, size: int) -> Document:
    """`size` is that of the body's type, in pixels."""
    document = docx.Document()
    about = document.core_properties
    about.title, about.author = legal(title)[:255], legal(author)[:255]
    about.comments, about.last_modified_by = "", "PlantRel"
    about.created = about.modified = datetime.now(UTC)
    for setting in document.settings.element.xpath(".//*[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")
    page = document.sections[0]
    page.page_width, page.page_height = pixels(paper.width()), pixels(paper.height())
    page.left_margin = page.right_margin = page.top_margin = pixels(MARGIN)
    page.bottom_margin, page.footer_distance = pixels(FOOT - 8), pixels(34)
    _define_styles(document, size)
    _write_foot(document, title, paper.width() - 2 * MARGIN)
    return document


def _define_styles(document: Document, size: int) -> None:
    for spoken in document.styles.element.xpath(".//w:rPrDefault//w:lang"):
        spoken.set(qn("w:eastAsia"), "ko-KR")
        spoken.set(qn("w:val"), "en-GB")
    for name, height, bold, colour, before, after in (
        ("Normal", size, False, LIGHT.text, 0, 3),
        ("Title", 20, True, LIGHT.text, 0, 2),
        ("Heading 1", size + 2, True, LIGHT.accent, 10, 4),
        ("Heading 2", size, True, LIGHT.text, 9, 3),
        ("Verdict", size + 2, True, LIGHT.text, 0, 5),
        ("Answer", size, True, LIGHT.text, 0, 3),
        ("Doubt", size - 1, False, LIGHT.caution, 0, 2),
        ("Remark", size - 1, False, LIGHT.text, 4, 3),
        ("Small print", 9, False, LIGHT.muted, 2, 2),
        ("Table text", size - 1, False, LIGHT.text, 1, 1),
        ("Key figure", size + 4, True, LIGHT.text, 0, 4),
        ("Figure", size, False, LIGHT.text, 2, 0),
        ("Gap", 3, False, LIGHT.text, 0, 0),
        ("Footer", 9, False, LIGHT.muted, 0, 0),
    ):
        style = _fresh_style(document, name)
        style.font.name, style.font.bold = LATIN, bold
        style.font.size = Pt(round(1.5 * height) / 2)
        style.font.color.rgb = RGBColor.from_string(colour[1:].upper())
        style.element.rPr.rFonts.set(qn("w:eastAsia"), HANGUL)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after = pixels(before), pixels(after)
        spacing.line_spacing = 1.0 if name == "Figure" else pixels(LEADING * height)
        if name != "Figure":  # Malgun Gothic's own line is a third taller
            spacing.line_spacing_rule = WD_LINE_SPACING.EXACTLY
    for joined in ("w:autoSpaceDE", "w:autoSpaceDN"):  # 2.5년 has no gap in it
        closed = OxmlElement(joined, {qn("w:val"): "0"})
        document.styles["Normal"].element.pPr.insert_element_before(closed, "w:spacing")
    _add_border(document.styles["Heading 1"], "bottom", LIGHT.rule, 4, 1)
    _add_border(document.styles["Doubt"], "left", LIGHT.caution, 16, 4)
    document.styles["Doubt"].paragraph_format.left_indent = pixels(8)
    for level in (1, 2):
        heading: Any = document.styles[f"Heading {level}"]
        heading.paragraph_format.keep_with_next = True
        heading.element.pPr.append(OxmlElement("w:outlineLvl", {qn("w:val"): str(level - 1)}))


def _fresh_style(document: Document, name: str) -> Any:
    """Without the template's own look, for the style and for its twin among character styles."""
    styles: Any = document.styles
    if name not in styles:
        made = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        made.base_style, made.quick_style = styles["Normal"], True
    element = styles[name].element
    for part in element.xpath("w:rPr|w:pPr"):
        element.remove(part)
    return styles[name]


def _add_border(style: Any, side: str, colour: str, eighths: int, space: int) -> None:
    border = parse_xml(
        f'<w:pBdr {nsdecls("w")}><w:{side} w:val="single" w:sz="{eighths}" w:space="{space}" '
        f'w:color="{colour[1:]}"/></w:pBdr>'
    )
    style.element.pPr.insert_element_before(border, "w:spacing")


def _write_foot(document: Document, title: str, width: float) -> None:
    foot = document.sections[0].footer.paragraphs[0]
    foot.paragraph_format.tab_stops.add_tab_stop(pixels(width), WD_TAB_ALIGNMENT.RIGHT)
    foot.add_run(legal(" ".join(title.split())[:60]) + "\t")
    for at, field in enumerate(("PAGE", "NUMPAGES")):
        foot.add_run(" / " if at else "")
        counted = f'<w:fldSimple {nsdecls("w")} w:instr="{field}"><w:r><w:t>1</w:t></w:r>'
        foot._p.append(parse_xml(counted + "</w:fldSimple>"))
