"""How a log's units performed: the finding, and the indices by unit and by year."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import fixed, number, percent, whole, with_unit
from engine.core.i18n import _, ngettext
from engine.events.indices import Indices
from engine.report.blocks import Field, Finding, Listing
from engine.study.events import LogResult
from engine.tables.dates import date_text

NOTABLY = 1.1  # EFOR over EFORd, from which the finding gives both


def performance(result: LogResult) -> Finding:
    overall, period, units = result.overall, result.timeline.period, len(result.units)
    fleet = overall
    said = ngettext(
        "From {start} to {end}, {units} unit was available {af} of the time (EAF {eaf}, EFOR "
        "{efor}).",
        "From {start} to {end}, {units} units were available {af} of the time (EAF {eaf}, EFOR "
        "{efor}).",
        units,
    )
    if result.capacities_differ and units > 1:
        fleet = result.weighted
        said = _(
            "From {start} to {end}, {units} units had {eaf} of their capacity available (WEAF), "
            "with a weighted forced outage rate of {efor} (WEFOR)."
        )
    said = said.format(
        start=date_text(period.start)[:10],
        end=date_text(period.end)[:10],
        units=whole(units),
        af=percent(float(fleet.af)),
        eaf=percent(float(fleet.eaf)),
        efor=percent(float(fleet.efor)),
    )
    return Finding(" ".join([said, *_outages(overall)]))


def _outages(overall: Indices) -> Iterator[str]:
    count = int(overall.outages)
    if not count:
        yield _("The log holds no forced outage.")
        return
    yield ngettext(
        "There was {count} forced outage, in {mttf} h of service, lasting {mttr} h.",
        "There were {count} forced outages, one in {mttf} h of service, lasting {mttr} h on "
        "average.",
        count,
    ).format(
        count=whole(count), mttf=number(float(overall.mttf), 3), mttr=number(float(overall.mttr), 3)
    )
    if overall.efor > NOTABLY * overall.eford:
        said = _("Counting only the hours in which they were needed, EFORd is {eford}.")
        yield said.format(eford=percent(float(overall.eford)))


def index_listings(result: LogResult) -> list[Listing]:
    units, cells = list(result.units), result.by_unit_and_year
    years = np.array([str(year) for year in result.timeline.period.years()[0]], dtype=object)
    by_unit, total = result.by_unit, frozenset[int]()
    if len(units) > 1:
        by_unit = by_unit.mapped(lambda values: np.append(values, values.sum()))
        units, total = [*units, _("All units")], frozenset([len(units)])
    unit_field, by_year = Field(_("Unit"), units), cells.summed(axis=0)
    listings = [
        Listing(_("Indices by unit"), [unit_field, *_indices(by_unit)], emphasised=total),
        Listing(
            _("Indices by year"),
            [Field(_("Year"), years), *_indices(by_year, True), *_weighted(result)],
        ),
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


def _share(label: str, values: Floats, tooltip: str) -> Field:
    return Field(with_unit(label, "%"), 100 * values, two_places, tooltip)


def _weighted(result: LogResult) -> list[Field]:
    if not result.capacities_differ:
        return []
    fleet = result.weighted_by_year
    return [
        _share("WEAF", fleet.eaf, _("EAF with every unit's hours weighted by its capacity.")),
        _share("WEFOR", fleet.efor, _("EFOR with every unit's hours weighted by its capacity.")),
    ]


def _indices(indices: Indices, with_period: bool = False) -> list[Field]:
    hours = _("h")
    explained = _("EFOR on demand: it leaves out the hours in which the unit was not needed.")
    covered = Field(
        with_unit(_("Period"), hours),
        indices.period,
        whole,
        _("The hours that the log covers, of all units together."),
    )
    return [
        *([covered] if with_period else []),
        _share(
            "AF", indices.af, _("Availability factor: the share of time in service or reserve.")
        ),
        _share("EAF", indices.eaf, _("Equivalent availability factor: AF less the deratings.")),
        _share(
            "FOR",
            indices.forced_outage_rate,
            _("Forced outage rate: forced hours over forced and service hours."),
        ),
        _share(
            "EFOR", indices.efor, _("Equivalent forced outage rate: FOR with forced deratings.")
        ),
        *([_share("EFORd", indices.eford, explained)] if indices.reserve.any() else []),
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
            two_places,
            _("Mean time to repair."),
        ),
    ]


def two_places(value: float) -> str:
    return number(value) if np.isnan(value) or 0 < value < 0.01 else fixed(value, 2)


def _hours(indices: Indices) -> list[Field]:
    columns = [
        (_("Service"), indices.service, _("Running, derated or not.")),
        (_("Reserve"), indices.reserve, _("Available, but not needed.")),
        (_("Forced"), indices.forced, ""),
        (_("Maintenance"), indices.maintenance, _("Outages that could wait, but not for long.")),
        (_("Planned"), indices.planned, _("Overhauls included.")),
        (_("Derated"), indices.derated, _("Weighted by the share of capacity that was lost.")),
    ]
    if indices.pumping.any():
        columns.insert(1, (_("Pumping or condensing"), indices.pumping, ""))
    return [
        *(Field(with_unit(label, _("h")), values, whole, tip) for label, values, tip in columns),
        Field(_("Starts"), indices.starts, whole, _("Each spell of service counts as one.")),
    ]
