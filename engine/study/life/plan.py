"""From life records, two costs and a period to a replacement age, a stock and a list of dues."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import quantity
from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import InputError, Problem, refusal, warning
from engine.life.distribution import Distribution
from engine.life.law import HazardLaw
from engine.life.renewal.replacement import Costs, Replacement, best_replacement
from engine.life.renewal.spares import Spares, chances_of_failing, spares_needed
from engine.life.sample import Sample
from engine.life.weibull import Weibull
from engine.study.kinds.life import LifeData
from engine.study.life.doubts import WEAR_OUT_UNPROVEN, decision_doubts, doubt_of_wear_out
from engine.study.life.fit import decision_law, life_sample
from engine.study.life.paper import whole_subject

MOST_DUES = 500


@dataclass(frozen=True, eq=False)
class InService:
    """The oldest first."""

    ages: Floats
    counts: Floats
    rows: Ints | None = None  # of the data set's table, where they come from it
    as_of: date | None = None
    is_assumed: bool = False  # the suspensions stand in, though some may have been removed

    @property
    def items(self) -> int:
        return round(float(self.counts.sum()))


@dataclass(frozen=True, eq=False)
class Stock:
    period: float
    confidence: float
    spares: Spares  # under the replacement age, if there is one
    without_plan: Spares | None  # running to failure, where a replacement age is advised
    failing: Floats  # for each of the oldest items, its chance to fail in the period if left in


@dataclass(frozen=True, eq=False)
class LifePlan:
    """Ages and rates are in the data set's unit. A part that was not asked for is None."""

    life: HazardLaw | Distribution | None = None
    in_service: InService | None = None
    costs: Costs | None = None
    replacement: Replacement | None = None
    has_line: bool = False
    age_by_fit: float | None = None  # the textbook optimum, which takes the fitted line as true
    stock: Stock | None = None
    doubts: tuple[Problem, ...] = ()
    refusals: tuple[Problem, ...] = ()

    @property
    def is_certain(self) -> bool:
        return not isinstance(self.life, HazardLaw) or self.life.is_certain

    @property
    def is_wear_out_unproven(self) -> bool:
        """A replacement age is advised, though the records alone allow a constant rate."""
        return any(doubt.code == WEAR_OUT_UNPROVEN for doubt in self.doubts)

    def joined_to(self, of_the_fit: Sequence[Problem]) -> list[Problem]:
        """The fit's problems, and those of the plan that they do not already state."""
        said = {problem.code for problem in of_the_fit}
        return [*of_the_fit, *(p for p in (*self.refusals, *self.doubts) if p.code not in said)]


def plan_of(data: LifeData) -> LifePlan:
    """Refuses only records with an error in a cell; other refusals are in the result."""
    return _plan(data.changed(fit=data.fit.of_the_line(), overlay=()))


def in_service(data: LifeData) -> InService | None:
    """Those typed; else those that the records say are; else the suspensions with no reason."""
    if given := data.plan.in_service or data.present_ages:
        ages = -np.sort(-np.array(given))
        return InService(ages, np.ones(len(ages)))
    dates, table = data.dates, data.filled
    dated = bool(dates and (dates.in_service.any() or table.given("removed").any()))
    running = dates.in_service if dates and dated else ~table.given("reason")
    rows = np.flatnonzero(running & table.in_state("S"))
    rows = rows[np.argsort(-table.numbers("time")[rows], kind="stable")]
    if not len(rows):
        return None
    ages, counts = table.numbers("time")[rows], table.numbers("count")[rows]
    if dates and dated:
        return InService(ages, counts, rows, dates.as_of)
    return InService(ages, counts, rows, is_assumed=True)


@remembered()
def _plan(data: LifeData) -> LifePlan:
    asked = data.plan
    wants_stock = bool(asked.period or asked.in_service)
    if not (data.has_lives and (asked.has_costs or wants_stock)):
        return LifePlan()
    sample, running = life_sample(data), in_service(data)
    plan = LifePlan(in_service=running)
    try:
        line, life = _lives(data, sample)
    except InputError as error:
        return _refused(data, plan, error)
    plan = replace(plan, life=life, has_line=line is not None, doubts=decision_doubts(data, sample))
    try:
        plan = _with_replacement(data, plan, life, line, sample)
        if wants_stock or (plan.replacement and running and data.year):
            plan = _with_stock(data, plan, life)
    except InputError as error:
        plan = _refused(data, plan, error)
    if not (plan.replacement or plan.stock):
        return replace(plan, doubts=())
    return replace(plan, doubts=tuple(replace(p, place=data.place()) for p in plan.doubts))


def _refused(data: LifeData, plan: LifePlan, error: InputError) -> LifePlan:
    problems = (p if p.place.text else replace(p, place=data.place()) for p in error.problems)
    return replace(plan, refusals=tuple(problems))


def _lives(data: LifeData, sample: Sample) -> tuple[Distribution | None, HazardLaw | Distribution]:
    """The fitted line, if it is an estimate, and what the decisions rest on."""
    whole = whole_subject(data)
    if whole.fit is None and whole.bounds is None:
        raise InputError(*whole.problems)
    line = whole.fit.line if whole.fit and not whole.fit.is_only_a_bound else None
    if line and not isinstance(line, Weibull):
        return line, line
    return line, decision_law(sample, data.fit)


def _with_replacement(
    data: LifeData,
    plan: LifePlan,
    life: HazardLaw | Distribution,
    line: Distribution | None,
    sample: Sample,
) -> LifePlan:
    asked, doubts = data.plan, list(plan.doubts)
    if complaint := asked.complaint:
        raise InputError(complaint)
    if not (asked.planned_cost and asked.failure_cost):
        return plan
    costs = Costs(asked.planned_cost, asked.failure_cost)
    best = best_replacement(life, costs, data.fit.confidence)
    certain = HazardLaw.certain(line) if isinstance(line, Weibull) else line
    by_fit = best_replacement(certain, costs).age if certain else None
    if best.age and (doubt := doubt_of_wear_out(sample, data.fit)):
        doubts.insert(0, doubt)
    if best.age and best.age > (oldest := float(sample.failed_by.max())):
        message = _("The replacement age is beyond the oldest record, {age}.")
        message = message.format(age=quantity(oldest, data.own_unit(), 3))
        remedy = _("Inspect the first items that pass that age.")
        doubts.append(warning("beyond_the_records", message, remedy))
    return replace(plan, costs=costs, replacement=best, age_by_fit=by_fit, doubts=tuple(doubts))


def _with_stock(data: LifeData, plan: LifePlan, life: HazardLaw | Distribution) -> LifePlan:
    running, period = plan.in_service, data.plan.period or data.year
    if running is None:
        message = _("No item in the records is still in service, so no spares can be counted.")
        raise refusal("none_in_service", message, _("Give the ages of the items in service."))
    if period is None:
        raise refusal("no_period", _("The spares need a period."), _("Give it in the unit of age."))
    confidence = data.plan.stock_confidence or data.fit.confidence
    age = plan.replacement.age if plan.replacement else None
    asked = life, running.ages, running.counts, period, confidence
    oldest = running.ages[:MOST_DUES]
    stock = Stock(
        period,
        confidence,
        spares_needed(*asked, age),
        spares_needed(*asked) if age else None,
        chances_of_failing(life, oldest, period),
    )
    doubts = plan.doubts
    if running.is_assumed:
        message = _("The spares take every suspension to be still in service.")
        remedy = _("If some were removed, give the ages of the items in service.")
        doubts += (warning("suspensions_in_service", message, remedy),)
    return replace(plan, stock=stock, doubts=doubts)
