"""Life records with a column of suspensions beside that of the failures."""

import numpy as np

from engine.core.arrays import Bools
from engine.core.i18n import N_, _
from engine.core.problems import Problem
from engine.study.kinds.shapes.life.bounds import blank_open_marks
from engine.study.kinds.shapes.life.meters import TO_DATE
from engine.study.kinds.shapes.life.vocabulary import SURVIVING
from engine.tables.cells import Cells
from engine.tables.columns import Column
from engine.tables.options import OFF, Question, either, option
from engine.tables.recipe.looks import Look, Survey
from engine.tables.recipe.shapes import Shape
from engine.tables.recipe.suspects import ask_unread
from engine.tables.records import Records

_TIME = (
    r"time|hour|\bhrs?\b|\(h\)|\bdays?\b|week|month|\byears|cycle|\bage\b|\blife|mile|\bkm\b|upper"
    r"|\b(?:end|stop|start|entry|right|to)\b|zeit|stunden|temps|heures|tiempo|horas|시간|수명|时间|時間"
)
_NO_AGE = r"repair|down|outage|cost|wait|lead|labou?r|mttr|date|\bper\b|수리|정비|정지|복구|비용"
_BELOW = 1000  # rows after the last time
_LEFT = {"on": N_("The number left at each age"), OFF: N_("The number taken out at each age")}
_BOTH = {
    "failed": N_("One item, which failed"),
    "replaced": N_("Its replacement has run the difference"),
    "two": N_("The second is the age of another item"),
}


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
                *("time to date", "age to date", "current age", "current time", "time so far"),
                *("현재운전시간", "현재사용시간"),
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
        _recognise_counts(survey)
        has_gaps = "time" in survey.positions and not survey["time"].raw.filled.all()
        if "state" in survey.positions and has_gaps:
            survey.drop("suspension_count")
        elif survey.has("state") or not survey.has("time"):
            survey.drop("suspension_time", "suspension_count")
        elif "suspension_time" in survey.positions and "time" in survey.positions:
            # Beside a plain "Hours", "Suspensions" may as well be how many.
            is_beside_failures = survey["time"].is_headed("fail|고장")
            if not (is_beside_failures or survey["suspension_time"].is_headed(_TIME)):
                survey.drop("suspension_time")

    def prepare(self, records: Records) -> None:
        for key in ("time", "suspension_time") if "suspension_time" in records.raw else ():
            blank_open_marks(records, key)

    def derive(self, records: Records) -> None:
        for source, key in (("suspension_time", "time"), ("suspension_count", "count")):
            if source not in records.cells:
                continue
            size, beside = len(records.rows), records.cells[source]
            if key not in records.cells:
                _ask_for_failures(records)
                return
            if key == "time" and "state" in records.layout.positions:
                gaps = np.flatnonzero(records.cells[key].is_blank)
                records.cells[key] = records.cells[key].replaced(gaps, beside.take(gaps))
                words = _("Take “{second}” where “{first}” is empty.")
                words = words.format(first=records.title(key), second=records.title(source))
                records.tell_derived(words, source)
                return
            beside = (_once_each if key == "time" else _withdrawn)(records, beside)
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
        if records.is_open("suspension_time") and (rest := _in_the_gaps(records)):
            ask_unread(records, rest, ["suspension_time"])
        for look in records.unread():
            if not look.is_numbers or look.is_dates or look.is_headed(_NO_AGE):
                continue
            is_survivors = not has_states and look.is_headed(SURVIVING)
            # A list of its own, shorter or longer than the times, in any language.
            is_list = not has_states and _is_list_beside(look, records)
            is_time = look.is_headed(_TIME) and not records.options.decides("time")
            if is_survivors or is_list or (is_time and not _is_same_time(look, records)):
                keys = [] if has_states else ["suspension_time"]
                counts = ("count" in records.cells) + sum(one.is_whole for one in records.unread())
                is_count = is_survivors and look.is_whole and counts > 1
                keys += ["suspension_count"] * is_count
                keys += [] if is_survivors else ["upper", "entry"]
                if keys := list(filter(records.is_open, keys)):
                    ask_unread(records, look, keys)


def _recognise_counts(survey: Survey) -> None:
    """A life table: at each age, how many failed and how many were suspended."""
    keys = ("state", "suspension_time", "suspension_count")
    if "time" not in survey.positions or any(map(survey.options.decides, (*keys, "count"))):
        return
    looks = [*survey.unread(), *(survey[key] for key in keys if key in survey.positions)]
    looks = [look for look in looks if look.is_whole and not look.is_headed(_TIME)]
    running = [look for look in looks if look.is_headed(SURVIVING)]
    failed = [look for look in looks if look.is_headed("fail|고장") and look not in running]
    if len(failed) != 1 or len(running) != 1 or not survey.is_open("count"):
        return
    if max(look.numbers.max() for look in (*failed, *running)) > 1:  # or they are two flags
        survey.drop(*(key for key in keys if key in survey.positions and survey[key] in looks))
        survey.guess("count", failed[0])
        survey.guess("suspension_count", running[0])


def _once_each(records: Records, beside: Cells) -> Cells:
    """Beside an age at failure, the hours to date are no second item's, unless the user says so."""
    failed = records.cells["time"].values
    has_both = ~np.isnan(failed + beside.values)
    at = records.layout.positions.get("suspension_time")
    if at is None or not has_both.any() or (beside.values < failed).any():
        return beside
    look = records.look(at)
    is_by_item = np.isnan(failed[: np.flatnonzero(has_both)[-1]]).any()  # two lists have no gaps
    if look.is_headed("susp|cens|절단") or not (is_by_item or look.is_headed(TO_DATE)):
        return beside
    way = records.options.steps.get("both_times")
    if way not in _BOTH and (beside.values > failed).any():
        _ask_about_both(records, has_both)
    if way == "two":
        return beside
    after = beside.values - failed if way == "replaced" else np.zeros(len(failed))
    words = _("Rows with both times: {way}.").format(way=_(_BOTH.get(way or "", _BOTH["failed"])))
    records.guess(words, "both_times")
    values = np.where(has_both, np.where(after > 0, after, np.nan), beside.values)
    return Cells(values, beside.unread)


def _ask_about_both(records: Records, rows: Bools) -> None:
    message = _("These rows have both “{first}” and “{second}”: {rows}.").format(
        first=records.title("time"),
        second=records.title("suspension_time"),
        rows=records.listed_rows(rows),
    )
    _ask_way(records, "suspension_time", message, "both_times", _BOTH)


def _ask_way(records: Records, key: str, message: str, step: str, ways: dict[str, str]) -> None:
    shown = (f"{option('--step', step, way)} ({_(said)})" for way, said in ways.items())
    remedy = _("Say what they are, with {options}.").format(options=either(shown))
    records.ask(
        Problem("ambiguous_survivors", message, remedy, records.place(key)),
        ((_(said), records.options.with_step(step, way)) for way, said in ways.items()),
    )


def _withdrawn(records: Records, beside: Cells) -> Cells:
    """Survivors that fall by each row's failures are those left, and the same items again."""
    left, failed = beside.values, np.nan_to_num(records.cells["count"].values)
    gone = np.append(left[:-1] - failed[1:] - left[1:], left[-1:])
    at = records.layout.positions.get("suspension_count")
    if at is None or len(left) < 3 or not (gone >= 0).all() or not failed[1:].any():
        return beside
    if records.look(at).is_headed("susp|cens|절단") or records.options.steps.get("left") == OFF:
        return beside
    if gone[:-1].any() and "left" not in records.options.steps:
        message = _("The numbers only fall, so they may count the same survivors again.")
        _ask_way(records, "suspension_count", message, "left", _LEFT)
    words = _("Read “{header}” as the number left, so that each survivor counts once.")
    records.guess(words.format(header=records.title("suspension_count")), "left")
    return Cells(np.where(gone > 0, gone, np.nan))


def _in_the_gaps(records: Records) -> Look | None:
    """An unread column with numbers like the times where those have none, even in rows left out."""
    layout, columns = records.layout, records.sheet.columns
    times = records.cells["time"].values
    if np.isnan(times).all() or "time" in layout.stacked:
        return None
    is_gap = ~columns[layout.positions["time"]].filled & (records.sheet.cells_filled > 0)
    gaps = np.flatnonzero(is_gap[: records.rows.max() + _BELOW])
    gaps, typical = gaps[gaps >= layout.first_row], np.nanmedian(times)
    asked = {question.position for question in records.questions}
    for at in sorted(set(layout.unread) - layout.ignored - asked) if len(gaps) else ():
        look = Look(at, layout.headers[at], columns[at].take(gaps))
        is_beside = not columns[at].filled[records.rows].all() or look.is_headed(_TIME)
        if is_beside and look.is_numbers and not (look.is_dates or look.is_headed(_NO_AGE)):
            is_alike = 0.1 * typical < np.median(look.numbers) < 10 * typical
            if is_alike and look.raw.filled.mean() > 0.5:
                return look
    return None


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


def _ask_for_failures(records: Records) -> None:
    counts: list[Look] = [look for look in records.unread() if look.is_whole]
    for look in counts[:1]:
        ask_unread(records, look, ["count"])
    if not counts:
        message = _("The numbers of suspended items need a count of failures beside them.")
        remedy = _("Add one, or give each row a state and a count.")
        place = records.place("suspension_count")
        records.questions.append(Question(Problem("missing_column", message, remedy, place)))
