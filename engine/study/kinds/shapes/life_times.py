"""Life records whose times stand in two columns."""

import re
from collections.abc import Set

import numpy as np

from engine.core.arrays import Bools, Floats, Texts
from engine.core.i18n import N_, _
from engine.core.problems import Problem
from engine.tables.cells import Cells
from engine.tables.columns import Column
from engine.tables.options import Question, option
from engine.tables.recipe.looks import Look, Survey
from engine.tables.recipe.shapes import Shape
from engine.tables.recipe.suspects import ask_unread
from engine.tables.records import Records
from engine.tables.sheet import RawColumn
from engine.tables.words import folded, squashed

_OPEN = re.compile(r"[*.\-–—]+|[+-]?(?:∞|inf(?:inity)?)|n/?a|nan|null|none")
_LEFT = ("left", "leftcensored", "l", "좌측중도절단")
_INSPECTED = re.compile(r"inspect|점검|검사", re.IGNORECASE)
_SURVIVING = r"susp|cens|surviv|running|unfail|not fail|in service|zensi|절단|운전 ?중|생존|미고장"
_TIME = (
    r"time|hour|\bhrs?\b|\(h\)|\bdays?\b|week|month|\byears|cycle|\bage\b|\blife|mile|\bkm\b|upper"
    r"|\b(?:end|stop|start|entry|right|to)\b|zeit|stunden|temps|heures|tiempo|horas|시간|수명|时间|時間"
)
_NO_AGE = r"repair|down|outage|cost|wait|lead|labou?r|mttr|date|\bper\b|수리|정비|정지|복구|비용"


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
            _blank_open_marks(records, key)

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


class Suspensions(Shape):
    """A column of failures beside a column of suspensions: their times, or their numbers."""

    columns = (
        Column(
            "suspension_time",
            N_("Suspension time"),
            tooltip=N_("Ages of items that have not failed, beside the ages at failure."),
            spellings=(
                *("suspension times", "suspensions", "suspended times", "survivors"),
                *("censored time", "censored times", "censoring time", "censoring times"),
                *("right censored times", "survivor times", "time suspended", "중도절단시간"),
            ),
            own_unit=True,
        ),
        Column(
            "suspension_count",
            N_("Number suspended"),
            tooltip=N_("How many items had not failed at this age, beside a count of failures."),
            spellings=("number censored", "no censored", "n censored", "n censor", "중도절단수"),
        ),
    )

    def recognise(self, survey: Survey) -> None:
        if survey.has("state") or not survey.has("time"):
            survey.drop("suspension_time", "suspension_count")
        elif "suspension_time" in survey.positions and "time" in survey.positions:
            # Beside a plain "Hours", "Suspensions" may as well be how many.
            is_beside_failures = survey["time"].is_headed("fail|고장")
            if not (is_beside_failures or survey["suspension_time"].is_headed(_TIME)):
                survey.drop("suspension_time")

    def prepare(self, records: Records) -> None:
        for key in ("time", "suspension_time") if "suspension_time" in records.raw else ():
            _blank_open_marks(records, key)

    def derive(self, records: Records) -> None:
        for source, key in (("suspension_time", "time"), ("suspension_count", "count")):
            if source not in records.cells:
                continue
            size, beside = len(records.rows), records.cells[source]
            if key not in records.cells:
                _ask_for_failures(records)
                return
            both = records.cells[key].joined(beside)
            kept = np.flatnonzero(~both.is_blank)
            records.take(kept % size)
            records.cells[key] = both.take(kept)
            records.cells["state"] = Cells(np.where(kept < size, "F", "S").astype(object))
            words = _("Stack “{first}” as failures and “{second}” as suspensions.")
            words = words.format(first=records.title(key), second=records.title(source))
            records.tell_derived(words, source, "state")
            records.derived[key] = key
            return

    def check(self, records: Records) -> None:
        """A second column of times."""
        if "time" not in records.raw or "installed" in records.raw:
            return
        has_states = "state" in records.cells
        for look in records.unread():
            if not look.is_numbers or look.is_dates or look.is_headed(_NO_AGE):
                continue
            is_survivors = not has_states and look.is_headed(_SURVIVING)
            # A list of its own, shorter or longer than the times, in any language.
            is_list = not has_states and _is_list_beside(look, records)
            is_time = look.is_headed(_TIME) and not records.options.decides("time")
            if is_survivors or is_list or (is_time and not _is_same_time(look, records)):
                keys = [] if has_states else ["suspension_time"]
                counts = ("count" in records.cells) + sum(one.is_whole for one in records.unread())
                keys += ["suspension_count"] * (is_survivors and look.is_whole and counts > 1)
                keys += [] if is_survivors else ["upper", "entry"]
                if keys := list(filter(records.is_open, keys)):
                    ask_unread(records, look, keys)


class DatedLives(Shape):
    """Parts that are changed again and again, unlike the assets of a register."""

    def likeness(self, survey: Survey) -> int:
        if "installed" not in survey.positions or "time" in survey.positions:
            return 0
        if ":" in "".join(survey["installed"].words):  # events, timed to the minute
            return -3
        is_changed = "removed" in survey.positions and survey["removed"].raw.filled.mean() > 0.5
        recurs = "item" in survey.positions and survey["item"].repeats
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


def _blank_open_marks(records: Records, key: str) -> None:
    if raw := records.raw.get(key):
        is_open = [len(text) < 10 and bool(_OPEN.fullmatch(folded(text))) for text in raw.texts]
        records.raw[key] = RawColumn(np.where(is_open, "", raw.texts), raw.codes)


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


def _is_list_beside(look: Look, records: Records) -> bool:
    times, own = records.raw["time"], records.sheet.columns[look.position].filled
    is_longer = own[records.layout.first_row :].sum() > times.filled.sum()
    is_shorter = not look.raw.filled.all() and bool((np.diff(look.raw.filled * 1) <= 0).all())
    typical = np.nanmedian(np.append(records.cells["time"].values, 0))
    return bool(is_longer or is_shorter) and 0.1 * typical < np.median(look.numbers) < 10 * typical


def _is_same_time(look: Look, records: Records) -> bool:
    """In another unit."""
    first = Look(0, "", look.raw.take(np.arange(min(20, len(records.rows)))))
    if len(first.numbers) != len(first.raw.texts):
        return False
    with np.errstate(all="ignore"):
        ratios = first.numbers[first.raw.codes] / records.cells["time"].values[:20]
        return len(ratios) > 1 and bool(np.ptp(ratios) <= 0.05 * np.mean(ratios))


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


def _ask_for_failures(records: Records) -> None:
    counts: list[Look] = [look for look in records.unread() if look.is_whole]
    for look in counts[:1]:
        ask_unread(records, look, ["count"])
    if not counts:
        message = _("The numbers of suspended items need a count of failures beside them.")
        remedy = _("Add one, or give each row a state and a count.")
        place = records.place("suspension_count")
        records.questions.append(Question(Problem("missing_column", message, remedy, place)))
