"""Each mechanism of a maintenance plan: whether it is in scope, and where its curve comes from."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

import numpy as np

from engine.core.arrays import Texts
from engine.core.i18n import N_, _, in_every_language
from engine.core.memo import remembered
from engine.core.problems import InputError, Place, Problem, refusal, warning
from engine.core.progress import tick
from engine.life.law import HazardLaw
from engine.life.positions import Positions
from engine.life.weibull import Weibull
from engine.maintenance import hazard
from engine.maintenance.hazard import Curve, Intervals
from engine.maintenance.screening import Exclusion
from engine.maintenance.search import LEAST, LONGEST
from engine.study.kinds.maintenance import MaintenancePlan, match_history
from engine.study.kinds.maintenance_columns import NAMES
from engine.study.kinds.maintenance_mechanisms import COEFFICIENTS, WEIBULL, MechanismTable
from engine.study.links.lives import Life, life_of
from engine.study.model import A_LIFE, Item, Study

ALL_FAILURES = N_("All failures")  # the mechanism that stands for a whole component

Hazard = Curve | HazardLaw


class Source(Enum):
    """The value is its name, to be passed through `_`."""

    TYPED = N_("Typed")
    WEIBULL = N_("Weibull fit")
    BAYES = N_("Updated by Bayes")
    FITTED = N_("Fitted to the history")


@dataclass(frozen=True, eq=False)
class Link:
    """A data set's life, with ages in years."""

    name: str
    weibull: Weibull  # the law's median line
    points: Positions | None
    failures: float
    life: Life | None = None


@dataclass(frozen=True, eq=False)
class Mechanism:
    row: int  # in the plan's table, blank rows counted
    component: str
    part: str
    name: str
    exclusion: Exclusion | None
    history: Intervals
    actions: Texts  # what ended each interval, where the history tells
    link: Link | None
    reference: Curve | None  # as typed
    curve: Curve | None  # the quadratic that counts, or else
    source: Source | None
    law: HazardLaw | None = None  # the Weibull that does

    @property
    def has_points(self) -> bool:
        """Whether there are records to draw its curve against."""
        return bool(len(self.history.years) or (self.link and self.link.points))

    @property
    def line(self) -> Curve | Weibull | None:
        return self.law.median_line if self.law else self.curve

    @property
    def title(self) -> str:
        whole = self.name in in_every_language(ALL_FAILURES)
        return " / ".join(filter(None, (self.component, self.part, "" if whole else self.name)))


@dataclass(frozen=True, eq=False)
class Hazards:
    mechanisms: tuple[Mechanism, ...]
    problems: tuple[Problem, ...]  # the plan's, and those that resolving the curves brings to light


def linked_part(study: Study) -> Study:
    """The plan and the data sets that it links to: all that its results depend on."""
    plan = study.only(MaintenancePlan)
    links = set(plan.mechanisms.texts("life_data"))
    return Study().put(
        plan, *(one for one in study.items if one.id in links and A_LIFE in one.offers)
    )


def resolve_hazards(study: Study) -> Hazards:
    """Works on a half-filled plan too: a mechanism whose cells are in error has no curve."""
    return _resolve(linked_part(study))


@remembered()
def _resolve(study: Study) -> Hazards:
    plan = study.only(MaintenancePlan)
    table, history = plan.located(plan.mechanisms), plan.located(plan.history)
    problems = plan.problems(study)
    in_error = {(p.place.table, p.place.row) for p in problems if p.is_error}
    history_rows = np.flatnonzero(plan.history.used_rows()).tolist()
    years, completed = history.numbers("interval_years"), history.completed()
    rows = zip(
        np.flatnonzero(plan.mechanisms.used_rows()).tolist(),
        plan.exclusions(table),
        match_history(table, history)[0],
        strict=True,
    )
    mechanisms = []
    for index, (row, exclusion, own) in enumerate(rows):
        tick()
        sound = [at for at in own if ("history", history_rows[at]) not in in_error]
        intervals = Intervals(years[sound], completed[sound])
        link = given = used = source = None
        try:
            if ("mechanisms", row) not in in_error:
                link, given = _reference(study, table, index)
                used, source = _in_use(given, link, intervals, plan.prior_weight)
        except InputError as error:
            problems += () if exclusion else error.problems
        component, part, name = (table.text(index, key) for key in NAMES)
        actions = history.cells("action").values[sound]
        mechanism = Mechanism(
            row,
            component,
            part,
            name,
            exclusion,
            intervals,
            actions,
            link,
            given if isinstance(given, Curve) else None,
            used if isinstance(used, Curve) else None,
            source,
            used if isinstance(used, HazardLaw) else None,
        )
        mechanisms.append(mechanism)
        problems += () if exclusion else _warnings(mechanism, table, index)
    return Hazards(tuple(mechanisms), tuple(problems))


def _reference(study: Study, table: MechanismTable, row: int) -> tuple[Link | None, Hazard | None]:
    typed = np.array([table.numbers(key)[row] for key in COEFFICIENTS])
    if not np.isnan(typed).all():
        return None, Curve(*np.nan_to_num(typed).tolist())
    shape, scale = (float(table.numbers(key)[row]) for key in WEIBULL)
    if not math.isnan(shape):
        law = HazardLaw.certain(Weibull(shape, scale))
        return None, _of_years(law, table.text(row, "mechanism"), table.place(row, "scale_years"))
    data = study.find(Item, table.text(row, "life_data"))
    if data is None:
        return None, None
    place = table.place(row, "life_data")
    try:
        life = life_of(data)
        law = life.law
    except InputError as error:
        message = _("“{name}” gives no fit: {reason}")
        reason = error.problem.message
        raise refusal(
            "no_fit", message.format(name=data.title, reason=reason), error.problem.remedy, place
        ) from error
    link = Link(data.title, law.median_line, life.find_points(), life.failures, life)
    return link, _of_years(law, data.title, place)


def _of_years(law: HazardLaw, name: str, place: Place) -> HazardLaw:
    if law.mean_hazard(LEAST) > hazard.LARGEST_COEFFICIENT or law.mean_hazard(LONGEST) > 1e100:
        message = _("The life in “{name}” is far too short for a cycle of years.")
        remedy = _("Check the unit of its ages.")
        raise refusal("life_too_short", message.format(name=name), remedy, place)
    return law


def _in_use(
    given: Hazard | None, link: Link | None, history: Intervals, prior_weight: float
) -> tuple[Hazard | None, Source | None]:
    can_be_updated = given.grows if isinstance(given, Curve) else given is not None
    enough = hazard.ENOUGH_TO_STAND_ALONE if can_be_updated else hazard.FEWEST_TO_FIT
    if history.failures >= enough:
        return hazard.fitted(history), Source.FITTED
    if given is None:
        return None, None
    if not (can_be_updated and len(history.years)):
        return given, Source.WEIBULL if link else Source.TYPED
    if isinstance(given, Curve):
        return hazard.updated(given, history, prior_weight), Source.BAYES
    expected = float(given.mean_hazard(history.years).sum())
    return given.times(hazard.level_factor(expected, history, prior_weight)), Source.BAYES


def _warnings(mechanism: Mechanism, table: MechanismTable, row: int) -> Iterator[Problem]:
    failures = mechanism.history.failures
    if mechanism.source is Source.FITTED:
        if failures < hazard.ENOUGH_TO_STAND_ALONE:
            message = _("The curve of “{name}” rests on only {count} completed intervals.")
            yield warning(
                "few_intervals",
                message.format(name=mechanism.name, count=failures),
                _("Give it a reference curve, which the history then updates."),
                table.place(row, "a2"),
            )
    elif mechanism.source is Source.TYPED and failures:
        message = _("A curve whose a1 and a2 are 0 cannot be updated, so its history is not used.")
        remedy = _("Enter a1 or a2.")
        yield warning("history_unused", message, remedy, table.place(row, "a2"))
