"""The one gettext catalogue. The language can be switched for a single job, such as a report."""

import gettext
import json
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from engine.core.resources import RESOURCES

LANGUAGES = {"en": "English", "ko": "한국어"}

_program_language = "en"
_job_language: ContextVar[str | None] = ContextVar("language", default=None)


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    return gettext.translation("plantrel", RESOURCES / "translations", [code], fallback=True)


def language() -> str:
    return _job_language.get() or _program_language


def set_language(code: str) -> None:
    global _program_language
    _program_language = code if code in LANGUAGES else "en"


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Use another language inside the block, in this thread only."""
    token = _job_language.set(code)
    try:
        yield
    finally:
        _job_language.reset(token)


class _InContext(str):
    """An English word that needs another translation here than elsewhere."""

    context: str


def _(text: str) -> str:
    return _translated(text, language())


def pgettext(context: str, text: str) -> str:
    """For a word with two meanings; `context` names the one that is meant."""
    return _(NP_(context, text))


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue(language()).ngettext(singular, plural, count)


def N_(text: str) -> str:
    """Mark a constant for the catalogue; pass it through `_` where it is shown."""
    return text


def NP_(context: str, text: str) -> str:
    """As `N_`, for a word with two meanings."""
    marked = _InContext(text)
    marked.context = context
    return marked


def in_every_language(text: str) -> set[str]:
    """With the words of earlier releases, which live on in the headers of users' files."""
    if not text:
        return set()
    former = (word for code in LANGUAGES for word in _former_words(code).get(text, ()))
    return {*(_translated(text, code) for code in LANGUAGES), *former}


def _translated(text: str, code: str) -> str:
    if isinstance(text, _InContext):
        return _catalogue(code).pgettext(text.context, str(text))
    # gettext answers the empty string with the catalogue's header.
    return _catalogue(code).gettext(text) if text else ""


@cache
def _former_words(code: str) -> dict[str, list[str]]:
    path = RESOURCES / "translations" / code / "former.json"
    return json.loads(path.read_text("utf-8")) if path.is_file() else {}
