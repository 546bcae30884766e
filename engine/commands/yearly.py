"""`plantrel yearly`: analyse yearly totals."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from engine.commands.base import Answer, Command, Files, UsageError
from engine.core.i18n import N_, _
from engine.study.kinds.yearly import YearlyData, YearlyTable
from engine.study.model import Study
from engine.study.yearly import RankedTimes, analyse_yearly


def _add_arguments(parser: ArgumentParser) -> None:
    columns = "period, failures, repair_hours, planned_hours, [operating_hours]"
    parser.add_argument("file", type=Path, metavar="FILE", help=columns)
    parser.add_argument(
        "--units", type=int, default=1, metavar="N", help=_("how many units the totals cover")
    )
    parser.add_argument(
        "--final-runs",
        action="store_true",
        help=_("count each year's run to the next overhaul as a suspension"),
    )


def _build(options: Namespace, files: Files) -> Study:
    if options.units < 1:
        raise UsageError(_("--units must be 1 or more"))
    data = YearlyData(
        name=options.file.stem,
        table=files.main(options.file, YearlyTable).table,
        units=options.units,
        with_final_runs=options.final_runs,
    )
    return Study().put(data)


def _line(times: RankedTimes) -> dict[str, float | None]:
    if times.fit is None:
        return dict.fromkeys(("shape", "scale", "r2"))
    return {"shape": times.fit.weibull.shape, "scale": times.fit.weibull.scale, "r2": times.fit.r2}


def _answer(study: Study) -> Answer:
    data = study.only(YearlyData)
    result = analyse_yearly(data)
    values = {
        "failure_times": result.life.points.time,
        "repair_times": result.repair.points.time,
        "life": _line(result.life),
        "repair": _line(result.repair),
        "mtbf_h": result.totals.mtbf,
        "mttr_h": result.totals.mttr,
        "availability": result.totals.availability,
        "availability_with_planned": result.totals.availability_factor,
        "years": [
            {
                "period": period,
                "failures": round(year.failures.sum()),
                "mtbf_h": year.mtbf,
                "mttr_h": year.mttr,
                "availability": year.availability,
                "availability_with_planned": year.availability_factor,
            }
            for at, period in enumerate(data.located(data.table).texts("period"))
            for year in [result.totals.of_year(at)]
        ],
        "constant_rate_per_hour": result.totals.constant_rate,
        "constant_rate_bounds": result.totals.constant_rate_bounds(data.confidence),
    }
    return Answer(values, result.warnings)


COMMAND = Command("yearly", N_("analyse yearly totals"), _add_arguments, _build, _answer)
