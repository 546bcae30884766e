"""Life records with a start and an end: the bounds of a failure, or two dates."""

import re
from collections.abc import Set

import numpy as np

from engine.core.arrays import Bools, Floats, Texts
from engine.core.i18n import N_, _
from engine.core.problems import Problem
from engine.tables.cells import Cells
from engine.tables.columns import Column
from engine.tables.numerals import Numerals
from engine.tables.options import Question, option
from engine.tables.recipe.looks import Survey
from engine.tables.recipe.shapes import Shape
from engine.tables.recipe.suspects import GROUPING, ask_unread
from engine.tables.records import Records
from engine.tables.sheet import RawColumn
from engine.tables.words import folded, squashed

_OPEN = re.compile(r"[*.\-–—]+|[+-]?(?:∞|inf(?:inity)?)|n/?a|nan|null|none")
_LEFT = ("left", "leftcensored", "l", "좌측중도절단")
_INSPECTED = re.compile(r"inspect|점검|검사", re.IGNORECASE)
_TAG = re.compile(r"[^\W\d_][ ._#/-]?\d|\d[._/-]?[A-Z]")  # P-101, 1A
_MACHINES = (
    r"\b(?:pump|fan|motor|mill|valve|compressor|blower|machine|conveyor|gearbox|turbine|engine"
    r"|location|serial|tag)\b|펌프|전동기|밸브|미분기|설비|기기|위치"
)


class Bounds(Shape):
    """The state follows from a lower and an upper bound. `*`, a blank and inf are open."""

    columns = (
        Column(
            "lower",
            N_("Lower bound"),
            tooltip=N_("The last age at which the item was seen working."),
            spellings=(
                "left",
                "start",
                "start time",
                "from",
                "low",
                "lower time",
                "lower limit",
                "interval start",
                "time lower",
                "하한",
                "구간시작",
            ),
            own_unit=True,
        ),
        Column(
            "upper",
            N_("Upper bound"),
            tooltip=N_("The first age at which it was seen failed. Blank: it has not failed."),
            spellings=(
                "right",
                "end",
                "to",
                "stop",
                "high",
                "upper time",
                "upper limit",
                "time upper",
                "상한",
            ),
            own_unit=True,
        ),
    )

    def recognise(self, survey: Survey) -> None:
        for keys, dated in ((("lower",), "installed"), (("upper", "time_end"), "removed")):
            for key in keys:
                if key in survey.positions and survey[key].is_dates and not survey.has("time"):
                    survey.move(key, dated)
        has_time = "time" in survey.positions
        if has_time and survey.has("lower") and survey["time"].is_headed(r"\bend\b"):
            survey.move("time", "upper")  # "State end time" stood in for it
        if survey.has("time"):
            survey.drop("lower", "upper")
        elif survey.has("lower"):
            survey.move("time_end", "upper")
        if not (survey.has("upper") and (survey.has("lower") or survey.has("time"))):
            survey.drop("lower", "upper")

    def supplies(self, keys: Set[str]) -> Set[str]:
        return {"time"} if {"lower", "upper"} <= keys else set()

    def prepare(self, records: Records) -> None:
        for key in _bounds_in(records) or ():
            blank_open_marks(records, key)

    def derive(self, records: Records) -> None:
        if not (keys := _bounds_in(records)):
            _derive_left(records)
            return
        low, high = (records.cells[key] for key in keys)
        stated = _states(records)
        is_open = high.is_blank
        outlives = (stated == "S") & (high.values > low.values)
        if outlives.any() and not _INSPECTED.search(records.header(keys[0])):
            _ask_if_entry(records, keys)
        is_left = _is_left(stated)
        is_exact = (low.values == high.values) | ((stated == "F") & (is_open | low.is_blank))
        state = np.where(is_exact, "F", np.where(is_open, "S", "I")).astype(object)
        state = np.where(is_left, "I", np.where(np.isin(stated, ("", "F")), state, stated))
        latest = np.fmax(low.values, high.values)
        earliest = np.where(low.is_blank & ~is_open, 0.0, low.values)
        is_interval, from_new = state == "I", is_left & ~(high.values > low.values)
        time = np.where(is_interval, np.where(from_new, 0.0, earliest), latest)
        end = np.where(is_interval, np.where(from_new, latest, high.values), np.nan)
        records.cells["time"], records.cells["time_end"] = _like(time, low), _like(end, high)
        records.cells["state"] = Cells(state)
        words = _("Take each state from the bounds “{lower}” and “{upper}”.")
        words = words.format(lower=records.title(keys[0]), upper=records.title(keys[1]))
        records.tell_derived(words, keys[1], "time_end", "state")
        records.derived["time"] = keys[0]

    def check(self, records: Records) -> None:
        """Under any header, the numbers may show an upper bound, or an age of entry before both."""
        if "time" not in records.cells:
            return
        time, has_bounds = records.cells["time"].values, bool(_bounds_in(records))
        key = "entry" if has_bounds else "upper"
        for look in records.unread() if records.is_open(key) else ():
            is_open = np.array([*map(_is_open_mark, look.raw.texts)])[look.raw.codes]
            values = Numerals(look.raw.texts.tolist()).point[look.raw.codes]
            if has_bounds:
                is_near = np.median(values) > 0.02 * np.median(time) and values.max() > 9
                fits = (
                    is_near and not (values > time)[time > 0].any() and not look.is_headed(GROUPING)
                )
            else:
                is_bound = (values >= time) | is_open | ~look.raw.filled
                fits = (
                    is_bound.all() and (values > time).any() and (is_open | (values == time)).any()
                )
            if fits:
                ask_unread(records, look, [key])


class DatedLives(Shape):
    """Parts that are changed again and again, unlike the assets of a register."""

    def recognise(self, survey: Survey) -> None:
        """Whatever its header, a column of tags or machines before the dates names the items."""
        if "installed" in survey.positions and survey.is_open("item"):
            names = [
                look
                for look in survey.unread()
                if look.position < survey.positions["installed"]
                and look.is_text
                and (look.is_headed(_MACHINES) or all(map(_TAG.search, look.words)))
            ]
            if names:
                survey.guess("item", max(names, key=lambda look: len(look.words)))

    def likeness(self, survey: Survey) -> int:
        if "installed" not in survey.positions or "time" in survey.positions:
            return 0
        if ":" in "".join(survey["installed"].words):  # events, timed to the minute
            return -3
        is_changed = "removed" in survey.positions and survey["removed"].raw.filled.mean() > 0.5
        recurs = "item" in survey.positions and "item" not in survey.guessed
        recurs = recurs and survey["item"].repeats
        return 2 * (bool(is_changed) + recurs) - 3


def _bounds_in(records: Records) -> tuple[str, str] | None:
    given = {*records.raw, *records.cells}
    low = "lower" if "lower" in given else "time"
    if {low, "upper"} <= given:
        return low, "upper"
    if not {"time", "time_end"} <= given:
        return None
    is_sheet = "state" not in given or _INSPECTED.search(records.header("time"))
    return ("time", "time_end") if is_sheet else None


def blank_open_marks(records: Records, key: str) -> None:
    if raw := records.raw.get(key):
        is_open = [*map(_is_open_mark, raw.texts)]
        records.raw[key] = RawColumn(np.where(is_open, "", raw.texts), raw.codes)


def _is_open_mark(text: str) -> bool:
    return len(text) < 10 and bool(_OPEN.fullmatch(folded(text)))


def _states(records: Records) -> Texts:
    cells = records.cells.get("state")
    return cells.values if cells else np.full(len(records.rows), "", dtype=object)


def _is_left(states: Texts) -> Bools:
    labels, codes = Cells(states).categories
    return np.array([squashed(label) in _LEFT for label in labels], dtype=bool)[codes]


def _like(values: Floats, source: Cells) -> Cells:
    """A cell that could not be read stays so."""
    return Cells(np.where(source.is_unread, np.nan, values), source.unread)


def _derive_left(records: Records) -> None:
    """An item that was found failed at its first inspection failed between 0 and then."""
    if "time" not in records.cells or not (is_left := _is_left(_states(records))).any():
        return
    time = records.cells["time"]
    ends = records.cells.get("time_end") or Cells(np.full(len(is_left), np.nan))
    is_left &= ~np.isnan(time.values)
    end = np.where(is_left, np.fmax(time.values, ends.values), ends.values)
    records.cells["time_end"] = _like(end, ends)
    records.cells["time"] = _like(np.where(is_left, 0.0, time.values), time)
    records.cells["state"] = Cells(np.where(is_left, "I", _states(records)))
    words = _("Read left-censored rows as intervals from 0 to their time.")
    records.tell_derived(words, "time", "time", "time_end")


def _ask_if_entry(records: Records, keys: tuple[str, str]) -> None:
    """A survivor has no upper bound, so these are the start and the end of its watching."""
    start, end = (records.layout.reference(records.layout.positions.get(key, 0)) for key in keys)
    options = records.options.without_choices_for(*keys)
    message = _("Suspended rows have an end, so “{start}” is no lower bound of a failure.")
    remedy = _("If it is the age at which observation began, use {options}.").format(
        options=f"{option('--column', 'entry', start)} {option('--column', 'time', end)}"
    )
    answer = _("Observation began at “{start}”, and ended at “{end}”").format(start=start, end=end)
    problem = Problem(
        "bounds_of_survivors", message.format(start=start), remedy, records.place(keys[0])
    )
    answers = [(answer, options.with_column("entry", start).with_column("time", end))]
    records.questions.append(Question(problem, answers))
