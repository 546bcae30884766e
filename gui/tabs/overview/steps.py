"""Taking what a question lacks, without leaving the Overview."""

from functools import partial

from engine.core.i18n import _
from engine.report.brief.model import Gap, Step
from engine.study.kinds.events import OutageLog
from engine.study.kinds.life import LifeData
from engine.study.kinds.load import Load
from engine.study.kinds.outage import OutageCase
from gui.advice.fields import add_part_costs
from gui.advice.log_dialog import ask_about_log
from gui.advice.start_dialog import start_plan
from gui.context import Context
from gui.tabs import HOME
from gui.transfer.importing import import_into
from gui.widgets.basics import Offer
from gui.widgets.controls import ChoiceBox
from gui.widgets.draft import DraftDialog


def offers_for(context: Context, gap: Gap) -> list[Offer]:
    item = gap.place.item
    offers: dict[Step, Offer] = {
        "import": Offer(_("Import a file…"), partial(context.command_wanted.emit, "import")),
        "log_costs": Offer(_("Enter them…"), partial(_ask_about_log, context, item)),
        "estimate": Offer(_("Enter an estimate…"), partial(start_plan, context)),
        "part_costs": Offer(_("Enter the costs…"), partial(_ask_part_costs, context, item)),
        "load": Offer(
            _("Import the load…"), lambda: import_into(context, context.study.only(Load), "table")
        ),
        "calendar": Offer(_("Find the best calendar"), partial(_find_calendar, context, item)),
        "mend": Offer(_("Show where"), partial(context.place_wanted.emit, gap.place)),
    }
    return [offers[step] for step in gap.steps]


def _ask_about_log(context: Context, log_id: str) -> None:
    if log := context.study.find(OutageLog, log_id):
        ask_about_log(context, log)
        context.tab_wanted.emit(HOME)


def _find_calendar(context: Context, case_id: str) -> None:
    from gui.tabs.outage.search import search_calendar  # its package loads the whole tab

    if case := context.study.find(OutageCase, case_id):
        search_calendar(context, case)


class PartCostsDialog(DraftDialog[LifeData]):
    def __init__(self, context: Context, data: LifeData) -> None:
        super().__init__(context, data, _("Replacement and spares"), _("Show the advice"))
        form, self.part = self.form, ChoiceBox()
        parts = {one.id: one for one in context.study.all(LifeData) if one.has_lives}
        self.part.offer({key: one.title for key, one in parts.items()}, data.id)
        self.part.activated.connect(lambda: form.show_draft(parts[self.part.value]))
        form.add(self.part, title=_("Part"))
        add_part_costs(form, blank=_("required"))
        form.refresh()
        self.lay_out()
        self.resize(440, 170)
        form.controls["plan.planned_cost"].setFocus()

    def missing(self) -> str:
        plan = self.draft.plan
        costs = {"plan.planned_cost": plan.planned_cost, "plan.failure_cost": plan.failure_cost}
        return next((path for path, cost in costs.items() if not cost), "")


def _ask_part_costs(context: Context, data_id: str) -> None:
    if data := context.study.find(LifeData, data_id):
        dialog = PartCostsDialog(context, data)
        if context.dialogs.run(dialog) and not dialog.missing():
            context.document.put(dialog.draft, _("Replacement and spares"))
