"""The advice: the cycle to choose among half years, and the chance that it pays."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import percent
from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import refusal
from engine.core.progress import map_in_stages
from engine.maintenance.costs import Terms
from engine.maintenance.plant import Schedule
from engine.maintenance.saving import Policy, savings
from engine.maintenance.search import LONGEST, SHORTEST
from engine.study.maintenance.hazards import Mechanism
from engine.study.maintenance.pricing import Entered, PricedPlan, Unit, price_plan, setting
from engine.study.model import Study
from engine.tables.units import HOURS_PER_YEAR

SURE = 0.9
SLIGHT = 5e-4  # a saving below this share of today's cost is no reason to change
SHORT_CYCLES = np.array([2, 3, 4, 5, 6, 9, 15, 21]) / 12  # for lives that come from no log

Verdict = Literal["change", "lean", "keep"]


@dataclass(frozen=True)
class Cycle:
    """What one cycle length gives one unit in a year. Savings are against today's."""

    years: float
    planned_cost: float
    failure_cost: float
    failures_per_year: float
    saving: float
    chance_to_save: float
    saving_range: tuple[float, float]  # 90%
    extra_outage_hours: float | None  # planned and forced; None where some are not given
    break_even_cost: float | None  # of an overhaul, before lost production, for a saving of 0
    keeps_floor: bool

    @property
    def annual_cost(self) -> float:
        return self.planned_cost + self.failure_cost

    @property
    def eaf_change(self) -> float | None:
        hours = self.extra_outage_hours
        return None if hours is None else -hours / HOURS_PER_YEAR


@dataclass(frozen=True)
class Reply:
    """To "may we go to this cycle?"."""

    cycle: Cycle
    answer: Literal["yes", "no", "too_close"]
    is_allowed: bool  # by the records, the user's limit and the floor


@dataclass(frozen=True, eq=False)
class Share:
    """One mechanism's part in a year of today's cycle."""

    mechanism: Mechanism
    failures_per_year: float
    annual_cost: float
    added_cost: float  # by a cycle one year longer

    @property
    def shapes(self) -> tuple[float, float] | None:
        """The 90% range of a Weibull's shape."""
        if (law := self.mechanism.law) is None:
            return None
        low, high = law.shape_quantile([0.05, 0.95]).tolist()
        return low, high

    @property
    def may_age(self) -> bool:
        """No finding that it does: the prior leans that way."""
        return (
            self.shapes[0] > 1 + 1e-9 if self.shapes else self.added_cost > 1e-9 * self.annual_cost
        )


@dataclass(frozen=True, eq=False)
class Advice:
    priced: PricedPlan
    scenario: Entered  # whose pattern is advised
    today: Cycle
    cycles: tuple[Cycle, ...]  # of that pattern
    recommended: Cycle
    verdict: Verdict
    shares: tuple[Share, ...]  # the one that ages most first
    reply: Reply | None

    @property
    def unit(self) -> Unit:
        return self.priced.unit

    @property
    def pattern(self) -> str:
        return self.scenario.pattern

    @property
    def longest_cycle(self) -> float:
        return self.cycles[-1].years

    @property
    def is_certain(self) -> bool:
        """Every curve was typed, so the saving has no range."""
        return all(law.is_certain for law in self.unit.plant.laws.values())

    def extra_lost_mwh(self, cycle: Cycle) -> float | None:
        made, basis = self.unit.plan.production, self.unit.basis
        capacity = made.capacity_mw or (basis.capacity_mw if basis else None)
        if capacity is None or cycle.extra_outage_hours is None:
            return None
        share = 1.0 if made.utilisation is None else made.utilisation
        return cycle.extra_outage_hours * capacity * share

    @property
    def overhaul_cost(self) -> float:
        """As it was given, before lost production."""
        scenarios = self.unit.plan.scenarios
        return float(scenarios.numbers("cost_a")[self.priced.scenarios.index(self.scenario)])

    @property
    def break_even_mwh_cost(self) -> float | None:
        """The cost of a lost MWh at which the advised cycle saves nothing.

        The saving is linear in it, with the lost MWh as its slope, unless costs are discounted
        or spread over spare copies.
        """
        plan, plant, best = self.unit.plan, self.unit.plant, self.recommended
        mwh = self.extra_lost_mwh(best)
        if not mwh or plan.discount_rate or (plant.most_needed < plant.installed).any():
            return None
        given = plan.production.margin_per_mwh if plan.production.loss_per_day else None
        even = (given or 0.0) + best.saving / mwh
        return even if even > 0 and best.saving > 0 else None


def advise_plan(study: Study) -> Advice:
    """Raises InputError, naming what is missing, where the study supports no cycle."""
    return _advise(price_plan(study))


def cycles_considered(unit: Unit, today: float | None) -> Floats:
    longest = min(unit.longest_cycle(today or SHORTEST), max(LONGEST, today or 0))
    lengths = np.arange(2 * SHORTEST, 2 * longest + 1e-9) / 2
    short = SHORT_CYCLES[(longest >= SHORT_CYCLES) & (unit.basis is None)]
    return np.union1d(np.concatenate([lengths, short]), [today or longest, longest])


def failures_by_cycle(unit: Unit) -> tuple[Floats, Floats]:
    """Cycles of overhauls alone and their failures a year, which need no cost."""
    years = cycles_considered(unit, unit.basis.today_cycle if unit.basis else None)
    years = years[years >= SHORTEST]
    free = Terms(0, 0, 0, unit.plan.horizon_years)
    return years, Policy(Schedule(unit.plant, 0), free, years).spent.failures


@remembered()
def _advise(priced: PricedPlan) -> Advice:
    today, lengths = _policy(priced.today), cycles_considered(priced.unit, priced.today.cycle)
    firsts: dict[object, Entered] = {}
    for one in (priced.today, *priced.scenarios):
        firsts.setdefault((one.schedule.b_count, one.terms), one)
    policies = {one: Policy(one.schedule, one.terms, lengths) for one in firsts.values()}
    costs = np.array(map_in_stages(_allowed_cost, policies.values()))
    if not np.isfinite(costs).any():
        plan = priced.unit.plan
        message = _("No cycle keeps reliability above the floor of {floor}.")
        raise refusal(
            "floor_out_of_reach",
            message.format(floor=percent(plan.reliability_floor)),
            _("Lower the floor, shorten the horizon, or restore more at an inspection."),
            setting(plan, "reliability_floor"),
        )
    row, best = divmod(int(costs.argmin()), len(lengths))
    keep = costs.min() >= _allowed_cost(today)[0] * (1 - SLIGHT)
    scenario = priced.today if keep else list(policies)[row]
    cycles = _cycles(priced, scenario, policies[scenario], today)
    (todays,) = _cycles(priced, priced.today, today, today)
    chosen = todays if keep else cycles[best]
    is_sure = chosen.chance_to_save >= SURE or not todays.keeps_floor
    verdict: Verdict = "keep" if keep else "change" if is_sure else "lean"
    reply = _reply(priced, today, lengths[-1])
    return Advice(priced, scenario, todays, cycles, chosen, verdict, _shares(priced), reply)


def _policy(scenario: Entered, *lengths: float) -> Policy:
    return Policy(scenario.schedule, scenario.terms, np.array(lengths or [scenario.cycle]))


def _allowed_cost(policy: Policy) -> Floats:
    return np.where(policy.keeps_floor, policy.spent.total, np.inf)


def _cycles(
    priced: PricedPlan, scenario: Entered, policy: Policy, today: Policy
) -> tuple[Cycle, ...]:
    saved, spent, plan = savings(policy, today), policy.spent, priced.unit.plan
    hours = _outage_hours(priced, scenario, policy) - _outage_hours(priced, priced.today, today)
    # The saving is linear in the cost of an overhaul.
    slope = _overhauls_a_year(today) - _overhauls_a_year(policy)
    own_cost = plan.located(plan.scenarios).numbers("cost_a")[priced.scenarios.index(scenario)]
    break_even = own_cost - saved.mean / np.where(np.abs(slope) > 1e-12, slope, np.nan)
    return tuple(
        Cycle(
            years,
            float(spent.planned[at]),
            float(spent.on_failures[at]),
            float(spent.failures[at]),
            float(saved.mean[at]),
            float(saved.chance[at]),
            (float(saved.low[at]), float(saved.high[at])),
            None if np.isnan(hours[at]) else float(hours[at]),
            float(break_even[at]) if break_even[at] >= 0 else None,
            bool(policy.keeps_floor[at]),
        )
        for at, years in enumerate(policy.lengths.tolist())
    )


def _outage_hours(priced: PricedPlan, scenario: Entered, policy: Policy) -> Floats:
    days = math.nan if scenario.outage_days is None else scenario.outage_days
    return np.asarray(24 * days / policy.lengths + priced.unit.outage_hours @ policy.failures)


def _overhauls_a_year(policy: Policy) -> Floats:
    if not policy.terms.discount_rate:
        return 1 / policy.lengths
    return replace(policy, terms=replace(policy.terms, cost_a=1.0, cost_b=0.0)).spent.planned


def _reply(priced: PricedPlan, today: Policy, longest: float) -> Reply | None:
    if (years := priced.unit.plan.asked_cycle) is None:
        return None
    (cycle,) = _cycles(priced, priced.today, _policy(priced.today, years), today)
    if not (years <= longest + 1e-9 and cycle.keeps_floor):
        return Reply(cycle, "no", is_allowed=False)
    if cycle.chance_to_save >= SURE or math.isclose(years, priced.today.cycle):
        return Reply(cycle, "yes", is_allowed=True)
    return Reply(cycle, "no" if cycle.chance_to_save <= 1 - SURE else "too_close", is_allowed=True)


def _shares(priced: PricedPlan) -> tuple[Share, ...]:
    policy = _policy(priced.today, priced.today.cycle, priced.today.cycle + 1)
    now, later = policy.failure_costs.T.tolist()
    shares = (
        Share(one, float(policy.failures[at, 0]), now[at], later[at] - now[at])
        for at, one in enumerate(priced.unit.counted)
    )
    return tuple(sorted(shares, key=lambda share: -share.added_cost))
