"""The calibrated bounds and the law of decisions, against sums over a plain grid."""

import numpy as np
import pytest
from scipy import stats

from engine.core.problems import InputError
from engine.life import evidence
from engine.life.calibrated import bounds_without_line, joined_items, survivors_share
from engine.life.law import hazard_law
from engine.life.models import fit_model
from engine.life.sample import Sample
from tests.benchmarks import life_samples
from tests.life_truth import BALL_BEARINGS, KINDS, records

SHAPE = np.geomspace(2e-3, 40, 700)[:, None]
LEVEL = np.linspace(-9, 5, 500)  # ln(λS)


def plain_grid(sample, c):
    """The likelihood times (λS)^(c/2), with λ and G, for ages in hundreds."""
    w, ages = sample.weights, sample.scaled(0.01)
    start, end, entry = (t**SHAPE for t in (ages.time, ages.failed_by, ages.entries))
    exposure = ((start + end) / 2 - entry) @ w
    rate = np.exp(LEVEL) / exposure[:, None]
    logs = c / 2 * LEVEL - rate * ((start - entry) @ w)[:, None]
    for row in np.flatnonzero(sample.failed):
        logs += w[row] * np.log(rate * SHAPE * start[:, [row]])
    for row in np.flatnonzero(sample.is_interval):
        logs += w[row] * np.log(-np.expm1(-rate * (end - start)[:, [row]]))
    return np.exp(logs - logs.max()), rate, (exposure / ((start + end) / 2 @ w))[:, None]


def share_below(mass, values, limit):
    """The values rise along each row."""
    below = np.cumsum(mass, axis=1) - mass / 2
    return sum(np.interp(limit, *row) for row in zip(values, below, strict=True))


def plain_share(sample, line):
    borne = line.cumulative_hazard(sample.time) - line.cumulative_hazard(sample.entries)
    return min(1, sample.weights @ (borne * sample.is_suspended) / sample.failures)


@pytest.mark.parametrize("kind", KINDS)
def test_calibrated_bounds_cut_off_equal_tails_of_their_density(kind):
    sample = records(kind, items=8)
    fit = fit_model(sample)
    c, bounds = plain_share(sample, fit.line), fit.bounds
    from_new = sample.weights @ (sample.is_interval & (sample.time == 0)) / sample.failures
    mass, rate, watched = plain_grid(sample, c)
    mass *= SHAPE ** (c - 1 + from_new) * watched ** (2 - c)
    mass /= mass.sum()
    shapes = np.interp([0.05, 0.95], np.cumsum(mass.sum(1)) - mass.sum(1) / 2, SHAPE[:, 0])
    assert bounds.method == "calibrated"
    assert bounds.shape() == pytest.approx(shapes, rel=1e-3)
    shorter = [
        1 - share_below(mass, rate * (age / 100) ** SHAPE, -np.log(0.9)) for age in bounds.life(0.1)
    ]
    assert shorter == pytest.approx([0.05, 0.95], abs=5e-4)
    lower = [share_below(mass, rate * 0.8**SHAPE, end) for end in bounds.cumulative_hazard(80)]
    assert lower == pytest.approx([0.05, 0.95], abs=5e-4)


@pytest.mark.parametrize("kind", KINDS)
def test_the_law_of_decisions_is_the_same_density_with_the_weak_prior(kind):
    sample = records(kind, items=8)
    mass, rate, _watched = plain_grid(sample, plain_share(sample, fit_model(sample).line))
    mass *= stats.norm.pdf(np.log(SHAPE), np.log(1.5), 0.6) * (SHAPE < 20)
    mass /= mass.sum()
    law, hazard = hazard_law(sample), rate * 1.3**SHAPE
    assert law.mean_hazard(130) == pytest.approx((mass * hazard).sum(), rel=1e-4)
    nodes, factors = law.draw(50_000, np.random.default_rng(0))
    surviving = np.exp(-law.by_node(130)[nodes] * factors).mean()
    assert surviving == pytest.approx((mass * np.exp(-hazard)).sum(), abs=0.003)
    line = law.median_line
    assert mass[SHAPE[:, 0] < line.shape].sum() == pytest.approx(0.5, abs=0.01)
    row = np.searchsorted(SHAPE[:, 0], line.shape)
    lower = rate[row] < line.cumulative_hazard(100)
    assert mass[row, lower].sum() / mass[row].sum() == pytest.approx(0.5, abs=0.03)


def test_where_exact_bounds_exist_the_calibrated_ones_are_those():
    for sample in (BALL_BEARINGS, life_samples.stopped_at_fourth(np.random.default_rng(0))):
        exact, ours = (fit_model(sample, wanted=way).bounds for way in ("auto", "calibrated"))
        assert (exact.method, ours.method) == ("conditional", "calibrated")
        assert [*ours.shape(), *ours.b_life(0.1)] == pytest.approx(
            [*exact.shape(), *exact.b_life(0.1)], rel=1e-5
        )


def test_the_runs_of_a_repaired_item_are_joined_unless_ages_tie():
    log = Sample([3, 5, 9, 4, 6], [1, 1, 0, 1, 0], entry=[0, 3, 5, 0, 4])
    assert joined_items(log).time.tolist() == [9, 6]
    assert not joined_items(log).entry.any()
    assert survivors_share(log, fit_model(log).line) == pytest.approx(1)
    tied = Sample([3, 9, 3, 6], [1, 0, 1, 0], entry=[0, 3, 0, 3])
    assert joined_items(tied).entry.tolist() == [0, 3, 0, 3]


def test_a_likelihood_that_rises_to_shape_zero_leaves_bounds():
    entry = np.array([10.0, 15, 20, 25, 30, 35])
    sample = Sample([11, 17, 29, 34, 33, 44], [1, 1, 0, 0, 1, 0], entry=entry)
    with pytest.raises(InputError, match="towards shape 0"):
        fit_model(sample)
    exposure = np.log(sample.time / entry)
    c = exposure @ sample.is_suspended / exposure.sum()
    mass, _rate, watched = plain_grid(sample, c)
    mass = (mass * SHAPE ** (c - 1) * watched ** (2 - c)).sum(axis=1)
    high = np.interp(0.95, (np.cumsum(mass) - mass / 2) / mass.sum(), SHAPE[:, 0])
    assert bounds_without_line(sample, 0.9).shape()[1] == pytest.approx(high, rel=0.003)
    assert bounds_without_line(Sample([5, 9], [0, 1], entry=[1, 1]), 0.9) is None


def test_many_intervals_take_a_short_cut_to_the_same_bounds(monkeypatch):
    sample = records("intervals", items=700)
    assert sample.is_interval.sum() > evidence.MOST_INTERVALS
    short = fit_model(sample, wanted="calibrated").bounds
    monkeypatch.setattr(evidence, "MOST_INTERVALS", 1000)
    full = fit_model(sample, wanted="calibrated").bounds
    assert [*short.shape(), *short.scale()] == pytest.approx([*full.shape(), *full.scale()], 2e-4)


@pytest.mark.parametrize("unit", [1e-9, 1e12])
@pytest.mark.parametrize("power", [0.001, 8])
def test_bounds_follow_any_unit_and_any_power_of_the_ages(unit, power):
    plain = records("everything", items=9).scaled(0.01)
    time, end, entry = (unit * ages**power for ages in (plain.time, plain.end, plain.entry))
    ours, other = fit_model(plain), fit_model(Sample(time, plain.failed, plain.count, end, entry))
    assert np.array(other.bounds.shape()) * power == pytest.approx(ours.bounds.shape(), 1e-4)
    b10 = (np.array(other.bounds.b_life(0.1)) / unit) ** (1 / power)
    assert b10 == pytest.approx(ours.bounds.b_life(0.1), 1e-3)


@pytest.mark.parametrize("kind", life_samples.SMALL_KINDS)
def test_a_constant_rate_is_seldom_called_wear_out(kind):
    """A quick version of the coverage benchmark. The margins are three standard errors."""
    misses = life_samples.misses(kind, life_samples.CONSTANT_RATE, 150)
    assert misses.max() < 5 + 5.4
    assert 100 - misses.sum(axis=1) == pytest.approx([91, 91], abs=7)
