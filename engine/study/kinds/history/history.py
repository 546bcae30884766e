"""A work-order history, with what the user has said of its words and its parts."""

import re
from collections.abc import Iterator
from datetime import date
from functools import cache
from typing import Annotated, ClassVar, Literal, Self, get_args

import msgspec
import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import listed
from engine.core.i18n import N_, _, in_every_language
from engine.core.problems import Problem
from engine.study.kinds.events.names import names_in
from engine.study.kinds.history.table import TYPES, OrderTable
from engine.study.kinds.life import Confidence
from engine.study.links.feed import Links
from engine.study.model import DataSet, Study
from engine.tables.checks import Fault
from engine.tables.dates import SECONDS_PER_DAY, to_seconds
from engine.tables.table import Table
from engine.tables.words import folded

Meaning = Literal["failure", "other", "renewal", "end"]
MEANINGS: tuple[Meaning, ...] = get_args(Meaning)  # in the order of `engine.history.orders.Kind`
UNKNOWN = -1
Measure = Literal["cost", "failures", "downtime"]
MEASURES = {"cost": N_("Cost"), "failures": N_("Failures"), "downtime": N_("Downtime")}
MOST_LINKED = 200
_HINTS: tuple[tuple[Meaning, str], ...] = (  # the first that a word holds
    ("failure", r"fail|fault|break|correct|emergenc|un-?planned|unscheduled|고장|긴급|돌발|사후"),
    ("renewal", r"overhaul|rebuild|refurbish|install|오버홀|분해|설치"),
    ("other", r"prevent|predict|inspect|routine|plan(?!t)|schedul|^pd?m$|예방|예측|점검|계획"),
)


class WorkHistory(DataSet, frozen=True, kw_only=True, tag="history"):
    noun: ClassVar[str] = N_("Work-order history")
    purpose: ClassVar[str] = N_("Orders from SAP PM or Maximo. It finds the bad actors.")
    order: ClassVar[int] = 50

    table: OrderTable = OrderTable()
    age_unit: str = "h"  # of the column of ages; those from dates are in days
    running_share: Annotated[float, msgspec.Meta(gt=0, le=1)] = 1.0  # where ages are running time
    records_from: date | None = None  # None: the first order's date
    as_of: date | None = None  # None: the last order's
    without_silences: bool = False  # a busy asset was absent in its years with no order
    meanings: tuple[tuple[str, Meaning], ...] = ()  # the user's, for the plant's own words
    failures_renew: bool | None = None  # None: not yet said, and taken as no
    replaced_parts: tuple[str, ...] = ()  # whose failures renew them, where the others' do not
    rank_by: Measure | None = None  # None: by cost where there are costs, else by failures
    most_linked: Annotated[int, msgspec.Meta(ge=1, le=MOST_LINKED)] = 20  # assets, and parts
    confidence: Confidence = 0.9

    def own_unit(self) -> str:
        return _(self.age_unit)

    def with_imported(self, field: str, table: Table, own_unit: str = "") -> Self:
        return self.changed(table=table, age_unit=own_unit or self.age_unit)

    def replaces(self, part: str) -> bool:
        return bool(self.failures_renew) or folded(part) in map(folded, self.replaced_parts)

    def meaning_of(self, word: str) -> Meaning | None:
        code = self._words().get(folded(word))
        return None if code is None else MEANINGS[code]

    def with_meaning(self, word: str, meaning: Meaning | None) -> Self:
        others = tuple(pair for pair in self.meanings if folded(pair[0]) != folded(word))
        return self.changed(meanings=(*others, (word, meaning)) if meaning else others)

    def own_words(self) -> list[str]:
        """The plant's words. Those that are understood unasked can be given another meaning."""
        words = {folded(word): word for word in self.table.cells("type").categories[0]}
        return [word for key, word in words.items() if key and key not in MEANINGS]

    def kinds(self, table: OrderTable) -> Ints:
        """Each row's index in `MEANINGS`, or UNKNOWN."""
        words, (texts, codes) = self._words(), table.cells("type").categories
        return np.array([words.get(folded(text), UNKNOWN) for text in texts], np.int64)[codes]

    def problems(self, study: Study) -> list[Problem]:
        table = self.located(self.table)
        return table.problems(self._faults(table))

    def _words(self) -> dict[str, int]:
        return _known_words() | {folded(word): MEANINGS.index(to) for word, to in self.meanings}

    def _faults(self, table: OrderTable) -> Iterator[Fault]:
        kinds, time = self.kinds(table), times_of(table)
        first = np.zeros(len(table), bool)  # one message for each word
        first[np.unique(table.cells("type").categories[1], return_index=True)[1]] = True
        yield Fault(
            first & (kinds == UNKNOWN) & table.given("type"),
            "type",
            "unknown_type",
            _("“{value}” is not a known type of order."),
            _("Say once what it means: {choices}.").format(
                choices=listed(_(choice.label) for choice in TYPES)
            ),
        )
        if self.as_of and table.is_dated:
            yield Fault(
                time > day_number(self.as_of),
                "date",
                "after_as_of",
                _("{value} is after the as-of date, {date}.").format(
                    value="{value}", date=self.as_of.isoformat()
                ),
                _("Correct it, or move the as-of date."),
            )
        if (ends := kinds == MEANINGS.index("end")).any():
            names, asset = names_in(table.cells("asset"))
            end = np.full(len(names), np.nan)
            np.fmax.at(end, asset[ends], time[ends])
            yield Fault(
                time > end[asset],
                "date" if table.is_dated else "age",
                "order_after_end",
                _("{value} is after the row that ends this asset's watch."),
                _("Correct one of the two, or give the later asset a name of its own."),
            )


class HistoryLinks(Links, frozen=True, kw_only=True, tag="history_links"):
    noun: ClassVar[str] = N_("Links to a work-order history")

    history: str

    @property
    def source_id(self) -> str:
        return self.history


def likely_meaning(word: str) -> Meaning | None:
    """To propose to the user. Plants give SAP's codes meanings of their own, so none is guessed."""
    return next((meaning for meaning, hint in _HINTS if re.search(hint, word, re.I)), None)


def day_number(day: date) -> float:
    return to_seconds(day) / SECONDS_PER_DAY


def times_of(table: OrderTable) -> Floats:
    """Each row's day number, or else its age."""
    if table.is_dated:
        return np.floor(table.numbers("date") / SECONDS_PER_DAY)
    return table.numbers("age")


@cache
def _known_words() -> dict[str, int]:
    return {
        folded(word): code
        for code, choice in enumerate(TYPES)
        for word in (choice.value, *choice.spellings, *in_every_language(choice.label))
    }
