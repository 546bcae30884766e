"""The five scales on which an FMECA row's severity is scored."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.core.formatting import exact
from engine.core.i18n import N_, _, in_every_language
from engine.tables.cells import parse_number
from engine.tables.checks import Fault
from engine.tables.columns import CellType, Choice, Column
from engine.tables.table import Table

FACTORS = (
    Choice("f1", N_("F1 Size of effect"), ("size of the effect", "고장 영향의 크기")),
    Choice(
        "f2", N_("F2 Effect on system"), ("effect on the system", "시스템에 미치는 영향의 정도")
    ),
    Choice("f3", N_("F3 Frequency"), ("frequency", "발생빈도")),
    Choice("f4", N_("F4 Prevention"), ("prevention", "방지의 가능성")),
    Choice("f5", N_("F5 Novelty of design"), ("novelty of design", "novelty", "신규설계 여부")),
)
FACTOR_KEYS = tuple(factor.value for factor in FACTORS)

# The scores of Joo, Lee, Shin and Kim, table 3.
_PUBLISHED = (
    ("f1", Choice("critical loss", N_("Critical loss"), ("치명적 손실",)), 1.0),
    ("f1", Choice("some loss", N_("Some loss"), ("약간의 손실",)), 0.7),
    ("f1", Choice("function lost", N_("Function lost"), ("기능 상실",)), 0.4),
    ("f1", Choice("function kept", N_("Function kept"), ("기능 유지",)), 0.1),
    ("f2", Choice("several serious", N_("Several serious"), ("two or more serious effects",)), 1.0),
    ("f2", Choice("one serious", N_("One serious"), ("one", "one serious effect")), 0.7),
    ("f2", Choice("slight", N_("Slight"), ("경미",)), 0.5),
    ("f3", Choice("frequent", N_("Frequent"), ("높음",)), 1.0),
    ("f3", Choice("possible", N_("Possible"), ("가능",)), 0.7),
    ("f3", Choice("unlikely", N_("Unlikely"), ("낮음",)), 0.5),
    ("f4", Choice("impossible", N_("Impossible"), ("불능", "불가능")), 1.0),
    ("f4", Choice("possible", N_("Possible"), ("가능", "방지가능")), 0.7),
    ("f4", Choice("easy", N_("Easy"), ("간단",)), 0.5),
    ("f5", Choice("modified", N_("Modified"), ("변경된 설계",)), 1.0),
    ("f5", Choice("similar", N_("Similar"), ("유사한 설계",)), 0.7),
    ("f5", Choice("identical", N_("Identical"), ("동일한 설계",)), 0.5),
)
_KNOWN_LEVELS = {choice.value: choice for _factor, choice, _score in _PUBLISHED}


@dataclass(frozen=True)
class Level:
    name: str  # what a cell of the sheet holds
    score: float

    @property
    def label(self) -> str:
        known = _KNOWN_LEVELS.get(self.name)
        return f"{_(known.label) if known else self.name} ({exact(self.score)})"

    def answers_to(self, text: str) -> bool:
        """Whether this is the level's name, in any language, with or without its score."""
        names = {self.name}
        if known := _KNOWN_LEVELS.get(self.name):
            names |= {*known.spellings, *in_every_language(known.label)}
        wanted = text.casefold().removesuffix(f" ({exact(self.score)})")
        return wanted in map(str.casefold, names)


class ScaleTable(Table):
    title = N_("Severity scales")
    columns = (
        Column(
            "factor",
            N_("Factor"),
            CellType.CHOICE,
            spellings=("항목",),
            required=True,
            choices=FACTORS,
            merged=True,
            width=22,
        ),
        Column(
            "level",
            N_("Level"),
            CellType.CHOICE,
            tooltip=N_("The words that the sheet's drop-down offers. Type your own if you like."),
            spellings=("choice", "description", "내용"),
            required=True,
            choices=tuple(_KNOWN_LEVELS.values()),
            open_ended=True,
            width=22,
        ),
        Column(
            "score",
            N_("Score"),
            tooltip=N_("From 0 to 1. Severity is 1 plus the product of a row's five scores."),
            spellings=("value", "계수", "평점"),
            required=True,
            minimum=0,
            maximum=1,
        ),
    )

    def faults(self) -> Iterator[Fault]:
        names = list(zip(self.texts("factor"), map(str.casefold, self.texts("level")), strict=True))
        yield Fault(
            np.array([name in names[:row] for row, name in enumerate(names)], dtype=bool),
            "level",
            "repeated_level",
            _("The factor already has this level."),
            _("Rename it, or delete the row."),
        )

    def levels(self, factor: str) -> list[Level]:
        """A factor's sound levels, in the table's order."""
        sound = (self.texts("factor") == factor) & ~np.any([f.rows for f in self.all_faults()], 0)
        rows = zip(self.texts("level")[sound], self.numbers("score")[sound].tolist(), strict=True)
        return [Level(name, score) for name, score in rows]


def level_meant(text: str, levels: list[Level]) -> Level | None:
    """The level that a cell names, in words or by its score."""
    named = [level for level in levels if level.answers_to(text)]
    if not named and (score := parse_number(text.replace(",", "."))) is not None:
        named = [level for level in levels if math.isclose(level.score, score)]
    return named[0] if named else None


PUBLISHED_SCALES = ScaleTable.of(
    factor=[factor for factor, _choice, _score in _PUBLISHED],
    level=[choice.value for _factor, choice, _score in _PUBLISHED],
    score=[score for _factor, _choice, score in _PUBLISHED],
)
