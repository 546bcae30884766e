"""What the steps share: the plan, and the running answer under the inputs."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QStackedWidget, QWidget

from engine.core.i18n import _
from engine.core.problems import InputError, Problem
from engine.report.blocks import Finding
from engine.report.maintenance.verdict import verdict_text
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.maintenance.advice import advise_plan
from engine.study.maintenance.doubts import doubts_of
from engine.study.model import Study
from gui.context import Context
from gui.widgets.basics import Bound, Offer, fill
from gui.widgets.live import Live
from gui.widgets.summary import Summary


def is_turned_to(widget: QWidget) -> bool:
    """Whether every set of pages that holds it shows the page that it is on."""
    while book := widget.parentWidget():
        if isinstance(book, QStackedWidget) and book.currentWidget() is not widget:
            return False
        widget = book
    return True


class Step(Bound):
    """One page of the tab. Only the page in view works out its results."""

    def plan(self) -> MaintenancePlan:
        return self.context.study.only(MaintenancePlan)

    def refresh(self) -> None:
        if is_turned_to(self):
            self.update_results()

    def update_results(self) -> None:
        """Request what the page shows."""


class Outlook(Bound):
    """The recommendation as the inputs stand, or the next thing that it waits for."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.summary = Summary(context, most_lines=3)
        fill(self, self.summary)
        self._live = Live(context, self, self._show, greys=[self])

    def refresh(self) -> None:
        if is_turned_to(self):
            self._live.request(_outlook, self.context.study)

    def _show(self, found: Sequence[Finding] | Problem) -> None:
        if not isinstance(found, Problem):
            self.summary.say(found)
            return
        waiting = Finding(_("No result yet. {reason}").format(reason=found.message), "caution")
        go_there = partial(self.context.place_wanted.emit, found.place)
        self.summary.say([waiting], offers=[Offer(_("Go there"), go_there, found.remedy)])


def _outlook(study: Study) -> Sequence[Finding] | Problem:
    try:
        advice = advise_plan(study)
    except InputError as error:
        return error.problem
    doubts = [Finding(doubt.message, "caution") for doubt in doubts_of(study, advice)]
    return [Finding(verdict_text(advice)), *doubts]
