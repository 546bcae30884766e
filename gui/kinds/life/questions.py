"""The one dialog after a list of dated lives is imported."""

from datetime import date, timedelta

from engine.core.i18n import _
from engine.study.kinds.life import LifeData
from engine.study.kinds.life_dates import likely_state
from gui.advice.fields import add_part_costs
from gui.context import Context
from gui.kinds.life.dates import MOST_REASONS_LISTED, date_settings
from gui.widgets.basics import scrolling
from gui.widgets.draft import DraftDialog

STILL_KEPT = timedelta(days=365)  # a list with an entry this recent is proposed as current


class LivesDialog(DraftDialog[LifeData]):
    def __init__(self, context: Context, data: LifeData) -> None:
        super().__init__(
            context, _with_proposals(data), data.title, _("Show the advice"), _("Not now")
        )
        form = self.form
        form.note(
            _(
                "Check what is proposed here. Items with no removal count as running until the "
                "as-of date, and a reason with no mark could not be guessed."
            )
        )
        date_settings(form)
        form.heading(_("Replacement and spares"))
        add_part_costs(form, blank=_("optional"))
        form.refresh()
        self.lay_out(scrolling(form))
        self.resize(460, min(620, form.sizeHint().height() + 130))
        form.controls["plan.planned_cost"].setFocus()


def _with_proposals(data: LifeData) -> LifeData:
    """The user sees them before they count."""
    dates, today = data.dates, date.today()
    assert dates
    listed = dates.reasons if len(dates.reasons) <= MOST_REASONS_LISTED else []
    unmarked = (reason.name for reason in listed if not reason.state)
    data = data.with_reasons({name: state for name in unmarked if (state := likely_state(name))})
    if dates.as_of_doubt and dates.as_of and today - STILL_KEPT <= dates.as_of <= today:
        return data.changed(as_of=today)
    return data


def ask_about_lives(context: Context, data: LifeData) -> None:
    dates = data.dates
    if dates and (dates.as_of_doubt or not all(reason.state for reason in dates.reasons)):
        dialog = LivesDialog(context, data)
        if context.dialogs.run(dialog):
            context.document.put(dialog.draft, _("Answer the questions"))
            if all(not problem.is_error for problem in dialog.draft.problems(context.study)):
                context.tab_wanted.emit("weibull")
