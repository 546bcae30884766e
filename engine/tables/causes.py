"""One message for each cause, however many rows have it."""

from collections.abc import Iterable
from dataclasses import replace

from engine.core.formatting import whole
from engine.core.i18n import _, ngettext
from engine.core.problems import Problem
from engine.tables.table import MOST_PROBLEMS_OF_A_KIND


def by_cause(problems: Iterable[Problem]) -> list[Problem]:
    """The first problem of each kind in each column, with a count of the rest."""
    causes: dict[object, list[Problem]] = {}
    for one in problems:
        place = one.place
        cause = one if place.row is None else (one.code, one.remedy, replace(place, row=0, text=""))
        causes.setdefault(cause, []).append(one)
    return [_counted(same[0], len(set(same)) - 1) for same in causes.values()]


def _counted(first: Problem, more: int) -> Problem:
    if not more:
        return first
    said = ngettext("{count} more row has this fault.", "{count} more rows have this fault.", more)
    if more + 1 >= MOST_PROBLEMS_OF_A_KIND:
        said = _("At least {count} more rows have this fault.")
    return replace(first, message=f"{first.message} {said.format(count=whole(more))}")
