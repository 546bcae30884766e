"""Whether the advised cycle still stands once the worth of capacity to the grid is counted."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.core.formatting import money
from engine.core.i18n import _
from engine.core.problems import InputError, Problem, warning
from engine.report.maintenance.verdict import years_text
from engine.study.capacity import Weighed, weigh_scenarios
from engine.study.capacity.choice import choose_scenario
from engine.study.kinds.capacity import CapacityLink
from engine.study.maintenance.advice import Advice
from engine.study.model import Study, new_id


def capacity_doubts(study: Study, advice: Advice) -> Iterator[Problem]:
    """None where the advised cycle is among the best there too, and keeps a saving."""
    link = study.only(CapacityLink)
    if not link.unit or link.cost_per_mw_year is None:
        return
    name = new_id()
    try:
        result = weigh_scenarios(_with_advised(study, advice, name))
    except InputError as error:
        said = _("The worth of capacity could not be weighed. {reason}")
        yield replace(error.problem, message=said.format(reason=error.problem.message))
        return
    choice = choose_scenario(result)
    advised = next((row for row in result.rows if row.scenario.name == name), None)
    if not (choice and advised):
        return
    best, currency = choice.best, study.info.currency
    remedy = _("Compare the two under “Maintenance against capacity”.")
    contenders = best, *choice.rivals_by_target, *choice.rivals_by_range
    if not any(_is_same(advised, row) for row in contenders):
        said = _(
            "With the worth of capacity to the grid counted, the advised cycle costs {more} a year "
            "more than one of {cycle}."
        ).format(
            more=money(advised.total_cost - best.total_cost, currency),
            cycle=years_text(best.scenario.outcome.cycle),
        )
        yield warning("capacity_prefers_another", said, remedy, link.place())
    elif advice.recommended.saving > 0 and advised.total_cost > result.today.total_cost:
        said = _(
            "With the worth of capacity to the grid counted, it is too close to call: the advised "
            "cycle is then expected to cost {more} a year more than today's."
        ).format(more=money(advised.total_cost - result.today.total_cost, currency))
        yield warning("capacity_takes_the_saving", said, remedy, link.place())


def _with_advised(study: Study, advice: Advice, name: str) -> Study:
    """With the advised cycle as one more scenario, so that like is compared with like."""
    plan = advice.unit.plan
    rows = np.flatnonzero(plan.scenarios.used_rows())
    row = rows[advice.priced.scenarios.index(advice.scenario)]
    added = plan.scenarios.take(np.array([row])).with_values(
        name=[name], cycle_years=[advice.recommended.years], today=[""]
    )
    return study.put(plan.changed(scenarios=plan.scenarios.appended(added)))


def _is_same(one: Weighed, other: Weighed) -> bool:
    return math.isclose(one.total_cost, other.total_cost)
