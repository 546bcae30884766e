"""The numbers of a life fit: parameters with bounds, the calculator, the models compared."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from engine.core.formatting import (
    fixed,
    in_unit,
    number,
    per,
    percent,
    quantity,
    span,
    whole,
    with_unit,
)
from engine.core.i18n import N_, _
from engine.life.bounds import Bounds, of_the_hazard, reciprocals
from engine.life.combined import Mixture
from engine.life.distribution import Distribution
from engine.life.lognormal import Lognormal, mu_and_sigma_bounds
from engine.life.models import PARAMETERS, Candidate
from engine.life.remaining import mean_remaining_life, remaining_life, remaining_life_bounds
from engine.life.sample import Sample
from engine.life.threshold import ThresholdWeibull
from engine.report.blocks import Fact, Facts, Field, Listing
from engine.report.paper import bounds_name
from engine.study.kinds.life import MODELS, FitSettings
from engine.study.life import LifeFit

SHAPE_MEANS = N_("Above 1: wear-out. Near 1: random. Below 1: early failure.")
SCALE_MEANS = N_("The characteristic life: 63.2% have failed by this age.")
B_LIFE_MEANS = N_("The age by which this percentage fails.")
R_MEANS = N_("The chance of surviving to this age.")
LOGLIK_MEANS = N_("How well the model explains the records; higher is better.")


def fit_facts(name: str, fit: LifeFit, unit: str) -> Facts:
    facts = [*_parameters(fit, unit), *life_facts(fit.line, fit.bounds, unit)]
    if fit.scale_lower and not fit.is_only_a_bound:
        said = _("One-sided, at the same confidence (Weibayes).")
        facts.insert(2, Fact(_("Scale η at least"), quantity(fit.scale_lower, unit), said))
    facts += _basis(fit.sample, fit.bounds)
    if not fit.is_only_a_bound:
        facts.append(Fact(_("Log-likelihood"), number(fit.loglik, 6), _(LOGLIK_MEANS)))
    if fit.r2 is not None:
        facts.append(Fact("r²", number(fit.r2), _("How straight the points lie; 1 is perfect.")))
    return Facts(name, facts)


def bare_facts(name: str, sample: Sample, bounds: Bounds, asked: FitSettings, unit: str) -> Facts:
    """Of records that have bounds but no line."""

    def ages(ends: tuple[float, float]) -> str:
        return in_unit(span(ends), unit)

    facts = [
        Fact(_("Shape β"), span(bounds.shape()), _(SHAPE_MEANS)),
        Fact(_("Scale η"), ages(bounds.scale()), _(SCALE_MEANS)),
    ]
    for share in filter(None, (10, asked.b_life_percent)):
        facts.append(Fact(f"B{number(share)}", ages(bounds.b_life(share / 100)), _(B_LIFE_MEANS)))
    for age in asked.at:
        facts.append(Fact(f"R({quantity(age, unit, 8)})", _shares(bounds, age), _(R_MEANS)))
    return Facts(name, [*facts, *_basis(sample, bounds)])


def _basis(sample: Sample, bounds: Bounds | None) -> Iterator[Fact]:
    if bounds:
        said = _("The range in brackets holds the true value with this confidence.")
        named = f"{percent(bounds.confidence)}; {bounds_name(bounds)}"
        if bounds.is_rough:
            named = _("{bounds}; rough, from one failure").format(bounds=named)
        yield Fact(_("Bounds"), named, said)
    yield Fact(_("Failures"), whole(sample.failures))
    yield Fact(_("Suspensions"), whole(sample.suspensions), _("Items that have not failed."))


def _shares(bounds: Bounds, age: float) -> str:
    low, high = (percent(float(end)) for end in bounds.reliability(age))
    return _at_least(low) if bounds.one_sided else _("{low} to {high}").format(low=low, high=high)


def life_facts(line: Distribution, bounds: Bounds | None, unit: str) -> list[Fact]:
    facts = [_b_life(line, bounds, 10, unit)]
    if not (bounds and bounds.one_sided):
        facts.append(Fact(_("Mean life"), quantity(line.mean_life, unit)))
    return facts


def calculator(
    title: str, line: Distribution, bounds: Bounds | None, asked: FitSettings, unit: str
) -> list[Facts]:
    facts = []
    for age in asked.at:
        at, surviving = quantity(age, unit, 8), percent(float(line.reliability(age)))
        if bounds:
            between = _shares(bounds, age)
            surviving = between if bounds.one_sided else f"{surviving} ({between})"
        facts.append(Fact(f"R({at})", surviving, _(R_MEANS)))
        if not (bounds and bounds.one_sided):
            facts += _of_a_survivor(line, bounds, age, unit)
    if asked.b_life_percent:
        facts.append(_b_life(line, bounds, asked.b_life_percent, unit))
    return [Facts(title, facts)] if facts else []


def _of_a_survivor(line: Distribution, bounds: Bounds | None, age: float, unit: str) -> list[Fact]:
    at, ends = quantity(age, unit, 8), None
    if age and (levels := of_the_hazard(bounds)):
        low, high = levels.hazard(np.array([age]))
        ends = float(low[0]), float(high[0])
    rate = _bounded(float(line.hazard(age)), ends, per(unit))
    facts = [Fact(f"h({at})", rate, _("The failure rate of a survivor of this age."))]
    said = _("The remaining life of an item that has reached {age}.").format(age=at)
    for share, label in ((0.1, _("Nine in ten last another")), (0.5, _("Half last another"))):
        ends = remaining_life_bounds(bounds, age, share) if bounds else None
        facts.append(Fact(label, _bounded(remaining_life(line, age, share), ends, unit), said))
    mean = quantity(mean_remaining_life(line, age), unit)
    return [*facts, Fact(_("Mean remaining life"), mean, said)]


def model_listing(candidates: Sequence[Candidate], unit: str) -> Listing:
    def finite(values: Iterator[float]) -> list[float | None]:
        return [value if math.isfinite(value) else None for value in values]

    fitted = [(one, one.fit) for one in candidates if one.fit]
    notes = [f"{_(MODELS[c.model])}: {c.refusal.message}" for c in candidates if c.refusal]
    if sum(one.is_close for one in candidates) > 1:
        notes.insert(0, _("In bold: less than 4 behind the best, by AICc or by plain AIC."))
    if any(math.isinf(one.aicc) for one, _fit in fitted):
        notes.append(_("AICc needs two failures more than the model has parameters."))
    fields = [
        Field(_("Model"), [_(MODELS[one.model]) for one, _fit in fitted]),
        Field(_("Parameters"), [PARAMETERS[one.model] for one, _fit in fitted], whole),
        Field(_("Log-likelihood"), [fit.loglik for _one, fit in fitted], _tenths, _(LOGLIK_MEANS)),
        Field(
            "AICc",
            finite(one.aicc for one, _fit in fitted),
            _tenths,
            _("The misfit, with a penalty for each parameter; lower is better."),
        ),
        Field(
            _("Behind the best"),
            finite(one.behind for one, _fit in fitted),
            _tenths,
            _("In AICc."),
        ),
        Field(with_unit("B10", unit), [float(fit.line.life(0.1)) for _one, fit in fitted]),
    ]
    close = frozenset(row for row, (one, _fit) in enumerate(fitted) if one.is_close)
    return Listing(_("Models compared"), fields, " ".join(notes), close)


def _parameters(fit: LifeFit, unit: str) -> Iterator[Fact]:
    line, bounds = fit.line, fit.bounds
    if isinstance(line, Mixture):
        for index, (weight, part) in enumerate(zip(line.weights, line.components, strict=True), 1):
            said = _("The share of the items that belong to this component.")
            yield Fact(_("Weight w{index}").format(index=index), percent(weight), said)
            yield Fact(_("Shape β{index}").format(index=index), number(part.shape), _(SHAPE_MEANS))
            age = quantity(part.scale, unit)
            yield Fact(_("Scale η{index}").format(index=index), age, _(SCALE_MEANS))
    elif isinstance(line, ThresholdWeibull):
        yield Fact(_("Shape β"), number(line.weibull.shape), _(SHAPE_MEANS))
        said = _("63.2% have failed by this long after the threshold.")
        yield Fact(_("Scale η"), quantity(line.weibull.scale, unit), said)
        yield Fact(_("Threshold γ"), quantity(line.threshold, unit), _("The failure-free age."))
    elif isinstance(line, Lognormal) and bounds:
        mu, sigma = mu_and_sigma_bounds(bounds)
        yield Fact("μ", _bounded(line.mu, mu), _("The mean of the logarithm of life."))
        yield Fact("σ", _bounded(line.sigma, sigma), _("Its standard deviation."))
        yield Fact(_("Median life"), _bounded(line.scale, bounds.scale(), unit))
    elif fit.settings.fitted_model == "exponential" and bounds:
        scale, per_unit = fit.weibull.scale, per(unit)
        yield Fact(_("Failure rate"), _bounded(1 / scale, reciprocals(bounds.scale()), per_unit))
        yield Fact(_("Scale η"), _bounded(scale, bounds.scale(), unit), _(SCALE_MEANS))
    else:
        shape, scale = fit.weibull.shape, fit.weibull.scale
        yield Fact(
            _("Shape β"), _bounded(shape, bounds.shape() if bounds else None), _(SHAPE_MEANS)
        )
        yield Fact(_("Scale η"), _age(scale, bounds, Bounds.scale, unit), _(SCALE_MEANS))


def _b_life(line: Distribution, bounds: Bounds | None, share_percent: float, unit: str) -> Fact:
    share = share_percent / 100
    value = _age(float(line.life(share)), bounds, lambda of: of.b_life(share), unit)
    return Fact(f"B{number(share_percent)}", value, _(B_LIFE_MEANS))


def _age(
    value: float, bounds: Bounds | None, ends: Callable[[Bounds], tuple[float, float]], unit: str
) -> str:
    if bounds and bounds.one_sided:
        return _at_least(quantity(ends(bounds)[0], unit))
    return _bounded(value, ends(bounds) if bounds else None, unit)


def _bounded(value: float, ends: tuple[float, float] | None, unit: str = "") -> str:
    shown = quantity(value, unit)
    return f"{shown} ({span(ends)})" if ends and ends[0] != ends[1] else shown


def _at_least(value: str) -> str:
    return _("at least {value}").format(value=value)


def _tenths(value: float) -> str:
    return fixed(value, 1)
