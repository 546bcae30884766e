"""A three-state model of each unit, counted from its transitions."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.events.indices import ratio
from engine.events.log import HOUR, State
from engine.events.sweep import Timeline

FULL, DERATED, OUT = range(3)


@dataclass(frozen=True, eq=False)
class StateCounts:
    hours: Floats  # by unit and state
    moves: Ints  # by unit, from and to
    derated_by_mw: Floats  # by unit: the mean over its derated hours; NaN if it has none

    @property
    def rates(self) -> Floats:
        """Per hour, by unit, from and to."""
        return np.nan_to_num(ratio(self.moves.astype(float), self.hours[:, :, None]))


def count_states(timeline: Timeline) -> StateCounts:
    """The clock stops in reserve and in outages that are not forced. Only forced deratings count.

    A unit's history is read as a ring, its end followed by its start. Then every state is left
    as often as it is entered, and the model's steady state equals the log's shares of time.
    """
    exposed = timeline.is_on_line | (timeline.state == State.FORCED)
    unit, hours = timeline.unit[exposed], timeline.seconds[exposed] / HOUR
    derating, units = timeline.forced_derating[exposed], timeline.units
    state = np.where(timeline.state[exposed] == State.FORCED, OUT, (derating > 0) * DERATED)
    following = np.roll(state, -1)
    following[np.diff(unit, append=-1) != 0] = state[np.diff(unit, prepend=-1) != 0]
    cell = unit * 3 + state
    moves = np.bincount((cell * 3 + following)[state != following], minlength=units * 9)
    in_state = np.bincount(cell, hours, units * 3).astype(float).reshape(units, 3)
    lost = np.bincount(unit, hours * derating, units).astype(float)
    return StateCounts(in_state, moves.reshape(units, 3, 3), ratio(lost, in_state[:, DERATED]))
