"""What the name of a currency means, and the words for it and its scales in each language."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from engine.core.i18n import N_, _, language


@dataclass(frozen=True)
class Currency:
    name: str = ""  # follows the amount
    sign: str = ""  # precedes it instead, in English
    power: int = 0  # 6 where amounts are counted in millions

    def words(self) -> tuple[str, str]:
        """What the reader's language writes before an amount, and what after it."""
        if self.sign and language() == "en":
            return self.sign, ""
        return "", _(self.name) if self.name in _KNOWN else self.name


# The sign, and the other spellings.
_KNOWN = {
    N_("won"): ("", "krw|₩|￦|원|원화"),
    N_("dollars"): ("$", r"usd|(?:us)?\$|(?:us )?dollars?|달러|불"),
    N_("euros"): ("€", "eur|€|euro|유로"),
    N_("pounds"): ("£", "gbp|£|pound|파운드"),
    N_("yen"): ("", "jpy|엔"),
    N_("yuan"): ("", "cny|rmb|위안"),
}
USUAL_CURRENCIES = (N_("won"), N_("million won"), "USD", "EUR", "GBP", "JPY", "CNY")

# The power of ten from which a scale is used, its own power, and its word; the largest first.
_SCALES = {
    "en": ((12, 12, "trillion"), (9, 9, "billion"), (6, 6, "million")),
    "ko": ((12, 12, "조"), (8, 8, "억"), (6, 4, "만")),
}
_POWERS = {
    **{"thousand": 3, "million": 6, "mn": 6, "mio": 6, "billion": 9, "bn": 9, "trillion": 12},
    **{"천": 3, "만": 4, "십만": 5, "백만": 6, "천만": 7, "억": 8, "십억": 9, "조": 12},
    **{"k": 3, "m": 6, "mm": 6, "b": 9, "'000": 3},
}
_SCALE = "|".join(sorted(_POWERS, key=len, reverse=True))
_SCALED = (
    re.compile(rf"(?P<scale>{_SCALE})(?-i:s of|s|\.)?(?P<gap> ?)(?P<name>.*)", re.IGNORECASE),
    re.compile(rf"(?P<name>.+?)(?P<gap> ?)\(?(?P<scale>{_SCALE})s?\)?", re.IGNORECASE),
)


@lru_cache(maxsize=64)
def currency_named(text: str) -> Currency:
    """Understands won, USD, million won, k€, MSEK and 백만 원. Any other name is kept as it is."""
    text = " ".join(text.split())
    if known := _known(text):
        return known
    for parts in filter(None, (pattern.fullmatch(text) for pattern in _SCALED)):
        name, scale = parts["name"], parts["scale"].lower()
        is_word = len(scale) > 1 or not scale.isascii()
        # Else the M of MXN or the k of kr would be taken for a scale.
        stands_apart = is_word and (parts["gap"] or not name)
        if _known(name) or stands_apart or re.fullmatch("[A-Z]{3}", name):
            return replace(_known(name) or Currency(name), power=_POWERS[scale])
    return Currency(text)


def scale_for(amount: float) -> tuple[int, str]:
    """The power of ten and the word with which the reader's language counts such an amount."""
    fitting = (scale[1:] for scale in _SCALES[language()] if abs(amount) >= 10.0 ** scale[0])
    return next(fitting, (0, ""))


def _known(text: str) -> Currency | None:
    for name, (sign, spellings) in _KNOWN.items():
        if re.fullmatch(f"{name}|{spellings}", text, re.IGNORECASE):
            return Currency(name, sign)
    return None
