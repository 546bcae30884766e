"""The law behind every decision: all the lines H(t) = λt^β that the records allow, weighted.

With r failures at ages tᵢ, and S(β) = Σ (end^β − entry^β) over the stretches watched, ln β has the
density β^r (Π tᵢ)^β S(β)^(−r) times a normal prior, and given β, λS(β) is Gamma(r + c/2). c is the
share of the hazard borne by survivors. The weak prior keeps one or two failures from deciding an
answer. It serves decisions only: fits and their bounds use none.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from statistics import NormalDist
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Floats, Ints
from engine.core.i18n import _
from engine.core.problems import refusal
from engine.core.progress import tick
from engine.life.sample import Sample
from engine.life.weibull import Weibull

PRIOR_MIDDLE, PRIOR_SPREAD = math.log(1.5), 0.6  # of ln β: 90% lies from 0.56 to 4.0
LARGEST_SHAPE = 20.0
NODES = 96
NEGLIGIBLE_DROP = 20.0  # of the log-density


@dataclass(frozen=True, eq=False)
class HazardLaw:
    """At each node, H(t) = exp(level) × (t/unit)^shape × G, where G is a gamma of mean 1."""

    shapes: Floats  # rising
    weights: Floats  # they add to 1
    levels: Floats
    counts: Floats  # the shape parameter of G, about the number of failures; infinite: G is 1
    unit: float = 1.0

    @classmethod
    def certain(cls, line: Weibull) -> Self:
        return cls(np.array([line.shape]), np.ones(1), np.zeros(1), np.full(1, np.inf), line.scale)

    @classmethod
    def constant_rate(cls, failures: float, exposure: float) -> Self:
        count = np.array([failures + 0.5])
        return cls(np.ones(1), np.ones(1), np.log(count), count, exposure)

    @property
    def is_certain(self) -> bool:
        return len(self.shapes) == 1 and math.isinf(self.counts[0])

    def scaled(self, factor: float) -> Self:
        """The same law with its ages multiplied by `factor`."""
        return replace(self, unit=self.unit * factor)

    def times(self, factor: float) -> Self:
        """The same law with its hazard multiplied by `factor`."""
        return replace(self, levels=self.levels + math.log(factor))

    def by_node(self, ages: ArrayLike) -> Floats:
        """The mean of H at each age, for each node along a new last axis."""
        with np.errstate(divide="ignore"):
            x = np.log(np.asarray(ages, dtype=float) / self.unit)
        return np.asarray(np.exp(np.minimum(self.levels + self.shapes * x[..., None], 600.0)))

    def mean_hazard(self, ages: ArrayLike) -> Floats:
        """E H(age): the failures to expect by that age from equipment that is repaired."""
        return np.asarray(self.by_node(ages) @ self.weights)

    def draw(self, count: int, random: np.random.Generator) -> tuple[Ints, Floats]:
        """Nodes and factors G: a draw's H is `by_node(age)[node] * G`. Shapes are stratified."""
        shares = (random.permutation(count) + 0.5) / count
        nodes = np.searchsorted(np.cumsum(self.weights), shares).clip(max=len(self.weights) - 1)
        if np.isinf(self.counts).all():
            return nodes, np.ones(count)
        counts = self.counts[nodes]
        return nodes, random.standard_gamma(counts) / counts

    def shape_quantile(self, share: ArrayLike) -> Floats:
        below = np.cumsum(self.weights) - self.weights / 2
        return np.asarray(np.exp(np.interp(np.asarray(share), below, np.log(self.shapes))))

    @property
    def median_line(self) -> Weibull:
        """The median shape, with the median level at that shape."""
        from scipy.special import gammaincinv

        shape = float(self.shape_quantile(0.5))
        level, count = (float(np.interp(shape, self.shapes, y)) for y in (self.levels, self.counts))
        if math.isfinite(count):
            level += math.log(gammaincinv(count, 0.5) / count)
        return Weibull(shape, self.unit * math.exp(min(-level / shape, 600.0)))


def hazard_law(
    sample: Sample, shapes: tuple[float, float] | None = None, survivors: float | None = None
) -> HazardLaw:
    """`shapes` is the engineer's own 90% range, or a known shape twice. `survivors` is c."""
    time, failed = (sample.time + sample.failed_by) / 2, ~sample.is_suspended
    entry = np.zeros(len(time)) if sample.entry is None else sample.entry
    unit, weights = float(time.max(initial=0)), sample.weights
    if not (time > entry).any():
        message = _(
            "No item was seen working at any age above 0, so the records cannot give a life."
        )
        raise refusal("no_running_time", message, _("Enter the ages that the items have reached."))
    # A run that starts where another ended cancels it, so a long log leaves few terms.
    ages, which = np.unique(np.concatenate([time, entry]), return_inverse=True)
    net = np.bincount(which, np.concatenate([weights, -weights]))
    kept = (net != 0) & (ages > 0)
    x, net = np.log(ages[kept] / unit), net[kept]
    r, sum_of_logs = sample.failures, float(weights[failed] @ np.log(time[failed] / unit))

    def exposure(betas: Floats) -> Floats:
        tick()
        return np.maximum([np.exp(beta * x) @ net for beta in betas], 1e-300)

    def log_density(at: Floats) -> Floats:
        return r * at + np.exp(at) * sum_of_logs - r * np.log(exposure(np.exp(at)))

    betas, shares = shape_nodes(log_density, shapes)
    if survivors is None:
        beta = float(betas[shares.argmax()])
        hazards = weights * ((time / unit) ** beta - (entry / unit) ** beta)
        survivors = float(hazards[~failed].sum() / hazards.sum())
    count = r + survivors / 2
    return HazardLaw(
        betas, shares, np.log(count / exposure(betas)), np.full(len(betas), count), unit
    )


def shape_nodes(
    log_density: Callable[[Floats], Floats], shapes: tuple[float, float] | None
) -> tuple[Floats, Floats]:
    """Shapes and their weights, by Gauss's rule over the ln β that density and prior leave open."""
    middle, spread, top = PRIOR_MIDDLE, PRIOR_SPREAD, math.log(LARGEST_SHAPE)
    if shapes:
        low, high = map(math.log, shapes)
        if low == high:
            return np.array([shapes[0]]), np.ones(1)
        middle, spread = (low + high) / 2, (high - low) / 2 / NormalDist().inv_cdf(0.95)
        top = max(top, middle + 6 * spread)

    def with_prior(at: Floats) -> Floats:
        return log_density(at) - ((at - middle) / spread) ** 2 / 2

    low, high = min(math.log(0.02), middle - 6 * spread), top
    while True:
        at = np.linspace(low, high, 25)
        values = with_prior(at)
        open_ = np.flatnonzero(values > values.max() - NEGLIGIBLE_DROP)
        low, high = at[max(open_[0] - 1, 0)], at[min(open_[-1] + 1, len(at) - 1)]
        if len(open_) > 6 or high - low < 1e-9:
            break
    points, weights = _gauss()
    at = low + (high - low) * (points + 1) / 2
    values = with_prior(at)
    weights = weights * np.exp(values - values.max())
    return np.exp(at), weights / weights.sum()


@cache
def _gauss() -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(NODES)
