"""An outage log: how the units performed, where the energy went, and whether they wear."""

from collections.abc import Sequence

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import number, percent, quantity, whole, with_unit
from engine.core.i18n import N_, _, ngettext
from engine.core.progress import map_in_stages, tick
from engine.events.indices import Indices
from engine.report.blocks import (
    Block,
    Fact,
    Facts,
    Field,
    Finding,
    Listing,
    Section,
    section_or_refusal,
)
from engine.report.compose import Analysis
from engine.report.inputs import input_listing
from engine.report.sections.events.charts import pareto, timelines
from engine.report.sections.events.trend import cumulative_failures, trend_finding, trend_listing
from engine.study.events import Labels, LogResult, analyse_log
from engine.study.kinds.events import LOSSES, TYPES, OutageLog
from engine.study.model import Study
from engine.tables.dates import date_text

CLASSES_RANKED = {"forced": 1, "unplanned": 2, "all": 3}

METHOD = (
    N_(
        "At each moment a unit is on full outage (of the class of the earliest-begun one then "
        "open), else in reserve, else in service. A full outage hides deratings; otherwise they "
        "add up to the capacity. Forced rows that touch or overlap are one outage. Time with no "
        "event is service."
    ),
    N_(
        "AF = AH/PH, EAF = (AH − weighted derated hours)/PH, FOR = FOH/(FOH + SH), EFOR = (FOH + "
        "EFDH)/(FOH + SH + EFDHRS), MTTF = SH/outages, MTTR = FOH/outages. The terms follow NERC "
        "GADS and IEEE 762; no compliance is claimed. Totals add the units' hours, not weighted "
        "by capacity. Lost energy is capacity times hours, whether or not it was needed."
    ),
    N_(
        "Age is service hours since the last overhaul, and a repair does not renew a unit. The "
        "cumulative failures are Nelson's mean over the stretches between overhauls; the trend "
        "test is Laplace's, two-sided."
    ),
)


def describe_log(study: Study, log: OutageLog) -> Section:
    title = _("Outage log: {name}").format(name=log.title)
    return section_or_refusal(title, lambda: _section(study, log, title))


def _section(study: Study, log: OutageLog, title: str) -> Section:
    result = analyse_log(log)
    findings = [_performance(result)]
    (timeline, *later), listings = timelines(result), _index_listings(result)
    blocks: list[Block] = [timeline, *listings[:2]]
    details: list[Block] = [*listings[2:]]
    tick()
    for labels, heading, chart_title, listing_title in (
        (result.subsystem, _("Subsystem"), _("Losses by subsystem"), _("Subsystems ranked")),
        (result.cause, _("Cause"), _("Losses by cause"), _("Causes ranked")),
    ):
        names, lost = _ranked(result, labels, CLASSES_RANKED[log.losses])
        if names and any(labels.names):
            blocks.append(pareto(chart_title, names, lost))
            details.append(_losses(listing_title, heading, names, lost))
            findings[1:] = findings[1:] or [_largest_loss(log, names, lost)]
    tick()
    if result.runs.failed.any():
        findings.append(trend_finding(result, log.confidence))
        blocks.append(cumulative_failures(result, log.confidence))
        details.append(trend_listing(result))
    blocks += [*details, *later]
    inputs = (_settings(log, result), input_listing(study, log, log.table))
    return Section(title, findings, blocks, [*map(_, METHOD)], result.warnings, inputs)


def _performance(result: LogResult) -> Finding:
    overall, period, units = result.overall, result.timeline.period, len(result.units)
    said = ngettext(
        "From {start} to {end}, {units} unit was available {af} of the time (EAF {eaf}).",
        "From {start} to {end}, {units} units were available {af} of the time (EAF {eaf}).",
        units,
    ).format(
        start=date_text(period.start)[:10],
        end=date_text(period.end)[:10],
        units=whole(units),
        af=percent(float(overall.af)),
        eaf=percent(float(overall.eaf)),
    )
    count = int(overall.outages)
    if not count:
        return Finding(said + " " + _("There was no forced outage."))
    outages = ngettext(
        "There was {count} forced outage, in {mttf} h of service, lasting {mttr} h (EFOR {efor}).",
        "There were {count} forced outages, one in {mttf} h of service, lasting {mttr} h on "
        "average (EFOR {efor}).",
        count,
    ).format(
        count=whole(count),
        mttf=number(float(overall.mttf), 3),
        mttr=number(float(overall.mttr), 3),
        efor=percent(float(overall.efor)),
    )
    return Finding(f"{said} {outages}")


def _index_listings(result: LogResult) -> list[Listing]:
    units, cells = list(result.units), result.by_unit_and_year
    years = np.array([str(year) for year in result.timeline.period.years()[0]], dtype=object)
    by_unit, total = result.by_unit, frozenset[int]()
    if len(units) > 1:
        by_unit = by_unit.mapped(lambda values: np.append(values, values.sum()))
        units, total = [*units, _("All units")], frozenset([len(units)])
    unit_field, by_year = Field(_("Unit"), units), cells.summed(axis=0)
    listings = [
        Listing(_("Indices by unit"), [unit_field, *_indices(by_unit)], emphasised=total),
        Listing(_("Indices by year"), [Field(_("Year"), years), *_indices(by_year, True)]),
        Listing(_("Hours by unit"), [unit_field, *_hours(by_unit)], emphasised=total),
    ]
    if len(result.units) > 1 and len(years) > 1:
        unit, year = np.nonzero(cells.period)
        fields = [
            Field(_("Unit"), np.array(units, dtype=object)[unit]),
            Field(_("Year"), years[year]),
            *_indices(cells.mapped(lambda values: values[unit, year])),
        ]
        listings.append(Listing(_("Indices by unit and year"), fields))
    return listings


def _indices(indices: Indices, with_period: bool = False) -> list[Field]:
    hours = _("h")

    def share(label: str, values: Floats, tooltip: str) -> Field:
        return Field(with_unit(label, "%"), 100 * values, _two_places, tooltip)

    covered = Field(
        with_unit(_("Period"), hours),
        indices.period,
        whole,
        _("The hours that the log covers, of all units together."),
    )
    return [
        *([covered] if with_period else []),
        share("AF", indices.af, _("Availability factor: the share of time in service or reserve.")),
        share("EAF", indices.eaf, _("Equivalent availability factor: AF less the deratings.")),
        share(
            "FOR",
            indices.forced_outage_rate,
            _("Forced outage rate: forced hours over forced and service hours."),
        ),
        share("EFOR", indices.efor, _("Equivalent forced outage rate: FOR with forced deratings.")),
        Field(_("Forced outages"), indices.outages, whole, _("Counted in the year they began.")),
        Field(
            with_unit("MTTF", hours),
            indices.mttf,
            whole if np.nanmin(indices.mttf, initial=np.inf) >= 100 else number,
            _("Service hours for each forced outage."),
        ),
        Field(
            with_unit("MTTR", hours),
            indices.mttr,
            _two_places,
            _("Mean time to repair."),
        ),
    ]


def _two_places(value: float) -> str:
    return number(value) if np.isnan(value) or 0 < value < 0.01 else f"{value:.2f}"


def _hours(indices: Indices) -> list[Field]:
    columns = (
        (_("Service"), indices.service, _("Running, derated or not.")),
        (_("Reserve"), indices.reserve, _("Available, but not needed.")),
        (_("Forced"), indices.forced, ""),
        (_("Maintenance"), indices.maintenance, _("Outages that could wait, but not for long.")),
        (_("Planned"), indices.planned, _("Overhauls included.")),
        (_("Derated"), indices.derated, _("Weighted by the share of capacity that was lost.")),
    )
    return [Field(with_unit(label, _("h")), values, whole, tip) for label, values, tip in columns]


def _ranked(result: LogResult, labels: Labels, classes: int) -> tuple[list[str], Floats]:
    lost = result.lost_mwh(labels)[:, :classes]
    total = lost.sum(axis=1)
    order = np.argsort(-total, kind="stable")[: np.count_nonzero(total)]
    return [labels.names[code] or _("(not given)") for code in order], lost[order]


def _losses(title: str, heading: str, names: Sequence[str], lost: Floats) -> Listing:
    classes = (_("Forced"), _("Maintenance"), _("Planned"))
    share = 100 * lost.sum(axis=1) / lost.sum()
    fields = [
        Field(heading, names),
        *(Field(with_unit(c, "MWh"), own, whole) for c, own in zip(classes, lost.T, strict=False)),
        Field(with_unit(_("Share"), "%"), share, _two_places),
        Field(with_unit(_("Running total"), "%"), share.cumsum(), _two_places),
    ]
    return Listing(title, fields, printed_rows=30)


def _largest_loss(log: OutageLog, names: Sequence[str], lost: Floats) -> Finding:
    said = {
        "forced": _("Forced events cost {total} MWh; the largest part, {share}, is “{name}”."),
        "unplanned": _(
            "Unplanned events cost {total} MWh; the largest part, {share}, is “{name}”."
        ),
        "all": _("All events together cost {total} MWh; the largest part, {share}, is “{name}”."),
    }[log.losses]
    share = percent(float(lost[0].sum() / lost.sum()), 2)
    return Finding(said.format(total=number(float(lost.sum()), 3), share=share, name=names[0]))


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
    return Facts(_("Settings"), facts)


ANALYSIS = Analysis(
    "events",
    N_("Outage log"),
    order=10,
    tab="data",
    applies=lambda study: bool(study.all(OutageLog)),
    describe=lambda study: map_in_stages(
        lambda log: describe_log(study, log), study.all(OutageLog)
    ),
)
