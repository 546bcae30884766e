"""Each FMECA row's life, age and severity, from what is typed in it and what it links to.

Arrays have one place for each row of the table, blank rows too, and NaN for what is not known.
"""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.memo import remembered
from engine.core.problems import InputError, Problem
from engine.fmeca.criticality import Modes, scale_from_rated_life
from engine.life.fleet import DAYS_PER_YEAR
from engine.study.fmeca.checks import Checked, Status, linked_sources
from engine.study.fmeca.rates import linked_rows
from engine.study.kinds.fmeca.factors import FACTOR_KEYS
from engine.study.kinds.fmeca.rankings import LIFE_KEYS
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.links.lives import linked_life
from engine.study.model import Item, Study
from engine.tables.dates import SECONDS_PER_DAY, to_seconds


@dataclass(frozen=True, eq=False)
class SheetRows:
    table: FmecaTable
    modes: Modes  # with the scale in calendar years
    scale_years: Floats  # as typed or fitted, before the running share
    status: Ints
    linked: Bools
    low: Floats  # of the probability now, where a linked fit has bounds
    high: Floats
    fit: Ints  # equal for rows with one fit and one age
    problems: tuple[Problem, ...]

    def name(self, row: int) -> str:
        return self.table.row_name(row)


def sheet_rows(study: Study, sheet: FmecaSheet) -> SheetRows:
    bare = sheet.changed(years_ahead=0.0, show_conventional=False, ranked_by="ioc")
    return _sheet_rows(bare, linked_sources(study, sheet))


def ages_of(checked: Checked) -> Floats:
    """In calendar years on the study date."""
    sheet, sound = checked.sheet, checked.sound
    days = (to_seconds(sheet.study_date) - sound("last_overhaul")) / SECONDS_PER_DAY
    return np.where(
        sheet.table.given("age_years"), sound("age_years"), days.clip(0) / DAYS_PER_YEAR
    )


@remembered()
def _sheet_rows(sheet: FmecaSheet, sources: tuple[Item, ...]) -> SheetRows:
    checked = Checked.of(sheet, sources, ("severity", *FACTOR_KEYS, *LIFE_KEYS))
    table, bad, sound, age = sheet.table, checked.bad, checked.sound, ages_of(checked)
    severity = np.where(
        table.given("severity") | bad, sound("severity"), sheet.scored_severity(table)
    )
    shape, running = sound("shape"), sound("running_share")
    rated = scale_from_rated_life(sound("rated_life_years"), sound("rated_percent") / 100, shape)
    scale = np.where(table.given("scale_years"), sound("scale_years"), rated)
    linked = table.given("source") & ~table.given("shape") & ~bad
    low, high, fit = np.full(len(table), np.nan), np.full(len(table), np.nan), np.arange(len(table))
    refusals: dict[str, Problem] = {}
    for source, all_rows in linked_rows(table, sources):
        rows = all_rows[linked[all_rows]]
        ages, first, same = np.unique(age[rows] * running[rows], True, True)
        try:
            life = linked_life(source, np.nan_to_num(ages))
        except InputError as error:
            refusals[source.id] = error.problem
            continue
        shape[rows], scale[rows] = life.weibull.shape, life.weibull.scale
        fit[rows] = rows[first][same]
        if life.range:
            low[rows], high[rows] = (np.where(np.isnan(ages), np.nan, b)[same] for b in life.range)
    status = checked.status(
        {
            Status.NO_FIT: linked & np.isnan(shape),
            Status.UNSCORED: np.isnan(severity),
            Status.NO_LIFE: np.isnan(shape),
            Status.NO_AGE: np.isnan(age),
        }
    )
    modes = Modes(shape, scale / running, age, severity)
    return SheetRows(
        table, modes, scale, status, linked, low, high, fit, checked.problems(refusals)
    )
