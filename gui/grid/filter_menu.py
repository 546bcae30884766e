"""The drop-down under a column's heading: values to tick, and a range for numbers and dates."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QFrame, QLineEdit, QListWidget, QListWidgetItem, QWidget

from engine.core.arrays import Bools
from engine.core.formatting import exact, whole
from engine.core.i18n import _
from engine.tables.cells import parse_number
from engine.tables.dates import date_text, parse_date
from gui.grid.contents import Contents
from gui.grid.filters import ColumnFilter
from gui.theme import colours
from gui.widgets.basics import Offer, button, column, fill, label, row
from gui.widgets.sheet import ENTER_KEYS

MOST_VALUES_LISTED = 1000
DAY = 86_400
State = Qt.CheckState


class FilterMenu(QFrame):
    """`rows` are those that the other filters let through; only their values are listed."""

    def __init__(
        self,
        parent: QWidget,
        contents: Contents,
        rows: Bools,
        now: ColumnFilter,
        are_dates: bool,
        apply: Callable[[ColumnFilter], None],
        sorts: Sequence[Offer],
    ) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setFrameShape(QFrame.Shape.Box)
        self.setStyleSheet(f"FilterMenu {{ border: 1px solid {colours().muted} }}")
        self._texts, self._apply, self._are_dates = contents.texts, apply, are_dates
        self._counts = np.bincount(contents.codes[rows], minlength=len(self._texts))
        self._present = _in_order(contents, np.flatnonzero(self._counts).tolist())
        self._found = self._present
        ticks = [now.texts is None or text in now.texts for text in self._texts]
        self._ticked = np.array(ticks, bool)
        self.search = QLineEdit(placeholderText=_("Search"), clearButtonEnabled=True)
        self.search.textChanged.connect(self._narrow)
        self.all = QCheckBox(_("Select all"))
        self.all.clicked.connect(self._tick_all)
        self.values = QListWidget()
        self.values.setUniformItemSizes(True)
        self.values.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.values.itemChanged.connect(self._tick)
        write = date_text if are_dates else exact
        self.low, self.high = (
            QLineEdit(write(limit) if math.isfinite(limit) else "", placeholderText=words)
            for limit, words in ((now.low, _("At least")), (now.high, _("At most")))
        )
        limits = row(self.low, self.high)
        self.note = label(muted=True)
        sorting = [button(offer) for offer in sorts]
        for one in sorting:
            one.clicked.connect(self.close)
        clear = button(Offer(_("Clear filter"), lambda: self._finish(ColumnFilter())))
        foot = row(clear, None, button(Offer(_("OK"), self.accept)))
        parts = (row(*sorting), limits, self.search, self.all, self.values, self.note, foot)
        fill(self, column(*parts, grow=self.values, margin=8))
        limits.setVisible(not np.isnan(contents.numbers).all())
        self.resize(290, 380)
        self._list()
        self.search.setFocus()

    def accept(self) -> None:
        low, high = self._limit(self.low, -math.inf), self._limit(self.high, math.inf)
        if low is None or high is None:
            number = _("Enter a number, such as 1250.5, 40,000 or 3.5M.")
            self.note.setText(_("Write it as 2024-03-05.") if self._are_dates else number)
            return
        if self._are_dates and math.isfinite(high) and ":" not in self.high.text():
            high += DAY - 1  # up to a day means to its end
        ticked = [at for at in self._found if self._ticked[at]]
        texts = frozenset(self._texts[at] for at in ticked)
        self._finish(ColumnFilter(None if len(ticked) == len(self._present) else texts, low, high))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER_KEYS:
            self.accept()
        else:
            super().keyPressEvent(event)

    def _finish(self, wanted: ColumnFilter) -> None:
        self.close()
        self._apply(wanted)

    def _limit(self, entry: QLineEdit, blank: float) -> float | None:
        text = entry.text().strip()
        return (parse_date(text) if self._are_dates else parse_number(text)) if text else blank

    def _narrow(self, words: str) -> None:
        """As in Excel, what a search finds is ticked, and the rest is left out."""
        words = words.strip().casefold()
        self._found = [at for at in self._present if words in self._texts[at].casefold()]
        self._ticked[self._found] = True
        self._list()

    def _tick_all(self) -> None:
        self._ticked[self._found] = not self._ticked[self._found].all()
        self._list()

    def _tick(self, entry: QListWidgetItem) -> None:
        self._ticked[self._found[self.values.row(entry)]] = entry.checkState() == State.Checked
        self.all.setChecked(bool(self._ticked[self._found].all()))

    def _list(self) -> None:
        self.values.clear()
        for at in self._found[:MOST_VALUES_LISTED]:
            words = " ".join(self._texts[at][:80].split()) or _("(blank)")
            entry = QListWidgetItem(f"{words}  ({whole(self._counts[at])})")
            entry.setCheckState(State.Checked if self._ticked[at] else State.Unchecked)
            self.values.addItem(entry)
        self.all.setChecked(bool(self._ticked[self._found].all()))
        unlisted = len(self._found) - MOST_VALUES_LISTED
        more = _("{count} more are not listed. Search to see them.")
        self.note.setText(more.format(count=whole(unlisted)) if unlisted > 0 else "")


def _in_order(contents: Contents, present: list[int]) -> list[int]:
    """The blank first, so that a long list does not lose it; then words, then numbers."""
    is_word = np.isnan(contents.numbers).tolist()
    words = sorted((at for at in present if is_word[at]), key=lambda at: contents.texts[at].lower())
    numbers = (at for at in present if not is_word[at])
    return words + sorted(numbers, key=contents.numbers.tolist().__getitem__)
