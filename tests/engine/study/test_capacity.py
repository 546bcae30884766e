import itertools
import math

import numpy as np
import pytest

from engine.core.problems import InputError
from engine.examples.station import EXAMPLE
from engine.report.sections.capacity import describe_capacity
from engine.study.capacity import weigh_scenarios
from engine.study.capacity.choice import choose_scenario
from engine.study.events import analyse_log
from engine.study.kinds.calendar import OverhaulTable
from engine.study.kinds.capacity import CapacityLink, weeks_text
from engine.study.kinds.events import OutageLog
from engine.study.kinds.load import Load, LoadTable
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.kinds.maintenance_mechanisms import MechanismTable
from engine.study.kinds.maintenance_scenarios import ScenarioTable
from engine.study.kinds.markov import MarkovModel
from engine.study.kinds.outage import OutageCase, UnitTable
from engine.study.maintenance.advice import advise_plan
from engine.study.markov import chain_of
from engine.study.model import Study

UNITS = [("Ours", 150, 2, 2000, 50), ("B", 211, 2, 1500, 40), ("C", 87, 3, 900, 30)]
SCENARIOS = [("Today", "A-B-A", 4, 900, 100, 70, 14), ("Long", "A-A", 6, 900, 0, 70, None)]
SCENARIOS += [("Short", "A-B-B-A", 2, 900, 100, 70, 14)]
DAYS = np.arange(365)
PEAKS = 700 * (0.85 + 0.12 * np.cos(DAYS / 29.1) + 0.03 * np.sin(DAYS * 1.7))


def small_study(units=UNITS, scenarios=SCENARIOS, repair_days=10.0, **link):
    keys = ("name", "pattern", "cycle_years", "cost_a", "cost_b", "days_a", "days_b")
    plan = MaintenancePlan(
        mechanisms=MechanismTable.of(component=["Turbine"], mechanism=["Wear"], a2=[0.05]),
        scenarios=ScenarioTable.from_rows(keys, scenarios),
        failure_cost=500.0,
        repair_days=repair_days,
    )
    table = UnitTable.from_rows(("name", "capacity_mw", "count", "mttf_h", "mttr_h"), units)
    hourly = np.outer(PEAKS, 0.8 + 0.2 * (np.arange(24) == 18)).ravel()
    settings = {"unit": "Ours", "cost_per_mw_year": 30.0, "running_share": 0.8} | link
    return Study().put(
        plan,
        OutageCase(id="case", units=table),
        Load(table=LoadTable.of(load_mw=hourly)),
        CapacityLink(case="case", **settings),
    )


def plain_carried_peak(own_states, others, days, peaks, weeks=None, last_away=()):
    """Lists every joint state, and adds up the risk week by week and day by day. The last of the
    others is on overhaul in the weeks `last_away`."""
    by_week = [peaks[7 * week : 7 * week + 7 if week < 51 else None] for week in range(52)]
    weeks = (
        weeks
        or sorted(
            range(1, 53),
            key=lambda week: max(by_week[week - 1]) + others[-1][0][0] * (week in last_away),
        )[:26]
    )
    away = days / sum(len(by_week[week - 1]) for week in weeks)

    def joint(units):
        states = [zip(*state, strict=True) for state in itertools.product(*units)]
        return np.array([(sum(mw), math.prod(shares)) for mw, shares in states]).T

    systems = [(joint([own_states, *rest]), joint(rest)) for rest in (others, others[:-1])]
    steps = 1 + 0.02 * np.arange(-3, 4)[:, None, None]
    weights = np.array([0.006, 0.061, 0.242, 0.382, 0.242, 0.061, 0.006])

    def lole(peak):
        total = 0
        for week, loads in enumerate(by_week, start=1):
            present, absent = systems[week in last_away]
            loads = steps * loads[:, None] * peak / max(peaks)
            chance = away if week in weeks else 0
            total += (1 - chance) * (weights @ ((present[0] < loads) @ present[1])).sum()
            total += chance * (weights @ ((absent[0] < loads) @ absent[1])).sum()
        return total

    low, high = 0, 2000
    while high - low > 1e-5:
        middle = (low + high) / 2
        low, high = (middle, high) if lole(middle) <= 0.1 else (low, middle)
    return low


def two_states(capacity, mttf, mttr):
    return [(capacity, mttf / (mttf + mttr)), (0, mttr / (mttf + mttr))]


OTHERS = [two_states(mw, f, r) for _name, mw, count, f, r in UNITS for _copy in range(count)][1:]


@pytest.mark.parametrize(
    ("typed", "weeks"), [("", None), ("48-9", [*range(48, 53), *range(1, 10)])]
)
def test_the_figures_equal_a_week_by_week_recomputation(typed, weeks):
    result = weigh_scenarios(small_study(weeks=typed))
    todays_days = (70 + 14) / 4
    today = plain_carried_peak(two_states(150, 2000, 50), OTHERS, todays_days, PEAKS, weeks)
    for row, days in zip(result.rows, (todays_days, 70 / 6, (70 + 28) / 2), strict=True):
        outcome = row.scenario.outcome
        added = (outcome.failures_per_year - result.today.scenario.outcome.failures_per_year) / 0.8
        rate = 1 / 2000 + added / 8760
        own = two_states(150, 1 / rate, (50 / 2000 + 240 * added / 8760) / rate)
        gain = plain_carried_peak(own, OTHERS, days, PEAKS, weeks) - today
        by_failures = plain_carried_peak(own, OTHERS, todays_days, PEAKS, weeks) - today
        assert (row.gain, row.gain_by_failures) == pytest.approx((gain, by_failures), abs=1e-4)
        expected = outcome.planned_cost + outcome.failure_cost - 30 * gain
        assert row.total_cost == pytest.approx(expected, abs=3e-3)
    assert all(abs(row.gain) > 0.1 for row in result.rows[1:])


def with_overhauls(study, *rows):
    table = OverhaulTable.from_rows(("name", "start_week", "weeks"), rows)
    return study.put(study.only(OutageCase).changed(overhauls=table))


def test_the_other_units_keep_their_calendar_and_the_units_own_counts_once():
    units = [("Ours", 150, 1, 2000, 50), *UNITS[1:]]
    result = weigh_scenarios(with_overhauls(small_study(units), ("C", 8, 12), ("Ours", 1, 9)))
    own, away = two_states(150, 2000, 50), range(8, 20)
    expected = plain_carried_peak(own, OTHERS[1:], 21, PEAKS, last_away=away)
    assert result.today.carried_peak == pytest.approx(expected, abs=1e-4)
    assert "no_calendar" not in [problem.code for problem in result.problems]
    assert [problem.code for problem in weigh_scenarios(small_study()).problems] == ["no_calendar"]


def test_a_three_state_unit_equals_its_chain_with_one_more_repair_state():
    model = EXAMPLE.build().only(MarkovModel)
    study = small_study()
    case = study.only(OutageCase)
    table = case.units.with_texts([0], {"model": [model.id], "count": ["1"]})
    result = weigh_scenarios(study.put(model, case.changed(units=table)))
    today, row = result.rows[:2]
    added = (
        row.scenario.outcome.failures_per_year - today.scenario.outcome.failures_per_year
    ) / 0.8
    chain = chain_of(model)
    rates = np.pad(chain.rates, (0, 2))
    rates[[0, 1], [3, 4]], rates[[3, 4], [0, 1]] = added / 8760, 1 / 240
    balance = np.vstack([(rates - np.diag(rates.sum(axis=1))).T, np.ones(5)])
    shares = np.linalg.lstsq(balance, [0, 0, 0, 0, 0, 1])[0]
    own = list(zip([*chain.capacities * 150 / 350, 0, 0], shares, strict=True))
    expected = plain_carried_peak(own, OTHERS[1:], 70 / 6, PEAKS)
    assert row.carried_peak == pytest.approx(expected, abs=1e-4)


def test_the_running_share_comes_from_the_log_or_is_assumed():
    station = EXAMPLE.build()
    hours = analyse_log(station.only(OutageLog)).by_unit
    assert weigh_scenarios(station).running_share == hours.service[0] / hours.period[0]
    assumed = weigh_scenarios(small_study(running_share=None)).running_share
    assert assumed == pytest.approx((1 - 21 / 365) * 2000 / 2050)


def test_a_choice_that_turns_on_the_target_is_too_close_to_call():
    def best(price, target=0.1):
        study = small_study(scenarios=SCENARIOS[::2], cost_per_mw_year=price)
        return study.put(study.only(Load).changed(target_days=target))

    def chosen(*settings):
        return weigh_scenarios(best(*settings)).cheapest(True).scenario.name

    today, short = weigh_scenarios(best(0.0)).rows
    even = (short.total_cost - today.total_cost) / short.gain  # the price at which they tie
    for price in (0.5 * even, 0.999 * even, 2 * even):
        changes = len({chosen(price, target) for target in (0.09, 0.095, 0.1, 0.105, 0.11)}) > 1
        assert changes == (price == 0.999 * even)
        assert describe_capacity(best(price)).findings[0].text.startswith("Too close") == changes


def test_a_choice_within_the_range_of_the_saving_is_too_close_to_call():
    study = EXAMPLE.build()
    study = study.put(study.only(CapacityLink).changed(cost_per_mw_year=0.0))
    choice = choose_scenario(weigh_scenarios(study))
    cycle = next(
        c for c in advise_plan(study).cycles if c.years == choice.best.scenario.outcome.cycle
    )
    assert (choice.saving, *choice.saving_range) == pytest.approx(
        (cycle.saving, *cycle.saving_range), rel=0.05
    )
    assert choice.rivals_by_range
    assert not choice.rivals_by_target


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"units": [("Ours", 150, 1, 1e6, 50), *UNITS[1:]]}, "negative_rate"),
        ({"weeks": "10-14"}, "too_few_weeks"),
        ({"scenarios": [*SCENARIOS[:2], (*SCENARIOS[2][:-1], None)]}, "no_outage_days"),
    ],
)
def test_one_scenario_is_refused_by_its_row(changes, code):
    result = weigh_scenarios(small_study(**changes))
    assert [(p.code, p.place.row) for p in result.problems if p.is_error] == [(code, 2)]
    assert [row.scenario.name for row in result.rows] == ["Today", "Long"]


@pytest.mark.parametrize(
    ("study", "code"),
    [
        (small_study(unit="Gone"), "unknown_unit"),
        (small_study(weeks="9-53"), "bad_weeks"),
        (small_study(weeks="spring"), "bad_weeks"),
        (small_study().without("case"), "no_unit"),
        (
            Study(items=tuple(i for i in small_study().items if i.kind() != "load")),
            "no_yearly_load",
        ),
    ],
)
def test_what_is_missing_is_named(study, code):
    with pytest.raises(InputError) as refused:
        weigh_scenarios(study)
    assert refused.value.problem.code == code


def own_units_only():
    study = EXAMPLE.build()
    case = study.only(OutageCase)
    return study.put(case.changed(units=case.units.take(np.arange(2)), overhauls=OverhaulTable()))


@pytest.mark.parametrize(
    ("study", "words"),
    [
        (lambda: small_study(UNITS[:1]), "Add the grid's other units"),
        (own_units_only, "Add the grid's other units"),
        (
            lambda: (s := small_study()).put(
                s.only(Load).changed(table=LoadTable(), peak_mw=700.0)
            ),
            "Import the hourly load",
        ),
    ],
)
def test_without_a_grid_no_capacity_value_is_given(study, words):
    section = describe_capacity(study())
    (finding,) = section.findings
    assert finding.text.startswith("No capacity value can be given.")
    assert words in finding.text
    assert not (section.blocks or section.problems)


def test_with_no_price_the_gain_is_told_in_megawatts():
    study = small_study(cost_per_mw_year=None)
    best = max(weigh_scenarios(study).rows, key=lambda row: row.gain)
    section = describe_capacity(study)
    assert f"a peak {best.gain:.2g} MW higher" in section.findings[0].text
    assert "no_capacity_cost" in {problem.code for problem in section.problems}


def test_weeks_are_read_as_people_write_them():
    weeks = CapacityLink(weeks="9 - 11; 40~41, 51–2 10,").inspection_weeks()
    assert weeks_text(weeks) == "1-2, 9-11, 40-41, 51-52"
