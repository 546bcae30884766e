"""The search through the manual, which knows the engineers' other words for a thing."""

import re
from collections.abc import Iterable

from engine.tables.words import folded
from gui.manual.pages import HOW_TO, Page, Topic

_HEADING_WEIGHT = 10  # a word in a heading counts as so many in the text
_SYNONYMS = (
    ("overhaul", "o/h", "turnaround", "오버홀", "계획예방정비", "분해점검"),
    ("cycle", "interval", "주기", "간격"),
    ("ageing", "aging", "degradation", "열화", "노후화", "노화"),
    ("efor", "고장정지율", "등가고장정지율", "강제정지율"),
    ("availability", "가용률", "가용도", "가동률"),
    ("suspension", "censored", "censoring", "관측중단", "중도절단"),
    ("spare", "inventory", "예비품", "재고"),
    ("weibull", "와이블", "웨이블"),
    ("markov", "마르코프", "마코프"),
    ("fmeca", "fmea"),
    ("derating", "derate", "감발", "출력감소"),
    ("excel", "spreadsheet", "엑셀"),
)


def patterns_of(query: str) -> list[str]:
    """For each word, a regular expression that Python and Qt read alike."""
    return ["(?i)" + "|".join(map(_start_of, _forms(word))) for word in folded(query).split()]


def search(pages: Iterable[Page], query: str) -> list[Topic]:
    """The topics that have every word: those of the how-to pages first, and the likeliest."""
    words = [re.compile(pattern) for pattern in patterns_of(query)]
    scores = {topic: _score(topic, words) for page in pages for topic in page.topics}
    found = (topic for topic, score in scores.items() if score)
    return sorted(found, key=lambda topic: (topic.page not in HOW_TO, -scores[topic]))


def _score(topic: Topic, words: list[re.Pattern[str]]) -> int:
    title = folded(topic.title)
    counts = [
        _HEADING_WEIGHT * len(word.findall(title)) + len(word.findall(topic.text)) for word in words
    ]
    return sum(counts) if all(counts) else 0


def _forms(word: str) -> tuple[str, ...]:
    return next((same for same in _SYNONYMS if word.removesuffix("s") in same), (word,))


def _start_of(word: str) -> str:
    """EFOR is not in “before”. Korean joins its words, so one may stand anywhere."""
    return ("(?<![a-z])" if "a" <= word[0] <= "z" else "") + re.escape(word)
