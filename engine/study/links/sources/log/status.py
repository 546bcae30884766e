"""How the items built from a log stand: which have too few failures for a shape."""

from dataclasses import dataclass

from engine.core.i18n import _
from engine.core.problems import InputError, Problem, warning
from engine.core.progress import tick
from engine.life.weibull import Weibull
from engine.study.events import analyse_log
from engine.study.kinds.events import OutageLog
from engine.study.kinds.life import LifeData
from engine.study.life import LifeFit, fit_life
from engine.study.links.sources.log.supply import life_id
from engine.study.model import Study

FEWEST_FOR_A_SHAPE = 3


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


def subsystem_fits(study: Study, log: OutageLog) -> list[SubsystemFit]:
    """Of the subsystems whose data sets are in the study."""
    data_sets = {data.id: data for data in study.all(LifeData)}
    found = []
    for name in analyse_log(log).subsystems:
        tick()
        if data := data_sets.get(life_id(log, name)):
            try:
                fit = fit_life(data)
            except InputError:
                fit = None
            failures = int((data.table.cells("state").values == "F").sum())
            found.append(SubsystemFit(name, data, failures, fit))
    return found


def shape_warnings(fits: list[SubsystemFit]) -> list[Problem]:
    message = _("“{name}” has too few failures to give a shape: {count}.")
    remedy = _("Give it a known shape: 1 for random failure, 2 to 4 for wear-out.")
    return [
        warning(
            "too_few_failures",
            message.format(name=one.name, count=one.failures),
            remedy,
            one.data.place(),
        )
        for one in fits
        if one.needs_shape
    ]


def with_known_shape(study: Study, data_ids: list[str], shape: float) -> Study:
    chosen = (data for data in study.all(LifeData) if data.id in data_ids)
    return study.put(
        *(d.changed(fit=d.fit.changed(method="known_shape", known_shape=shape)) for d in chosen)
    )
