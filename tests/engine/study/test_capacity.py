import itertools
import math

import numpy as np
import pytest

from engine.core.problems import InputError
from engine.examples.station import EXAMPLE
from engine.report.sections.capacity import describe_capacity
from engine.study.capacity import weigh_scenarios
from engine.study.events import analyse_log
from engine.study.kinds.capacity import CapacityLink, weeks_text
from engine.study.kinds.events import OutageLog
from engine.study.kinds.load import Load, LoadTable
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.kinds.maintenance_mechanisms import MechanismTable
from engine.study.kinds.maintenance_scenarios import ScenarioTable
from engine.study.kinds.markov import MarkovModel
from engine.study.kinds.outage import OutageCase, UnitTable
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


def plain_carried_peak(own_states, others, days, peaks, weeks=None):
    """Lists every joint state, and adds up the risk week by week and day by day."""
    by_week = [peaks[7 * week : 7 * week + 7 if week < 51 else None] for week in range(52)]
    weeks = weeks or sorted(range(1, 53), key=lambda week: max(by_week[week - 1]))[:26]
    away = days / sum(len(by_week[week - 1]) for week in weeks)

    def joint(units):
        states = [zip(*state, strict=True) for state in itertools.product(*units)]
        return np.array([(sum(mw), math.prod(shares)) for mw, shares in states]).T

    present, absent = joint([own_states, *others]), joint(others)

    def lole(peak):
        total = 0
        for week, loads in enumerate(by_week, start=1):
            loads = loads[:, None] * peak / max(peaks)
            chance = away if week in weeks else 0
            total += (1 - chance) * ((present[0] < loads) @ present[1]).sum()
            total += chance * ((absent[0] < loads) @ absent[1]).sum()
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


def test_a_three_state_unit_equals_its_chain_with_one_more_repair_state():
    model = EXAMPLE.build().only(MarkovModel)
    study = small_study()
    case = study.only(OutageCase)
    table = case.units.with_texts(
        [0], {"model": [model.id], "count": ["1"], "capacity_mw": ["350"]}
    )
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
    own = list(zip([*chain.capacities, 0, 0], shares, strict=True))
    expected = plain_carried_peak(own, OTHERS[1:], 70 / 6, PEAKS)
    assert row.carried_peak == pytest.approx(expected, abs=1e-4)


def test_the_running_share_comes_from_the_log_or_is_assumed():
    station = EXAMPLE.build()
    hours = analyse_log(station.only(OutageLog)).by_unit
    assert weigh_scenarios(station).running_share == hours.service[0] / hours.period[0]
    assumed = weigh_scenarios(small_study(running_share=None)).running_share
    assert assumed == pytest.approx((1 - 21 / 365) * 2000 / 2050)


def test_the_price_of_capacity_can_change_the_choice():
    def choice(price):
        return weigh_scenarios(small_study(cost_per_mw_year=price)).cheapest(True)

    assert choice(0).scenario.name == "Long"
    assert choice(1e9).gain == max(row.gain for row in weigh_scenarios(small_study()).rows)
    study = EXAMPLE.build()
    cheap = study.put(study.only(MaintenancePlan).changed(failure_cost=3e8))
    findings = describe_capacity(cheap).findings
    assert "For the system as a whole, “Three years” is best" in findings[0].text
    assert "“Five years” would be chosen" in findings[1].text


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


def test_a_lone_unit_and_no_price_still_give_a_page():
    section = describe_capacity(small_study(UNITS[:1], cost_per_mw_year=None))
    assert {problem.code for problem in section.problems} == {"no_capacity_cost", "small_system"}
    alone = describe_capacity(small_study([("Ours", 150, 1, 2000, 50)]))
    assert "“Long” is best" in alone.findings[0].text


def test_weeks_are_read_as_people_write_them():
    weeks = CapacityLink(weeks="9 - 11; 40~41, 51–2 10,").inspection_weeks()
    assert weeks_text(weeks) == "1-2, 9-11, 40-41, 51-52"
