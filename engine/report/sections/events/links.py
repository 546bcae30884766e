"""What was built from an outage log: the subsystems' fits, and the values the user overrode."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from engine.core.formatting import listed, whole
from engine.core.i18n import N_, _
from engine.report import sources
from engine.report.blocks import Block, Field, Finding, Listing, Section, section_or_refusal
from engine.report.compose import Analysis
from engine.report.repaired.shapes import MOST_SHAPES, what_ages
from engine.report.sections.events.log import describe_log
from engine.report.sections.events.subsystems import ageing_findings, shape_from, subsystem_listing
from engine.study.events import analyse_log
from engine.study.events.subsystems import MOST_SUBSYSTEMS, rare_subsystems
from engine.study.kinds.events import OutageLog
from engine.study.kinds.events.links import LogLinks, links_of
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.links.overrides import Override, overrides
from engine.study.links.sources.log.status import (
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
    title = _("Subsystems: {name}").format(name=log.title)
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
    # What was built is news in the window, and of no use to a report's reader.
    findings = [Finding(said)] * bool(most_fits) + [*_advice_status(study, log)]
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
    shapes = subsystem_listing(log, fits)
    if most_fits and len(result.subsystems) > most_fits:
        named = _("Fits of the {count} subsystems that fail most").format(count=most_fits)
        shapes = replace(subsystem_listing(log, [one for one in fits if one.fit]), title=named)
    blocks: list[Block] = [listing for listing in (shapes, _overrides(own)) if len(listing)]
    compared = [*map(shape_from, fits)]
    if most_fits is None and len(compared) > 1 and any(shape.line for shape in compared):
        findings[:0] = ageing_findings(compared, log.confidence, not result.is_trend_only)
        blocks.insert(0, what_ages(compared, not result.is_trend_only))
    return Section(title, findings, blocks, [*map(_, METHOD)], shape_warnings(fits))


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
    N_("Subsystems"),
    order=12,
    tab="data",
    applies=lambda study: bool(study.all(LogLinks)),
    describe=lambda study: [
        section for links in study.all(LogLinks) for section in describe_links(study, links)
    ],
    sources=(sources.POWER_LAW,),
)
