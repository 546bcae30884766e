import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.examples.rts79 import rts_load
from engine.outage.calendar.draft import Draft
from engine.outage.calendar.limits import Clash, Crew, Overhaul, first_calendar
from engine.outage.calendar.search import annealed, best_calendar
from engine.outage.calendar.spectrum import WeeklyRisk
from engine.outage.demand import Demand
from engine.outage.supply import WeeklyTables
from engine.outage.table import build_table
from engine.outage.units import Unit, with_outage_rate

WEEKS = 6


def small_system(seed):
    random = np.random.default_rng(seed)
    units = [
        with_outage_rate(int(random.integers(1, 30)) * 5.0, random.uniform(0.01, 0.5), 50)
        for _ in range(4)
    ]
    units.append(Unit(60.0, (0.0, 25.0, 60.0), (0.8, 0.15, 0.05), ((0.0,) * 3,) * 3))
    installed = sum(unit.capacity for unit in units)
    load = np.repeat(random.uniform(0.2, 0.7, WEEKS), 168) * random.uniform(0.6, 1, 168 * WEEKS)
    overhauls = []
    for unit in random.permutation(5)[:4].tolist():
        weeks = int(random.integers(1, 4))
        starts = [s for s in range(WEEKS - weeks + 1) if random.random() < 0.8] or [0]
        crews = tuple(Crew(name) for name in "AB" if random.random() < 0.35)
        overhauls.append(Overhaul(unit, weeks, tuple(starts), crews))
    return units, Demand(np.round(load * installed), uncertainty=0.05 * (seed % 2)), overhauls


def keeps_crews(overhauls, starts):
    busy = [
        (crew, week)
        for one, start in zip(overhauls, starts, strict=True)
        for crew in one.crews
        for week in range(start, start + one.weeks)
    ]
    return len(busy) == len(set(busy))


def every_calendar(units, demand, overhauls):
    """The LOLE of each calendar that keeps the limits, from every joint state of the units."""
    risk = {}
    for away in itertools.product((False, True), repeat=len(units)):
        here = [unit for unit, gone in zip(units, away, strict=True) if not gone]
        states = [
            zip(np.subtract(u.capacity, u.outages), u.probabilities, strict=True) for u in here
        ]
        joint = [
            (sum(mw for mw, _p in s), math.prod(p for _mw, p in s))
            for s in itertools.product(*states)
        ]
        capacity, chance = np.array(joint).T
        daily = demand.weights @ ((capacity < demand.peaks()[..., None] - 1e-9) @ chance)
        risk[away] = daily.reshape(WEEKS, 7).sum(axis=1)

    def lole(starts):
        spans = {
            one.unit: range(s, s + one.weeks) for one, s in zip(overhauls, starts, strict=True)
        }
        return sum(
            risk[tuple(w in spans.get(u, ()) for u in range(len(units)))][w] for w in range(WEEKS)
        )

    calendars = itertools.product(*(one.starts for one in overhauls))
    return {starts: lole(starts) for starts in calendars if keeps_crews(overhauls, starts)}


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.integers(0, 10**6))
def test_the_search_equals_brute_force_over_all_calendars(seed):
    system = small_system(seed)
    if not (truth := every_calendar(*system)):
        with pytest.raises(Clash) as clash:
            best_calendar(*system)
        assert clash.value.is_proved
        return
    found = best_calendar(*system)
    assert found.is_best
    assert truth[found.starts] == pytest.approx(min(truth.values()), abs=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_annealing_alone_finds_the_best_of_a_small_system(seed):
    systems = map(small_system, itertools.count(100 * seed))
    units, demand, overhauls = system = next(s for s in systems if len(every_calendar(*s)) > 20)
    risk = WeeklyRisk(units, demand.peaks(), demand.weights)
    starts = annealed(Draft(overhauls, risk, first_calendar(overhauls, WEEKS)), range(4))
    truth = every_calendar(*system)
    assert truth[starts] == pytest.approx(min(truth.values()), abs=1e-9)


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.integers(0, 10**6))
def test_limits_are_refused_only_where_no_calendar_keeps_them(seed):
    random = np.random.default_rng(seed)
    overhauls = [
        Overhaul(
            row,
            int(random.integers(1, 4)),
            tuple(np.unique(random.integers(0, 8, 3)).tolist()),
            tuple(Crew(name) for name in "AB" if random.random() < 0.6),
        )
        for row in range(6)
    ]
    calendars = itertools.product(*(one.starts for one in overhauls))
    if possible := {starts for starts in calendars if keeps_crews(overhauls, starts)}:
        assert tuple(first_calendar(overhauls, 10)) in possible
    else:
        with pytest.raises(Clash):
            first_calendar(overhauls, 10)


def test_a_crew_with_no_week_to_spare_is_fitted_around_a_forbidden_one():
    lengths = (7, 7, 6, 5, 5, 5, 4, 4, 4, 4)  # 51 weeks, of which 23 must come before week 23
    overhauls = [
        Overhaul(row, n, tuple(s for s in range(53 - n) if not s <= 23 < s + n), (Crew("A"),))
        for row, n in enumerate(lengths)
    ]
    assert keeps_crews(overhauls, first_calendar(overhauls, 52))


def test_with_no_risk_the_overhaul_still_avoids_the_peak():
    units = [with_outage_rate(100.0, 0, 1, 9)]
    demand = Demand(np.repeat([300.0, 200, 100, 400], 168))
    assert best_calendar(units, demand, [Overhaul(0, 1, (0, 1, 2, 3))]).starts == (2,)


def test_the_spectrum_of_a_large_system_agrees_with_its_tables():
    random = np.random.default_rng(1)
    units = [with_outage_rate(float(mw), 0.06, 50) for mw in random.integers(20, 1000, 120)]
    whole = build_table(units)
    demand = Demand(rts_load()[-168:] / 2850 * 0.85 * whole.installed)
    away = np.zeros((1, 120), np.int64)
    away[0, :9] = 1
    supply = WeeklyTables(units, whole).supply(away)
    risk = WeeklyRisk(units, demand.peaks(), demand.weights)
    found = risk.of(0, sorted(risk.kind_of[:9]))[-1]
    assert found == pytest.approx(demand.total(supply.daily_risk(demand.peaks())), rel=0.005)
