"""Asking once what each of a plant's own words means."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QFormLayout, QWidget

from engine.core.i18n import _
from engine.tables.columns import Choice
from gui.widgets.basics import label, tip
from gui.widgets.controls import ChoiceBox
from gui.widgets.form import Form

MOST_WORDS_ASKED = 30  # at a time; more than that is usually the wrong column


def add_own_words(form: Form, heading: str, choices: Sequence[Choice], tooltip: str) -> None:
    """The form's item has `own_words`, `meaning_of` and `with_meaning`."""
    words = form.controls["meanings"] = OwnWords(form, choices)
    form.heading(heading, shown=lambda item: item.own_words())
    form.add(words, words.show_words, tooltip=tooltip, shown=lambda item: item.own_words())


class OwnWords(QWidget):
    """A drop-down for each word."""

    def __init__(self, form: Form, choices: Sequence[Choice]) -> None:
        super().__init__()
        self._form, self._choices = form, choices
        self._layout = QFormLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self.boxes: dict[str, ChoiceBox] = {}

    def show_words(self, item: Any) -> None:
        meanings = {word: item.meaning_of(word) for word in item.own_words()}
        unasked = [word for word, meaning in meanings.items() if not meaning][MOST_WORDS_ASKED:]
        words = sorted(set(meanings) - set(unasked), key=str.casefold)
        if words != list(self.boxes):
            while self._layout.rowCount():
                row = self._layout.takeRow(0)
                for part in (row.labelItem, row.fieldItem):
                    if widget := part.widget():
                        widget.hide()
                        widget.deleteLater()
            self.boxes = {word: self._add(word) for word in words}
        options = {"": _("Choose…")} | {choice.value: _(choice.label) for choice in self._choices}
        for word, box in self.boxes.items():
            box.offer(options, meanings[word] or "")

    def _add(self, word: str) -> ChoiceBox:
        box, caption = ChoiceBox(), label(word if len(word) <= 30 else word[:29] + "…")
        caption.setWordWrap(False)
        caption.setToolTip(tip(word))
        box.activated.connect(lambda: self._mean(word, box))
        self._layout.addRow(caption, box)
        return box

    def _mean(self, word: str, box: ChoiceBox) -> None:
        mapped = self._form.subject().with_meaning(word, box.value)
        self._form.put(mapped, _("Say what “{word}” means").format(word=word))
