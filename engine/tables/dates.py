"""Dates as tables hold them: seconds since 1970, with no time zone."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta

from engine.tables.options import DateOrder
from engine.tables.words import folded

EPOCH = datetime(1970, 1, 1)
SECONDS_PER_DAY = 86400.0

_ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")
_SERIAL_OF_EPOCH = 25569
_SERIALS = (10_000, 80_000)  # 1927 to 2119; a smaller number is more likely a year or an age
_LONGEST = 200
_YEARS = range(1800, 2300)
_MONTHS = (
    "january januar jänner janvier enero janeiro gennaio januari",
    "february februar février fevrier febrero fevereiro febbraio februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juni juin junio junho giugno",
    "july juli juillet julio julho luglio",
    "august août aout agosto augustus",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dezembro dicembre",
)
# Hours east of UTC.
_ZONES = {
    **{"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "mez": 1, "cest": 2},
    **{"mesz": 2, "eet": 2, "eest": 3, "kst": 9, "jst": 9, "aest": 10, "aedt": 11, "nzst": 12},
    **{"nzdt": 13, "edt": -4, "est": -5, "cdt": -5, "cst": -6, "mdt": -6, "mst": -7, "pdt": -7},
    "pst": -8,
}
_OFFSET = r"([+-])(\d\d?)(?::?(\d\d))?"
_ISO = re.compile(r"(?:19|20)\d\d-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d)?)?", re.ASCII)
_CLOCK = re.compile(
    r"(?:(?P<before>am|pm|오전|오후) ?)?(?<![\d:+])(?P<hour>\d\d?)"
    r"(?::(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r"|시(?: ?(?P<minute_ko>\d\d?)분)?(?: ?(?P<second_ko>\d\d?)초)?|(?= ?[ap]\.?m))"
    r" ?(?P<after>[ap]\.?m\.?|오전|오후)? ?"
    rf"\(?(?P<zone>(?:utc|gmt) ?{_OFFSET}|[+-]\d\d(?::?\d\d)?|{'|'.join(_ZONES)})?\)?$"
)
_WEEKDAY = re.compile(
    r"\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b[.,]?"
    r"|\([월화수목금토일]\)|[월화수목금토일]요일|(?<=\d)(?:st|nd|rd|th)\b"
)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:[ t]?(\d\d)(\d\d)(\d\d)?)?")
_KOREAN = re.compile(r"'?(\d{4}|\d\d) ?[년年] ?(\d\d?) ?[월月] ?(\d\d?) ?[일日]?")
_THREE_PARTS = re.compile(r"(\d{1,4}|[^\W\d]+)[-/., ]+(\d\d?|[^\W\d]+)[-/., ]+(\d{1,4})")


def to_seconds(moment: date) -> float:
    if not isinstance(moment, datetime):
        moment = datetime(moment.year, moment.month, moment.day)
    return float(round((moment.replace(tzinfo=None) - EPOCH).total_seconds()))


def to_datetime(seconds: float) -> datetime:
    return EPOCH + timedelta(seconds=round(seconds))


def date_text(seconds: float) -> str:
    """ISO form, with the time of day only as far as there is one."""
    text = to_datetime(seconds).isoformat(" ")
    return text.removesuffix(":00").removesuffix(" 00:00")


def parse_date(text: str, order: DateOrder | None = None) -> float | None:
    """None where the text is no date, or reads two ways and `order` does not settle it."""
    return chosen_reading(date_readings(text), order)


def chosen_reading(readings: dict[str, float], order: DateOrder | None) -> float | None:
    if order and "" not in readings:
        return readings.get(order)
    moments = set(readings.values())
    return moments.pop() if len(moments) == 1 else None


def possible_orders(readings: Iterable[dict[str, float]]) -> list[DateOrder]:
    """The orders that fit these dates. Several are left only where they disagree."""
    open_dates = [one for one in readings if one and "" not in one]
    fits = {order: sum(order in one for one in open_dates) for order in _ORDERS}
    best = max(fits.values())
    orders = [order for order in _ORDERS if best and fits[order] == best]
    if fits["dmy"] and fits["mdy"] and best < len(open_dates):  # the dates contradict each other
        orders = ["dmy", "mdy"]
    agree = all(len({one.get(order) for order in orders}) == 1 for one in open_dates)
    return orders[:1] if agree else orders


def date_readings(text: str) -> dict[str, float]:
    """The moment that the text means in each order that fits; under "" if it has only one."""
    if _ISO.fullmatch(text):
        with suppress(ValueError):
            return {"": (datetime.fromisoformat(text) - EPOCH).total_seconds()}
    if len(text) > _LONGEST:
        return {}
    text = _WEEKDAY.sub("", folded(text)).strip()
    if re.fullmatch(r"\d{5}(?:[.,]\d+)?", text):
        serial = float(text.replace(",", "."))
        seconds = float(round((serial - _SERIAL_OF_EPOCH) * SECONDS_PER_DAY))
        return {"": seconds} if _SERIALS[0] <= serial < _SERIALS[1] else {}
    if (compact := _COMPACT.fullmatch(text)) and compact[4]:
        text = "{}-{}-{} {}:{}:{}".format(*compact.groups("00"))
    clock = _CLOCK.search(text)
    since_midnight = _clock_seconds(clock) if clock else 0.0
    if since_midnight is None:
        return {}
    day = text[: clock.start()].removesuffix("t") if clock else text
    days = {order: _midnight(*parts) for order, parts in _day_parts(day.strip(" ,.")).items()}
    return {order: start + since_midnight for order, start in days.items() if start is not None}


def is_time_of_day(text: str) -> bool:
    return bool(_CLOCK.match(folded(text)))


def since_midnight(text: str) -> float | None:
    """Seconds, of a time of day that stands alone."""
    return parse_date(f"1970-01-01 {text}") if is_time_of_day(text) else None


def time_zone(text: str) -> str:
    clock = _CLOCK.search(folded(text))
    return (clock and clock["zone"]) or ""


def utc_offset(zone: str) -> float:
    """Of what `time_zone` gives, in seconds."""
    if offset := re.search(_OFFSET, zone):
        return int(f"{offset[1]}1") * (int(offset[2]) * 3600.0 + int(offset[3] or 0) * 60)
    return _ZONES[zone] * 3600.0


def month_named(text: str) -> int:
    """From its number, or three or more letters of its name; 0 for none."""
    if text.isdecimal():
        return int(text)
    found = [at for at, names in enumerate(_MONTHS, 1) if f" {text}" in f" {names}"]
    return found[0] if len(text) > 2 and len(found) == 1 else 0


def _clock_seconds(clock: re.Match[str]) -> float | None:
    hour, minute = int(clock["hour"]), int(clock["minute"] or clock["minute_ko"] or 0)
    second = float((clock["second"] or clock["second_ko"] or "0").replace(",", "."))
    if half := clock["before"] or clock["after"]:
        afternoon = half[0] == "p" or half == "오후"
        if hour > 12 and not afternoon:
            return None
        hour = hour if hour > 12 else hour % 12 + 12 * afternoon
    seconds = hour * 3600.0 + minute * 60 + round(second)
    return seconds if minute < 60 and second < 60 and seconds <= SECONDS_PER_DAY else None


def _day_parts(text: str) -> dict[str, tuple[str, ...]]:
    """Year, month and day, for each order in which the text can be read."""
    if match := _COMPACT.fullmatch(text) or _KOREAN.fullmatch(text):
        return {"": match.groups()[:3]}
    if not (match := _THREE_PARTS.fullmatch(text)):
        return {}
    first, second, third = match.groups()
    if first.isalpha():
        return {"": (third, first, second)}
    if len(first) == 4:
        return {"": (first, second, third)}
    if second.isalpha():
        return {"": (third, second, first)}
    parts: dict[str, tuple[str, ...]] = {
        "dmy": (third, second, first),
        "mdy": (third, first, second),
    }
    if len(third) <= 2:  # 20.3.5
        parts["ymd"] = (first, second, third)
    return parts


def _midnight(year: str, month: str, day: str) -> float | None:
    if len(year) not in (2, 4) or len(day) > 2 or not day.isdigit():
        return None
    full_year = int(year)
    if len(year) == 2:  # the latest such year that is at most ten years ahead
        latest = date.today().year + 10
        full_year = latest - (latest - full_year) % 100
    try:
        found = date(full_year, month_named(month), int(day))
    except ValueError:
        return None
    return to_seconds(found) if full_year in _YEARS else None
