"""Numbers as people write them: 1,250.5, 1.250,5, 1 250, 4%, 36 h, 27:30."""

import math
import re
from collections.abc import Sequence

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.formatting import rounded
from engine.core.progress import tick
from engine.tables.options import DecimalMark
from engine.tables.units import UNITS, conversion, scaled_unit_named
from engine.tables.words import folded

_CHUNK = 10_000
_MONEY = "money"
_DURATION = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?")
_DRESSED = re.compile(r"([$€£¥₩\\] ?)?([+-]?[\d.,][\d.,' ]*(?:e[+-]?\d+)?) ?(\D.*)?")


class _Style:
    """Reads many texts in one pass of a regular expression."""

    def __init__(self, decimal: str, thousands: str) -> None:
        grouped = rf"[1-9]\d{{0,2}}+(?:(?:[{thousands}]\d{{3}})++|(?:[ ']\d{{3}})++)"
        digits = rf"(?:{grouped}|\d++)(?:[{decimal}]\d*+)?+|[{decimal}]\d++"
        self._others = re.compile(rf"\n(?![+-]?+(?:{digits})(?:[eE][+-]?\d++)?+\n).*+", re.ASCII)
        self._plain = str.maketrans({thousands: "", " ": "", "'": "", decimal: "."})

    def read(self, texts: Sequence[str]) -> Floats:
        lines = "\n".join(texts)
        if lines.count("\n") >= len(texts):
            lines = "\n".join(text.replace("\n", "?") for text in texts)
        plain = self._others.sub("\nnan", f"\n{lines}\n").translate(self._plain)
        values = np.array(plain.split()[: len(texts)], dtype=float)
        values[np.isinf(values)] = np.nan
        return values


_WITH_POINT, _WITH_COMMA = _Style(".", ","), _Style(",", ".")


class Numerals:
    """Texts read both with a decimal point and with a decimal comma; NaN where that fails."""

    def __init__(self, texts: Sequence[str]) -> None:
        self.texts = texts
        self.point = np.full(len(texts), np.nan)
        self.comma = np.full(len(texts), np.nan)
        self.units: dict[int, str] = {}  # of the texts that name one
        for start in range(0, len(texts), _CHUNK):
            tick()
            rows = np.arange(start, min(start + _CHUNK, len(texts)))
            if others := self._read(rows, texts[start : start + _CHUNK]).tolist():
                undressed = [_undressed(texts[at]) for at in others]
                unread = set(self._read(np.array(others), [one[0] for one in undressed]).tolist())
                for at, (_digits, unit) in zip(others, undressed, strict=True):
                    if unit and at not in unread:
                        self.units[at] = unit

    @property
    def two_ways(self) -> Bools:
        """The likes of 1,250 and 1.250."""
        return (self.point < self.comma) | (self.point > self.comma)

    def marks(self) -> set[DecimalMark]:
        """The decimal marks that some text proves, because it reads in no other way."""
        no_point, no_comma = np.isnan(self.point), np.isnan(self.comma)
        proofs: dict[DecimalMark, Bools] = {
            "point": no_comma & ~no_point,
            "comma": no_point & ~no_comma,
        }
        return {mark for mark, proof in proofs.items() if proof.any()}

    def values(self, mark: DecimalMark, unit: str = "", bare_unit: str = "") -> Floats:
        """In `unit`. Numbers that name no unit are in `bare_unit`, if that is given."""
        written = self.point if mark == "point" else self.comma
        values = scaled(written, conversion(bare_unit or unit, unit) or 1.0)
        for at, named in self.units.items():
            factor = float(unit not in UNITS) if named == _MONEY else conversion(named, unit)
            values[at] = _without_noise(written[at] * factor) if factor else np.nan
        return values

    def typed(self, unit: str = "") -> Floats:
        """As the grid reads them: 1.250 has a decimal point, and 1,250 needs another as proof."""
        marks = self.marks()
        values = self.values("comma" if marks == {"comma"} else "point", unit)
        if len(marks) != 1:
            doubtful = np.flatnonzero(self.two_ways).tolist()
            values[[at for at in doubtful if "," in self.texts[at]]] = np.nan
        return values

    def _read(self, rows: Ints, texts: Sequence[str]) -> Ints:
        """Returns the rows that read in neither way."""
        self.point[rows], self.comma[rows] = _WITH_POINT.read(texts), _WITH_COMMA.read(texts)
        return np.extract(np.isnan(self.point[rows]) & np.isnan(self.comma[rows]), rows)


def _undressed(text: str) -> tuple[str, str]:
    """The digits and the unit of the likes of "４ %", "$1,200" and "27:30"."""
    text = folded(text).replace("−", "-").replace("’", "'")
    if clock := _DURATION.fullmatch(text):
        return str(int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)), "s"
    if not (dressed := _DRESSED.fullmatch(text)):
        return "", ""
    currency, digits, suffix = dressed.groups()
    is_money = suffix in ("원", "€", "$") or (currency and not suffix)
    unit = _MONEY if is_money else scaled_unit_named(suffix) if suffix else ""
    return ("", "") if unit is None else (digits.strip(), unit)


def is_number(text: str) -> bool:
    numerals = Numerals([text])
    return not (np.isnan(numerals.point[0]) and np.isnan(numerals.comma[0]))


def scaled(values: Floats, factor: float) -> Floats:
    """Rounded to 15 digits, so that 7% becomes 0.07 and not 0.07000000000000001."""
    if factor == 1:
        return values.copy()
    return np.array([_without_noise(value * factor) for value in values.tolist()], dtype=float)


def _without_noise(value: float) -> float:
    near = rounded(value, 15)
    return near if math.isfinite(near) else math.nan
