"""The PM scenarios tab: the advice, and behind it the detailed model's eight steps."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from engine.core.i18n import N_, _
from engine.core.problems import Place
from engine.study.kinds.events import OutageLog
from engine.study.kinds.maintenance import MaintenancePlan
from gui.advice.log_dialog import ask_about_log
from gui.advice.start_dialog import start_plan
from gui.context import Context
from gui.tabs.base import Tab
from gui.tabs.maintenance.advice import AdvicePage
from gui.tabs.maintenance.base import Outlook
from gui.tabs.maintenance.capacity import CapacityPage
from gui.tabs.maintenance.hazards import HazardsStep, HistoryStep
from gui.tabs.maintenance.inputs import MechanismsStep, ModesStep, ScenariosStep
from gui.tabs.maintenance.results import ComparisonStep, SurenessStep
from gui.transfer.importing import import_into
from gui.widgets.basics import Bound, Offer, button, column, commit_typing, pages, row

STEPS: list[tuple[str, Callable[[Context], QWidget]]] = [
    (N_("Mechanisms"), MechanismsStep),
    (N_("History (optional)"), HistoryStep),
    (N_("Hazards"), HazardsStep),
    (N_("Operating modes (optional)"), ModesStep),
    (N_("Scenarios and costs"), ScenariosStep),
    (N_("Comparison"), ComparisonStep),
    (N_("How sure is it"), SurenessStep),
    (N_("Maintenance against capacity"), CapacityPage),
]
INPUT_STEPS = 5


class MaintenanceTab(Tab):
    key = "maintenance"
    purpose = N_(
        "How often should you overhaul, and what is that worth? The best start is the plant's "
        "outage log. Without one, today's cycle, two costs and a rough count of failures will do."
    )

    def is_empty(self) -> bool:
        return not self.context.study.all(MaintenancePlan)

    def offers(self) -> list[Offer]:
        context, blank = self.context, MaintenancePlan(id=MaintenancePlan.kind())
        logs = [
            Offer(_("Use this log"), partial(ask_about_log, context, log), log.title)
            for log in context.study.all(OutageLog)
        ]
        return [
            *logs,
            Offer(
                _("Import an outage log…"),
                lambda: import_into(context, OutageLog(), "table"),
                _("As the plant keeps it. Only what it cannot tell is asked."),
            ),
            Offer(
                _("Start from an estimate…"),
                partial(start_plan, context),
                _("Today's cycle, the costs, and how the failures come."),
            ),
            Offer(
                _("Type mechanisms"),
                partial(self._start, blank),
                _("The detailed model: each component, and how it is damaged."),
            ),
            Offer(
                _("Import mechanisms…"),
                lambda: import_into(context, blank, "mechanisms"),
                _("A sheet with a row for each component's damage and its life."),
            ),
        ]

    def build(self) -> QWidget:
        self.steps = pages(
            *(
                (f"{at + 1}  {_(title)}", make(self.context))
                for at, (title, make) in enumerate(STEPS)
            )
        )
        self.steps.currentChanged.connect(self.refresh)
        self.outlook = Outlook(self.context)
        self.next = button(Offer(_("Next step"), self._step_on))
        self._foot = row(self.outlook, self.next, grow=self.outlook)
        self.advice = AdvicePage(self.context)
        self.detail = column(self.steps, self._foot, grow=self.steps)
        self.views = pages((_("Advice"), self.advice), (_("Detailed model"), self.detail))
        self.views.currentChanged.connect(self.refresh)
        return self.views

    def restart(self) -> None:
        self.views.setCurrentIndex(0)
        self.steps.setCurrentIndex(0)

    def update_results(self) -> None:
        self._foot.setVisible(self.steps.currentIndex() < INPUT_STEPS)

    def reveal(self, place: Place) -> bool:
        """A question of the advice is answered on its page, unless the steps are in view."""
        self.refresh()
        if self.is_empty():
            return False
        order = [self.advice, *self.detail.findChildren(Bound)]
        if self.views.currentWidget() is self.detail and place.table:
            order.append(order.pop(0))
        return any(widget.reveal(place) for widget in order)

    def _start(self, blank: MaintenancePlan) -> None:
        self.context.document.put(blank, _("Start PM scenarios"))
        self.reveal(Place(item=blank.id, table="mechanisms"))

    def _step_on(self) -> None:
        commit_typing()
        self.steps.setCurrentIndex(self.steps.currentIndex() + 1)


TAB = MaintenanceTab
