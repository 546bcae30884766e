"""What life records say of H(t) = λt^β once λ is integrated out. Bounds and decisions share it.

With Dⱼ = endⱼ^β − timeⱼ^β for interval j, S₀ = Σ (time^β − entry^β) and S = S₀ + ½ΣDⱼ, the level
of the line is y = ln(λS). Given β, y has the density

    exp((k + c/2)y − e^y S₀/S) Πⱼ (1 − exp(−e^y Dⱼ/S))

for k exact failures, where c is the share of the hazard that survivors bear. Without intervals,
e^y is therefore Gamma(k + c/2). Every function of β here takes an array of shapes.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.memo import cached_property
from engine.core.progress import tick
from engine.life.likelihood import LogAges
from engine.life.numerics import NEGLIGIBLE_DROP, open_range, peak_of
from engine.life.sample import Sample

LEVELS = 65  # values of y for each shape, where there are intervals
MOST_INTERVALS = 300  # different ones; with more, y is as good as the logarithm of a gamma
BLOCK = 2**16  # numbers at a time


@dataclass(frozen=True, eq=False)
class Stretches:
    """Ranges of age, in logarithms, each watched in `count` items."""

    ends: Floats
    lengths: Floats | None  # None: all began at age 0
    count: Floats

    @classmethod
    def each(cls, start: Floats, end: Floats, count: Floats, unit: float) -> "Stretches":
        with np.errstate(divide="ignore"):
            return cls(np.log(end / unit), np.log1p((end - start) / start), count)

    @classmethod
    def pooled(cls, start: Floats | None, end: Floats, count: Floats, unit: float) -> "Stretches":
        """For sums. A run that starts where another ended joins it, so a log leaves few terms."""
        if start is None or not start.any():
            return cls(np.log(end[end > 0] / unit), None, count[end > 0])
        ages, which = np.unique(np.concatenate([start, end]), return_inverse=True)
        change = np.bincount(which, np.concatenate([count, -count]))
        ages, watched = ages[change != 0], np.cumsum(change[change != 0])[:-1]
        kept = watched > 1e-12 * count.max()
        return cls.each(ages[:-1][kept], ages[1:][kept], watched[kept], unit)

    def log_terms(self, shapes: Floats) -> Floats:
        """ln(end^β − start^β), with a row for each shape."""
        logs = shapes[:, None] * self.ends
        if self.lengths is not None:
            logs += np.log(-np.expm1(-shapes[:, None] * self.lengths))
        return logs

    def log_total(self, shapes: Floats) -> Floats:
        """ln Σ count × (end^β − start^β). No term cancels another, however small the shape."""
        if not len(self.ends):
            return np.full(len(shapes), -np.inf)
        top = self.ends.max()
        below, totals = self.ends - top, np.empty(len(shapes))
        for rows in _blocks(len(shapes), len(below)):
            terms = np.exp(shapes[rows, None] * below)
            if self.lengths is not None:
                terms *= -np.expm1(-shapes[rows, None] * self.lengths)
            totals[rows] = terms @ self.count
        return np.asarray(np.log(totals) + shapes * top)


@dataclass(frozen=True, eq=False)
class Levels:
    """The density of y on an even grid, with a row for each shape."""

    y: Floats
    log_density: Floats  # its scale holds from one shape to the next

    @cached_property
    def log_mass(self) -> Floats:
        top = self.log_density.max(axis=1)
        sums = np.exp(self.log_density - top[:, None]).sum(axis=1)
        return np.asarray(top + np.log(sums * (self.y[:, 1] - self.y[:, 0])))

    @property
    def density(self) -> Floats:
        return np.asarray(np.exp(self.log_density - self.log_mass[:, None]))


class Evidence:
    def __init__(self, sample: Sample, survivors: float) -> None:
        """`survivors` is c. Ages are taken in `unit`, the oldest of them."""
        self._sample, weights = sample, sample.weights
        self.unit = float(sample.failed_by.max(initial=0)) or 1.0
        self.count = sample.failures + survivors / 2
        self.watched = Stretches.pooled(sample.entry, sample.time, weights, self.unit)
        self._exact = float(weights @ sample.failed)
        self._log_ages = float(
            weights[sample.failed] @ np.log(sample.time[sample.failed] / self.unit)
        )
        self._power = self._exact + survivors / 2
        self.intervals: Stretches | None = None
        if sample.has_intervals:
            rows = sample.is_interval
            pairs = sample.time[rows] + 1j * sample.failed_by[rows]
            pairs, which = np.unique(pairs, return_inverse=True)
            count = np.bincount(which, weights[rows]).astype(float)
            self.intervals = Stretches.each(pairs.real, pairs.imag, count, self.unit)

    def log_exposure(self, shapes: Floats, watched: Stretches | None = None) -> Floats:
        """ln S, or its like over other stretches."""
        total = (watched or self.watched).log_total(shapes)
        if self.intervals is None:
            return total
        return np.asarray(np.logaddexp(total, self.intervals.log_total(shapes) - math.log(2)))

    def log_density(self, shapes: Floats, log_exposure: Floats) -> Floats:
        """Of ln β, before any prior: β^k (Π exact ages)^β S^(−k), times the mass of y."""
        value = self._exact * (np.log(shapes) - log_exposure) + shapes * self._log_ages
        return value if self.intervals is None else value + self.levels(shapes).log_mass

    def levels(self, shapes: Floats) -> Levels:
        """Only for records with intervals."""
        assert self.intervals is not None
        blocks = _blocks(len(shapes), 8 * len(self.intervals.ends))
        y, log_density = zip(*(self._levels(shapes[rows]) for rows in blocks), strict=True)
        return Levels(np.concatenate(y), np.concatenate(log_density))

    def _levels(self, shapes: Floats) -> tuple[Floats, Floats]:
        intervals = self.intervals
        assert intervals is not None
        exposure = self.log_exposure(shapes)
        watched = self.watched.log_total(shapes) - exposure
        gaps = intervals.log_terms(shapes) - exposure[:, None]

        def exactly(y: Floats) -> Floats:
            logs = y[:, :, None] + gaps[:, None, :]
            held = np.clip(logs, -40, 4)  # beyond these, ln(1 − exp(−e^x)) is x, or 0
            found = np.log(-np.expm1(-np.exp(held))) + np.minimum(logs - held, 0)
            lost = np.exp(np.minimum(y + watched[:, None], 600))
            return np.asarray(self._power * y - lost + found @ intervals.count)

        log_density: Callable[[Floats], Floats] = exactly
        if len(intervals.ends) > MOST_INTERVALS:
            log_density = self._about_its_peak(exactly, shapes, exposure)
        # The peak lies from ln n to ln(nS/S₀), and the fall beyond is at least that of a gamma.
        below, above = log_gamma_range(self.count, NEGLIGIBLE_DROP)
        low = np.full(len(shapes), math.log(self.count) + below)
        high = math.log(self.count) + above - watched
        y = np.linspace(*open_range(log_density, low, high, 13), LEVELS, axis=-1)
        return y, log_density(y)

    def _about_its_peak(
        self, log_density: Callable[[Floats], Floats], shapes: Floats, exposure: Floats
    ) -> Callable[[Floats], Floats]:
        """Laplace's approximation, which takes a few passes over the records in place of 100."""
        peaks = [peak_of(*self._terms.at_shape(shape)) for shape in shapes.tolist()]
        top = (exposure - [peak.at for peak in peaks])[:, None]
        curvature = np.array([[max(peak.width**-2, 1.0)] for peak in peaks])
        height, tilt = log_density(top), self._power - self._exact

        def approximate(y: Floats) -> Floats:
            offset = np.minimum(y - top, 600)
            return np.asarray(height + tilt * offset - curvature * (np.expm1(offset) - offset))

        return approximate

    @cached_property
    def _terms(self) -> LogAges:
        return LogAges(self._sample)


def log_gamma_range(count: float, drop: float) -> tuple[float, float]:
    """Beyond these, the log-density of ln G has fallen by `drop`, for a gamma G of mean 1."""
    fall = drop / count
    return -fall - min(1, math.sqrt(2 * fall)), math.log1p(fall + math.sqrt(2 * fall))


def _blocks(rows: int, width: int) -> Iterator[slice]:
    step = max(1, BLOCK // width)
    for start in range(0, rows, step):
        tick()
        yield slice(start, start + step)
