"""A case's overhauls: how long each takes, when it starts, and the limits on that."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from engine.core.arrays import Bools, Floats
from engine.core.formatting import whole
from engine.core.i18n import N_, _
from engine.core.problems import Place, refusal
from engine.events.capacity import WEEKS
from engine.study.kinds.shapes.overhauls import WeeksOrDates
from engine.tables.checks import Fault
from engine.tables.columns import YES_NO, CellType, Column
from engine.tables.dates import SECONDS_PER_DAY
from engine.tables.recipe import VOID_ROWS
from engine.tables.table import Table

MOST_OVERHAULS = 2000
SECONDS_PER_WEEK = 7 * SECONDS_PER_DAY
NOT_WEEKS = N_("“{value}” is not a week or a range of weeks.")
HOW_TO_WRITE_WEEKS = N_("Write weeks from 1 to 52, such as 9-17, 36-43.")


def _week_column(key: str, label: str, tooltip: str, *spellings: str) -> Column:
    return Column(key, label, tooltip=tooltip, spellings=spellings, minimum=1, whole=True)


class OverhaulTable(Table):
    title = N_("Overhauls")
    shapes = (WeeksOrDates(), VOID_ROWS)
    columns = (
        Column(
            "name",
            N_("Unit"),
            CellType.TEXT,
            tooltip=N_("A unit of this case. Of identical units, each row takes one away."),
            spellings=("unit name", "generator", "gen", "호기", "발전기", "발전기명", "설비명"),
            required=True,
            width=8,
        ),
        Column(
            "weeks",
            N_("Length"),
            tooltip=N_("How long the unit is away. A part of a week counts as a whole one."),
            spellings=(
                "duration",
                "outage",
                "overhaul",
                "time",
                "기간",
                "정비기간",
                "공기",
                "정비시간",
            ),
            unit="weeks",
            above=0,
        ),
        _week_column(
            "start_week",
            N_("Start week"),
            N_("Week 1 is the load's first 168 hours. Leave it blank to have it found."),
            *("start", "week no", "week number", "from week", "시작주차", "착수주"),
        ),
        Column(
            "pinned",
            N_("Pinned"),
            CellType.CHOICE,
            tooltip=N_("No lets the search move it. Blank is Yes for a row that has a start."),
            spellings=("fixed", "locked", "확정"),
            choices=YES_NO,
        ),
        _week_column(
            "earliest",
            N_("Earliest start"),
            N_("The first week in which it may start."),
            *("earliest week", "earliest start week", "not before", "start from"),
        ),
        _week_column(
            "latest",
            N_("Latest start"),
            N_("The last week in which it may start."),
            *("latest start week", "start by", "latest week"),
        ),
        _week_column(
            "latest_end",
            N_("Latest end"),
            N_("The last week in which it may still be away."),
            *("latest finish", "latest end week", "latest finish week", "latest completion"),
            *("end by", "finish by", "finish by week", "complete by", "deadline", "deadline week"),
            *("완료기한", "종료기한"),
        ),
        Column(
            "crew",
            N_("Crew"),
            CellType.TEXT,
            tooltip=N_(
                "A crew or station that takes one unit at a time. Put commas between several."
            ),
            spellings=("team", "contractor", "정비팀", "작업조", "정비조"),
            width=7,
        ),
        Column(
            "forbidden",
            N_("Forbidden weeks"),
            CellType.TEXT,
            tooltip=N_("Weeks in which this unit may not be away, such as 1-8, 27-33."),
            spellings=("blackout", "blackout weeks", "not in weeks", "금지기간"),
        ),
        Column(
            "start_date",
            N_("Start date"),
            CellType.DATE,
            tooltip=N_("In place of the start week, which is then the one that holds this day."),
            spellings=("date", "from", "begin", "시작일", "착수일", "시작일자", "정비시작일"),
        ),
        Column(
            "end_date",
            N_("End date"),
            CellType.DATE,
            tooltip=N_("With the start date, in place of the length."),
            spellings=("end", "to", "finish", "종료일", "완료일", "종료일자", "정비종료일"),
        ),
        _week_column(
            "earlier_week",
            N_("Compared with week"),
            N_(
                "The start week against which the search's gain is measured. Clear it to drop that."
            ),
        ),
    )

    def lengths(self) -> Floats:
        """Whole weeks."""
        seconds = np.maximum(self.numbers("end_date") - self.numbers("start_date"), 1)
        weeks = np.where(self.given("weeks"), self.numbers("weeks"), seconds / SECONDS_PER_WEEK)
        return np.ceil(weeks * (1 - 1e-9))

    def last_starts(self) -> Floats:
        """The last week that both the latest start and the latest end allow; NaN for any."""
        return np.fmin(self.numbers("latest"), self.numbers("latest_end") - self.lengths() + 1)

    def has_start(self) -> Bools:
        return self.given("start_week") | self.given("start_date")

    def is_pinned(self) -> Bools:
        return np.asarray(self.has_start() & (self.texts("pinned") != "no"))

    def faults(self) -> Iterator[Fault]:
        yield Fault(
            np.arange(len(self)) == MOST_OVERHAULS,
            "name",
            "too_many_overhauls",
            _("A calendar may have at most {limit} overhauls.").format(limit=whole(MOST_OVERHAULS)),
            _("Leave out those of the smallest units."),
        )
        yield Fault(
            ~self.given("weeks") & ~(self.given("start_date") & self.given("end_date")),
            "weeks",
            "missing_value",
            _("The row does not say how long the overhaul takes."),
            _("Give its length, or its start and end dates."),
        )
        yield Fault(
            self.numbers("end_date") < self.numbers("start_date"),
            "end_date",
            "ends_before_start",
            _("{value} is before the start."),
            _("Correct one of the two."),
        )
        yield Fault(
            self.numbers("latest") < self.numbers("earliest"),
            "latest",
            "limits_clash",
            _("The latest start, week {value}, is before the earliest."),
            _("Correct one of the two."),
        )
        yield Fault(
            self.numbers("latest_end") - self.lengths() + 1 < np.fmax(self.numbers("earliest"), 1),
            "latest_end",
            "limits_clash",
            _("Even from its earliest start, the overhaul cannot end by week {value}."),
            _("Let it start earlier or end later."),
        )
        yield Fault(
            (self.texts("pinned") == "yes") & ~self.has_start(),
            "start_week",
            "missing_value",
            _("The overhaul is pinned, but has no start."),
            _("Give its start, or clear Pinned."),
        )
        yield Fault(
            np.array([read_weeks(text) is None for text in self.texts("forbidden")], bool),
            "forbidden",
            "bad_weeks",
            _(NOT_WEEKS),
            _(HOW_TO_WRITE_WEEKS),
        )


def read_weeks(text: str) -> tuple[int, ...] | None:
    """None for what is no list of weeks. A range may run over New Year, as 48-5 does."""
    weeks: set[int] = set()
    for part in filter(None, re.split(r"[,;\s]+", re.sub(r"\s*[-–~]\s*", "-", text))):
        ends = [int(end) if end.isdecimal() and len(end) < 3 else 0 for end in part.split("-")]
        if len(ends) > 2 or not all(1 <= end <= WEEKS for end in ends):
            return None
        steps = range((ends[-1] - ends[0]) % WEEKS + 1)
        weeks.update((ends[0] + step - 1) % WEEKS + 1 for step in steps)
    return tuple(sorted(weeks))


def typed_weeks(text: str, place: Place) -> tuple[int, ...]:
    """As `read_weeks`, for a setting."""
    weeks = read_weeks(text)
    if weeks is None:
        raise refusal(
            "bad_weeks", _(NOT_WEEKS).format(value=text[:60]), _(HOW_TO_WRITE_WEEKS), place
        )
    return weeks


def weeks_text(weeks: Sequence[int]) -> str:
    runs = groupby(enumerate(weeks), key=lambda pair: pair[1] - pair[0])
    spans = ([week for _place, week in run] for _gap, run in runs)
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in spans)
