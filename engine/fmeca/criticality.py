"""The index of criticality, IOC = failure probability × severity, after Joo, Lee, Shin and Kim."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Modes:
    """Rows with a Weibull life, an age and a severity. NaN in any gives NaN in what needs it."""

    shape: Floats
    scale: Floats
    age: Floats
    severity: Floats

    def take(self, rows: Ints) -> "Modes":
        return Modes(self.shape[rows], self.scale[rows], self.age[rows], self.severity[rows])

    def probability(self) -> Floats:
        """Q(age) = 1 − exp(−(age/η)^β)."""
        with np.errstate(over="ignore"):
            return np.asarray(-np.expm1(-((self.age / self.scale) ** self.shape)))

    def probability_ahead(self, years: ArrayLike) -> Floats:
        """1 − exp(H(age) − H(age + d)), with the rows along the last axis.

        The difference is taken as H(age + d) × (1 − (age/(age + d))^β), in logarithms, so that
        it holds for a new item and for one far past its life.
        """
        ahead = np.asarray(years, dtype=float)
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            growth = np.where(ahead > 0, ahead / np.abs(self.age), 0.0)
            new_share = -np.expm1(-self.shape * np.log1p(growth))
            log_added = self.shape * np.log((self.age + ahead) / self.scale) + np.log(new_share)
            return np.asarray(-np.expm1(-np.exp(log_added)))

    def ioc_ahead(self, years: ArrayLike) -> Floats:
        return self.probability_ahead(years) * self.severity


def scale_from_rated_life(rated_life: Floats, share_failed: Floats, shape: Floats) -> Floats:
    """The scale at which this share has failed by the rated life."""
    with np.errstate(over="ignore"):
        return np.asarray(rated_life * (-np.log1p(-share_failed)) ** (-1 / shape))


def ranks(ioc: Floats) -> Floats:
    """1 for the highest. Ties share a rank and use up the next (1, 1, 3). NaN has no rank."""
    return np.where(np.isnan(ioc), np.nan, 1.0 + _above(ioc, ioc))


def ranks_by_class(classes: Floats, values: Floats) -> Floats:
    """The lowest class first, and within a class the highest value."""
    return ranks((np.nanmax(classes, initial=0) - classes) * (len(values) + 1) - ranks(values))


def ranks_if_alone_changed(values: Floats, changed: Floats) -> Floats:
    """The rank that each row would have with its changed value, while the others keep theirs."""
    return np.where(np.isnan(changed), np.nan, 1.0 + _above(values, changed) - (values > changed))


def significant(values: Floats) -> Floats:
    """To about twelve digits, so that the same factors in another order tie."""
    mantissa, power = np.frexp(values)
    return np.asarray(np.ldexp(np.round(mantissa * 2.0**40) / 2.0**40, power))


def rank_ranges(ioc: Floats, low: Floats, high: Floats, fit: Ints) -> tuple[Floats, Floats]:
    """The best and the worst rank that the ranges of IOC allow.

    Rows with the same number in `fit` have one and the same probability, whatever it is, so their
    order among themselves is certain.
    """
    low, high = np.fmin(low, ioc), np.fmax(high, ioc)
    certain = 1.0 + _above_in_group(ioc, ioc, fit)
    best = certain + _above(low, high) - _above_in_group(low, high, fit)
    worst = certain + _above(high, low) - _above_in_group(high, low, fit)
    return np.where(np.isnan(ioc), np.nan, best), np.where(np.isnan(ioc), np.nan, worst)


def _above(values: Floats, limits: Floats) -> Ints:
    """For each limit, how many values exceed it."""
    known = np.sort(values[~np.isnan(values)])
    return len(known) - np.searchsorted(known, limits, side="right")


def _above_in_group(values: Floats, limits: Floats, group: Ints) -> Ints:
    """As `_above`, within each group. Complex numbers sort by real part, then by imaginary."""
    known = np.sort((group + 1j * values)[~np.isnan(values)])
    group_end = np.searchsorted(known.real, group, side="right")
    return group_end - np.searchsorted(known, group + 1j * np.nan_to_num(limits), side="right")
