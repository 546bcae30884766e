"""Outage logs that name the station apart from the unit, or give a duration for the end."""

import re
from collections.abc import Set

import numpy as np

from engine.core.formatting import listed
from engine.core.i18n import N_, _
from engine.core.problems import Problem
from engine.study.kinds.shapes.deratings import Deratings
from engine.tables.cells import Cells
from engine.tables.columns import CellType, Column
from engine.tables.dates import SECONDS_PER_DAY, since_midnight
from engine.tables.options import either, option
from engine.tables.read_words import filled_if_merged
from engine.tables.recipe import REVISIONS, VOID_ROWS, Shape
from engine.tables.recipe.combining import tells_apart
from engine.tables.recipe.looks import Look, Survey
from engine.tables.recipe.rows import ask_to_skip, quoted
from engine.tables.recipe.suspects import ask_unread
from engine.tables.records import Records
from engine.tables.sheet import RawColumn, joined

_STATION = r"station|plant|site|facility|project|werk|central|usina|발전소|사업소|본부|电厂|発電所"
_NO_STATION = r"stat(?:us|e)\b|shift|crew|\bby\b|month|day|priority|categor|상태|구분|담당|요일"
_DURATION = (
    r"durat|down ?time|hours|\bhrs?\b|\(h\)|minutes|\bdays\b|dauer|durée|duraci|시간|기간|일수|时长"
)
_ACTUAL = r"\b(?:actual|act|ist|real|réel(?:le)?)\b|tatsächlich|실제|실적"
_ENDS = {
    "start": r"start|begin|\boff\b|anfang|inicio|début|시작|착수|착공|정지",
    "end": r"\bend|finish|return|\bon\b|\bfin\b|término|종료|완료|준공|복구|병입",
}
_MOSTLY = 0.8
_GOING_ON = re.compile(
    r"\W*(?:on-?going|open|in progress|continuing|still (?:out|off|open)|tb[acd]|offen|laufend"
    r"|andauernd|en curso|abiert[oa]|(?:진행|정지|정비|복구) ?중|미정|미복구|계속)\W*",
    re.IGNORECASE,
)
_LONGEST_HOURS = 1e6
_LONGEST_DAYS = 120  # of most outages, and of few lives


class Stations(Shape):
    columns = (
        Column(
            "station",
            N_("Station"),
            CellType.TEXT,
            tooltip=N_("Joined to the unit's name where two stations have a unit of one name."),
            spellings=(
                *("plant", "plant name", "station name", "site", "power station", "power plant"),
                *(
                    "facility",
                    "발전소",
                    "발전소명",
                    "사업소",
                    "사업소명",
                    "본부",
                    "kraftwerk",
                    "centrale",
                    "central",
                ),
            ),
        ),
    )

    def supplies(self, keys: Set[str]) -> Set[str]:
        return {"unit"} if "station" in keys else set()

    def fill(self, records: Records) -> None:
        if "station" in records.raw:
            records.raw["station"] = filled_if_merged(records.raw["station"])

    def prepare(self, records: Records) -> None:
        if "station" not in records.raw or "unit" in records.cells:
            return
        station = records.raw["station"]
        unit, header = records.raw.get("unit"), records.title("station")
        if unit is None:
            records.raw["unit"] = station
            words = _("Read each “{station}” as one unit.").format(station=header)
        elif tells_apart(station, unit) or records.options.decides("station"):
            records.raw["unit"] = joined([station, unit])
            words = _("Join “{station}” and “{unit}” as the unit's name.")
            words = words.format(station=header, unit=records.title("unit"))
        else:
            return
        records.tell_derived(words, "station")
        records.derived["unit"] = "station" if unit is None else "unit"

    def check(self, records: Records) -> None:
        unit = records.raw.get("unit")
        if unit is None:
            return
        if "unit" not in records.layout.positions and not records.options.decides("unit"):
            for look in records.unread():  # the units of that station
                is_next = look.position == records.layout.positions["station"] + 1
                if look.is_headed(r"unit|block|호기|机组|号機") or (is_next and look.is_whole):
                    ask_unread(records, look, ["unit"])
        for look in records.unread() if records.is_open("station") else ():
            # In any language, the station stands just before the unit.
            is_before = look.position + 1 == records.layout.positions.get("unit") and look.is_text
            is_other = look.position in records.filtered or look.is_headed(_NO_STATION)
            is_likely = look.is_headed(_STATION) or (is_before and look.repeats and not is_other)
            if is_likely and tells_apart(filled_if_merged(look.raw), unit):
                ask_unread(records, look, ["station"])


class ActualDates(Shape):
    """Beside the dates that were planned, those on which it happened count."""

    def recognise(self, survey: Survey) -> None:
        for key in _ENDS:
            found = [look for look in survey.unread() if _is_actual(look, key)]
            is_actual = key in survey.positions and survey[key].is_headed(_ACTUAL)
            is_free = not (is_actual or survey.options.decides(key))
            # One that is often empty may be filled only where it differs.
            if is_free and len(found) == 1 and found[0].raw.filled.mean() > _MOSTLY:
                survey.guess(key, found[0])

    def check(self, records: Records) -> None:
        for key in _ENDS:
            if key in records.raw and not records.options.decides(key):
                is_actual = records.look(records.layout.positions[key]).is_headed(_ACTUAL)
                for look in () if is_actual else records.unread():
                    if _is_actual(look, key):
                        ask_unread(records, look, [key])


def _is_actual(look: Look, key: str) -> bool:
    return look.is_headed(_ACTUAL) and look.is_headed(_ENDS[key]) and look.is_dates


class Ends(Shape):
    """An event's end, from its duration or from a time of day alone."""

    columns = (
        Column(
            "duration",
            N_("Duration"),
            tooltip=N_("How long the event lasted. It gives the end, where none is written."),
            spellings=(
                *("downtime", "down time", "outage hours", "outage duration", "event duration"),
                *(
                    "hours",
                    "length",
                    "dauer",
                    "durée",
                    "duración",
                    "정지시간",
                    "정지기간",
                    "지속시간",
                ),
                *("총시간", "소요시간"),
            ),
            unit="h",
        ),
    )

    def recognise(self, survey: Survey) -> None:
        if "duration" in survey.positions and survey["duration"].is_dates:
            survey.drop("duration")

    def likeness(self, survey: Survey) -> int:
        """Two columns of dates that lie days apart, and a few names that repeat."""
        dated = [look for look in survey.looks if look.is_dates][:2]
        if len(dated) < 2:
            return 0
        days = (dated[1].moments() - dated[0].moments()) / SECONDS_PER_DAY
        is_brief = np.mean((days >= 0) & (days < _LONGEST_DAYS)) > 0.7
        has_names = any(look.is_text and look.repeats for look in survey.looks)
        return int(is_brief) * (4 + 2 * has_names)

    def prepare(self, records: Records) -> None:
        if "end" in records.raw:
            _blank_open_ends(records)
        if "duration" in records.raw and "end" in records.raw:
            duration, is_ended = records.raw["duration"], records.raw["end"].filled
            if not (duration.filled & ~is_ended).any():
                records.leave_unread("duration")

    def derive(self, records: Records) -> None:
        if "start" in records.cells:
            _end_from_clock(records)
            _end_from_duration(records)

    def check(self, records: Records) -> None:
        lacks_end = records.is_open("end") and records.is_open("duration")
        for look in records.unread():
            if look.is_clocks:
                _ask_about_clock(records, look, ["end", "duration"] * lacks_end)
            elif not lacks_end:
                continue
            elif look.is_dates:
                ask_unread(records, look, ["end"])
            elif look.is_numbers and (look.is_headed(_DURATION) or _is_last_resort(look, records)):
                ask_unread(records, look, ["duration"])


LOG_SHAPES = (
    VOID_ROWS,
    REVISIONS,
    Stations(),
    ActualDates(),
    Ends(),
    Deratings(),
)


def _blank_open_ends(records: Records) -> None:
    end = records.raw["end"]
    is_open = np.array(
        [text[:1] not in "0123" and bool(_GOING_ON.fullmatch(text)) for text in end.texts.tolist()]
    )
    if is_open.any():
        records.raw["end"] = RawColumn(np.where(is_open, "", end.texts), end.codes)
        message = _("These were read as empty cells: {words}.")
        words = listed(map(quoted, end.texts[is_open]))
        records.warn("read_as_empty", message.format(words=words), "end")


def _ask_about_clock(records: Records, look: Look, keys: list[str]) -> None:
    """A time of day may belong to any date that is read and has none."""
    layout = records.layout
    bare = [
        key
        for key in ("start", "end")
        if key in layout.positions and not np.nansum(records.cells[key].values % SECONDS_PER_DAY)
    ]
    if keys or (bare and not look.is_headed(r"down ?time|durat|dauer|durée|기간|소요")):
        ask_unread(records, look, keys, clock_of=bare)


def _is_last_resort(look: Look, records: Records) -> bool:
    """Numbers just after the start, in a log in which nothing ends."""
    start = records.layout.clocks.get("start", records.layout.positions.get("start", -2))
    return look.position == start + 1


def _end_from_clock(records: Records) -> None:
    end = records.cells.get("end")
    if end is None or end.unread is None:
        return
    texts, codes = Cells(end.unread).categories
    clock = np.array([*map(since_midnight, texts)], dtype=float)[codes]
    start = records.cells["start"].values
    rows = np.flatnonzero(~np.isnan(clock + start))
    if len(rows):
        moment = start - start % SECONDS_PER_DAY + clock
        moment += SECONDS_PER_DAY * (moment < start)
        records.cells["end"] = end.replaced(rows, Cells(moment[rows]))
        words = _("Read a time of day in “{header}” as the first such time after the start.")
        records.tell_derived(words.format(header=records.title("end")), "end", "end")


def _end_from_duration(records: Records) -> None:
    if not (duration := records.cells.get("duration")):
        return
    start = records.cells["start"].values
    end = records.cells.get("end") or Cells(np.full(len(start), np.nan))
    rows = np.flatnonzero(end.is_blank & ~duration.is_blank)
    hours = np.where(abs(duration.values) < _LONGEST_HOURS, duration.values, np.nan)
    is_bad = end.is_blank & ~duration.is_blank & np.isnan(hours)
    derived = Cells(start + np.round(3600 * hours), np.where(is_bad, "?", "").astype(object))
    if is_bad.any() and not records.options.skip_bad_rows:
        _ask_about_duration(records, int(np.argmax(is_bad)))
    elif not _has_unit(records):
        _ask_unit(records)
    records.cells["end"] = end.replaced(rows, derived.take(rows))
    words = _("Take the end from the start and “{header}”, in {unit}.")
    unit = records.units.get("duration") or "h"
    records.tell_derived(
        words.format(header=records.title("duration"), unit=_(unit)), "duration", "end"
    )


def _has_unit(records: Records) -> bool:
    """90 may be hours or minutes. The column's own name is in hours, as 시간 is."""
    header, raw = records.header("duration"), records.raw.get("duration")
    if raw is None or records.units["duration"] or re.search("^duration$|(?i:hour)|시간", header):
        return True
    return any(re.search(r":|\d ?[^\W\d]", text) for text in raw.texts[:50])


def _ask_unit(records: Records) -> None:
    units = ("h", "min", "days")
    ways = either(option("--column-unit", "duration", unit) for unit in units)
    remedy = _("Say what they are, with {options}.").format(options=ways)
    problem = Problem(
        "unknown_unit", _("The durations have no unit."), remedy, records.place("duration")
    )
    records.ask(problem, ((_(unit), records.options.with_unit("duration", unit)) for unit in units))


def _ask_about_duration(records: Records, row: int) -> None:
    written = records.raw["duration"].text(row) if "duration" in records.raw else ""
    message = _("“{value}” is not a duration.").format(value=written[:60])
    remedy = _("Write it as 5.5 or 5:30.")
    ask_to_skip(records, Problem("not_a_duration", message, remedy, records.place("duration", row)))
