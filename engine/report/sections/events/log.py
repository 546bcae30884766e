"""An outage log: how the units performed, where the energy went, and whether they wear."""

from collections.abc import Sequence
from dataclasses import replace

from engine.core.formatting import listed, percent, quantity
from engine.core.i18n import N_, _
from engine.core.progress import tick
from engine.report import sources
from engine.report.blocks import (
    Block,
    Fact,
    Facts,
    Listing,
    Section,
    section_or_refusal,
)
from engine.report.compose import Analysis
from engine.report.inputs import input_listing
from engine.report.repaired.view import repaired_method
from engine.report.sections.events.ages import age_listing, overhaul_listing
from engine.report.sections.events.charts import timelines
from engine.report.sections.events.indices import index_listings, performance
from engine.report.sections.events.losses import losses
from engine.report.sections.events.trend import ageing
from engine.study.events import LogResult, analyse_log
from engine.study.kinds.events import LOSSES, TYPES, OutageLog
from engine.study.kinds.events.links import links_of
from engine.study.model import Study
from engine.tables.dates import date_text

METHOD = (
    N_(
        "At each moment a unit is on full outage (of the class of the earliest-begun one then "
        "open), else in reserve, else in service. A full outage hides deratings; otherwise they "
        "add up to the capacity, unless one is dominant. Forced rows that touch or overlap are one "
        "outage. Time with no event is service."
    ),
    N_(
        "AF = AH/PH, EAF = (AH − weighted derated hours)/PH, FOR = FOH/(FOH + SH), EFOR = (FOH + "
        "EFDH)/(FOH + SH + EFDHRS), MTTF = SH/outages, MTTR = FOH/outages. The terms follow NERC "
        "GADS and IEEE 762; no compliance is claimed. Totals add the units' hours; WEAF and "
        "WEFOR weight them by capacity. Lost energy is capacity times hours, whether or not it "
        "was needed."
    ),
    N_(
        "Age is service hours since the last overhaul. Time before a unit's first known overhaul "
        "counts in the indices, and in no fit. The trend tests are Laplace's, two-sided, without "
        "a failure that ends the period."
    ),
)
ON_DEMAND = N_(
    "EFORd = (f FOH + EFDH − EFDHRS)/(SH + f FOH), with f = (1/r + 1/T)/(1/r + 1/T + 1/D) for each "
    "unit: r is its mean forced outage, T its reserve hours for each attempted start, and D its "
    "service hours for each start."
)


def describe_log(study: Study, log: OutageLog, by_subsystem: bool = True) -> Section:
    """In a report, the subsystems may have a section of their own that compares them."""
    title = _("Outage log: {name}").format(name=log.title)
    return section_or_refusal(title, lambda: _section(study, log, title, by_subsystem))


def _section(study: Study, log: OutageLog, title: str, by_subsystem: bool) -> Section:
    result = analyse_log(log)
    (timeline, *later), listings = timelines(result), index_listings(result)
    tick()
    largest, paretos, ranked = losses(log, result)
    tick()
    trends, trend_blocks, tests = ageing(result, log.confidence, by_subsystem)
    ages = [one for one in (age_listing(log, result), overhaul_listing(result)) if len(one)]
    blocks = [timeline, *_on_sheet(_("Indices"), listings[:2]), *paretos, *trend_blocks]
    blocks += _on_sheet(_("Indices"), listings[2:], printed=False)
    blocks += _on_sheet(_("Losses"), ranked, printed=by_subsystem)
    blocks += [*_on_sheet(_("Ages and trends"), [*tests, *ages]), *later]
    method = [*map(_, METHOD), *(repaired_method() if trends else ())]
    if result.overall.reserve:
        method.insert(2, _(ON_DEMAND))
    inputs: list[Facts | Listing] = [_settings(log, result), input_listing(study, log, log.table)]
    if len(log.cause_ranges):
        inputs.insert(1, input_listing(study, log, log.cause_ranges))
    findings = [performance(result), *largest, *trends]
    return Section(title, findings, blocks, method, result.warnings, inputs)


def _on_sheet(kind: str, blocks: Sequence[Block], printed: bool = True) -> list[Block]:
    listings = (one for one in blocks if isinstance(one, Listing))
    return [replace(one, kind=kind, printed_rows=one.printed_rows * printed) for one in listings]


def _settings(log: OutageLog, result: LogResult) -> Facts:
    period, labels = result.timeline.period, {choice.value: choice.label for choice in TYPES}
    facts = [
        Fact(_("Period starts"), date_text(period.start)),
        Fact(_("Period ends"), date_text(period.end)),
        Fact(_("Losses ranked"), _(LOSSES[log.losses])),
        Fact(_("Confidence"), percent(log.confidence)),
        *(Fact(f"“{word}”", _(labels[meaning])) for word, meaning in log.meanings),
    ]
    if log.overhaul_days:
        facts.append(Fact(_("Shortest overhaul"), quantity(log.overhaul_days, _("days"))))
    for is_overhaul, name in (
        (True, _("Ticked as overhauls")),
        (False, _("Ticked as no overhauls")),
    ):
        ticks = (tick for tick in log.ticks if tick.is_overhaul == is_overhaul)
        if said := listed(ticks, 50, lambda tick: f"{tick.unit} {tick.during:%Y-%m-%d}"):
            facts.append(Fact(name, said))
    if log.ages_from_start:
        facts.append(
            Fact(_("New when the period starts"), _("Every unit with no earlier overhaul"))
        )
    return Facts(_("Settings"), facts)


ANALYSIS = Analysis.of_each(
    "events",
    N_("Outage log"),
    order=10,
    tab="data",
    items=lambda study: study.all(OutageLog),
    describe=lambda study, log: describe_log(study, log, not links_of(study, log.id)),
    sources=(sources.INDICES, sources.POWER_LAW),
)
