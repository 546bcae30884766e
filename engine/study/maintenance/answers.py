"""The few things that the advice asks of the user, as one record that a form can edit."""

from typing import Annotated

import msgspec
import numpy as np

from engine.core.formatting import exact, rounded
from engine.core.i18n import N_, _
from engine.study.kinds.maintenance import Amount, Cycle, MaintenancePlan
from engine.study.kinds.maintenance_mechanisms import MechanismTable
from engine.study.maintenance.hazards import ALL_FAILURES
from engine.study.model import Item, Record, Study

COURSES = {  # by Weibull shape
    1.0: N_("At random, whatever the age"),
    1.5: N_("Somewhat more often with age"),
    2.0: N_("Steadily more often with age"),
    3.5: N_("Mostly late in the cycle"),
}


class Answers(Record, frozen=True):
    cycle_years: Cycle | None = None  # blank: the log's
    overhaul_cost: Amount | None = None
    failure_cost: Amount | None = None
    mwh_cost: Amount | None = None
    currency: str = ""
    longest_cycle: Cycle | None = None
    asked_cycle: Cycle | None = None


class PlainLife(Record, frozen=True):
    """A life as an engineer would tell it, or else a data set that has one."""

    source: str = ""
    failures_per_cycle: Annotated[float, msgspec.Meta(ge=0.001, le=1e4)] | None = None
    shape: float = 2.0


def answers_of(study: Study) -> Answers:
    plan = study.only(MaintenancePlan)
    table, today = plan.scenarios, [None, None]
    if table.used_rows().any():
        numbers = (table.numbers(key)[table.todays_row()] for key in ("cycle_years", "cost_a"))
        today = [None if np.isnan(value) else value.item() for value in numbers]
    return Answers(
        today[0],
        today[1],
        plan.failure_cost,
        plan.production.margin_per_mwh,
        study.info.currency or plan.currency,
        plan.longest_cycle,
        plan.asked_cycle,
    )


def with_answers(study: Study, answers: Answers) -> Study:
    """Cells whose answer is unchanged keep their text."""
    plan, old = study.only(MaintenancePlan), answers_of(study)
    table = plan.scenarios
    if not table.used_rows().any():
        table = type(table).of(name=[_("Today's")], pattern=["A-A"], today=["yes"])
    row = table.todays_row()
    for key, new, before in (
        ("cycle_years", answers.cycle_years, old.cycle_years),
        ("cost_a", answers.overhaul_cost, old.overhaul_cost),
    ):
        if new != before:
            table = table.with_text(row, key, "" if new is None else exact(new))
    plan = plan.changed(
        scenarios=table,
        failure_cost=answers.failure_cost,
        production=plan.production.changed(margin_per_mwh=answers.mwh_cost),
        currency=answers.currency,
        longest_cycle=answers.longest_cycle,
        asked_cycle=answers.asked_cycle,
    )
    return study.changed(info=study.info.changed(currency=answers.currency)).put(plan)


def with_plain_life(study: Study, life: PlainLife, cycle_years: float) -> Study:
    """One mechanism for the whole unit. n failures in a cycle T mean a scale of T / n^(1/β)."""
    table = MechanismTable.of(component=[_("The unit")], mechanism=[_(ALL_FAILURES)])
    if source := study.find(Item, life.source):
        table = table.with_values(component=[source.title], life_data=[source.id])
    elif life.failures_per_cycle:
        scale = cycle_years / life.failures_per_cycle ** (1 / life.shape)
        table = table.with_values(shape=[life.shape], scale_years=[rounded(scale, 6)])
    return study.put(study.only(MaintenancePlan).changed(mechanisms=table))
