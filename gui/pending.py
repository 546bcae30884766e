"""Typing that no Enter has ended yet. Every action and button takes it in before it acts."""

from collections.abc import Callable

from PySide6.QtWidgets import QApplication, QLineEdit


def commit_typing() -> None:
    """Settle it in the item where it was typed, and leave the focus where it was."""
    typing = QApplication.focusWidget()
    if not isinstance(typing, QLineEdit):
        return
    host = typing.parentWidget()
    QApplication.inputMethod().commit()  # a Korean syllable that is still being composed
    typing.clearFocus()
    if resumed := typing if typing.isVisible() else host:  # a cell's editor has now closed
        resumed.setFocus()


def after_typing(act: Callable[[], object]) -> Callable[[], None]:
    def run() -> None:
        commit_typing()
        act()

    return run
