"""Loads with a row a day, newest first, or by parts of an hour."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import whole
from engine.core.i18n import N_, _
from engine.core.problems import Problem
from engine.tables.cells import Cells
from engine.tables.columns import Column
from engine.tables.dates import SECONDS_PER_DAY as DAY
from engine.tables.options import OFF, Question, either, option
from engine.tables.recipe.looks import Look, Survey
from engine.tables.recipe.shapes import Shape
from engine.tables.records import Records

HOUR = 3600.0
_HOUR_HEADER = re.compile(r"\D{,12}?(\d{1,4})(?::(\d\d))?(?::00)?(?: ?[-~–] ?[\d:]+)?\D{,12}")
_PARTS_OF_A_DAY = (24, 48, 72, 96, 144, 288)
_SAME_HOUR = {"sum": N_("Add them up"), "mean": N_("Take their mean")}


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


class Hours(Shape):
    """One row for each hour, in order."""

    columns = (
        Column(
            "interval",
            N_("Interval"),
            tooltip=N_("The number of the half or quarter hour within its day."),
            spellings=("period", "settlement period", "trading period", "trading interval", "구간"),
        ),
    )

    def recognise(self, survey: Survey) -> None:
        for key in ("hour", "interval"):
            if key in survey.positions and survey[key].is_dates:
                survey.move(key, "timestamp")
                survey.drop(key)
        if "interval" in survey.positions and not survey["interval"].is_whole:
            survey.drop("interval")
        dated = next((look for look in survey.unread() if look.is_dates), None)
        if dated and survey.is_open("timestamp") and not _is_hourly(dated):
            survey.guess("timestamp", dated)

    def likeness(self, survey: Survey) -> int:
        """Moments at even steps of an hour or less, beside numbers."""
        steps = (abs(np.diff(look.moments())) for look in survey.looks[:4] if look.is_dates)
        is_even = any(
            len(s) > 10 and np.mean((s == s[0]) & (0 < s[0] <= HOUR)) > 0.9 for s in steps
        )
        if "load_mw" in survey.guessed:  # bare numbers, which may as well be ages
            return 3 if _is_smooth(survey["load_mw"]) else -3
        return 6 * (is_even and any(look.is_numbers for look in survey.looks))

    def derive(self, records: Records) -> None:
        if records.options.steps.get("hours") == OFF or len(records.rows) < 2:
            return
        moments = _moments(records)
        if moments is None:
            return
        if np.median(np.diff(moments)) < 0:
            order = len(moments) - 1 - np.argsort(moments[::-1], kind="stable")
        else:
            order = np.argsort(moments, kind="stable")
        if (np.diff(order) != 1).any():
            records.take(order)
            records.guess(_("Put the rows in time order."), "hours")
        moments = moments[order]
        repeat = np.arange(len(moments)) - np.searchsorted(moments, moments)
        is_change = _is_early_sunday(moments) & (repeat == 1) & ("timestamp" in records.cells)
        if ((repeat > 0) & ~is_change).any():
            if not (way := records.options.steps.get("same_hour", "")) or way not in _SAME_HOUR:
                _ask_about_repeats(records, moments, int(np.argmax((repeat > 0) & ~is_change)))
                return
            moments, codes = np.unique(moments, return_inverse=True)
            _gather(records, codes, way == "mean")
            words = _("Several rows for one time: {way}.").format(way=_(_SAME_HOUR[way]))
            records.guess(words, "same_hour")
            repeat = np.zeros(len(moments), np.int64)
        _to_hours(records, moments, repeat)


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
        is_day = any(count in (parts, parts + parts // 24) for parts in _PARTS_OF_A_DAY)
        if is_day and step > 0 and minutes[first] in (0, step):
            return tuple(range(first, first + count))
    return ()


def _is_smooth(look: Look) -> bool:
    """Whether each number is near the last, and they rise and fall."""
    if len(look.raw.codes) < 24 or len(look.numbers) != len(look.raw.texts):
        return False
    values = look.numbers[look.raw.codes]
    steps = np.diff(values)
    return bool(steps.min() < 0 < steps.max() and np.std(steps) < 0.7 * np.std(values))


def _is_hourly(look: Look) -> bool:
    steps = np.diff(look.moments())
    by_day = np.where(np.arange(1, len(steps) + 1) % 24, 0, DAY)
    return bool((steps == HOUR).all() or (steps == by_day).all())


def _is_early_sunday(moments: Floats) -> np.ndarray:
    """When clocks change. Day 0 was a Thursday."""
    days, seconds = np.divmod(moments, DAY)
    return np.asarray((days % 7 == 3) & (seconds <= 4 * HOUR))


def _moments(records: Records) -> Floats | None:
    """Each row's time in seconds. None where it is not known, or where all is in order."""
    stamp, hour, part = (
        cells.values
        if (cells := records.cells.get(key)) and not np.isnan(cells.values).any()
        else None
        for key in ("timestamp", "hour", "interval")
    )
    if stamp is not None and (stamp % DAY).any():
        # The hour that ends at midnight is often written as 00:00 of the same day.
        before = np.diff(stamp, prepend=np.nan)
        return np.asarray(
            stamp + DAY * ((stamp % DAY == 0) & (before > -DAY) & (before <= HOUR - DAY))
        )
    if part is not None:
        number = part - min(1, part.min())
        if hour is not None and number.max() < 12:
            return _within_days(stamp, hour - min(1, hour.min()) + number / (number.max() + 1))
        parts = min(_PARTS_OF_A_DAY, key=lambda parts: abs(parts - number.max() - 1))
        if abs(parts - number.max() - 1) <= parts // 24:
            return _within_days(stamp, number * 24 / parts)
    if hour is not None and hour.max() <= 25:
        return _within_days(stamp, hour - (hour.min() if hour.min() <= 1 else 0))
    if hour is not None:
        return np.asarray((hour - hour.min()) * HOUR)
    if stamp is None:
        return None
    _days, day, rows = np.unique(stamp, return_inverse=True, return_counts=True)
    if (rows[:-1] != 24).any() or rows[-1] > 24:
        return stamp if rows.max() > 25 else None
    within = np.empty(len(stamp))
    within[np.argsort(day, kind="stable")] = np.arange(len(stamp)) % 24
    return np.asarray(stamp + HOUR * (23 - within if stamp[0] > stamp[-1] else within))


def _within_days(stamp: Floats | None, hours: Floats) -> Floats:
    if stamp is None:
        steps = np.diff(hours, prepend=hours[0])
        turns = np.cumsum(steps < -12) if np.median(steps) >= 0 else np.cumsum(-1 * (steps > 12))
        return np.asarray(turns * DAY + hours * HOUR)
    # A Sunday of 23 or 25 hours moves all later hours, which are then in one time throughout.
    days, day = np.unique(stamp, return_inverse=True)
    length = np.zeros(len(days))
    np.maximum.at(length, day, np.floor(hours) + 1)
    extra = np.where(_is_early_sunday(days) & (abs(length - 24) == 1), length - 24, 0)
    return np.asarray(stamp + (hours + (np.cumsum(extra) - extra)[day]) * HOUR)


def _to_hours(records: Records, moments: Floats, repeat: Ints) -> None:
    steps = np.diff(np.unique(moments))
    step = float(np.median(steps)) if len(steps) else HOUR
    step = round(step, 0 if step < 60 else -1)
    if 0 < step < HOUR and HOUR % step == 0:
        names_ends = moments[0] % HOUR == step and moments[-1] % HOUR == 0
        hours = (moments - step * names_ends) // HOUR
        keys, codes, rows = np.unique(2 * hours + repeat, return_inverse=True, return_counts=True)
        _gather(records, codes, is_mean=True)
        moments = keys // 2 * HOUR
        words = _("Average the loads of every {minutes} minutes to hours.")
        records.guess(words.format(minutes=whole(step / 60)), "hours")
        if (is_short := rows < round(HOUR / step)).any():
            message = _("Some hours lack a reading, and are the mean of the rest: see rows {rows}.")
            records.warn(
                "short_hours", message.format(rows=records.listed_rows(is_short)), "load_mw"
            )
    elif "interval" not in records.cells and not any(
        one.rows.any() for one in records.kind(records.cells).faults()
    ):
        return
    key = "timestamp" if "timestamp" in records.cells else "hour"
    if key == "hour" and "hour" in records.cells and step >= HOUR:
        return  # its own numbers name any gap best
    records.cells.pop("hour", None)
    records.cells[key] = Cells(moments if key == "timestamp" else (moments - moments[0]) / HOUR + 1)
    records.derived[key] = key


def _gather(records: Records, codes: Ints, is_mean: bool) -> None:
    """One row for each code. A cell that is no number stands for its whole group."""
    loads = records.cells["load_mw"].values
    total = np.bincount(codes, loads) / (np.bincount(codes) if is_mean else 1)
    order = np.lexsort((~np.isnan(loads), codes))
    records.take(order[np.searchsorted(codes[order], np.arange(len(total)))])
    records.cells["load_mw"] = Cells(total, records.cells["load_mw"].unread)
    records.derived["load_mw"] = "load_mw"


def _ask_about_repeats(records: Records, moments: Floats, row: int) -> None:
    """An unread column may tell the rows of one time apart."""
    options, same = records.options, np.flatnonzero(moments == moments[row])
    apart = [look for look in records.unread() if len(set(look.raw.codes[same])) == len(same)]
    look = min(apart, key=lambda look: len(look.raw.texts), default=None)
    answers, ways = [], []
    if look and len(look.raw.texts) <= len(same) + 4:
        header = records.layout.reference(look.position)
        if look.is_whole and records.is_open("interval") and len(same) > 3:
            name = _("“{header}” numbers the parts of the day").format(header=header)
            answers.append((name, options.with_column("interval", header)))
            ways.append(option("--column", "interval", header))
        else:
            for word in look.words[:4]:
                keeping = _("Keep only “{value}”").format(value=word)
                answers.append((keeping, options.with_filter(header, [word])))
            ways.append(option("--keep", header, look.words[0]))
    if len(same) < 24:
        answers += [
            (_(said), options.with_step("same_hour", way)) for way, said in _SAME_HOUR.items()
        ]
        ways += [option("--step", "same_hour", way) for way in reversed(_SAME_HOUR)]
    key = next(key for key in ("timestamp", "hour", "interval") if key in records.cells)
    message = _("Several rows are for one time: {rows}.")
    message = message.format(rows=records.listed_rows(moments == moments[row]))
    remedy = _("Give each row its time of day.")
    if ways:
        remedy = _("Say what they are, with {options}.").format(options=either(ways))
    problem = Problem("repeated_hour", message, remedy, records.place(key, row))
    records.questions.append(Question(problem, answers, "", look.position if look else None))
