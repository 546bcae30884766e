"""The steps that are mostly typing: mechanisms, operating modes, and scenarios with their costs."""

from collections.abc import Sequence

from engine.core.formatting import money
from engine.core.i18n import _
from engine.core.problems import InputError, Place, Problem
from engine.report.blocks import Field, Listing
from engine.report.maintenance.comparison import ranking
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.kinds.maintenance_columns import NAMES
from engine.study.kinds.maintenance_matrix import MATRIX_FIELD, in_matrix, pumped_storage_template
from engine.study.kinds.maintenance_mechanisms import MechanismTable
from engine.study.maintenance import compare_scenarios
from engine.study.maintenance.hazards import resolve_hazards
from engine.study.model import Study
from gui.context import Context
from gui.grid.editor import Grid
from gui.grid.model import Computed, Overlay
from gui.results.listing import ListingView
from gui.tabs.maintenance.base import Step
from gui.widgets.basics import (
    Offer,
    bring_into_view,
    button,
    column,
    fill,
    pages,
    row,
    scrolling,
    split,
)
from gui.widgets.form import Form
from gui.widgets.live import Live

_SCREENING = ("effect", "opened_at_a", "fixable_at_b", "seen", "include")


def mechanisms_grid(step: Step, own_keys: Sequence[str], hint: str) -> Grid:
    """The names and some other columns, with the problems of those alone."""
    keys = (*NAMES, *own_keys)

    def store(study: Study, plan: MaintenancePlan, edited: MechanismTable) -> Study:
        return study.put(plan.with_mechanisms(edited))

    def problems(study: Study, plan: MaintenancePlan) -> list[Problem]:
        return [found for found in resolve_hazards(study).problems if found.place.column in keys]

    grid = Grid(step.context, step.plan, "mechanisms", keys, False, hint, store, problems)
    grid.view.horizontalHeader().setStretchLastSection(True)
    return grid


def add_screening_switch(form: Form) -> None:
    form.check(
        "include_screened_out",
        _("Count screened-out mechanisms too"),
        _("Leaving them out favours fewer B inspections and longer cycles."),
    )


class MechanismsStep(Step):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        hint = _(
            "List each way in which a part is damaged. The four questions screen out what does "
            "not bear on the overhaul; blank answers keep a row in."
        )
        self.grid = mechanisms_grid(self, _SCREENING, hint)
        self.form = Form(context, self.plan)
        add_screening_switch(self.form)
        fill(self, column(self.grid, self.form, grow=self.grid))

    def update_results(self) -> None:
        plan = self.plan()
        rows = zip(plan.mechanisms.used_rows(), plan.exclusions(plan.mechanisms), strict=True)
        verdicts = [
            _("Out. {reason}").format(reason=_(out.value)) if out else _("In scope") * bool(used)
            for used, out in rows
        ]
        self.grid.show_overlay(
            Overlay(plan.mechanisms, [Computed(Field(_("Screening"), verdicts))])
        )


class ModesStep(Step):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.matrix = Grid(
            context,
            self.plan,
            MATRIX_FIELD,
            keys=lambda plan: ["mode", "share", *plan.mode_matrix.components],
            hint=_(
                "Enter 1 under each component that a mode needs, or 2 of 3 where there are spare "
                "copies. With no modes, all components are in series."
            ),
            store=lambda study, plan, matrix: study.put(plan.with_imported(MATRIX_FIELD, matrix)),
            problems=_matrix_problems,
        )
        hint = _("The same modes, with a row for each component that a mode needs.")
        self.list = Grid(context, self.plan, "modes", hint=hint)
        offer = Offer(
            _("Use the eight pumped-storage modes"),
            self._use_template,
            _("Generating, pumping, and the quick, normal and emergency stop of each."),
        )
        self.template = button(offer)
        views = pages((_("Matrix"), self.matrix), (_("List"), self.list))
        fill(self, column(views, row(self.template, None), grow=views))

    def _use_template(self) -> None:
        plan = self.plan()
        question = _("Replace the operating modes with the eight of a pumped-storage unit?")
        if plan.modes.used_rows().any() and self.context.dialogs.ask(question, [_("Replace")]) != 0:
            return
        modes = pumped_storage_template(plan.components)
        self.context.document.put(plan.changed(modes=modes), _("Use the template"))
        self.context.said.emit(_("Now enter each mode's share, and clear what it does not need."))


def _matrix_problems(study: Study, plan: MaintenancePlan) -> list[Problem]:
    return list(in_matrix(plan.problems(study), plan.modes, plan.mode_matrix))


class ScenariosStep(Step):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        hint = _(
            "A scenario is a pattern of full (A) and partial (B) overhauls, such as A-B-B-A, with "
            "a cycle and its costs. Mark one as today's. The best cycle of each pattern is found "
            "for you."
        )
        self.grid = Grid(context, self.plan, "scenarios", hint=hint)
        self.form = form = Form(context, self._priced_plan, _with_currency)
        form.heading(_("Costs"))
        form.text("currency", _("Currency"), _("Any name, such as million won or k€."))
        form.money(
            "failure_cost",
            _("Cost of a failure"),
            _("The repair, and any loss that is not priced below."),
            blank=_("required"),
        )
        form.number(
            "repair_days", _("Outage for a failure"), _("Until the unit runs again."), _("days")
        )
        form.heading(_("Lost production (optional)"))
        form.number("production.capacity_mw", _("Capacity"), unit="MW", blank=_from_log)
        form.number(
            "production.utilisation",
            _("Utilisation"),
            _("The share of its capacity that the unit would have produced during an outage."),
            percent=True,
            blank=lambda plan: "100" if plan.log else "",
        )
        form.money(
            "production.margin_per_mwh",
            _("Margin on one MWh"),
            _("Its price less the cost of fuel or pumping, in the currency named above."),
        )
        form.note(_lost_production)
        self.ranking = ListingView(context)
        self._ranks = Live(context, self, self._show_ranking, greys=[self.ranking])
        tables = split((self.grid, 300), (self.ranking, 240), vertical=True)
        fill(self, split((scrolling(column(form, None, margin=6)), 350), (tables, 990)))

    def update_results(self) -> None:
        plan = self.plan()
        table = plan.scenarios
        marks = [""] * len(table)
        if table.used_rows().any():
            marks[table.todays_row()] = _("Yes")
        self.grid.show_overlay(Overlay(table, placeholders={"today": Field("", marks)}))
        self._ranks.request(_ranking, self.context.study)

    def _priced_plan(self) -> MaintenancePlan:
        plan = self.plan()
        return plan.changed(currency=self.context.study.info.currency or plan.currency)

    def _show_ranking(self, listing: Listing | None) -> None:
        self.ranking.setVisible(listing is not None)
        if listing is not None:
            self.ranking.show_listing(listing)

    def reveal(self, place: Place) -> bool:
        """The problem of a setting has the setting's path for its column."""
        if place.item != self.plan().id or place.column not in self.form.controls:
            return False
        bring_into_view(self)
        self.form.controls[place.column].setFocus()
        return True


def _ranking(study: Study) -> Listing | None:
    try:
        return ranking(compare_scenarios(study))
    except InputError:
        return None


def _with_currency(study: Study, plan: MaintenancePlan) -> Study:
    return study.changed(info=study.info.changed(currency=plan.currency)).put(plan)


def _from_log(plan: MaintenancePlan) -> str:
    return _("the log's") if plan.log else ""


def _lost_production(plan: MaintenancePlan) -> str:
    if plan.production.loss_per_day is None and plan.log:
        return _("With a margin, every hour of outage adds to its overhaul or failure.")
    if plan.production.loss_per_day is None:
        return _("Fill in all three, and every day of outage adds to its inspection or failure.")
    text = _(
        "A day of outage loses {daily}, which is added to every inspection and failure. "
        "A failure then costs {whole}."
    )
    whole = plan.with_lost_production(plan.failure_cost or 0, plan.repair_days)
    return text.format(
        daily=money(plan.production.loss_per_day, plan.currency),
        whole=money(whole, plan.currency),
    )
