"""Everything on one data set's paper: its groups or modes, its overlays, and the checks on them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Bools
from engine.core.formatting import whole
from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import InputError, Place, Problem, refusal, warning
from engine.core.progress import map_in_stages
from engine.life.bounds import Bounds
from engine.life.calibrated import bounds_without_line
from engine.life.combined import CompetingModes
from engine.life.differences import Bend, Difference, difference_in_life, find_bend
from engine.life.models import Candidate, compare_models
from engine.life.positions import Positions, plotting_positions
from engine.life.sample import Sample
from engine.study.kinds.life import FitSettings, LifeData, LifeTable, PlanSettings
from engine.study.life.doubts import few_failures
from engine.study.life.fit import LifeFit, fit_life, fit_sample, life_sample
from engine.study.model import Study
from engine.tables.units import conversion

MOST_PARTS = 12  # groups or modes on one paper


@dataclass(frozen=True, eq=False)
class Subject:
    """A sample with its fit, or with the reason why it has none."""

    name: str
    sample: Sample
    points: Positions
    fit: LifeFit | None
    problems: tuple[Problem, ...]
    bare_bounds: Bounds | None = None  # of a sample that has bounds but no line

    @property
    def bounds(self) -> Bounds | None:
        return self.fit.bounds if self.fit else self.bare_bounds


@dataclass(frozen=True, eq=False)
class Contrast:
    names: tuple[str, ...]
    difference: Difference


@dataclass(frozen=True, eq=False)
class LifePaper:
    whole: Subject
    groups: tuple[Subject, ...] = ()
    modes: tuple[Subject, ...] = ()
    combined: CompetingModes | None = None
    between_groups: Contrast | None = None
    bend: Bend | None = None
    candidates: tuple[Candidate, ...] = ()
    warnings: tuple[Problem, ...] = ()
    overlays: tuple[Subject, ...] = ()
    against_overlays: tuple[Contrast, ...] = ()

    @property
    def own(self) -> tuple[Subject, ...]:
        """The data set, or the parts that it is split into."""
        return self.groups or self.modes or (self.whole,)

    @property
    def problems(self) -> list[Problem]:
        """A refusal is an error only where nothing of the data set could be fitted."""
        usable = any(subject.fit or subject.bounds for subject in self.own)
        own = [p for subject in self.own for p in subject.problems]
        others = [p for subject in self.overlays for p in subject.problems]
        return [
            *(replace(p, is_error=p.is_error and not usable) for p in own),
            *(replace(p, is_error=False) for p in (*others, *self.warnings)),
        ]


def analyse_life(study: Study, data: LifeData) -> LifePaper:
    settings = data.fit.changed(at=(), b_life_percent=None)
    paper = _own_paper(data.changed(fit=settings, overlay=(), plan=PlanSettings()))
    overlays, warnings = [], list(paper.warnings)
    for other in study.all(LifeData):
        if other.id in data.overlay and other.id != data.id and not other.repaired:
            try:
                overlays.append(_overlay(other, data.time_unit, data.fit.confidence))
            except InputError as error:
                warnings.append(error.problem)
    contrasts = (
        _contrast(data, [(one.name, one.sample) for one in (paper.whole, other)])
        for other in overlays
    )
    return replace(
        paper,
        overlays=tuple(overlays),
        against_overlays=tuple(filter(None, contrasts)),
        warnings=tuple(warnings),
    )


def whole_subject(data: LifeData) -> Subject:
    """All the records as one sample. Refuses only those with an error in a cell."""
    try:
        fit = fit_life(data)
    except InputError as error:
        return _unfitted(data.title, life_sample(data), data.fit, error)
    return Subject(data.title, fit.sample, fit.points, fit, fit.warnings)


@remembered()
def _own_paper(data: LifeData) -> LifePaper:
    settings, whole_set = data.fit, whole_subject(data)
    table, sample = data.located(data.table), whole_set.sample
    groups, too_many_groups = _groups(table, sample)
    paper = LifePaper(
        whole_set, between_groups=None if too_many_groups else _contrast(data, groups.items())
    )
    if settings.compare_models:
        paper = replace(paper, candidates=tuple(compare_models(sample)))
    if settings.split_by == "mode":
        return _by_mode(data, paper, *_modes(table, sample))
    if settings.split_by and groups:
        subjects = _fitted(data, groups)
        return replace(paper, groups=subjects, warnings=_left_out(data, too_many_groups))
    if settings.split_by:
        message = _("The records name no group, so they are fitted as one.")
        missing = warning("no_groups", message, _("Fill in the column Group."), data.place())
        paper = replace(paper, warnings=(missing,))
    return replace(paper, bend=find_bend(sample)) if settings.fitted_model == "weibull" else paper


def _by_mode(data: LifeData, paper: LifePaper, modes: dict[str, Sample], more: int) -> LifePaper:
    if not modes:
        message = _("No failure has a mode, so the records are fitted as one.")
        missing = warning("no_modes", message, _("Fill in the column Failure mode."), data.place())
        return replace(paper, warnings=(missing,))
    subjects = _fitted(data, modes)
    lines = tuple(subject.fit.line for subject in subjects if subject.fit)
    if len(lines) == len(subjects) and not more and data.fit.method != "hand":
        return replace(paper, modes=subjects, combined=CompetingModes(lines))
    incomplete = warning(
        "no_combined_curve",
        _("The combined curve needs a fit of every mode; with fewer it would overstate life."),
        _("Merge the rare modes into one, or give a known shape."),
        data.place(),
    )
    return replace(paper, modes=subjects, warnings=(*_left_out(data, more), incomplete))


def _groups(table: LifeTable, sample: Sample) -> tuple[dict[str, Sample], int]:
    """The groups with the most failures, and how many more there are."""
    return _parts(table, "group", sample, _("(no group)"), sample.take, False)


def _modes(table: LifeTable, sample: Sample) -> tuple[dict[str, Sample], int]:
    column = "mode" if table.given("mode").any() else "reason"
    return _parts(table, column, sample, _("(no mode)"), sample.failing_only, True)


def _parts(
    table: LifeTable,
    column: str,
    sample: Sample,
    unnamed: str,
    part_of: Callable[[Bools], Sample],
    must_have_failed: bool,
) -> tuple[dict[str, Sample], int]:
    if not table.given(column).any():
        return {}, 0
    names, codes = table.cells(column).categories
    failures = np.bincount(codes, sample.weights * ~sample.is_suspended)
    ranked = np.argsort(-failures, kind="stable")
    ranked = ranked[failures[ranked] > 0] if must_have_failed else ranked
    kept = sorted(ranked[:MOST_PARTS].tolist())
    parts = {names[code] or unnamed: part_of(codes == code) for code in kept}
    return parts, len(ranked) - len(kept)


def _left_out(data: LifeData, count: int) -> tuple[Problem, ...]:
    message = _("Only the {shown} with the most failures are shown; {count} more are left out.")
    said = message.format(shown=MOST_PARTS, count=whole(count))
    remedy = _("Merge some of them, or split the data set.")
    return (warning("too_many_parts", said, remedy, data.place()),) if count else ()


def _fitted(data: LifeData, parts: dict[str, Sample]) -> tuple[Subject, ...]:
    return tuple(map_in_stages(lambda name: _subject(data, name, parts[name]), parts))


def _subject(data: LifeData, name: str, sample: Sample) -> Subject:
    try:
        fit = fit_sample(sample, data.fit)
        subject = Subject(name, sample, fit.points, fit, fit.warnings)
    except InputError as error:
        subject = _unfitted(name, sample, data.fit, error)
    place = Place(item=data.id, text=name)
    return replace(subject, problems=tuple(replace(p, place=place) for p in subject.problems))


def _unfitted(name: str, sample: Sample, settings: FitSettings, error: InputError) -> Subject:
    bounds = None
    if error.problem.code == "no_maximum" and settings.fitted_model == "weibull":
        bounds = bounds_without_line(sample, settings.confidence)
    problems = error.problems + (few_failures(sample) if bounds else ())
    return Subject(name, sample, plotting_positions(sample), None, problems, bounds)


@remembered(size=16)
def _overlay(other: LifeData, unit: str, confidence: float) -> Subject:
    """Fitted by its own method, in the unit and at the confidence of the paper that it joins."""
    factor = conversion(other.time_unit, unit)
    if factor is None:
        message = _("It is not drawn: its ages are in {own}, which cannot be turned into {unit}.")
        raise refusal(
            "overlay_unit",
            message.format(own=other.own_unit(), unit=_(unit)),
            _("Give both data sets the same unit, or units of time."),
            other.place(),
        )
    scale = other.fit.scale and other.fit.scale * factor
    converted = other.changed(fit=other.fit.changed(confidence=confidence, scale=scale))
    return _subject(converted, other.title, life_sample(other).scaled(factor))


def _contrast(data: LifeData, parts: Iterable[tuple[str, Sample]]) -> Contrast | None:
    named = [(name, sample) for name, sample in parts if sample.failed_by.any()]
    if len(named) < 2:
        return None
    shape = data.fit.known_shape if data.fit.method == "known_shape" else None
    difference = difference_in_life([sample for _name, sample in named], shape)
    return Contrast(tuple(name for name, _sample in named), difference) if difference else None
