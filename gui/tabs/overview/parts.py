"""Small widgets of the Overview."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QLabel, QLayout, QPushButton, QSizePolicy, QWidget

from gui.pending import after_typing
from gui.theme import colours
from gui.widgets.basics import Offer, fill, label, literal, tip


def large_label(text: str, factor: float, colour: str = "") -> QLabel:
    made = label(text, bold=True)
    large = made.font()
    large.setPointSizeF(large.pointSizeF() * factor)
    made.setFont(large)
    return inked(made, colour) if colour else made


def inked(words: QLabel, colour: str) -> QLabel:
    palette = words.palette()
    palette.setColor(QPalette.ColorRole.WindowText, QColor(colour))
    words.setPalette(palette)
    return words


def empty(layout: QLayout) -> None:
    while entry := layout.takeAt(0):
        if widget := entry.widget():
            widget.hide()
            widget.deleteLater()


class Link(QPushButton):
    """A button that looks like a link. It shortens its words to the room that it has."""

    def __init__(self, offer: Offer) -> None:
        super().__init__(literal(offer.text))
        self._words = offer.text
        self.setToolTip(tip(offer.detail))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.clicked.connect(after_typing(offer.act))

    def sizeHint(self) -> QSize:
        return self.fontMetrics().size(Qt.TextFlag.TextSingleLine, self._words) + QSize(4, 2)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint().boundedTo(QSize(60, 100))

    def paintEvent(self, event: QPaintEvent) -> None:
        font = self.font()
        font.setUnderline(self.underMouse() or self.hasFocus())
        shown = self.fontMetrics().elidedText(
            self._words, Qt.TextElideMode.ElideRight, self.width()
        )
        with QPainter(self) as painter:
            painter.setFont(font)
            painter.setPen(QColor(colours().accent))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, shown)


class Panel(QWidget):
    """Its content on a rounded sheet."""

    def __init__(
        self, ground: QColor | str, edge: str = "", content: QWidget | None = None
    ) -> None:
        super().__init__()
        self._ground, self._edge = QColor(ground), QColor(edge or ground)
        if content:
            fill(self, content)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(self._edge)
            painter.setBrush(self._ground)
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
