"""The scales on which severity, occurrence and detection are scored for an RPN."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import exact, number
from engine.core.i18n import N_, _
from engine.tables.cells import Cells, choice_named, with_unread
from engine.tables.checks import Fault
from engine.tables.columns import CellType, Choice, Column
from engine.tables.table import Table

BEFORE = {"S": "severity", "O": "occurrence_score", "D": "detection_score"}
AFTER = {"S": "severity_after", "O": "occurrence_after", "D": "detection_after"}
SCALE_OF = {key: scale for keys in (BEFORE, AFTER) for scale, key in keys.items()}

_SIZES = (
    Choice("very low", N_("Very low"), ("vl",)),
    Choice("low", N_("Fairly low"), ("l", "하")),
    Choice("medium", N_("Medium"), ("m", "moderate", "중")),
    Choice("high", N_("Fairly high"), ("h", "상")),
    Choice("very high", N_("Very high"), ("vh",)),
)
_FINDING = (
    Choice("always found", N_("Always found"), ("almost certain",)),
    Choice("mostly found", N_("Mostly found")),
    Choice("sometimes found", N_("Sometimes found")),
    Choice("seldom found", N_("Seldom found")),
    Choice("never found", N_("Never found"), ("undetectable",)),
)
_SCORE_WITH_WORDS = re.compile(r"(\d+) ?[-–:=(] ?[^\W\d].*|[^\W\d]\D*\((\d+)\)")


class ScoreTable(Table):
    title = N_("Score scales")
    columns = (
        Column(
            "scale",
            N_("Scale of"),
            CellType.CHOICE,
            required=True,
            choices=(
                Choice("S", N_("Severity")),
                Choice("O", N_("Occurrence score"), ("occurrence", "발생도")),
                Choice("D", N_("Detection score"), ("detection", "검출도")),
            ),
            merged=True,
            width=16,
        ),
        Column("score", N_("Score"), spellings=("rating",), required=True, above=0, maximum=1000),
        Column(
            "meaning",
            N_("Meaning"),
            CellType.CHOICE,
            tooltip=N_("Your own words for this score. The sheet's drop-downs show them."),
            spellings=("description", "criteria"),
            choices=(*_SIZES, *_FINDING),
            open_ended=True,
            width=24,
        ),
        Column(
            "up_to_rate",
            N_("Up to failures a year"),
            tooltip=N_(
                "For occurrence: the highest rate that earns this score. Linked rows' records "
                "are held against it. Leave the top score's blank."
            ),
            above=0,
        ),
    )

    def faults(self) -> Iterator[Fault]:
        pairs = list(zip(self.texts("scale"), self.numbers("score").tolist(), strict=True))
        yield Fault(
            np.array([pair in pairs[:row] for row, pair in enumerate(pairs)], dtype=bool),
            "score",
            "repeated_level",
            _("The scale already has this score."),
            _("Change it, or delete the row."),
        )

    def scores(self, scale: str) -> Floats:
        """Rising."""
        own = self.numbers("score")[self.texts("scale") == scale]
        return np.unique(own[own > 0])

    def top(self, scale: str) -> float:
        return float(self.scores(scale).max(initial=0))

    def meanings(self, scale: str) -> dict[float, str]:
        """Each score in words, with its rate."""
        known = {choice.value: _(choice.label) for choice in self.column("meaning").choices}
        scores, meanings = self.numbers("score"), {}
        for row in np.flatnonzero((self.texts("scale") == scale) & (scores > 0)).tolist():
            words = [known.get(self.text(row, "meaning"), self.text(row, "meaning"))]
            if (rate := self.numbers("up_to_rate")[row]) > 0:
                words.append(_("up to {rate} a year").format(rate=number(rate)))
            meanings[float(scores[row])] = ", ".join(filter(None, words))
        return meanings

    def labels(self, scale: str) -> dict[str, str]:
        """For a drop-down: from each score as it is typed to the score with its words."""
        typed = {exact(score): words for score, words in self.meanings(scale).items()}
        return {score: f"{score} – {words}" if words else score for score, words in typed.items()}

    def score_of_rate(self, rates: Floats) -> Floats:
        """The occurrence score that each rate earns; NaN where the scale gives no rates."""
        scores, limits = self.numbers("score"), self.numbers("up_to_rate")
        rated = (self.texts("scale") == "O") & (limits > 0) & (scores > 0)
        if not rated.any():
            return np.full(len(rates), np.nan)
        order = np.argsort(limits[rated])
        earned = np.append(scores[rated][order], self.top("O"))
        return np.where(np.isnan(rates), np.nan, earned[limits[rated][order].searchsorted(rates)])

    def read(self, scale: str, cells: Cells) -> Cells:
        """With "High" and "8 - High" turned into their scores."""
        if cells.unread is None:
            return cells
        own = self.texts("scale") == scale
        meanings = map(str.casefold, self.texts("meaning")[own])
        meant = dict(zip(meanings, self.numbers("score")[own], strict=True)) | {"": np.nan}

        def score(text: str) -> float:
            if found := _SCORE_WITH_WORDS.fullmatch(text):
                return float(found[1] or found[2])
            word = choice_named(self.column("meaning"), text) or text
            return float(meant.get(word.casefold(), np.nan))

        texts, codes = Cells(cells.unread).categories
        scores = np.array(list(map(score, texts)))[codes]
        return with_unread(np.where(cells.is_unread, scores, cells.values), cells.unread)


def _usual(worded: Sequence[int], rates: Sequence[float]) -> ScoreTable:
    scores = range(1, worded[-1] + 1)
    words = (dict(zip(worded, ladder, strict=True)) for ladder in (_SIZES, _SIZES, _FINDING))
    blank = [np.nan] * len(scores)
    return ScoreTable.of(
        scale=[scale for scale in BEFORE for _score in scores],
        score=[*scores] * 3,
        meaning=[own[score].value if score in own else "" for own in words for score in scores],
        up_to_rate=[*blank, *rates, np.nan, *blank],
    )


ONE_TO_TEN = _usual((1, 3, 5, 8, 10), (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5))
ONE_TO_FIVE = _usual((1, 2, 3, 4, 5), (0.02, 0.1, 0.5, 2))
