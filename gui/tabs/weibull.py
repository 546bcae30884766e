"""The Weibull paper tab, for every kind of data set that can be drawn on it."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from engine.core.i18n import N_, _
from engine.life.weibull import Weibull
from engine.report.blocks import Section
from gui.context import Context
from gui.kinds.base import KindView, kind_views, settings_panel
from gui.results.section import SectionView
from gui.tabs.base import Tab
from gui.tabs.data import ways_to_add
from gui.widgets.basics import Offer, scrolling, split
from gui.widgets.item_list import ItemList


class WeibullTab(Tab):
    key = "weibull"
    purpose = N_(
        "Does it wear out, and how soon? Failure records become a line on Weibull paper, "
        "with bounds that say how far to trust it."
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._views = {kind: view for kind, view in kind_views().items() if view.paper_results}

    def is_empty(self) -> bool:
        return not any(type(item) in self._views for item in self.context.study.items)

    def offers(self) -> list[Offer]:
        return ways_to_add(self.context, sorted(self._views, key=lambda kind: kind.order))

    def build(self) -> QWidget:
        self.items = ItemList(self.context, _("Data sets"), tuple(self._views), self.offers)
        fillers = {kind: view.paper_settings for kind, view in self._views.items()}
        settings, self.forms = settings_panel(self.context, self.items.current, fillers)
        self.results = SectionView(self.context, summary_lines=7)
        self.results.offers = self._remedies
        self.results.pages.line_dragged.connect(self._take_line)
        left = split((self.items, 150), (scrolling(settings), 450), vertical=True)
        return split((left, 280), (self.results, 1060))

    def update_results(self) -> None:
        view = self._view()
        self.results.pages.draggable = view.with_line is not None
        if view.paper_results:
            self.results.request(view.paper_results, self.context.study, self.items.current())

    def _view(self) -> KindView:
        return self._views[type(self.items.current())]

    def _remedies(self, section: Section) -> Sequence[Offer]:
        return self._view().offers(self.context, self.items.current(), section)

    def _take_line(self, line: Weibull) -> None:
        if with_line := self._view().with_line:
            self.context.document.put(with_line(self.items.current(), line), _("Drag the line"))


TAB = WeibullTab
