"""Remedies that several commands give in terms of their options."""

from collections.abc import Sequence

from engine.core.formatting import listed
from engine.core.i18n import _
from engine.tables.options import either, option

MOST_WORDS = 40


def asking_meanings(flag: str, words: Sequence[str], meanings: Sequence[str]) -> str:
    """Names every word at once, so that one more run is enough."""
    said = _("Say what each of these means, as in {option}: {words}. The meanings are {meanings}.")
    return said.format(
        option=either(option(flag, words[0], one.split()[0]) for one in meanings[:2]),
        words=listed((f"“{word}”" for word in words), MOST_WORDS),
        meanings=", ".join(meanings),
    )
