"""Numbers as people read them, the same in the window, the report and the terminal."""

import math
from collections.abc import Callable, Iterable
from typing import TypeVar

from engine.core.i18n import _

T = TypeVar("T")

UNDEFINED = "–"


def number(value: float | None, digits: int = 4) -> str:
    """`digits` significant digits, with 1e-6 notation outside 0.001 to a thousand million."""
    if value is None or math.isnan(value):
        return UNDEFINED
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = int(exponent)
    if not -3 <= power < 9:
        return f"{_trimmed(mantissa)}e{power}"
    return _trimmed(f"{float(f'{mantissa}e{power}'):,.{max(0, digits - 1 - power)}f}")


def whole(value: float | None) -> str:
    if value is None or not math.isfinite(value):
        return number(value)
    return f"{round(value):,}"


def exact(value: float) -> str:
    """Every digit, as typed: what a cell shows and an export writes."""
    return "" if math.isnan(value) else repr(float(value)).removesuffix(".0")


def percent(share: float | None, digits: int = 3) -> str:
    if share is None or math.isnan(share):
        return UNDEFINED
    if 0.9 < share < 1:  # 99.97% must not read as 100%
        digits = max(digits, min(8, 1 + math.ceil(-math.log10(1 - share))))
    return f"{number(100 * share, digits)}%"


def quantity(value: float | None, unit: str, digits: int = 4) -> str:
    shown = number(value, digits)
    return shown if shown == UNDEFINED else f"{shown} {unit}".strip()


def money(value: float | None, currency: str = "", digits: int = 3) -> str:
    """An amount in full, never in e-notation."""
    if value is None or not math.isfinite(value):
        return number(value)
    shown = whole(float(f"{value:.{digits}g}")) if abs(value) >= 1e6 else number(value, digits + 1)
    return f"{shown} {currency}".strip()


def span(bounds: tuple[float, float], digits: int = 3) -> str:
    low, high = bounds
    while digits < 9 and low != high and number(low, digits) == number(high, digits):
        digits += 1
    return _("{low} to {high}").format(low=number(low, digits), high=number(high, digits))


def listed(things: Iterable[T], most: int = 8, name: Callable[[T], str] = str) -> str:
    """Only the first `most` are named, and the rest counted."""
    names = list(things)
    shown = ", ".join(map(name, names[:most]))
    if len(names) <= most:
        return shown
    return _("{names} and {count} more").format(names=shown, count=whole(len(names) - most))


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def _trimmed(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text
