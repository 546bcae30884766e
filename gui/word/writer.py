"""Writes a brief or a report as a Word file."""

from io import BytesIO
from pathlib import Path

from docx.document import Document
from PySide6.QtCore import QSizeF
from PySide6.QtGui import QPageSize

from engine.core.files import write_file
from engine.core.i18n import _, speaking
from engine.report.brief.model import Brief
from engine.report.compose import Report
from engine.report.full.paper import for_paper, has_contents
from engine.report.title_block import in_a_line
from gui.pdf.brief import Fitted, fit_brief
from gui.pdf.flow import MARGIN
from gui.pdf.layout import TEXT
from gui.pdf.writer import PAPERS, RESOLUTION
from gui.word.brief import add_brief, add_head
from gui.word.sections import SectionWriter
from gui.word.styles import blank_document
from gui.word.text import add_text

SPARE = 50  # pixels a page: Word breaks its lines itself, in fonts of its own


def write_word(content: Report | Brief, path: Path, paper: str = "A4") -> None:
    size = QSizeF(QPageSize(PAPERS[paper]).sizePixels(RESOLUTION))
    with speaking(content.language):
        document = _brief(content, size) if isinstance(content, Brief) else _report(content, size)
    saved = BytesIO()
    document.save(saved)
    write_file(path, saved.getvalue())


def _brief(brief: Brief, paper: QSizeF) -> Document:
    return _with_brief(fit_brief(brief, paper - QSizeF(0, SPARE)), paper)


def _with_brief(fitted: Fitted, paper: QSizeF) -> Document:
    brief = fitted.brief
    document = blank_document(brief.title, brief.study.info.author, paper, fitted.density.pixels)
    add_brief(document, brief, fitted.density, paper.width() - 2 * MARGIN)
    return document


def _report(report: Report, paper: QSizeF) -> Document:
    report, info, size, told = for_paper(report), report.study.info, TEXT, ""
    if report.brief:  # its type is the whole file's, since they share their styles
        fitted = fit_brief(report.brief, paper - QSizeF(0, SPARE), TEXT)
        document, size, told = _with_brief(fitted, paper), fitted.density.pixels, fitted.brief.note
    else:
        document = blank_document(report.title, info.author, paper, size)
        byline = in_a_line(report.title_block)
        add_head(document, report.title, byline, info, paper.width() - 2 * MARGIN)
    opening = len(document.paragraphs)
    if info.notes.strip() not in ("", told.strip()):
        add_text(document, _("Notes"), "Heading 1")
        add_text(document, info.notes, "Remark")
    if not (report.brief or report.sections):
        add_text(document, _("The study holds nothing to report yet."), "Remark")
    writer = SectionWriter(document, paper, size)
    if has_contents(report):
        writer.add_contents(report.sections)
    writer.add_all(report.sections)
    if report.brief and report.sections:
        document.paragraphs[opening].paragraph_format.page_break_before = True
    return document
