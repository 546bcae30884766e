"""Whatever could reverse the advice, to be shown beside it."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Floats
from engine.core.formatting import listed, money, number, percent, span, whole
from engine.core.i18n import _, ngettext
from engine.core.problems import Problem, warning
from engine.events.log import State
from engine.maintenance.checks import early_excess, rise_between_cycles
from engine.study.life import FEW_FAILURES
from engine.study.maintenance.advice import Advice
from engine.study.maintenance.log_basis import LogBasis, sound_bases
from engine.study.maintenance.pricing import setting
from engine.study.model import Study

EARLY_YEARS = 1 / 6
UNLIKELY = 0.02  # the chance below which a check is taken to have found something
CLOSE_COST = 0.25
WEIGHTY = 0.2  # a mechanism's share of the cost that waiting adds


def doubts_of(study: Study, advice: Advice) -> list[Problem]:
    """The weightiest first."""
    basis = advice.unit.basis
    return [
        *(_broken_model(advice, basis) if basis else ()),
        *_against_the_log(study, advice),
        *_limits(advice),
        *(_of_the_log(advice, basis) if basis else ()),
        *_of_the_lives(advice),
        *_of_the_costs(advice),
        *advice.priced.warnings,
    ]


def _broken_model(advice: Advice, basis: LogBasis) -> Iterator[Problem]:
    runs, laws = basis.result.runs, advice.unit.plant.laws.values()
    entry, time = runs.entry * basis.years_per_hour, runs.time * basis.years_per_hour
    grid = np.geomspace(1e-4, max(basis.oldest_years, 1.0), 60)
    logs = np.log(sum((law.mean_hazard(grid) for law in laws), np.full(len(grid), 1e-300)))

    def expected(ages: ArrayLike) -> Floats:
        return np.asarray(np.exp(np.interp(np.log(np.maximum(ages, 1e-4)), np.log(grid), logs)))

    seen, due, chance = early_excess(entry, time, runs.failed, expected, EARLY_YEARS)
    if chance < UNLIKELY:
        message = _(
            "{seen} failures came within two months of an overhaul, where {expected} were to be "
            "expected. Such failures hide wear-out, so a long cycle may look better than it is."
        ).format(seen=whole(seen), expected=number(due, 2))
        remedy = _("Give failures that an overhaul caused a subsystem of their own.")
        yield warning("failures_after_overhauls", message, remedy, basis.log.place())
    due_by_run = expected(time) - expected(entry)
    if rise_between_cycles(runs.unit, runs.cycle, runs.failed, due_by_run) < UNLIKELY:
        message = _(
            "At the same age, units fail more often after each further overhaul. Overhauls seem "
            "not to renew them fully, as the advice assumes."
        )
        remedy = _("Lower “A restores” in the detailed model, and see whether the advice holds.")
        yield warning("overhauls_do_not_renew", message, remedy, basis.log.place())


def _against_the_log(study: Study, advice: Advice) -> Iterator[Problem]:
    own, planned = advice.unit.basis, advice.today.failures_per_year
    bases = [own] if own else [basis for basis in sound_bases(study) if basis.subsystems]
    if bases and not any(planned / 2 <= one.failures_per_year <= 2 * planned for one in bases):
        message = _("The plan counts {planned} failures a year, but “{name}” shows {logged}.")
        said = message.format(
            planned=number(planned, 2),
            name=bases[0].log.title,
            logged=number(bases[0].failures_per_year, 2),
        )
        remedy = _("Check that the mechanisms cover what fails, and nothing twice.")
        yield warning("plan_disagrees_with_log", said, remedy, advice.unit.plan.place())


def _limits(advice: Advice) -> Iterator[Problem]:
    plan, basis, years = advice.unit.plan, advice.unit.basis, advice.recommended.years
    ages = [one.link.life.oldest for one in advice.unit.counted if one.link and one.link.life]
    oldest = basis.oldest_years if basis else min(ages, default=math.inf)
    if years > max(oldest, advice.today.years) + 0.05:
        message = _(
            "The records reach an age of {oldest} years. Damage that overhauls have always removed "
            "in time cannot show in them."
        ).format(oldest=number(oldest, 2))
        remedy = _(
            "At the next overhaul, measure the wear left in {names} and in the parts that are "
            "always renewed, and lengthen only if they would have lasted."
        ).format(names=listed([share.mechanism.title for share in advice.shares[:2]]))
        yield warning("beyond_the_records", message, remedy)
    if plan.longest_cycle and plan.longest_cycle < advice.today.years:
        message = _("Today's cycle is longer than the limit of {limit} years that was given.")
        said = message.format(limit=number(plan.longest_cycle))
        yield warning("today_over_limit", said, "", setting(plan, "longest_cycle"))
    if years == advice.longest_cycle:
        message = _("No cycle over {years} years was considered, and cost is still falling there.")
        yield warning("at_longest_cycle", message.format(years=number(years, 3)))
    elif years == advice.cycles[0].years:
        message = _("No shorter cycle was considered, and cost is still falling there.")
        yield warning("at_shortest_cycle", message, _("Mend the cause of the failures instead."))


def _of_the_log(advice: Advice, basis: LogBasis) -> Iterator[Problem]:
    result, place = basis.result, basis.log.place()
    yield from result.doubts
    if (known := int(result.runs.failed.sum())) < 2 * FEW_FAILURES:
        message = ngettext(
            "The advice rests on {count} failure of known age, and so partly on a weak assumption "
            "that things age mildly.",
            "The advice rests on {count} failures of known age, and so partly on a weak assumption "
            "that things age mildly.",
            known,
        )
        yield warning("few_failures", message.format(count=known), "", place)
    if len(basis.gaps) and np.ptp(basis.gaps) > np.median(basis.gaps) / 2:
        message = _("Overhauls in the log lie {range} years apart, so today's cycle is unclear.")
        said = message.format(range=span((basis.gaps.min(), basis.gaps.max()), 2))
        yield warning("uneven_overhauls", said, _("Check which stops are overhauls."), place)
    if len((rare := basis.subsystems[-1]).codes) > 1:
        message = _("{count} subsystems with few failures each are counted as one.")
        yield warning("rare_subsystems_pooled", message.format(count=len(rare.codes)), "", place)
    if basis.capacity_mw is not None:
        unplanned = result.timeline.lost_mwh[result.timeline.events.state <= State.MAINTENANCE]
        if (left_out := 1 - result.outage_mwh.sum() / max(unplanned.sum(), 1e-300)) > 0.3:
            message = _(
                "Deratings and maintenance outages lost {share} of the unplanned energy and are "
                "not priced. If they grow with age, a shorter cycle is worth more."
            )
            yield warning("deratings_not_priced", message.format(share=percent(left_out, 2)))


def _of_the_lives(advice: Advice) -> Iterator[Problem]:
    basis = advice.unit.basis
    added = sum(max(share.added_cost, 0) for share in advice.shares)
    typed = []
    for share in advice.shares:
        one = share.mechanism
        if one.law is None or one.law.is_certain:
            typed.append(one.title)
        elif one.link and one.link.life and share.added_cost > WEIGHTY * added:
            for doubt in one.link.life.doubts:
                if not (basis and doubt in basis.result.doubts):
                    yield warning(doubt.code, f"{one.title}: {doubt.message}")
    if advice.is_certain and len(typed) == 1:
        message = _("The life counts as certain, so the saving has no range.")
        yield warning(
            "typed_curves", message, _("Try other values, and see whether the advice holds.")
        )
    elif typed:
        message = _("Curves that were typed or fitted to intervals count as certain: {names}.")
        remedy = _("The detailed model shows what an error in them would do.")
        yield warning("typed_curves", message.format(names=listed(typed, 3)), remedy)


def _of_the_costs(advice: Advice) -> Iterator[Problem]:
    plan, basis = advice.unit.plan, advice.unit.basis
    if basis and not plan.production.loss_per_day:
        if plan.production.margin_per_mwh:
            remedy = _("Enter the capacity of every unit.")
        else:
            remedy = _("Enter the cost of a lost MWh, unless the other two costs include it.")
        place = setting(plan, "production.margin_per_mwh")
        yield warning("energy_not_priced", _("Lost production is not counted."), remedy, place)
    even, cost = advice.recommended.break_even_cost, advice.overhaul_cost
    if advice.verdict != "keep" and even is not None and abs(even - cost) < CLOSE_COST * cost:
        message = _("The saving is gone if an overhaul costs {even} instead of {cost}.")
        said = message.format(even=money(even, plan.currency), cost=money(cost, plan.currency))
        yield warning("close_to_break_even", said)
