"""Calibrated bounds, for small samples that have no exact ones.

They are the equal-tailed quantiles of the likelihood times β^(c−1+f) G^(2−c) (λS)^(c/2), in
(ln β, ln λ). f is the share of the failures that are intervals from age 0, and G = S/A the share
of the items' hazard that was watched; `evidence` has the rest. At c = 0, with no interval or late
entry, these are the exact conditional bounds. Otherwise the rule rests on simulation, not on proof.
"""

import math

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.life.conditional import (
    ConditionalBounds,
    LogGamma,
    Noise,
    ShapeTable,
    is_stopped_at_a_failure,
)
from engine.life.evidence import Evidence, Levels, Stretches
from engine.life.likelihood import (
    LARGEST_SHAPE,
    SMALLEST_SHAPE,
    has_no_maximum,
    rises_to_shape_zero,
)
from engine.life.numerics import Peak, open_range
from engine.life.sample import Sample
from engine.life.weibull import Weibull

SCAN = 25  # shapes at a time
FAINTEST_SHAPE = 1e-12  # with late entry the density reaches far towards 0


def calibrated_bounds(sample: Sample, line: Weibull | None, confidence: float) -> ConditionalBounds:
    """`line` is the maximum of the likelihood, or None where that rises towards shape 0."""
    c = survivors_share(sample, line)
    evidence, items = Evidence(sample, c), joined_items(sample)
    from_new = float(sample.weights @ (sample.is_interval & (sample.time == 0))) / sample.failures
    whole_lives = Stretches.pooled(None, items.time, items.weights, evidence.unit)

    def density_and_centre(log_shapes: Floats) -> Floats:
        shapes = np.exp(log_shapes)
        exposure = evidence.log_exposure(shapes)
        density = evidence.log_density(shapes, exposure) + (c - 1 + from_new) * log_shapes
        if sample.has_late_entry:
            density += (2 - c) * (exposure - evidence.log_exposure(shapes, whole_lives))
        return np.column_stack([density, exposure - math.log(evidence.count)])

    def density(log_shapes: Floats) -> Floats:
        return density_and_centre(log_shapes)[:, 0]

    middle = math.log(line.shape) if line else 0.0
    top = min(middle + 12, math.log(LARGEST_SHAPE) + 10)
    low, high = map(float, open_range(density, math.log(FAINTEST_SHAPE), top, SCAN))
    # The width need only be rough: it sets where the nodes lie close.
    scanned = np.linspace(low, high, SCAN)
    values = density(scanned)
    width = max(np.ptp(scanned[values > values.max() - 2]), scanned[1] - scanned[0]) / 4
    peak = Peak(float(scanned[values.argmax()]), float(values.max()), float(width))
    law = ShapeTable(density_and_centre, peak, (low, high), evidence.unit)
    noise: Noise = LogGamma(evidence.count)
    if evidence.intervals:
        noise = TabulatedNoise(evidence.levels(law.grid()[0]), math.log(evidence.count))
    line = line or Weibull(float(law.quantile(np.array(0.5))), evidence.unit)
    return ConditionalBounds(line, law, noise, confidence, "calibrated")


def bounds_without_line(sample: Sample, confidence: float) -> ConditionalBounds | None:
    """For records whose fit was refused. Their `line` only sets a unit, and is not to be shown."""
    if not rises_to_shape_zero(sample):
        return None
    return calibrated_bounds(sample, None, confidence).judged_by(sample.failures)


def survivors_share(sample: Sample, line: Weibull | None) -> float:
    """c: the hazard that the suspended items bore on this line, over the failures; at most 1."""
    if not sample.failures:
        return 1.0
    if is_stopped_at_a_failure(sample):
        return 0.0
    items, evidence = joined_items(sample), Evidence(sample, 0)
    left = items.take(items.is_suspended)
    borne = Stretches.pooled(left.entry, left.time, left.weights, evidence.unit)
    if line:
        log_share = borne.log_total(np.array([line.shape])) - math.log(sample.failures)
        log_share += line.shape * math.log(evidence.unit / line.scale)
    else:  # where the likelihood leads
        shape = np.array([1 / SMALLEST_SHAPE if has_no_maximum(sample) else SMALLEST_SHAPE])
        log_share = borne.log_total(shape) - evidence.log_exposure(shape)
    return math.exp(min(float(log_share[0]), 0.0))


def joined_items(sample: Sample) -> Sample:
    """Where one item alone fails at an age and one alone enters at it, they are one, repaired."""
    if sample.entry is None or not sample.has_late_entry:
        return sample
    weights, rows = sample.weights, np.arange(len(sample.time))

    def alone(ages: Floats, among: Ints) -> Ints:
        _ages, first, count = np.unique(ages[among], return_index=True, return_counts=True)
        single = among[first[count == 1]]
        return np.compress(weights[single] == 1, single)

    ended, began = alone(sample.time, rows[sample.failed]), alone(sample.entry, rows)
    _ages, before, after = np.intersect1d(
        sample.time[ended], sample.entry[began], assume_unique=True, return_indices=True
    )
    first_run = rows.copy()
    first_run[began[after]] = ended[before]
    for _doubling in range(len(rows).bit_length()):
        first_run = first_run[first_run]
    joined = Sample(sample.time, sample.failed, sample.count, sample.end, sample.entry[first_run])
    return joined.take(~np.isin(rows, ended[before]))


class TabulatedNoise:
    """The level y less `centre`, by cubic interpolation. Its last axis is that of the shapes."""

    def __init__(self, levels: Levels, centre: float) -> None:
        self._start, self._step = levels.y[:, 0] - centre, levels.y[:, 1] - levels.y[:, 0]
        self._mass = mass = levels.density * self._step[:, None]
        slope = mass * np.gradient(levels.log_density, axis=1)
        below = np.cumsum(mass, axis=1) - mass / 2 - slope / 12  # Euler and Maclaurin's correction
        self._below = np.maximum.accumulate(below.clip(0, 1), axis=1)
        self._rows = np.arange(len(mass))

    def below(self, offset: Floats) -> tuple[Floats, Floats]:
        last = self._mass.shape[1] - 1
        place = np.clip((offset - self._start) / self._step, 0, last)
        at = np.minimum(place.astype(int), last - 1)
        t, start = place - at, self._below[self._rows, at]
        rise = self._below[self._rows, at + 1] - start
        left, right = self._mass[self._rows, at], self._mass[self._rows, at + 1]
        square, cube = 3 * rise - 2 * left - right, left + right - 2 * rise
        density = (left + t * (2 * square + 3 * t * cube)) / self._step
        return start + t * (left + t * (square + t * cube)), density

    def quantile(self, share: Floats) -> Floats:
        """To within a small part of a step, which is enough to start a search from."""
        at = (self._below[:, 1:-1] < np.asarray(share)[..., None]).sum(axis=-1)
        start, end = self._below[self._rows, at], self._below[self._rows, at + 1]
        within = np.clip((share - start) / np.maximum(end - start, 1e-300), 0, 1)
        return np.asarray(self._start + self._step * (at + within))
