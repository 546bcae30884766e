"""Text as people type it, and the forms in which it is compared."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

DASHES = ("-", "–", "—", "--")

_TRUE = {"1", "true", "t", "yes", "y", "o", "○", "●", "✓", "✔", "v", "예", "네", "참", "유", "있음"}
_FALSE = {"0", "false", "no", "n", "×", "아니오", "아니요", "거짓", "무", "없음"}
_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\u2060\ufeff\ud800-\udfff]"
)
_ODD_SPACE = re.compile("[\u00a0\u2007\u2009\u202f\u3000]")
_LINE_END = re.compile(r"\r\n?|[\x0b\x0c]")
_GAP = re.compile(r"(?<=\w)[ _\-‐‑–]+(?=\w)")
_GAP_IN_WORDS = re.compile(r"(?<!\d) | (?!\d)")
_NEGATIVE = re.compile(r"-\d[\d,.]*(?:e[+-]?\d+)?%?")
_LIKE_A_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def tidy(text: str) -> str:
    """Without outer spaces and invisible characters, and with accents composed."""
    if not text.isprintable():
        text = _LINE_END.sub("\n", _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text)))
    return unicodedata.normalize("NFC", text).strip()


def folded(text: str) -> str:
    """The same for any letter case, spacing or letter width."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def squashed(text: str) -> str:
    """Letters and digits alone, so that `Time_End` is `time end`."""
    return re.sub(r"[\W_]+", "", folded(text))


def name_key(text: str) -> str:
    """The same for any case, spaces or hyphens. But Unit 1-1 is not Unit 11, and A- is not A."""
    return _GAP_IN_WORDS.sub("", _GAP.sub(" ", folded(text).removesuffix(".")))


def guarded(text: str) -> str:
    """With an apostrophe before it, where a spreadsheet would take it for a formula."""
    return f"'{text}" if _LIKE_A_FORMULA.match(text) else text


def for_clipboard(text: str) -> str:
    """As `guarded`, for cells of any type: a negative number stays a number."""
    return text if _NEGATIVE.fullmatch(text) else guarded(text)


def unguarded(text: str) -> str:
    """Undoes `guarded`, and Excel's way of keeping a code as text: ="007"."""
    if text.startswith("'") and _LIKE_A_FORMULA.match(text):
        return text[1:]
    return text[2:-1] if re.fullmatch(r'="[^"]*"', text) else text


def truths(texts: list[str]) -> list[bool | None] | None:
    """Each text as true or false, and None where it is neither; None if this is no flag."""
    words = [re.sub(r"[.,]0+$", "", folded(text)) for text in texts]
    true, false = set(_TRUE), set(_FALSE)
    if "t" in words:  # alone, F is "failed"
        false.add("f")
    if "" in words and not true & set(words):  # beside blanks, x is a tick
        true.add("x")
    else:
        false.add("x")
    if not false & set(words):
        false |= {"", *DASHES}
    known = [word in true or word in false for word in words if word]
    if 2 * sum(known) <= len(known):
        return None
    return [True if word in true else False if word in false else None for word in words]


def commonest(texts: Iterable[str], most: int) -> list[str]:
    """Blank ones aside."""
    return [text for text, _count in Counter(filter(None, texts)).most_common(most)]
