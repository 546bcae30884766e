"""Units that a column may be declared in, or a file may name."""

import math
import re
from dataclasses import dataclass
from functools import cache

from engine.core.i18n import N_, in_every_language
from engine.tables.unit_words import MULTIPLIERS, PERIODS, SPELLINGS
from engine.tables.words import folded

HOURS_PER_YEAR = 8760.0


@dataclass(frozen=True)
class Unit:
    dimension: str
    size: float  # in the dimension's base: hours, per hour, MW or a share of one
    spellings: tuple[str, ...]


_SIZES = {
    "time": {
        N_("s"): 1 / 3600,
        N_("min"): 1 / 60,
        N_("h"): 1,
        N_("days"): 24,
        N_("weeks"): 168,
        N_("months"): HOURS_PER_YEAR / 12,
        N_("years"): HOURS_PER_YEAR,
    },
    "rate": {
        N_("per hour"): 1,
        N_("per day"): 1 / 24,
        N_("per week"): 1 / 168,
        N_("per month"): 12 / HOURS_PER_YEAR,
        N_("per year"): 1 / HOURS_PER_YEAR,
        N_("per 1000 hours"): 1e-3,
        N_("per million hours"): 1e-6,
    },
    "power": {"kW": 1e-3, "MW": 1, "GW": 1e3},
    "share": {N_("0 to 1"): 1, "%": 0.01},
}
UNITS = {
    key: Unit(dimension, size, SPELLINGS.get(key, ()))
    for dimension, sizes in _SIZES.items()
    for key, size in sizes.items()
}

# Ages that are not times.
USAGE_UNITS = (N_("starts"), N_("cycles"), N_("operations"), N_("revolutions"), "km", N_("miles"))

# What a rate counts: the "failures" of failures/year.
_COUNTED = (
    r"1|f|fail|failures?|occ|occurrences?|events?|repairs?|times|회|건|횟수"
    r"|ausfälle|pannes|défaillances|fall[oah]+s|回|件|次"
)
_RATE = re.compile(rf"(?:(?:{_COUNTED})\.? ?)?(?:/|per |pro |par |por )(.+)|(.+?)\^?-1")
_MULTIPLIER = (
    r"[x×*]? ?'?(?:(?:10\^|1e\+?)(?P<power>-?\d\d?)|(?P<digits>1(?:[,. ']?0){2,9})(?:'?s\b)?"
    rf"|(?:1 ?)?(?P<word>{'|'.join(sorted(MULTIPLIERS, key=len, reverse=True))}|miles(?= de )))"
    r"(?<!mil(?=[a-z]))\.?"
)
_MULTIPLIED = (
    re.compile(rf"{_MULTIPLIER} ?(?:(?:of|de|di) |d['’])?(?P<unit>\D*)"),
    re.compile(rf"(?P<unit>\D+?)(?:,? (?:in |en )?|(?=[x×*])){_MULTIPLIER}"),
)
_SCALED = re.compile(r"(\d{1,20}(?:\.\d+)?(?:e[+-]\d\d)?) (\D.*)")
_SUPERSCRIPT = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")


def conversion(source: str, target: str) -> float | None:
    """The factor from one unit to another, or None where they measure different things."""
    if source == target:
        return 1.0
    (many, source), (few, target) = split_scale(source), split_scale(target)
    if source == target:
        return many / few
    have, want = UNITS.get(source), UNITS.get(target)
    if have is None or want is None or have.dimension != want.dimension:
        return None
    return many * have.size / (few * want.size)


def units_like(unit: str) -> list[str]:
    """The units that can be converted to this one."""
    return [other for other in UNITS if conversion(other, unit)]


def with_scale(unit: str, factor: float) -> str:
    """A multiple of a unit is written as "1000 h"."""
    own, base = split_scale(unit)
    return base if math.isclose(own * factor, 1) else f"{own * factor:.12g} {base}"


def split_scale(unit: str) -> tuple[float, str]:
    """Undoes `with_scale`. A unit that is not known, such as "1000 USD", stays whole."""
    scaled = _SCALED.fullmatch(unit)
    if scaled and scaled[2] in (*UNITS, *USAGE_UNITS) and float(scaled[1]):
        return float(scaled[1]), scaled[2]
    return 1.0, unit


def is_age(unit: str) -> bool:
    return split_scale(unit)[1] in USAGE_UNITS or bool(conversion(unit, "h"))


def unit_named(text: str) -> str | None:
    """The key of the unit that this text spells: `hrs`, `1/yr`, `failures per year`, `회/년`."""
    text = _plain(text)
    if text in _spellings():
        return _spellings()[text]
    rate = _rate(text)
    return rate if rate in UNITS else None


def scaled_unit_named(text: str) -> str | None:
    """As `unit_named`, with any multiplier: `Thousands of Hours` and `천 시간` give "1000 h"."""
    text = _plain(text)
    if known := _spellings().get(text) or _rate(text):
        return known
    for factor, words in _multiplied(text):
        unit = unit_named(words) or unit_named(words.rpartition(" ")[2]) or ""  # operating hours
        dimension = UNITS[unit].dimension if unit in UNITS else ""
        # "λ ×10⁶ /h" and "FOR ×100" more often mean that the numbers have been multiplied.
        if unit and dimension != "share" and (dimension != "rate" or factor < 1):
            return with_scale(unit, factor)
    return None


def multiplier_named(text: str) -> float | None:
    """Of a text that is nothing else: `in thousands`, `×1000`, `천`."""
    return next((factor for factor, unit in _multiplied(_plain(text)) if not unit), None)


def _plain(text: str) -> str:
    text = folded(_SUPERSCRIPT.sub(r"^\g<0>", text)).replace("−", "-")
    return re.sub(r"^(?:in|en|em) | ?단위$", "", text).rstrip(".")


def _multiplied(text: str) -> list[tuple[float, str]]:
    """Each way to read the text as a multiplier and the words beside it."""

    def factor(match: re.Match[str]) -> float:
        if match["power"]:
            return 10.0 ** int(match["power"])
        if match["digits"]:
            return 10.0 ** match["digits"].count("0")
        return MULTIPLIERS.get(match["word"], 1e3)  # miles de horas

    found = (pattern.fullmatch(text) for pattern in _MULTIPLIED if len(text) < 60)
    return [(factor(match), match["unit"].strip()) for match in found if match]


def _rate(text: str) -> str | None:
    if not (rate := _RATE.fullmatch(text)):
        return None
    period = (rate[1] or rate[2]).strip()
    for times, words in [(1.0, period), *_multiplied(period)]:
        if hours := conversion(_spellings().get(words) or PERIODS.get(words, ""), "h"):
            sizes = _SIZES["rate"].items()
            known = (key for key, size in sizes if math.isclose(size * hours * times, 1))
            return next(known, with_scale("per hour", 1 / (hours * times)))
    return None


@cache
def _spellings() -> dict[str, str]:
    return {
        folded(spelling): key
        for key in (*UNITS, *USAGE_UNITS)
        for spelling in (key, *in_every_language(key), *SPELLINGS.get(key, ()))
    }
