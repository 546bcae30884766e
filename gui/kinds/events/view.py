"""The outage log on the Data tab."""

from collections.abc import Sequence
from functools import partial

from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.problems import InputError
from engine.report.blocks import Finding, Section
from engine.report.sections.events.links import describe_log_and_links
from engine.study.kinds.events import LOSSES, TYPES, OutageLog
from engine.study.kinds.events.links import links_of
from engine.study.links.sources.log.status import SubsystemFit, subsystem_fits, with_known_shape
from engine.study.model import Study
from gui.advice.log_dialog import after_import, ask_about_log, build_study
from gui.context import Context
from gui.kinds.base import KindView
from gui.kinds.events.cause_codes import edit_ranges
from gui.kinds.own_words import add_own_words
from gui.widgets.basics import Offer, Subject, column
from gui.widgets.form import Form
from gui.widgets.live import Live
from gui.widgets.summary import Summary


def _build_offer(context: Context, subject: Subject) -> Offer:
    detail = _(
        "Makes life and repair data sets, FMECA rows, Markov models, the units of the outage "
        "chart and the PM scenarios. They follow the log as it grows. Done again, it "
        "brings back any that you deleted."
    )
    return Offer(_("Build study from log"), lambda: build_study(context, subject()), detail)


def _shape_offers(context: Context, data_ids: list[str]) -> list[Offer]:
    def take(shape: float) -> None:
        context.document.edit(with_known_shape(context.study, data_ids, shape), _("Known shape"))
        context.select(data_ids[0])
        context.tab_wanted.emit("weibull")

    if not data_ids:
        return []
    detail = _("Sets this known shape. You can then type another on the Weibull paper tab.")
    return [
        Offer(_("Assume random failure (shape 1)"), partial(take, 1.0), detail),
        Offer(_("Assume wear-out (shape 2)"), partial(take, 2.0), detail),
    ]


def _short_of_failures(study: Study, log: OutageLog) -> list[SubsystemFit]:
    try:
        return [one for one in subsystem_fits(study, log, most=0) if one.needs_shape]
    except InputError:
        return []


def _add_links(form: Form) -> None:
    context = form.context

    def is_linked(log: OutageLog) -> bool:
        return links_of(context.study, log.id) is not None

    def show(short: list[SubsystemFit]) -> None:
        said = _("Too few failures to give a shape: {names}.")
        caution = [Finding(said.format(names=listed(one.name for one in short)), "caution")]
        summary.say(
            caution if short else (), (), _shape_offers(context, [s.data.id for s in short])
        )

    form.button(_build_offer(context, form.subject))
    form.note(
        lambda log: (
            _("The other tabs follow this log. Values from it are tinted green.")
            if is_linked(log)
            else _("Fills the other tabs, and keeps them linked.")
        )
    )
    summary = form.controls["shapes"] = Summary(context)
    status = Live(context, summary, show)
    form.add(
        column(summary),
        lambda log: status.request(_short_of_failures, context.study, log),
        shown=is_linked,
    )


def _data_settings(form: Form) -> None:
    said = _("Say once what each of the plant's own types of event means.")
    add_own_words(form, _("What each type means"), TYPES, said)
    _add_links(form)
    form.heading(_("Period"))
    form.date(
        "period_start",
        _("Start"),
        _("The first day. Time with no event counts as service."),
        _("the first start"),
    )
    form.date(
        "period_end",
        _("End"),
        _("The day after the last. Leave it blank, and the period grows with the log."),
        _("the last end"),
    )
    form.heading(_("Analysis"))
    detail = _("Which stops are overhauls, earlier overhauls, and capacities.")
    form.button(
        Offer(
            _("Overhauls and units…"), lambda: ask_about_log(form.context, form.subject()), detail
        )
    )
    form.number(
        "overhaul_days",
        _("Overhauls from"),
        _(
            "Planned outages at least this long count as overhauls, which set the age to zero. "
            "Single ones are ticked under “Overhauls and units”."
        ),
        _("days"),
        blank=_("as marked"),
    )
    form.check(
        "ages_from_start",
        _("Units were new at the start"),
        _("Otherwise a unit's time before its first overhaul is left out of the fits."),
    )
    ranges = Offer(
        _("Subsystems by cause code…"),
        lambda: edit_ranges(form.context, form.subject),
        _("Gives a subsystem to each event that has only a cause code."),
    )
    form.button(
        ranges, shown=lambda log: len(log.cause_ranges) or log.table.given("cause_code").any()
    )
    ranked = {key: _(text) for key, text in LOSSES.items()}
    form.choice("losses", _("Losses of"), ranked, _("Which events the Pareto charts rank."))
    form.number("confidence", _("Confidence"), _("Of the trend test and the fit."), percent=True)


def _offers(context: Context, log: OutageLog, section: Section) -> Sequence[Offer]:
    if links_of(context.study, log.id) is None:
        return [_build_offer(context, lambda: log)] if section.findings else []
    short = (one.place.item for one in section.problems if one.code == "too_few_failures")
    return _shape_offers(context, [*filter(None, short)])


VIEW = KindView(
    OutageLog,
    data_settings=_data_settings,
    data_results=describe_log_and_links,
    offers=_offers,
    after_import=after_import,
)
