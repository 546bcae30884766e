"""A report section on screen: findings on top, a page for each chart and table, facts beside."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QTabWidget, QTextBrowser, QWidget

from engine.core.i18n import _
from engine.report.blocks import Block, Facts, Figure, Listing, Section
from engine.report.charts import Chart
from gui.context import Context
from gui.results.chart import ChartView, FigureView
from gui.results.listing import ListingView
from gui.theme import colours
from gui.widgets.basics import Offer, column, fill, literal, split
from gui.widgets.live import Live
from gui.widgets.summary import Summary


class FactsView(QTextBrowser):
    def show_facts(self, groups: Sequence[Facts], method: Sequence[str] = ()) -> None:
        muted = colours().muted
        rows: list[str] = []
        for group in groups:
            gap = 12 if rows else 0
            title = f"<b>{escape(group.title)}</b>"
            rows.append(f'<tr><td colspan="2" style="padding-top:{gap}px">{title}</td></tr>')
            rows += [
                f'<tr><td><span style="color:{muted}" title="{_title(fact.tooltip)}">'
                f"{escape(fact.label)}</span></td><td>{escape(fact.value)}</td></tr>"
                for fact in group.facts
            ]
        table = f'<table cellspacing="0" cellpadding="2">{"".join(rows)}</table>'
        scrolled = self.verticalScrollBar().value()
        self.setHtml(table + "".join(f"<p>{escape(paragraph)}</p>" for paragraph in method))
        self.verticalScrollBar().setValue(scrolled)


def _title(tooltip: str) -> str:
    return escape(f"<p>{escape(tooltip)}</p>") if tooltip else ""


class BlockPages(QTabWidget):
    """A page for each figure and listing. The page in view stays there as results change."""

    line_dragged = Signal(object)  # a Weibull, from a `Paper`
    opened = Signal(str)  # what a click on a chart or a listing opens

    def __init__(self, context: Context) -> None:
        super().__init__(documentMode=True)
        self._context = context
        self._blocks: list[Figure | Listing | Section] = []
        self._undrawn: set[int] = set()
        self._wanted = ""
        self._why_empty = _("Calculating…")
        self.draggable = False
        self.currentChanged.connect(self._draw_current)
        self.currentChanged.connect(self._remember)

    def show_blocks(self, blocks: Sequence[Block], words: Section | None = None) -> None:
        """`words` adds a last page with that section's facts and method."""
        self._blocks = [block for block in blocks if not isinstance(block, Facts)]
        self._blocks += [words] if words else []
        self._why_empty = _("Results appear here once the inputs are complete.")
        self.update()
        self.blockSignals(True)
        for at, block in enumerate(self._blocks):
            if type(self.widget(at)) is not _view_kind(block):
                self._remove(at)
                self.insertTab(at, self._new_view(block), "")
            self.setTabText(at, literal(block.title))
        while self.count() > len(self._blocks):
            self._remove(self.count() - 1)
        titles = [self.tabText(at) for at in range(self.count())]
        self.setCurrentIndex(titles.index(self._wanted) if self._wanted in titles else 0)
        self.blockSignals(False)
        self._undrawn = set(range(self.count()))
        self._draw_current()

    def turn_to(self, title: str) -> Any:
        """Show the page with this title, and return its view."""
        self.setCurrentIndex([block.title for block in self._blocks].index(title))
        return self.currentWidget()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.count():
            super().paintEvent(event)
            return
        with QPainter(self) as painter:
            painter.setPen(QColor(colours().muted))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self._why_empty)

    def _remember(self, at: int) -> None:
        self._wanted = self.tabText(at)

    def _remove(self, at: int) -> None:
        if page := self.widget(at):
            self.removeTab(at)
            page.deleteLater()

    def _new_view(self, block: Figure | Listing | Section) -> QWidget:
        if isinstance(block, Section):
            return FactsView()
        view: QWidget = _view_kind(block)(self._context)
        if isinstance(view, ChartView):
            view.line_dragged.connect(self.line_dragged)
        if isinstance(view, ChartView | ListingView):
            view.opened.connect(self.opened)
        return view

    def _draw_current(self) -> None:
        at = self.currentIndex()
        if at not in self._undrawn:
            return
        self._undrawn.remove(at)
        block = self._blocks[at]
        view: Any = self.currentWidget()
        if isinstance(block, Section):
            view.show_facts([one for one in block.blocks if isinstance(one, Facts)], block.method)
        elif isinstance(block, Listing):
            view.show_listing(block)
        else:
            view.draggable = self.draggable
            view.show_figure(block)


def _view_kind(block: Figure | Listing | Section) -> Any:
    kinds = {Chart: ChartView, Figure: FigureView, Listing: ListingView, Section: FactsView}
    return next(view for kind, view in kinds.items() if isinstance(block, kind))


class SectionView(QWidget):
    """Call `request(describe, study, item)` on every refresh; `describe` gives a `Section`.

    With `facts_width` 0 the facts share the method's page, for tabs that are short of room.
    """

    shown = Signal(object)  # the Section

    def __init__(self, context: Context, facts_width: int = 290, summary_lines: int = 6) -> None:
        super().__init__()
        self.section = Section("")
        self.offers: Callable[[Section], Sequence[Offer]] = lambda section: ()
        self.summary = Summary(context, summary_lines)
        self.pages = BlockPages(context)
        self.facts = FactsView()
        self._facts_beside = facts_width > 0
        body = split((self.pages, 1060 - facts_width), (self.facts, facts_width))
        self.facts.hide()
        fill(self, column(self.summary, body, grow=body))
        self.request = Live(context, self, self.show_section, greys=[self]).request

    def show_section(self, section: Section) -> None:
        self.section = section
        self.summary.say(section.findings, section.problems, self.offers(section))
        facts = [block for block in section.blocks if isinstance(block, Facts)]
        beside = facts if self._facts_beside else []
        self.facts.show_facts(beside)
        self.facts.setVisible(bool(beside))
        rest = [] if beside else facts
        title = _("Figures and method") if rest else _("Method")
        words = Section(title, blocks=rest, method=section.method)
        self.pages.show_blocks(section.blocks, words if rest or section.method else None)
        self.shown.emit(section)
