"""A load with a row for each day."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from engine.study.kinds.shapes.load.moments import PARTS_OF_A_DAY
from engine.tables.recipe.looks import Survey
from engine.tables.recipe.shapes import Shape
from engine.tables.records import Records

_HOUR_HEADER = re.compile(r"\D{,12}?(\d{1,4})(?::(\d\d))?(?::00)?(?: ?[-~–] ?[\d:]+)?\D{,12}")


class DayRows(Shape):
    """A row for each day, and a column for each hour or part of one."""

    def header_in(self, top: Mapping[int, list[str]]) -> int | None:
        return next((at for at, row in list(top.items())[:15] if hour_columns(row)), None)

    def recognise(self, survey: Survey) -> None:
        hours = hour_columns([look.header for look in survey.looks])
        if hours and not survey.options.decides("load_mw"):
            survey.drop(*(key for key, at in survey.positions.items() if at in hours), "hour")
            survey.positions["load_mw"], survey.stacked["load_mw"] = hours[0], hours

    def likeness(self, survey: Survey) -> int:
        return 4 * bool(survey.stacked)

    def derive(self, records: Records) -> None:
        """A 25th hour is filled on one day of the year."""
        parts = len(records.layout.stacked.get("load_mw", ()))
        if parts > 24 and "interval" in records.cells:
            is_extra = records.cells["interval"].values > parts - parts % 24
            records.take(np.flatnonzero(~(is_extra & records.cells["load_mw"].is_blank)))


def hour_columns(headers: Sequence[str]) -> tuple[int, ...]:
    """The run of headers such as 1시, HE01, 00:30 or 0-1 that count through one day."""
    if len(headers) < 24:
        return ()
    found = [_HOUR_HEADER.fullmatch(header) for header in headers]
    minutes = np.array([int(m[1]) * 60 + int(m[2] or 0) if m else np.nan for m in found])
    for first in np.flatnonzero(minutes[:-23] <= 6000).tolist():
        step = minutes[first + 1] - minutes[first]
        steps = np.diff(minutes[first:], append=np.nan)
        is_next = (steps == step) | (steps == step - 24 * 60)  # the last may be 00:00
        count = int(np.argmin(is_next)) + 1
        is_day = any(count in (parts, parts + parts // 24) for parts in PARTS_OF_A_DAY)
        if is_day and step > 0 and minutes[first] in (0, step):
            return tuple(range(first, first + count))
    return ()
