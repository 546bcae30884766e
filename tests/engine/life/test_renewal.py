from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from engine.core.problems import InputError
from engine.life.combined import Mixture
from engine.life.law import HazardLaw, hazard_law
from engine.life.lognormal import Lognormal
from engine.life.models import fit_model
from engine.life.remaining import mean_remaining_life, remaining_life, remaining_life_bounds
from engine.life.renewal.replacement import Costs, best_replacement
from engine.life.renewal.spares import chances_of_failing, spares_needed
from engine.life.threshold import ThresholdWeibull
from engine.life.weibull import Weibull
from tests.benchmarks.renewal_truth import changes, followed
from tests.engine.life.test_calibrated import SHAPE, plain_grid, share_below
from tests.life_truth import highest, line_loglik, records

COSTS = Costs(1, 8)
MODELS = [
    Weibull(2.5, 100),
    Weibull(1.2, 100),
    Weibull(40, 100),
    Lognormal(3, 100),
    ThresholdWeibull(Weibull(1.5, 60), 40),
    Mixture((0.1, 0.9), (Weibull(4, 10), Weibull(5, 100))),
]


def as_given(life):
    return HazardLaw.certain(life) if isinstance(life, Weibull) else life


def drawn_lines(law, count=200_000):
    nodes, factors = law.draw(count, np.random.default_rng(0))
    shapes = law.shapes[nodes]
    return shapes, law.unit * (np.exp(law.levels[nodes]) * factors) ** (-1 / shapes)


@pytest.mark.parametrize("life", MODELS)
def test_the_age_on_a_known_curve_is_that_of_direct_search(life):
    def rate(age):
        return (1 + 7 * life.unreliability(age)) / integrate.quad(life.reliability, 0, age)[0]

    near = min(np.arange(2, 200, 2), key=rate)
    expected = optimize.minimize_scalar(rate, bounds=(near - 2, near + 2))
    best = best_replacement(as_given(life), COSTS)
    assert (best.age, best.cost_rate) == pytest.approx((expected.x, expected.fun), rel=1e-4)
    assert best.run_to_failure_rate == pytest.approx(8 / life.mean_life)
    assert best.failing_first == pytest.approx(life.unreliability(best.age))


@pytest.mark.parametrize(("shape", "costs"), [(0.3, COSTS), (1, COSTS), (3, Costs(8, 8))])
def test_without_wear_out_or_a_dearer_failure_it_runs_to_failure(shape, costs):
    best = best_replacement(HazardLaw.certain(Weibull(shape, 100)), costs)
    assert (best.age, best.saving, best.chance_to_save) == (None, 0, None)


@pytest.mark.parametrize("kind", ["suspended", "intervals"])
def test_costs_and_the_chance_are_means_over_draws_from_the_law(kind):
    law = hazard_law(records(kind, lives=np.array([40.0, 62, 75, 90, 104, 130, 170])))
    best, (shapes, scales) = best_replacement(law, COSTS), drawn_lines(law)
    mean_life = stats.weibull_min.mean(shapes, scale=scales)

    def rates(age):
        hazard = (age / scales) ** shapes
        return (8 - 7 * np.exp(-hazard)) / (mean_life * stats.gamma.cdf(hazard, 1 / shapes))

    saving = 8 / mean_life - rates(best.age)
    assert best.cost_rate == pytest.approx(rates(best.age).mean(), rel=0.003)
    assert best.run_to_failure_rate == pytest.approx(np.mean(8 / mean_life), rel=0.003)
    assert best.chance_to_save == pytest.approx(np.mean(saving > 0), abs=0.01)
    assert [np.mean(saving < end) for end in best.saving_range] == pytest.approx(
        [0.05, 0.95], abs=0.01
    )
    assert min(rates(best.age * f).mean() for f in (0.95, 1.05)) > rates(best.age).mean()


@pytest.mark.parametrize(("items", "period"), [(1, 1), (3, 250), (40, 30), (2, 4000), (9000, 50)])
def test_a_constant_rate_needs_the_spares_of_a_poisson_count(items, period):
    ages, count = np.linspace(0, 300, items), stats.poisson(items * period / 100)
    spares = spares_needed(HazardLaw.certain(Weibull(1, 100)), ages, np.ones(items), period, 0.9)
    assert spares.failures == pytest.approx(count.mean(), rel=5e-4)
    assert (spares.stock, spares.planned) == (count.ppf(0.9), 0)
    assert spares.chance_enough == pytest.approx(count.cdf(spares.stock), abs=0.002)
    assert spares.range == pytest.approx(count.ppf([0.05, 0.95]), rel=3e-4)


def test_a_doubtful_constant_rate_needs_those_of_a_negative_binomial():
    law, count = HazardLaw.constant_rate(3, 400), stats.nbinom(3.5, 400 / (400 + 20 * 100))
    spares = spares_needed(law, np.array([10.0]), np.array([20.0]), 100, 0.95)
    assert (spares.failures, spares.stock) == (pytest.approx(count.mean(), 1e-3), count.ppf(0.95))


@pytest.mark.parametrize("limit", [None, 47.0])
@pytest.mark.parametrize(
    "law",
    [
        HazardLaw.certain(Weibull(0.6, 100)),
        HazardLaw.certain(Weibull(6, 60)),
        hazard_law(records("suspended", items=6)),
        hazard_law(records("intervals", items=9)),
    ],
)
def test_the_spares_are_those_of_a_plain_simulation(law, limit):
    ages, counts = np.array([0.0, 30, 75]), np.array([1, 2, 1])
    spares = spares_needed(law, ages, counts.astype(float), 130, 0.9, limit)
    lines = drawn_lines(law, 60_000)
    rng = np.random.default_rng(1)
    failures, planned = changes(rng, *lines, ages.repeat(counts), 130, limit or np.inf)
    assert (spares.failures, spares.planned) == pytest.approx(
        (failures.mean(), planned.mean()), 0.01
    )
    used = failures + planned
    assert spares.chance_enough == pytest.approx(np.mean(used <= spares.stock), abs=0.006)
    assert np.mean(used < spares.stock) < 0.9 <= spares.chance_enough


def test_many_ages_are_gathered_without_losing_those_that_fall_due():
    line, ages = Weibull(3, 100), np.random.default_rng(0).uniform(0, 60, 400)
    spares = spares_needed(HazardLaw.certain(line), ages, np.ones(400), 5, 0.9, 40)
    left = np.clip(40 - ages, 0, 5)
    lasting = line.reliability(ages + left) / line.reliability(ages)
    assert spares.planned == pytest.approx(lasting[ages >= 35].sum(), rel=0.002)
    expected = 1 - line.reliability(ages[:3] + 5) / line.reliability(ages[:3])
    assert chances_of_failing(line, ages[:3], 5) == pytest.approx(expected)


def test_a_large_fleet_is_counted_through_its_later_planned_changes():
    ages = np.random.default_rng(0).uniform(0, 300, 5000)
    lasting = HazardLaw.certain(Weibull(3, 1e6))
    spares = spares_needed(lasting, ages, np.ones(5000), 100, 0.9, 37)
    assert spares.stock == ((100 - np.maximum(37 - ages, 0)) // 37 + 1).sum()


def test_a_period_of_very_many_lives_is_refused():
    with pytest.raises(InputError, match="more than 100 lives"):
        spares_needed(Weibull(2, 1), np.zeros(1), np.ones(1), 1e9, 0.9)


def test_the_stated_chances_come_true():
    """A quick version of the benchmark. The margins are three standard errors."""
    (said_to_pay, paid), (said_to_last, lasted), _regret = followed(40)
    assert said_to_pay == pytest.approx(paid, abs=0.18)
    assert said_to_last == pytest.approx(lasted, abs=0.05)


@pytest.mark.parametrize("age", [0, 30, 104])
@pytest.mark.parametrize("life", [*MODELS, Weibull(0.4, 100)])
def test_the_remaining_life_is_that_of_the_survivors(life, age):
    left = remaining_life(life, age, 0.1)
    assert life.reliability(age + left) / life.reliability(age) == pytest.approx(0.9)
    pieces = age + np.r_[0, np.geomspace(0.1, 1e7, 60)]
    area = sum(integrate.quad(life.reliability, *ends)[0] for ends in pairwise(pieces))
    assert mean_remaining_life(life, age) == pytest.approx(area / life.reliability(age), rel=1e-3)


def test_exact_bounds_of_the_hazard_and_the_remaining_life_cut_off_equal_tails():
    sample = records("suspended", items=8)
    bounds = fit_model(sample, wanted="conditional").bounds
    mass, rate, _watched = plain_grid(sample, 0)
    mass = mass / SHAPE / (mass / SHAPE).sum()
    hazards = rate * SHAPE * 0.6**SHAPE / 60
    lower = [share_below(mass, hazards, end[0]) for end in bounds.hazard(np.array([60.0]))]
    assert lower == pytest.approx([0.05, 0.95], abs=5e-4)
    further = [
        (0.6 + end / 100) ** SHAPE - 0.6**SHAPE for end in remaining_life_bounds(bounds, 60, 0.5)
    ]
    longer = [share_below(mass, rate * gain, np.log(2)) for gain in further]
    assert longer == pytest.approx([0.95, 0.05], abs=5e-4)


def test_likelihood_and_fisher_bounds_of_the_hazard():
    sample, age = records("suspended", items=600), np.array([60.0])
    fit, fisher = (fit_model(sample, wanted=way) for way in ("likelihood", "fisher"))
    for rate in np.ravel(fit.bounds.hazard(age)):

        def loglik(shape, rate=rate):
            return line_loglik(sample, shape, 60 * (shape / 60 / rate) ** (1 / shape))

        assert fit.loglik - highest(loglik, 2) == pytest.approx(stats.chi2.ppf(0.9, 1) / 2, 1e-4)
    widths = [np.ptp(one.bounds.hazard(age)) for one in (fit, fisher)]
    assert widths[0] == pytest.approx(widths[1], rel=0.003)
