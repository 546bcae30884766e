"""The brief's two pages: the first answer across the page, and the others beside their pictures."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QImage

from engine.core.i18n import _, speaking
from engine.core.problems import Problem
from engine.report.blocks import Fact, Figure, Listing
from engine.report.brief.abridging import DENSITIES, MOST_PAGES, Density, abridged
from engine.report.brief.model import Answered, Brief
from engine.report.brief.terms import footnote, terms_in
from engine.report.charts import Chart
from engine.study.model import Info
from gui.figures.picture import draw_on_paper
from gui.pdf.flow import FOOT, MARGIN, Flow, Page, Style
from gui.pdf.patch import Patch
from gui.pdf.preview import page_picture
from gui.theme import LIGHT

SIDE_WIDTH = 330  # of a picture beside its text
SLIDE_WIDTH = 920
GAP = 14
BOX_WIDTH, BOX_HEIGHT = 58, 44  # to sign in
LOGO = QSizeF(120, 44)


@dataclass(frozen=True, eq=False)
class Fitted:
    brief: Brief  # as abridged
    density: Density
    flow: Flow


def lay_out_brief(brief: Brief, paper: QSizeF) -> tuple[list[Page], list[str]]:
    """The pages, and all the text on them."""
    flow = fit_brief(brief, paper).flow
    return flow.pages, flow.texts


def fit_brief(brief: Brief, paper: QSizeF, largest_type: int = 99) -> Fitted:
    """The fullest form that fits two pages, with its first answer whole on the first."""
    with speaking(brief.language):
        for density in (one for one in DENSITIES if one.pixels <= largest_type):
            fitted = Fitted(abridged(brief, density), density, Flow(paper))
            if _place(fitted.flow, fitted.brief, density):
                break
        fuller = Fitted(fitted.brief, replace(density, full_first=True), Flow(paper))
        is_as_good = _place(fuller.flow, fuller.brief, fuller.density)
    return fuller if is_as_good and len(fuller.flow.pages) == len(fitted.flow.pages) else fitted


def answer_picture(one: Answered) -> QImage:
    """One answer as the brief would print it, to go on a slide."""
    patch = _answer(one, SLIDE_WIDTH, Density(13), is_first=False, side_width=SLIDE_WIDTH // 2)
    if terms := terms_in([one.answer]):
        patch.text(Style(10, colour=LIGHT.muted), terms)
    flow = Flow(QSizeF(SLIDE_WIDTH + 2 * MARGIN, patch.height + MARGIN + FOOT))
    patch.place(flow)
    edge = MARGIN - GAP
    kept = QRectF(edge, edge, SLIDE_WIDTH + 2 * GAP, patch.height + 2 * GAP)
    return page_picture(flow.page, 2).copy(QRectF(kept.topLeft() * 2, kept.size() * 2).toRect())


def picture_size(figure: Figure, density: Density, page_width: float | None = None) -> QSizeF:
    """Across the page if its width is given, or else beside the text."""
    scale = 1 if page_width and density.full_first else density.picture
    if page_width:
        return QSizeF(round(page_width), round(scale * min(page_width * figure.aspect, 400)))
    height = min(1.15 * SIDE_WIDTH * figure.aspect, 260)
    names = len(figure.y.categories) if isinstance(figure, Chart) else 0
    # Word's own charts need this much for their legend, and to show every name.
    least = 150 if figure.aspect < 0.34 else min(max(180, 100 + 15 * names), 320)
    return QSizeF(SIDE_WIDTH, round(max(scale * height, least)))


def _place(flow: Flow, brief: Brief, density: Density) -> bool:
    """Whether it fits."""
    width, pixels = flow.width, density.pixels
    opening = [head(brief.title, brief.byline, brief.study.info, width)]
    closing = [_open_questions(brief, width, pixels)]
    (opening if brief.opens_with_note else closing).insert(1, _note(brief, width, pixels))
    answers = [_answer(one, width, density, not at) for at, one in enumerate(brief.answered)]
    fits = [patch.place(flow) for patch in (*opening, *answers[:1])]
    fits.append(len(flow.pages) == 1)
    fits += [patch.place(flow) for patch in (*answers[1:], *closing)]
    pages = len(flow.pages)
    fits.append(_terms(brief, width, pixels).place(flow))  # which must not need a page of their own
    return all(fits) and len(flow.pages) == pages <= MOST_PAGES


def head(title: str, byline: str, info: Info, width: float) -> Patch:
    patch, room = Patch(width), width
    if roles := info.approvers:
        room -= BOX_WIDTH * len(roles) + GAP
        patch.beside(_approval_boxes(roles), room + GAP)
    if not (logo := QImage.fromData(info.logo)).isNull():
        size = QSizeF(logo.size()).scaled(LOGO, Qt.AspectRatioMode.KeepAspectRatio)
        room -= size.width() + GAP
        picture = Patch(size.width())
        picture.drawing(size, lambda painter, area: painter.drawImage(area, logo))
        patch.beside(picture, room + GAP)
    words = Patch(room)
    words.text(Style(20, bold=True), title, most_lines=3)
    words.text(Style(10, colour=LIGHT.muted), byline, most_lines=4)
    patch.beside(words, 0)
    patch.height += 4
    patch.rule(LIGHT.accent, 2)
    return patch


def _approval_boxes(roles: Sequence[str]) -> Patch:
    boxes, style = Patch(BOX_WIDTH * len(roles)), Style(10)
    top = style.leading + 3
    boxes.shade(QRectF(0, 0, boxes.width, top), LIGHT.faint)
    for at, role in enumerate(roles):
        role = style.elided(role, BOX_WIDTH - 4)
        boxes.put(style, QPointF((at + 0.5) * BOX_WIDTH - style.width(role) / 2, 1), role)
    for at in range(len(roles) + 1):
        boxes.shade(QRectF(at * BOX_WIDTH - 0.35, 0, 0.7, top + BOX_HEIGHT), LIGHT.muted)
    for y in (0, top, top + BOX_HEIGHT):
        boxes.shade(QRectF(0, y - 0.35, boxes.width, 0.7), LIGHT.muted)
    boxes.height = top + BOX_HEIGHT + 2
    return boxes


def _note(brief: Brief, width: float, pixels: int) -> Patch:
    note = Patch(width)
    if brief.note:
        if not brief.opens_with_note:
            _heading(note, _("Notes"), pixels)
        note.text(Style(pixels - 1), brief.note)
    return note


def _heading(patch: Patch, text: str, pixels: int) -> None:
    patch.text(Style(pixels + 2, bold=True, colour=LIGHT.accent), text, after=1)
    patch.rule(LIGHT.rule, 0.6)
    patch.height += 4


def _answer(
    one: Answered, width: float, density: Density, is_first: bool, side_width: int = SIDE_WIDTH
) -> Patch:
    answer, pixels, patch = one.answer, density.pixels, Patch(width)
    _heading(patch, one.heading, pixels)
    is_beside = answer.figure is not None and not is_first
    words = Patch(width - (side_width + GAP) * is_beside)
    headline, *details = answer.findings
    words.text(Style(pixels + 2 * is_first, bold=True), headline)
    if answer.key_figures:
        _key_figures(words, answer.key_figures, pixels)
    for text in details:
        words.text(Style(pixels), text)
    if answer.table:
        _table(words, answer.table, pixels - 1)
    if not answer.table:
        _doubts(words, answer.doubts, pixels)
    top = patch.height
    patch.beside(words, 0, top)
    if answer.figure and is_beside:
        size = picture_size(answer.figure, density) * (side_width / SIDE_WIDTH)
        patch.beside(_picture(answer.figure, size), width - side_width, top)
    if answer.table:  # which has filled the room beside the picture
        _doubts(patch, answer.doubts, pixels)
    if answer.figure and is_first:
        patch.height += 4
        size = picture_size(answer.figure, density, width)
        patch.drawing(size, partial(draw_on_paper, answer.figure))
        if answer.figure.note:
            patch.text(Style(9, colour=LIGHT.muted), answer.figure.note)
    return patch


def _doubts(patch: Patch, doubts: Sequence[Problem], pixels: int) -> None:
    for doubt in doubts:
        patch.text(Style(pixels - 1, colour=LIGHT.caution), doubt.message, LIGHT.caution, after=2)


def _picture(figure: Figure, size: QSizeF) -> Patch:
    patch = Patch(size.width())
    patch.drawing(size, partial(draw_on_paper, figure))
    return patch


def _key_figures(patch: Patch, facts: Sequence[Fact], pixels: int) -> None:
    stride, top = (patch.width + 6) / len(facts), patch.height + 2
    name, inner = Style(pixels - 2, colour=LIGHT.muted), stride - 22
    sizes = (Style(size, bold=True) for size in range(pixels + 5, 7, -1))
    value = next((s for s in sizes if all(s.width(f.value) <= inner for f in facts)), name)
    height = name.leading + value.leading + 10
    for at, fact in enumerate(facts):
        left = at * stride
        patch.shade(QRectF(left, top, stride - 6, height), LIGHT.tint(LIGHT.accent, 0.09).name())
        patch.put(name, QPointF(left + 8, top + 5), name.elided(fact.label, inner))
        place = QPointF(left + 8, top + 4 + name.leading)
        patch.put(value, place, value.elided(fact.value, inner + 2))
    patch.height = top + height + 7


def _table(patch: Patch, listing: Listing, pixels: int) -> None:
    plain, bold, fields = Style(pixels), Style(pixels, bold=True), listing.fields
    rows = [[field.label for field in fields]]
    rows += [[field.text(row) for field in fields] for row in range(len(listing))]
    widths = [max(map(bold.width, column)) + 10 for column in zip(*rows, strict=True)]
    named = next((at for at, field in enumerate(fields) if field.is_text), 0)
    total = min(patch.width, max(sum(widths), SIDE_WIDTH))
    widths[named] = max(widths[named] + total - sum(widths), 40)
    patch.height += 2
    patch.shade(QRectF(0, patch.height, total, plain.leading + 2), LIGHT.faint)
    for at, row in enumerate(rows):
        style, left = plain if at else bold, 0.0
        for text, field, room in zip(row, fields, widths, strict=True):
            text = style.elided(text, room - 9)
            x = left + 5 if field.is_text else left + room - 5 - style.width(text)
            patch.put(style, QPointF(x, patch.height + 1), text)
            left += room
        patch.height += plain.leading + 2
        patch.shade(QRectF(0, patch.height, total, 0.5), LIGHT.rule)
    patch.height += 6


def _open_questions(brief: Brief, width: float, pixels: int) -> Patch:
    patch = Patch(width)
    if brief.left_open:
        _heading(patch, _("Not answered yet"), pixels)
    elif not brief.answered:
        patch.text(Style(pixels), _("The study holds nothing to report yet."))
    for one in brief.left_open:
        patch.text(Style(pixels - 1), f"{one.question} {one.gap.text}", LIGHT.caution)
    return patch


def _terms(brief: Brief, width: float, pixels: int) -> Patch:
    patch = Patch(width)
    if terms := footnote(brief):
        patch.text(Style(min(pixels, 9), colour=LIGHT.muted), terms)
    return patch
