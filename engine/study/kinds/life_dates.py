"""Life records that give dates of fitting and removal in place of ages and states."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from engine.core.arrays import Bools, Floats, Texts
from engine.core.i18n import _
from engine.core.memo import cached_property
from engine.core.problems import Problem, warning
from engine.study.kinds.life_table import FAILED, SUSPENDED, LifeTable
from engine.tables.cells import Cells
from engine.tables.checks import Fault
from engine.tables.dates import SECONDS_PER_DAY, to_datetime, to_seconds
from engine.tables.words import squashed

# The reasons that need no marking.
PLAIN_REASONS = {
    "F": ("F", "failed", *FAILED.spellings, "breakdown", "corrective", "고장교체", "고장정비"),
    "S": (
        *("S", "suspended", "preventive", "preventative", "planned", "scheduled", "PM"),
        *(word for word in SUSPENDED.spellings if len(word) > 1),
        *("예방정비", "예방교체", "계획정비", "계획교체", "정기교체", "계획예방정비", "사용중"),
    ),
}
_HINTS: tuple[tuple[Literal["F", "S"], str], ...] = (  # the first that a reason holds
    ("S", r"\b(?:no|not|non|without)\b.*(?:fail|fault|leak|defect|damage)|unfailed|이상 ?없|양호"),
    (
        "F",
        r"fail|fault|leak|worn|\bwear|crack|broke|break|burst|seiz|burn|damage|defect|trip|nois"
        r"|vibrat|overheat|corro|ero[ds]|ruptur|un-?planned|unscheduled|emergency|corrective"
        r"|고장|누설|누유|누수|파손|마모|손상|소손|균열|고착|진동|소음|과열|부식|불량|불시",
    ),
    (
        "S",
        r"plan(?!t)|schedul|prevent|\bpm\b|overhaul|\bo/h\b|routine|upgrade|modif|opportun"
        r"|precaution|retire|decommis|in service|running|계획|예방|정기|오버홀|개선|개조|사용 ?중",
    ),
)


def likely_state(reason: str) -> Literal["F", "S"] | None:
    """To propose to the user. An unknown reason never counts before they have confirmed it."""
    return next((state for state, hint in _HINTS if re.search(hint, reason, re.I)), None)


def reason_key(reason: str) -> str:
    """The same for reasons that differ only in case, spaces or punctuation."""
    return squashed(reason)


@dataclass(frozen=True)
class Reason:
    name: str  # empty for removals that give none
    items: float
    state: str  # F, S, or empty until it is marked


@dataclass(frozen=True, eq=False)
class DatedLives:
    """A time or a state that is typed in a row comes before what its dates and its reason say."""

    table: LifeTable
    marks: Mapping[str, str]  # from a reason's key to F or S
    given_as_of: date | None
    unit_seconds: float | None  # of the calendar, for one unit of age; None if that is no time

    @cached_property
    def is_dated(self) -> Bools:
        return self.table.given("installed") & ~self.table.given("time")

    @cached_property
    def in_service(self) -> Bools:
        table = self.table
        removed = table.given("removed")
        return (table.given("installed") if removed.any() else self.is_dated) & ~removed

    @cached_property
    def as_of(self) -> date | None:
        """By default the last date in the records, which credits no running that is unseen."""
        dates = np.fmax(self.table.numbers("installed"), self.table.numbers("removed"))
        if self.given_as_of or np.isnan(dates).all():
            return self.given_as_of
        return to_datetime(float(np.nanmax(dates))).date()

    @property
    def as_of_doubt(self) -> Problem | None:
        if self.given_as_of or not (self.as_of and (self.in_service & self.is_dated).any()):
            return None
        message = _("The items in service are aged up to {date}, the last date in the records.")
        remedy = _("If they ran on, give the as-of date.")
        return warning("as_of_assumed", message.format(date=self.as_of.isoformat()), remedy)

    @cached_property
    def ages(self) -> Floats:
        """From the dates; NaN where they give none."""
        installed, removed = self.table.numbers("installed"), self.table.numbers("removed")
        now = np.maximum(to_seconds(self.as_of) if self.as_of else np.nan, installed)
        seconds = np.where(self.table.given("removed"), removed, now) - installed
        ages = seconds / (self.unit_seconds or np.nan)
        return np.where(self.is_dated & (seconds >= 0), ages, np.nan)

    @cached_property
    def states(self) -> Texts:
        """From the reasons; empty where one is still to be marked, or the row says its own."""
        names, codes = self.table.cells("reason").categories
        marked = np.array([self._state_of(name) for name in names], object)[codes]
        unasked = np.where(self.in_service, "S", "F").astype(object)
        return np.where(self.table.given("state"), "", np.where(self._is_asked, marked, unasked))

    @property
    def reasons(self) -> list[Reason]:
        """The most frequent first."""
        names, codes = self.table.cells("reason").categories
        items = np.nan_to_num(self.table.numbers("count")) * self._is_asked
        totals: dict[str, tuple[str, float]] = {}
        for name, count in zip(names, np.bincount(codes, items, len(names)).tolist(), strict=True):
            first, before = totals.get(reason_key(name), (name, 0.0))
            totals[reason_key(name)] = first, before + count
        found = [Reason(name, n, self._state_of(name)) for name, n in totals.values() if n]
        return sorted(found, key=lambda reason: -reason.items)

    @property
    def assumes_failures(self) -> bool:
        """No row says why it was removed, so every removal counts as a failure."""
        unsaid = self.is_dated & ~self.in_service & ~self.table.given("state")
        return bool(unsaid.any() and not self.table.given("reason").any())

    def filled(self) -> LifeTable:
        """The table with the times and states that follow from the dates and reasons."""
        table, time = self.table, self.table.cells("time")
        typed = table.given("state") | ~table.used_rows()
        # Until its reason is marked a row is a suspension, which raises no other fault.
        states = np.where(self.states == "", "S", self.states)
        states = np.where(typed, table.cells("state").values, states)
        # An age of 0 that would be a failure's is faulted at its dates, so it is left out here.
        ages = np.where((self.ages == 0) & (states != "S"), np.nan, self.ages)
        times = Cells(np.where(self.is_dated, ages, time.values), time.unread)
        return table.with_values(state=states).with_cells({"time": times})

    def faults(self) -> Iterator[Fault]:
        table = self.table
        installed, removed = table.numbers("installed"), table.numbers("removed")
        failed = (self.states == "F") | (table.given("state") & ~table.in_state("S"))
        yield Fault(
            removed < installed,
            "removed",
            "removed_before_fitting",
            _("The removal, {value}, is before the fitting."),
            _("Correct one of the two dates."),
        )
        yield Fault(
            self.is_dated & failed & (removed == installed),
            "removed",
            "failure_at_zero",
            _("A failure at age 0 has no place on Weibull paper."),
            _("Add the time of day, or delete the row if the item was dead on arrival."),
        )
        yield Fault(
            self.is_dated & failed & self.in_service,
            "removed",
            "failure_without_date",
            _("The item has failed, but has no date of removal."),
            _("Enter the date, or clear the reason and the state if it is still in service."),
        )
        yield from self._faults_of_settings()

    def _faults_of_settings(self) -> Iterator[Fault]:
        table = self.table
        if self.given_as_of:
            late = _("{value} is after the as-of date, {date}.")
            for key in ("installed", "removed"):
                yield Fault(
                    table.numbers(key) >= to_seconds(self.given_as_of) + SECONDS_PER_DAY,
                    key,
                    "after_as_of",
                    late.format(value="{value}", date=self.given_as_of.isoformat()),
                    _("Correct it, or move the as-of date."),
                )
        yield Fault(
            self.is_dated & (self.unit_seconds is None) & (np.cumsum(self.is_dated) == 1),
            "installed",
            "not_a_time_unit",
            _("Dates give ages in a unit of time, and this data set has another unit."),
            _("Give the data set a unit of time."),
        )
        unmarked = np.flatnonzero(self._is_asked & (self.states == ""))
        names, codes = table.cells("reason").categories
        keys = np.array([reason_key(name) for name in names], object)[codes[unmarked]]
        first = np.zeros(len(table), bool)  # one message for each reason
        first[unmarked[np.unique(keys, return_index=True)[1]]] = True
        remedy = _("Mark it once, under Reasons for removal.")
        for rows, message in (
            (table.given("reason"), _("Is “{value}” a failure or not?")),
            (~table.given("reason"), _("Is a removal with no reason a failure or not?")),
        ):
            yield Fault(first & rows, "reason", "unmarked_reason", message, remedy)

    @cached_property
    def _is_asked(self) -> Bools:
        """Rows whose state is that of their reason. A blank among reasons is one more reason."""
        table = self.table
        names, codes = table.cells("reason").categories
        has_reason = np.array([bool(reason_key(name)) for name in names], bool)[codes]
        blank = table.given("reason").any() & table.used_rows() & ~self.in_service
        return np.asarray((has_reason | blank) & ~table.given("state"))

    def _state_of(self, reason: str) -> str:
        key = reason_key(reason)
        return self.marks.get(key) or _PLAIN.get(key, "")


_PLAIN = {reason_key(word): state for state, words in PLAIN_REASONS.items() for word in words}
