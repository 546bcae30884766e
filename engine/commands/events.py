"""`plantrel events`: analyse an outage log."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from engine.commands.base import (
    Answer,
    Command,
    Files,
    Rows,
    UsageError,
    date_option,
    number_option,
    positive_number,
    rows_from,
)
from engine.commands.meanings import meaning_option
from engine.commands.remedies import asking_meanings
from engine.core.formatting import listed
from engine.core.i18n import N_, _
from engine.core.problems import InputError, Place, refusal, warning
from engine.events.indices import Indices
from engine.events.trend import Trend, trend_over_period, trend_with_age
from engine.study.events import Labels, LogResult, analyse_log, fit_runs
from engine.study.kinds.events import LOSSES, MEANINGS, EventTable, OutageLog
from engine.study.life import LifeFit
from engine.study.links.sources.log import build_from_log
from engine.study.links.sources.log.status import shape_warnings, subsystem_fits, with_known_shape
from engine.study.model import Study
from engine.tables.dates import date_text
from engine.tables.words import folded


def add_log_arguments(parser: ArgumentParser) -> None:
    """The options from which `log_from` makes a log."""
    add = parser.add_argument
    columns = "unit, start, end, type, [capacity_mw, lost_mw, available_mw, subsystem, cause, …]"
    add("file", type=Path, metavar="FILE", help=columns)
    add("--from", dest="start", type=date_option, metavar="DATE", help=_("the period's first day"))
    add("--to", dest="end", type=date_option, metavar="DATE", help=_("the day after its last"))
    add(
        "--type",
        type=meaning_option(MEANINGS),
        action="append",
        default=[],
        metavar="WORD=MEANING",
        help=_("what one of the log's own words means; may be repeated"),
    )
    add(
        "--overhaul-days",
        type=positive_number,
        metavar="DAYS",
        help=_("count planned outages at least this long as overhauls"),
    )
    add(
        "--last-overhaul",
        type=_unit_and_date,
        action="append",
        default=[],
        metavar="UNIT=DATE",
        help=_("when its last overhaul before the log ended, or it was new; may be repeated"),
    )
    add("--ages-from-start", action="store_true", help=_("every unit was new at the start"))
    add(
        "--known-shape",
        type=positive_number,
        metavar="B",
        help=_("the shape for subsystems with too few failures"),
    )
    add("--losses", choices=LOSSES, default="forced", help=_("which events the Pareto charts rank"))
    add("--confidence", type=number_option(0.5, maximum=0.9999), default=0.9, metavar="SHARE")


def _unit_and_date(text: str) -> tuple[str, date]:
    unit, _equals, day = (part.strip() for part in text.rpartition("="))
    if not unit:
        raise ArgumentTypeError(_("write it as UNIT=DATE"))
    return unit, date_option(day)


def log_from(options: Namespace, files: Files) -> OutageLog:
    if options.start and options.end and options.end <= options.start:
        raise UsageError(_("--to must be later than --from"))
    log = OutageLog(
        name=options.file.stem,
        period_start=options.start,
        period_end=options.end,
        meanings=tuple(options.type),
        overhaul_days=options.overhaul_days,
        losses=options.losses,
        confidence=options.confidence,
        ages_from_start=options.ages_from_start,
    ).with_imported("table", files.main(options.file, EventTable).table)
    _refuse_own_words(log)
    units = log.unit_names()
    for unit, day in options.last_overhaul:
        if folded(unit) not in map(folded, units):
            message = _("The log has no unit “{name}”.").format(name=unit)
            remedy = _("Give --last-overhaul one of: {units}.").format(units=listed(units))
            raise refusal("unknown_unit", message, remedy, Place(text=options.file.name))
        log = log.with_last_overhaul(unit, day)
    return log


def _refuse_own_words(log: OutageLog) -> None:
    """One message for all of them, with the option that answers it."""
    if words := [word for word in log.own_words() if not log.meaning_of(word)]:
        remedy = asking_meanings("--type", words, MEANINGS)
        first = next(one for one in log.problems(Study()) if one.code == "unknown_type")
        raise InputError(replace(first, remedy=remedy))


def _build(options: Namespace, files: Files) -> Study:
    log = log_from(options, files)
    study = build_from_log(Study(), log)
    if options.known_shape:
        short = [one.data.id for one in subsystem_fits(study, log) if one.needs_shape]
        return with_known_shape(study, short, options.known_shape)
    return study


def _index_rows(indices: Indices, **leading: Sequence[object]) -> Rows:
    columns = {
        "period_h": indices.period,
        "service_h": indices.service,
        "reserve_h": indices.reserve,
        "pumping_h": indices.pumping,
        "forced_h": indices.forced,
        "maintenance_h": indices.maintenance,
        "planned_h": indices.planned,
        "forced_outages": indices.outages.astype(int),
        "starts": indices.starts.astype(int),
        "af": indices.af,
        "eaf": indices.eaf,
        "for": indices.forced_outage_rate,
        "efor": indices.efor,
        "eford": indices.eford,
        "mttf_h": indices.mttf,
        "mttr_h": indices.mttr,
    }
    return rows_from(leading | {key: values.ravel().tolist() for key, values in columns.items()})


def _weighted(fleet: Indices) -> dict[str, list[float]]:
    return {"weaf": fleet.eaf.ravel().tolist(), "wefor": fleet.efor.ravel().tolist()}


def _losses(result: LogResult, labels: Labels) -> Rows:
    lost = result.losses(labels)
    order = [code for code in np.lexsort(-lost.T[::-1]) if lost[code].any()]
    energy = lost[order] if result.has_mw else np.full((len(order), 3), np.nan)
    keys = ("forced_mwh", "maintenance_mwh", "planned_mwh")
    return rows_from(
        {
            "name": [labels.names[code] for code in order],
            **dict(zip(keys, energy.T.tolist(), strict=True)),
            "forced_h": result.lost_hours(labels)[order, 0].tolist(),
        }
    )


def _line(fit: LifeFit | None) -> dict[str, float | None]:
    return {key: getattr(fit.weibull, key) if fit else None for key in ("shape", "scale")}


def _test(trend: Trend) -> dict[str, float]:
    return {"laplace_u": trend.statistic, "p_value": trend.p_value}


def _answer(study: Study) -> Answer:
    log = study.only(OutageLog)
    result = analyse_log(log)
    period, warnings = result.timeline.period, list(result.warnings)
    fit, fits = None, subsystem_fits(study, log)
    try:
        fit = fit_runs(result.runs, log.confidence)
        warnings += fit.warnings
    except InputError as error:
        warnings.append(warning(error.problem.code, error.problem.message))
    years, capacity = period.years()[0].tolist(), result.capacity.tolist()
    values = {
        "from": date_text(period.start),
        "to": date_text(period.end),
        "units": _index_rows(result.by_unit, name=result.units, capacity_mw=capacity),
        "all_units": _index_rows(result.overall, **_weighted(result.weighted))[0],
        "years": _index_rows(
            result.by_unit_and_year.summed(axis=0), year=years, **_weighted(result.weighted_by_year)
        ),
        "unit_years": _index_rows(
            result.by_unit_and_year,
            name=[name for name in result.units for _year in years],
            year=years * len(result.units),
        ),
        "subsystems": _losses(result, result.subsystem),
        "causes": _losses(result, result.cause),
        "life": _line(fit),
        "subsystem_lives": [{"name": f.name, "failures": f.failures, **_line(f.fit)} for f in fits],
        "trend_with_age": _test(trend_with_age(result.tested(result.runs))),
        "trend_over_period": _test(trend_over_period(result.tested(result.all_runs))),
        "overhauls": int(result.stops.within(period).is_overhaul.sum()),
        "proposed_overhaul_days": result.proposed_overhaul_days,
        "trend_only": result.is_trend_only,
    }
    return Answer(values, warnings + shape_warnings(fits))


COMMAND = Command(
    "events", N_("analyse an outage log"), add_log_arguments, _build, _answer, ("events", "links")
)
