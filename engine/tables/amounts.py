"""Amounts as people type them: 40,000, 30억, 1억 5천만 원, 3.5M, $4.05 million."""

import math
import re
import unicodedata
from decimal import Decimal

from engine.core.currency import currency_named

_DIGITS = r"(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+"
_CURRENCY = r"[$€£¥₩\\]|원|(?i:won|krw|usd|eur)"
_AMOUNT = re.compile(rf"([+-]?) ?(?:{_CURRENCY})? ?(.+?) ?(?:{_CURRENCY})?")
_WESTERN = re.compile(rf"((?:{_DIGITS})(?:[eE][+-]?\d{{1,3}})?) ?([A-Za-z]*)", re.ASCII)
# A small m is left out: it is as likely to mean minutes or months.
_LETTERS = {"": 0, "k": 3, "K": 3, "M": 6, "B": 9}
_WORDS = {"thousand": 3, "million": 6, "mn": 6, "billion": 9, "bn": 9, "trillion": 12}
# Korean counts in myriads, and within each in thousands, hundreds and tens.
_MYRIADS = {"조": 12, "억": 8, "만": 4}
_WITHIN = {"천": 3, "백": 2, "십": 1}
_MOST_LETTERS = 60


def read_amount(text: str, currency: bool = True) -> float | None:
    """None if it is no amount. Commas separate thousands; `currency` allows a sign such as ₩."""
    plain = " ".join(unicodedata.normalize("NFKC", text).replace("−", "-").split())
    parts = _AMOUNT.fullmatch(plain) if len(plain) <= _MOST_LETTERS else None
    if parts is None or not any(map(str.isdigit, plain)):
        return None
    if not currency and re.search(_CURRENCY, plain):
        return None
    sign, body = parts.groups()
    size = _western(body) if body.isascii() else _korean(body, _MYRIADS)
    if size is None or math.isinf(size):
        return None
    return float(-size if sign == "-" else size)


def in_currency(text: str, currency: str) -> str:
    """30억 as 3000 where costs are kept in millions. A bare number is already in the currency."""
    bare = text.removesuffix(currency).strip() or text
    amount = read_amount(text) or read_amount(bare)
    if amount is None or re.fullmatch(r"[-+−\d.,eE ]+", bare):
        return bare
    return str(Decimal(repr(amount)).scaleb(-currency_named(currency).power))


def currency_in(text: str) -> str:
    """The currency that an amount names, such as 원 of 2만원 or $ of $40. Blank if none."""
    named = re.search(_CURRENCY, unicodedata.normalize("NFKC", text))
    return named[0].replace("\\", "₩") if named and read_amount(text) is not None else ""


def with_separators(digits: str) -> str:
    """1250000.5 as 1,250,000.5. Any other text stays as it is."""
    parts = re.fullmatch(r"(-?[1-9]\d{3,20})(\.\d+)?", digits, re.ASCII)
    return f"{int(parts[1]):,}{parts[2] or ''}" if parts else digits


def _western(text: str) -> Decimal | None:
    parts = _WESTERN.fullmatch(text)
    power = _LETTERS.get(parts[2], _WORDS.get(parts[2].lower())) if parts else None
    if parts is None or power is None:
        return None
    return Decimal(parts[1].replace(",", "")).scaleb(power)


def _korean(text: str, units: dict[str, int]) -> Decimal | None:
    """The sum of its parts, each of which must be smaller than the unit before it."""
    text = text.strip()
    unit = next((unit for unit in units if unit in text), None)
    if unit is None and units is _MYRIADS:
        return _korean(text, _WITHIN)
    if unit is None:
        return Decimal(text.replace(",", "")) if re.fullmatch(_DIGITS, text, re.ASCII) else None
    before, _unit, after = text.partition(unit)
    count = _korean(before, _WITHIN) if before else Decimal(1)
    rest = _korean(after, units) if after else Decimal(0)
    if count is None or rest is None or rest >= 10 ** units[unit]:
        return None
    # In speech 1억 5천 is 1억 5천만, and on paper it is 100,005,000.
    if units[unit] > _MYRIADS["만"] and after and not after.count("만") + after.count("억"):
        return None
    return count.scaleb(units[unit]) + rest
