"""What was built from an outage log: the subsystems' fits, and the values the user overrode."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from engine.core.formatting import listed, number, span, whole, with_unit
from engine.core.i18n import N_, _
from engine.report.blocks import Field, Finding, Listing, Section, section_or_refusal
from engine.report.compose import Analysis
from engine.report.repaired.shapes import MOST_SHAPES
from engine.report.sections.events.log import describe_log
from engine.study.events import analyse_log
from engine.study.events.subsystems import MOST_SUBSYSTEMS, rare_subsystems
from engine.study.kinds.events import OutageLog
from engine.study.kinds.events.links import LogLinks, links_of
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.links.overrides import Override, overrides
from engine.study.links.sources.log.status import (
    SubsystemFit,
    shape_warnings,
    subsystem_fits,
)
from engine.study.maintenance.log_basis import basis_of
from engine.study.model import Study

METHOD = (
    N_(
        "Each run between forced outages is a record that enters at the age of its restart, so "
        "the Weibull fit is the power-law (Crow-AMSAA) model. For one subsystem, the others' "
        "failures are suspensions. A derating is no failure. An outage in several rows belongs to "
        "the subsystem of the first."
    ),
    N_(
        "Service hours become calendar years at the share of the period for which the units ran. "
        "An FMECA row has the age of the unit that has run longest since its overhaul. A unit "
        "with forced deratings has a three-state model, counted from its transitions; any other "
        "has its MTTF and MTTR. Planned and maintenance outages are in neither, nor are the "
        "forced hours in which a unit with time in reserve was not needed."
    ),
)


def describe_links(study: Study, links: LogLinks, most_fits: int | None = None) -> list[Section]:
    log = study.find(OutageLog, links.log)
    if log is None:
        return []
    title = _("Built from the log: {name}").format(name=log.title)
    return [section_or_refusal(title, lambda: _section(study, log, links, title, most_fits))]


def describe_log_and_links(study: Study, log: OutageLog) -> Section:
    """Both sections as one, for the window."""
    own, links = describe_log(study, log), links_of(study, log.id)
    if not own.findings:
        return own
    if links is None:
        status = _advice_status(study, log)
        return replace(own, findings=[own.findings[0], *status, *own.findings[1:]])
    (built,) = describe_links(study, links, MOST_SHAPES)
    return Section(
        own.title,
        [*own.findings, *built.findings],
        [*own.blocks, *built.blocks],
        [*own.method, *built.method],
        [*built.problems, *own.problems],
    )


def _section(
    study: Study, log: OutageLog, links: LogLinks, title: str, most_fits: int | None
) -> Section:
    fits, own = subsystem_fits(study, log, most_fits), overrides(study, links)
    made = set(links.made)
    present = [item for item in study.items if item.id in made]
    kinds = Counter(item.kind() for item in present if item.id not in links.detached)
    rows = {fed.field: sum(not row.deleted for row in fed.rows) for fed in links.fed}
    said = _(
        "These follow the log. Life and repair data sets: {data_sets}. FMECA rows: {rows}. Units "
        "of the outage chart: {units}. Markov models: {models}."
    ).format(
        data_sets=whole(kinds["life"]),
        rows=whole(rows.get("table", 0)),
        units=whole(rows.get("units", 0)),
        models=whole(kinds["markov"]),
    )
    findings = [Finding(said), *_advice_status(study, log)]
    if detached := [item.title for item in present if item.id in links.detached]:
        said = _("These were detached, and no longer follow it: {names}.")
        findings.append(Finding(said.format(names=listed(detached)), "caution"))
    result = analyse_log(log)
    if rare := rare_subsystems(result):
        said = _(
            "The log has {count} subsystems. The {most} that fail most have a data set and an "
            "FMECA row each, and the rest share one."
        ).format(count=whole(len(rare) + MOST_SUBSYSTEMS), most=whole(MOST_SUBSYSTEMS))
        findings.append(Finding(said, "caution"))
    shapes = _fits(fits)
    if most_fits and len(result.subsystems) > most_fits:
        named = _("Fits of the {count} subsystems that fail most").format(count=most_fits)
        shapes = replace(_fits([one for one in fits if one.fit]), title=named)
    blocks = [listing for listing in (shapes, _overrides(own)) if len(listing)]
    return Section(
        title, findings, blocks, [*map(_, METHOD)], shape_warnings(fits), supporting=True
    )


def _advice_status(study: Study, log: OutageLog) -> Iterator[Finding]:
    """What could not be built, and why."""
    plan, basis = study.only(MaintenancePlan), basis_of(log)
    if obstacles := basis.obstacles():
        said = _("This log supports no overhaul advice. {reason} {remedy}")
        yield Finding(
            said.format(reason=obstacles[0].message, remedy=obstacles[0].remedy), "caution"
        )
    elif plan.log != log.id and plan.mechanisms.used_rows().any():
        yield Finding(
            _("The PM scenarios have mechanisms of their own, so the log does not fill them.")
        )
    if links_of(study, log.id) and (unrated := log.units_without_capacity()):
        said = _("These units have no capacity, so they are not in the outage chart: {names}.")
        yield Finding(said.format(names=listed(unrated)), "caution")


def _fits(fits: list[SubsystemFit]) -> Listing:
    lines = [one.weibull for one in fits]
    fields = [
        Field(_("Subsystem"), [one.name for one in fits]),
        Field(_("Failures"), [one.failures for one in fits], whole),
        Field(_("Shape β"), [line and line.shape for line in lines], lambda x: number(x, 3)),
        Field(
            _("Bounds of the shape"),
            [_shape_bounds(one) for one in fits],
            tooltip=_("Wholly above 1: it fails more often the longer it runs after an overhaul."),
        ),
        Field(
            with_unit(_("Scale η"), _("h")),
            [line and line.scale for line in lines],
            tooltip=_("The service time after an overhaul in which it fails once, on average."),
        ),
    ]
    return Listing(_("Fits by subsystem"), fields)


def _shape_bounds(one: SubsystemFit) -> str:
    if one.needs_shape:
        return _("too few failures")
    if one.has_given_shape:
        return _("shape given")
    return span(one.fit.bounds.shape(), 2) if one.weibull and one.fit and one.fit.bounds else ""


def _overrides(own: list[Override]) -> Listing:
    fields = [
        Field(_("Where"), [one.place.text for one in own]),
        Field(_("Row"), [one.row_name for one in own]),
        Field(_("From the log"), [one.derived for one in own]),
        Field(_("Used instead"), [one.typed for one in own]),
    ]
    return Listing(_("Overridden values"), fields)


ANALYSIS = Analysis(
    "links",
    N_("Built from the log"),
    order=12,
    tab="data",
    applies=lambda study: bool(study.all(LogLinks)),
    describe=lambda study: [
        section for links in study.all(LogLinks) for section in describe_links(study, links)
    ],
)
