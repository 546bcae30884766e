import numpy as np
import pytest
from scipy import integrate, stats

from engine.life.law import HazardLaw, hazard_law
from engine.life.sample import Sample
from engine.life.weibull import Weibull


def repaired(failures, end):
    time = np.array([*failures, end], float)
    return Sample(time, np.arange(len(time)) < len(failures), entry=np.array([0, *failures], float))


@pytest.mark.parametrize("failures", [[], [3.0], [1.0, 2.5, 3.2, 3.9], [3.9, 3.95, 3.99]])
@pytest.mark.parametrize("age", [1.0, 6.0])
def test_the_mean_hazard_is_that_of_direct_integration(failures, age):
    r, product = len(failures), np.prod(failures)

    def density(beta):
        return beta**r * (product / 4**r) ** beta * stats.lognorm.pdf(beta, 0.6, scale=1.5)

    mean = integrate.quad(lambda b: density(b) * (r + 0.5) * (age / 4) ** b, 0, 20)[0]
    expected = mean / integrate.quad(density, 0, 20)[0]
    law = hazard_law(repaired(failures, 4), survivors=1)
    assert law.mean_hazard(age) == pytest.approx(expected, rel=1e-6)


def test_draws_have_the_laws_mean():
    law = hazard_law(repaired([1.0, 2.5, 3.2, 3.9], 4))
    nodes, factors = law.draw(100_000, np.random.default_rng(1))
    assert (law.by_node(5)[nodes] * factors).mean() == pytest.approx(law.mean_hazard(5), rel=0.01)


def test_many_failures_give_back_the_true_line():
    times = 700 * np.random.default_rng(2).weibull(3, 50_000)
    line = hazard_law(Sample.complete(times)).median_line
    assert (line.shape, line.scale) == pytest.approx((3, 700), rel=0.01)


def test_the_engineers_shape_replaces_the_prior():
    nothing = repaired([], 4)
    assert hazard_law(nothing, (2, 2)).mean_hazard(8) == pytest.approx(0.5 * 4)
    assert hazard_law(nothing, (2, 5)).shape_quantile([0.05, 0.95]) == pytest.approx([2, 5], 0.01)


def test_a_certain_line_is_used_as_it_is():
    law = HazardLaw.certain(Weibull(4.3, 2)).scaled(3)
    assert law.mean_hazard([0, 9]) == pytest.approx([0, 1.5**4.3])
    assert (law.median_line.shape, law.median_line.scale) == pytest.approx((4.3, 6))
