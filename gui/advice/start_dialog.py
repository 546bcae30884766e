"""Starting the PM scenarios from nothing: today's cycle, the costs, and a life in plain terms."""

from engine.core.i18n import _
from engine.study.maintenance.answers import (
    COURSES,
    Answers,
    PlainLife,
    answers_of,
    with_answers,
    with_plain_life,
)
from engine.study.model import A_LIFE, Record
from gui.advice.fields import add_costs, add_cycle
from gui.context import Context
from gui.widgets.draft import DraftDialog


class Start(Record, frozen=True):
    answers: Answers
    life: PlainLife


class StartDialog(DraftDialog[Start]):
    def __init__(self, context: Context) -> None:
        study = context.study
        draft = Start(answers_of(study), PlainLife())
        super().__init__(context, draft, _("How often to overhaul"), _("Show the advice"))
        form = self.form
        form.heading(_("Today"))
        add_cycle(form, "answers.")
        add_costs(form, "answers.", with_energy=False)
        form.heading(_("Failures"))
        lives = {
            one.id: one.title for one in study.items if A_LIFE in one.offers and one.invites_links()
        }
        if lives:
            form.choice("life.source", _("Life from"), {"": _("My own estimate"), **lives})
        form.number(
            "life.failures_per_cycle",
            _("Failures in one cycle"),
            _("Of one unit between two overhauls, on average. 0.5 is one every other cycle."),
            blank=_("required"),
            shown=_is_estimated,
        )
        courses = {shape: _(words) for shape, words in COURSES.items()}
        tooltip = _("These stand for the Weibull shapes 1, 1.5, 2 and 3.5.")
        form.choice("life.shape", _("They come"), courses, tooltip, _is_estimated)
        form.refresh()
        self.lay_out()
        self.resize(470, 360)

    def missing(self) -> str:
        answers, life = self.draft.answers, self.draft.life
        given = {
            "answers.cycle_years": answers.cycle_years,
            "answers.overhaul_cost": answers.overhaul_cost,
            "answers.failure_cost": answers.failure_cost,
            "life.failures_per_cycle": life.source or life.failures_per_cycle,
        }
        return next((path for path, value in given.items() if value is None), "")


def _is_estimated(draft: Start) -> bool:
    return not draft.life.source


def start_plan(context: Context) -> None:
    dialog = StartDialog(context)
    if context.dialogs.run(dialog) and not dialog.missing():
        answers, life = dialog.draft.answers, dialog.draft.life
        study = with_plain_life(
            with_answers(context.study, answers), life, answers.cycle_years or 1
        )
        context.document.edit(study, _("Start PM scenarios"))
