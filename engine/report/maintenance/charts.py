"""The charts that compare scenarios: reliability over time, cost against cycle, and CPUT."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import percent, quantity, with_unit
from engine.core.i18n import _
from engine.maintenance.costs import cput_by_horizon, spending
from engine.maintenance.course import Course, course
from engine.maintenance.search import LONGEST, Optimum, annual_cost_of, scanned_cycles
from engine.report.charts import NEUTRAL, Area, Axis, Chart, Line, Points, Rule, Series
from engine.report.money import money_axis, money_heading
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.maintenance import Comparison, Scenario, plan_name

MOST_LINES = 6


@dataclass(frozen=True, eq=False)
class Option:
    """A scenario's pattern and costs at some cycle: the one entered, or the best."""

    label: str
    scenario: Scenario
    cycle: float

    def course(self) -> Course:
        return course(self.scenario.schedule, self.cycle, self.scenario.terms.horizon)


@dataclass(frozen=True)
class Subject:
    """Whose reliability is drawn."""

    kind: Literal["unit", "mode", "component"] = "unit"
    name: str = ""

    @property
    def title(self) -> str:
        if self.kind == "unit":
            return _("The unit")
        text = _("Mode: {name}") if self.kind == "mode" else _("Component: {name}")
        return text.format(name=self.name)

    def reliability(self, comparison: Comparison, run: Course) -> Floats:
        if self.kind == "mode":
            return np.asarray(run.modes[comparison.modes.index(self.name)])
        if self.kind == "component":
            return np.asarray(run.components[comparison.components.index(self.name)])
        return run.unit


def subjects(comparison: Comparison) -> list[Subject]:
    return [
        Subject(),
        *(Subject("mode", name) for name in comparison.modes),
        *(Subject("component", name) for name in comparison.components),
    ]


def as_entered(scenario: Scenario) -> Option:
    return Option(scenario.name, scenario, scenario.outcome.cycle)


def at_best(scenario: Scenario) -> Option:
    """As entered, where no cycle keeps to the floor."""
    if scenario.best is None:
        return as_entered(scenario)
    cycle = scenario.best.optimum.cycle
    return Option(plan_name(scenario.schedule.b_count, cycle), scenario, cycle)


def todays_and_best(comparison: Comparison, scenario: Scenario) -> list[Option]:
    today = replace(as_entered(comparison.today), label=_("Today's"))
    return [today, at_best(scenario)] if scenario.best else [today]


def per_year(label: str, plan: MaintenancePlan) -> str:
    """A heading for money a year."""
    return money_heading(label, plan.currency, yearly=True)


def reliability_chart(comparison: Comparison, options: Sequence[Option], subject: Subject) -> Chart:
    series: list[Series] = []
    inspections = []
    for colour, option in enumerate(options):
        run = option.course()
        reliability = subject.reliability(comparison, run)
        series.append(Line(run.years.ravel(), reliability.ravel(), option.label, colour))
        inspections.append((run.years[:, -1], reliability[:, -1], run.ends_with_a))
    years, before, is_a = map(np.concatenate, zip(*inspections, strict=True))
    series.append(Points(years[is_a], before[is_a], "A", NEUTRAL, "square", 7))
    if not is_a.all():
        series.append(Points(years[~is_a], before[~is_a], "B", NEUTRAL, "circle", 6, hollow=True))
    if subject.kind == "unit" and (floor := comparison.plan.reliability_floor):
        series.append(Rule(y=floor, text=_("Floor")))
    caption = "" if subject.kind == "unit" else subject.title
    return _over_time(_("Reliability over time"), comparison, series, caption)


def weakest_charts(comparison: Comparison, option: Option) -> Iterator[Chart]:
    """The least reliable modes and components under one option, where there are several."""
    run = option.course()
    for title, names, reliability in (
        (_("Weakest modes"), comparison.modes, run.modes),
        (_("Weakest components"), comparison.components, run.components),
    ):
        if len(names) > 1:
            years, curves = run.years.ravel(), reliability.reshape(len(names), -1)
            weakest = np.argsort(curves.min(axis=1), kind="stable")[:MOST_LINES].tolist()
            lines = [Line(years, curves[at], names[at], n) for n, at in enumerate(weakest)]
            yield _over_time(title, comparison, lines, option.label)


def _over_time(title: str, comparison: Comparison, series: Sequence[Series], caption: str) -> Chart:
    return Chart(
        title,
        Axis(with_unit(_("Time"), _("years")), low=0),
        Axis(_("Reliability"), format=percent),
        [*series, Rule(x=comparison.plan.horizon_years, text=_("Horizon"))],
        caption,
        aspect=0.45,
    )


def cost_charts(comparison: Comparison, scenario: Scenario) -> Iterator[Chart]:
    yield _cost_chart(comparison, scenario)
    if len(comparison.distinct) > 1:
        yield _patterns_chart(comparison)


def _cost_chart(comparison: Comparison, scenario: Scenario) -> Chart:
    """One pattern's annual cost, split into planned and failure cost."""
    cycles = _drawn_cycles(scenario)
    spent = spending(scenario.schedule, cycles, scenario.terms)
    top = _cost_range(comparison, [scenario], 2.2)[1]
    series: list[Series] = [
        *_total_cost(scenario, _("Total of {pattern}").format(pattern=scenario.pattern), 0),
        Line(cycles, spent.planned, _("Planned cost"), 1),
        Line(cycles, spent.on_failures, _("Failure cost"), 2),
    ]
    if best := scenario.best:
        low, high = best.near_range
        series.insert(0, Area([low, high, high, low], [0, 0, top, top], _("Within 2%")))
        years = quantity(best.optimum.cycle, _("years"), 3)
        series += [Rule(x=best.optimum.cycle, text=years), _star(best.optimum, 0)]
    return _against_cycle(_("Cost against cycle"), comparison, series, (0, top))


def _patterns_chart(comparison: Comparison) -> Chart:
    series: list[Series] = []
    shown = comparison.distinct[:MOST_LINES]
    for colour, scenario in enumerate(shown):
        series += _total_cost(scenario, comparison.pattern_name(scenario), colour)
        if best := scenario.best:
            series.append(_star(best.optimum, colour))
    return _against_cycle(
        _("All patterns"), comparison, series, _cost_range(comparison, shown, 1.5)
    )


def _drawn_cycles(scenario: Scenario) -> Floats:
    best = scenario.best.optimum.cycle if scenario.best else LONGEST
    return scanned_cycles(scenario.terms.horizon, best, scenario.terms.longest)


def _star(best: Optimum, colour: int) -> Points:
    return Points([best.cycle], [best.cost], "", colour, "star", 14)


def _total_cost(scenario: Scenario, label: str, colour: int) -> Iterator[Line]:
    """Thin where the cycle breaks the floor."""
    cycles = np.union1d(_drawn_cycles(scenario), scenario.best.near_range if scenario.best else ())
    allowed = annual_cost_of(scenario.schedule, scenario.terms)(cycles)
    if not np.isfinite(allowed).all():
        total = spending(scenario.schedule, cycles, scenario.terms).total
        yield Line(cycles, total, "", colour, "dotted", width=1)
    yield Line(cycles, np.where(np.isfinite(allowed), allowed, np.nan), label, colour, width=2.5)


def _cost_range(
    comparison: Comparison, scenarios: Sequence[Scenario], times_best: float
) -> tuple[float, float]:
    """Around the best and today's: short cycles cost so much that they would flatten the rest."""
    today = comparison.today.outcome.annual_cost
    best = min(s.best.optimum.cost if s.best else s.outcome.annual_cost for s in scenarios)
    return 0.85 * min(best, today), max(times_best * best, 1.15 * today) or 1.0


def _against_cycle(
    title: str, comparison: Comparison, series: Sequence[Series], costs: tuple[float, float]
) -> Chart:
    today, floor = comparison.today.outcome, comparison.plan.reliability_floor
    longest = min(comparison.today.terms.longest, LONGEST)
    marker = Points([today.cycle], [today.annual_cost], _("Today's"), NEUTRAL, "diamond", 11)
    return Chart(
        title,
        Axis(with_unit(_("Cycle"), _("years")), low=0, high=max(longest, today.cycle)),
        money_axis(_("Cost"), costs, comparison.plan.currency, *costs, yearly=True),
        [*series, marker],
        note=_("The total is thin and dotted where the cycle breaks the floor.") if floor else "",
        aspect=0.45,
    )


def cput_charts(comparison: Comparison) -> tuple[Chart, Chart]:
    """CPUT against the horizon: with every cycle counted, and as the paper prints it."""
    horizon, shown = comparison.plan.horizon_years, comparison.ranked[:MOST_LINES]
    horizons = np.linspace(horizon / 15, horizon * 4 / 3, 191)
    curves = [cput_by_horizon(s.schedule, s.outcome.cycle, horizons, s.terms) for s in shown]

    def chart(title: str, which: int, caption: str, note: str) -> Chart:
        values = [np.where(np.isfinite(pair[which]), pair[which], np.nan) for pair in curves]
        lines = [Line(horizons, cput, shown[n].name, n) for n, cput in enumerate(values)]
        return Chart(
            title,
            Axis(with_unit(_("Horizon"), _("years")), low=0),
            money_axis("CPUT", values, comparison.plan.currency, low=0, yearly=True),
            [*lines, Rule(x=horizon, text=_("Horizon"))],
            caption,
            note=note,
            aspect=0.4,
        )

    printed = _("It spreads one cycle's cost over the whole horizon, which favours short cycles.")
    return (
        chart(
            _("Cost per unit of operating time (CPUT) against the horizon"),
            0,
            _("Every cycle counted"),
            "",
        ),
        chart(_("CPUT by the first cycle"), 1, _("Only the first cycle counted"), printed),
    )
