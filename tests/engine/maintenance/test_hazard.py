import numpy as np
import pytest
from scipy import integrate, optimize, stats

from engine.maintenance import hazard
from engine.maintenance.hazard import Curve, Intervals
from engine.maintenance.pattern import b_inspections


def test_bayes_gives_the_mean_of_the_posterior():
    reference = Curve(0.01, 0.01, 0.002)
    history = Intervals(np.array([9.0, 4.0, 12.0]), np.array([True, True, False]))
    exposure = (reference.cumulative_hazard(history.years) - 0.01).sum()

    def posterior(level):
        return stats.gamma.pdf(level, 3, scale=1 / 3) * level**2 * np.exp(-level * exposure)

    mean = (
        integrate.quad(lambda x: x * posterior(x), 0, 60)[0] / integrate.quad(posterior, 0, 60)[0]
    )
    found = hazard.updated(reference, history, prior_weight=3)
    assert (found.a0, found.a1, found.a2) == pytest.approx((0.01, 0.01 * mean, 0.002 * mean))


@pytest.mark.parametrize("shape", [0.6, 1.2, 1.6, 4])
def test_the_fit_equals_a_general_optimiser(shape):
    rng = np.random.default_rng(3)
    years, completed = 8 * rng.weibull(shape, 40), rng.random(40) < 0.8

    def minus_loglik(a):
        rates = a[0] + 2 * a[1] * years[completed]
        return a[0] * years.sum() + a[1] * (years**2).sum() - np.log(rates).sum()

    options = {"xatol": 1e-11, "fatol": 1e-13}
    expected = optimize.minimize(
        lambda x: minus_loglik(x**2), [0.2, 0.1], method="Nelder-Mead", options=options
    )
    found = hazard.fitted(Intervals(years, completed))
    assert (found.a1, found.a2) == pytest.approx(expected.x**2, abs=1e-7)
    assert (found.a2 == 0, found.a1 == 0) == (shape < 1, shape > 2)


@pytest.mark.parametrize("shape", [0.5, 1, 1.4, 2, 3.5])
def test_a_weibull_is_matched_by_non_negative_least_squares(shape):
    ages = (np.arange(20_000) + 0.5) / 2000
    expected = optimize.nnls(np.column_stack([ages, ages**2]), (ages / 14) ** shape)[0]
    found = hazard.from_weibull(shape, 14, span=10)
    assert (found.a1, found.a2) == pytest.approx(expected, rel=1e-5, abs=1e-12)
    assert (hazard.weibull_misfit(shape) < 1e-12) == (shape in (1, 2))


def test_two_points_give_their_curve_back():
    curve = Curve(0, 0.003, 0.0007)
    found = hazard.through_points((20, 5), tuple(curve.reliability([20, 5])))
    assert (found.a1, found.a2) == pytest.approx((0.003, 0.0007))


@pytest.mark.parametrize("reliabilities", [(0.999, 0.5), (0.6, 0.55)])
def test_two_points_out_of_reach_give_the_nearest_curve(reliabilities):
    expected = optimize.nnls([[5, 25], [20, 400]], -np.log(reliabilities))[0]
    found = hazard.through_points((5, 20), reliabilities)
    assert (found.a1, found.a2) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "count"),
    [("A-A", 0), ("aba", 1), ("A – B – B – A", 2), ("A급→B급→A급", 1), ("A", 0), ("A-B", None)],
)
def test_patterns_are_read_however_they_are_separated(text, count):
    assert b_inspections(text) == count
