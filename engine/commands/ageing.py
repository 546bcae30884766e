"""`plantrel ageing`: how fast a fleet ages, from its register or from published parameters."""

from argparse import ArgumentParser, Namespace
from datetime import date
from pathlib import Path

from engine.commands.base import (
    Answer,
    Command,
    Files,
    UsageError,
    date_option,
    number_option,
    positive_number,
)
from engine.core.i18n import N_, _
from engine.core.problems import refusal
from engine.life.ageing import AgeingLaw
from engine.study.ageing import FORECAST_YEARS, analyse_register
from engine.study.kinds.register import AGEING_WORDS, AssetRegister, RegisterTable, holds_word
from engine.study.model import Study


def _add_arguments(parser: ArgumentParser) -> None:
    add, share = parser.add_argument, number_option(above=0, maximum=1)
    add(
        "file", type=Path, nargs="?", metavar="FILE", help="asset, installed, ended, cause, [count]"
    )
    add("--as-of", type=date_option, metavar="DATE", help=_("the register's date; default today"))
    add("--records-from", type=date_option, metavar="DATE", help=_("when the records begin"))
    add(
        "--reporting-rate",
        type=share,
        default=1.0,
        metavar="SHARE",
        help=_("the share of failures that were recorded"),
    )
    add("--method", choices=("mle", "km"), help=_("likelihood, or a line through the points"))
    add("--confidence", type=number_option(0.5, maximum=0.9999), default=0.9, metavar="SHARE")
    add("--ageing-causes", metavar="A,B", help=_("a cause that holds one of these is ageing"))
    add(
        "--no-failure-causes",
        metavar="A,B",
        help=_("a cause that holds one of these is no failure"),
    )
    add("--fleet-size", type=positive_number, metavar="N", help=_("where only failures were kept"))
    add("--monthly-growth", type=share, metavar="G", help=_("of the fleet, such as 0.005"))
    add("--shape", type=positive_number, metavar="B", help=_("a published shape"))
    add("--scale-years", type=positive_number, metavar="E", help=_("a published scale"))
    add("--random-rate", type=number_option(0), metavar="RATE", help=_("a published rate a year"))


def _check_usage(options: Namespace) -> None:
    if (options.fleet_size is None) != (options.monthly_growth is None):
        raise UsageError(_("--fleet-size and --monthly-growth go together"))
    typed = (options.shape, options.scale_years, options.random_rate)
    if typed == (None, None, None):
        if options.file is None:
            raise UsageError(_("give a FILE, or --shape, --scale-years and --random-rate"))
    elif None in typed[:2]:
        raise UsageError(_("published parameters need --shape and --scale-years"))
    elif options.method:
        raise UsageError(_("--method does not go with published parameters"))


def _build(options: Namespace, files: Files) -> Study:
    _check_usage(options)
    register = AssetRegister(
        name=options.file.stem if options.file else _("Typed parameters"),
        table=files.main(options.file, RegisterTable).table if options.file else RegisterTable(),
        as_of=options.as_of or date.today(),
        records_from=options.records_from,
        reporting_rate=options.reporting_rate,
        ageing_words=_words(options.ageing_causes),
        method="typed" if options.shape else options.method or "mle",
        confidence=options.confidence,
        shape=options.shape,
        scale_years=options.scale_years,
        random_rate=options.random_rate or 0.0,
    )
    if options.fleet_size:
        register = register.changed(
            fleet_size=options.fleet_size, monthly_growth=options.monthly_growth
        )
    for word in _words(options.no_failure_causes or ""):
        causes = register.table.cells("cause").categories[0]
        if not (holding := [cause for cause in causes if holds_word(cause, word)]):
            message = _("No cause holds the word “{word}”.").format(word=word)
            raise refusal("unknown_cause", message, _("Check its spelling."))
        register = register.changed(no_failure_causes=(*register.no_failure_causes, *holding))
    return Study().put(register)


def _words(listed: str | None) -> tuple[str, ...]:
    if listed is None:
        return AGEING_WORDS
    return tuple(filter(None, map(str.strip, listed.split(","))))


def _parameters(law: AgeingLaw) -> dict[str, float]:
    shape, scale = law.weibull.shape, law.weibull.scale
    return {"shape": shape, "scale_years": scale, "random_rate": law.random_rate}


def _answer(study: Study) -> Answer:
    result = analyse_register(study.only(AssetRegister))
    law, bounds, forecast = result.law, result.bounds, result.forecast
    random = law.random_rate
    low, high = result.forecast_bounds or ([None] * FORECAST_YEARS,) * 2
    values = {
        **_parameters(law),
        "r2": result.r2,
        "bounds": bounds
        and {"method": bounds.method, "shape": bounds.shape(), "scale_years": bounds.scale()},
        "mean_ageing_rate": law.mean_ageing_rate,
        "overtaking_age_years": law.overtaking_age,
        "in_service": result.fleet.serving_count.sum(),
        "exposure_years": result.fleet.exposure,
        "by_age": [
            {"age": age, "random": random, "ageing": ageing, "total": random + ageing}
            for age, ageing in enumerate(result.ageing_by_year, 1)
        ],
        "expected_failures_next_year": None if forecast is None else forecast[0],
        "expected_failures": [
            {"year": year + 1, "failures": count.expected, "low": low[year], "high": high[year]}
            | {"count_low": count.low, "count_high": count.high}
            for year, count in enumerate(result.counts)
        ],
        "causes": [
            {"cause": cause.name, "ageing": cause.is_ageing, "failures": round(cause.failures)}
            | {"is_failure": cause.is_failure}
            for cause in result.causes
        ],
        "sensitivity": [
            {
                "assumption": variant.assumption,
                "label": variant.label,
                **_parameters(variant.law),
                "expected_failures_next_year": None if forecast is None else variant.next_year,
            }
            for variant in result.variants
        ],
    }
    return Answer(values, result.warnings)


COMMAND = Command("ageing", N_("analyse an ageing fleet"), _add_arguments, _build, _answer)
