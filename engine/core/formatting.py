"""Numbers as people read them, the same in the window, the report and the terminal."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from engine.core.currency import currency_named, scale_for
from engine.core.i18n import _, pgettext

T = TypeVar("T")

UNDEFINED = "–"
MINUS = "−"

_WRITTEN_OUT = range(-5, 12)  # powers of ten: from 0.00001 to hundreds of billions
_TINY, _HUGE = 1e-15, 1e15  # beyond these, the digits of a result mean nothing
_LEAST_SHARE, _MOST_SHARE = 1e-6, 10.0
_PLAIN, _RAISED = "-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_PLURAL_UNITS = {"years", "months", "weeks", "days", "hours", "minutes", "cycles", "starts"}


def rounded(value: float, digits: int) -> float:
    """To so many significant digits."""
    return float(f"{value:.{digits}g}")


def number(value: float | None, digits: int = 4) -> str:
    """A result, to `digits` significant digits: 1,250, 0.000105, 5.81×10⁻⁷ or ≈0."""
    if value is None or math.isnan(value):
        return UNDEFINED
    if math.isinf(value):
        return "∞" if value > 0 else f"{MINUS}∞"
    if 0 < abs(value) < _TINY:
        return "≈0"
    if abs(value) > _HUGE:
        return f">{numeral(_HUGE)}" if value > 0 else f"<{numeral(-_HUGE)}"
    return numeral(value, digits)


def numeral(value: float, digits: int = 12, written_out: range = _WRITTEN_OUT) -> str:
    """Any finite number, however far out: the label of a tick."""
    mantissa, exponent = f"{abs(value):.{digits - 1}e}".split("e")
    power, sign = int(exponent), MINUS if value < 0 else ""
    if power in written_out:
        return sign + _trimmed(f"{rounded(abs(value), digits):,.{max(0, digits - 1 - power)}f}")
    factor = "" if float(mantissa) == 1 else f"{_trimmed(mantissa)}×"
    return f"{sign}{factor}10{str(power).translate(str.maketrans(_PLAIN, _RAISED))}"


def whole(value: float | None) -> str:
    if value is None or not abs(value) <= _HUGE:
        return number(value)
    return f"{round(value):,}".replace("-", MINUS)


def exact(value: float) -> str:
    """Every digit, as typed: what a cell shows and an export writes."""
    return "" if math.isnan(value) else repr(float(value)).removesuffix(".0")


def for_spreadsheet(shown: str) -> str:
    """A number written here, in the signs that a spreadsheet reads: −5.81×10⁻⁷ as -5.81e-7."""
    text = re.sub(f"(?<!×)(?=10[{_RAISED}])", "1×", shown).replace("×10", "e")
    return text.translate(str.maketrans(MINUS + _RAISED, f"-{_PLAIN}"))


def fixed(value: float, places: int, signed: bool = False) -> str:
    """With so many decimals, so that a column lines up. `signed` marks a gain with +."""
    if not abs(value) <= _HUGE:
        return number(value)
    return f"{value:{'+' if signed else ''}z,.{places}f}".replace("-", MINUS)


def percent(share: float | None, digits: int = 3) -> str:
    if share is None or math.isnan(share):
        return UNDEFINED
    if 0 < share < _LEAST_SHARE:
        return f"<{percent(_LEAST_SHARE)}"
    if -_LEAST_SHARE < share < 0:
        return "≈0%"
    if abs(share) > _MOST_SHARE:
        return f">{percent(_MOST_SHARE)}" if share > 0 else f"<{percent(-_MOST_SHARE)}"
    if 0.9 < share < 1:  # 99.97% must not read as 100%
        digits = max(digits, min(8, 1 + math.ceil(-math.log10(1 - share))))
    return f"{number(100 * share, digits)}%"


def quantity(value: float | None, unit: str, digits: int = 4) -> str:
    return in_unit(number(value, digits), unit)


def in_unit(shown: str, unit: str) -> str:
    """A number or a range, already written, with its unit: 8.5 years, 1 year, 8.5년."""
    if shown == UNDEFINED or not unit:
        return shown
    unit = _singular(unit) if shown == "1" else unit
    unit = pgettext("after a number", "h") if unit == "h" else unit
    return shown + unit if re.match("[가-힣/]", unit) else f"{shown} {unit}"


def per(unit: str) -> str:
    """The unit of a rate: per day, for ages in days."""
    return _("per {unit}").format(unit=_singular(unit))


def span(bounds: tuple[float, float], digits: int = 3) -> str:
    low, high = bounds
    while digits < 9 and low != high and number(low, digits) == number(high, digits):
        digits += 1
    return _between(number(low, digits), number(high, digits))


@dataclass(frozen=True)
class MoneyScale:
    """One scale for several amounts. Called with one, it gives the figure under `unit`."""

    sign: str  # stands before the figure; a currency has either this or a name
    word: str  # such as million
    name: str
    factor: float  # from an amount as it is stored
    places: int

    def __call__(self, value: float) -> str:
        size = self.size(value)
        if abs(size) < 10.0**-self.places:
            return number(size, 1) if not 0 < abs(size) < 1e-5 else "≈0"
        return fixed(size, self.places)

    def size(self, value: float) -> float:
        return value * self.factor

    def span(self, bounds: tuple[float, float]) -> str:
        return _between(*_signed(*map(self, bounds)))

    @property
    def unit(self) -> str:
        """For a heading: million won, $ million, 억 원."""
        return " ".join(filter(None, (self.sign, self.word, self.name)))

    def written(self, *figures: str) -> str:
        """One figure or the two ends of a range, with the scale and the currency said once."""
        ends = [re.sub(r"(?=\d)", self.sign, figure, count=1) for figure in figures]
        text = in_unit(_between(*ends) if len(ends) > 1 else ends[0], self.word)
        return f"{text} {self.name}".strip() if self.word else in_unit(text, self.name)


def money_scale(values: Iterable[float | None], currency: str, digits: int = 3) -> MoneyScale:
    """The scale of the largest amount, which gets at least `digits` digits."""
    named = currency_named(currency)
    sizes = (abs(value) for value in values if value is not None and math.isfinite(value))
    largest = rounded(max(sizes, default=0.0) * 10.0**named.power, digits)
    power, word = scale_for(largest)
    whole_digits = math.floor(math.log10(largest)) + 1 - power if _TINY < largest < math.inf else 9
    sign, name = named.words()
    return MoneyScale(
        sign, word, name, 10.0 ** (named.power - power), max(0, digits - whole_digits)
    )


def money(value: float | None, currency: str = "", digits: int = 3) -> str:
    """As the reader's language counts it: 4.05 billion won, $4.05 million, 40.5억 원."""
    if value is None or not math.isfinite(value):
        return number(value)
    scale = money_scale([value], currency, digits)
    figure = number(scale.size(value), digits if scale.word else digits + 1)
    has_tenths = scale.sign and not scale.word and re.search(r"\.\d$", figure)
    return scale.written(f"{figure}0" if has_tenths else figure)


def money_span(bounds: tuple[float, float], currency: str = "", digits: int = 3) -> str:
    """3.1 to 4.05 billion won, 31~40.5억 원."""
    scale = money_scale(bounds, currency, digits)
    if scale(bounds[0]) == scale(bounds[1]):
        return money(bounds[1], currency, digits)
    return scale.written(*_signed(*(_trimmed(scale(rounded(end, digits + 1))) for end in bounds)))


def listed(things: Iterable[T], most: int = 8, name: Callable[[T], str] = str) -> str:
    """Only the first `most` are named, and the rest counted."""
    names = list(things)
    shown = ", ".join(map(name, names[:most]))
    if len(names) <= most:
        return shown
    return _("{names} and {count} more").format(names=shown, count=whole(len(names) - most))


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def _signed(low: str, high: str) -> tuple[str, str]:
    """A range from a loss to a gain says so at both ends."""
    return low, f"+{high}" if low[0] == MINUS and high[0].isdigit() and high != "0" else high


def _singular(unit: str) -> str:
    return unit.removesuffix("s") if unit in _PLURAL_UNITS else unit


def _between(low: str, high: str) -> str:
    return _("{low} to {high}").format(low=low, high=high)


def _trimmed(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text


def listed_rows(numbers: Sequence[int], most: int = 8) -> str:
    """A lone number would be read as a count."""
    return _("row {row}").format(row=numbers[0]) if len(numbers) == 1 else listed(numbers, most)
