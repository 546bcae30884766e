"""Keeps a copy of unsaved work in the user's profile, a moment after each edit."""

import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from PySide6.QtCore import QObject, QTimer, Signal

from engine.core.i18n import _
from engine.core.problems import InputError
from engine.study.model import Study
from gui.context import Context
from gui.safety import profile_folder
from gui.safety.recovery import Copy, Home

PAUSE_MS = 2000
RETRY_MS = 10_000
_REST_TO_WORK = 20  # a large study is copied less often


class Autosave(QObject):
    """It has a thread of its own, so that it neither waits for a long job nor restarts one."""

    trouble_changed = Signal()
    _ended = Signal(object)

    def __init__(self, context: Context, home: Callable[[], Home]) -> None:
        super().__init__(context)
        self._context, self._home = context, home
        self.folder = profile_folder(context.settings) / "recovery"
        self._copy = Copy(self.folder)
        self._thread = ThreadPoolExecutor(1, "autosave")
        self._kept: Study | None = None
        self._last: Future[float] | None = None
        self._closed = False
        self.trouble = ""  # what to tell the user while the work has no copy
        self._timer = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._timer.timeout.connect(self.save_now)
        self._ended.connect(self._note_outcome)
        context.document.changed.connect(self._follow)

    def save_now(self) -> None:
        self._timer.stop()
        document = self._context.document
        is_due = document.study is not self._kept or self.trouble
        if document.is_modified and is_due and not self._closed:
            self._kept = document.study
            self._last = self._thread.submit(self._write, document.study, self._home())
            self._last.add_done_callback(self._ended.emit)

    def wait(self) -> bool:
        """Until the disk has what was asked for so far. False if the last copy failed."""
        self._thread.submit(bool).result()
        return self._last is None or self._last.exception() is None

    def close(self) -> None:
        """The user has saved the study or let it go."""
        if not self._closed:
            self._closed = True
            self._timer.stop()
            self._thread.shutdown(cancel_futures=True)
            self._copy.delete()

    def _follow(self) -> None:
        if self._closed:
            return
        if self._context.document.is_modified:
            if not self._timer.isActive():  # steady typing must not put it off
                self._timer.start()
        elif self._kept is not None:
            self._kept = None
            self._report("")
            self._thread.submit(self._copy.delete)

    def _write(self, study: Study, home: Home) -> float:
        started = time.thread_time()
        self._copy.write(study, home)
        return time.thread_time() - started

    def _note_outcome(self, done: "Future[float]") -> None:
        if done.cancelled() or self._closed:
            return
        if not isinstance(done.exception(), InputError | OSError):
            self._timer.setInterval(max(PAUSE_MS, round(1000 * _REST_TO_WORK * done.result())))
            self._report("")
        elif self._kept is not None:
            said = _("The recovery copy cannot be written to {folder}. Save the study yourself.")
            self._report(said.format(folder=self.folder))
            self._timer.start(RETRY_MS)

    def _report(self, trouble: str) -> None:
        self.trouble = trouble
        self.trouble_changed.emit()
