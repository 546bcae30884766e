"""The brief in a Word file, laid out as the PDF's two pages are."""

from collections.abc import Sequence
from io import BytesIO

from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.table import _Cell
from PySide6.QtCore import QSizeF, Qt
from PySide6.QtGui import QImage

from engine.core.i18n import _
from engine.report.blocks import Fact
from engine.report.brief.abridging import Density
from engine.report.brief.model import Answered, Brief
from engine.report.brief.terms import footnote
from engine.study.model import Info
from gui.figures.picture import as_png
from gui.pdf.brief import BOX_HEIGHT, BOX_WIDTH, GAP, LOGO, SIDE_WIDTH, picture_size
from gui.theme import LIGHT
from gui.word.figures import add_figure
from gui.word.tables import add_grid, add_listing, shade
from gui.word.text import Container, add_text, pixels

ALL_LINES = ("top", "left", "bottom", "right", "insideH", "insideV")


def add_brief(document: Document, brief: Brief, density: Density, width: float) -> None:
    add_head(document, brief.title, brief.byline, brief.study.info, width)
    if brief.note and brief.opens_with_note:
        add_text(document, brief.note, "Remark")
    for at, one in enumerate(brief.answered):
        _add_answer(document, one, width, density, is_first=not at)
    if brief.left_open:
        add_text(document, _("Not answered yet"), "Heading 1")
    elif not brief.answered:
        add_text(document, _("The study holds nothing to report yet."), "Remark")
    for unanswered in brief.left_open:
        add_text(document, f"{unanswered.question} {unanswered.gap.text}", "Doubt")
    if not brief.opens_with_note:
        add_text(document, _("Notes"), "Heading 1")
        add_text(document, brief.note, "Remark")
    add_text(document, footnote(brief), "Small print")


def add_head(document: Document, title: str, byline: str, info: Info, width: float) -> None:
    """The title, with the logo and the boxes for approval beside it."""
    logo = QImage.fromData(info.logo)
    sides = [LOGO.width() + GAP] * (not logo.isNull())
    sides += [BOX_WIDTH * len(info.approvers) + 2] * bool(info.approvers)
    grid = add_grid(document, [width - sum(sides), *sides], 1, ["bottom"], LIGHT.accent)
    words, *others = grid.rows[0].cells
    add_text(words, title, "Title")
    add_text(words, byline, "Small print")
    if not logo.isNull():
        size = QSizeF(logo.size()).scaled(LOGO, Qt.AspectRatioMode.KeepAspectRatio)
        holder = add_text(others[0], style="Figure").add_run()
        holder.add_picture(BytesIO(as_png(logo)), pixels(size.width()), pixels(size.height()))
    if info.approvers:
        _add_approval_boxes(others[-1], info.approvers)


def _add_approval_boxes(cell: _Cell, roles: Sequence[str]) -> None:
    add_text(cell, style="Gap")
    names, boxes = add_grid(cell, [BOX_WIDTH] * len(roles), 2, ALL_LINES, LIGHT.muted).rows
    boxes.height = pixels(BOX_HEIGHT)
    for box, role in zip(names.cells, roles, strict=True):
        shade(box, LIGHT.faint)
        add_text(box, role, "Table text").alignment = WD_ALIGN_PARAGRAPH.CENTER
    add_text(cell, style="Gap")


def _add_answer(
    document: Document, one: Answered, width: float, density: Density, is_first: bool
) -> None:
    answer, figure = one.answer, one.answer.figure
    add_text(document, one.heading, "Heading 1")
    words: Container = document
    room = width
    if figure and not is_first:
        room = width - SIDE_WIDTH - GAP
        words, _gap, side = add_grid(document, (room, GAP, SIDE_WIDTH)).rows[0].cells
        add_figure(add_text(side, style="Figure"), figure, picture_size(figure, density))
    headline, *details = answer.findings
    add_text(words, headline, "Verdict" if is_first else "Answer")
    if answer.key_figures:
        _add_key_figures(words, answer.key_figures, room)
    for text in details:
        add_text(words, text)
    if answer.table:
        add_listing(words, answer.table, room, density.pixels - 1)
    for doubt in answer.doubts:
        add_text(document if answer.table else words, doubt.message, "Doubt")
    if figure and is_first:
        add_figure(add_text(document, style="Figure"), figure, picture_size(figure, density, width))
        if figure.note:
            add_text(document, figure.note, "Small print")


def _add_key_figures(container: Container, facts: Sequence[Fact], room: float) -> None:
    widths = [room / len(facts)] * len(facts)
    grid = add_grid(container, widths, 1, ["insideV"], LIGHT.paper, padding=8)
    for cell, fact in zip(grid.rows[0].cells, facts, strict=True):
        shade(cell, LIGHT.tint(LIGHT.accent, 0.09).name())
        add_text(cell, fact.label, "Small print")
        add_text(cell, fact.value, "Key figure")
    add_text(container, style="Gap")
