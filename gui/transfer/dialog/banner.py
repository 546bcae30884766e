"""The question that is to be answered next, with a button for each answer."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QPushButton, QSizePolicy, QWidget

from engine.core.i18n import _
from engine.tables.columns import Column
from engine.tables.options import Question
from gui.theme import colours
from gui.widgets.basics import Offer, button, column, fill, label, row

_MOST_ANSWERS = 7  # the boxes offer the rest


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.text = label()
        self.answers: list[QPushButton] = []
        holder = QWidget()
        holder.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._buttons = QHBoxLayout(holder)
        self._buttons.setContentsMargins(0, 0, 0, 0)
        self._buttons.addStretch(1)
        self._holder = holder
        self._caption = label()
        self._caption.setWordWrap(False)
        self.value = ValueBox()
        self._set: Callable[[str], None] | None = None
        self.use_button = plain_button(Offer(_("Use it"), self._use))
        self._entry = row(self._caption, self.value, self.use_button, None)
        fill(self, column(self.text, holder, self._entry, margin=8))

    def ask(self, text: str, answers: Sequence[Offer] = (), is_pressing: bool = True) -> None:
        """With no text, it is hidden."""
        for old in self.answers:
            old.hide()
            old.deleteLater()
        tinted, theme = self.palette(), colours()
        tint = theme.tint(QColor(theme.caution if is_pressing else theme.accent), 0.16)
        tinted.setColor(QPalette.ColorRole.Window, tint)
        self.setPalette(tinted)
        self.text.setText(text[:1].upper() + text[1:])
        shortened = (Offer(one.text[:60], one.act, one.text) for one in answers[:_MOST_ANSWERS])
        self.answers = [*map(plain_button, shortened)]
        for at, answer in enumerate(self.answers):
            self._buttons.insertWidget(at, answer)
        self._holder.setVisible(bool(answers))
        self._entry.hide()
        self.setVisible(bool(text))

    def ask_value(self, of: Column, answered: Callable[[str], None], suggestion: str) -> None:
        """Takes one typed value as an answer too."""
        self._set = answered
        self._caption.setText(_("The same “{name}” in every row:").format(name=_(of.label)))
        self.value.offer_for(of, suggestion)
        self._entry.show()

    def take_typing(self) -> bool:
        """Enter in the box for a value gives that answer."""
        if is_typing := self._entry.isVisible() and self.value.hasFocus():
            self._use()
        return is_typing

    def _use(self) -> None:
        if self._set and self.value.typed:
            self._set(self.value.typed)


class ValueBox(QComboBox):
    """A value for a column: one of its choices, or anything typed."""

    def __init__(self) -> None:
        super().__init__(editable=True)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setAccessibleName(_("Value"))
        self.setMinimumWidth(200)

    @property
    def typed(self) -> str:
        at = self.findText(self.currentText())
        return str(self.itemData(at)) if at >= 0 else self.currentText().strip()

    def offer_for(self, of: Column, suggestion: str = "") -> None:
        self.clear()
        for choice in of.choices:
            self.addItem(_(choice.label), choice.value)
        self.setCurrentIndex(-1)
        self.setEditText("" if of.choices or of.is_numeric else suggestion)


def plain_button(offer: Offer) -> QPushButton:
    """One that Enter does not press unless it has the focus."""
    made = button(offer)
    made.setAutoDefault(False)
    return made


def question_text(question: Question) -> str:
    """Without the remedies that name options of the command line."""
    remedy = _("Which is meant?") if question.answers else question.problem.remedy
    return str(replace(question.problem, remedy=question.asks or remedy))
