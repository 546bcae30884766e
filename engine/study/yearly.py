"""The analysis of a yearly summary."""

import math
from dataclasses import dataclass

from engine.core.formatting import percent, whole
from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import InputError, Problem, refusal, warning
from engine.life.positions import Positions, median_ranks
from engine.life.regression import RegressionFit, fit_regression
from engine.life.sample import Sample
from engine.life.yearly import YearlyTotals
from engine.study.kinds.yearly import YearlyData
from engine.study.model import Study
from engine.tables.units import HOURS_PER_YEAR


@dataclass(frozen=True, eq=False)
class RankedTimes:
    sample: Sample
    points: Positions
    fit: RegressionFit | None  # None with fewer than two different times


@dataclass(frozen=True, eq=False)
class YearlyResult:
    totals: YearlyTotals
    life: RankedTimes
    repair: RankedTimes
    warnings: tuple[Problem, ...]


@remembered()
def analyse_yearly(data: YearlyData) -> YearlyResult:
    if problems := data.problems(Study()):
        raise InputError(*problems)
    table = data.located(data.table)
    if not table.numbers("failures").any():
        raise refusal(
            "no_failure",
            _("No year has a failure."),
            _("Add one, or enter the running hours as life records with a known shape."),
            table.place(column="failures"),
        )
    totals = YearlyTotals(
        table.numbers("failures"),
        table.numbers("repair_hours"),
        data.operating_hours(table),
        table.numbers("planned_hours"),
        data.units * HOURS_PER_YEAR,
    )
    life = _ranked(totals.failure_sample(data.with_final_runs))
    repair = _ranked(totals.repair_sample())
    return YearlyResult(totals, life, repair, tuple(_warnings(data, totals, life, repair)))


def _ranked(sample: Sample) -> RankedTimes:
    points = median_ranks(sample)
    try:
        return RankedTimes(sample, points, fit_regression(points))
    except InputError:
        return RankedTimes(sample, points, None)


def _warnings(
    data: YearlyData, totals: YearlyTotals, life: RankedTimes, repair: RankedTimes
) -> list[Problem]:
    found = [
        warning(
            "spacing_assumed",
            _(
                "The failure times are assumed, evenly spaced through each year. Even spacing "
                "manufactures wear-out: it gives a shape near 2 when the true rate is constant."
            ),
            _("Rely on the constant rate, or enter the real failure times."),
        )
    ]
    if data.units > 1 and life.fit:
        message = _(
            "The spacing rule puts {units} units on one clock, which overstates a unit's "
            "reliability: {line} at {hours} h, against {constant} at the constant rate."
        ).format(
            units=data.units,
            line=percent(float(life.fit.weibull.reliability(data.mission_hours)), 2),
            hours=whole(data.mission_hours),
            constant=percent(math.exp(-totals.constant_rate * data.mission_hours), 2),
        )
        found.append(warning("units_on_one_clock", message))
    if not life.fit:
        message = _("There are too few different failure times for a line.")
        found.append(warning("no_failure_line", message))
    if not repair.fit:
        message = _("There are too few different repair times for a line.")
        found.append(warning("no_repair_line", message))
    return found
