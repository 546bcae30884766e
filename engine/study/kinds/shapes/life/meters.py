"""Life records that give a machine's hour meter at fitting and at removal."""

from dataclasses import replace

import numpy as np

from engine.core.i18n import N_, _
from engine.tables.cells import Cells
from engine.tables.columns import Column
from engine.tables.numerals import Numerals
from engine.tables.recipe.looks import Look, Survey
from engine.tables.recipe.shapes import Shape
from engine.tables.recipe.suspects import GROUPING, ask_unread
from engine.tables.records import Records

_METER = r"meter|\breading|counter|\bsmu\b|zähler|[oó]metro|lectura|compteur|적산|누적|지침"
_USE = rf"{_METER}|hour|\b(?:hrs?|h|eoh|km)\b|mile|cycle|starts|stunden|horas|heures|시간"
_FITTING = r"\bfit|install|einbau|\bmontaje|instalaci|\bpose\b|설치|장착|취부"
_REMOVAL = (
    r"remov|replac|fail|change|ausbau|ausfall|wechsel|desmontaje|retir|cambio|fall[ao]|dépose"
    r"|교체|탈거|철거|취외|고장"
)
_FIRST, _LAST = (
    r"\b(?:in|on|start|from)\b|anfang|inici|시작",
    r"\b(?:out|off|end|to)\b|ende|final|종료",
)
_AT = r"\b(?:at|on|when|bei|beim|al|en|à)\b|@|(?:installed|fitted|removed)\b|시(?!간)"
TO_DATE = r"to date|current|\bnow\b|today|present|so far|latest|aktuell|bisher|heute|actual|현재"


class Meters(Shape):
    """The age is what the meter has gained. `time` holds its reading at removal until then."""

    columns = (
        Column(
            "meter_fitted",
            N_("Meter at fitting"),
            tooltip=N_("The meter's reading when the item was fitted. It is taken from the time."),
            own_unit=True,
        ),
        Column(
            "meter_now",
            N_("Meter now"),
            tooltip=N_("The meter's latest reading, for items that have none at removal."),
            own_unit=True,
        ),
    )

    def recognise(self, survey: Survey) -> None:
        keys = ("time", "lower", "upper", "time_end", "suspension_time", "installed", "removed")
        read = (
            survey[key] for key in (*keys, "meter_fitted", "meter_now") if key in survey.positions
        )
        looks = [
            look for look in (*read, *survey.unread()) if look.is_numbers and not look.is_dates
        ]
        looks = [look for look in looks if look.is_headed(_USE)]
        now = [look for look in looks if look.is_headed(TO_DATE)]
        fitted = [look for look in looks if _is_at(look, _FITTING, _FIRST) and look not in now]
        removed = [look for look in looks if _is_at(look, _REMOVAL, _LAST)]
        removed = [look for look in removed if look not in (*now, *fitted)]
        has_age = "time" in survey.positions and survey["time"] not in (*removed, *fitted)
        is_told = survey.options.decides("meter_fitted")
        if len(fitted) != 1 or len(removed) != 1 or has_age or survey.options.decides("entry"):
            survey.drop("meter_fitted", *["meter_now"] * (not is_told))
            return
        for key, found in (("meter_fitted", fitted), ("time", removed), ("meter_now", now)):
            if found and not survey.options.decides(key):
                survey.drop(*(k for k, at in survey.positions.items() if at == found[0].position))
                if found[0].position not in survey.positions.values():
                    survey.positions[key] = found[0].position

    def derive(self, records: Records) -> None:
        fitted, time = records.cells.get("meter_fitted"), records.cells.get("time")
        if fitted is None or time is None:
            return
        if now := records.cells.get("meter_now"):
            running = np.flatnonzero(time.is_blank & ~now.is_blank)
            time = time.replaced(running, now.take(running))
            state = records.cells.get("state") or Cells(np.full(len(time.values), "", object))
            if "state" not in records.layout.positions:
                suspended = Cells(np.full(len(running), "S", object))
                records.cells["state"] = state.replaced(running, suspended)
            words = _("Read the rows with no “{removal}” as still running at “{now}”.")
            words = words.format(removal=records.title("time"), now=records.title("meter_now"))
            records.tell_derived(words, "meter_now", "state")
        for key, cells in {**records.cells, "time": time}.items():
            if key in ("time", "time_end", "suspension_time"):
                records.cells[key] = _since(cells, fitted)
        words = _("Take the age as “{removal}” less “{fitting}”.")
        words = words.format(removal=records.title("time"), fitting=records.title("meter_fitted"))
        records.tell_derived(words, "meter_fitted")
        records.derived["time"] = "time"

    def check(self, records: Records) -> None:
        """In any language, one part's reading at removal is the next one's at fitting."""
        if "time" not in records.raw or not all(map(records.is_open, ("meter_fitted", "entry"))):
            return
        time = records.cells["time"].values
        numbers = {
            look: Numerals(look.raw.texts.tolist()).point[look.raw.codes]
            for look in records.unread()
            if look.is_numbers and not look.is_dates
        }
        for look, values in numbers.items():
            follows = np.isin(values, time[time > 0]) & (values != time)
            is_chain = follows.sum() >= 2 and follows.mean() > 0.25 and np.nanmax(values) > 50
            is_named = look.is_headed(_USE) and _is_at(look, _FITTING, _FIRST)
            is_likely = is_named or (is_chain and not look.is_headed(GROUPING))
            # Beside both readings, the time may be their difference already.
            ends = [
                end for end in numbers if is_likely and np.allclose(values + time, numbers[end])
            ]
            if ends:
                settled = records.layout.ignored | {look.position, ends[0].position}
                records.layout = replace(records.layout, ignored=settled)
            elif is_likely and not (values > time).any():
                ask_unread(records, look, ["meter_fitted", "entry"])


def _is_at(look: Look, event: str, of_a_meter: str) -> bool:
    """Neither "Installation hours" nor "Hours to failure" is a reading."""
    if look.is_headed(r"\bsince\b|\bseit\b|desde|이후|\bage\b"):
        return False
    if look.is_headed(_METER):
        return look.is_headed(event) or look.is_headed(of_a_meter)
    return look.is_headed(event) and look.is_headed(_AT)


def _since(reading: Cells, fitted: Cells) -> Cells:
    """With no reading at fitting there is no age."""
    unknown = np.flatnonzero(np.isnan(fitted.values) & ~np.isnan(reading.values))
    ages = Cells(np.round(reading.values - fitted.values, 9), reading.unread)
    return ages.replaced(unknown, fitted.take(unknown))
