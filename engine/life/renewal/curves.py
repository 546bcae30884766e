"""The lives that an item may have, each with its weight, as arrays with a row for each."""

import math
from dataclasses import dataclass
from typing import Self, TypeAlias

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.life.distribution import Distribution
from engine.life.evidence import log_gamma_range
from engine.life.law import HazardLaw

GOLDEN = (math.sqrt(5) - 1) / 2
DROP = 16.0  # of the log-density, beyond which lines are left out
COARSE, FINE = 1.0, 0.2  # steps between levels, in standard deviations


@dataclass(frozen=True, eq=False)
class Lines:
    """Weibull lines, H(t) = exp(level) × (t/unit)^shape."""

    shapes: Floats
    levels: Floats
    weights: Floats
    unit: float
    typical: Distribution

    @classmethod
    def of(cls, law: HazardLaw, step: float) -> Self:
        """Even steps integrate a smooth function of the level almost exactly, wherever they start.
        Each shape starts them elsewhere, so that a function that jumps is well sampled too."""
        nodes, count = np.arange(len(law.shapes)), float(law.counts[0])
        if math.isinf(count):  # a certain line, or levels that are on a fine grid already
            nodes = nodes[:: round(step / FINE)]
            levels, weights = law.levels[nodes], law.weights[nodes]
        else:
            step *= min(count**-0.5, 0.7) / (1 if len(nodes) > 1 else 20)
            even = np.arange(*log_gamma_range(count, DROP), step)
            logs = even + step * (nodes[:, None] * GOLDEN % 1)
            levels = (law.levels[:, None] + logs).ravel()
            weights = (law.weights[:, None] * np.exp(count * (logs - np.expm1(logs)))).ravel()
            nodes = nodes.repeat(len(even))
        kept = weights > weights.max() * math.exp(-DROP)
        weights = weights[kept] / weights[kept].sum()
        return cls(law.shapes[nodes[kept]], levels[kept], weights, law.unit, law.median_line)

    def take(self, rows: Ints) -> "Lines":
        shapes, levels, weights = self.shapes[rows], self.levels[rows], self.weights[rows]
        return Lines(shapes, levels, weights, self.unit, self.typical)

    def hazard(self, ages: Floats) -> Floats:
        """H, with a column for each age."""
        with np.errstate(divide="ignore", over="ignore"):
            return np.exp(self.levels[:, None] + self.shapes[:, None] * np.log(ages / self.unit))

    def lived(self, ages: Floats) -> Floats:
        """∫R from 0 to each age. Its two forms keep their digits where the other would not."""
        from scipy.special import gammainc, hyp1f1

        hazard = self.hazard(ages)
        power, mean, until = np.broadcast_arrays(1 / self.shapes[:, None], self.mean[:, None], ages)
        young, lived = hazard < 1e-30 + power / 100, np.empty(hazard.shape)
        lived[young] = until[young] * hyp1f1(power[young], power[young] + 1, -hazard[young])
        lived[~young] = mean[~young] * gammainc(power[~young], hazard[~young])
        return np.maximum(lived, 1e-250)

    @property
    def mean(self) -> Floats:
        from scipy.special import gammaln

        logs = gammaln(1 + 1 / self.shapes) - self.levels / self.shapes
        return np.asarray(self.unit * np.exp(np.clip(logs, -300, 600)))


class Curve:
    """One life of any model, taken as certain."""

    def __init__(self, life: Distribution) -> None:
        self.typical, self.weights, self.mean = life, np.ones(1), np.array([life.mean_life])
        hazards = np.r_[np.geomspace(1e-9, 0.02, 30), np.linspace(0.03, 5, 100), np.arange(6, 30)]
        self._knots = np.r_[0, life.life(-np.expm1(-hazards)), np.inf]

    def take(self, rows: Ints) -> "Curve":
        return self

    def hazard(self, ages: Floats) -> Floats:
        return self.typical.cumulative_hazard(ages)[None]

    def lived(self, ages: Floats) -> Floats:
        """By Gauss's rule between quantiles, over which R changes little."""
        points, weights = np.polynomial.legendre.leggauss(8)
        knots = np.minimum(self._knots, ages[:, None])
        half = np.diff(knots) / 2
        surviving = self.typical.reliability(knots[:, :-1, None] + half[..., None] * (points + 1))
        return np.asarray((surviving @ weights * half).sum(axis=1)[None])


Curves: TypeAlias = Lines | Curve


def curves_of(life: HazardLaw | Distribution, step: float = COARSE) -> Curves:
    return Lines.of(life, step) if isinstance(life, HazardLaw) else Curve(life)


def failing_within(curves: Curves, age: float, times: Floats) -> Floats:
    """The chance that a survivor of this age fails within each time."""
    hazard = curves.hazard(np.r_[age, age + times])
    with np.errstate(invalid="ignore"):
        further = hazard[:, 1:] - hazard[:, :1]
    return np.where(np.isnan(further), times > 0, -np.expm1(-further))


def middle_range(values: Floats, weights: Floats, confidence: float) -> Floats:
    """The two quantiles that hold this share of the weight between them."""
    order = np.argsort(values)
    below = np.cumsum(weights[order]) - weights[order] / 2
    return np.asarray(np.interp(0.5 + np.array([-0.5, 0.5]) * confidence, below, values[order]))
