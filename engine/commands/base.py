"""What an analysis command declares, and the option types that commands share."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from engine.commands.files import Files as Files
from engine.commands.files import UsageError as UsageError
from engine.core.i18n import _
from engine.core.problems import Problem
from engine.study.kinds.maintenance_scenarios import LARGEST_COST
from engine.study.model import Study
from engine.tables.amounts import in_currency, read_amount

Rows = list[dict[str, object]]


def rows_from(columns: Mapping[str, Iterable[object]]) -> Rows:
    """Columns of one length as the list of objects that JSON holds."""
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


@dataclass(frozen=True)
class Answer:
    """What `--json` prints. Arrays become lists, and NaN and infinity null."""

    values: Mapping[str, object]
    warnings: Sequence[Problem] = ()
    unused_input: Sequence[Problem] = ()  # the results stand without it, but the exit code is 1


@dataclass(frozen=True)
class Command:
    name: str
    summary: str  # marked with `N_`
    add_arguments: Callable[[ArgumentParser], None]
    build: Callable[[Namespace, Files], Study]
    answer: Callable[[Study], Answer]  # raises InputError where there is none
    summarised: tuple[str, ...] | None = None  # keys of the analyses that it prints; None for all
    writes_brief: bool = False  # as PDF and Word, in place of the full report


def number_option(
    minimum: float = -math.inf, above: float = -math.inf, maximum: float = math.inf
) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = math.nan if (amount := read_amount(text)) is None else amount
        if math.isfinite(value) and value > above and minimum <= value <= maximum:
            return value
        lowest = f"({above:g}" if above >= minimum else f"[{minimum:g}"
        highest = f"{maximum:g}]" if maximum < math.inf else "inf)"
        message = _("“{value}” is not a number in the range {range}")
        raise ArgumentTypeError(message.format(value=text, range=f"{lowest}, {highest}"))

    return parse


def cost_option(text: str) -> str:
    """Stays text until the currency is known, since 30억 is 3,000 in million won."""
    number_option(0, maximum=LARGEST_COST)(text)
    return text


def cost_in(text: str | None, currency: str) -> float | None:
    return None if text is None else number_option(0)(in_currency(text, currency))


positive_number = number_option(above=0)


def date_option(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        message = _("“{value}” is not a date such as 2024-03-05").format(value=text)
        raise ArgumentTypeError(message) from None
