"""A continuous-time Markov chain whose states have capacities. The first state is the start."""

import math
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Bools, Floats
from engine.core.memo import cached_property

FOREVER = 1e30  # hours


def reachable(rates: Floats) -> Bools:
    """Entry (i, j) says whether state j can be reached from state i."""
    reach = (rates > 0) | np.eye(len(rates), dtype=bool)
    for _doubling in range(len(rates).bit_length()):
        reach = reach @ reach
    return reach


def steady_state(rates: Floats) -> Floats:
    """By Grassmann, Taksar and Heyman's elimination: with no subtraction, rare states keep
    their digits. Every state must be able to reach the first."""
    folded = rates.astype(float)
    for last in range(len(rates) - 1, 0, -1):
        folded[:last, last] /= max(folded[last, :last].sum(), 1e-290)
        folded[:last, :last] += np.outer(folded[:last, last], folded[last, :last])
    weights: Floats = np.eye(len(rates))[0]
    for state in range(1, len(rates)):
        weights[state] = weights[:state] @ folded[:state, state]
        weights /= weights.sum()
    return weights


@dataclass(frozen=True, eq=False)
class Chain:
    """Every state must be reachable from the first."""

    capacities: Floats  # MW
    rates: Floats  # per hour, from the row's state to the column's; 0 on the diagonal
    needed: Bools  # whether the system wants the unit to run in each state
    planned: Bools | None = None  # the states that are planned outages, and so no failures

    @cached_property
    def returns(self) -> bool:
        """Whether every state leads back to the first. If not, the unit ends in a trap."""
        return bool(reachable(self.rates)[:, 0].all())

    @property
    def is_trap(self) -> Bools:
        """The absorbing states, and the groups of states with no way back."""
        reach = reachable(self.rates)
        return np.asarray(~reach[:, 0] & (~reach | reach.T).all(axis=1))

    @cached_property
    def probabilities(self) -> Floats:
        """In the long run."""
        if self.returns:
            return steady_state(self.rates)
        return np.where(self.is_trap, self.probabilities_at(FOREVER), 0)

    @cached_property
    def forced(self) -> "Chain":
        """The chain with the time in planned states cut out: a move into one goes straight on to
        where that state leads. Its FOR and MTTF are those of forced outages alone."""
        if (
            self.planned is None
            or not self.planned.any()
            or not self.capacities[~self.planned].any()
        ):
            return self
        rates, kept = self.rates.copy(), ~self.planned
        for state in np.flatnonzero(self.planned):
            rates += np.outer(rates[:, state], rates[state] / (rates[state].sum() or 1))
            rates[:, state] = 0
            np.fill_diagonal(rates, 0)
        return Chain(self.capacities[kept], rates[kept][:, kept], self.needed[kept])

    @property
    def flows(self) -> Floats:
        """How often each transition happens, per hour."""
        return self.probabilities[:, None] * self.rates

    @property
    def frequencies(self) -> Floats:
        """How often each state is entered, per hour."""
        return np.asarray(self.flows.sum(axis=1))

    @property
    def mean_durations(self) -> Floats:
        with np.errstate(divide="ignore"):
            return np.asarray(1 / self.rates.sum(axis=1))

    @property
    def is_out(self) -> Bools:
        return np.asarray(self.capacities == 0)

    @property
    def availability(self) -> float:
        """The share of time with any capacity."""
        return float(self.probabilities[~self.is_out].sum())

    @property
    def expected_capacity(self) -> float:
        return float(self.probabilities @ self.capacities)

    @property
    def demand_for(self) -> float:
        """P(out | needed)."""
        wanted = self.probabilities[self.needed]
        return float(wanted[self.is_out[self.needed]].sum() / (wanted.sum() or math.nan))

    @property
    def outage_frequency(self) -> float:
        """How often the capacity falls to zero, per hour."""
        return float(self.flows[~self.is_out][:, self.is_out].sum())

    @property
    def mean_outage_duration(self) -> float:
        """Hours from going out to being available again."""
        if not self.outage_frequency:
            return math.nan
        return float(self.probabilities[self.is_out].sum()) / self.outage_frequency

    @property
    def mttf(self) -> float:
        """Mean hours from the first state to zero capacity."""
        if self.is_out[0]:
            return 0.0
        reach = reachable(self.until_out.rates)
        is_up = reach[0] & ~self.is_out
        if not reach[is_up][:, self.is_out].any(axis=1).all():
            return math.inf
        # Merge the out states into one that lasts an hour and leads back to the start:
        # the time up in each cycle is then the answer.
        up = self.rates[is_up]
        cycle = np.zeros((len(up) + 1, len(up) + 1))
        cycle[0, 1] = 1
        cycle[1:, 0] = up[:, self.is_out].sum(axis=1)
        cycle[1:, 1:] = up[:, is_up]
        shares = steady_state(cycle)
        return float(shares[1:].sum() / shares[0]) if shares[0] else math.inf

    @property
    def until_out(self) -> "Chain":
        """The chain with no repair of a full outage. What is then available is the reliability."""
        return Chain(self.capacities, self.rates * ~self.is_out[:, None], self.needed)

    def reliability_at(self, hours: float) -> float:
        """The chance of not yet having been out."""
        return float(self.until_out.probabilities_at(hours)[~self.is_out].sum())

    @property
    def settling_time(self) -> float:
        """Hours until the slowest departure from the steady state has shrunk to under 1%."""
        reach = reachable(self.rates)
        is_closed = (~reach | reach.T).all(axis=1)
        ends = len(np.unique(reach[is_closed], axis=0))  # each has an eigenvalue of 0
        decays = np.sort(-np.linalg.eigvals(self._generator).real)[ends:]
        return 5 / max(float(decays[0]), 1e-12) if len(decays) else 1.0

    def probabilities_at(self, hours: float) -> Floats:
        return np.asarray(self._transition(hours)[0])

    def course(self, hours: float, points: int) -> Floats:
        """The probabilities, a row for each of `points` even times from 0 to `hours`."""
        step = self._transition(hours / (points - 1))
        rows = [np.eye(len(step))[0]]
        while len(rows) < points:
            rows.append(rows[-1] @ step)
        return np.array(rows)

    @property
    def _generator(self) -> Floats:
        return np.asarray(self.rates - np.diag(self.rates.sum(axis=1)))

    def _transition(self, hours: float) -> Floats:
        """exp(Qt). Rows are renormalised at each squaring, or long times would drift from 1."""
        from scipy.linalg import expm

        squarings = max(0, math.frexp(hours)[1] + math.frexp(self.rates.sum(axis=1).max())[1])
        matrix: Floats = np.maximum(expm(self._generator * math.ldexp(hours, -squarings)), 0)
        for _squaring in range(squarings):
            matrix = matrix @ matrix
            matrix /= matrix.sum(axis=1, keepdims=True)
        return matrix
