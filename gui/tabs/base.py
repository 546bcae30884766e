"""What every tab does: invite while it is empty, then follow the study."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QGridLayout, QStackedLayout, QWidget

from engine.core.i18n import _
from engine.core.problems import Place
from engine.examples.base import examples
from engine.study.model import Item
from gui.context import Context
from gui.tabs import TAB_TITLES
from gui.transfer.importing import paste_data_set
from gui.widgets.basics import Bound, Offer, action, button, column, label, row, scrolling
from gui.widgets.live import Live


class Tab(QWidget):
    """A tab's module names its subclass `TAB`. Its page of the manual is docs/<key>.md."""

    key: ClassVar[str]
    purpose: ClassVar[str]  # what the empty tab says it is for, marked with `N_`

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context = context
        self._pages = QStackedLayout(self)
        self._invitation: QWidget | None = None
        self._invited_for: tuple[Item, ...] = ()
        self._content: QWidget | None = None

    def is_empty(self) -> bool:
        """Whether the study has nothing for this tab."""
        raise NotImplementedError

    def offers(self) -> Sequence[Offer]:
        """Ways to begin: type, import. The examples that fill the tab are added to them."""
        raise NotImplementedError

    def build(self) -> QWidget:
        """The content, made when it is first needed."""
        raise NotImplementedError

    def update_results(self) -> None:
        """Request what the tab shows. Every `Bound` widget in it has just been refreshed."""

    def restart(self) -> None:
        """The tab has become empty: turn its content back to where a user begins."""

    def refresh(self) -> None:
        if self.is_empty():
            if self._content:
                self.restart()
            self.rest()
            self._show_invitation()
            return
        self._content = self._content or self._added(column(self.build(), margin=8))
        self._pages.setCurrentWidget(self._content)
        for widget in self.findChildren(Bound):
            widget.refresh()
        self.update_results()

    def rest(self) -> None:
        for result in self.findChildren(Live):
            result.rest()

    def reveal(self, place: Place) -> bool:
        """Go to a problem's place, if this tab shows it."""
        self.refresh()
        return not self.is_empty() and any(w.reveal(place) for w in self.findChildren(Bound))

    def _added(self, page: QWidget) -> QWidget:
        self._pages.addWidget(page)
        return page

    def _show_invitation(self) -> None:
        """Made anew once the study's items change, since its offers may depend on them."""
        items = self.context.study.items
        if self._invitation is None or items is not self._invited_for:
            if self._invitation:
                self._pages.removeWidget(self._invitation)
                self._invitation.hide()
                self._invitation.deleteLater()
            self._invitation = self._added(self._taking_paste(self._invite()))
            self._invited_for = items
        self._pages.setCurrentWidget(self._invitation)

    def _taking_paste(self, page: QWidget) -> QWidget:
        paste = partial(paste_data_set, self.context)
        pasting = action(page, _("Paste"), paste, QKeySequence.StandardKey.Paste)
        pasting.setShortcutContext(Qt.ShortcutContext.WindowShortcut)  # while the page is in view
        page.addAction(pasting)
        return page

    def _invite(self) -> QWidget:
        title = label(_(TAB_TITLES[self.key]), bold=True)
        large = title.font()
        large.setPointSizeF(large.pointSizeF() * 1.7)
        title.setFont(large)
        card = QWidget()
        card.setFixedWidth(720)
        grid = QGridLayout(card)
        grid.setHorizontalSpacing(14)
        grid.setColumnStretch(1, 1)
        grid.addWidget(title, 0, 0, 1, 2)
        grid.addWidget(label(_(self.purpose)), 1, 0, 1, 2)
        shown = [example for example in examples() if self.key in example.tabs]
        opening = [
            Offer(_("Open example"), partial(self.context.example_wanted.emit, one), _(one.title))
            for one in shown
        ]
        for heading, offers in ((_("Start"), self.offers()), (_("Examples"), opening)):
            if offers:
                caption = label(heading, bold=True)
                caption.setContentsMargins(0, 12, 0, 0)
                grid.addWidget(caption, grid.rowCount(), 0, 1, 2, Qt.AlignmentFlag.AlignLeft)
            for offer in offers:
                at = grid.rowCount()
                grid.addWidget(button(offer), at, 0)
                grid.addWidget(label(offer.detail, muted=offers is not opening), at, 1)
        return scrolling(column(None, row(None, card, None), None, None))
