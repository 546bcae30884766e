"""Life and repair times from yearly totals, after Lee and Choi."""

import math
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.life.sample import Sample


@dataclass(frozen=True, eq=False)
class YearlyTotals:
    failures: Floats
    repair_hours: Floats
    operating_hours: Floats
    planned_hours: Floats | None = None  # NaN in a year that does not give them
    calendar_hours: float = 0.0  # of one year, for all the units

    def of_year(self, at: int) -> "YearlyTotals":
        one, planned = slice(at, at + 1), self.planned_hours
        return YearlyTotals(
            self.failures[one],
            self.repair_hours[one],
            self.operating_hours[one],
            planned if planned is None else planned[one],
            self.calendar_hours,
        )

    def failure_sample(self, with_final_runs: bool = False) -> Sample:
        """A year's n failures stand at k × operating / (n + 1), k = 1…n."""
        years = zip(self.failures, self.operating_hours, strict=True)
        times = np.sort(np.concatenate([np.arange(1, n + 1) * h / (n + 1) for n, h in years]))
        if not with_final_runs:
            return Sample.complete(times)
        time = np.concatenate([times, self.operating_hours])
        return Sample(time, np.arange(len(time)) < len(times))

    def repair_sample(self) -> Sample:
        """One mean repair time for each year that has failures and repair hours."""
        repaired = (self.failures > 0) & (self.repair_hours > 0)
        return Sample.complete(np.sort(self.repair_hours[repaired] / self.failures[repaired]))

    @property
    def mtbf(self) -> float:
        return self._per_failure(self.operating_hours.sum() + self.repair_hours.sum())

    @property
    def mttr(self) -> float:
        return self._per_failure(self.repair_hours.sum())

    @property
    def availability(self) -> float:
        """The inherent availability, which leaves out planned hours."""
        operating = self.operating_hours.sum()
        return float(operating / (operating + self.repair_hours.sum()))

    @property
    def availability_factor(self) -> float:
        """The share of the calendar in neither repair nor planned outage. Reserve is available."""
        if self.planned_hours is None:
            return math.nan
        out = self.repair_hours + self.planned_hours
        return float(
            1 - out.sum() / np.maximum(self.calendar_hours, self.operating_hours + out).sum()
        )

    @property
    def constant_rate(self) -> float:
        """Failures per operating hour of one unit."""
        return float(self.failures.sum() / self.operating_hours.sum())

    def constant_rate_bounds(self, confidence: float) -> tuple[float, float]:
        """χ²(α/2; 2r) and χ²(1 − α/2; 2r + 2), over twice the operating hours."""
        from scipy.special import gammaincinv

        failures, tail = self.failures.sum(), (1 - confidence) / 2
        low = gammaincinv(failures, tail) if failures else 0.0
        high = gammaincinv(failures + 1, 1 - tail)
        hours = self.operating_hours.sum()
        return float(low / hours), float(high / hours)

    def _per_failure(self, hours: float) -> float:
        return float(hours / self.failures.sum()) if self.failures.any() else math.nan
