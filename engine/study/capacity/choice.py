"""The scenario to choose with capacity counted, and whether the figures support a choice."""

from dataclasses import dataclass, replace

import numpy as np

from engine.core.progress import map_in_stages
from engine.maintenance.saving import Policy, savings
from engine.study.capacity.weighing import CapacityResult, Weighed

TARGETS = (0.9, 0.95, 1.05, 1.1)  # as shares of the LOLE target


@dataclass(frozen=True, eq=False)
class Choice:
    best: Weighed
    saving: float  # a year, against today's
    saving_range: tuple[float, float]  # 90%; both ends are the saving where every curve was typed
    rivals_by_target: tuple[Weighed, ...]  # the best at some target within 10%
    rivals_by_range: tuple[Weighed, ...]  # cheaper within the 90% range of the difference

    @property
    def is_too_close(self) -> bool:
        return bool(self.rivals_by_target or self.rivals_by_range)


def choose_scenario(result: CapacityResult) -> Choice | None:
    """None while capacity has no price."""
    if (price := result.link.cost_per_mw_year) is None:
        return None
    best, today = result.cheapest(True), result.today
    floor = best.scenario.keeps_floor
    others = [row for row in result.rows if row is not best and row.scenario.keeps_floor == floor]

    def best_at(share: float) -> Weighed:
        system = replace(result.system, target_days=share * result.system.target_days)
        return min(
            (best, *others),
            key=lambda row: (
                row.scenario.outcome.annual_cost
                - price * system.carried_peak(row.failing, row.planned_days)
            ),
        )

    by_target = map_in_stages(best_at, TARGETS)
    return Choice(
        best,
        today.total_cost - best.total_cost,
        _saving_range(best, today, price),
        tuple(row for row in others if row in by_target),
        tuple(
            row
            for row in others
            if _saving_range(best, row, price)[0] < -1e-9 * abs(row.total_cost)
        ),
    )


def _saving_range(row: Weighed, other: Weighed, price: float) -> tuple[float, float]:
    """Of `row` against `other`. The doubt is in how many failures lie between them, and each of
    those costs capacity as well as its repair."""
    own, others = row.scenario, other.scenario
    policies = (Policy(s.schedule, s.terms, np.array([s.outcome.cycle])) for s in (own, others))
    saved = savings(*policies)
    repairs = others.outcome.failure_cost - own.outcome.failure_cost
    capacity = price * (row.gain_by_failures - other.gain_by_failures)
    factor = 1 + max(capacity / repairs, 0) if repairs else 1
    low, high = (
        other.total_cost - row.total_cost + factor * float(end[0] - saved.mean[0])
        for end in (saved.low, saved.high)
    )
    return low, high
