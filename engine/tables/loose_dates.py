"""What stands in a column of dates without being one: a bare year or month, or a stand-in."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.tables.dates import SECONDS_PER_DAY, month_named, to_seconds
from engine.tables.words import folded

_YEAR = r"(?P<year>19\d\d|20\d\d)"
_BARE_YEAR = re.compile(rf"{_YEAR}(?:\.0*| ?[년年]도?)?")
_BARE_MONTHS = tuple(
    map(
        re.compile,
        (
            rf"{_YEAR} ?(?:[-/]|[년年]|\. ) ?(?P<month>\d\d?) ?[월月.]?",
            rf"{_YEAR}\.?(?P<month>\d\d)\.?",
            rf"(?P<month>\d\d?[-/]|\d\d\.|[^\W\d]+[-/., ]+){_YEAR}",
            rf"{_YEAR}[-/ ](?P<month>[^\W\d]+)",
        ),
    )
)
_CLOCK = r"(?:[ t].{0,30})?"
_LAST_YEARS = "9999|9998|8888|4712|4000|3000|2999|2500"
# The last day that a database can hold, Excel's number for it, and SAP's and MySQL's empty dates.
_NO_DATE = re.compile(
    rf"(?:(?:{_LAST_YEARS})(?:\D{{0,2}}\d\d?\D{{0,2}}\d\d?\D?)?|2958465(?:\.\d+)?"
    rf"|\w{{1,9}}[-/., ]+\w{{1,9}}[-/., ]+(?:{_LAST_YEARS})|0{{8}}|0+[-/.]0+[-/.]0+){_CLOCK}"
)
# The first day of a calendar: .NET's, Windows', SQL Server's, and Excel's day 0.
_FIRST_DAY = re.compile(
    r"(?:(?:0001|1601|1753)\D?0?1\D?0?1|0?1\D0?1\D(?:0001|1601|1753)|1111\D?11\D?11"
    rf"|1900\D0?1\D00?|00?\D0?1\D1900|0?1\D00?\D1900){_CLOCK}"
)
_ROUND_DAYS = (
    *("1800-01-01", "1899-12-30", "1899-12-31", "1900-01-01", "1900-07-01", "1901-01-01"),
    *("1904-01-01", "1969-12-31", "1970-01-01", "2079-06-06", "2099-01-01", "2099-12-31"),
    *("2100-01-01", "2100-12-31", "2199-12-31", "2200-01-01", "2222-02-22", "2262-04-11"),
)
_NEAR = 5 * 365 * SECONDS_PER_DAY


def middle_of_period(text: str) -> float | None:
    """1 July for a bare year, and the 15th for a month."""
    text = folded(text)
    if year := _BARE_YEAR.fullmatch(text):
        return to_seconds(date(int(year["year"]), 7, 1))
    for match in filter(None, (pattern.fullmatch(text) for pattern in _BARE_MONTHS)):
        if 1 <= (month := month_named(match["month"].strip("-/., "))) <= 12:
            return to_seconds(date(int(match["year"]), month, 15))
    return None


def with_october(texts: Sequence[str]) -> list[str]:
    """A spreadsheet keeps the month 2007.10 as the number 2007.1, beside the likes of 2007.03."""
    if not any(re.fullmatch(r"\d{4}\.0[1-9]", text) for text in texts):
        return list(texts)
    return [f"{text}0" if re.fullmatch(r"\d{4}\.1", text) else text for text in texts]


def means_no_date(text: str) -> bool:
    return bool(_NO_DATE.fullmatch(folded(text)))


def stand_ins(texts: Sequence[str], values: Floats, counts: Ints) -> Bools:
    """Which of a column's distinct texts look like a system's way to say "not known".

    A round day is taken as real where other dates lie near it and are about as common.
    """
    days = [to_seconds(date.fromisoformat(day)) for day in _ROUND_DAYS]
    midnights = np.floor(values / SECONDS_PER_DAY) * SECONDS_PER_DAY
    found = np.isin(midnights, days)
    others = ~found & ~np.isnan(values)
    for day in np.unique(midnights[found]):
        own = midnights == day
        has_neighbour = (np.abs(values[others] - day) < _NEAR).any()
        if has_neighbour and counts[own].max() <= 2 * counts[others].max():
            found[own] = False
    unread = [at for at in np.flatnonzero(np.isnan(values)).tolist() if texts[at]]
    for at in unread:
        is_day_zero = texts[at] in ("0", "0:00:00") and len(unread) == 1  # Excel's, among dates
        is_first = is_day_zero or _FIRST_DAY.fullmatch(folded(texts[at]))
        found[at] = bool(is_first) or means_no_date(texts[at])
    return found
