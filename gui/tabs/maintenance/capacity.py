"""Maintenance against capacity, a page of the PM scenarios tab."""

from engine.core.formatting import number
from engine.core.i18n import _
from engine.core.problems import Place
from engine.report.blocks import Finding, Section
from engine.report.sections.capacity import describe_capacity
from engine.study.capacity.system import UNCERTAINTY
from engine.study.kinds.capacity import CapacityLink
from engine.study.kinds.load import Load
from engine.study.kinds.outage import OutageCase
from engine.study.model import Study
from gui.context import Context
from gui.results.section import SectionView
from gui.tabs.maintenance.base import Step
from gui.widgets.basics import Offer, bring_into_view, column, fill, scrolling, split
from gui.widgets.controls import ChoiceBox
from gui.widgets.form import Form


class CapacityPage(Step):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.form = Form(context, self._link)
        self._add_settings(self.form)
        self.results = SectionView(context, facts_width=0)
        self.results.offers = self._offers
        self.load_form = Form(context, lambda: context.study.only(Load))
        self.load_form.number(
            "uncertainty",
            _("Load uncertainty"),
            _("The standard deviation of the forecast, as a share of every hour's load."),
            percent=True,
            blank=number(100 * UNCERTAINTY),
        )
        self._add_notes(self.load_form)
        settings = scrolling(column(self.form, self.load_form, None, margin=6))
        fill(self, split((settings, 300), (self.results, 1030)))

    def update_results(self) -> None:
        self.results.request(_describe, self.context.study)

    def reveal(self, place: Place) -> bool:
        if place.item == self._link().id:
            bring_into_view(self)
        return place.item == self._link().id

    def _link(self) -> CapacityLink:
        return self.context.study.only(CapacityLink)

    def _add_settings(self, form: Form) -> None:
        box = form.controls["unit"] = ChoiceBox()
        box.activated.connect(lambda: self._choose(*box.value))
        form.add(
            box,
            lambda link: box.offer(_units(self.context.study, link), (link.case, link.unit)),
            _("Unit"),
            _("The unit of the outage chart that these scenarios are for."),
        )
        form.money(
            "cost_per_mw_year",
            _("Yearly cost of a MW"),
            _("What a MW of new capacity costs in a year: its capital charge and fixed costs."),
        )
        form.text(
            "weeks",
            _("Inspection weeks"),
            _("Weeks of the load in which inspections are allowed, such as 9-17, 36-43."),
            _("the 26 with most reserve"),
        )
        form.number(
            "running_share",
            _("Running share"),
            _(
                "Service hours over period hours. Blank: from the outage log, or else the unit "
                "runs whenever it is available."
            ),
            percent=True,
            blank=_("automatic"),
        )

    def _add_notes(self, form: Form) -> None:
        form.note(
            _(
                "A scenario changes the unit's failures and its planned outage days, and so the "
                "peak that the whole system can carry. Planned days are spread evenly over the "
                "inspection weeks; the other units follow the outage chart's calendar."
            )
        )
        form.note(
            _("Lost production must be priced as energy alone, or capacity is counted twice.")
        )

    def _choose(self, case: str, unit: str) -> None:
        self.context.document.put(self._link().changed(case=case, unit=unit), _("Choose the unit"))

    def _offers(self, section: Section) -> list[Offer]:
        lacks_load = any(problem.code == "no_yearly_load" for problem in section.problems)
        has_no_value = self._link().unit and not (section.blocks or section.problems)
        if self.context.study.all(OutageCase) and not (lacks_load or has_no_value):
            return []
        return [Offer(_("Go to the outage chart"), lambda: self.context.tab_wanted.emit("outage"))]


def _units(study: Study, link: CapacityLink) -> dict[tuple[str, str], str]:
    cases = study.all(OutageCase)
    options = {("", ""): _("Choose…")} | {
        (case.id, name): f"{name} ({case.title})" if cases[1:] else name
        for case in cases
        for name in case.units.cells("name").categories[0]
        if name
    }
    options.setdefault((link.case, link.unit), _("{name} (not found)").format(name=link.unit))
    return options


def _describe(study: Study) -> Section:
    if study.only(CapacityLink).unit:
        return describe_capacity(study)
    purpose = _("Which scenario is best for the system as a whole, with capacity counted?")
    needs = _(
        "Choose the unit that the scenarios are for. It comes from the Outage chart tab, which "
        "needs the system's units, by name, and a year of load."
    )
    return Section("", [Finding(purpose), Finding(needs)])
