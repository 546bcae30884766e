"""An illustrative 300 MW pumped-storage unit. Its figures are made up, and tuned to no answer."""

import math

import numpy as np

from engine.core.i18n import N_, _
from engine.examples.base import Check, Example, example_table
from engine.examples.rts79 import rts_calendar, rts_load
from engine.study.kinds.capacity import CapacityLink
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.kinds.load import Load, LoadTable
from engine.study.kinds.maintenance import MaintenancePlan, Production
from engine.study.kinds.maintenance_mechanisms import HistoryTable, MechanismTable
from engine.study.kinds.maintenance_modes import ModeTable
from engine.study.kinds.maintenance_scenarios import ScenarioTable
from engine.study.kinds.outage import OutageCase, UnitTable
from engine.study.model import Info, Item, Study

TITLE = N_("A 300 MW pumped-storage unit: overhaul cycle (illustrative)")

_SEALS_FAILED = (6.5, 11.0, 14.5, 17.0, 20.5, 23.0, 26.5, 30.0, 34.5, 39.0)
_SEALS_RUNNING = (9.0, 15.0, 22.0, 28.0, 33.0, 40.0, 40.0)


def _build() -> Study:
    states = "F" * len(_SEALS_FAILED) + "S" * len(_SEALS_RUNNING)
    seals = LifeData(
        id="seal-rings",
        name=_("Fleet seal rings"),
        table=LifeTable.of(time=_SEALS_FAILED + _SEALS_RUNNING, state=states),
        time_unit="years",
    )
    mechanisms = example_table("pumped_storage_mechanisms.csv", MechanismTable)
    seal_rows = np.flatnonzero(mechanisms.texts("part") == _("Seal ring"))
    linked = {"a0": [""], "a1": [""], "a2": [""], "life_data": [seals.id]}
    plan = MaintenancePlan(
        id=MaintenancePlan.kind(),
        mechanisms=mechanisms.with_texts(seal_rows, linked),
        history=example_table("pumped_storage_history.csv", HistoryTable),
        modes=example_table("pumped_storage_modes.csv", ModeTable),
        scenarios=example_table("pumped_storage_scenarios.csv", ScenarioTable),
        currency=_("million won"),
        failure_cost=9000.0,
        repair_days=90.0,
        production=Production(capacity_mw=300.0, utilisation=0.1, margin_per_mwh=0.03),
    )
    notes = _(
        "Illustrative data, from no real plant. The method follows Kim, “Optimization of "
        "Preventative Maintenance Cycle for Equipments of Pumped-Storage Power Plant by Taking "
        "into Account Reliability and Economical Efficiency”."
    )
    grid = _(
        "The other units and the shape of the load are those of the IEEE Reliability Test System"
        " (1979)."
    )
    info = Info(title=_(TITLE), notes=f"{notes} {grid}", currency=plan.currency)
    return Study(info).put(plan, seals, *_in_its_grid())


def _in_its_grid() -> tuple[Item, ...]:
    """The unit is taken to have water whenever it is needed."""
    own = UnitTable.of(name=[_("Pumped storage")], capacity_mw=[300], mttf_h=[2500], mttr_h=[100])
    units = own.appended(example_table("ieee_rts79_units.csv", UnitTable))
    case = OutageCase(
        id="grid", name=_("The station and its grid"), units=units, overhauls=rts_calendar()
    )
    return (
        case,
        Load(id=Load.kind(), table=LoadTable.of(load_mw=rts_load()), peak_mw=2650.0),
        CapacityLink(
            id=CapacityLink.kind(), case=case.id, unit=_("Pumped storage"), cost_per_mw_year=110.0
        ),
    )


def _checks(study: Study) -> list[Check]:
    """The guide bearing alone under A-A is renewed at every A, which has a closed form."""
    from engine.study.maintenance import compare_scenarios

    plan = study.only(MaintenancePlan)
    bearing = plan.mechanisms.take(plan.mechanisms.texts("part") == _("Guide bearing"))
    scenario = ScenarioTable.of(pattern=["A-A"], cycle_years=[4], cost_a=[200])
    alone = MaintenancePlan(mechanisms=bearing, scenarios=scenario, failure_cost=9000.0)
    best = compare_scenarios(Study().put(alone)).today.best
    closed_form = math.sqrt(200 / (9000 * bearing.numbers("a2")[0]))
    planned = compare_scenarios(study).today.outcome.planned_cost
    lost_in_a_day = 24 * 300 * 0.1 * 0.03
    return [
        Check("T", best.optimum.cycle if best else math.nan, closed_form, 1e-4),
        Check("Cp/T", planned, (1700 + 2 * 200 + (78 + 2 * 14) * lost_in_a_day) / 4, 1e-6),
    ]


EXAMPLE = Example("pumped-storage", TITLE, 60, ("maintenance",), _build, _checks)
