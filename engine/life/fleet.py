"""From an asset register to the lives observed in it, after Lee, Kim, Moon and Park."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from engine.core.arrays import Bools, Floats
from engine.core.i18n import _
from engine.core.problems import refusal
from engine.life.ageing import AgeingLaw, with_unreported
from engine.life.bounds import Pair
from engine.life.likelihood import fit_likelihood
from engine.life.positions import Positions, kaplan_meier
from engine.life.regression import fit_regression
from engine.life.repaired.forecast import Count, count_range
from engine.life.sample import Sample
from engine.life.weibull import Weibull

DAYS_PER_YEAR = 365.25
LEAST_RISE = 1e-3  # of ln H, from the first Kaplan-Meier point to the last


@dataclass(frozen=True, eq=False)
class Register:
    """Dates are in days, so that ages of the same number of days are equal to the last bit."""

    as_of: float
    installed: Floats  # these five hold the lives that have ended
    ended: Floats
    count: Floats
    failed: Bools
    of_ageing: Bools
    serving_since: Floats  # these two hold the assets in service, by date of installation
    serving_count: Floats


@dataclass(frozen=True)
class Assumptions:
    records_from: float = -math.inf  # in days
    reporting_rate: float = 1.0
    fleet_size: float | None = None  # if given, the survivors are estimated from it
    monthly_growth: float = 0.005


@dataclass(frozen=True, eq=False)
class Fleet:
    """What was observed, in years. In `sample` only the ageing failures are failures."""

    sample: Sample
    random_failures: float  # as recorded
    serving_age: Floats
    serving_count: Floats
    reporting_rate: float

    @property
    def exposure(self) -> float:
        entry = 0.0 if self.sample.entry is None else self.sample.entry
        return float(self.sample.weights @ (self.sample.time - entry))

    @property
    def random_rate(self) -> float:
        return self.random_failures / self.reporting_rate / self.exposure

    def points(self) -> Positions:
        return kaplan_meier(self.sample, 1 / self.reporting_rate)

    def expected_failures(self, law: AgeingLaw, years: int) -> Floats:
        return law.expected_failures(self.serving_age, self.serving_count, years)


@dataclass(frozen=True, eq=False)
class FleetFit:
    law: AgeingLaw
    r2: float | None = None
    recorded: Weibull | None = None  # by likelihood, before the allowance for unreported failures
    covariance: Floats | None = None  # of its (ln scale, ln shape)


def observe(register: Register, assumed: Assumptions) -> Fleet:
    """Lives that ended before the records are left out; older assets enter at their age then."""
    seen = register.ended >= assumed.records_from
    installed, count = register.installed[seen], register.count[seen]
    failed, of_ageing = register.failed[seen], register.of_ageing[seen]
    age = (register.ended[seen] - installed) / DAYS_PER_YEAR
    entry = (assumed.records_from - installed) / DAYS_PER_YEAR
    if assumed.fleet_size is None:
        serving_age = np.maximum(register.as_of - register.serving_since, 0) / DAYS_PER_YEAR
        serving_entry = (assumed.records_from - register.serving_since) / DAYS_PER_YEAR
        serving_count = register.serving_count
    else:
        serving_age, serving_count = estimated_survivors(
            assumed.fleet_size, assumed.monthly_growth, float(age[failed].max(initial=0))
        )
        serving_entry = serving_age - (register.as_of - assumed.records_from) / DAYS_PER_YEAR
    time = np.concatenate([age, serving_age])
    sample = Sample(
        time,
        np.concatenate([of_ageing, np.zeros(len(serving_age), bool)]),
        np.concatenate([count, serving_count]),
        entry=np.clip(np.concatenate([entry, serving_entry]), 0, time),
    )
    random_failures = float(count[failed & ~of_ageing].sum())
    return Fleet(sample, random_failures, serving_age, serving_count, assumed.reporting_rate)


def estimated_survivors(fleet_size: float, growth: float, oldest_failure: float) -> Pair:
    """Ages and counts: month a holds N·g/(1+g)^(a+1) assets, and the last month all that remain."""
    months = np.arange(math.floor(12 * oldest_failure) + 1)
    this_old = fleet_size * np.exp(-months * math.log1p(growth))
    counts = np.append(this_old[:-1] * growth / (1 + growth), this_old[-1])
    return (months + 0.5) / 12, counts


def fit_fleet(fleet: Fleet, by_points: bool) -> FleetFit:
    """A line through the Kaplan-Meier points, or maximum likelihood."""
    if by_points:
        points = fleet.points()
        if len(points.time) > 1 and np.ptp(Weibull.height_of(points.share_failed)) < LEAST_RISE:
            message = _("The points lie level, so no line can be drawn through them.")
            remedy = _("Check the counts, or use maximum likelihood.")
            raise refusal("level_points", message, remedy)
        line = fit_regression(points)
        return FleetFit(AgeingLaw(line.weibull, fleet.random_rate), line.r2)
    fit = fit_likelihood(fleet.sample)
    law = AgeingLaw(with_unreported(fit.weibull, fleet.reporting_rate), fleet.random_rate)
    return FleetFit(law, None, fit.weibull, fit.covariance)


def forecast_bounds(fleet: Fleet, fit: FleetFit, years: int, confidence: float) -> Pair | None:
    """Bounds on each year's expected failures."""
    if (spread := _log_spread(fleet, fit, years)) is None:
        return None
    centre = np.maximum(fleet.expected_failures(fit.law, years), 1e-300)
    factor = np.exp(np.minimum(NormalDist().inv_cdf(0.5 + confidence / 2) * spread, 100))
    return centre / factor, np.minimum(centre * factor, fleet.serving_count.sum())


def forecast_counts(
    fleet: Fleet, fit: FleetFit, years: int, confidence: float
) -> tuple[Count, ...]:
    """Each year's count: binomial about a mean that is lognormal by the doubt in the fit."""
    from scipy.special import betainc

    assets, spread = float(fleet.serving_count.sum()), _log_spread(fleet, fit, years)
    scores, weights = np.polynomial.hermite_e.hermegauss(41)

    def count(chances: Floats, doubt: float) -> Count:
        expected, squares = (float(fleet.serving_count @ chances**power) for power in (1, 2))
        if not squares:
            return Count(expected, 0, 0)
        # As many like assets as have the variance of these unlike ones, or as the mean needs.
        means = np.minimum(expected * np.exp(np.minimum(doubt * scores, 100)), assets)
        trials = np.minimum(expected / squares * np.maximum(means, expected), assets)
        spared = np.clip(1 - means / trials, 0, 1)

        def at_most(failures: float) -> float:
            below = betainc(np.maximum(trials - failures, 1e-9), failures + 1, spared)
            return float(weights @ np.where(failures < trials, below, 1) / weights.sum())

        return Count(expected, *count_range(at_most, confidence))

    by_year = fit.law.chances(fleet.serving_age, years)
    return tuple(map(count, by_year, np.zeros(years) if spread is None else spread))


def _log_spread(fleet: Fleet, fit: FleetFit, years: int) -> Floats | None:
    """The standard error of the logarithm of each year's expected failures, by the delta method."""
    if fit.recorded is None or fit.covariance is None:
        return None
    recorded, step = fit.recorded, 1e-5

    def expected(scale_by: float = 1, shape_by: float = 1, random_by: float = 1) -> Floats:
        line = Weibull(recorded.shape * shape_by, recorded.scale * scale_by)
        law = AgeingLaw(with_unreported(line, fleet.reporting_rate), fleet.random_rate * random_by)
        return np.maximum(fleet.expected_failures(law, years), 1e-300)

    centre = expected()
    slopes = np.log([expected(*factors) / centre for factors in np.exp(step * np.eye(3))]) / step
    variance = np.einsum("iy,ij,jy->y", slopes[:2], fit.covariance, slopes[:2])
    variance += slopes[2] ** 2 / max(fleet.random_failures, 1)
    return np.asarray(np.sqrt(np.abs(variance)))
