import numpy as np
import pytest

from engine.examples.pumped_storage import EXAMPLE
from engine.report.charts import Chart, Line, Points
from engine.report.maintenance.advice import describe_advice
from engine.report.sections.maintenance import describe_maintenance
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.kinds.maintenance_mechanisms import MechanismTable
from engine.study.kinds.maintenance_scenarios import ScenarioTable
from engine.study.model import Study


def sections(cycle=4, a2=0.0025, **settings):
    plan = MaintenancePlan(
        mechanisms=MechanismTable.of(component=["Turbine"], mechanism=["Wear"], a2=[a2]),
        scenarios=ScenarioTable.of(pattern=["A-A"], cycle_years=[cycle], cost_a=[160]),
        failure_cost=1000.0,
        currency="k€",
    )
    study = Study().put(plan.changed(**settings))
    return [describe_advice(study), *describe_maintenance(study)]


def said(*parts):
    return " ".join(finding.text for section in parts for finding in section.findings)


def test_the_finding_gives_a_cycle_the_saving_and_the_reliability_given_up():
    advice, detailed = map(said, sections()[:2])
    assert "every 8 years instead of 4 years: it saves €10,000 a year for each unit (20%)" in advice
    assert "0.02 failures a year, against 0.01 today" in advice
    assert "counts as certain" in advice
    assert "A-A every 8 years, and within 2% of that from 6.55 to 9.77 years" in detailed
    assert "85.2%, against 96.1%" in detailed


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"cycle": 8}, "Keep overhauling every 8 years"),
        ({"cycle": 8, "reliability_floor": 0.95}, "which falls below the floor"),
        ({"cycle": 8, "reliability_floor": 0.95}, "below the floor after 4.53 years"),
        ({"reliability_floor": 0.9999}, "No pattern keeps reliability above 99.99%"),
        ({"cycle": 7}, "already within 2% of the best"),
        ({"a2": 0}, "edge of the search"),
        ({"a2": 1e6, "discount_rate": 0.5, "horizon_years": 0.1}, "edge of the search"),
        ({"failure_cost": 0.0}, "Overhaul every 20 years"),
    ],
)
def test_the_finding_says_what_holds_the_cycle(changes, words):
    assert words in said(*sections(**changes)[:2])


def test_an_unfinished_plan_still_reports_its_mechanisms():
    _advice, refused, mechanisms = sections(failure_cost=None)
    assert [problem.code for problem in refused.problems] == ["no_failure_cost"]
    assert said(mechanisms) == "In scope: 1 of 1 mechanism."


def test_the_example_holds_its_checks_and_fills_the_report():
    study = EXAMPLE.build()
    assert all(check.holds for check in EXAMPLE.checks(study))
    described = describe_maintenance(study)
    blocks = {block.title: block for section in described for block in section.blocks}
    assert not described[0].problems
    assert len(blocks["Left out by the screening"]) == 4
    assert len(blocks["What moves the best cycle"].y.categories) == 5
    assert isinstance(blocks["Pump-turbine / Runner / Cavitation"], Chart)
    lines = {s.label: s for s in blocks["Cost against cycle"].series if isinstance(s, Line)}
    planned, failures = lines["Planned cost"], lines["Failure cost"]
    parts = np.interp([4, 12], planned.x, planned.y + failures.y)
    total = lines["Total of A-B-A"]
    assert np.interp([4, 12], total.x, total.y) == pytest.approx(parts)
    marks = {s.label: s.x for s in blocks["Reliability over time"].series if isinstance(s, Points)}
    assert marks["A"][:3] == pytest.approx([4, 8, 12])
    assert marks["B"][:2] == pytest.approx([4 / 3, 8 / 3])
