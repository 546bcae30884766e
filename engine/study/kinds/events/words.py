"""The words and GADS codes for the types of event."""

import re
from typing import Literal, get_args

from engine.core.i18n import N_, in_every_language
from engine.tables.columns import Choice
from engine.tables.words import squashed

Meaning = Literal[
    "forced", "maintenance", "overhaul", "planned", "inactive", "reserve", "ignored", "pumping"
]
MEANINGS: tuple[Meaning, ...] = get_args(Meaning)  # in the order of `engine.events.log.State`
IGNORED, UNKNOWN = MEANINGS.index("ignored"), -1

TYPES = (
    Choice(
        "forced",
        N_("Forced"),
        (
            *("trip", "forced outage", "forced derating", "startup failure", "FO"),
            *("U1", "U2", "U3", "SF", "D1", "D2", "D3"),
            *("고장정지", "불시정지", "기동실패", "감발", "고장감발"),
        ),
    ),
    Choice(
        "maintenance",
        N_("Maintenance"),
        ("maintenance outage", "maintenance derating", "MO", "ME", "D4", "DM"),
    ),
    Choice(
        "planned",
        N_("Planned"),
        (
            *("planned outage", "planned derating", "PO", "PE", "PD", "DP", "SE", "DE"),
            *("계획정지", "계획예방정비", "계획정비", "간이정비", "중간정비", "계획감발"),
        ),
    ),
    Choice(
        "overhaul",
        N_("Overhaul"),
        ("O/H", "오버홀", "분해점검", "A급", "A급 정비", "계획예방정비(O/H)", "계획예방정비(A급)"),
    ),
    Choice("reserve", N_("Reserve"), ("reserve shutdown", "RS", "대기", "급전정지")),
    Choice("pumping", N_("Pumping or condensing"), ("condensing", "PU", "CO")),
    Choice("inactive", N_("Inactive"), ("mothballed", "retired", "IR", "MB", "RU")),
    Choice("ignored", N_("Ignored"), ("NC",)),
)

# What some of them say beyond their class.
OUTAGE_CODES = ("u1", "u2", "u3", "sf", "po", "pe", "mo", "me", "se")  # full, whatever their MW
DERATING_CODES = ("d1", "d2", "d3", "d4", "dm", "pd", "dp", "de")
DERATING_PHRASES = (
    *("forced derating", "planned derating", "maintenance derating"),
    *("감발", "고장감발", "계획감발"),
)
DERATING_WORDS = (*DERATING_CODES, *DERATING_PHRASES)
EXTENSIONS = ("se", "de")  # take the class of the event that they extend
FAILED_STARTS = ("sf", "startup failure", "기동실패")


_HINTS: tuple[tuple[Meaning, str], ...] = (  # the first that a word holds
    (
        "forced",
        r"forced|unplanned|unscheduled|breakdown|trip|fault|failure|emergency|고장|불시|트립",
    ),
    ("planned", r"minor|interim|간이|중간|경상|[bc]급"),
    ("overhaul", r"overhaul|\bo/?h\b|major|turnaround|오버홀|분해|a급"),
    ("planned", r"inspection|planned|scheduled|statutory|계획|점검"),
    ("reserve", r"reserve|stand-?by|economic|dispatch|대기|급전"),
)


def likely_meaning(word: str) -> Meaning | None:
    """To propose to the user. An unknown word never counts before they have confirmed it."""
    return next((meaning for meaning, hint in _HINTS if re.search(hint, word, re.I)), None)


def known_words() -> dict[str, int]:
    """From a word without its case, spaces and marks to its index in `MEANINGS`."""
    return {
        squashed(word): [*map(str, MEANINGS)].index(choice.value)
        for choice in TYPES
        for word in (choice.value, *choice.spellings, *in_every_language(choice.label))
    }
