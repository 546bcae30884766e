"""The tables and charts of maintenance against capacity."""

from functools import partial

import numpy as np

from engine.core.formatting import fixed, money, money_scale, percent, quantity, whole, with_unit
from engine.core.i18n import _
from engine.report.blocks import (
    Block,
    Fact,
    Facts,
    Field,
    Listing,
)
from engine.report.charts import NEUTRAL, Axis, Bars, Chart, Points, Rule, Series
from engine.report.maintenance.comparison import scenario_name
from engine.report.money import money_axis, money_field
from engine.study.capacity import CapacityResult, Weighed
from engine.study.kinds.capacity import weeks_text


def capacity_blocks(result: CapacityResult, currency: str) -> list[Block]:
    charts = [] if result.link.cost_per_mw_year is None else [_cost_chart(result, currency)]
    capability = (_capability(result), _capability_chart(result))
    return [_costs(result, currency), *charts, *capability, _basis(result, currency)]


def _signed(value: float) -> str:
    return fixed(value, 2, signed=True) if round(value, 2) else "0"


def _names(result: CapacityResult) -> list[str]:
    def name(row: Weighed) -> str:
        text = scenario_name(result.comparison, row.scenario)
        return text if row.scenario.keeps_floor else _("{name} (below the floor)").format(name=text)

    return [name(row) for row in result.rows]


def _costs(result: CapacityResult, currency: str) -> Listing:
    rows, priced = result.rows, result.link.cost_per_mw_year is not None
    planned = [row.scenario.outcome.planned_cost for row in rows]
    failures = [row.scenario.outcome.failure_cost for row in rows]
    capacity = [row.capacity_cost for row in rows]
    amounts = partial(
        money_field, currency=currency, scale=money_scale(planned + failures, currency)
    )
    fields = [
        Field(_("Scenario"), _names(result)),
        amounts(_("Planned spending"), planned),
        amounts(_("Failure cost"), failures),
        Field(
            with_unit(_("Capability"), "MW"),
            [row.gain for row in rows],
            _signed,
            _("The peak that the system can carry, against today's: + is gained and − is lost."),
        ),
        amounts(
            _("Capacity cost"),
            capacity,
            tooltip=_("Of the capability lost; below 0 where some is gained."),
        ),
        amounts(_("Sum"), [row.total_cost for row in rows]),
    ]
    return Listing(
        _("Costs to the system"),
        fields,
        _("Costs are for a year."),
        frozenset([rows.index(result.cheapest(True))] if priced else []),
    )


def _capability(result: CapacityResult) -> Listing:
    rows = result.rows
    fields = [
        Field(_("Scenario"), _names(result)),
        Field(
            with_unit("FOR", "%"),
            [100 * row.failing.share_out for row in rows],
            tooltip=_("The unit's forced outage rate under the scenario."),
        ),
        Field(with_unit("MTTR", _("h")), [row.failing.mttr for row in rows]),
        Field(
            _("Planned days a year"), [row.planned_days for row in rows], partial(fixed, places=1)
        ),
        Field(
            with_unit(_("Peak carried"), "MW"),
            [row.carried_peak for row in rows],
            partial(fixed, places=2),
            _("The highest yearly peak that the system can carry at the LOLE target."),
        ),
        Field(with_unit(_("Through failures"), "MW"), [r.gain_by_failures for r in rows], _signed),
        Field(
            with_unit(_("Through planned days"), "MW"),
            [row.gain_by_planned_days for row in rows],
            _signed,
        ),
    ]
    return Listing(_("Load-carrying capability"), fields)


def _side_by_side(
    result: CapacityResult, title: str, axis: Axis, parts: dict[str, list[float]], note: str
) -> Chart:
    """A group of bars for each scenario, and a mark at their sum."""
    place, height = np.arange(len(result.rows)), 0.7 / len(parts)
    series: list[Series] = [Rule(x=0)]
    for index, (label, values) in enumerate(parts.items()):
        edge = place - 0.35 + index * height
        series.append(
            Bars(np.minimum(values, 0), np.maximum(values, 0), edge, edge + height, label, index)
        )
    total = np.sum(list(parts.values()), axis=0)
    series.append(Points(total, place, _("Sum"), NEUTRAL, "diamond", size=11))
    names = Axis("", low=-0.6, high=len(place) - 0.4, categories=_names(result))
    return Chart(title, axis, names, series, note=note, aspect=0.24 + 0.04 * len(place))


def _cost_chart(result: CapacityResult, currency: str) -> Chart:
    today, outcomes = result.today.scenario.outcome, [row.scenario.outcome for row in result.rows]
    parts = {
        _("Planned spending"): [one.planned_cost - today.planned_cost for one in outcomes],
        _("Failure cost"): [one.failure_cost - today.failure_cost for one in outcomes],
        _("Capacity cost"): [row.capacity_cost for row in result.rows],
    }
    axis = money_axis(_("Yearly cost against today's"), list(parts.values()), currency)
    return _side_by_side(
        result, _("Costs against today's"), axis, parts, _("Left of 0 is a saving.")
    )


def _capability_chart(result: CapacityResult) -> Chart:
    parts = {
        _("Through failures"): [row.gain_by_failures for row in result.rows],
        _("Through planned days"): [row.gain_by_planned_days for row in result.rows],
    }
    axis = Axis(with_unit(_("Peak carried, against today's"), "MW"))
    return _side_by_side(result, _("Capability gained or lost"), axis, parts, "")


def _basis(result: CapacityResult, currency: str) -> Facts:
    link, system = result.link, result.system
    facts = [
        Fact(_("Case"), result.case.title),
        Fact(_("Unit"), f"{link.unit} ({quantity(system.unit.capacity, 'MW', 6)})"),
        Fact(_("The other units"), quantity(system.others.installed, "MW", 6)),
        Fact(_("Compared with"), scenario_name(result.comparison, result.comparison.today)),
        Fact(_("LOLE target"), quantity(system.target_days, _("days a year"))),
        Fact(_("Yearly cost of a MW"), money(link.cost_per_mw_year, currency, 6)),
        Fact(_("Load uncertainty"), percent(system.demand.uncertainty if system.demand else 0)),
        Fact(
            _("Inspection weeks"),
            _("{weeks} ({days} days)").format(
                weeks=weeks_text(result.weeks), days=whole(system.inspection_days.sum())
            ),
        ),
        Fact(
            _("Running share"),
            f"{percent(result.running_share)} ({result.share_source})",
            _("Service hours over period hours."),
        ),
        Fact(
            _("Repair of an added failure"),
            quantity(result.repair_hours, _("h")),
            _("The plan's outage for a failure; if that is blank, the unit's MTTR."),
        ),
    ]
    return Facts(_("Basis"), facts)
