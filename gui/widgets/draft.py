"""A dialog whose form edits a value of its own, so that the study changes in one step or none."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, Generic, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from engine.core.i18n import _
from gui.context import Context
from gui.widgets.basics import column, commit_typing, fill
from gui.widgets.controls import Entry
from gui.widgets.form import Form

T = TypeVar("T")


class DraftForm(Form):
    edited = Signal()

    def __init__(self, context: Context, draft: Any) -> None:
        super().__init__(context, lambda: self.draft)
        self.draft = draft

    def put(self, edited: Any, step: str, gesture: object = None) -> None:
        self.show_draft(edited)

    def show_draft(self, draft: Any) -> None:
        self.draft = draft
        self.refresh()
        self.edited.emit()


class DraftDialog(QDialog, Generic[T]):
    def __init__(
        self, context: Context, draft: T, title: str, accept: str, reject: str = ""
    ) -> None:
        super().__init__(context.dialogs.parent)
        self.setWindowTitle(title)
        self.form = DraftForm(context, draft)
        self.buttons = QDialogButtonBox()
        self.buttons.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.addButton(reject or _("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def lay_out(self, content: QWidget | None = None, first: Sequence[QWidget] = ()) -> None:
        """`content` holds the form, if there is more than it. Tab goes through `first` first."""
        content = content or column(self.form, None)
        fill(self, column(content, self.buttons, grow=content, margin=12))
        stops = [
            one
            for part in first or (self.form, self.buttons)
            for one in part.findChildren(QWidget)
            if one.focusPolicy() & Qt.FocusPolicy.TabFocus and one.window() is self
        ]
        for before, after in pairwise(stops):
            self.setTabOrder(before, after)
        if stops:
            stops[0].setFocus()

    @property
    def draft(self) -> T:
        value: T = self.form.draft
        return value

    def missing(self) -> str:
        """The path of the first field that must still be filled in."""
        return ""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter moves on, as in the grid, and accepts only from the last field."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.focusNextChild()
            if self.focusWidget() in self.buttons.buttons():
                self.accept()
        else:
            super().keyPressEvent(event)

    def accept(self) -> None:
        commit_typing()
        if bad := [one for one in self.findChildren(Entry) if one.isModified() and one.isVisible()]:
            bad[0].setFocus()
        elif path := self.missing():
            self.form.controls[path].setFocus()
            self.form.controls[path].complain(_("Enter it."))
        else:
            super().accept()
