"""The option by which a plant's own word gets its meaning."""

from argparse import ArgumentTypeError
from collections.abc import Callable, Sequence

from engine.core.i18n import _


def meaning_option(meanings: Sequence[str]) -> Callable[[str], tuple[str, str]]:
    def parse(text: str) -> tuple[str, str]:
        word, _equals, meaning = (part.strip() for part in text.rpartition("="))
        if not word or meaning.casefold() not in meanings:
            message = _("write it as WORD=MEANING, where the meaning is one of {meanings}")
            raise ArgumentTypeError(message.format(meanings=", ".join(meanings)))
        return word, meaning.casefold()

    return parse
