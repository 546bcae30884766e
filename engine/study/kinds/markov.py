"""A Markov model of a unit: its states, its transitions and where they are drawn."""

from collections.abc import Iterator, Mapping
from typing import Annotated, ClassVar

import msgspec
import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import whole
from engine.core.i18n import N_, NP_, _
from engine.core.problems import Problem
from engine.markov.chain import reachable
from engine.study.links.rules import Rules
from engine.study.model import Item, Record, Study
from engine.tables.checks import Fault, repeated
from engine.tables.columns import YES_NO, CellType, Choice, Column
from engine.tables.table import Table
from engine.tables.units import UNITS

MOST_STATES = 100
MOST_MEGAWATTS = 1e7
RATE_RANGE = (1e-12, 1e6)  # per hour

RATE_UNITS = (  # each value is a key of `UNITS`
    Choice("h", N_("h, mean time"), UNITS["h"].spellings),
    Choice("days", N_("days, mean time"), UNITS["days"].spellings),
    Choice("years", N_("years, mean time"), UNITS["years"].spellings),
    Choice("per hour", N_("per hour"), ("/h", "/hr", "/hour", "per h", "per hr")),
    Choice("per day", N_("per day"), ("/d", "/day", "per d")),
    Choice("per year", N_("per year"), ("/y", "/yr", "/year", "per y", "per yr")),
)
CAPACITY_SPELLINGS = ("capacity", "mw", "rating", "size", "설비용량", "용량", "출력", "정격출력")


class StateTable(Table):
    title = N_("States")
    columns = (
        Column(
            "state",
            N_("State"),
            CellType.TEXT,
            tooltip=N_("The state's name. The unit starts in the first state."),
            spellings=("from", "from state", "상태", "출발상태"),
            required=True,
            width=13,
        ),
        Column(
            "capacity_mw",
            NP_("of a state", "Capacity"),
            tooltip=N_("What the unit can give in this state; 0 when it is out."),
            spellings=CAPACITY_SPELLINGS,
            required=True,
            unit="MW",
            minimum=0,
            maximum=MOST_MEGAWATTS,
        ),
        Column(
            "needed",
            NP_("of a state", "Needed"),
            CellType.CHOICE,
            tooltip=N_("No for the states in which a peaking unit is not called on. Blank is Yes."),
            spellings=("in demand", "demand", "필요", "수요"),
            default="yes",
            choices=YES_NO,
        ),
        Column(
            "planned",
            N_("Planned"),
            CellType.CHOICE,
            tooltip=N_(
                "Yes for a planned outage. It is no failure, so MTTF and FOR leave it out. "
                "Blank is No."
            ),
            spellings=("planned outage", "계획정지"),
            default="no",
            choices=YES_NO,
        ),
    )

    def faults(self) -> Iterator[Fault]:
        yield Fault(
            repeated(self.cells("state")),
            "state",
            "repeated_state",
            _("There is already a state “{value}”."),
            _("Give it another name."),
        )
        yield Fault(
            np.arange(len(self)) == MOST_STATES,
            "state",
            "too_many_states",
            _("A model may have at most {limit} states.").format(limit=whole(MOST_STATES)),
            _("Merge states that behave alike."),
        )


class TransitionTable(Table):
    title = N_("Transitions")
    columns = (
        Column("state", N_("From"), CellType.TEXT, required=True, width=11),
        Column(
            "to",
            N_("To"),
            CellType.TEXT,
            spellings=("to state", "next state", "도착상태", "다음상태"),
            required=True,
            width=11,
        ),
        Column(
            "value",
            N_("Value"),
            tooltip=N_("The rate of the transition, or the mean time until it: 1 / rate."),
            required=True,
            minimum=0,
        ),
        Column(
            "unit",
            N_("Given as"),
            CellType.CHOICE,
            tooltip=N_("Whether the value is a rate or a mean time, and in which unit."),
            required=True,
            choices=RATE_UNITS,
            width=12,
        ),
    )

    def rates(self) -> Floats:
        """Per hour; NaN where a row is incomplete."""
        rates = np.full(len(self), np.nan)
        for choice in RATE_UNITS:
            rows, unit = self.texts("unit") == choice.value, UNITS[choice.value]
            with np.errstate(divide="ignore", over="ignore"):
                amounts = self.numbers("value")[rows] * unit.size
                rates[rows] = 1 / amounts if unit.dimension == "time" else amounts
        return rates

    def pairs(self) -> list[tuple[str, str]]:
        return list(zip(self.texts("state"), self.texts("to"), strict=True))

    def faults(self) -> Iterator[Fault]:
        rates, pairs = self.rates(), self.pairs()
        first_rows = {pair: row for row, pair in reversed(list(enumerate(pairs)))}
        yield Fault(
            (rates > RATE_RANGE[1]) | ((rates > 0) & (rates < RATE_RANGE[0])),
            "value",
            "out_of_range",
            _("{value} is not allowed here."),
            _("Enter a rate from 10⁻¹² to 10⁶ per hour, or a mean time from 10⁻⁶ to 10¹² h."),
        )
        yield Fault(
            self.texts("state") == self.texts("to"),
            "to",
            "transition_to_itself",
            _("“{value}” leads to itself."),
            _("Choose another state, or delete the row."),
        )
        yield Fault(
            np.array([first_rows[pair] != row for row, pair in enumerate(pairs)], bool),
            "to",
            "repeated_transition",
            _("An earlier row already gives this transition to “{value}”."),
            _("Add the two rates together in one row."),
        )


Coordinate = Annotated[float, msgspec.Meta(ge=-1e5, le=1e5)]


class Position(Record, frozen=True):
    """The centre of a state in the diagram."""

    state: str
    x: Coordinate
    y: Coordinate


class MarkovModel(Item, frozen=True, kw_only=True, tag="markov"):
    noun: ClassVar[str] = N_("Markov model")
    feed_rules: ClassVar[Mapping[str, Rules]] = {
        "states": Rules(("state",), ("capacity_mw",)),
        "transitions": Rules(("state", "to"), ("value",), {"value": ("unit",)}),
    }

    states: StateTable = StateTable()
    transitions: TransitionTable = TransitionTable()
    layout: tuple[Position, ...] = ()  # a state that has none is placed by the program
    at_hours: Annotated[float, msgspec.Meta(ge=0)] | None = None  # for the states' probabilities

    def state_names(self) -> list[str]:
        return [name for name in self.states.cells("state").categories[0] if name]

    def choices(self, study: Study, column: Column) -> Mapping[str, str]:
        if column in TransitionTable.columns[:2]:
            return {name: name for name in self.state_names()[:MOST_STATES]}
        return super().choices(study, column)

    def rate_matrix(self) -> Floats:
        """Per hour, in the order of the states. The tables must be free of errors."""
        index = {name: number for number, name in enumerate(self.state_names())}
        transitions = self.located(self.transitions)
        matrix = np.zeros((len(index), len(index)))
        for (start, end), rate in zip(transitions.pairs(), transitions.rates(), strict=True):
            matrix[index[start], index[end]] = rate
        return matrix

    def problems(self, study: Study) -> list[Problem]:
        states, transitions = self.located(self.states), self.located(self.transitions)
        found = states.problems() + transitions.problems(self._unknown_states(transitions))
        return found or (states.problems(self._structure(states)) if len(states) else [])

    def _unknown_states(self, transitions: TransitionTable) -> Iterator[Fault]:
        names = set(self.state_names())
        for key in ("state", "to"):
            yield Fault(
                np.array([name not in names for name in transitions.texts(key)], bool),
                key,
                "unknown_state",
                _("There is no state “{value}”."),
                _("Check the spelling, or add the state."),
            )

    def _structure(self, states: StateTable) -> Iterator[Fault]:
        is_first = np.arange(len(states)) == 0
        yield Fault(
            is_first & (len(states) == 1),
            "state",
            "no_transitions",
            _("“{value}” is the only state."),
            _("Add another, and a transition to it."),
        )
        yield Fault(
            ~reachable(self.rate_matrix())[0],
            "state",
            "unreachable_state",
            _("“{value}” is unreachable from the first state."),
            _("Add a transition into it, or delete it."),
        )
        yield Fault(
            is_first & ~states.numbers("capacity_mw").any(),
            "capacity_mw",
            "no_capacity",
            _("No state has any capacity."),
            _("Enter the capacity of the running unit."),
        )
        yield Fault(
            is_first & (states.texts("needed") == "no").all(),
            "needed",
            "never_needed",
            _("The unit is needed in no state."),
            _("Set Needed to Yes where it runs, and where it is missed."),
        )
