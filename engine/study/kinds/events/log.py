"""An outage log with what its user has said about it."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import Annotated, ClassVar, Literal, Self, TypeVar

import msgspec
import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.formatting import listed
from engine.core.i18n import N_, _
from engine.core.problems import Place, Problem
from engine.study.kinds.events.cause_codes import CauseRanges
from engine.study.kinds.events.names import names_in
from engine.study.kinds.events.table import EventTable
from engine.study.kinds.events.words import (
    DERATING_CODES,
    MEANINGS,
    OUTAGE_CODES,
    TYPES,
    UNKNOWN,
    Meaning,
    known_words,
)
from engine.study.kinds.life import Confidence, Positive
from engine.study.model import DataSet, Record, Study
from engine.tables.checks import Fault
from engine.tables.dates import to_datetime, to_seconds
from engine.tables.table import Table
from engine.tables.words import folded, squashed

T = TypeVar("T", bound=Table)
V = TypeVar("V")
Capacity = Annotated[float, msgspec.Meta(ge=0.001, le=1e6)]

LOSSES = {
    "forced": N_("Forced events"),
    "unplanned": N_("Forced and maintenance events"),
    "all": N_("All events"),
}


class Tick(Record, frozen=True):
    """The user's word on the planned stop that a unit was in at a time."""

    unit: str
    during: datetime
    is_overhaul: bool


class OutageLog(DataSet, frozen=True, kw_only=True, tag="outage_log"):
    noun: ClassVar[str] = N_("Outage log")
    purpose: ClassVar[str] = N_("Outages and deratings with their dates. It can fill every tab.")
    order: ClassVar[int] = 40

    table: EventTable = EventTable()
    period_start: date | None = None  # the midnight that starts the day; None: the first start
    period_end: date | None = None  # None: the last end
    meanings: tuple[tuple[str, Meaning], ...] = ()  # the user's, for the plant's own words
    overhaul_days: Positive | None = None  # planned outages this long are overhauls
    losses: Literal["forced", "unplanned", "all"] = "forced"  # what the Pareto charts rank
    confidence: Confidence = 0.9
    ticks: tuple[Tick, ...] = ()  # overrule a stop's type and its length; the later one counts
    # By unit: when its last overhaul before the log ended, or when it was commissioned.
    last_overhauls: tuple[tuple[str, date], ...] = ()
    ages_from_start: bool = False  # every other unit was new when the period began
    capacities: tuple[tuple[str, Capacity], ...] = ()  # MW, of units whose rows give none
    cause_ranges: CauseRanges = CauseRanges()  # for rows with a cause code and no subsystem

    def meaning_of(self, word: str) -> Meaning | None:
        return _said_of(self.meanings, word)

    def with_meaning(self, word: str, meaning: Meaning | None) -> "OutageLog":
        return self.changed(meanings=_with_said(self.meanings, word, meaning))

    def last_overhaul_of(self, unit: str) -> date | None:
        return _said_of(self.last_overhauls, unit)

    def with_last_overhaul(self, unit: str, day: date | None) -> Self:
        return self.changed(last_overhauls=_with_said(self.last_overhauls, unit, day))

    def capacity_of(self, unit: str) -> float | None:
        return _said_of(self.capacities, unit)

    def with_capacity(self, unit: str, mw: float | None) -> Self:
        return self.changed(capacities=_with_said(self.capacities, unit, mw))

    def with_tick(self, unit: str, during: float, is_overhaul: bool | None) -> Self:
        """`during` is a time within the stop, in seconds. None takes back the tick at that time."""
        others = tuple(
            tick
            for tick in self.ticks
            if (folded(tick.unit), to_seconds(tick.during)) != (folded(unit), during)
        )
        if is_overhaul is None:
            return self.changed(ticks=others)
        return self.changed(ticks=(*others, Tick(unit, to_datetime(during), is_overhaul)))

    def with_imported(self, field: str, table: Table, own_unit: str = "") -> Self:
        """A GADS log with no subsystems starts with the usual ranges of cause codes."""
        log = self.changed(**{field: table})
        if field == "table" and not self.table.given("cause_code").any() and log._is_bare_gads():
            return log if len(self.cause_ranges) else log.changed(cause_ranges=CauseRanges.usual())
        return log

    def _is_bare_gads(self) -> bool:
        """Other logs' cause codes may be a plant's own, which the usual ranges would misread."""
        coded = self.table.given("cause_code")
        in_gads_words = self.table.typed_as((*OUTAGE_CODES, *DERATING_CODES))[coded]
        return (
            bool(2 * in_gads_words.sum() > coded.sum()) and not self.table.given("subsystem").any()
        )

    def unit_names(self) -> list[str]:
        return [name for name in names_in(self.table.cells("unit"))[0] if name]

    def unit_capacities(self, table: EventTable) -> Floats:
        """By unit, in the order of `names_in`: its rows' latest, else the one set here, or NaN."""
        said = {folded(unit): mw for unit, mw in self.capacities}
        own = [said.get(folded(name), np.nan) for name in names_in(table.cells("unit"))[0]]
        in_rows = table.capacities()
        return np.where(np.isnan(in_rows), own, in_rows)

    def units_without_capacity(self) -> list[str]:
        named = zip(
            names_in(self.table.cells("unit"))[0], self.unit_capacities(self.table), strict=True
        )
        return [name for name, mw in named if name and np.isnan(mw)]

    def units_needing_capacity(self) -> list[str]:
        """Those of them whose rows give MW, which mean nothing without it."""
        names, unit = names_in(self.table.cells("unit"))
        return [names[at] for at in np.unique(unit[self._lacks_capacity(self.table)]) if names[at]]

    def with_least_capacities(self) -> Self:
        """For a preview only: a unit that needs a capacity gets the most MW that its rows name."""
        log, (names, unit) = self, names_in(self.table.cells("unit"))
        most = np.zeros(len(names))
        np.fmax.at(most, unit, np.fmax(*map(self.table.numbers, ("lost_mw", "available_mw"))))
        for name in self.units_needing_capacity():
            log = log.with_capacity(name, float(most[names.index(name)]))
        return log

    def _lacks_capacity(self, table: EventTable) -> Bools:
        sized = (table.numbers("lost_mw") > 0) | (table.numbers("available_mw") > 0)
        sized &= ~table.typed_as(OUTAGE_CODES) & (self.classes(table) < MEANINGS.index("inactive"))
        return sized & np.isnan(self.unit_capacities(table))[names_in(table.cells("unit"))[1]]

    def own_words(self) -> list[str]:
        """The types in the log that mean nothing until the user maps them."""
        known = known_words()
        return [w for w in names_in(self.table.cells("type"))[0] if w and squashed(w) not in known]

    def classes(self, table: EventTable) -> Ints:
        """Each row's index in `MEANINGS`, or UNKNOWN."""
        known, own = known_words(), {folded(w): MEANINGS.index(to) for w, to in self.meanings}
        texts, codes = table.cells("type").categories
        found = [own.get(folded(text), known.get(squashed(text), UNKNOWN)) for text in texts]
        return np.array(found, np.int64)[codes]

    def located(self, table: T) -> T:
        if table is self.table:
            return table.at_home(Place(item=self.id, table="table", text=self.title))
        return super().located(table)

    def problems(self, study: Study) -> list[Problem]:
        table = self.located(self.table)
        return [*table.problems(self._faults(table)), *self.located(self.cause_ranges).problems()]

    def _faults(self, table: EventTable) -> Iterator[Fault]:
        state = self.classes(table)
        remedy = _(
            "Say it once, under “What each type means”, or use a GADS code or one of: {choices}."
        ).format(choices=listed(_(choice.label) for choice in TYPES))
        message = _("“{value}” is not a known type of event.")
        yield Fault(
            (state == UNKNOWN) & table.given("type"), "type", "unknown_type", message, remedy
        )

        unit = names_in(table.cells("unit"))[1]
        rows = np.flatnonzero(self._lacks_capacity(table))
        first_of_unit = np.zeros(len(table), bool)
        first_of_unit[rows[np.unique(unit[rows], return_index=True)[1]]] = True
        yield Fault(
            first_of_unit & table.given("unit"),
            "capacity_mw",
            "missing_value",
            _("Without this unit's capacity, its rows' MW cannot tell a derating from an outage."),
            _("Enter the capacity in one of the unit's rows."),
        )


def _said_of(pairs: tuple[tuple[str, V], ...], name: str) -> V | None:
    return next((value for own, value in pairs if folded(own) == folded(name)), None)


def _with_said(
    pairs: tuple[tuple[str, V], ...], name: str, value: V | None
) -> tuple[tuple[str, V], ...]:
    others = tuple(pair for pair in pairs if folded(pair[0]) != folded(name))
    return others if value is None else (*others, (name, value))
