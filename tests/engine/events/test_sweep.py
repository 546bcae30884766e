"""The vectorised sweep against a plain walk through every hour."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.events.indices import tally
from engine.events.log import HOUR, STILL_OPEN, Events, Period, State
from engine.events.outages import forced_outages, overhauls
from engine.events.runs import runs_of
from engine.events.states import count_states
from engine.events.sweep import sweep

CAPACITY = (100.0, 60.5)
HOURS = 40
NEW_YEAR = 1577836800  # 2020-01-01, which falls in the middle of the period
PERIOD = Period(NEW_YEAR - 20 * HOUR, NEW_YEAR + 20 * HOUR)

logs = st.lists(
    st.tuples(
        st.integers(0, 1),
        st.integers(-5, HOURS + 2),
        st.integers(0, 14) | st.sampled_from([1, 2, 3, 999]),
        st.sampled_from([0, 0, 0, 0, 1, 2, 3, 4, 5, 7]),
        st.sampled_from([np.nan, np.nan, 10.0, 20.0, 35.25, 60.0, 60.5, 120.0]),
    ),
    max_size=18,
)


def timeline_of(rows):
    unit, start, hours, state, lost = np.array(rows, dtype=float).reshape(-1, 5).T
    start = (PERIOD.start + start * HOUR).astype(np.int64)
    end = np.where(hours == 999, STILL_OPEN, start + hours.astype(np.int64) * HOUR)
    dominant = np.array([*map(is_dominant, rows)], bool)
    columns = unit.astype(int), start, end, state.astype(int), lost
    events = Events(np.array(CAPACITY), *columns, dominant=dominant)
    return sweep(events, PERIOD)


def is_dominant(row):
    return row[4] == 20


def is_full(row):
    unit, _start, _hours, state, lost = row
    return state == State.INACTIVE or (state < State.RESERVE and not lost < CAPACITY[unit])


def walk(rows, unit):
    """Yields, for each hour, the state and the MW that each event takes."""
    own = sorted((r[1], r[3], index) for index, r in enumerate(rows) if r[0] == unit)
    for hour in range(HOURS):
        now = [i for start, _state, i in own if start <= hour < start + rows[i][2]]
        if full := [i for i in now if is_full(rows[i])]:
            state = rows[full[0]][3]
            yield state, {} if state == State.INACTIVE else {full[0]: CAPACITY[unit]}
            continue
        taken = {}
        for i in now:
            if rows[i][3] < State.RESERVE:
                taken[i] = min(rows[i][4], CAPACITY[unit] - sum(taken.values()))
        if dominant := [i for i in taken if is_dominant(rows[i])]:
            taken = {dominant[0]: rows[dominant[0]][4]}
        idle = [rows[i][3] for i in now if rows[i][3] >= State.RESERVE]
        yield max(idle, default=State.SERVICE), taken


@settings(max_examples=200)
@given(logs)
def test_hours_and_lost_energy_equal_a_walk(rows):
    timeline = timeline_of(rows)
    indices = tally(timeline, forced_outages(timeline))
    lost = np.zeros(len(rows))
    for unit in range(2):
        hours = [Counter(), Counter()]
        was_on_line = False
        for hour, (state, taken) in enumerate(walk(rows, unit)):
            year = hours[hour >= 20]
            year["starts"] += state >= State.SERVICE and not was_on_line
            was_on_line = state >= State.SERVICE
            year[State(state).name.lower().replace("overhaul", "planned")] += 1
            for index, megawatts in taken.items():
                lost[index] += megawatts
                share = megawatts / CAPACITY[unit] * (state >= State.RESERVE)
                year["derated"] += share
                if rows[index][3] == State.FORCED:
                    year["forced_derated"] += share
                    year["forced_derated_in_reserve"] += share * (state == State.RESERVE)
        for name in set(vars(indices)) - {"outages", "forced_unneeded"}:
            assert getattr(indices, name)[unit] == pytest.approx([h[name] for h in hours]), name
    assert timeline.lost_mwh == pytest.approx(lost)


@settings(max_examples=200)
@given(logs)
def test_outages_and_runs_equal_a_walk(rows):
    timeline = timeline_of(rows)
    outages = forced_outages(timeline)
    runs, ages = runs_of(timeline, outages, overhauls(timeline))
    expected, count = [], 0
    for unit in range(2):
        full = [r for r in rows if r[0] == unit and is_full(r)]
        covered = {h for r in full if r[3] == State.FORCED for h in range(r[1], r[1] + r[2])}
        renewals = {max(r[1], 0) for r in full if r[3] == State.OVERHAUL and r[2] > max(0, -r[1])}
        age = entry = 0
        counted = False
        for hour, (state, _taken) in enumerate(walk(rows, unit)):
            counted &= hour in covered
            if state == State.FORCED and not counted:
                expected.append((unit, entry, age, True))
                entry, counted, count = age, True, count + 1
            if hour in renewals:
                expected.append((unit, entry, age, False))
                age = entry = 0
            age += state == State.SERVICE
        expected.append((unit, entry, age, False))
        assert ages[unit] == age
    found = list(zip(runs.unit, runs.entry, runs.time, runs.failed, strict=True))
    assert found == [run for run in expected if run[2] > run[1]]
    assert len(outages.event) == count


@given(logs)
def test_the_counted_model_keeps_the_shares_of_time(rows):
    counts = count_states(timeline_of(rows))
    for hours, rates in zip(counts.hours, counts.rates, strict=True):
        generator = rates - np.diag(rates.sum(axis=1))
        assert hours @ generator == pytest.approx([0, 0, 0], abs=1e-12)


def test_a_subsystem_keeps_all_the_exposure_and_only_its_failures():
    rows = [(0, hour, 1, 0, np.nan) for hour in (5, 10, 30)] + [(0, 20, 2, 2, np.nan)]
    timeline = timeline_of(rows)
    runs = runs_of(timeline, forced_outages(timeline), overhauls(timeline))[0]
    own = runs.counting(runs.event == 1)
    assert list(zip(own.entry, own.time, own.failed, strict=True)) == [
        (0, 9, True),
        (9, 18, False),
        (0, 17, False),
        (0, 40, False),
    ]


def test_a_long_planned_outage_in_split_rows_can_count_as_an_overhaul():
    timeline = timeline_of([(0, 5, 4, 3, np.nan), (0, 9, 4, 3, np.nan), (0, 20, 7, 3, np.nan)])
    assert overhauls(timeline, 8).tolist() == [5 * HOUR]
    assert not len(overhauls(timeline))


def test_repairs_cut_by_the_period_say_so():
    outages = forced_outages(timeline_of([(0, -3, 5, 0, np.nan), (0, 36, 999, 0, np.nan)]))
    assert outages.hours.tolist() == [2, 4]
    assert outages.hours_before.tolist() == [3, 0]
    assert outages.unfinished.tolist() == [False, True]
