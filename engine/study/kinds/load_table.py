"""The table of hourly load, and the shapes in which files hold it."""

from collections.abc import Iterator

import numpy as np

from engine.core.i18n import N_, _
from engine.study.kinds.shapes.load.days import DayRows
from engine.study.kinds.shapes.load.hours import Hours
from engine.tables.checks import Fault
from engine.tables.columns import CellType, Column
from engine.tables.dates import SECONDS_PER_DAY
from engine.tables.table import Table

MOST_LOAD = 1e9  # MW


class LoadTable(Table):
    title = N_("Hourly load")
    bare_column = "load_mw"
    is_series = True
    shapes = (DayRows(), Hours())
    stack_label = "interval"
    columns = (
        Column(
            "load_mw",
            N_("Load"),
            tooltip=N_("One row for each hour, in order, from the first hour of a day."),
            spellings=("demand", "system load", "mw", "부하", "수요", "전력수요"),
            required=True,
            unit="MW",
            minimum=-MOST_LOAD,  # a net load, less wind and solar
            maximum=MOST_LOAD,
        ),
        Column(
            "hour",
            N_("Hour"),
            tooltip=N_("Optional, to find gaps: the hour of the day or of the year."),
            spellings=("hour ending", "hour of year", "hour of day"),
            minimum=0,
        ),
        Column(
            "timestamp",
            N_("Date and time"),
            CellType.DATE,
            tooltip=N_("Optional, to find gaps."),
            spellings=("datetime", "date", "일시", "기준일시", "날짜", "일자"),
            width=16,
        ),
    )

    def faults(self) -> Iterator[Fault]:
        hour, moment = self.numbers("hour"), self.numbers("timestamp")
        step, last_hour = np.diff(hour, prepend=np.nan), np.roll(hour, 1)
        starts_again = (hour <= 1) & (last_hour - hour >= 23)
        hours_on = np.diff(moment, prepend=np.nan) / 3600
        days, seconds = np.divmod(moment, SECONDS_PER_DAY)
        if np.nansum(seconds):
            # Clocks change by an hour early on a Sunday; day 0 was a Thursday.
            clocks_change = (days % 7 == 3) & (seconds <= 4 * 3600) & (abs(hours_on - 1) == 1)
            off_step = (abs(hours_on - 1) > 0.02) & ~clocks_change
        elif self.given("hour").any():
            off_step = (hours_on < 0) | (hours_on > 24)
        else:  # dates alone: each must have its 24 rows
            off_step = abs(hours_on - np.where(np.arange(len(self)) % 24, 0, 24)) > 0
        for key, rows in (("hour", (abs(step - 1) > 0) & ~starts_again), ("timestamp", off_step)):
            yield Fault(
                rows,
                key,
                "gap_in_load",
                _("{value} is not one hour after the row before."),
                _("Give one row for each hour, in order, or clear this column."),
            )
