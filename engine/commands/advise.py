"""`plantrel advise`: how often to overhaul, from an outage log."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

import numpy as np

from engine.commands.base import (
    Answer,
    Command,
    Files,
    cost_in,
    cost_option,
    number_option,
    rows_from,
)
from engine.commands.events import add_log_arguments, log_from
from engine.core.formatting import exact
from engine.core.i18n import N_, _
from engine.core.problems import InputError, Problem
from engine.study.kinds.events import OutageLog
from engine.study.links.sources.log import build_from_log
from engine.study.maintenance.advice import Advice, Cycle, advise_plan, failures_by_cycle
from engine.study.maintenance.answers import Answers, answers_of, with_answers
from engine.study.maintenance.doubts import doubts_of
from engine.study.maintenance.log_basis import LogBasis, basis_of
from engine.study.maintenance.pricing import unit_of
from engine.study.model import Study

_OPTIONS = {  # that settle each refusal
    "no_overhaul": "--last-overhaul UNIT=DATE",
    "no_failure_of_known_age": "--last-overhaul UNIT=DATE",
    "overhauls_too_often": "--overhaul-days DAYS",
    "no_cycle": "--cycle YEARS",
    "no_overhaul_cost": "--overhaul-cost X",
    "no_failure_cost": "--failure-cost X",
}


def _add_arguments(parser: ArgumentParser) -> None:
    add_log_arguments(parser)
    amount, years = cost_option, number_option(0.1, maximum=100)
    for flag, parse, value, meaning in (
        ("--overhaul-cost", amount, "X", _("of one overhaul, without its lost production")),
        ("--failure-cost", amount, "X", _("of one repair, without its lost production")),
        ("--mwh-cost", amount, "X", _("of one lost MWh")),
        ("--cycle", years, "YEARS", _("today's cycle; by default the log's")),
        ("--longest-cycle", years, "YEARS", _("that the law or the insurer allows")),
        ("--ask", years, "YEARS", _("may we go to this cycle?")),
    ):
        parser.add_argument(flag, type=parse, metavar=value, help=meaning)
    parser.add_argument("--currency", default="", metavar="NAME", help=_("the name of the money"))


def _build(options: Namespace, files: Files) -> Study:
    study = build_from_log(Study(), log_from(options, files), fill_plan=True)
    answers = Answers(
        options.cycle or answers_of(study).cycle_years,
        cost_in(options.overhaul_cost, options.currency),
        cost_in(options.failure_cost, options.currency),
        cost_in(options.mwh_cost, options.currency),
        options.currency,
        options.longest_cycle,
        options.ask,
    )
    return with_answers(study, answers).followed()


def _cycle(advice: Advice, cycle: Cycle) -> dict[str, object]:
    return {
        "cycle_years": cycle.years,
        "annual_cost": cycle.annual_cost,
        "annual_planned_cost": cycle.planned_cost,
        "annual_failure_cost": cycle.failure_cost,
        "failures_per_year": cycle.failures_per_year,
        "saving": cycle.saving,
        "chance_to_save": cycle.chance_to_save,
        "saving_range": cycle.saving_range,
        "extra_failures_per_year": cycle.failures_per_year - advice.today.failures_per_year,
        "extra_lost_mwh": advice.extra_lost_mwh(cycle),
        "eaf_change": cycle.eaf_change,
        "break_even_overhaul_cost": cycle.break_even_cost,
    }


def advice_values(advice: Advice) -> dict[str, object]:
    reply, verdict = advice.reply, {"verdict": advice.verdict, "pattern": advice.pattern}
    return {
        "today_cycle_years": advice.today.years,
        "longest_cycle_years": advice.longest_cycle,
        "subsystems": [
            {
                "name": share.mechanism.component,
                "failures": share.mechanism.link and share.mechanism.link.failures,
                "shape_range": share.shapes,
                "failures_per_year": share.failures_per_year,
                "annual_cost": share.annual_cost,
                "added_by_a_year": share.added_cost,
            }
            for share in advice.shares
        ],
        "cycles": [_cycle(advice, cycle) for cycle in advice.cycles],
        "recommended": _cycle(advice, advice.recommended) | verdict,
        "asked": reply and _cycle(advice, reply.cycle) | {"answer": reply.answer},
    }


def _answer(study: Study) -> Answer:
    basis = basis_of(study.only(OutageLog))
    try:
        if obstacles := basis.obstacles():
            raise InputError(*obstacles)
        advice = advise_plan(study)
    except InputError as error:
        missing = [_with_option(problem, basis) for problem in error.problems]
        return Answer(_without_advice(study, basis), basis.result.warnings, missing)
    warnings = dict.fromkeys([*doubts_of(study, advice), *basis.result.warnings])
    return Answer(advice_values(advice), [*warnings])


def _without_advice(study: Study, basis: LogBasis) -> dict[str, object]:
    years, failures = np.zeros((2, 0)) if basis.obstacles() else failures_by_cycle(unit_of(study))
    return {
        "today_cycle_years": answers_of(study).cycle_years,
        "longest_cycle_years": years[-1] if len(years) else None,
        "subsystems": [],
        "cycles": rows_from({"cycle_years": years, "failures_per_year": failures}),
        "recommended": None,
        "asked": None,
    }


def _with_option(problem: Problem, basis: LogBasis) -> Problem:
    option = _OPTIONS.get(problem.code)
    if problem.code == "overhauls_unmarked":
        option = f"--overhaul-days {exact(basis.result.proposed_overhaul_days or 0)}"
    if option is None:
        return problem
    remedy = _("Give {option}.").format(option=option)
    return replace(problem, remedy=remedy, place=basis.log.place())


COMMAND = Command(
    "advise",
    N_("advise how often to overhaul, from an outage log"),
    _add_arguments,
    _build,
    _answer,
    ("advice",),
    writes_brief=True,
)
