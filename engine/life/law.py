"""The law behind every decision: all the lines H(t) = λt^β that the records allow, weighted.

It is the density of `evidence` times a normal prior on ln β. Without intervals, ln β has the
density β^r (Π tᵢ)^β S(β)^(−r) times that prior, and given β, λS(β) is Gamma(r + c/2). The weak
prior keeps one or two failures from deciding an answer. It serves decisions only: fits and their
bounds use none.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from statistics import NormalDist
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Floats, Ints
from engine.core.i18n import _
from engine.core.problems import InputError, refusal
from engine.life.calibrated import survivors_share
from engine.life.evidence import Evidence
from engine.life.known_shape import best_line_of_shape
from engine.life.likelihood import LogAges, fit_likelihood
from engine.life.numerics import open_range
from engine.life.sample import Sample
from engine.life.weibull import Weibull

PRIOR_MIDDLE, PRIOR_SPREAD = math.log(1.5), 0.6  # of ln β: 90% lies from 0.56 to 4.0
LARGEST_SHAPE = 20.0
NODES = 96
NEGLIGIBLE_WEIGHT = 1e-13


@dataclass(frozen=True, eq=False)
class HazardLaw:
    """At each node, H(t) = exp(level) × (t/unit)^shape × G, where G is a gamma of mean 1."""

    shapes: Floats  # rising. With intervals, many nodes share each, and their G is 1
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
        shapes, first = np.unique(self.shapes, return_index=True)
        weights = np.add.reduceat(self.weights, first)
        return np.exp(_quantile(np.log(shapes), weights, share))

    @property
    def median_line(self) -> Weibull:
        """The median shape, with the median level at that shape."""
        from scipy.special import gammaincinv

        shape, shapes = float(self.shape_quantile(0.5)), np.unique(self.shapes)
        near = shapes[max(int(np.searchsorted(shapes, shape)) - 1, 0) :][:2]
        of_each = (self.shapes == one for one in near)
        levels = [_quantile(self.levels[nodes], self.weights[nodes], 0.5) for nodes in of_each]
        level, count = float(np.interp(shape, near, levels)), float(self.counts[0])
        if math.isfinite(count):
            level += math.log(gammaincinv(count, 0.5) / count)
        return Weibull(shape, self.unit * math.exp(min(-level / shape, 600.0)))


def hazard_law(
    sample: Sample, shapes: tuple[float, float] | None = None, survivors: float | None = None
) -> HazardLaw:
    """`shapes` is the engineer's own 90% range, or a known shape twice. `survivors` is c."""
    if not (sample.time > sample.entries).any():
        message = _(
            "No item was seen working at any age above 0, so the records cannot give a life."
        )
        raise refusal("no_running_time", message, _("Enter the ages that the items have reached."))
    if survivors is None:
        survivors = survivors_share(sample, _fitted_line(sample, shapes))
    evidence = Evidence(sample, survivors)

    def log_density(at: Floats) -> Floats:
        return evidence.log_density(np.exp(at), evidence.log_exposure(np.exp(at)))

    betas, weights = shape_nodes(log_density, shapes)
    exposure, count, unit = evidence.log_exposure(betas), evidence.count, evidence.unit
    if evidence.intervals is None:
        levels = math.log(count) - exposure
        return HazardLaw(betas, weights, levels, np.full(len(betas), count), unit)
    grid = evidence.levels(betas)
    weights = weights[:, None] * grid.density / grid.density.sum(axis=1, keepdims=True)
    row, column = np.nonzero(weights > NEGLIGIBLE_WEIGHT)
    levels, weights = grid.y[row, column] - exposure[row], weights[row, column]
    return HazardLaw(betas[row], weights / weights.sum(), levels, np.full(len(row), np.inf), unit)


def _fitted_line(sample: Sample, shapes: tuple[float, float] | None) -> Weibull | None:
    with suppress(InputError):
        if shapes and shapes[0] == shapes[1]:
            return best_line_of_shape(LogAges(sample), shapes[0])[0]
        return fit_likelihood(sample).weibull
    return None


def _quantile(rising: Floats, weights: Floats, share: ArrayLike) -> Floats:
    below = (np.cumsum(weights) - weights / 2) / weights.sum()
    return np.asarray(np.interp(np.asarray(share), below, rising))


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

    first, last = open_range(with_prior, min(math.log(0.02), middle - 6 * spread), top, 25)
    points, weights = _gauss()
    at = first + (last - first) * (points + 1) / 2
    values = with_prior(at)
    weights = weights * np.exp(values - values.max())
    return np.exp(at), weights / weights.sum()


@cache
def _gauss() -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(NODES)
