"""Notices under the tabs, each of which stays for as long as it is true."""

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QWidget

from engine.core.formatting import listed
from engine.core.i18n import _
from engine.study.links.dependents import cut_off
from engine.study.model import Feed, Study
from gui.theme import colours
from gui.widgets.basics import Offer, button, fill, label, row


class Notice(QWidget):
    def __init__(self, remedy: Offer) -> None:
        super().__init__()
        self.words, self.button = label(), button(remedy)
        fill(self, row(self.words, self.button, grow=self.words, margin=6))
        amber = self.palette()
        amber.setColor(QPalette.ColorRole.Window, colours().tint(colours().caution, 0.22))
        self.setPalette(amber)
        self.setAutoFillBackground(True)
        self.hide()

    def say(self, words: str) -> None:
        self.words.setText(words)
        self.setVisible(bool(words))


def broken_links(before: Study, after: Study) -> str:
    """What to say of an edit that deleted something that other items drew on."""
    kept = {item.id for item in after.items}
    for gone in (one for one in before.items if one.id not in kept and not isinstance(one, Feed)):
        if left := cut_off(before, after, gone):
            said = _("“{name}” is deleted. These drew on it, and no longer follow it: {others}.")
            return said.format(name=gone.title, others=listed(left, 5, lambda one: one.title))
    return ""
