"""How many items are changed in a period, counting the changes of their replacements.

For each curve, the chance of k changes or more in one position is a convolution on a grid of
times. Positions add up as independent counts, and the curves are then mixed, so the result holds
both the chance of the count and the doubt in the fit. No random numbers are used.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.i18n import _
from engine.core.problems import refusal
from engine.core.progress import tick
from engine.life.distribution import Distribution
from engine.life.law import HazardLaw
from engine.life.renewal.curves import Curves, curves_of, failing_within

MOST_AGES = 48  # items of more different ages are gathered into so many groups
MOST_LIVES = 100  # in one period
MOST_EXACT = 512  # a count that may be larger is taken to be normal
BLOCK = 64  # curves at a time


@dataclass(frozen=True)
class Spares:
    failures: float  # expected
    planned: float  # expected changes at the replacement age
    stock: int  # the least that covers both, with the confidence asked for
    chance_enough: float
    range: tuple[int, int]  # of the count of both, two-sided at that confidence

    @property
    def expected(self) -> float:
        return self.failures + self.planned


def spares_needed(
    life: HazardLaw | Distribution,
    ages: Floats,
    counts: Floats,
    period: float,
    confidence: float,
    replacement_age: float | None = None,
) -> Spares:
    """For `counts` items of each of these ages. Any that is past its age is changed at once."""
    curves, limit = curves_of(life), replacement_age or math.inf
    times, groups = _grid(curves, period, limit), _gathered(ages, counts, period, limit)
    order = np.argsort(curves.hazard(times[-1:])[:, 0])  # alike curves need as many convolutions
    blocks = [
        _Demand(curves.take(order[start : start + BLOCK]), times, limit, *groups)
        for start in range(0, len(order), BLOCK)
    ]

    def enough(stock: int) -> float:
        return min(sum(block.chance_of_at_most(stock) for block in blocks), 1.0)

    def least(share: float) -> int:
        return bisect_left(range(math.ceil(max(block.most for block in blocks))), share, key=enough)

    failures, changes = sum((block.expected for block in blocks), np.zeros(2)).tolist()
    stock, tail = least(confidence), (1 - confidence) / 2
    planned = max(changes - failures, 0.0) if replacement_age else 0.0
    return Spares(failures, planned, stock, enough(stock), (least(tail), least(1 - tail)))


def chances_of_failing(life: HazardLaw | Distribution, ages: Floats, period: float) -> Floats:
    """Within the period, for a survivor of each of these ages."""
    curves, within = curves_of(life), np.array([period])
    return np.array([curves.weights @ failing_within(curves, age, within)[:, 0] for age in ages])


def _grid(curves: Curves, period: float, limit: float) -> Floats:
    early, median, late = curves.typical.life([0.25, 0.5, 0.75]).tolist()
    if period > MOST_LIVES * min(median, limit):
        raise refusal(
            "period_too_long",
            _("The period holds more than {count} lives of one item.").format(count=MOST_LIVES),
            _("Give a shorter one, such as the lead time of a spare."),
        )
    fewest = 255 if limit < period else 127
    steps = min(max(10 * period / min(late - early, median, limit), fewest), 1023)
    return np.linspace(0, period, 2 ** math.ceil(math.log2(steps + 1)))


def _gathered(ages: Floats, counts: Floats, period: float, limit: float) -> tuple[Floats, Floats]:
    """Mean ages and counts. The items of a group fall due equally often within the period."""
    ages = np.minimum(ages, limit)
    different, group = np.unique(ages, return_inverse=True)
    if len(different) > MOST_AGES:
        dues = (ages + period) // limit
        group = (ages / different[-1] * (MOST_AGES - 1) // 1 + dues).astype(int)
    totals = np.bincount(group, counts).astype(float)
    return np.bincount(group, counts * ages)[totals > 0] / totals[totals > 0], totals[totals > 0]


class _Demand:
    """The count of changes under each of some curves. Its results are weighted by theirs."""

    def __init__(
        self, curves: Curves, times: Floats, limit: float, ages: Floats, counts: Floats
    ) -> None:
        from_new = _from_new(curves, times, limit)
        rows = []
        for age in ages.tolist():
            failed, changed, steps = _next_change(curves, age, times, limit)
            later = (from_new @ steps[:, ::-1, None])[..., 0]
            later[:, 0] += failed[:, -1]
            rows.append(np.insert(later, 1, changed[:, -1], axis=1))
        by_age = np.stack(rows, axis=1)
        failures, at_least = by_age[..., 0] @ counts, by_age[..., 1:]
        each = at_least.sum(axis=2)
        squares = at_least @ (2.0 * np.arange(at_least.shape[2]) + 1)
        mean, deviation = each @ counts, np.sqrt(np.maximum((squares - each**2) @ counts, 1e-12))
        most = mean + 8 * deviation + 8
        self.most = float(most.max())
        self.expected = np.array([failures, mean]) @ curves.weights
        small = most < MOST_EXACT
        self._normal = mean[~small], deviation[~small], curves.weights[~small]
        size = math.ceil(most[small].max(initial=2))
        chances = -np.diff(at_least[small], axis=2, prepend=1.0, append=0.0)
        of_the_sum = (np.fft.rfft(chances, size) ** counts[:, None]).prod(axis=1)
        self._at_most = np.cumsum(np.fft.irfft(curves.weights[small] @ of_the_sum, size))

    def chance_of_at_most(self, count: int) -> float:
        from scipy.special import ndtr

        mean, deviation, weights = self._normal
        exact = self._at_most[min(count, len(self._at_most) - 1)]
        return float(exact + weights @ ndtr((count + 0.5 - mean) / deviation))


def _next_change(
    curves: Curves, age: float, times: Floats, limit: float
) -> tuple[Floats, Floats, Floats]:
    """The chances that it has failed, and that it has been changed, by each time; and the chance
    of the change at each time, with what falls between two times shared between them."""
    tick()
    left = max(limit - age, 0.0)
    failed = failing_within(curves, age, np.minimum(times, left))
    between = np.diff(failed, prepend=0.0, append=failed[:, -1:])
    lasted, near = 1 - failed[:, -1:], np.maximum(1 - np.abs(times - left) / times[1], 0)
    steps = (between[:, :-1] + between[:, 1:]) / 2 + lasted * near
    return failed, failed + lasted * (times >= left), steps


def _from_new(curves: Curves, times: Floats, limit: float) -> Floats:
    """For each curve, by each time: the failures expected, then the chances of 1, 2… changes."""
    failed, changed, steps = _next_change(curves, 0.0, times, limit)
    size = 2 * len(times)
    spectrum = np.fft.rfft(steps, size)
    terms = [np.stack([failed, changed] if limit <= times[-1] else [failed])]
    while curves.weights @ terms[-1][-1, :, -1] > 1e-8 and len(terms) < 5 * MOST_LIVES:
        tick()
        later = np.fft.irfft(np.fft.rfft(terms[-1], size) * spectrum)
        terms.append(later[..., : len(times)])
    expected = np.sum([term[0] for term in terms], axis=0)
    return np.stack([expected, *(term[-1] for term in terms)], axis=1)
