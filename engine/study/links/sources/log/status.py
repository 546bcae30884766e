"""How the items built from a log stand: which have too few failures for a shape."""

from dataclasses import dataclass, replace

import numpy as np

from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.problems import InputError, Problem, warning
from engine.core.progress import tick
from engine.life.weibull import Weibull
from engine.study.events import analyse_log
from engine.study.events.subsystems import subsystem_groups
from engine.study.kinds.events import OutageLog
from engine.study.kinds.life import LifeData
from engine.study.life import LifeFit, fit_life
from engine.study.links.sources.log.ids import life_id
from engine.study.model import Study
from engine.study.repaired import FEWEST_FOR_A_SHAPE

MOST_WARNED = 8  # one by one


@dataclass(frozen=True, eq=False)
class SubsystemFit:
    name: str
    data: LifeData
    failures: int
    fit: LifeFit | None

    @property
    def weibull(self) -> Weibull | None:
        """None too where the user has chosen another model."""
        return self.fit.line if self.fit and isinstance(self.fit.line, Weibull) else None

    @property
    def has_given_shape(self) -> bool:
        return self.data.fit.method in ("known_shape", "shape_range", "hand")

    @property
    def needs_shape(self) -> bool:
        return not self.has_given_shape and (self.fit is None or self.failures < FEWEST_FOR_A_SHAPE)


def subsystem_fits(study: Study, log: OutageLog, most: int | None = None) -> list[SubsystemFit]:
    """Of the subsystems whose data sets are in the study.

    With `most`, only so many of those that fail most are fitted; of the rest, those that need a
    shape are listed with no fit.
    """
    result, data_sets = analyse_log(log), {data.id: data for data in study.all(LifeData)}
    counts = np.bincount(result.run_subsystems + 1, minlength=len(result.subsystem.names) + 1)[1:]
    found = [
        SubsystemFit(group.name, data, _failures(data, counts[list(group.codes)].sum()), None)
        for group in subsystem_groups(result)
        if (data := data_sets.get(life_id(log, group.key)))
    ]
    fitted = set(sorted(found, key=lambda one: -one.failures)[:most])
    return [
        _fitted(one) if one in fitted else one
        for one in found
        if one in fitted or (one.failures < FEWEST_FOR_A_SHAPE and not one.has_given_shape)
    ]


def _failures(data: LifeData, in_the_log: int) -> int:
    """A detached data set may have been edited."""
    return int(in_the_log if data.table.is_deferred else data.table.in_state("F").sum())


def _fitted(one: SubsystemFit) -> SubsystemFit:
    tick()
    try:
        return replace(one, fit=fit_life(one.data))
    except InputError:
        return one


def shape_warnings(fits: list[SubsystemFit]) -> list[Problem]:
    short = [one for one in fits if one.needs_shape]
    message = _("“{name}” has too few failures to give a shape: {count}.")
    remedy = _("Give it a known shape: 1 for random failure, 2 to 4 for wear-out.")
    if len(short) > MOST_WARNED:
        said = _("Too few failures to give a shape: {names}.")
        return [warning("too_few_failures", said.format(names=listed(one.name for one in short)))]
    return [
        warning(
            "too_few_failures",
            message.format(name=one.name, count=one.failures),
            remedy,
            one.data.place(),
        )
        for one in short
    ]


def with_known_shape(study: Study, data_ids: list[str], shape: float) -> Study:
    chosen = (data for data in study.all(LifeData) if data.id in data_ids)
    return study.put(
        *(d.changed(fit=d.fit.changed(method="known_shape", known_shape=shape)) for d in chosen)
    )
