"""Ranking by the failures expected in the years ahead times the loss of one."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.memo import remembered
from engine.core.problems import InputError
from engine.fmeca.criticality import ranks, significant
from engine.study.fmeca.checks import Checked, Status
from engine.study.fmeca.ranked import Ranked
from engine.study.fmeca.rates import DRAWS, Ages, Observed, forecast_of, linked_rows, observed_rates
from engine.study.fmeca.rows import ages_of
from engine.study.kinds.fmeca.ages import ages_in
from engine.study.kinds.fmeca.rankings import LOSS_KEYS, Measure
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.links.lives import life_of
from engine.study.model import Item
from engine.tables.units import HOURS_PER_YEAR

RATE_KEYS = ("failures_per_year", "failure_rate", "mode_ratio", "effect_probability")
LINK_KEYS = ("source", "running_share", "last_overhaul", "age_years", "unit_ages", "unit_count")
MOST_RIVALS = 50
WELL_PAST = 1.5


@dataclass(frozen=True, eq=False)
class ByLoss(Ranked):
    by = "loss"

    measure: Measure
    years: float
    failures: Floats  # expected in those years, of all the row's units
    units: Floats
    each: Floats  # the loss of one failure
    low: Floats  # this and the next are the 90% range of a linked row's loss
    high: Floats
    chance_first: Floats  # that the row's expected loss is truly the largest
    in_other_measure: Ints  # rows that are not ranked, since their loss is in another measure
    observed: Observed
    beyond_records: Ints  # rows whose years ahead reach well past the oldest age on record


@remembered()
def by_loss(sheet: FmecaSheet, sources: tuple[Item, ...]) -> ByLoss:
    table, years, measure = sheet.table, sheet.years_ahead or 1.0, measure_of(sheet)
    checked = Checked.of(sheet, sources, (*RATE_KEYS, *LINK_KEYS, *_keys_of(sheet, measure)))
    each, age = _loss_of_one(checked, measure), _ages(checked)
    units = checked.sound("unit_count")
    span = years * checked.sound("running_share")
    failures = checked.sound("failures_per_year") * years
    low, high, oldest = np.full((3, len(table)), np.nan)
    linked = table.given("source") & ~table.given("failures_per_year") & ~checked.bad
    refusals, followed = {}, []
    for source, all_rows in linked_rows(table, sources):
        if not len(rows := all_rows[linked[all_rows]]):
            continue
        try:
            forecast = forecast_of(source)
        except InputError as error:
            refusals[source.id] = error.problem
            continue
        failures[rows] = forecast.mean(age[rows], span[rows])
        low[rows], high[rows] = forecast.range(age[rows], span[rows]) * (units * each)[rows]
        oldest[rows] = life_of(source).oldest if forecast.is_repaired else np.nan
        followed.append((source, rows))
    failures = np.where(np.isnan(failures) & ~linked, _mode_rate(checked) * span, failures) * units
    value = failures * each
    rank = ranks(significant(value))

    rivals = _rivals(value, low, high)
    drawn = np.repeat(value[rivals, None], DRAWS, axis=1)
    for source, rows in followed:
        at = np.flatnonzero(np.isin(rivals, rows))
        own = rivals[at]
        drawn[at] = forecast_of(source).draws(age[own], span[own]) * (units * each)[own, None]
    chance = np.where(np.isnan(rank), np.nan, 0)
    chance[rivals] = (drawn >= drawn.max(axis=0, initial=0)).mean(axis=1)

    no_rate = np.isnan(failures)
    lacking = {Status.NO_FIT: linked & no_rate, Status.NO_RATE: no_rate}
    status = checked.status(lacking | {Status.NO_LOSS: np.isnan(each)})
    has_loss = np.any([table.given(key) for key in LOSS_KEYS.values()], axis=0)
    return ByLoss(
        table,
        value,
        rank,
        status,
        linked,
        checked.problems(refusals, "failures_per_year"),
        measure,
        years,
        failures,
        units,
        each,
        low,
        high,
        chance,
        np.flatnonzero((status == Status.NO_LOSS) & has_loss),
        observed_rates(table, sources),
        np.flatnonzero((age.oldest + span > oldest * WELL_PAST) & ~np.isnan(rank)),
    )


def measure_of(sheet: FmecaSheet) -> Measure:
    """The chosen one; or money once a MWh has a cost; or the one that most rows have."""
    counts = {measure: int(sheet.table.given(key).sum()) for measure, key in LOSS_KEYS.items()}
    if sheet.loss_in:
        return sheet.loss_in
    if sheet.mwh_cost is not None and counts["mwh"]:
        return "money"
    return max(counts, key=counts.__getitem__) if any(counts.values()) else "failures"


def _ages(checked: Checked) -> Ages:
    """In running years."""
    table, share = checked.sheet.table, checked.sound("running_share")
    rows = np.flatnonzero(table.given("unit_ages")).tolist()
    lists = ((row, ages_in(table.text(row, "unit_ages"))) for row in rows)
    of_units = {row: ages * share[row] for row, ages in lists if ages is not None}
    return Ages(ages_of(checked) * share, of_units)


def _keys_of(sheet: FmecaSheet, measure: Measure) -> list[str]:
    priced = ["loss_mwh"] if measure == "money" and sheet.mwh_cost is not None else []
    return [LOSS_KEYS[measure], *priced] if measure in LOSS_KEYS else []


def _loss_of_one(checked: Checked, measure: Measure) -> Floats:
    if measure == "failures":
        return np.ones(len(checked.bad))
    own, mwh_cost = checked.sound(LOSS_KEYS[measure]), checked.sheet.mwh_cost
    if measure != "money" or mwh_cost is None:
        return own
    energy = checked.sound("loss_mwh") * mwh_cost
    return np.where(np.isnan(own), energy, own + np.nan_to_num(energy))


def _mode_rate(checked: Checked) -> Floats:
    """A running year's failures, from the figures of MIL-STD-1629A."""
    shares = (np.nan_to_num(checked.sound(key), nan=1) for key in RATE_KEYS[2:])
    per_hour = checked.sound("failure_rate") / 1e6 * np.prod(list(shares), axis=0)
    return np.asarray(per_hour * HOURS_PER_YEAR)


def _rivals(value: Floats, low: Floats, high: Floats) -> Ints:
    """The rows that might be first."""
    reach, sure = np.fmax(high, value), np.fmin(low, value)
    rows = np.flatnonzero(reach >= np.nan_to_num(sure).max(initial=0) / 2)
    return rows[np.argsort(-value[rows], kind="stable")[:MOST_RIVALS]]
