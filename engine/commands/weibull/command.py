"""The options and the answer of a fit of life records."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

import numpy as np

from engine.commands.base import Answer, Command, Files, UsageError, number_option, positive_number
from engine.commands.weibull.plan import (
    add_plan_arguments,
    naming_options,
    plan_values,
    with_plan_options,
)
from engine.core.i18n import N_, _
from engine.core.problems import InputError, warning
from engine.life.bounds import Bounds, of_the_hazard, reciprocals
from engine.life.combined import Mixture
from engine.life.distribution import Distribution
from engine.life.lognormal import Lognormal, mu_and_sigma_bounds
from engine.life.remaining import mean_remaining_life, remaining_life, remaining_life_bounds
from engine.life.threshold import ThresholdWeibull
from engine.life.weibull import Weibull
from engine.report.life.findings import bend_advice
from engine.study.kinds.life import (
    BOUNDS,
    LARGEST_GIVEN_SHAPE,
    MODELS,
    SMALLEST_GIVEN_SHAPE,
    FitSettings,
    LifeData,
    LifeTable,
)
from engine.study.life.paper import LifePaper, Subject, analyse_life
from engine.study.life.plan import plan_of
from engine.study.model import Study

Values = dict[str, object]


def _add_arguments(parser: ArgumentParser) -> None:
    add, shape = (
        parser.add_argument,
        number_option(SMALLEST_GIVEN_SHAPE, maximum=LARGEST_GIVEN_SHAPE),
    )
    add(
        "file",
        type=Path,
        metavar="FILE",
        help="time, [state, count, time_end, entry, group, mode]; or installed, removed, reason",
    )
    add("--method", choices=("mle", "rry", "rrx"), default="mle", help=_("how to fit"))
    add("--model", choices=MODELS, default="weibull", help=_("the distribution"))
    add("--bounds", choices=BOUNDS, default="auto", help=_("how to find the bounds"))
    add(
        "--confidence",
        type=number_option(0.5, maximum=0.9999),
        default=0.9,
        metavar="SHARE",
        help=_("of the two-sided bounds; 0.9 by default"),
    )
    add("--exact-ranks", action="store_true", help=_("use exact median ranks"))
    given = parser.add_mutually_exclusive_group().add_argument
    given("--shape", type=shape, metavar="B", help=_("a known shape"))
    given(
        "--shape-range",
        type=shape,
        nargs=2,
        metavar=("LOW", "HIGH"),
        help=_("a range that holds the shape nine times in ten"),
    )
    add("--scale", type=positive_number, metavar="E", help=_("with --shape, a line by hand"))
    add(
        "--at",
        type=number_option(0),
        action="append",
        default=[],
        metavar="TIME",
        help=_("give reliability and hazard at this age; may be repeated"),
    )
    add(
        "--b-life",
        type=number_option(above=0, maximum=99.9999),
        metavar="PERCENT",
        help=_("give the age by which this percentage fails"),
    )
    add("--by", choices=("group", "mode"), help=_("fit each group, or each failure mode"))
    add("--compare-models", action="store_true", help=_("rank the five models by AICc"))
    add_plan_arguments(parser)


def _settings(options: Namespace) -> FitSettings:
    settings = FitSettings(
        method=options.method,
        model=options.model,
        bounds=options.bounds,
        confidence=options.confidence,
        exact_ranks=options.exact_ranks,
        split_by=options.by or "",
        compare_models=options.compare_models,
        at=tuple(options.at),
        b_life_percent=options.b_life,
    )
    if options.scale:
        if not options.shape:
            raise UsageError(_("--scale needs --shape"))
        settings = settings.changed(method="hand", shape=options.shape, scale=options.scale)
    elif options.shape or options.shape_range:
        if options.method != "mle":
            raise UsageError(_("a known shape does not go with rank regression"))
        if options.shape:
            settings = settings.changed(method="known_shape", known_shape=options.shape)
        else:
            low, high = sorted(options.shape_range)
            settings = settings.changed(method="shape_range", shape_low=low, shape_high=high)
    if settings.fitted_model != options.model:
        raise UsageError(_("--model needs maximum likelihood, with no shape given"))
    return settings


def _build(options: Namespace, files: Files) -> Study:
    data = with_plan_options(LifeData(name=options.file.stem, fit=_settings(options)), options)
    imported = files.main(options.file, LifeTable)
    return Study().put(data.with_imported("table", imported.table, imported.own_unit))


def _answer(study: Study) -> Answer:
    data = study.only(LifeData)
    with naming_options(data):
        paper, plan = analyse_life(study, data), plan_of(data)
    warnings = plan.joined_to(paper.problems)
    errors = [problem for problem in warnings if problem.is_error]
    if plan.refusals or (errors and not any(candidate.fit for candidate in paper.candidates)):
        raise InputError(*errors)
    if paper.bend and not any(problem.code == "points_bend" for problem in warnings):
        warnings.append(warning("points_bend", bend_advice(paper.bend, data.own_unit())))
    values = {"time_unit": data.time_unit, **_subject(paper.whole, data.fit)}
    return Answer(values | _parts(paper, data.fit) | plan_values(data, plan), warnings)


def _parts(paper: LifePaper, asked: FitSettings) -> Values:
    values: Values = {
        key: [{"name": part.name, **_subject(part, asked)} for part in parts]
        for key, parts in (("groups", paper.groups), ("modes", paper.modes))
        if parts
    }
    if paper.modes:
        values["combined"] = paper.combined and _lives(paper.combined, None, asked)
    if paper.between_groups:
        p_value = paper.between_groups.difference.p_value
        values["group_difference"] = {"p_value": p_value, "differ": p_value < 1 - asked.confidence}
    if paper.candidates:
        values["models"] = [
            {
                "model": one.model,
                "loglik": one.fit and one.fit.loglik,
                "aicc": one.aicc,
                "delta_aicc": one.behind,
                "close_to_best": one.is_close,
                "refusal": one.refusal and one.refusal.message,
            }
            for one in paper.candidates
        ]
    return values


def _subject(subject: Subject, asked: FitSettings) -> Values:
    fit = subject.fit
    values: Values = {
        "model": asked.fitted_model,
        "failures": round(subject.sample.failures),
        "suspensions": round(subject.sample.suspensions),
        **dict.fromkeys(("shape", "scale", "loglik", "r2", "b10", "mean_life", "bounds")),
        "at": [],
    }
    if fit is None:
        bounds = subject.bounds
        if bounds is None:
            return values
        return (
            values | _lives(bounds.line, bounds, asked, False) | {"bounds": _bounds(bounds, asked)}
        )
    values |= _parameters(fit.line) | _lives(fit.line, fit.bounds, asked)
    values |= {"loglik": fit.loglik, "r2": fit.r2}
    if fit.is_only_a_bound:
        values |= dict.fromkeys(("scale", "loglik"))
    if asked.given_shapes:
        values["scale_lower"] = fit.scale_lower
    if asked.fitted_model == "exponential":
        values["rate"] = 1 / fit.weibull.scale
    return values | {"bounds": fit.bounds and _bounds(fit.bounds, asked)}


def _parameters(line: Distribution) -> Values:
    if isinstance(line, Mixture):
        parts = zip(line.weights, line.components, strict=True)
        return {"components": [{"weight": weight, **_parameters(part)} for weight, part in parts]}
    if isinstance(line, ThresholdWeibull):
        return {**_parameters(line.weibull), "threshold": line.threshold}
    if isinstance(line, Lognormal):
        return {"mu": line.mu, "sigma": line.sigma}
    assert isinstance(line, Weibull)
    return {"shape": line.shape, "scale": line.scale}


def _bounds(bounds: Bounds, asked: FitSettings) -> Values:
    values: Values = {"method": bounds.method, "shape": bounds.shape(), "scale": bounds.scale()}
    if asked.fitted_model == "lognormal":
        mu, sigma = mu_and_sigma_bounds(bounds)
        values |= {"shape": None, "scale": None, "mu": mu, "sigma": sigma}
    if asked.fitted_model == "exponential":
        values["rate"] = reciprocals(bounds.scale())
    return values | {"b10": bounds.b_life(0.1), "rough": bounds.is_rough}


def _lives(
    line: Distribution, bounds: Bounds | None, asked: FitSettings, fitted: bool = True
) -> Values:
    def estimate(value: object) -> object:
        return value if fitted and not (bounds and bounds.one_sided) else None

    levels = of_the_hazard(bounds)
    values: Values = {
        "b10": estimate(line.life(0.1)),
        "mean_life": estimate(line.mean_life),
        "at": [
            {
                "time": age,
                "reliability": estimate(line.reliability(age)),
                "hazard": estimate(line.hazard(age)),
                "reliability_bounds": bounds and bounds.reliability(age),
                "hazard_bounds": np.ravel(levels.hazard(np.array([age])))
                if levels and age
                else None,
                "mean_remaining_life": estimate(mean_remaining_life(line, age)),
                "median_remaining_life": estimate(remaining_life(line, age, 0.5)),
                "median_remaining_life_bounds": bounds and remaining_life_bounds(bounds, age, 0.5),
            }
            for age in asked.at
        ],
    }
    if percent := asked.b_life_percent:
        values["b_life"] = {
            "percent": percent,
            "time": estimate(line.life(percent / 100)),
            "bounds": bounds and bounds.b_life(percent / 100),
        }
    return values


COMMAND = Command("weibull", N_("fit life records"), _add_arguments, _build, _answer)
