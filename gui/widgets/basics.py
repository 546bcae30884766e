"""Small building blocks: the base of widgets that show the study, and safe text."""

import html
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence, QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QLabel,
    QPushButton,
    QScrollArea,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QToolButton,
    QWidget,
)

from engine.core.problems import Place
from gui.context import Context
from gui.pending import after_typing
from gui.pending import commit_typing as commit_typing
from gui.theme import icon

Subject: TypeAlias = Callable[[], Any]  # gives the item that a widget shows now, or None


class Bound(QWidget):
    """Shows a part of the study and keeps no data. Its tab refreshes it after every change."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context = context

    def refresh(self) -> None:
        raise NotImplementedError

    def reveal(self, place: Place) -> bool:
        """Go to a problem's place, if this widget shows it."""
        return False


@dataclass(frozen=True)
class Offer:
    """Something the user can do next, shown as a button."""

    text: str
    act: Callable[[], object]
    detail: str = ""


def tip(text: str) -> str:
    """A tooltip that wraps, and in which markup stays text."""
    return "<p>{}</p>".format(html.escape(text).replace("\n", "<br>")) if text else ""


def literal(text: str) -> str:
    """For menus, buttons and tab titles, where & would mark a shortcut."""
    return text.replace("&", "&&")


def unbroken(text: str) -> str:
    """Qt may end a line between − and $, which would leave a loss looking like a gain."""
    return re.sub("(?<=[−+])(?=[$€£¥₩])", "\N{WORD JOINER}", text)


def label(text: str = "", muted: bool = False, bold: bool = False) -> QLabel:
    made = QLabel(unbroken(text), textFormat=Qt.TextFormat.PlainText, wordWrap=True)
    if muted:
        made.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    if bold:
        heavy = made.font()
        heavy.setBold(True)
        made.setFont(heavy)
    return made


def button(offer: Offer) -> QPushButton:
    made = QPushButton(literal(offer.text))
    made.setToolTip(tip(offer.detail))
    made.clicked.connect(after_typing(offer.act))
    return made


def action(
    owner: QWidget,
    text: str,
    act: Callable[[], object],
    keys: QKeySequence.StandardKey | str = "",
    icon_name: str = "",
) -> QAction:
    """Its shortcut works while `owner` has the focus."""
    made = QAction(text, owner)
    made.triggered.connect(after_typing(act))
    if isinstance(keys, str):
        made.setShortcuts([QKeySequence(one) for one in keys.split()])
    else:
        made.setShortcuts(keys)
    made.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    if icon_name:
        made.setIcon(icon(icon_name))
    return made


def separator(owner: QWidget) -> QAction:
    made = QAction(owner)
    made.setSeparator(True)
    return made


def tool_button(does: QAction, with_text: bool = False) -> QToolButton:
    made = QToolButton(autoRaise=True)
    made.setDefaultAction(does)
    if with_text:
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return made


def column(*parts: QWidget | None, grow: QWidget | None = None, margin: int = 0) -> QWidget:
    """Widgets from top to bottom. `grow` takes the spare room, and so does a None."""
    return _box(QBoxLayout.Direction.TopToBottom, parts, grow, margin)


def row(*parts: QWidget | None, grow: QWidget | None = None, margin: int = 0) -> QWidget:
    return _box(QBoxLayout.Direction.LeftToRight, parts, grow, margin)


def fill(host: QWidget, content: QWidget) -> None:
    layout = QBoxLayout(QBoxLayout.Direction.TopToBottom, host)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(content)


def split(*parts: tuple[QWidget, int], vertical: bool = False) -> QSplitter:
    """Panes with their sizes at 1366×768. The largest takes what a larger window adds."""
    made = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
    made.setChildrenCollapsible(False)
    sizes = [size for _part, size in parts]
    for index, (part, size) in enumerate(parts):
        made.addWidget(part)
        made.setStretchFactor(index, int(size == max(sizes)))
    made.setSizes(sizes)
    return made


def scrolling(content: QWidget) -> QScrollArea:
    made = QScrollArea(widgetResizable=True)
    made.setFrameShape(QFrame.Shape.NoFrame)
    made.setWidget(content)
    content.setAutoFillBackground(False)
    made.viewport().setAutoFillBackground(False)
    return made


def pages(*titled: tuple[str, QWidget]) -> QTabWidget:
    made = QTabWidget(documentMode=True)
    for title, page in titled:
        made.addTab(page, literal(title))
    return made


def bring_into_view(widget: QWidget) -> None:
    """Turn to every page that holds the widget."""
    while parent := widget.parentWidget():
        if isinstance(parent, QStackedWidget):
            book = parent.parentWidget()
            (book if isinstance(book, QTabWidget) else parent).setCurrentWidget(widget)
        widget = parent


def _box(
    direction: QBoxLayout.Direction,
    parts: tuple[QWidget | None, ...],
    grow: QWidget | None,
    margin: int,
) -> QWidget:
    made = QWidget()
    layout = QBoxLayout(direction, made)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(6)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        else:
            layout.addWidget(part, int(part is grow))
    return made
