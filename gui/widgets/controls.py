"""The controls of a form."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QPalette, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QLabel,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QSizePolicy,
)

from engine.core.currency import USUAL_CURRENCIES
from engine.core.i18n import _
from gui.theme import colours
from gui.widgets.basics import tip


class _WholeLabel(QLabel):
    """Claims the height of all its lines, which a crowded panel would otherwise take from it."""

    def setText(self, text: str) -> None:
        super().setText(text)
        self._claim_height()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._claim_height()

    def _claim_height(self) -> None:
        self.setMinimumHeight(0)  # or the height for a width is never less than before
        self.setMinimumHeight(max(0, self.heightForWidth(self.width())))


def error_label() -> QLabel:
    made = _WholeLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
    red = made.palette()
    red.setColor(QPalette.ColorRole.WindowText, QColor(colours().error))
    made.setPalette(red)
    return made


class Entry(QLineEdit):
    """Keeps a bad entry, with the remedy under it, until it is mended or Escape is pressed."""

    def __init__(self, write: Callable[[Any], str], read: Callable[[str], Any]) -> None:
        super().__init__()
        self._write, self.read = write, read
        self._shown = ("", "")
        self.setMinimumWidth(64)
        self.complaint = error_label()
        self.complaint.hide()

    def sizeHint(self) -> QSize:
        return QSize(80, super().sizeHint().height())

    def complain(self, remedy: str) -> None:
        self.complaint.setText(_("Not applied. {remedy}").format(remedy=remedy))
        self.complaint.show()

    def show_value(self, owner: str, value: Any) -> None:
        shown = (owner, self._write(value))
        if shown != self._shown or not self.isModified():
            self._shown = shown
            self._restore()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            history = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
            if not self.isModified() and any(map(event.matches, history)):
                return False  # the study's undo, since nothing is half typed
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.isModified():
            self._restore()
        else:
            super().keyPressEvent(event)

    def _restore(self) -> None:
        if self.text() != self._shown[1]:
            self.setText(self._shown[1])
            self.setCursorPosition(0)
        self.setModified(False)
        self.complaint.hide()


class ChoiceBox(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.values: list[Any] = []
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    @property
    def value(self) -> Any:
        return self.values[self.currentIndex()]

    def offer(self, options: Mapping[Any, str], current: Any) -> None:
        if current not in options:
            options = {**options, current: str(current or "")}
        if list(options.values()) != [self.itemText(at) for at in range(self.count())]:
            self.clear()
            self.addItems(list(options.values()))
            widest = max(map(self.fontMetrics().horizontalAdvance, options.values()))
            self.view().setMinimumWidth(min(widest + 40, 600))
            self.setMinimumWidth(min(widest + 36, 200))
        self.values = list(options)
        self.setCurrentIndex(self.values.index(current))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling the panel must not change a setting


class CurrencyBox(QComboBox):
    """The usual currencies to choose from; any other can be typed."""

    def __init__(self, currency: str = "") -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.addItems([_(name) for name in USUAL_CURRENCIES])
        self.setCurrentText(currency)
        said = _(
            "What the study's costs are typed in, such as won, million won or k€. "
            "Changing it does not convert them."
        )
        self.setToolTip(tip(said))


class TickList(QListWidget):
    def __init__(self, most_rows: int = 6) -> None:
        super().__init__()
        self._most_rows = most_rows
        self._options: Mapping[Any, str] = {}
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def ticked(self) -> tuple[Any, ...]:
        states = (self.item(at).checkState() for at in range(self.count()))
        pairs = zip(self._options, states, strict=True)
        return tuple(value for value, state in pairs if state == Qt.CheckState.Checked)

    def offer(self, options: Mapping[Any, str], ticked: Collection[Any]) -> None:
        self.blockSignals(True)
        if list(options.items()) != list(self._options.items()):
            self._options = options
            self.clear()
            for words in options.values():
                QListWidgetItem(words, self).setToolTip(tip(words))
        for at, value in enumerate(options):
            state = Qt.CheckState.Checked if value in ticked else Qt.CheckState.Unchecked
            self.item(at).setCheckState(state)
        self.blockSignals(False)
        rows = min(max(len(options), 1), self._most_rows)
        self.setFixedHeight(rows * max(self.sizeHintForRow(0), 18) + 6)
