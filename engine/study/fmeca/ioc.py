"""The ranking of an FMECA sheet, now and at the date ahead."""

import math
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import Problem, warning
from engine.fmeca.changes import Change, first_to_overtake, rank_changes
from engine.fmeca.criticality import rank_ranges, ranks
from engine.life.fleet import DAYS_PER_YEAR
from engine.study.fmeca.rows import SheetRows, sheet_rows
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.model import Study

ROWS_FOLLOWED = 7


@dataclass(frozen=True, eq=False)
class Ranking:
    probability: Floats
    ioc: Floats
    rank: Floats  # NaN for a row that is not ranked

    @property
    def order(self) -> Ints:
        """The ranked rows, most critical first."""
        return np.argsort(self.rank, kind="stable")[: np.count_nonzero(~np.isnan(self.rank))]


@dataclass(frozen=True, eq=False)
class FmecaResult:
    rows: SheetRows
    now: Ranking
    ahead: Ranking
    best_rank: Floats  # now, as far as the ranges of the linked rows allow
    worst_rank: Floats
    horizon: float  # years through which changes of rank are sought
    followed: Ints  # the most critical rows, among which they are sought
    changes: list[Change]
    overtaking: Change | None  # the first of all rows to pass the one that is first now
    problems: tuple[Problem, ...]

    @property
    def too_close(self) -> Bools:
        return self.best_rank < self.worst_rank


def analyse_sheet(study: Study, sheet: FmecaSheet) -> FmecaResult:
    """Never refuses: a row that cannot be ranked has NaN, and its status says why."""
    return _analyse(sheet_rows(study, sheet), sheet.years_ahead)


def date_after(start: date, years: float) -> date:
    return start + min(timedelta(days=round(years * DAYS_PER_YEAR)), date.max - start)


@remembered()
def _analyse(rows: SheetRows, years: float) -> FmecaResult:
    modes = rows.modes
    now, ahead = (
        Ranking(probability, probability * modes.severity, ranks(probability * modes.severity))
        for probability in (modes.probability(), modes.probability_ahead(years))
    )
    low, high = rows.low * modes.severity, rows.high * modes.severity
    best, worst = rank_ranges(now.ioc, low, high, rows.fit)
    horizon = max(10.0, 5.0 * math.ceil(years / 5))
    order = now.order
    overtaking = _overtaking(rows, int(order[0]), horizon) if len(order) else None
    urgency = np.fmin(now.rank, ahead.rank if years else np.nan)
    if overtaking:
        urgency[[overtaking.rising, overtaking.falling]] = 0
    followed = order[np.sort(np.argsort(urgency[order], kind="stable")[:ROWS_FOLLOWED])]
    changes = rank_changes(modes, followed, horizon)
    problems = (*rows.problems, *_scale_warnings(modes.severity))
    return FmecaResult(
        rows, now, ahead, best, worst, horizon, followed, changes, overtaking, problems
    )


@remembered()
def _overtaking(rows: SheetRows, leader: int, horizon: float) -> Change | None:
    return first_to_overtake(rows.modes, leader, horizon)


def _scale_warnings(severity: Floats) -> list[Problem]:
    if not ((severity < 1) | (severity > 2)).any():
        return []
    message = _("Some typed severities lie outside 1 to 2, the range of the five factors.")
    remedy = _("See that every row is on one scale, and that a higher number is more severe.")
    return [warning("other_severity_scale", message, remedy)]
