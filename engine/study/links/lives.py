"""The one way in which a data set offers a life, to FMECA rows and PM mechanisms alike."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from engine.core.arrays import Floats
from engine.core.discovery import declared_in
from engine.core.i18n import _
from engine.core.memo import cached_property
from engine.core.problems import Problem, refusal
from engine.life.bounds import Pair
from engine.life.law import HazardLaw
from engine.life.positions import Positions
from engine.life.weibull import Weibull
from engine.study.model import DataSet, Item


@dataclass(frozen=True, eq=False)
class Life:
    """Ages are in calendar years. The parts that take time are worked out when asked for."""

    failures: float
    find_line: Callable[[], Weibull]  # may refuse where the law does not, as with no failure
    find_law: Callable[[], HazardLaw]
    failure_bounds: Callable[[Floats], Pair | None]  # of the chance of failure by these ages
    find_points: Callable[[], Positions | None] = lambda: None
    doubts: tuple[Problem, ...] = ()  # to be shown beside whatever rests on this life
    oldest: float = math.inf  # the greatest age seen
    years: float = 0.0  # watched, summed over the items

    @cached_property
    def weibull(self) -> Weibull:
        """The fitted line, which uses no prior."""
        return self.find_line()

    @cached_property
    def law(self) -> HazardLaw:
        """What decisions use: every line that the records allow, with its weight."""
        return self.find_law()


@dataclass(frozen=True)
class LifeSource:
    """Its kind also says `offers = (A_LIFE,)`, so that drop-downs list it."""

    kind: type[DataSet]
    life: Callable[[Any], Life]  # raises InputError where the records give none


@dataclass(frozen=True, eq=False)
class LinkedLife:
    weibull: Weibull  # in years
    range: Pair | None  # of the probability of failure by each age asked for


def life_of(source: Item) -> Life:
    if (declared := life_sources().get(type(source))) is None:
        message = _("“{name}” is not a data set with a life.").format(name=source.title)
        raise refusal("no_life", message, _("Choose another data set."), source.place())
    return declared.life(source)


def linked_life(source: Item, ages: Floats) -> LinkedLife:
    """Raises InputError where the data set has no fit."""
    life = life_of(source)
    return LinkedLife(life.weibull, life.failure_bounds(ages))


@cache
def life_sources() -> dict[type[Item], LifeSource]:
    return {one.kind: one for one in declared_in("engine.study.links.sources", LifeSource)}
