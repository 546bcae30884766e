"""`plantrel outage`: the capacity outage table, and the system against a load."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from engine.commands.base import Answer, Command, Files, UsageError, number_option, rows_from
from engine.core.i18n import N_, _
from engine.core.problems import InputError, refusal
from engine.outage.adequacy import STANDARD_LOLE_DAYS, Adequacy
from engine.study.kinds.load import MOST_LOAD, MOST_TARGET_DAYS, Load, LoadTable
from engine.study.kinds.outage import SCALE_RANGE, OutageCase, UnitTable
from engine.study.labels import with_stored_values
from engine.study.markov.file import ModelFile, models_from
from engine.study.model import Study
from engine.study.outage import (
    COMPARED_RISKS,
    CaseResult,
    analyse_case,
    importance,
    scaled_copy,
    table_columns,
)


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
    if options.importance and not (options.load or options.peak):
        raise UsageError(_("--importance needs --load or --peak"))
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
    if options.compare_scaled:
        study = study.put(scaled_copy(study, study.only(OutageCase), options.compare_scaled))
    load = study.only(Load).changed(
        peak_mw=options.peak, target_days=options.target_days, rank_units=options.importance
    )
    if options.load:
        load = load.changed(table=files.other(options.load, LoadTable).table)
        if not load.table.used_rows().any():
            message, remedy = _("The file has no load."), _("Give one row for each hour.")
            raise refusal("no_load", message, remedy, load.table.place())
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
    }
    if others:
        values |= _comparison(result, others[0])
    if (if_perfect := importance(study, result.fleet)) is not None:
        ranked = sorted(zip(if_perfect.tolist(), result.fleet.names, strict=True))
        values["importance"] = [{"name": name, "lole_h_if_perfect": lole} for lole, name in ranked]
    values["table"] = rows_from(columns)
    return Answer(values, list(dict.fromkeys(w for one in results for w in one.warnings)))


COMMAND = Command("outage", N_("build a capacity outage table"), _add_arguments, _build, _answer)
