"""What the units must meet: an hourly load that may be uncertain, less wind and solar."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.memo import cached_property

HOURS_PER_DAY = 24
DAYS_PER_WEEK = 7
HOURS_PER_WEEK = HOURS_PER_DAY * DAYS_PER_WEEK
STEP_WEIGHTS = (0.006, 0.061, 0.242, 0.382, 0.242, 0.061, 0.006)  # of -3 to 3 deviations


@dataclass(frozen=True, eq=False)
class Demand:
    load: Floats  # MW
    output: Floats | float = 0.0  # MW, taken off the load
    uncertainty: float = 0.0  # the forecast's standard deviation, as a share of the load

    @property
    def hours(self) -> int:
        return len(self.load)

    @property
    def weights(self) -> Floats:
        return np.array(STEP_WEIGHTS if self.uncertainty else (1.0,))

    def net(self, scale: float = 1.0) -> Floats:
        """A row of hours for each of the `weights`, with the load `scale` times as high."""
        steps = np.arange(len(self.weights)) - len(self.weights) // 2
        return np.asarray(np.outer(scale * (1 + self.uncertainty * steps), self.load) - self.output)

    def peaks(self, scale: float = 1.0) -> Floats:
        """The daily peaks of `net`."""
        return daily_peaks(self.net(scale)) if np.any(self.output) else scale * self._own_peaks

    def weekly_peaks(self) -> Floats:
        """Of the net load as forecast. The hours after the last whole week are one more."""
        return np.maximum.reduceat(
            self.load - self.output, np.arange(0, self.hours, HOURS_PER_WEEK)
        )

    def total(self, values: Floats) -> float:
        """The weighted mean of the rows' sums."""
        return float(self.weights @ values.sum(axis=1))

    @cached_property
    def _own_peaks(self) -> Floats:
        return daily_peaks(self.net())


def daily_peaks(load: Floats) -> Floats:
    """A last day that is cut short counts as a day."""
    return np.maximum.reduceat(load, np.arange(0, load.shape[-1], HOURS_PER_DAY), axis=-1)
