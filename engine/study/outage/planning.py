"""Finding a case's calendar, and moving its overhauls by hand."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Ints
from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.problems import InputError, Problem, refusal
from engine.core.progress import stage
from engine.outage.calendar.levelling import levelled
from engine.outage.calendar.limits import Clash, Overhaul
from engine.outage.calendar.search import best_calendar
from engine.study.kinds.calendar import OverhaulTable
from engine.study.kinds.outage import OutageCase
from engine.study.model import Study
from engine.study.outage.overhauls import UNPLACED, Calendar
from engine.study.outage.system import loaded_system


@dataclass(frozen=True)
class Planned:
    case: OutageCase  # with the starts that were found
    moved: int  # overhauls
    is_best: bool  # every calendar was tried


def find_calendar(study: Study, case: OutageCase) -> Planned:
    """Places every overhaul that is not pinned. A calendar that is already as good stays."""
    system = loaded_system(study, case)
    calendar, units = system.calendar, system.fleet.units
    if not calendar.overhauls:
        message, remedy = _("There is no overhaul to place."), _("Add a row for each.")
        raise refusal("no_rows", message, remedy, calendar.table.place())
    pinned, starts = calendar.table.is_pinned(), calendar.starts
    overhauls = _to_place(calendar)
    try:
        with stage(0, 0.9):
            found = best_calendar(units, system.demand, overhauls)
    except Clash as clash:
        raise InputError(*_clash_problems(calendar, clash)) from None
    is_own = bool(calendar.is_placed.all() and calendar.is_possible(starts))
    earlier = starts if is_own else levelled(units, system.demand, overhauls)
    best = np.array(found.starts, np.int64)
    if earlier is not None and not pinned.all() and not calendar.broken_limits(np.array(earlier)):
        with stage(0.9, 1):
            best = min(np.array(earlier), best, key=system.lole_days)
    moved = best != starts
    if not moved.any():
        return Planned(case, 0, found.is_best)
    rows = np.flatnonzero(case.overhauls.used_rows())
    table = _with_starts(case.overhauls, rows[moved], best[moved], pinned="no")
    weeks = [""] * len(rows) if earlier is None else [str(start + 1) for start in earlier]
    table = table.with_texts(rows, {"earlier_week": weeks})
    edited = case.changed(overhauls=table, earlier_calendar="own" if is_own else "levelled")
    return Planned(edited, int(moved.sum()), found.is_best)


def with_moved(case: OutageCase, row: int, start: int) -> OutageCase:
    """The overhaul in this row of the grid, pinned to a start from 0."""
    return case.changed(
        overhauls=_with_starts(case.overhauls, np.array([row]), np.array([start]), "yes")
    )


def with_pins(case: OutageCase, rows: Ints, pinned: bool) -> OutageCase:
    """Of these rows of the grid, those that have a start."""
    rows = rows[case.overhauls.has_start()[rows]]
    words = ["yes" if pinned else "no"] * len(rows)
    return case.changed(overhauls=case.overhauls.with_texts(rows, {"pinned": words}))


def with_overhauls(study: Study, case: OutageCase, table: OverhaulTable) -> Study:
    """The study with this edit of the grid. A start that is typed pins its row, and one that is
    cleared releases it."""
    before = case.overhauls
    others = (column.key for column in table.columns if column.key != "start_week")
    if len(table) == len(before) and all(
        table.cells(key).same_as(before.cells(key)) for key in others
    ):
        new, old = (np.nan_to_num(one.numbers("start_week")) for one in (table, before))
        table = table.with_values(pinned=np.where(new == old, table.texts("pinned"), "").tolist())
    return study.put(case.changed(overhauls=table))


def _with_starts(table: OverhaulTable, rows: Ints, starts: Ints, pinned: str) -> OverhaulTable:
    """Dates no longer hold, so the length that they gave is written in their place."""
    typed = {
        "start_week": [str(start + 1) for start in starts.tolist()],
        "weeks": [table.text(row, "weeks") or f"{table.lengths()[row]:.0f}" for row in rows],
        "pinned": [pinned] * len(rows),
    }
    return table.with_texts(
        rows, typed | {key: [""] * len(rows) for key in ("start_date", "end_date")}
    )


def _to_place(calendar: Calendar) -> list[Overhaul]:
    """The overhauls as the search takes them. Refuses what no search could mend."""
    table, pinned = calendar.table, calendar.table.is_pinned()
    if problems := calendar.broken_limits(np.where(pinned, calendar.starts, UNPLACED)):
        raise InputError(*problems)
    for row, overhaul in enumerate(calendar.overhauls):
        if not overhaul.starts:
            message = _(
                "The forbidden weeks leave {unit} no {weeks} weeks in a row to start within its "
                "limits."
            )
            raise refusal(
                "limits_clash",
                message.format(unit=table.text(row, "name"), weeks=overhaul.weeks),
                _("Forbid fewer weeks, or widen its earliest and latest start."),
                table.place(row, "forbidden" if table.text(row, "forbidden") else "weeks"),
            )
    rows = zip(calendar.overhauls, calendar.starts.tolist(), pinned, strict=True)
    return [one._replace(starts=(start,)) if is_pinned else one for one, start, is_pinned in rows]


def _clash_problems(calendar: Calendar, clash: Clash) -> list[Problem]:
    table = calendar.table
    crews = listed(crew.name or calendar.fleet.names[crew.unit] for crew in clash.crews)
    if clash.is_proved:
        message = _(
            "The limits cannot all be met: “{crews}” cannot fit the {weeks} weeks of overhaul in "
            "rows {rows} into the weeks that these rows allow."
        )
    else:
        message = _(
            "No way was found for “{crews}” to fit the {weeks} weeks of overhaul in rows {rows} "
            "into the weeks that these rows allow."
        )
    said = message.format(
        crews=crews,
        weeks=sum(calendar.overhauls[row].weeks for row in clash.rows),
        rows=listed((table.row_number(row) for row in clash.rows), most=20),
    )
    remedy = _("Widen their earliest and latest starts, unpin one, or give one to another crew.")
    column = "crew" if any(crew.name for crew in clash.crews) else "name"
    return [Problem("limits_clash", said, remedy, table.place(clash.rows[-1], column))]
