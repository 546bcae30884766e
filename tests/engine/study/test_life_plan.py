"""Lives from dates, and the replacement and spares that follow, from the study to the command."""

import math
from datetime import date

import numpy as np
import pytest
from scipy import optimize

from engine.core.problems import InputError
from engine.report.charts import Area, Line, Points
from engine.study.file import decode_study, encode_study
from engine.study.kinds.life import FitSettings, LifeData, LifeTable, PlanSettings
from engine.study.kinds.life_dates import likely_state
from engine.study.life import fit_life, life_sample
from engine.study.life.plan import plan_of
from engine.study.links.lives import life_of
from engine.study.model import Study
from main import main
from tests.engine.report.test_life_section import codes, described, facts, life, said

KEYS = ("item", "installed", "removed", "reason")
ROWS = [
    ("A", "2020-01-01", "2021-02-04", "Leak"),  # 400 days
    ("B", "2020-01-01", "2021-05-15", "leak "),  # 500
    ("C", "2021-01-01", "2022-08-24", "Leak"),  # 600
    ("D", "2021-01-01", "2021-10-28", "Upgrade"),  # 300
    ("E", "2022-01-01", "2022-07-20", "preventive"),  # 200
    ("F", "2022-12-02", "", ""),  # 30 at the end of 2022
    ("G", "2021-11-27", "", ""),  # 400
]
CSV = "\n".join(map(",".join, [KEYS, *ROWS]))
COSTS = PlanSettings(1000, 12_000)


def seals(rows=ROWS, **fields):
    data = LifeData(name="Seals", as_of=date(2023, 1, 1))
    data = data.with_imported("table", LifeTable.from_rows(KEYS, rows))
    return data.with_reasons({"LEAK": "F", "upgrade": "S"}).changed(**fields)


def faults(data):
    return [(p.code, p.place.row, p.place.column) for p in data.problems(Study())]


def block(section, title):
    return next(one for one in section.blocks if one.title == title)


def test_dates_and_reasons_give_ages_in_days_and_states():
    sample = life_sample(seals())
    assert sample.time.tolist() == [400, 500, 600, 300, 200, 30, 400]
    assert sample.failed.tolist() == [True] * 3 + [False] * 4
    assert [(r.name, r.items, r.state) for r in seals().dates.reasons] == [
        ("Leak", 3, "F"),
        ("Upgrade", 1, "S"),
        ("preventive", 1, "S"),
    ]
    assert life_sample(seals().with_reasons({"Preventive": "F"})).failures == 4


def test_the_unit_and_the_running_share_leave_the_calendar_life_as_it_is():
    running = seals(time_unit="h", running_share=0.5)
    assert life_sample(running).time[0] == pytest.approx(400 * 12)
    assert life_of(running).weibull.scale == pytest.approx(life_of(seals()).weibull.scale)
    assert faults(seals(time_unit="starts")) == [("not_a_time_unit", 0, "installed")]


def test_with_no_as_of_date_the_last_date_stands_in_and_is_named():
    data = seals(as_of=None)
    assert life_sample(data).time[-2:].tolist() == [0, 370]
    [doubt] = (p for p in life_of(data).doubts if p.code == "as_of_assumed")
    assert "2022-12-02" in doubt.message


def test_a_typed_time_or_state_comes_before_dates_and_reasons():
    table = seals().table.with_text(0, "time", "350").with_text(1, "state", "S")
    sample = life_sample(seals(table=table))
    assert (sample.time[:2].tolist(), sample.failed[:2].tolist()) == ([350, 500], [True, False])
    assert "ages_mixed" in codes(described(seals(table=table)))


def test_removals_with_no_reason_at_all_are_failures_with_a_warning():
    data = seals([(*row[:3], "") for row in ROWS])
    assert life_sample(data).failures == 5
    assert "removals_as_failures" in codes(described(data))


@pytest.mark.parametrize(
    ("row", "code", "column"),
    [
        (("2021-03-01", "2021-02-01", "leak"), "removed_before_fitting", "removed"),
        (("2021-03-01", "2021-03-01", "leak"), "failure_at_zero", "removed"),
        (("2021-03-01", "", "leak"), "failure_without_date", "removed"),
        (("2021-03-01", "2023-01-02", "leak"), "after_as_of", "removed"),
        (("2023-03-01", "", ""), "after_as_of", "installed"),
        (("2021-03-01", "2021-04-01", "noise"), "unmarked_reason", "reason"),
        (("2021-03-01", "2021-04-01", ""), "unmarked_reason", "reason"),
        (("soon", "", ""), "not_a_date", "installed"),
        (("2021-03-01", "later", "leak"), "not_a_date", "removed"),
        (("", "2021-04-01", "leak"), "missing_value", "time"),
    ],
)
def test_bad_input_is_named_in_its_cell(row, code, column):
    data = seals([*ROWS, ("",) * 4, ("X", *row)])
    assert faults(data) == [(code, 8, column)]
    with pytest.raises(InputError, match="row 9"):
        fit_life(data)


def test_a_reason_is_asked_once_however_often_it_stands():
    assert [row for _code, row, _column in faults(seals(reasons=()))] == [0, 3]


def test_marks_and_costs_are_saved():
    study = Study().put(seals(plan=COSTS.changed(in_service=(1.0, 2.0), period=90.0)))
    assert decode_study(encode_study(study)) == study


def test_the_section_leads_with_the_decision_and_prints_its_figures():
    data = seals(plan=COSTS)
    plan, section = plan_of(data), described(data)
    best, shown = plan.replacement, facts(section)
    saving = 365 * (best.run_to_failure_rate - best.cost_rate)
    assert said(section).startswith(
        f"Replace at {best.age:.0f} days. "
        f"Against running to failure it saves {round(saving, -1):,.0f} "
    )
    assert f"Hold {plan.stock.spares.stock} spares for 365 days, to be 90% sure" in said(section)
    assert shown["By the fitted line"] == f"{plan.age_by_fit:.0f} days" != shown["Replace at"]
    assert shown["Cost to failure"] == f"{round(365 * best.run_to_failure_rate, -1):,.0f} a year"
    assert shown["Saving on all 2"] == f"{float(f'{2 * saving:.3g}'):,.0f} a year"
    assert shown["Planned changes"] == f"{plan.stock.spares.planned:.2g}"
    assert shown["Failures expected"] == f"{plan.stock.spares.failures:.2f}"
    band, curve, _level, point, _rule = block(section, "Cost against age").series
    assert (type(band), type(curve), type(point)) == (Area, Line, Points)
    assert (curve.x[curve.y.argmin()], curve.y.min()) == pytest.approx((best.age, point.y[0]), 1e-3)


def test_the_items_in_service_are_listed_as_they_fall_due():
    data = seals(plan=COSTS)
    age, dues = plan_of(data).replacement.age, block(described(data), "Items due")
    cells = {field.label: [field.text(row) for row in range(len(dues))] for field in dues.fields}
    assert (cells["Row"], cells["Item"], dues.emphasised) == (["7", "6"], ["G", "F"], {0})
    due = np.datetime64("2022-12-02") + int(age)
    assert cells["Due on"] == ["2023-01-01", str(due)]


def test_a_line_by_hand_is_certain_and_has_the_textbook_age():
    data = seals(plan=COSTS, fit=FitSettings(method="hand", shape=2, scale=1000))
    age = optimize.brentq(
        lambda x: np.pi**0.5 * x * math.erf(x) + np.expm1(-(x**2)) - 1 / 11, 0.01, 2
    )
    assert (plan_of(data).replacement.age, plan_of(data).age_by_fit) == pytest.approx(
        [1000 * age] * 2, 1e-5
    )
    assert "line_by_hand" in codes(described(data))
    assert "chance" not in said(described(data))


@pytest.mark.parametrize(
    ("data", "code", "is_error"),
    [
        (seals(plan=PlanSettings(5000, 1000)), "planned_above_failure", True),
        (seals(plan=COSTS.changed(period=1e6)), "period_too_long", True),
        (life().changed(plan=PlanSettings(period=9)), "none_in_service", True),
        (life().changed(plan=PlanSettings(in_service=(5,)), time_unit="starts"), "no_period", True),
        (life([5, 9], columns={"state": "SS"}).changed(plan=COSTS), "no_failure", True),
        (
            life([4, 5, 9], columns={"state": "FFS"}).changed(plan=PlanSettings(period=9)),
            "suspensions_in_service",
            False,
        ),
        (life(method="hand", shape=3, scale=900).changed(plan=COSTS), "beyond_the_records", False),
        (life(model="lognormal").changed(plan=COSTS), "curve_as_certain", False),
    ],
)
def test_what_the_plan_lacks_or_doubts_is_said_beside_the_fit(data, code, is_error):
    section = described(data)
    assert codes(section)[code] == is_error
    assert section.blocks[0].title == "Weibull paper"


def test_a_doubtful_saving_is_not_called_sure():
    times = np.array([20, 55, 90, 160, 310.0])
    [verdict, *_rest] = described(life(times).changed(plan=COSTS)).findings
    assert (verdict.tone, verdict.text[:12]) == ("caution", "Replacing at")
    assert said(described(life(model="exponential").changed(plan=COSTS))).startswith(
        "Run to failure"
    )


@pytest.mark.parametrize("flag", ["trend_only", "holds_repairs", "repaired"])
def test_only_lives_give_a_plan(flag):
    plan = plan_of(seals(plan=COSTS, **{flag: True}))
    assert (plan.replacement, plan.stock) == (None, None)


def test_repaired_equipment_has_no_life_and_no_replacement():
    log = {"state": "FFFS", "entry": [0, 300, 700, 900]}
    section = described(life([300, 700, 900, 1000], columns=log).changed(repaired=True, plan=COSTS))
    assert section.title.startswith("Repaired equipment")
    assert not {"Mean life", "B10", "Replace at"} & set(facts(section))
    assert "Weibull paper" not in [one.title for one in section.blocks]


def test_the_calculator_gives_the_remaining_life_and_bounds_on_the_hazard():
    shown = facts(described(life(method="hand", shape=2, scale=100, at=(50.0,))))
    assert shown["Half last another"] == f"{100 * (0.25 + np.log(2)) ** 0.5 - 50:.4g} h"
    assert shown["Nine in ten last another"] == f"{100 * (0.25 - np.log(0.9)) ** 0.5 - 50:.4g} h"
    assert (
        shown["Mean remaining life"] == f"{50 * np.pi**0.5 * np.exp(0.25) * math.erfc(0.5):.4g} h"
    )
    fitted = described(life(at=(50.0,)))
    assert all(" to " in facts(fitted)[label] for label in ("h(50 h)", "Half last another"))
    assert isinstance(block(fitted, "Hazard rate").series[0], Area)


def test_the_command_gives_the_same_answers(answer, refused, write):
    path, plan = write("seals.csv", CSV), plan_of(seals(plan=COSTS))
    assert "as in --state " in refused("weibull", path)
    marked = ("weibull", path, "--state", "leak=F", "--state", "Upgrade=S", "--as-of", "2023-01-01")
    result = answer(*marked, "--planned-cost", "1,000", "--failure-cost", "12k", "--at", 100)
    assert (result["time_unit"], result["failures"], result["as_of"]) == ("days", 3, "2023-01-01")
    for key in ("age", "cost_rate", "run_to_failure_rate", "chance_to_save"):
        assert result["replacement"][key] == getattr(plan.replacement, key)
    assert result["replacement"]["age_by_fit"] == plan.age_by_fit
    for key in ("expected", "failures", "planned", "stock"):
        assert result["spares"][key] == getattr(plan.stock.spares, key)
    low, high = result["at"][0]["hazard_bounds"]
    assert low < result["at"][0]["hazard"] < high
    poisson = answer(*marked, "--shape", 1, "--scale", 100, "--in-service", "0,70", "--period", 200)
    assert (poisson["spares"]["expected"], poisson["spares"]["stock"]) == (
        pytest.approx(4, 1e-4),
        7,
    )
    assert "above the failure cost" in refused(*marked, "--planned-cost", 9, "--failure-cost", 2)
    with pytest.raises(SystemExit, match="2"):
        main(["weibull", str(path), "--planned-cost", "9"])


def test_an_assumed_as_of_date_is_a_warning_beside_the_records():
    (doubt,) = seals(as_of=None).problems(Study())
    assert (doubt.code, doubt.is_error) == ("as_of_assumed", False)
    assert "2022-12-02" in doubt.message


@pytest.mark.parametrize(
    ("state", "reasons"),
    [
        ("F", ["Seal failed", "Face worn - leak", "Unplanned change", "Leak at overhaul", "누설"]),
        ("S", ["Planned change", "Overhaul", "No fault found", "Not failed", "정기 교체"]),
        (None, ["Other", "See plant log", ""]),
    ],
)
def test_reasons_have_a_likely_meaning(state, reasons):
    assert [likely_state(reason) for reason in reasons] == [state] * len(reasons)


def test_the_headline_names_what_is_overdue_and_the_age_that_other_programs_give():
    data = seals(plan=COSTS)
    plan, words = plan_of(data), " ".join(one.text for one in described(data).findings)
    assert 30 < plan.replacement.age < 400
    assert "Already past that age: G." in words
    assert f"give {plan.age_by_fit:.0f} days; {plan.replacement.age:.0f} days also" in words


def test_an_age_from_records_that_allow_a_constant_rate_carries_that_doubt():
    data = life([150, 380, 520, 800, 1100, 1700]).changed(plan=PlanSettings(100, 5000))
    assert fit_life(data).bounds.shape()[0] < 1
    plan, section = plan_of(data), described(data)
    assert plan.replacement.age
    assert plan.doubts[0].code == "wear_out_unproven"
    assert section.findings[0].tone == "caution"
    assert "pays only if the part wears out" in section.findings[0].text
    vouched = data.changed(fit=FitSettings(method="known_shape", known_shape=2))
    assert not plan_of(vouched).is_wear_out_unproven
    assert not plan_of(seals(plan=COSTS)).is_wear_out_unproven


def test_at_a_constant_rate_an_age_seldom_comes_without_the_doubt():
    random, costs = np.random.default_rng(5), PlanSettings(100, 2000)
    plans = [plan_of(life(random.exponential(500, 8)).changed(plan=costs)) for _ in range(60)]
    advised = [plan for plan in plans if plan.replacement.age]
    assert len(advised) > 20
    assert sum(not plan.is_wear_out_unproven for plan in advised) <= 6  # 5% of 60 are expected
