"""The report's pages: the brief or else a title, the contents, then each section."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPainter

from engine.core.i18n import _
from engine.report.blocks import Block, Facts, Figure, Listing, Section
from engine.report.compose import Report
from engine.report.full.paper import for_paper, has_contents, side_by_side
from engine.report.title_block import in_a_line
from gui.pdf.brief import fit_brief, head
from gui.pdf.figures import figure_row, size_in_row
from gui.pdf.flow import MARGIN, Flow, Mark, Page, Style
from gui.pdf.tables import PrintedListing, place_facts
from gui.theme import LIGHT

TEXT, TITLE, SMALL = 11, 15, 9  # pixels


def lay_out(report: Report, paper: QSizeF) -> tuple[list[Page], list[str]]:
    """The pages, and all the text on them."""
    report = for_paper(report)
    flow, marks = _opening(report, paper), [Mark(one.title) for one in report.sections]
    if has_contents(report):
        _place_contents(flow, marks)
    for section, mark in zip(report.sections, marks, strict=True):
        _place_section(flow, section, mark)
    return [page for page in flow.pages if page.steps], flow.texts


def _opening(report: Report, paper: QSizeF) -> Flow:
    info, told = report.study.info, ""
    if report.brief:
        fitted = fit_brief(report.brief, paper)
        flow, told = fitted.flow, fitted.brief.note
        flow.pages[0].marks.append(Mark(_("The brief")))
        flow.new_page()
    else:
        flow = Flow(paper)
        head(report.title, in_a_line(report.title_block), info, flow.width).place(flow)
    if info.notes.strip() not in ("", told.strip()):
        _place_title(flow, Mark(_("Notes")))
        flow.paragraph(Style(TEXT), info.notes)
    if not (report.brief or report.sections):
        flow.paragraph(Style(TEXT), _("The study holds nothing to report yet."))
    return flow


def _place_contents(flow: Flow, marks: Sequence[Mark]) -> None:
    style, right = Style(TEXT), MARGIN + flow.width_of(landscape=False)

    def write_page(mark: Mark, top: float, painter: QPainter) -> None:
        """By the time of painting, the mark has its place."""
        number = str(mark.page + 1)
        style.write(painter, right - style.width(number), top, number)

    _place_title(flow, Mark(_("Contents")))
    for mark in marks:
        flow.need(style.leading + 2)
        number, _gap, title = mark.title.partition("  ")
        flow.put(style, MARGIN, flow.y, number)
        flow.put(style, MARGIN + 26, flow.y, style.elided(title, flow.width - 70))
        flow.page.steps.append(partial(write_page, mark, flow.y))
        flow.page.links.append((QRectF(MARGIN, flow.y, flow.width, style.leading), mark))
        flow.y += style.leading + 1
        flow.rule(LIGHT.faint)
        flow.y += 1


def _place_title(flow: Flow, mark: Mark, keep: float = 80) -> None:
    """`keep` is the height of what must follow it on the same page."""
    flow.skip(20)
    flow.need(2 * TITLE + keep, landscape=False)
    flow.mark(mark)
    flow.paragraph(Style(TITLE, bold=True, colour=LIGHT.accent), mark.title, after=1)
    flow.rule()
    flow.y += 6


def _place_section(flow: Flow, section: Section, mark: Mark) -> None:
    style, rows = Style(TEXT), side_by_side(section.blocks)
    lines = sum(len(style.lines(one.text, flow.width_of(False))) for one in section.findings)
    figures = [one for row in rows[:1] for one in row if isinstance(one, Figure)]
    first = size_in_row(figures, flow.width_of(False)).height() + 45 if figures else 80
    _place_title(flow, mark, min(lines * (style.leading + 2) + first, 400))
    for finding in section.findings:
        if finding.tone == "caution":
            flow.paragraph(Style(TEXT, colour=LIGHT.caution), finding.text, LIGHT.caution, 3)
        else:
            flow.paragraph(style, finding.text, after=3)
    for row in rows:
        _place_row(flow, row)
    for remark in section.method:
        flow.paragraph(Style(SMALL, colour=LIGHT.muted), remark)


def _place_row(flow: Flow, row: Sequence[Block]) -> None:
    block, title = row[0], Style(TEXT, bold=True)

    def begin(height: float, landscape: bool) -> None:
        flow.skip(8)
        flow.need(height, landscape)
        for one in row:
            flow.mark(Mark(one.title, is_minor=True))

    if isinstance(block, Facts):
        begin(title.leading + min(len(block.facts), 6) * 17, False)
        flow.paragraph(title, block.title, after=2)
        place_facts(flow, block.facts, TEXT - 1)
    elif isinstance(block, Listing):
        printed = PrintedListing(flow, block)
        # A narrow table may stay on a landscape page that has room for all of it.
        printed.landscape |= flow.page.is_landscape and flow.room > 120 + 22 * len(block)
        begin(title.leading + printed.opening_height, printed.landscape)
        flow.paragraph(title, block.title, after=2)
        printed.place()
    else:
        figures = [one for one in row if isinstance(one, Figure)]
        patch = figure_row(figures, flow.width_of(False), title, Style(SMALL, colour=LIGHT.muted))
        begin(patch.height, False)
        patch.place(flow, above=0)
