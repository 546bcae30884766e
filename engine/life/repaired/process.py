"""Failures of repaired equipment. A repair leaves the age as it was."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.life.sample import Sample

HAIR = 1e-9  # of an age: the run that is given to a second failure at that age


@dataclass(frozen=True, eq=False)
class Process:
    """A system is one item from a renewal to the next, watched over the ages (start, end]."""

    start: Floats  # these two by system
    end: Floats
    system: Ints  # these two by failure, in order of system and age
    age: Floats

    @classmethod
    def chained(cls, entry: Floats, time: Floats, failed: Bools) -> Self:
        """From runs in order, where each run of a system begins at the age that ended the last."""
        if not len(time):
            return cls(entry, time, np.zeros(0, np.int64), time)
        continues = np.isclose(entry[1:], time[:-1], rtol=10 * HAIR, atol=0)
        first, last = np.r_[True, ~continues], np.r_[~continues, True]
        return cls(entry[first], time[last], (np.cumsum(first) - 1)[failed], time[failed])

    @property
    def failures(self) -> int:
        return len(self.age)

    @property
    def exposure(self) -> float:
        return float((self.end - self.start).sum())

    def lateness(self, shape: float) -> float:
        """How late the failures come within their own systems, against the power law of a shape.

        Standard normal if that is each system's shape, whatever their levels. At 1 it is Laplace's.
        """
        inside = self.age < self.end[self.system]
        system = self.system[inside]
        entered = (self.start[system] / self.end[system]) ** shape
        shares = ((self.age[inside] / self.end[system]) ** shape - entered) / (1 - entered)
        return float((shares - 0.5).sum() * np.sqrt(12 / max(len(shares), 1)))

    def runs(self) -> tuple[Sample, Ints]:
        """The runs between failures, whose Weibull fit is the power law, and each one's system."""
        system = np.r_[self.system, np.arange(len(self.end))]
        order = np.argsort(system, kind="stable")
        system, time = system[order], np.r_[self.age, self.end][order]
        failed = order < self.failures
        entry = np.where(np.diff(system, prepend=-1) != 0, self.start[system], np.roll(time, 1))
        entry = np.where(failed, np.minimum(entry, time * (1 - HAIR)), entry)
        ran = time > entry
        return Sample(time[ran], failed[ran], entry=entry[ran]), system[ran]

    def condensed(self) -> Sample:
        """Few rows with the likelihood of `runs`, which sees only the mean log of failure ages."""
        spans, count = np.unique(self.start + 1j * self.end, return_counts=True)
        typical = np.exp(np.log(self.age).mean())
        return Sample(
            np.r_[typical, spans.imag],
            np.arange(len(spans) + 1) == 0,
            np.r_[float(self.failures), count],
            entry=np.r_[typical * (1 - HAIR), spans.real],
        )
