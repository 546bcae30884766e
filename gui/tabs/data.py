"""The Data tab: the study's data sets, of any kind, in the grid."""

from collections.abc import Iterable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from engine.core.i18n import N_, _
from engine.core.problems import Place
from engine.report.blocks import Section
from engine.study.model import DataSet
from engine.study.registry import data_set_kinds
from gui.context import Context
from gui.grid.editor import Grid
from gui.tabs.base import Tab
from gui.transfer.importing import import_data_set, paste_data_set
from gui.widgets.basics import Offer, column, pages, scrolling, split
from gui.widgets.item_list import ItemList, add_item
from gui.widgets.live import Live
from gui.widgets.summary import Summary


def ways_to_add(context: Context, kinds: Iterable[type[DataSet]]) -> list[Offer]:
    def start(kind: type[DataSet]) -> None:
        add_item(context, kind())
        context.tab_wanted.emit("data")

    importing = Offer(
        _("Import a file…"),
        partial(import_data_set, context),
        _("CSV or Excel. You can also drop it on this window."),
    )
    pasting = Offer(
        _("Paste from Excel"),
        partial(paste_data_set, context),
        _("Copy a range with its headers, then press this or Ctrl+V."),
    )
    typing = (
        Offer(_("New: {kind}").format(kind=_(kind.noun)), partial(start, kind), _(kind.purpose))
        for kind in kinds
    )
    return [importing, pasting, *typing]


class DataTab(Tab):
    key = "data"
    purpose = N_(
        "Your records go here: type them, paste them from Excel or import a file. "
        "The other tabs follow as you edit."
    )

    _item_shown = ""
    _rows_shown = 0
    _opened = ""  # the name whose page stands in for the results

    def is_empty(self) -> bool:
        return not self.context.study.all(DataSet)

    def offers(self) -> list[Offer]:
        return ways_to_add(self.context, data_set_kinds())

    def build(self) -> QWidget:
        # Loaded here, so that the first window does not wait for charts and analyses.
        from gui.kinds.base import kind_views, settings_panel
        from gui.results.section import SectionView

        context = self.context
        self._views = kind_views()
        self.items = ItemList(context, _("Data sets"), (DataSet,), self.offers)
        fillers = {kind: view.data_settings for kind, view in self._views.items()}
        settings, self.forms = settings_panel(context, self.items.current, fillers)
        hint = _("Type, or paste from Excel with or without its headers. Right-click for more.")
        self.grid = Grid(context, self.items.current, keys=self._columns, hint=hint)
        self.results = SectionView(context, summary_lines=8)
        self.results.offers = self._remedies
        self.results.pages.opened.connect(self.open)
        self.headline = Summary(context, most_lines=3)
        self._foot = column(self.headline)
        self._heading = Live(context, self, self._show_headline, greys=[self._foot])
        records = column(self.grid, self._foot, grow=self.grid)
        self.pages = pages((_("Records"), records), (_("Results"), self.results))
        self.pages.currentChanged.connect(self.update_results)
        left = split((self.items, 150), (scrolling(settings), 450), vertical=True)
        return split((left, 270), (self.pages, 1070))

    def update_results(self) -> None:
        item = self.items.current()
        view = self._views.get(type(item))
        describe = view.data_results if view else None
        if view and view.overlay:
            self.grid.show_overlay(view.overlay(item))
        self.pages.setTabVisible(1, describe is not None)
        self.pages.tabBar().setVisible(describe is not None)
        self._foot.setVisible(describe is not None)
        if item.id != self._item_shown or (len(item.table) > 1 and not self._rows_shown):
            self._item_shown, self._rows_shown, self._opened = item.id, len(item.table), ""
            if not len(item.table):
                self.pages.setCurrentIndex(0)
                self.grid.setFocus()
            elif view and view.results_first:
                self.pages.setCurrentIndex(1)
        self._rows_shown = len(item.table)
        if describe and self.pages.currentWidget() is not self.results:
            self._heading.request(describe, self.context.study, item)
        elif view and view.opened_results and self._opened:
            self.results.request(view.opened_results, self.context.study, item, self._opened)
        elif describe:
            self.results.request(describe, self.context.study, item)

    def reveal(self, place: Place) -> bool:
        """A data set as a whole, as after an import, opens on its results if those come first."""
        if not super().reveal(place):
            return False
        item = self.items.current()
        view, is_whole = self._views.get(type(item)), place.row is None and not place.column
        if is_whole and view and view.results_first and len(item.table):
            self.pages.setCurrentIndex(1)
        return True

    def restart(self) -> None:
        self._item_shown, self._rows_shown, self._opened = "", 0, ""

    def open(self, key: str) -> None:
        """Shows the page of a name in the results; with no name, the results as a whole."""
        if self._views[type(self.items.current())].opened_results:
            self._opened = key
            self.update_results()

    def _columns(self, item: DataSet) -> Sequence[str]:
        view = self._views.get(type(item))
        return view.columns(item) if view else ()

    def _remedies(self, section: Section) -> Sequence[Offer]:
        if self._opened:
            return [Offer(_("← Back to all"), partial(self.open, ""))]
        item = self.items.current()
        return self._views[type(item)].offers(self.context, item, section)

    def _show_headline(self, section: Section) -> None:
        """The first finding stands under the records, and leads to the rest."""
        more = Offer(_("See the charts and tables"), partial(self.pages.setCurrentIndex, 1))
        self.headline.say(section.findings[:1], offers=[more] if section.findings else [])


TAB = DataTab
