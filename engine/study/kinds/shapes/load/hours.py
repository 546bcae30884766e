"""A load brought to one row for each hour, in order."""

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import whole
from engine.core.i18n import N_, _
from engine.core.problems import Problem
from engine.study.kinds.shapes.load.energy import ENERGY, ask_if_energy, power_unit, stated_step
from engine.study.kinds.shapes.load.moments import HOUR, PARTS_OF_A_DAY, is_early_sunday, moments_of
from engine.tables.cells import Cells
from engine.tables.columns import Column
from engine.tables.dates import SECONDS_PER_DAY as DAY
from engine.tables.dates import is_time_of_day, since_midnight
from engine.tables.options import OFF, Question, either, option
from engine.tables.recipe.looks import Look, Survey
from engine.tables.recipe.shapes import Shape
from engine.tables.recipe.suspects import ask_unread, ask_which_rows
from engine.tables.records import Records

_REGION = r"region|zone|area|node|country|지역|권역"
_PRICE = r"(?:/|per )[kmg]wh"
_SAME_HOUR = {"sum": N_("Add them up"), "mean": N_("Take their mean")}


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
        metered = [look for look in survey.unread() if look.is_numbers and look.is_headed(ENERGY)]
        if len(metered) == 1 and survey.is_open("load_mw") and not metered[0].is_headed(_PRICE):
            survey.guess("load_mw", metered[0])
        dated = next((look for look in survey.unread() if look.is_dates), None)
        if dated and survey.is_open("timestamp") and not _is_hourly(dated):
            survey.guess("timestamp", dated)
        clock = next((look for look in survey.unread() if look.is_clocks), None)
        if clock and not dated and survey.is_open("timestamp") and survey.is_open("hour"):
            survey.guess("hour", clock)

    def likeness(self, survey: Survey) -> int:
        """Moments at even steps of an hour or less, beside numbers."""
        steps = (abs(np.diff(look.moments())) for look in survey.looks[:4] if look.is_dates)
        is_even = any(
            len(s) > 10 and np.mean((s == s[0]) & (0 < s[0] <= HOUR)) > 0.9 for s in steps
        )
        if "load_mw" in survey.guessed:  # bare numbers, which may as well be ages
            return 3 if _is_smooth(survey["load_mw"]) else -3
        return 6 * (is_even and any(look.is_numbers for look in survey.looks))

    def prepare(self, records: Records) -> None:
        """An energy's unit; and times of day, as numbers of hours."""
        if "load_mw" in records.raw and (unit := power_unit(records)):
            records.told_units["load_mw"] = unit
        if (raw := records.raw.get("hour")) and all(map(is_time_of_day, raw.texts)):
            seconds = np.array([*map(since_midnight, raw.texts)], dtype=float)[raw.codes]
            if seconds[0] > 0 == seconds[-1] and seconds[0] <= HOUR:  # each names its period's end
                seconds[seconds == 0] = DAY
            records.cells["hour"] = Cells(seconds / HOUR)
            del records.raw["hour"]

    def check(self, records: Records) -> None:
        """With no dates, only an unread column can show that a row is not an hour."""
        if "timestamp" in records.cells or "interval" in records.cells:
            return
        for look in records.unread():
            kinds, codes = len(look.raw.texts), look.raw.codes
            takes_turns = kinds > 1 and bool((codes[kinds:] == codes[:-kinds]).all())
            takes_turns &= len(codes) > kinds
            is_names = look.is_text and 1 < kinds < 24 and look.repeats
            if look.is_whole and takes_turns and kinds in PARTS_OF_A_DAY[1:]:
                ask_unread(records, look, ["interval"])
            elif is_names and (takes_turns or look.is_headed(_REGION)):
                ask_which_rows(records, look)

    def derive(self, records: Records) -> None:
        if records.options.steps.get("hours") == OFF or len(records.rows) < 2:
            return
        moments = moments_of(records)
        is_bare = not records.cells.keys() & {"timestamp", "hour", "interval"}
        if is_bare and (minutes := stated_step(records)):
            moments = np.asarray(np.arange(len(records.rows)) * 60 * minutes, float)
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
        is_change = is_early_sunday(moments) & (repeat == 1) & ("timestamp" in records.cells)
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
        ask_if_energy(records)
        if "load_mw" in records.told_units:
            mean = records.cells["load_mw"]
            records.cells["load_mw"] = Cells(mean.values * (HOUR / step), mean.unread)
            words = _("Add up the energy of every {minutes} minutes to hours.")
        records.guess(words.format(minutes=whole(step / 60)), "hours")
        if (is_short := rows < round(HOUR / step)).any():
            message = _(
                "Some hours lack a reading, and are the mean of the rest. See these rows: {rows}."
            )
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
