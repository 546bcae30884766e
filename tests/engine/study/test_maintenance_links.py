import pytest

from engine.core.problems import InputError
from engine.study.kinds.life import FitSettings, LifeData, LifeTable
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.kinds.maintenance_mechanisms import HistoryTable, MechanismTable
from engine.study.kinds.maintenance_scenarios import ScenarioTable
from engine.study.maintenance import compare_scenarios
from engine.study.maintenance.hazards import Source, resolve_hazards
from engine.study.model import Info, Study

NAMES = {"component": ["Valve"], "mechanism": ["Erosion"]}
PLAN = MaintenancePlan(
    mechanisms=MechanismTable.of(**NAMES, life_data=["seals"]),
    scenarios=ScenarioTable.of(pattern=["A-A"], cycle_years=[4], cost_a=[90]),
    failure_cost=1000.0,
)


def seals(shape=2.0, years=20.0):
    line = FitSettings(method="hand", shape=shape, scale=years * 8760)
    return LifeData(id="seals", name="Seals", table=LifeTable.of(time=[9e4]), fit=line)


@pytest.mark.parametrize("years", [20, 30])
def test_the_best_cycle_follows_the_linked_fit(years):
    comparison = compare_scenarios(Study().put(PLAN, seals(years=years)))
    assert comparison.counted[0].source is Source.WEIBULL
    assert comparison.today.best.optimum.cycle == pytest.approx(0.3 * years)


def test_the_history_updates_a_linked_fit():
    plan = PLAN.changed(history=HistoryTable.of(**NAMES, interval_years=[10]))
    (mechanism,) = resolve_hazards(Study().put(plan, seals())).mechanisms
    assert mechanism.source is Source.BAYES
    assert mechanism.law.mean_hazard(1) == pytest.approx(3 / 2.25 / 400)


def test_a_steep_weibull_is_used_as_it_is():
    today = compare_scenarios(Study().put(PLAN, seals(shape=4.3, years=3))).today
    assert today.outcome.failures_per_year == pytest.approx((4 / 3) ** 4.3 / 4)
    assert today.best.optimum.cycle == pytest.approx(3 * (0.09 / 3.3) ** (1 / 4.3), abs=1e-4)


@pytest.mark.parametrize(
    ("others", "code"),
    [
        ((), "broken_link"),
        ((seals().changed(time_unit="starts"),), "no_fit"),
        ((seals(shape=300.0, years=1e-4),), "life_too_short"),
    ],
)
def test_a_link_that_gives_no_curve_is_named_in_its_cell(others, code):
    plan = PLAN.changed(mechanisms=PLAN.mechanisms.inserted(0))
    with pytest.raises(InputError) as caught:
        compare_scenarios(Study().put(plan, *others))
    problem = caught.value.problem
    assert (problem.code, problem.place.row, problem.place.column) == (code, 1, "life_data")


def test_a_screened_out_mechanism_needs_no_curve():
    minor = MechanismTable.of(component=["Valve"], mechanism=["Paint"], effect=["minor"])
    plan = PLAN.changed(mechanisms=minor.appended(PLAN.mechanisms))
    comparison = compare_scenarios(Study().put(plan, seals()))
    assert comparison.today.outcome.failures_per_year == pytest.approx(4 / 400)


def test_an_edit_elsewhere_in_the_study_reuses_the_result():
    study = Study().put(PLAN, seals())
    edited = study.put(LifeData()).changed(info=Info(title="Other"))
    assert compare_scenarios(edited) is compare_scenarios(study)
