"""The page that the tab opens on: the verdict, cost against cycle, and the doubts beside them."""

from dataclasses import replace

from engine.core.i18n import _
from engine.core.problems import Place
from engine.report.blocks import Section
from engine.report.maintenance.advice import describe_advice
from engine.study.kinds.events import OutageLog
from engine.study.maintenance.answers import answers_of, with_answers
from gui.advice.fields import add_costs, add_cycle
from gui.advice.log_dialog import ask_about_log
from gui.context import Context
from gui.results.section import BlockPages
from gui.tabs.maintenance.base import Step
from gui.widgets.basics import Offer, bring_into_view, column, fill, label, scrolling, split
from gui.widgets.form import Form
from gui.widgets.live import Live
from gui.widgets.summary import Summary

_ASKED_HERE = {  # by the column of a problem's place
    "cycle_years": "cycle_years",
    "cost_a": "overhaul_cost",
    "failure_cost": "failure_cost",
    "production.margin_per_mwh": "mwh_cost",
    "longest_cycle": "longest_cycle",
}


class AdvicePage(Step):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.form = form = Form(context, lambda: answers_of(context.study), with_answers)
        form.heading(_("Today"))
        add_cycle(form)
        add_costs(form)
        form.heading(_("Limit and question"))
        form.number(
            "longest_cycle",
            _("Longest cycle allowed"),
            _("By law, the maker or the insurer."),
            _("years"),
            blank=_("none"),
        )
        form.number(
            "asked_cycle",
            _("May we go to"),
            _("Gives yes, no or too close to call, and what that cycle would change."),
            _("years"),
        )
        self.verdict = Summary(context, most_lines=9)
        self.doubts = Summary(context, most_lines=40)
        self.pages = BlockPages(context)
        self._beside = column(label(_("What could change it"), bold=True), self.doubts, None)
        self._side = scrolling(self._beside)
        body = split((self.pages, 790), (self._side, 270))
        results = column(self.verdict, body, grow=body)
        fill(self, split((scrolling(column(form, None, margin=4)), 280), (results, 1060)))
        self._live = Live(context, self, self._show, greys=[results])

    def update_results(self) -> None:
        self._live.request(describe_advice, self.context.study)

    def reveal(self, place: Place) -> bool:
        """The plan as a whole, or one of the few things that this page asks for."""
        plan = self.plan()
        is_today = place.table == "scenarios" and place.row == plan.scenarios.todays_row()
        path = _ASKED_HERE.get(place.column) if is_today or place.table == "settings" else None
        if place.item != plan.id or not (path or not place.table):
            return False
        bring_into_view(self)
        if path:
            self.form.controls[path].setFocus()
        return True

    def _show(self, section: Section) -> None:
        said = [one for at, one in enumerate(section.findings) if not at or one.tone != "caution"]
        doubts = [one for one in section.findings[1:] if one.tone == "caution"]
        log, offers = self.context.study.find(OutageLog, self.plan().log), []
        if log:
            detail = _("Which stops are overhauls, earlier overhauls, and capacities.")
            offers = [
                Offer(_("Overhauls and units…"), lambda: ask_about_log(self.context, log), detail)
            ]
        self.verdict.say(said, section.problems, offers)
        self.doubts.say(doubts, lead=False)
        self._side.setVisible(bool(doubts))
        words = replace(section, title=_("Figures and method")) if section.method else None
        self.pages.show_blocks(section.blocks, words)
