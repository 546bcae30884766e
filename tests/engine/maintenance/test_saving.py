from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from engine.life.law import HazardLaw
from engine.life.weibull import Weibull
from engine.maintenance.checks import early_excess, rise_between_cycles
from engine.maintenance.costs import Terms, outcome
from engine.maintenance.plant import Schedule
from engine.maintenance.saving import Policy, savings
from engine.maintenance.search import best_by_annual_cost
from tests.engine.maintenance.plants import one_mechanism, random_plant

TERMS = Terms(1000, 100, 500, 30)


def known_shape(shape, failures, scale):
    """H is (t/scale)^shape times a gamma of mean 1."""
    return HazardLaw(np.array([shape]), np.ones(1), np.zeros(1), np.array([failures]), scale)


def saved(plant, today, cycles, terms=TERMS):
    schedule = Schedule(plant, 0)
    policies = (Policy(schedule, terms, np.array(one, float)) for one in (cycles, [today]))
    return savings(*policies)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("rate", [0, 0.06])
def test_a_weibull_of_shape_two_is_the_quadratic(seed, rate):
    plant, terms = random_plant(seed), replace(TERMS, discount_rate=rate)
    plant.coefficients[::2, :2] = 0
    laws = {
        at: HazardLaw.certain(Weibull(2, plant.coefficients[at, 2] ** -0.5)) for at in (0, 2, 4, 8)
    }
    cured = plant.coefficients.copy()
    cured[list(laws)] = 0
    as_weibulls = replace(plant, coefficients=cured, laws=laws, failure_costs=np.full(9, 500.0))
    found, expected = (outcome(Schedule(one, 2), 6.5, terms) for one in (as_weibulls, plant))
    assert vars(found) == pytest.approx(vars(expected), rel=1e-9)


@pytest.mark.parametrize(("shape", "scale"), [(4.3, 3.0), (1.5, 2.0), (4.0, 0.5)])
def test_the_best_cycle_of_a_weibull_has_its_closed_form(shape, scale):
    plant = replace(one_mechanism(), laws={0: HazardLaw.certain(Weibull(shape, scale))})
    expected = scale * (1000 / 500 / (shape - 1)) ** (1 / shape)
    assert best_by_annual_cost(Schedule(plant, 0), TERMS).cycle == pytest.approx(expected, abs=1e-4)


def test_the_search_stops_at_the_longest_cycle():
    best = best_by_annual_cost(Schedule(one_mechanism(a1=1), 0), replace(TERMS, longest=6.5))
    assert (best.cycle, best.limit) == (6.5, "longest")


def test_each_mechanism_has_its_own_cost():
    plant = random_plant(1, mechanisms=2, components=2, modes=1)
    plant = replace(plant, installed=np.ones(2, int), needed=np.ones((1, 2), int))
    plant = replace(
        plant, restore_a=np.ones(2), age=np.zeros(2), failure_costs=np.array([7, 900.0])
    )
    _a0, a1, a2 = plant.coefficients.T
    expected = (a1 + 5 * a2) @ [7, 900]
    assert outcome(Schedule(plant, 0), 5, TERMS).failure_cost == pytest.approx(expected)


def test_the_saving_of_a_known_shape_follows_the_gamma_law():
    plant = replace(one_mechanism(), laws={0: known_shape(3, 6.5, 3)})
    found = saved(plant, 4, [3, 4, 5])
    for at, cycle in ((0, 3), (2, 5)):
        planned, slope = 1000 / 4 - 1000 / cycle, 500 * (4**2 - cycle**2) / 27
        values = planned + slope * stats.gamma.ppf((np.arange(9999) + 0.5) / 9999, 6.5) / 6.5
        assert found.mean[at] == pytest.approx(planned + slope)
        assert found.chance[at] == pytest.approx((values > 0).mean(), abs=0.01)
        ends = np.quantile(values, [0.05, 0.95])
        assert (found.low[at], found.high[at]) == pytest.approx(ends, abs=0.02 * np.ptp(ends))
    assert (found.mean[1], found.chance[1], found.low[1], found.high[1]) == (0, 0, 0, 0)


def test_many_mechanisms_add_up_as_their_gammas_do():
    plant = random_plant(0, mechanisms=40, components=1, modes=1)
    plant = replace(
        plant,
        coefficients=np.zeros((40, 3)),
        restore_a=np.ones(40),
        age=np.zeros(40),
        installed=np.ones(1, int),
        needed=np.ones((1, 1), int),
        laws=dict.fromkeys(range(40), known_shape(2, 3, 20)),
    )
    found = saved(plant, 4, [5])
    ends = 50 - 500 * 40 / 400 * stats.gamma.ppf([0.95, 0.05], 120) / 120
    assert (found.low[0], found.high[0]) == pytest.approx(ends, abs=0.02 * np.ptp(ends))
    assert found.chance[0] == pytest.approx(stats.gamma.cdf(120, 120), abs=0.015)


def test_early_failures_have_their_binomial_chance():
    time = np.array([0.05, 0.1, 0.15, 2, 3, 4])
    found = early_excess(np.append(0, time[:-1]), time, time < 4, np.asarray, 0.2)
    assert found == pytest.approx((3, 0.25, stats.binom.sf(2, 5, 0.05)))


@pytest.mark.parametrize(("rise", "share"), [(1, (0.02, 0.08)), (2, (0.9, 1))])
def test_a_rise_between_cycles_is_found_and_not_imagined(rise, share):
    random, found = np.random.default_rng(4), []
    unit, cycle = np.repeat([0, 1], 600), np.repeat(np.arange(6), 200)
    for _trial in range(400):
        failed = random.random(1200) < 0.02 * (1 + unit) * rise ** (cycle % 3)
        found.append(rise_between_cycles(unit, cycle, failed, np.ones(1200)) < 0.05)
    assert share[0] <= np.mean(found) <= share[1]
