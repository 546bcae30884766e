"""The options of `plantrel weibull` for dated lives, replacement and spares, and their answers."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Literal

from engine.commands.base import UsageError, date_option, number_option, positive_number
from engine.commands.remedies import asking_meanings
from engine.core.i18n import _
from engine.core.problems import InputError
from engine.study.kinds.life import LifeData, PlanSettings
from engine.study.life.plan import LifePlan
from engine.tables.amounts import read_amount

MEANINGS: dict[str, Literal["F", "S"]] = {"F": "F", "S": "S"}


def add_plan_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    said = _("for dated records: when the items with no removal were in service")
    add("--as-of", type=date_option, metavar="DATE", help=said)
    add("--planned-cost", type=_cost, metavar="X", help=_("of changing an item before it fails"))
    add("--failure-cost", type=_cost, metavar="X", help=_("the whole cost of a failure"))
    said = _("the present ages of the items in service; by default as the records say")
    add("--in-service", type=_ages, default=(), metavar="AGE,AGE,…", help=said)
    said = _("the time that the spares must cover; by default a year")
    add("--period", type=positive_number, metavar="TIME", help=said)


def with_plan_options(data: LifeData, options: Namespace) -> LifeData:
    if bool(options.planned_cost) != bool(options.failure_cost):
        raise UsageError(_("--planned-cost and --failure-cost go together"))
    plan = PlanSettings(
        options.planned_cost, options.failure_cost, options.period, options.in_service
    )
    said = ((word, MEANINGS.get(meaning.upper())) for word, meaning in options.state)
    marks = {"" if word == "(blank)" else word: state for word, state in said if state}
    return data.changed(as_of=options.as_of, plan=plan).with_reasons(marks)


@contextmanager
def naming_options(data: LifeData) -> Iterator[None]:
    """The window's remedy for an unmarked reason becomes the command's."""
    try:
        yield
    except InputError as error:
        unmarked = [one for one in error.problems if one.code == "unmarked_reason"]
        if not unmarked:
            raise
        reasons = data.table.texts("reason")
        words = [reasons[row] or "(blank)" for row in sorted(p.place.row or 0 for p in unmarked)]
        meanings = (f"F ({_('Failure')})", f"S ({_('No failure')})")
        asked = replace(unmarked[0], remedy=asking_meanings("--state", words, meanings))
        raise InputError(asked, *(one for one in error.problems if one not in unmarked)) from error


def plan_values(data: LifeData, plan: LifePlan) -> dict[str, object]:
    values: dict[str, object] = {"replacement": None, "spares": None}
    if (dates := data.dates) and dates.as_of:
        values["as_of"] = dates.as_of.isoformat()
    if best := plan.replacement:
        values["replacement"] = {
            "age": best.age,
            "age_by_fit": plan.age_by_fit,
            "cost_rate": best.cost_rate,
            "run_to_failure_rate": best.run_to_failure_rate,
            "chance_to_save": best.chance_to_save,
            "saving_range": best.saving_range,
        }
    if (stock := plan.stock) and plan.in_service:
        spares = stock.spares
        values["spares"] = {
            "period": stock.period,
            "in_service": plan.in_service.items,
            "expected": spares.expected,
            "failures": spares.failures,
            "planned": spares.planned,
            "range": spares.range,
            "stock": spares.stock,
            "chance_enough": spares.chance_enough,
            "stock_if_run_to_failure": (stock.without_plan or spares).stock,
        }
    return values


def _cost(text: str) -> float:
    if (amount := read_amount(text)) is None or not 0 < amount < 1e300:
        raise ArgumentTypeError(_("“{value}” is not an amount above 0").format(value=text))
    return amount


def _ages(text: str) -> tuple[float, ...]:
    return tuple(map(number_option(0), text.replace(";", ",").split(",")))
