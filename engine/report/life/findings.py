"""What life records say, in plain words that follow the bounds."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.core.formatting import listed, number, percent, quantity, span
from engine.core.i18n import N_, _
from engine.life.combined import CompetingModes, Mixture
from engine.life.differences import Bend
from engine.life.distribution import Distribution
from engine.life.models import Candidate
from engine.life.threshold import ThresholdWeibull
from engine.life.weibull import Weibull
from engine.report.blocks import Finding
from engine.study.kinds.life import MODELS
from engine.study.life import LifeFit
from engine.study.life.paper import Contrast, LifePaper, Subject

NEARLY_CONSTANT = 0.9, 1.1  # bounds on the shape within these show a constant rate


@dataclass(frozen=True)
class Advice(Finding):
    """A finding that calls for another model or for a split, which the window offers."""

    steps: tuple[str, ...] = ()


def life_findings(paper: LifePaper, unit: str, confidence: float) -> Iterator[Finding]:
    between, pooled = paper.between_groups, paper.own == (paper.whole,)
    if between and paper.groups:
        yield _contrast(between, confidence)
    if paper.combined:
        yield Finding(_combined(paper, paper.combined, unit))
    subjects = (*paper.own, *paper.overlays)
    for subject in subjects:
        if said := " ".join(_sentences(subject, unit)):
            yield Finding(said if pooled and not paper.overlays else f"{subject.name}: {said}")
    if between and not paper.groups:
        yield _contrast(between, confidence, pooled)
    yield from (_contrast(contrast, confidence) for contrast in paper.against_overlays)
    if paper.bend:
        steps = ("weibull3", "mixture") if paper.bend.flattens else ("mixture",)
        yield Advice(bend_advice(paper.bend, unit), "caution", steps)
    if paper.candidates:
        yield Finding(_ranking(paper.candidates))


def bend_advice(bend: Bend, unit: str) -> str:
    if bend.flattens:
        advice = _(
            "The points bend: they rise steeply until about {age}, then flatten, so one line "
            "misleads. Try the Weibull with a threshold, or the mixture for a weak batch."
        )
    else:
        advice = _(
            "The points bend: they steepen after about {age}, so one line misleads. "
            "Try the mixture of two Weibulls, or fit by failure mode."
        )
    return advice.format(age=quantity(bend.age, unit, 2))


def _sentences(subject: Subject, unit: str) -> Iterator[str]:
    if subject.fit:
        yield from _of_the_fit(subject.fit, unit)
    elif bounds := subject.bounds:
        yield _("The records give no line, only {confidence} bounds: shape {bounds}.").format(
            confidence=percent(bounds.confidence), bounds=span(bounds.shape(), 2)
        )


def _of_the_fit(fit: LifeFit, unit: str) -> Iterator[str]:
    line, bounds = fit.line, fit.bounds
    if bounds is None:
        yield _unbounded(line, unit)
        yield _("One in ten fails by {age}.").format(age=_b10(line, unit))
        return
    low, high = bounds.b_life(0.1)
    digits = _shape_digits(*bounds.shape())
    fields = {
        "shape": number(bounds.line.shape, digits),
        "bounds": span(bounds.shape(), digits),
        "confidence": percent(bounds.confidence),
    }
    if fit.is_only_a_bound:
        yield _(
            "Nothing has failed. If the shape is as given, fewer than one in ten fails by {age}, "
            "with {confidence} confidence."
        ).format(age=quantity(low, unit, 3), **fields)
        return
    yield _(_verdict(fit, *bounds.shape())).format(**fields)
    yield _("One in ten fails by {age} ({confidence} bounds {ages}).").format(
        age=_b10(line, unit), ages=span((low, high)), **fields
    )


def _shape_digits(low: float, high: float) -> int:
    """Enough to tell the bounds from each other, and from 1, on which the verdict turns."""
    return next((n for n in range(2, 7) if len({"1", number(low, n), number(high, n)}) == 3), 3)


def _verdict(fit: LifeFit, low: float, high: float) -> str:
    if not isinstance(fit.line, Weibull):
        return N_("The life is taken to be lognormal.")
    if low == high:
        if fit.settings.method == "mle":
            return N_("The failure rate is taken to be constant.")
        return N_("The shape is taken to be {shape}.")
    if fit.settings.method == "shape_range":
        return N_(
            "The records and the range that was given put the shape at {shape} "
            "({confidence} credible bounds {bounds})."
        )
    if fit.bounds and fit.bounds.is_rough:
        return N_(
            "One failure cannot show whether it wears out: "
            "shape {shape} (rough {confidence} bounds {bounds})."
        )
    if NEARLY_CONSTANT[0] < low and high < NEARLY_CONSTANT[1]:
        return N_(
            "The failure rate is nearly constant: shape {shape} ({confidence} bounds {bounds})."
        )
    if low > 1:
        return N_("Wear-out is likely: shape {shape} ({confidence} bounds {bounds}).")
    if high < 1:
        return N_("Early failure is likely: shape {shape} ({confidence} bounds {bounds}).")
    return N_(
        "The records cannot tell yet whether it wears out: "
        "shape {shape} ({confidence} bounds {bounds})."
    )


def _unbounded(line: Distribution, unit: str) -> str:
    if isinstance(line, ThresholdWeibull):
        return _(
            "The fit has no failure before {age}, and shape {shape} after it. It has no bounds: "
            "do not take that age for a guarantee."
        ).format(age=quantity(line.threshold, unit, 3), shape=number(line.weibull.shape, 2))
    if isinstance(line, Mixture):
        first, second = line.components
        return _(
            "The fit has two populations, with no bounds: {share} with shape {shape} and scale "
            "{scale}, and the rest with shape {other_shape} and scale {other_scale}."
        ).format(
            share=percent(line.weights[0], 2),
            shape=number(first.shape, 2),
            scale=quantity(first.scale, unit, 3),
            other_shape=number(second.shape, 2),
            other_scale=quantity(second.scale, unit, 3),
        )
    assert isinstance(line, Weibull)
    return _("The line has shape {shape}. It has no bounds, so it cannot show wear-out.").format(
        shape=number(line.shape, 2)
    )


def _combined(paper: LifePaper, combined: CompetingModes, unit: str) -> str:
    hazards = [float(mode.cumulative_hazard(combined.life(0.1))) for mode in combined.modes]
    return _(
        "With all modes together, one in ten fails by {age}. The leading mode until then is {mode}."
    ).format(age=_b10(combined, unit), mode=paper.modes[hazards.index(max(hazards))].name)


def _contrast(contrast: Contrast, confidence: float, pooled: bool = False) -> Finding:
    p_value, names = contrast.difference.p_value, contrast.names
    fields = {
        "names": listed(names),
        "p": f"p = {number(p_value, 2)}" if p_value >= 0.001 else "p < 0.001",
    }
    if len(names) == 2:
        fields["names"] = _("{first} and {second}").format(first=names[0], second=names[1])
    if p_value >= 1 - confidence:
        return Finding(
            _("The records cannot tell the lives of {names} apart ({p}).").format(**fields)
        )
    said = [_("The lives of {names} are likely to differ ({p}).").format(**fields)]
    if (longest := contrast.difference.longest) is not None:
        said.append(_("{name} lasts longest.").format(name=names[longest]))
    else:
        said.append(_("Their lines cross, so which lasts longest depends on the age."))
    if not pooled:
        return Finding(" ".join(said))
    said.append(_("One line for all hides that: fit them by group."))
    return Advice(" ".join(said), "caution", ("group",))


def _ranking(candidates: Sequence[Candidate]) -> str:
    if sum(math.isfinite(one.aicc) for one in candidates) < 2:
        return _("There are too few failures to tell one model from another.")
    close = [_(MODELS[one.model]) for one in candidates if one.is_close]
    if len(close) == 1:
        return _("Of the models compared, one fits clearly best: {model}.").format(model=close[0])
    return _("The records cannot tell these models apart: {models}.").format(models=listed(close))


def _b10(line: Distribution, unit: str) -> str:
    return quantity(float(line.life(0.1)), unit, 3)
