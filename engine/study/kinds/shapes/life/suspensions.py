"""Life records with a column of suspensions beside that of the failures."""

import numpy as np

from engine.core.i18n import N_, _
from engine.core.problems import Problem
from engine.study.kinds.shapes.life.bounds import blank_open_marks
from engine.tables.cells import Cells
from engine.tables.columns import Column
from engine.tables.options import Question
from engine.tables.recipe.looks import Look, Survey
from engine.tables.recipe.shapes import Shape
from engine.tables.recipe.suspects import ask_unread
from engine.tables.records import Records

_SURVIVING = r"susp|cens|surviv|running|unfail|not fail|in service|zensi|절단|운전 ?중|생존|미고장"
_TIME = (
    r"time|hour|\bhrs?\b|\(h\)|\bdays?\b|week|month|\byears|cycle|\bage\b|\blife|mile|\bkm\b|upper"
    r"|\b(?:end|stop|start|entry|right|to)\b|zeit|stunden|temps|heures|tiempo|horas|시간|수명|时间|時間"
)
_NO_AGE = r"repair|down|outage|cost|wait|lead|labou?r|mttr|date|\bper\b|수리|정비|정지|복구|비용"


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
        _recognise_counts(survey)
        if survey.has("state") or not survey.has("time"):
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


def _recognise_counts(survey: Survey) -> None:
    """A life table: at each age, how many failed and how many were suspended."""
    keys = ("state", "suspension_time", "suspension_count")
    if "time" not in survey.positions or any(map(survey.options.decides, (*keys, "count"))):
        return
    looks = [*survey.unread(), *(survey[key] for key in keys if key in survey.positions)]
    looks = [look for look in looks if look.is_whole and not look.is_headed(_TIME)]
    running = [look for look in looks if look.is_headed(_SURVIVING)]
    failed = [look for look in looks if look.is_headed("fail|고장") and look not in running]
    if len(failed) != 1 or len(running) != 1 or not survey.is_open("count"):
        return
    if max(look.numbers.max() for look in (*failed, *running)) > 1:  # or they are two flags
        survey.drop(*(key for key in keys if key in survey.positions and survey[key] in looks))
        survey.guess("count", failed[0])
        survey.guess("suspension_count", running[0])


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
