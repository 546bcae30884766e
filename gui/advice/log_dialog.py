"""The one dialog after a log is imported: it asks only what the log cannot tell."""

from functools import partial

from PySide6.QtWidgets import QWidget

from engine.core.formatting import whole
from engine.core.i18n import _
from engine.core.problems import InputError, Place, Problem
from engine.report.blocks import Finding
from engine.report.maintenance.verdict import years_text
from engine.study.kinds.events import TYPES, OutageLog
from engine.study.kinds.events.words import likely_meaning
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.links.sources.log import build_from_log
from engine.study.maintenance.answers import Answers, answers_of, with_answers
from engine.study.maintenance.log_basis import LogBasis, basis_of, why_no_advice
from engine.study.model import Study
from gui.advice.fields import add_costs, add_cycle
from gui.advice.stops import StopsView
from gui.advice.units import UnitsView
from gui.context import Context
from gui.widgets.basics import column, commit_typing, label, row, scrolling
from gui.widgets.controls import ChoiceBox
from gui.widgets.draft import DraftDialog, DraftForm
from gui.widgets.live import Live
from gui.widgets.summary import Summary


class LogDialog(DraftDialog[Answers]):
    def __init__(self, context: Context, log: OutageLog) -> None:
        answers, title = answers_of(context.study), _("How often to overhaul")
        super().__init__(context, answers, title, _("Show the advice"), _("Not now"))
        self._tells_cycle = True
        self._may_propose = log.overhaul_days is None and not log.ticks
        self.of_log = DraftForm(context, _with_likely_meanings(log))
        self.words = {word: self._add_word(word) for word in log.own_words()}
        self.of_log.number(
            "overhaul_days",
            _("Overhauls are planned stops of at least"),
            unit=_("days"),
            blank=_("as ticked"),
        )
        self.units, self.stops = UnitsView(context, log), StopsView(context)
        self.status = Summary(context, most_lines=3)
        self.form.heading(_("Costs"))
        add_costs(self.form)
        add_cycle(self.form, shown=lambda _answers: not self._tells_cycle)
        self._live = Live(context, self, self._show)
        self.of_log.edited.connect(self._analyse)
        self.units.edited.connect(self._analyse)
        self.stops.ticked.connect(self._tick)
        for form in (self.form, self.of_log):
            form.refresh()
        first = [*self.units.capacities.values(), self.form]
        self.lay_out(self._content(), [*first, self.buttons])
        self.resize(940, 600)
        self._show(_read(context, self.log))

    def done(self, result: int) -> None:
        self._live.rest()
        super().done(result)

    def accept(self) -> None:
        commit_typing()
        needed = (self.units.capacities.get(unit) for unit in self.log.units_needing_capacity())
        if form := next(filter(None, needed), None):
            form.controls["capacity"].setFocus()
            self.status.say([_capacity_wanted()], lead=False)
        else:
            super().accept()

    @property
    def log(self) -> OutageLog:
        return self.units.told(self.of_log.draft)

    def _content(self) -> QWidget:
        heading = label(_("Which stops are overhauls?"), bold=True)
        settings = self.of_log if len(self.words) < 5 else scrolling(self.of_log)
        units = scrolling(self.units)
        units.setFixedHeight(180)
        self.form.setMinimumWidth(400)
        below = row(units, column(self.form, None, margin=4), grow=units)
        return column(heading, row(settings, None), self.stops, self.status, below, grow=self.stops)

    def _add_word(self, word: str) -> ChoiceBox:
        form, box = self.of_log, ChoiceBox()
        meanings: dict[str | None, str] = {None: ""}
        meanings |= {choice.value: _(choice.label) for choice in TYPES}
        box.activated.connect(lambda: form.show_draft(form.draft.with_meaning(word, box.value)))
        title = _("“{word}” means").format(word=word)
        form.add(box, lambda log: box.offer(meanings, log.meaning_of(word)), title)
        return box

    def _tick(self, unit: str, during: float, is_overhaul: bool) -> None:
        self.of_log.show_draft(self.of_log.draft.with_tick(unit, during, is_overhaul))

    def _analyse(self) -> None:
        self._live.request(_basis_or_problem, self.log)

    def _show(self, basis: LogBasis | Problem) -> None:
        if isinstance(basis, Problem):
            self.status.say([Finding(f"{basis.message} {basis.remedy}", "caution")], lead=False)
            return
        result = basis.result
        if self._may_propose and result.proposed_overhaul_days:
            self._may_propose = False
            self.of_log.set("overhaul_days", result.proposed_overhaul_days, "")
            return
        self._tells_cycle = basis.today_cycle is not None
        self.form.refresh()
        self.stops.show_stops(result)
        is_sketch = self.log.units_needing_capacity()
        self.status.say([_capacity_wanted() if is_sketch else _status(basis)], lead=False)


def _with_likely_meanings(log: OutageLog) -> OutageLog:
    """Proposed in the dialog, where the user sees them before they count."""
    for word in log.own_words():
        log = log.with_meaning(word, log.meaning_of(word) or likely_meaning(word))
    return log


def _basis_or_problem(log: OutageLog) -> LogBasis | Problem:
    """Good enough to show the stops, even before the capacities are typed."""
    try:
        return basis_of(log.with_least_capacities())
    except InputError as error:
        return error.problem


def _capacity_wanted() -> Finding:
    said = _("Enter the capacity below. It tells a derating from an outage.")
    return Finding(said, "caution")


def _status(basis: LogBasis) -> Finding:
    if obstacles := basis.obstacles():
        return Finding(f"{obstacles[0].message} {obstacles[0].remedy}", "caution")
    text = _("Overhauls: {count}. Today's cycle: {cycle}. Failures of known age: {known} of {all}.")
    result = basis.result
    said = text.format(
        count=whole(result.stops.is_overhaul.sum()),
        cycle=years_text(basis.today_cycle) if basis.today_cycle else _("not known"),
        known=whole(result.runs.failed.sum()),
        all=whole(len(result.outages.event)),
    )
    return Finding(said)


def ask_about_log(context: Context, log: OutageLog) -> None:
    """Builds the study from the log, with the PM plan, and turns to the advice."""
    commit_typing()
    log = context.study.find(OutageLog, log.id) or log
    plan = context.study.only(MaintenancePlan)
    if plan.log != log.id and plan.mechanisms.used_rows().any():
        question = _("The PM scenarios already have mechanisms. Should the log's take their place?")
        answer = context.dialogs.ask(question, [_("Replace them"), _("Count both")])
        if answer is None:
            return
        plan = plan.without_mechanisms() if answer == 0 else plan
    with context.attempting():
        if obstacle := context.wait_for(_("Reading the log…"), lambda: why_no_advice(log)):
            raise InputError(obstacle)
        dialog = LogDialog(context, log)
        if context.dialogs.run(dialog):
            build = partial(_built, context.study.put(plan), dialog.log, dialog.draft)
            built = context.wait_for(_("Building the study…"), build)
            context.document.edit(built, _("Build study from log"))
            context.place_wanted.emit(Place(item=plan.id))


def build_study(context: Context, log: OutageLog) -> None:
    """With the dialog where the log may give advice, and its plan is free and not yet asked for."""
    commit_typing()
    study, log = context.study, context.study.find(OutageLog, log.id) or log
    plan = study.only(MaintenancePlan)
    with context.attempting():
        if (
            plan.is_empty
            and context.wait_for(_("Reading the log…"), lambda: basis_of(log)).may_give_advice
        ):
            ask_about_log(context, log)
            return
        built = context.wait_for(_("Building the study…"), lambda: build_from_log(study, log))
        context.document.edit(built, _("Build study from log"))
        context.said.emit(_("The other tabs now follow this log."))


def after_import(context: Context, log: OutageLog) -> None:
    if context.study.only(MaintenancePlan).is_empty:
        with context.attempting():
            found = _read(context, log)
            if (
                found.code == "unknown_type"
                if isinstance(found, Problem)
                else found.may_give_advice
            ):
                ask_about_log(context, log)


def _read(context: Context, log: OutageLog) -> LogBasis | Problem:
    return context.wait_for(_("Reading the log…"), lambda: _basis_or_problem(log))


def _built(study: Study, log: OutageLog, answers: Answers) -> Study:
    typed = answers.cycle_years != answers_of(study).cycle_years
    study = build_from_log(study, log, fill_plan=True)
    if not typed:
        answers = answers.changed(cycle_years=answers_of(study).cycle_years)
    return with_answers(study, answers).followed()
