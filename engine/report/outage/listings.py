"""The tables of the outage analysis."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.formatting import number, percent, rounded, whole, with_unit
from engine.core.i18n import _
from engine.core.problems import InputError
from engine.markov.chain import Chain
from engine.outage.adequacy import Adequacy
from engine.outage.table import OutageTable
from engine.report.blocks import Fact, Field, Listing
from engine.report.outage.charts import LOWEST_DRAWN, megawatts
from engine.study.kinds.markov import MarkovModel
from engine.study.kinds.outage import OutageCase
from engine.study.markov.chains import returning_chain
from engine.study.model import Study
from engine.study.outage import COMPARED_RISKS, CaseResult, Fleet, table_columns

SHORT_TABLE = 130  # rows; a longer table is printed only at round levels


def outage_listings(table: OutageTable) -> list[Listing]:
    columns = table_columns(table, table.listed)
    exact = [
        Field(
            _("Exact probability"),
            columns["probability"],
            tooltip=_("The share of time with exactly this much out."),
        ),
        Field(
            with_unit(_("Exact frequency"), _("per day")),
            columns["frequency_per_day"],
            tooltip=_("How often exactly this much is out."),
        ),
    ]
    outage, *cumulative = _cumulative_fields(table, table.listed, columns["outage_mw"])
    likely = int(np.count_nonzero(columns["cumulative_probability"] >= LOWEST_DRAWN))
    is_short = likely <= SHORT_TABLE
    whole_table = Listing(
        _("Outage table"),
        [outage, *exact, *cumulative],
        _("The last four columns are for this much or more. Levels rarer than 10⁻³⁰ are left out."),
        printed_rows=max(likely, 30) if is_short else 0,
    )
    if is_short:
        return [whole_table]
    levels = _round_levels(table)
    fields = _cumulative_fields(table, table.index_from(levels), levels)
    return [Listing(_("Round levels"), fields, _("For this much or more.")), whole_table]


def _cumulative_fields(table: OutageTable, at: Ints, outages: Floats) -> list[Field]:
    columns = table_columns(table, at)
    return [
        Field(with_unit(_("Out"), "MW"), outages, megawatts),
        Field(
            _("Cumulative probability"),
            columns["cumulative_probability"],
            tooltip=_("The share of time with this much or more out."),
        ),
        Field(
            with_unit(_("Cumulative frequency"), _("per day")),
            columns["cumulative_frequency_per_day"],
            tooltip=_("How often the outage rises from less to this much or more."),
        ),
        Field(
            with_unit(_("Cycle time"), _("days")),
            columns["cycle_days"],
            tooltip=_("The mean time from one occurrence to the next."),
        ),
        Field(
            with_unit(_("Duration"), _("h")),
            24 * columns["mean_duration_days"],
            tooltip=_("The mean length of one spell with this much or more out."),
        ),
    ]


def _round_levels(table: OutageTable) -> Floats:
    low, high = table.reserve(0.9999), table.reserve(LOWEST_DRAWN)
    wanted = max((high - low) / 25, float(table.grid.step))
    decade = 10.0 ** math.floor(math.log10(wanted))
    step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= wanted)
    return np.asarray(np.arange(low // step, high // step + 1) * step, float)


def adequacy_indices(adequacy: Adequacy, target_days: float) -> list[tuple[Fact, float]]:
    """Each index as it is shown, with its value."""
    hours = _("h")
    indices = [
        (
            with_unit("LOLE", hours),
            adequacy.lole_hours,
            _("Loss of load expectation: the expected hours with less capacity than load."),
        ),
        (
            with_unit("LOLE", _("days")),
            adequacy.lole_days,
            _("The expected days on which the capacity is below the day's peak."),
        ),
        ("LOLP", adequacy.lolp, _("Loss of load probability: LOLE over the hours of the load.")),
        (with_unit("EENS", "MWh"), adequacy.eens, _("Expected energy not served, or LOEE.")),
        (
            with_unit("EDNS", "MW"),
            adequacy.edns,
            _("Expected demand not served: EENS over the hours of the load."),
        ),
        ("LOLF", adequacy.lolf, _("Loss of load frequency: the expected number of losses.")),
        (
            with_unit(_("Mean duration of a loss"), hours),
            adequacy.mean_duration,
            _("LOLE in hours over LOLF."),
        ),
        (
            with_unit(_("Peak that can be carried"), "MW"),
            adequacy.carried_peak,
            _("The highest peak, scaling the whole load, with LOLE of {days} days or less.").format(
                days=number(target_days)
            ),
        ),
    ]
    return [
        (Fact(label, number(value, 4 if value < 1000 else 6), tooltip), value)
        for label, value, tooltip in indices
    ]


def importance_listing(fleet: Fleet, lole: float, if_perfect: Floats) -> Listing:
    order = np.argsort([rounded(hours, 10) for hours in if_perfect], kind="stable")
    units = [fleet.units[index] for index in order]
    saved = np.where(if_perfect[order] < lole * (1 - 1e-12), lole - if_perfect[order], 0)
    fields = [
        Field(_("Unit"), [fleet.names[index] for index in order]),
        Field("MW", [unit.capacity for unit in units], megawatts),
        Field(_("Count"), [unit.copies for unit in units], whole),
        Field(
            _("Mean outage (MW)"),
            [unit.expected_outage for unit in units],
            tooltip=_("The capacity that one such unit has out, on average."),
        ),
        Field(
            _("LOLE if perfect (h)"),
            if_perfect[order],
            tooltip=_("The system's LOLE if this one unit never failed."),
        ),
        Field(_("LOLE saved"), saved / lole if lole else saved, percent),
    ]
    note = _("Where a row has several units, one of them is perfect. The savings do not add up.")
    return Listing(_("Importance"), fields, note, printed_rows=40)


def reserve_listing(results: Sequence[CaseResult]) -> Listing:
    reserves = [
        np.array([result.table.reserve(risk) for risk in COMPARED_RISKS]) for result in results
    ]
    first = reserves[0]
    tooltip = _("The share of time that the outage may exceed the reserve.")
    fields = [Field(_("Risk"), COMPARED_RISKS, percent, tooltip)]
    for result, reserve in zip(results, reserves, strict=True):
        fields.append(Field(with_unit(result.case.title, "MW"), reserve, megawatts))
        if reserve is not first:
            fields.append(Field(with_unit(_("Difference"), "MW"), reserve - first, _signed))
    note = _("The smallest reserve that the outage exceeds no more than this share of the time.")
    return Listing(_("Reserve needed"), fields, note)


def cases_listing(results: Sequence[CaseResult], target_days: float) -> Listing:
    labels = [with_unit(_("Installed capacity"), "MW"), _("Mean outage (MW)")]
    fields = []
    for result in results:
        indices = adequacy_indices(result.adequacy, target_days) if result.adequacy else []
        labels[2:] = [fact.label for fact, _value in indices]
        values = [result.table.installed, result.table.expected_outage]
        values += [value for _fact, value in indices]
        fields.append(Field(result.case.title, values, lambda value: number(value, 5)))
    return Listing(_("Side by side"), [Field(_("Index"), labels), *fields])


def implied_cells(study: Study, case: OutageCase) -> dict[str, Field]:
    """By column, what each row's own figures or its model imply for the others."""
    share, mttr = case.units.outage_rates()
    share[case.units.given("model")] = mttr[case.units.given("model")] = np.nan
    for rows, chain in _modelled(study, case):
        share[rows], mttr[rows] = chain.forced.demand_for, chain.forced.mean_outage_duration
    with np.errstate(all="ignore"):
        mttf = mttr * (1 - share) / share
        implied = {
            "for": share,
            "mttf_h": mttf,
            "mttr_h": mttr,
            "failure_rate_per_day": 24 / mttf,
            "repair_rate_per_day": 24 / mttr,
        }
    return {
        key: Field("", values, lambda value: number(value, 3) if 0 <= value < math.inf else "")
        for key, values in implied.items()
    }


def with_planned(study: Study, case: OutageCase) -> Field | None:
    """The share out that the table takes for a unit whose model has planned states."""
    total = np.full(len(case.units), np.nan)
    for rows, chain in _modelled(study, case):
        if chain.forced is not chain:
            total[rows & ~case.in_calendar()] = chain.demand_for
    tooltip = _("The share of time out, with the model's planned states. The table uses this.")
    field = Field(
        _("With planned"), total, lambda share: number(share, 3) if share >= 0 else "", tooltip
    )
    return field if np.isfinite(total).any() else None


def _modelled(study: Study, case: OutageCase) -> Iterator[tuple[Bools, Chain]]:
    """The rows of each model that the table can use, and its chain."""
    for model in study.all(MarkovModel):
        if (rows := case.units.texts("model") == model.id).any():
            with suppress(InputError):
                yield rows, returning_chain(model)


def _signed(difference: float) -> str:
    return f"+{megawatts(difference)}" if difference > 0 else megawatts(difference)
