"""Writes the laid-out pages as a PDF with vector charts and searchable text."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QFontMetrics, QPageLayout, QPageSize, QPainter, QPdfWriter

from engine import __version__
from engine.core.files import write_file
from engine.core.i18n import _, speaking
from engine.core.problems import Problem, warning
from engine.core.progress import tick
from engine.report.brief.model import Brief
from engine.report.compose import Report
from gui.pdf.brief import lay_out_brief
from gui.pdf.flow import MARGIN, Page, Style
from gui.pdf.layout import lay_out
from gui.pdf.navigation import with_navigation
from gui.theme import LIGHT, font

PAPERS = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}
RESOLUTION = 96


class PdfReport:
    """Laid out on creation, so that `warnings` can be shown before anything is written."""

    def __init__(self, report: Report | Brief, paper: str = "A4") -> None:
        self._report, self._paper = report, QPageSize(PAPERS[paper])
        with speaking(report.language):
            size = QSizeF(self._paper.sizePixels(RESOLUTION))
            self._pages, texts = (
                lay_out_brief(report, size) if isinstance(report, Brief) else lay_out(report, size)
            )
        self.warnings = _font_warnings(texts)

    def write(self, path: Path) -> None:
        content = QBuffer()
        content.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(content)
        writer.setResolution(RESOLUTION)
        writer.setTitle(self._report.title)
        writer.setCreator(f"PlantRel {__version__}")
        writer.setPageLayout(self._layout_of(self._pages[0]))
        with QPainter(writer) as painter:
            for number, page in enumerate(self._pages, 1):
                if number > 1:
                    writer.setPageLayout(self._layout_of(page))
                    writer.newPage()
                tick(number / len(self._pages))
                with speaking(self._report.language):
                    for step in page.steps:
                        step(painter)
                    self._paint_foot(painter, page, number)
        write_file(path, with_navigation(bytes(content.data().data()), self._pages))

    def _layout_of(self, page: Page) -> QPageLayout:
        lies = QPageLayout.Orientation
        return QPageLayout(
            self._paper, lies.Landscape if page.is_landscape else lies.Portrait, QMarginsF()
        )

    def _paint_foot(self, painter: QPainter, page: Page, number: int) -> None:
        style, top = Style(10, colour=LIGHT.muted), page.size.height() - 52
        count = _("Page {number} of {pages}").format(number=number, pages=len(self._pages))
        left = page.size.width() - MARGIN - style.width(count)
        style.write(painter, MARGIN, top, style.elided(self._report.title, left - MARGIN - 30))
        style.write(painter, left, top, count)


def _font_warnings(texts: Iterable[str]) -> list[Problem]:
    metrics = QFontMetrics(font(12))
    letters = sorted(letter for letter in set("".join(texts)) if letter.isprintable())
    missing = [letter for letter in letters if not metrics.inFontUcs4(ord(letter))]
    if not missing:
        return []
    message = _("No installed font has these characters, so they print as boxes: {characters}")
    remedy = _("Install a font that has them, such as Noto Sans CJK.")
    return [warning("missing_font", message.format(characters=" ".join(missing[:12])), remedy)]
