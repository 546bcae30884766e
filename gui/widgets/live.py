"""A result that follows the study: computed on the worker, greyed while it is stale."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from engine.core.i18n import _
from engine.core.progress import Cancelled
from gui.context import Context
from gui.theme import colours
from gui.widgets.basics import Offer, button
from gui.worker import Job

MILLISECONDS_BEFORE_GREY = 150  # a quicker result replaces the old one without a flicker


class Live(QObject):
    """`request(describe, study, item)` leads to `show(describe(study, item))`.

    The function should return its refusals as values, as `section_or_refusal` does.
    """

    def __init__(
        self,
        context: Context,
        owner: QWidget,
        show: Callable[[Any], object],
        greys: Sequence[QWidget] = (),
    ) -> None:
        super().__init__(owner)
        self._worker = context.worker
        self._show = show
        self._asked: tuple[Any, ...] = ()
        self._veils = [_Veil(widget, self.submit) for widget in greys]
        self._timer = QTimer(self, singleShot=True, interval=MILLISECONDS_BEFORE_GREY)
        self._timer.timeout.connect(self._grey)

    def request(self, function: Callable[..., Any], *arguments: Any) -> None:
        """Does nothing if these very values were the last ones asked for."""
        asked = (function, *arguments)
        if list(map(id, asked)) != list(map(id, self._asked)):
            self._asked = asked
            self.submit()

    def rest(self) -> None:
        """Give up an unfinished job, so that the tab in view has the worker."""
        if self._worker.drop(self):
            self._asked = ()

    def forget(self) -> None:
        """What was shown is gone, so the next request is worked out even if it is the same."""
        self._asked = ()

    def submit(self) -> None:
        """Work out the last request, or do so again after Cancel."""
        function, *arguments = self._asked
        self._worker.submit(Job(self, partial(function, *arguments), self._arrived))
        for veil in self._veils:
            veil.offer_retry(False)
        if not self._timer.isActive():
            self._timer.start()

    def _grey(self) -> None:
        for veil in self._veils:
            veil.cover()

    def _arrived(self, job: Job) -> None:
        self._timer.stop()
        for veil in self._veils:
            veil.offer_retry(job.error is not None)
        if job.error is None:
            for veil in self._veils:
                veil.hide()
            self._show(job.value)
            return
        self._grey()
        if not isinstance(job.error, Cancelled):
            raise job.error


class _Veil(QWidget):
    def __init__(self, host: QWidget, retry: Callable[[], None]) -> None:
        super().__init__(host)
        self._host = host
        self._retry = button(Offer(_("Out of date. Calculate again"), retry))
        QVBoxLayout(self).addWidget(self._retry, alignment=Qt.AlignmentFlag.AlignCenter)
        host.installEventFilter(self)
        self.offer_retry(False)
        self.hide()

    def cover(self) -> None:
        self.setGeometry(self._host.rect())
        self.raise_()
        self.show()

    def offer_retry(self, offered: bool) -> None:
        self._retry.setVisible(offered)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents, not offered)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.setGeometry(watched.rect())
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        grey = QColor(colours().window)
        grey.setAlpha(165)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), grey)
