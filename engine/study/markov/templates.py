"""The usual models of a unit, with illustrative figures to be replaced."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, TypeAlias

import msgspec
import numpy as np

from engine.core.formatting import rounded
from engine.core.i18n import N_, _
from engine.study.kinds.markov import MarkovModel, Position, StateTable, TransitionTable
from engine.study.model import Record, Study

Hours = Annotated[float, msgspec.Meta(ge=1e-3, le=1e9)]
Moves: TypeAlias = Sequence[tuple[int, int, float, str]]  # from and to by index, value, unit

PEAKING_NEEDS = ["no", "no", "yes", "yes"]


@dataclass(frozen=True)
class Template:
    title: str  # marked with `N_`, like the purpose
    purpose: str
    draw: Callable[[], MarkovModel]

    def build(self) -> MarkovModel:
        return self.draw().changed(name=_(self.title))


def _model(states: Sequence[tuple[str, float, float, float]], moves: Moves) -> MarkovModel:
    """States are (name, MW, x, y)."""
    names = [state[0] for state in states]
    return MarkovModel(
        states=StateTable.of(state=names, capacity_mw=[state[1] for state in states]),
        transitions=_transitions(names, moves),
        layout=tuple(Position(name, x, y) for name, _capacity, x, y in states),
    )


def _transitions(names: Sequence[str], moves: Moves) -> TransitionTable:
    rows = [(names[start], names[end], value, unit) for start, end, value, unit in moves]
    return TransitionTable.from_rows(("state", "to", "value", "unit"), rows)


def two_state_model() -> MarkovModel:
    states = [(_("Up"), 100, 0, 0), (_("Down"), 0, 320, 0)]
    return _model(states, [(0, 1, 1200, "h"), (1, 0, 50, "h")])


def derated_model() -> MarkovModel:
    states = [(_("Full"), 100, 0, 0), (_("Derated"), 60, 400, 0), (_("Down"), 0, 200, 220)]
    moves = [(0, 1, 600), (1, 0, 30), (0, 2, 1500), (2, 0, 48), (1, 2, 300), (2, 1, 240)]
    return _model(states, [(*move, "h") for move in moves])


def planned_outage_model() -> MarkovModel:
    states = [
        (_("Up"), 100, 200, 0),
        (_("Forced outage"), 0, 0, 220),
        (_("Planned outage"), 0, 400, 220),
    ]
    moves = [(0, 1, 1200, "h"), (1, 0, 50, "h"), (0, 2, 1, "per year"), (2, 0, 21, "days")]
    model = _model(states, moves)
    return model.changed(states=model.states.with_values(planned=["", "", "yes"]))


class PeakingTimes(Record, frozen=True):
    """The figures of the four-state model. Times are means, in hours."""

    between_needs: Hours = 20.0
    need: Hours = 4.0
    to_failure: Hours = 400.0
    repair: Hours = 50.0
    failed_starts: Annotated[float, msgspec.Meta(ge=0, lt=1)] = 0.02


def peaking_model() -> MarkovModel:
    states = [
        (_("Reserve"), 100, 0, 0),
        (_("Out, not needed"), 0, 400, 0),
        (_("Running"), 100, 0, 240),
        (_("Out, needed"), 0, 400, 240),
    ]
    model = _model(states, [])
    model = model.changed(states=model.states.with_values(needed=PEAKING_NEEDS))
    return with_peaking_times(model, PeakingTimes())


def with_peaking_times(model: MarkovModel, times: PeakingTimes) -> MarkovModel:
    starts = [
        (0, end, rounded(share / times.between_needs, 12), "per hour")
        for end, share in ((2, 1 - times.failed_starts), (3, times.failed_starts))
    ]
    moves = [(2, 0, times.need), (2, 3, times.to_failure), (3, 2, times.repair)]
    moves += [(3, 1, times.need), (1, 3, times.between_needs), (1, 0, times.repair)]
    rows = [*starts, *((*move, "h") for move in moves)]
    return model.changed(transitions=_transitions(model.state_names(), rows))


def peaking_times(model: MarkovModel) -> PeakingTimes | None:
    """The figures of a model that is still exactly the four-state one."""
    if list(model.states.texts("needed")) != PEAKING_NEEDS or model.problems(Study()):
        return None
    rates = model.rate_matrix()
    timed = rates[[1, 2, 2, 3], [3, 0, 3, 2]]
    if not timed.all():
        return None
    figures = [*(1 / timed), rates[0, 3] / timed[0]]
    times = PeakingTimes(*(rounded(figure, 10) for figure in figures))
    rebuilt = with_peaking_times(model, times).rate_matrix()
    return times if np.allclose(rebuilt, rates, rtol=1e-8, atol=0) else None


TEMPLATES = (
    Template(N_("Two-state unit"), N_("Running, or out for repair."), two_state_model),
    Template(
        N_("Unit with a derated state"),
        N_("Three states: full capacity, reduced capacity, and out."),
        derated_model,
    ),
    Template(
        N_("Unit with planned outage"),
        N_("Out for repair, or out for planned work."),
        planned_outage_model,
    ),
    Template(
        N_("Peaking unit"),
        N_("Four states, for a unit that runs only when it is needed and may fail to start."),
        peaking_model,
    ),
)
