import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.maintenance import sensitivity
from engine.maintenance.costs import Terms, cput, min_reliability, outcome, spending
from engine.maintenance.plant import Schedule
from engine.maintenance.search import best_by_annual_cost, best_by_cput, near_best_range
from engine.maintenance.sensitivity import Input
from tests.engine.maintenance.plants import one_mechanism, random_plant

TERMS = Terms(cost_a=100, cost_b=10, failure_cost=1000, horizon=30)
RENEWED = Schedule(one_mechanism(a2=0.004), 0)
EVERY_CYCLE = np.linspace(1, 20, 3801)


@given(a1=st.floats(0, 0.05), a2=st.floats(3e-4, 0.09), horizon=st.floats(1, 60))
def test_the_best_cycle_has_the_closed_form(a1, a2, horizon):
    schedule = Schedule(one_mechanism(a1=a1, a2=a2), 0)
    best = best_by_annual_cost(schedule, replace(TERMS, horizon=horizon))
    assert best.cycle == pytest.approx(math.sqrt(100 / (1000 * a2)), abs=2e-5)
    assert best.cost == pytest.approx(2 * math.sqrt(100 * 1000 * a2) + 1000 * a1)
    assert best.limit == ""


def test_the_two_percent_range_has_the_closed_form():
    # The cost over its minimum is (x + 1/x)/2, where x is the cycle over the best one.
    found = near_best_range(RENEWED, TERMS, best_by_annual_cost(RENEWED, TERMS))
    assert found == pytest.approx(5 * (1.02 + np.array([-1, 1]) * math.sqrt(1.02**2 - 1)))


@pytest.mark.parametrize("seed", range(8))
def test_no_cycle_of_a_fine_grid_beats_the_search(seed):
    schedule = Schedule(random_plant(seed, wear=0.001), seed % 3)
    terms = replace(TERMS, cost_a=150.0 * (seed + 1), horizon=17 + 3 * seed)
    for search, costs in (
        (best_by_annual_cost, spending(schedule, EVERY_CYCLE, terms).total),
        (best_by_cput, cput(schedule, EVERY_CYCLE, terms)),
    ):
        best = search(schedule, terms)
        assert best.cost <= costs.min() * (1 + 1e-10)
        assert best.cycle == pytest.approx(EVERY_CYCLE[costs.argmin()], abs=0.005)


def test_a_best_cycle_on_a_kink_is_found_exactly():
    schedule = Schedule(one_mechanism(a2=0.004, restore_a=0.5), 0)
    best = best_by_annual_cost(schedule, replace(TERMS, cost_a=220, horizon=31))
    assert (best.cycle, best.limit) == (31 / 3, "kink")


@pytest.mark.parametrize(("a2", "cycle"), [(0, 20), (500, 0.1)])
def test_the_edge_of_the_search_is_named(a2, cycle):
    best = best_by_annual_cost(Schedule(one_mechanism(a1=0.01, a2=a2), 0), TERMS)
    assert (best.cycle, best.limit) == (cycle, "edge")


def test_a_floor_holds_the_cycle_down():
    terms = replace(TERMS, floor=0.93)
    best = best_by_annual_cost(RENEWED, terms)
    assert best.cycle == pytest.approx(math.sqrt(-math.log(0.93) / 0.004), abs=1e-5)
    assert best.limit == "floor"
    assert near_best_range(RENEWED, terms, best)[1] == pytest.approx(best.cycle, abs=1e-5)
    assert min_reliability(RENEWED, np.array([best_by_cput(RENEWED, terms).cycle]), 30) >= 0.93
    assert best_by_annual_cost(RENEWED, replace(TERMS, floor=0.999)) is None


def test_the_tornado_follows_the_closed_form():
    found = sensitivity.swings(RENEWED, TERMS, best_by_annual_cost(RENEWED, TERMS), 0.2)
    moved = {swing.input: (swing.lowered, swing.raised) for swing in found}
    roots = np.sqrt([0.8, 1.2])
    assert moved[Input.FAILURE_COST] == pytest.approx(5 / roots)
    assert moved[Input.HAZARDS] == pytest.approx(5 / roots)
    assert moved[Input.INSPECTION_COST] == pytest.approx(5 * roots)
    assert moved[Input.HORIZON] == pytest.approx([5, 5])
    assert moved[Input.RESTORATION][0] > moved[Input.RESTORATION][1] == pytest.approx(5)
    assert found[-1].input is Input.HORIZON
    regret = next(swing.regret for swing in found if swing.input is Input.HAZARDS)
    assert regret == pytest.approx((roots[0] + 1 / roots[0]) / 2 - 1)


def test_mechanisms_share_out_all_the_failures():
    schedule = Schedule(random_plant(6), 2)
    shared = sensitivity.failures_by_mechanism(schedule, 7, 30)
    assert shared.sum() == pytest.approx(outcome(schedule, 7, TERMS).failures_per_year)


def test_wear_limits_the_cycle_and_random_failure_does_not():
    plant = replace(
        one_mechanism(),
        coefficients=np.array([[0, 0.5, 0], [0, 0, 0.001], [0, 0, 0.003]]),
        restore_a=np.ones(3),
        restore_b=np.zeros(3),
        age=np.zeros(3),
        component=np.zeros(3, int),
    )
    found = sensitivity.limiters(Schedule(plant, 0), TERMS, 5)
    assert [one.mechanism for one in found] == [2, 1]
    assert [one.share_of_added for one in found] == pytest.approx([0.75, 0.25])
    assert found[0].best_without == pytest.approx(10)
