"""What every part of the window shares, handed to it explicitly."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QEventLoop, QObject, QSettings, Qt, Signal
from PySide6.QtWidgets import QApplication, QProgressDialog

from engine.core.i18n import _
from engine.core.problems import InputError
from engine.core.progress import Cancelled, watched
from engine.study.model import Item, Study
from gui.dialogs import Dialogs
from gui.document import Document
from gui.pending import commit_typing
from gui.worker import Job, Worker

T = TypeVar("T")
SECONDS_BEFORE_PROGRESS = 0.3


class Context(QObject):
    selection_changed = Signal()
    place_wanted = Signal(object)  # a Place to show
    tab_wanted = Signal(str)
    example_wanted = Signal(object)  # an Example to open
    file_wanted = Signal(object)  # a Path to open or import
    command_wanted = Signal(str)  # the name of an entry of the menus
    said = Signal(str)  # a passing remark for the status bar

    def __init__(self, settings: QSettings) -> None:
        super().__init__()
        self.settings = settings
        self.worker = Worker()
        self.document = Document(self.worker)
        self.dialogs = Dialogs(settings)
        self.selected = ""  # id of the item last chosen, which other tabs then show too
        self.asked_about = ""  # id of the new item whose gaps a dialog is asking to fill
        self.waits = 0  # how many progress dialogs are under way
        # The window's next step for an item that a file has just made. False if there is none.
        self.follow_import: Callable[[Item], bool] = lambda item: False

    @property
    def study(self) -> Study:
        return self.document.study

    def recent_studies(self) -> list[Path]:
        return [Path(line) for line in str(self.settings.value("recent", "")).splitlines()]

    def select(self, item_id: str) -> None:
        commit_typing()
        self.selected = item_id
        self.selection_changed.emit()

    @contextmanager
    def attempting(self) -> Iterator[None]:
        """Wraps a user's command: a refusal is told, and Cancel ends it quietly."""
        try:
            yield
        except InputError as error:
            self.dialogs.tell(error.problem)
        except Cancelled:
            self.said.emit(_("Cancelled."))

    def wait_for(self, label: str, work: Callable[[], T]) -> T:
        """Run on the worker while the user waits, with progress and Cancel. Raises as it does."""
        ended: list[Job] = []
        job = Job(object(), work, ended.append, cancellable=False)
        self.worker.submit(job, urgent=True)
        try:
            with self.waiting(label) as pause:
                while not ended:
                    if job.stopping:  # the window was closed
                        raise Cancelled
                    time.sleep(0.004)
                    pause(job.progress)
        finally:
            self.worker.drop(job.owner)
        if job.error:
            raise job.error
        result: T = job.value
        return result

    @contextmanager
    def waiting(self, label: str) -> Iterator[Callable[[float | None], None]]:
        """For work that must run on the window's thread: each `tick` lets the window breathe."""
        dialog = QProgressDialog(label, _("Cancel"), 0, 0, self.dialogs.parent)
        dialog.setWindowTitle("PlantRel")
        dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
        dialog.setAutoReset(False)
        dialog.reset()  # stops its own timer
        started = time.monotonic()

        def pause(done: float | None) -> None:
            if dialog.wasCanceled():
                raise Cancelled
            if time.monotonic() - started < SECONDS_BEFORE_PROGRESS:
                QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
                return
            dialog.show()
            if done is not None:
                dialog.setMaximum(100)
                dialog.setValue(round(100 * done))
            QApplication.processEvents()

        self.waits += 1
        try:
            with watched(pause):
                yield pause
        finally:
            self.waits -= 1
            dialog.reset()  # or its timer shows it again, over a dialog that follows
            dialog.hide()
            dialog.deleteLater()
