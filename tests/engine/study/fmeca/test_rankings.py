import json
import math
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from engine.examples.fmeca import FEEDWATER
from engine.examples.station import EXAMPLE as STATION
from engine.report.sections.fmeca import describe_fmeca
from engine.study.file import decode_study, encode_study
from engine.study.fmeca.actions import actions_of
from engine.study.fmeca.checks import Status
from engine.study.fmeca.ranking import rank_sheet
from engine.study.kinds.fmeca.rankings import RANKINGS
from engine.study.kinds.fmeca.scores import ONE_TO_FIVE
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.kinds.life import FitSettings, LifeData, LifeTable
from engine.study.model import Info, Study

SCORES = "item severity occurrence_score detection_score"
MILITARY = (
    "item failure_mode severity_class effect_probability mode_ratio failure_rate operating_hours"
)


def study_of(keys, *rows, data=(), **settings):
    cells = [[*row.split(","), *[""] * 20][: len(keys.split())] for row in rows]
    sheet = FmecaSheet(study_date=date(2025, 1, 1), years_ahead=2.0)
    sheet = sheet.with_imported("table", FmecaTable.from_rows(keys.split(), cells))
    return Study(Info(currency="USD")).put(*data, sheet.changed(**settings))


def ranked(study, by=None):
    return rank_sheet(study, study.only(FmecaSheet), by)


def section(study):
    return describe_fmeca(study, study.only(FmecaSheet))


def said(study):
    return " ".join(finding.text for finding in section(study).findings)


def listing(study, title):
    block = next(block for block in section(study).blocks if block.title == title)
    return {f.label: [f.text(row) for row in range(len(block))] for f in block.fields}


def marked(study):
    return [(p.code, p.place.row, p.place.column) for p in ranked(study).problems]


def test_the_rpn_is_the_product_and_a_stale_one_is_marked():
    study = study_of(f"{SCORES} rpn", "A,7,5,4,140", "B,9,2,8,96", "C,10,1,1", "D,4,5,7,140")
    assert ranked(study).value.tolist() == [140, 144, 10, 140]
    assert ranked(study).rank.tolist() == [2, 1, 4, 2]
    assert marked(study) == [("rpn_disagrees", 1, "rpn")]
    assert "B has the highest risk priority number (RPN): 9 × 2 × 8 = 144." in said(study)
    assert listing(study, "Top severity")["Item"] == ["B", "C"]


def test_two_scores_are_multiplied_only_where_the_sheet_has_no_third():
    assert ranked(study_of(SCORES, "A,7,5", "B,9,2")).value.tolist() == [35, 18]
    mixed = study_of(SCORES, "A,7,5", "B,9,2,1")
    assert ranked(mixed).status.tolist() == [Status.UNSCORED, Status.RANKED]
    assert section(mixed).findings[0].text.endswith("1 row is not ranked (to be scored: 1).")


def test_a_sheet_of_bare_rpns_is_ranked_by_them():
    assert ranked(study_of("item rpn", "A,20", "B,90")).rank.tolist() == [2, 1]


@pytest.mark.parametrize("score", ["11", "0", "2.5", "often"])
def test_a_score_off_its_scale_spoils_its_own_row_alone(score):
    study = study_of(f"{SCORES} shape", "A,7,5,4", f"B,9,{score},8", "C,2,2,2,-1", ranked_by="rpn")
    np.testing.assert_array_equal(ranked(study).rank, [1, np.nan, 2])
    assert (1, "occurrence_score") in [place[1:] for place in marked(study)]


def test_scores_up_to_five_take_that_scale_and_its_words():
    study = study_of(SCORES, "A,5,High,2", "B,3 - Medium,1,Never found")
    sheet = study.only(FmecaSheet)
    assert (sheet.score_scales, ranked(study).value.tolist()) == (ONE_TO_FIVE, [40, 15])
    study = study.put(sheet.with_table(sheet.table.with_text(0, "severity", "8")))
    assert marked(study) == [("off_the_scale", 0, "severity")]
    wider = ONE_TO_FIVE.with_texts([15], {"scale": ["S"], "score": ["8"]})
    assert ranked(study.put(study.only(FmecaSheet).changed(score_scales=wider))).value[0] == 64


def test_criticality_ranks_by_class_and_sums_by_item():
    study = study_of(
        MILITARY,
        *("Pump,Seizes,II,1,0.3,40,8000", "Pump,Leaks,III,0.5,0.5,40,8000"),
        *("Pump,Stalls,2,0.5,0.2,40,8000", "Valve,Bursts,Catastrophic,0.1,0.05,12,8000"),
    )
    result = ranked(study)
    assert result.value == pytest.approx([0.096, 0.08, 0.032, 0.00048])
    assert result.rank.tolist() == [2, 4, 3, 1]
    assert listing(study, "Criticality by item")["Item criticality"] == ["0.00048", "0.128", "0.08"]
    matrix = next(block for block in section(study).blocks if block.title == "Criticality matrix")
    assert matrix.cell_words(2, 2) == "Severity class: II Critical; Criticality: 0.01 to 0.1"
    assert (matrix.rows_in(2, 2).tolist(), matrix.rows_in(3, 0).tolist()) == ([0, 2], [3])


def test_ratios_above_one_and_an_unknown_class_are_marked():
    study = study_of(
        MILITARY,
        *("Pump,Seizes,II,1,0.6,40,10", "Pump,Leaks,III,1,0.6,40,10", "Fan,Stops,V,1,1,5,10"),
        *("Valve,Sticks,I,0.1,0.9,5,10", "Valve,Sticks,III,0.9,0.9,5,10"),
    )
    assert marked(study) == [
        ("ratios_above_one", 0, "mode_ratio"),
        ("ratios_above_one", 1, "mode_ratio"),
        ("unknown_choice", 2, "severity_class"),
    ]
    assert ranked(study).order.tolist() == [3, 4]


def test_mwh_and_money_are_not_mixed_until_a_mwh_has_a_cost():
    rows = (
        "item failures_per_year loss_mwh loss_cost",
        "A,1,100",
        "B,2,30,500",
        "C,0.5,,90000",
        "D,1,1",
    )
    study = study_of(*rows)
    np.testing.assert_array_equal(ranked(study).value, [200, 120, np.nan, 2])
    assert "by 2027-01-01: A, with 200 MWh, 62% of the total" in said(study)
    assert "in another measure: C." in said(study)
    priced = study_of(*rows, mwh_cost=50.0)
    assert ranked(priced).value.tolist() == [10_000, 2 * 2 * (500 + 30 * 50), 90_000, 100]
    assert "Each lost MWh counts as" in said(priced)
    assert ranked(study_of(*rows, loss_in="money")).order.tolist() == [2, 1]


def test_a_military_sheet_with_costs_can_be_ranked_by_loss():
    study = study_of(f"{MILITARY} loss_cost", "Pump,Seizes,II,0.5,0.3,40,8000,1000")
    assert ranked(study, "loss").value[0] == pytest.approx(0.5 * 0.3 * 40e-6 * 2 * 8760 * 1000)


def process(key, years, end, **more):
    """One repaired unit's failures, by its age in years."""
    hours = 8760 * np.array([0, *years, end])
    table = LifeTable.of(time=hours[1:], entry=hours[:-1], state=["F"] * len(years) + ["S"])
    return LifeData(id=key, name=key, table=table, repaired=True, **more)


def test_a_repaired_row_has_the_gamma_law_of_a_known_shape():
    """With shape 2, λ × 4² is Gamma(5.5), and λ (3² − 1²) failures lie ahead."""
    data = process("mill", [1, 2, 2.5, 3, 3.5], 4, fit=FitSettings("known_shape", known_shape=2.0))
    result = ranked(study_of("item source age_years loss_mwh", "Mill,mill,1,10", data=[data]))
    assert result.value[0] == pytest.approx(5.5 / 16 * 8 * 10)
    truth = stats.gamma(5.5).ppf([0.05, 0.95]) / 16 * 8 * 10
    assert [result.low[0], result.high[0]] == pytest.approx(truth, rel=0.05)


def test_a_replaced_part_fails_once_in_each_mean_life():
    lives = stats.weibull_min(3, scale=8760).ppf((np.arange(400) + 0.5) / 400)
    data = LifeData(id="seal", table=LifeTable.of(time=lives))
    result = ranked(study_of("item source loss_cost", "Seal,seal,1", data=[data]))
    assert result.failures[0] == pytest.approx(2 / math.gamma(4 / 3), rel=0.01)


def test_the_chance_of_being_first_is_that_of_a_ratio_of_gammas():
    known = FitSettings("known_shape", known_shape=1.0)
    data = [process("a", [1, 2, 3], 4, fit=known), process("b", [1, 2], 4, fit=known)]
    study = study_of("item source loss_mwh", "A,a,1", "B,b,1", data=data)
    assert ranked(study).chance_first[0] == pytest.approx(stats.beta(3.5, 2.5).sf(0.5), abs=0.03)
    assert "First place is not certain" in said(study)


def test_the_rows_of_a_log_are_ranked_by_loss_with_nothing_typed():
    result = ranked(STATION.build())
    assert (result.by, result.measure, result.unranked) == ("loss", "money", {})
    assert np.all((result.low < result.value) & (result.value < result.high))


def test_the_records_name_the_rows_that_the_scores_misplace():
    study = FEEDWATER.build()
    result, table = ranked(study), listing(study, "Scores against records")
    exact = stats.chi2.ppf([0.05, 0.95], [16, 18]) / 2 / 117_300 * 8760
    assert [result.observed.low[0], result.observed.high[0]] == pytest.approx(exact)
    assert table["Item"][:2] == ["Feed pump (Seal leaks)", "Booster pump (Strainer blocks)"]
    assert table["Misplaced"] == ["scored too low", "scored too high", "", "", ""]
    rescored = study.only(FmecaSheet).table.with_text(0, "occurrence_score", "7")
    rank = ranked(study.put(study.only(FmecaSheet).changed(table=rescored))).rank[0]
    assert (
        f"0.6 times a year (8 on record), which is occurrence 7, not 3: rank {rank:.0f},"
        in said(study)
    )


def test_actions_are_listed_by_rank_with_the_risk_that_they_remove():
    study = study_of(
        f"{SCORES} action due action_status occurrence_after",
        *("A,5,4,5,Align,2024-12-31,,2", "B,8,5,5,Renew,next outage,Open,1"),
        *("C,10,6,10,Guard,2024-01-01,Closed,1", "D,5,5,2,None", "E,5,5,2,Paint,,Cancelled"),
    )
    assert actions_of(study.only(FmecaSheet)).overdue.tolist() == [True] + [False] * 4
    table = listing(study, "Open actions")
    assert (table["Item"], table["Risk removed"]) == (["B", "A"], ["160", "50"])
    assert "2 open, of which 1 overdue, and 1 done" in said(study)
    assert "done removed 50% of the total RPN. The open ones would remove 21%" in said(study)
    assert "the highest is now B, at 200" in said(study)


def test_the_pareto_chart_runs_to_the_whole():
    study = study_of(SCORES, "A,1,1,10", "B,6,1,10", "C,3,1,10")
    chart = next(block for block in section(study).blocks if block.title == "Pareto chart")
    assert chart.y.categories == ["B", "C", "A"]
    assert chart.series[1].x == pytest.approx([0.6, 0.9, 1])
    assert chart.note.startswith("2 of the 3")


def test_a_sheet_keeps_its_ranking_when_a_life_is_typed_and_when_it_is_saved():
    assert ranked(study_of(f"{SCORES} shape scale_years", "A,7,5,4,2,9", "B,2,2,2")).by == "ioc"
    study = study_of(SCORES, "A,7,5,4")
    sheet = study.only(FmecaSheet)
    study = study.put(sheet.with_table(sheet.table.with_text(0, "shape", "2")))
    assert ranked(decode_study(encode_study(study))).by == "rpn"


@pytest.mark.parametrize(("more", "by"), [({}, "rpn"), ({"source": ["x"], "loss_mwh": [5]}, "ioc")])
def test_an_older_study_with_a_life_stays_on_the_ioc(more, by):
    columns = {"item": ["A"], "severity": [7], "occurrence": ["5"], "detection": ["4"], **more}
    sheet = {"kind": "fmeca", "id": "f", "table": {"rows": 1, "columns": columns}}
    document = json.loads(encode_study(Study())) | {"version": 1, "items": [sheet]}
    study = decode_study(json.dumps(document).encode())
    assert ranked(study).by == by
    assert by == "ioc" or ranked(study).value[0] == 140


ODD = st.sampled_from(["", "0", "1", "0.5", "7", "1e-300", "1e9", "1e300", "-1", "II", "x"])
ODD_KEYS = f"{MILITARY} severity occurrence_score rpn failures_per_year loss_mwh severity_after"


@given(st.lists(st.lists(ODD, min_size=13, max_size=13), max_size=5), st.sampled_from([*RANKINGS]))
def test_any_sheet_is_described_and_has_a_rank_or_a_reason_in_every_row(rows, by):
    study = study_of(ODD_KEYS, *map(",".join, rows), ranked_by=by)
    assert section(study).findings
    np.testing.assert_array_equal(ranked(study).rank >= 1, ranked(study).status == Status.RANKED)


@pytest.mark.parametrize(
    ("hours", "written"),
    [(1, "0.0000123"), (80, "0.000988"), (100, "0.00123"), (8000, "0.0988"), (200_000, "2.47")],
)
def test_a_criticality_of_any_size_has_three_digits_wherever_it_stands(hours, written):
    study = study_of(MILITARY, f"Pump,Seizes,II,1,1,12.345,{hours}")  # per million hours
    assert f"a criticality of {written}." in said(study)
    assert listing(study, "Criticality by item")["Item criticality"] == [written]
