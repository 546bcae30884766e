"""Each FMECA row's life, age and severity, from what is typed in it and what it links to.

Arrays have one place for each row of the table, blank rows too, and NaN for what is not known.
"""

from collections import Counter
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import InputError, Problem
from engine.core.progress import tick
from engine.fmeca.criticality import Modes, scale_from_rated_life
from engine.life.fleet import DAYS_PER_YEAR
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.links.lives import linked_life
from engine.study.model import A_LIFE, Item, Study
from engine.tables.checks import Fault
from engine.tables.dates import SECONDS_PER_DAY, to_seconds


class Status(IntEnum):
    BLANK = 0
    BAD_CELL = 1
    SOURCE_DELETED = 2
    NO_FIT = 3
    UNSCORED = 4
    NO_LIFE = 5
    NO_AGE = 6
    RANKED = 7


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

    @cached_property
    def _item_counts(self) -> Counter[str]:
        return Counter(self.table.texts("item").tolist())

    def name(self, row: int) -> str:
        """The item; with its failure mode, or else its subsystem, where several rows share it."""
        item = self.table.text(row, "item")
        detail = self.table.text(row, "failure_mode") or self.table.text(row, "subsystem")
        name = f"{item} ({detail})" if detail and self._item_counts[item] > 1 else item
        return " ".join(name.split())


def sheet_rows(study: Study, sheet: FmecaSheet) -> SheetRows:
    links = set(sheet.table.cells("source").categories[0])
    sources = tuple(i for i in study.items if i.id in links and A_LIFE in i.offers)
    return _sheet_rows(sheet.changed(years_ahead=0.0, show_conventional=False), sources)


@remembered()
def _sheet_rows(sheet: FmecaSheet, sources: tuple[Item, ...]) -> SheetRows:
    table, study = sheet.table, Study(items=sources)
    errors = [f for f in (*table.all_faults(), *sheet.faults(study, table)) if f.is_error]
    bad = np.any([fault.rows for fault in errors], axis=0)

    def sound(key: str) -> Floats:
        return np.where(bad, np.nan, table.numbers(key))

    days = (to_seconds(sheet.study_date) - sound("last_overhaul")) / SECONDS_PER_DAY
    age = np.where(table.given("age_years"), sound("age_years"), days.clip(0) / DAYS_PER_YEAR)
    severity = np.where(
        table.given("severity") | bad, sound("severity"), sheet.scored_severity(table)
    )
    shape, running = sound("shape"), sound("running_share")
    rated = scale_from_rated_life(sound("rated_life_years"), sound("rated_percent") / 100, shape)
    scale = np.where(table.given("scale_years"), sound("scale_years"), rated)
    linked = table.given("source") & ~table.given("shape") & ~bad
    low, high, fit = np.full(len(table), np.nan), np.full(len(table), np.nan), np.arange(len(table))
    links, link_of_row = table.cells("source").categories
    refusals: dict[str, Problem] = {}
    for source in sources:
        tick()
        rows = np.flatnonzero(linked & (link_of_row == links.index(source.id)))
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
    deleted = next(fault.rows for fault in errors if fault.code == "source_deleted")
    no_life = np.isnan(shape)
    unmet = [~table.used_rows(), deleted, bad, linked & no_life, np.isnan(severity), no_life]
    reasons = [Status.BLANK, Status.SOURCE_DELETED, Status.BAD_CELL, Status.NO_FIT]
    reasons += [Status.UNSCORED, Status.NO_LIFE, Status.NO_AGE]
    status = np.select([*unmet, np.isnan(age)], reasons, Status.RANKED)
    problems = _problems(sheet, study, refusals)
    modes = Modes(shape, scale / running, age, severity)
    return SheetRows(table, modes, scale, status, linked, low, high, fit, problems)


def _problems(sheet: FmecaSheet, study: Study, refusals: dict[str, Problem]) -> tuple[Problem, ...]:
    table = sheet.located(sheet.table)
    message = _("“{name}” gives no life: {reason}")
    unfitted = (
        Fault(
            (table.texts("source") == source.id) & ~table.given("shape"),
            "source",
            "source_not_fitted",
            message.format(name=source.title, reason=refusals[source.id].message),
            refusals[source.id].remedy,
            is_error=False,
        )
        for source in study.items
        if source.id in refusals
    )
    found = table.problems((*sheet.faults(study, table), *unfitted))
    return (*found, *sheet.located(sheet.scales).problems())
