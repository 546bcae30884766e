"""The status bar's progress and Cancel, shown once a job has run for a moment."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QWidget

from engine.core.i18n import _
from gui.widgets.basics import Offer, button, fill, row
from gui.worker import Worker


class JobProgress(QWidget):
    def __init__(self, worker: Worker, has_dialog: Callable[[], bool] = bool) -> None:
        super().__init__()
        self._worker, self._has_dialog = worker, has_dialog
        self._busy_polls = 0
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedSize(180, 12)
        self.cancel = button(Offer(_("Cancel"), worker.cancel))
        self.cancel.setFixedHeight(self.fontMetrics().height() + 4)
        fill(self, row(self._bar, self.cancel))
        policy = QSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        policy.setRetainSizeWhenHidden(True)
        self.setSizePolicy(policy)
        self.hide()
        timer = QTimer(self, interval=100)
        timer.timeout.connect(self._poll)
        timer.start()

    def _poll(self) -> None:
        is_due = self._worker.busy and not self._has_dialog()
        self._busy_polls = self._busy_polls + 1 if is_due else 0
        self.setVisible(self._busy_polls > 2)
        done = self._worker.progress
        self._bar.setMaximum(0 if done is None and self.isVisible() else 100)
        self._bar.setValue(round(100 * (done or 0)))
