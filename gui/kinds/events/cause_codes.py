"""The ranges of cause codes that stand for subsystems."""

from PySide6.QtWidgets import QDialog

from engine.core.i18n import _
from engine.study.kinds.events.cause_codes import CauseRanges
from gui.context import Context
from gui.grid.editor import Grid
from gui.widgets.basics import Offer, Subject, button, column, commit_typing, fill, label, row


class RangesDialog(QDialog):
    """Edits the study itself, as every grid does."""

    def __init__(self, context: Context, subject: Subject) -> None:
        super().__init__(context.dialogs.parent)
        self.setWindowTitle(_(CauseRanges.title))
        self.grid = Grid(context, subject, "cause_ranges")
        explained = _(
            "An event with a cause code and no subsystem takes the subsystem of the narrowest "
            "range that holds its code."
        )

        def use_usual() -> None:
            usual = subject().changed(cause_ranges=CauseRanges.usual())
            context.document.put(usual, _("Use the usual GADS ranges"))

        self.usual = button(Offer(_("Use the usual GADS ranges"), use_usual))
        close = button(Offer(_("Close"), self.accept))
        for one in (self.usual, close):
            one.setAutoDefault(False)
        foot = row(self.usual, None, close)
        fill(self, column(label(explained), self.grid, foot, grow=self.grid, margin=12))
        self.resize(700, 480)
        context.document.changed.connect(self.grid.refresh)
        self.grid.refresh()

    def done(self, result: int) -> None:
        commit_typing()
        super().done(result)


def edit_ranges(context: Context, subject: Subject) -> None:
    context.dialogs.run(RangesDialog(context, subject))
