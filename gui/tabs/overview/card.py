"""One answer on screen: its words and doubts, beside its picture."""

from functools import partial
from html import escape

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QWidget

from engine.core.i18n import _
from engine.core.problems import Place, Problem
from engine.report.blocks import Fact, Figure
from engine.report.brief.model import Answer, Answered
from engine.report.brief.terms import terms_in
from engine.report.charts import Chart
from gui.charts.plot import Plot
from gui.context import Context
from gui.figures.base import draw_figure
from gui.tabs import TAB_TITLES
from gui.tabs.overview.copying import copy_as_picture, copy_as_text, table_html
from gui.tabs.overview.parts import Link, Panel, large_label
from gui.theme import colours
from gui.widgets.basics import Offer, column, fill, label, row, tip


class Card(Panel):
    def __init__(self, context: Context, answered: Answered, is_first: bool) -> None:
        theme, answer = colours(), answered.answer
        super().__init__(theme.paper, theme.rule)
        self._context, self.answer = context, answer
        offers = (
            Offer(
                _("Copy for a slide"),
                partial(copy_as_picture, context, answered),
                _("As one picture, with its chart and its doubts."),
            ),
            Offer(
                _("Copy for a mail"),
                partial(copy_as_text, context, answered),
                _("As text that can be edited, with its chart and its doubts."),
            ),
            Offer(f"{_(TAB_TITLES[answer.tab])} →", self._lead_on, _("See the evidence.")),
        )
        heading = large_label(answered.heading, 1.1, theme.accent)
        self.links = [Link(offer) for offer in offers]
        head = row(heading, *self.links, grow=heading)
        body = QWidget()
        sides = QHBoxLayout(body)
        sides.setContentsMargins(0, 0, 0, 0)
        sides.addWidget(self._words(answer, is_first), 1)
        if answer.figure:
            sides.addWidget(_picture(answer.figure, is_first), 1)
        for spaced in (sides, head.layout()):
            assert spaced
            spaced.setSpacing(18)
        fill(self, column(head, body, margin=14))

    def _words(self, answer: Answer, is_first: bool) -> QWidget:
        headline, *details = answer.findings
        said = [large_label(headline, 1.15 if is_first else 1), *map(label, details)]
        if answer.table:
            said.append(_rich(table_html(answer.table, colours())))
        for words in said:
            words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        parts: list[QWidget] = [*said, *map(self._doubt, answer.doubts)]
        if answer.key_figures:
            parts.insert(1, row(*map(_key_figure, answer.key_figures)))
        if terms := terms_in([answer]):
            parts.append(label(terms, muted=True))
        made = column(*parts, None)
        made.setMinimumWidth(300)  # so that a long name cannot widen the window
        return made

    def _doubt(self, doubt: Problem) -> QWidget:
        said = f'<span style="color:{colours().caution}">{escape(doubt.message)}</span>'
        if doubt.place.item and doubt.remedy:
            said += f' <a href="place">{escape(_("Show where"))}</a>'
        line = _rich(said)
        line.setToolTip(tip(doubt.remedy))
        line.linkActivated.connect(lambda: self._context.place_wanted.emit(doubt.place))
        stripe = Panel(colours().caution)
        stripe.setFixedWidth(3)
        return row(stripe, line, grow=line)

    def _lead_on(self) -> None:
        self._context.select(self.answer.place.item)
        self._context.tab_wanted.emit(self.answer.tab)
        if self.answer.tab == "maintenance":  # which may stand on another of its pages
            self._context.place_wanted.emit(Place(item=self.answer.place.item))


def _rich(html: str) -> QLabel:
    return QLabel(html, textFormat=Qt.TextFormat.RichText, wordWrap=True)


def _key_figure(fact: Fact) -> QWidget:
    theme = colours()
    name, value = label(fact.label, muted=True), large_label(fact.value, 1.3)
    value.setWordWrap(False)
    return Panel(theme.tint(theme.accent, 0.1), content=column(name, None, value, margin=8))


def _picture(figure: Figure, is_first: bool) -> QWidget:
    """It takes no wheel or drag, which are for the page; the tab's own chart zooms."""
    canvas: QWidget
    if isinstance(figure, Chart):
        canvas = plot = Plot(colours())
        plot.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        plot.show_chart(figure)
    else:
        canvas = _Drawing(figure)
    canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    canvas.setFixedHeight(round(min(max(620 * figure.aspect, 330 if is_first else 210), 380)))
    notes = [label(figure.note, muted=True)] if figure.note else []
    made = column(canvas, *notes, None)
    made.setMinimumWidth(300)
    made.setAccessibleName(figure.title)
    return made


class _Drawing(QWidget):
    def __init__(self, figure: Figure) -> None:
        super().__init__()
        self._figure = figure

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            draw_figure(self._figure, painter, QRectF(self.rect()), colours())
