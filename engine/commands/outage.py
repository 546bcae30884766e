"""`plantrel outage`: the capacity outage table, and the system against a load."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

import numpy as np

from engine.commands.base import Answer, Command, Files, UsageError, number_option, rows_from
from engine.core.i18n import N_, _
from engine.core.problems import InputError, refusal
from engine.outage.adequacy import STANDARD_LOLE_DAYS, Adequacy
from engine.study.kinds.calendar import OverhaulTable
from engine.study.kinds.load import MOST_LOAD, MOST_TARGET_DAYS, MOST_UNCERTAINTY, Load, LoadTable
from engine.study.kinds.outage import SCALE_RANGE, OutageCase, UnitTable
from engine.study.kinds.renewables import OutputTable, Renewables
from engine.study.labels import with_stored_values
from engine.study.markov.file import ModelFile, models_from
from engine.study.model import Study
from engine.study.outage import (
    COMPARED_RISKS,
    CaseResult,
    analyse_case,
    fleet_of,
    importance,
    scaled_copy,
    table_columns,
)
from engine.study.outage.calendar import analyse_calendar
from engine.study.outage.planning import find_calendar
from engine.study.outage.system import value_of


def _add_arguments(parser: ArgumentParser) -> None:
    columns = (
        "name, capacity_mw, [count], mttf_h + mttr_h | for + mttr_h | "
        "failure_rate_per_day + repair_rate_per_day | model"
    )
    parser.add_argument("file", type=Path, metavar="FILE", help=columns)
    parser.add_argument(
        "--models", type=Path, metavar="FILE", help=_("the Markov models that the units name")
    )
    parser.add_argument(
        "--load", type=Path, metavar="FILE", help=_("the load of each hour, in column load_mw")
    )
    parser.add_argument(
        "--peak",
        type=number_option(above=0, maximum=MOST_LOAD),
        metavar="MW",
        help=_("rescale the load to this peak; without --load, a constant load for a year"),
    )
    parser.add_argument(
        "--target-days",
        type=number_option(above=0, maximum=MOST_TARGET_DAYS),
        default=STANDARD_LOLE_DAYS,
        metavar="DAYS",
        help=_("the LOLE at which the peak is carried; 0.1 unless given"),
    )
    parser.add_argument(
        "--load-uncertainty",
        type=number_option(minimum=0, maximum=MOST_UNCERTAINTY),
        metavar="SHARE",
        help=_("the standard deviation of the load forecast, such as 0.02"),
    )
    parser.add_argument(
        "--renewables",
        type=Path,
        metavar="FILE",
        help=_("hourly output, a column for each wind or solar plant"),
    )
    parser.add_argument(
        "--planned",
        type=Path,
        metavar="FILE",
        help="name, weeks, [start_week, pinned, earliest, latest, crew, forbidden]",
    )
    parser.add_argument(
        "--forbidden-weeks",
        default="",
        metavar="WEEKS",
        help=_("weeks in which no unit may be away, such as 1-8,27-33"),
    )
    parser.add_argument(
        "--capacity-value",
        default="",
        metavar="NAME",
        help=_("give the capacity value of this unit or output"),
    )
    other = parser.add_mutually_exclusive_group()
    other.add_argument("--compare", type=Path, metavar="FILE", help=_("a second list of units"))
    other.add_argument(
        "--compare-scaled",
        type=number_option(minimum=SCALE_RANGE[0], maximum=SCALE_RANGE[1]),
        metavar="FACTOR",
        help=_("compare with the same units, their failure rates multiplied by this"),
    )
    parser.add_argument(
        "--importance", action="store_true", help=_("give LOLE if each unit never failed")
    )


def _build(options: Namespace, files: Files) -> Study:
    for key in ("importance", "load_uncertainty", "renewables", "planned", "capacity_value"):
        if getattr(options, key) and not (options.load or options.peak):
            raise UsageError(
                _("{option} needs --load or --peak").format(option=f"--{key.replace('_', '-')}")
            )
    if options.forbidden_weeks and not options.planned:
        raise UsageError(_("--forbidden-weeks needs --planned"))
    study = Study()
    if options.models:
        file = files.other(options.models, ModelFile).table
        models = models_from(file, options.models.stem)
        if problems := [problem for model in models for problem in model.problems(study)]:
            raise InputError(*problems)  # also of a model that no unit names
        study = study.put(*models)
    study = _with_case(study, options.file, files.main(options.file, UnitTable).table)
    if options.compare:
        study = _with_case(study, options.compare, files.other(options.compare, UnitTable).table)
    study = _with_load(study, options, files)
    if options.planned:
        study = _with_calendar(
            study, files.other(options.planned, OverhaulTable).table, options.forbidden_weeks
        )
    if options.compare_scaled:
        study = study.put(scaled_copy(study, study.only(OutageCase), options.compare_scaled))
    return study


def _with_calendar(study: Study, overhauls: OverhaulTable, forbidden_weeks: str) -> Study:
    """The calendar is found for the first case. The second has it too, for the units it shares."""
    case, *others = study.all(OutageCase)
    case = case.changed(overhauls=overhauls, forbidden_weeks=forbidden_weeks)
    case = find_calendar(study, case).case
    for other in others:
        fleet = fleet_of(study, other)
        shared = np.array([bool(fleet.named(name)) for name in case.overhauls.texts("name")], bool)
        study = study.put(
            other.changed(
                overhauls=case.overhauls.take(shared), earlier_calendar=case.earlier_calendar
            )
        )
    return study.put(case)


def _with_load(study: Study, options: Namespace, files: Files) -> Study:
    load = study.only(Load).changed(
        peak_mw=options.peak,
        target_days=options.target_days,
        rank_units=options.importance,
        uncertainty=options.load_uncertainty,
        valued=options.capacity_value,
    )
    if options.load:
        load = load.changed(table=files.other(options.load, LoadTable).table)
        if not load.table.used_rows().any():
            message, remedy = _("The file has no load."), _("Give one row for each hour.")
            raise refusal("no_load", message, remedy, load.table.place())
    if options.renewables:
        table = files.other(options.renewables, OutputTable).table
        if not table.used_rows().any():
            message, remedy = _("The file has no output."), _("Give one row for each hour.")
            raise refusal("output_length", message, remedy, table.place())
        study = study.put(study.only(Renewables).changed(table=table))
    return study.put(load)


def _with_case(study: Study, path: Path, units: UnitTable) -> Study:
    case = OutageCase(name=study.free_name(path.stem, OutageCase))
    return study.put(case.changed(units=with_stored_values(study, case, units)))


def _adequacy(adequacy: Adequacy | None) -> dict[str, float] | None:
    if adequacy is None:
        return None
    return {
        "hours": adequacy.hours,
        "peak_mw": adequacy.peak,
        "lolp": adequacy.lolp,
        "lole_h": adequacy.lole_hours,
        "lole_d": adequacy.lole_days,
        "eens_mwh": adequacy.eens,
        "edns_mw": adequacy.edns,
        "lolf": adequacy.lolf,
        "mean_duration_h": adequacy.mean_duration,
        "plcc_mw": adequacy.carried_peak,
    }


def _comparison(result: CaseResult, other: CaseResult) -> dict[str, object]:
    reserves = [
        {
            "risk": risk,
            "reserve_mw": result.table.reserve(risk),
            "other_reserve_mw": other.table.reserve(risk),
        }
        for risk in COMPARED_RISKS
    ]
    gain = None
    if result.adequacy and other.adequacy:
        gain = other.adequacy.carried_peak - result.adequacy.carried_peak
    return {
        "comparison": reserves,
        "other_expected_outage_mw": other.table.expected_outage,
        "other_adequacy": _adequacy(other.adequacy),
        "plcc_difference_mw": gain,
    }


def _calendar(study: Study, case: OutageCase) -> dict[str, object]:
    result = analyse_calendar(study, case)
    calendar = result.system.calendar
    overhauls = {
        "name": [calendar.fleet.names[one.unit] for one in calendar.overhauls],
        "start_week": (calendar.starts + 1).tolist(),
        "weeks": [one.weeks for one in calendar.overhauls],
        "pinned": calendar.table.is_pinned().tolist(),
    }
    weeks = {
        "week": range(1, len(result.risk) + 1),
        "away_mw": result.away_mw.tolist(),
        "reserve_mw": result.reserve.tolist(),
        "lole_d": result.risk.tolist(),
    }
    return {
        "calendar": rows_from(overhauls),
        "by_week": rows_from(weeks),
        "lole_d_with_no_overhauls": result.risk_with_none.sum(),
        "lole_d_before_search": result.earlier_lole_days,
    }


def _answer(study: Study) -> Answer:
    result, *others = results = [analyse_case(study, case) for case in study.all(OutageCase)]
    table = result.table
    columns = {key: values.tolist() for key, values in table_columns(table, table.listed).items()}
    values: dict[str, object] = {
        "installed_mw": table.installed,
        "expected_outage_mw": table.expected_outage,
        "step_mw": float(table.grid.step),
        "adequacy": _adequacy(result.adequacy),
        "comparison": None,
        "importance": None,
        "calendar": None,
        "capacity_value": None,
    }
    if len(result.case.overhauls):
        values |= _calendar(study, result.case)
    if name := study.only(Load).valued:
        assert result.system
        value = result.value or value_of(study, result.system, name)  # refuses an unknown name
        values["capacity_value"] = {
            "name": name,
            "by_eens_mw": value.by_eens,
            "by_lole_mw": value.by_lole,
        }
    if others:
        values |= _comparison(result, others[0])
    if (if_perfect := importance(study, result.fleet, result.system)) is not None:
        ranked = sorted(zip(if_perfect.tolist(), result.fleet.names, strict=True))
        values["importance"] = [{"name": name, "lole_h_if_perfect": lole} for lole, name in ranked]
    values["table"] = rows_from(columns)
    return Answer(values, list(dict.fromkeys(w for one in results for w in one.warnings)))


COMMAND = Command("outage", N_("build a capacity outage table"), _add_arguments, _build, _answer)
