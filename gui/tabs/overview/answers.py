"""The brief on screen: the next thing to do, a card for each answer, and what the rest lack."""

from functools import partial

from PySide6.QtWidgets import QVBoxLayout, QWidget

from engine.core.i18n import _
from engine.report.brief.compose import compose_brief
from engine.report.brief.model import Brief, Unanswered
from gui.context import Context
from gui.tabs.overview.card import Card
from gui.tabs.overview.parts import Panel, empty, large_label
from gui.tabs.overview.steps import offers_for
from gui.theme import colours
from gui.widgets.basics import Offer, button, column, fill, label, row, scrolling
from gui.widgets.live import Live


class AnswersView(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._loads = -1
        self.cards: dict[str, Card] = {}
        self.gaps: dict[str, QWidget] = {}
        self.title = large_label("", 1.3)
        commands = (
            Offer(_("Study details…"), partial(context.command_wanted.emit, "details")),
            Offer(_("Export the brief…"), partial(context.command_wanted.emit, "report")),
        )
        page = QWidget()
        self._page = QVBoxLayout(page)
        self._page.setContentsMargins(0, 0, 4, 0)
        self._page.setSpacing(8)
        self._scrolled = scrolling(page)
        head = row(self.title, *map(button, commands), grow=self.title)
        fill(self, column(head, self._scrolled, grow=self._scrolled))
        self._live = Live(context, self, self._show, greys=[self._scrolled])

    def update_results(self) -> None:
        study = self._context.study
        self.title.setText(study.info.title[:200] or _("Overview"))
        if self._loads != self._context.document.loads:  # not the last study's answers, meanwhile
            self._loads = self._context.document.loads
            empty(self._page)
            self._page.addWidget(row(None, label(_("Calculating…"), muted=True), None))
            self._live.forget()
        self._live.request(compose_brief, study)

    def _show(self, brief: Brief) -> None:
        empty(self._page)
        first = brief.next_gap
        self.cards = {
            one.key: Card(self._context, one, is_first=not at)
            for at, one in enumerate(brief.answered)
        }
        self.gaps = {one.key: self._gap(one) for one in brief.unanswered if one != first}
        self.next_step = self._next_step(first, any(one.answer.doubts for one in brief.answered))
        for part in (self.next_step, *self.cards.values()):
            self._page.addWidget(part)
        if self.gaps:
            heading = large_label(_("Not answered yet"), 1.1, colours().muted)
            rest = column(heading, *self.gaps.values(), margin=14)
            self._page.addWidget(Panel(colours().window, colours().rule, rest))
        self._page.addStretch(1)

    def _next_step(self, lacking: Unanswered | None, has_doubts: bool) -> QWidget:
        theme = colours()
        said = _("Next: read the doubts beside each answer, then export the brief.")
        offers = []
        if not has_doubts:
            said = _("Next: export the brief.")
        if lacking:
            said = _("Next: {question} {lack}").format(
                question=lacking.question, lack=lacking.gap.text
            )
            offers = offers_for(self._context, lacking.gap)
        words = label(said)
        ground = theme.tint(
            theme.caution if lacking and lacking.gap.is_begun else theme.accent, 0.14
        )
        return Panel(ground, content=row(words, *map(button, offers), grow=words, margin=7))

    def _gap(self, lacking: Unanswered) -> QWidget:
        words = column(label(lacking.question, bold=True), label(lacking.gap.text, muted=True))
        buttons = map(button, offers_for(self._context, lacking.gap))
        return row(words, *buttons, grow=words, margin=2)
