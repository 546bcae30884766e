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
from engine.report.title_block import in_a_line
from gui.pdf.brief import fit_brief
from gui.pdf.flow import MARGIN
from gui.pdf.writer import PAPERS, RESOLUTION
from gui.word.brief import add_brief, add_head
from gui.word.sections import SectionWriter
from gui.word.styles import blank_document
from gui.word.text import add_text

REPORT_PIXELS = 12
SPARE = 50  # pixels a page: Word breaks its lines itself, in fonts of its own


def write_word(content: Report | Brief, path: Path, paper: str = "A4") -> None:
    size = QSizeF(QPageSize(PAPERS[paper]).sizePixels(RESOLUTION))
    with speaking(content.language):
        document = _brief(content, size) if isinstance(content, Brief) else _report(content, size)
    saved = BytesIO()
    document.save(saved)
    write_file(path, saved.getvalue())


def _brief(brief: Brief, paper: QSizeF) -> Document:
    fitted = fit_brief(brief, paper - QSizeF(0, SPARE))
    document = blank_document(brief.title, brief.study.info.author, paper, fitted.density.pixels)
    add_brief(document, fitted.brief, fitted.density, paper.width() - 2 * MARGIN)
    return document


def _report(report: Report, paper: QSizeF) -> Document:
    info = report.study.info
    document = blank_document(report.title, info.author, paper, REPORT_PIXELS)
    add_head(
        document, report.title, in_a_line(report.title_block), info, paper.width() - 2 * MARGIN
    )
    if info.notes.strip():
        add_text(document, info.notes, "Remark")
    if not report.sections:
        add_text(document, _("The study holds nothing to report yet."), "Remark")
    SectionWriter(document, paper, REPORT_PIXELS).add_all(report.sections)
    return document
