"""The work-order history on the Data tab."""

from collections.abc import Sequence

import numpy as np

from engine.core.formatting import whole
from engine.core.i18n import N_, _
from engine.report.blocks import Section
from engine.report.sections.history.opened import describe_opened
from engine.report.sections.history.overall import describe_history
from engine.study.kinds.history.history import MEASURES, WorkHistory, likely_meaning
from engine.study.kinds.history.table import TYPES
from engine.study.links.feed import links_from
from engine.study.links.sources.history import build_from_history
from engine.tables.units import USAGE_UNITS, units_like
from engine.tables.words import commonest
from gui.context import Context
from gui.kinds.base import KindView
from gui.kinds.building import build_offer
from gui.kinds.own_words import MOST_WORDS_ASKED, add_own_words
from gui.widgets.basics import Offer, Subject, scrolling
from gui.widgets.draft import DraftDialog
from gui.widgets.form import Form

MOST_PARTS_LISTED = 200
MOST_EXPLAINED = 8
REPAIRED_OR_REPLACED = N_(
    "A mill is repaired and stays as old as it was, so it has an MTBF and a trend. A seal "
    "is replaced, so the gaps between its failures are lives."
)
SILENT_YEARS = N_(
    "A busy asset with no order for years at the start or the end of the records is taken as not "
    "yet installed, or as retired."
)


def _is_dated(history: WorkHistory) -> bool:
    return history.table.is_dated


def _has_ages(history: WorkHistory) -> bool:
    return not history.table.is_dated


def _parts(history: WorkHistory) -> dict[str, str]:
    """The commonest first."""
    names, codes = history.table.cells("part").categories
    commonest = np.argsort(-np.bincount(codes), kind="stable")[:MOST_PARTS_LISTED]
    return {
        name: name for name in (*map(names.__getitem__, commonest), *history.replaced_parts) if name
    }


def _build_offer(context: Context, subject: Subject) -> Offer:
    detail = _(
        "Makes data sets and FMECA rows for the worst assets and the replaced parts. They follow "
        "the history as it grows. Done again, it brings back any that you deleted."
    )
    return build_offer(context, subject, build_from_history, _("Build study from history"), detail)


def _add_types(form: Form) -> None:
    said = _("Say once what each of the plant's types of order means.")
    add_own_words(form, _("What each type means"), TYPES, said)


def _add_renewal(form: Form) -> None:
    form.choice(
        "failures_renew",
        _("What fails is"),
        {None: _("Choose…"), False: _("repaired"), True: _("replaced")},
        _(REPAIRED_OR_REPLACED),
    )


class OrdersDialog(DraftDialog[WorkHistory]):
    """Asks, after an import, only what the orders cannot tell."""

    def __init__(self, context: Context, history: WorkHistory) -> None:
        unknown = [word for word in history.own_words() if not history.meaning_of(word)]
        for word in unknown[:MOST_WORDS_ASKED]:  # only those that the user will see
            history = history.with_meaning(word, likely_meaning(word))
        if history.failures_renew is None:
            history = history.changed(failures_renew=False)
        super().__init__(context, history, history.title, _("Show the bad actors"), _("Not now"))
        _add_types(self.form)
        if unknown:
            self.form.note(_examples(history, sorted(unknown, key=str.casefold)))
        self.form.heading(_("Does a failure renew it?"))
        _add_renewal(self.form)
        self.form.note(_(REPAIRED_OR_REPLACED))
        self.form.refresh()
        self.lay_out(scrolling(self.form))
        self.resize(520, min(620, self.form.heightForWidth(470) + 90))


def _examples(history: WorkHistory, words: Sequence[str]) -> str:
    """A few descriptions of each type, which show what a code stands for."""
    table, lines = history.table, []
    types, codes = table.cells("type").categories
    for word in words[:MOST_EXPLAINED]:
        rows = np.flatnonzero(codes == list(types).index(word))
        texts = [text[:40] for text in commonest(table.texts("text")[rows], 3)]
        lines.append(f"{word[:30]} ({whole(len(rows))}): {', '.join(texts)}".rstrip(": "))
    return "\n".join(lines)


def _after_import(context: Context, history: WorkHistory) -> None:
    dialog = OrdersDialog(context, history)
    if context.dialogs.run(dialog):
        context.document.put(dialog.draft, _("Answer the questions"))
        context.place_wanted.emit(history.place())


def _data_settings(form: Form) -> None:
    _add_types(form)
    form.heading(_("Analysis"))
    ranks = {None: _("Automatic")} | {key: _(words) for key, words in MEASURES.items()}
    form.choice("rank_by", _("Rank by"), ranks, _("Automatic: by cost, or else by failures."))
    _add_renewal(form)
    form.ticks(
        "replaced_parts",
        _("But these parts are replaced:"),
        _parts,
        _("Each ticked part gets life data of its own, with a replacement age and spares."),
        shown=lambda history: not history.failures_renew and history.table.given("part").any(),
    )
    form.button(_build_offer(form.context, form.subject))
    form.number(
        "most_linked",
        _("For the worst"),
        _("How many assets, and how many replaced parts, get linked data sets and FMECA rows."),
        _("assets"),
        shown=lambda history: links_from(form.context.study, history.id),
    )
    first = _("Earlier orders are left out. Time with no order counts as time without failure.")
    form.date("records_from", _("Records begin"), first, _("the first order"), _is_dated)
    last = _("The day up to which the orders are complete.")
    form.date("as_of", _("As-of date"), last, _("the last order"), _is_dated)
    form.check("without_silences", _("Leave out the silent years"), _(SILENT_YEARS), _is_dated)
    units = {unit: _(unit) for unit in (*units_like("h"), *USAGE_UNITS)}
    form.choice("age_unit", _("Ages are in"), units, shown=_has_ages)
    form.number(
        "running_share",
        _("Running share"),
        _("Where the ages count running time only: its share of the calendar."),
        percent=True,
        shown=_has_ages,
    )
    form.number("confidence", _("Confidence"), _("Of the trend test and the fit."), percent=True)


def _offers(context: Context, history: WorkHistory, section: Section) -> Sequence[Offer]:
    def setting(text: str, detail: str = "", **fields: bool) -> Offer:
        def act() -> None:
            if current := context.study.find(WorkHistory, history.id):
                context.document.put(current.changed(**fields), text)

        return Offer(text, act, detail)

    codes, offers = {problem.code for problem in section.problems}, []
    if "renewal_unsaid" in codes:
        offers += [
            setting(_("What fails is repaired, like a mill"), failures_renew=False),
            setting(_("What fails is replaced, like a seal"), failures_renew=True),
        ]
    elif section.findings and links_from(context.study, history.id) is None:
        offers.append(_build_offer(context, lambda: history))
    if codes & {"late_start", "early_silence"}:
        leave_out = _("Leave out the silent years")
        offers.append(setting(leave_out, _(SILENT_YEARS), without_silences=True))
    return offers


VIEW = KindView(
    WorkHistory,
    data_settings=_data_settings,
    data_results=describe_history,
    results_first=True,
    opened_results=describe_opened,
    offers=_offers,
    after_import=_after_import,
)
