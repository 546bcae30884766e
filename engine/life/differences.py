"""Likelihood-ratio tests: do groups have different lives, and do the points bend?"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from engine.core.problems import InputError
from engine.life.likelihood import SMALLEST_SHAPE, LogAges, fit_likelihood
from engine.life.numerics import peak_of
from engine.life.sample import Sample

FEWEST_FOR_OWN_SHAPE = 3  # failures in each group
SPLITS_DRAWN = 20_000
FEWEST_FOR_A_BEND = 8
MOST_ROWS_FOR_A_BEND = 4000  # of failures, and of suspensions
BEND_P_VALUE = 0.01  # at each of the ages tried
SLIGHTEST_BEND = 0.01  # log-likelihood gained for each failure; less is not seen on the paper


@dataclass(frozen=True)
class Difference:
    p_value: float
    longest: int | None  # the sample with the longest life; None where that depends on the age


@dataclass(frozen=True)
class Bend:
    age: float
    flattens: bool  # steep at first, as after a failure-free period; otherwise it steepens
    p_value: float


def difference_in_life(samples: Sequence[Sample], shape: float | None = None) -> Difference | None:
    """One Weibull for all against one for each group, or None where nothing can be fitted.

    Groups too small for a shape of their own share the pooled one, and only scales are compared.
    """
    from scipy.special import chdtrc

    pooled, extra = Sample.joined(samples), len(samples) - 1
    if not pooled.failures:
        return None
    if shape is None:
        try:
            one = fit_likelihood(pooled)
        except InputError:
            return None
        shape = one.weibull.shape
        if min(sample.failures for sample in samples) >= FEWEST_FOR_OWN_SHAPE:
            with suppress(InputError):
                fits = [fit_likelihood(sample) for sample in samples]
                gain = max(sum(fit.loglik for fit in fits) - one.loglik, 0.0)
                p_value = float(chdtrc(2 * extra, 2 * gain / _inflation(pooled, samples)))
                early, late = np.argmax([fit.weibull.life([0.1, 0.632]) for fit in fits], axis=0)
                return Difference(p_value, int(early) if early == late else None)
    peaks = [_best_at(sample, shape) for sample in samples]
    gain = max(sum(loglik for loglik, _scale in peaks) - _best_at(pooled, shape)[0], 0.0)
    longest = int(np.argmax([log_scale for _loglik, log_scale in peaks]))
    p_value = float(chdtrc(extra, 2 * gain))
    if min(sample.failures for sample in samples) < FEWEST_FOR_OWN_SHAPE:
        p_value = max(p_value, _chance_of_so_uneven_a_split(samples, shape))
    return Difference(p_value, longest)


def _chance_of_so_uneven_a_split(samples: Sequence[Sample], shape: float) -> float:
    """With equal lives, the failures fall among the groups by their exposure, Σ time^β − entry^β.

    Chi-square is far out for so few: for two failures against none it gives 0.1, not 0.5.
    """
    from scipy.special import xlogy

    oldest = max(float(sample.failed_by.max(initial=0)) for sample in samples)

    def exposure(sample: Sample) -> float:
        entry = 0.0 if sample.entry is None else sample.entry
        ages = (sample.time + sample.failed_by) / 2
        return float(sample.weights @ ((ages / oldest) ** shape - (entry / oldest) ** shape))

    shares = np.maximum([exposure(sample) for sample in samples], 1e-200)
    shares /= shares.sum()
    seen = np.array([round(sample.failures) for sample in samples])
    drawn = np.random.default_rng(0).multinomial(seen.sum(), shares, SPLITS_DRAWN)
    splits = np.vstack([seen, drawn])
    ratios = xlogy(splits, splits / (seen.sum() * shares)).sum(axis=1)
    return float(np.mean(ratios[1:] >= ratios[0] - 1e-9))


def find_bend(sample: Sample) -> Bend | None:
    """One Weibull against one before and one after the first quarter, or half, of the failures."""
    if sample.failures < FEWEST_FOR_A_BEND:
        return None
    sample = sample.thinned(MOST_ROWS_FOR_A_BEND)
    failed = ~sample.is_suspended
    order = np.argsort(sample.failed_by[failed])
    ages, passed = sample.failed_by[failed][order], np.cumsum(sample.weights[failed][order])
    bends = []
    for share in (0.25, 0.5):
        at = np.searchsorted(passed, max(share * passed[-1], FEWEST_FOR_OWN_SHAPE))
        later = np.searchsorted(ages, ages[at], side="right")
        if later < len(ages):
            age = float(ages[at] if sample.has_intervals else (ages[at] + ages[later]) / 2)
            bends.append(_bend_at(sample, age))
    return min(filter(None, bends), key=lambda bend: bend.p_value, default=None)


def _bend_at(sample: Sample, age: float) -> Bend | None:
    # An interval across the age would belong to both parts, so it is counted in neither.
    sample = sample.take(~((sample.time < age) & (sample.failed_by > age)))
    entry = sample.entries
    beyond = (sample.failed_by > age) & (sample.time >= age)
    end = None if sample.end is None else np.where(beyond, np.nan, sample.end)
    early = Sample(np.minimum(sample.time, age), sample.failed & ~beyond, sample.count, end)
    early = replace(early, entry=np.minimum(entry, age))
    late_part = replace(sample.take(beyond), entry=np.maximum(entry[beyond], age))
    parts = early.take(entry < age), late_part
    if min(part.failures for part in parts) < FEWEST_FOR_OWN_SHAPE:
        return None
    try:
        whole, first = fit_likelihood(sample), fit_likelihood(parts[0])
    except InputError:
        return None
    try:
        late = fit_likelihood(parts[1]).loglik
    except InputError:  # the late hazard falls faster than any Weibull's
        late = _best_at(parts[1], SMALLEST_SHAPE)[0]
    gain = first.loglik + late - whole.loglik
    p_value = math.exp(-max(gain, 0.0) / _inflation(sample, parts))
    if p_value > BEND_P_VALUE or gain < SLIGHTEST_BEND * sample.failures:
        return None
    return Bend(age, first.weibull.shape > whole.weibull.shape, p_value)


def _inflation(pooled: Sample, parts: Sequence[Sample]) -> float:
    """Bartlett's factor. With r failures, a fit's likelihood ratio averages 2 + 1.9/(r − 1.3)."""

    def excess(sample: Sample) -> float:
        return 1.9 / (sample.failures - 1.3)

    return 1 + (sum(map(excess, parts)) - excess(pooled)) / (2 * (len(parts) - 1))


def _best_at(sample: Sample, shape: float) -> tuple[float, float]:
    """The greatest log-likelihood at this shape and its ln η, or their limits with no failure."""
    if not sample.failures:
        return 0.0, math.inf
    ages = LogAges(sample)
    peak = peak_of(*ages.at_shape(shape))
    return peak.value, peak.at / shape + math.log(ages.unit)
