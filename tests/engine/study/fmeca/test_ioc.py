import math
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.examples.ageing import REGISTER
from engine.examples.fmeca import LINKED
from engine.examples.two_units import EXAMPLE as TWO_UNITS
from engine.report.fmeca.sheet import export_listing, grouped_rows
from engine.report.sections.fmeca import describe_fmeca
from engine.report.workbook import write_listing
from engine.study.ageing import analyse_register
from engine.study.file import decode_study, encode_study
from engine.study.fmeca.ioc import analyse_sheet
from engine.study.fmeca.rows import Status
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.kinds.life import LifeData
from engine.study.kinds.register import AssetRegister
from engine.study.labels import with_stored_values
from engine.study.life import fit_life
from engine.study.model import Study
from engine.tables.reading import read_table

GOOD = {"item": "Pump", "shape": 2, "scale_years": 10, "age_years": 5, "severity": 1.5}
SCORED = {
    "severity": "",
    "f1": "Some loss",
    "f2": 1,
    "f3": "0,7",
    "f4": "간단",
    "f5": "similar (0.7)",
}


def sheet_of(*changes):
    rows = [{**GOOD, **change} for change in changes]
    keys = list({key: None for row in rows for key in row})
    table = FmecaTable.from_rows(keys, [[row.get(key) for key in keys] for row in rows])
    return FmecaSheet(table=table, study_date=date(2025, 1, 1))


def linked(source, **more):
    return {"source": source, "shape": "", "scale_years": "", **more}


def analysed(study):
    return analyse_sheet(study, study.only(FmecaSheet))


def findings(study):
    return " ".join(f.text for f in describe_fmeca(study, study.only(FmecaSheet)).findings)


def test_factors_are_read_as_words_or_scores():
    result = analysed(Study().put(sheet_of(SCORED)))
    assert result.rows.modes.severity[0] == pytest.approx(1 + 0.7 * 1 * 0.7 * 0.5 * 0.7)
    assert result.problems == ()


def test_rows_keep_their_level_when_it_is_rescored_or_renamed():
    sheet = sheet_of(SCORED)
    sheet = sheet.with_scales(sheet.scales.with_text(4, "score", "0.9"))
    sheet = sheet.with_scales(sheet.scales.with_text(1, "level", "Half a day lost"))
    assert sheet.table.text(0, "f1") == "Half a day lost"
    assert sheet.scored_severity(sheet.table)[0] == pytest.approx(1 + 0.7 * 0.9 * 0.7 * 0.5 * 0.7)
    [problem] = sheet.with_scales(sheet.scales.without([1])).problems(Study())
    assert (problem.code, problem.place.column) == ("off_the_scale", "f1")


def test_the_same_scores_in_another_order_tie():
    orders = [(0.1, 0.7, 0.7, 0.5, 0.7), (0.1, 0.5, 0.7, 0.7, 0.7)]
    rows = [{**SCORED, **{f"f{i}": score for i, score in enumerate(row, 1)}} for row in orders]
    study = Study().put(sheet_of(*rows))
    assert analysed(study).now.rank.tolist() == [1, 1]
    assert "which tie" in findings(study)


def test_a_rated_life_is_a_b_life_and_an_age_comes_from_the_last_overhaul():
    rated = {
        "scale_years": "",
        "rated_life_years": 4,
        "age_years": "",
        "last_overhaul": "2021-01-01",
    }
    result = analysed(Study().put(sheet_of(rated, {**rated, "rated_percent": 50})))
    assert result.now.probability == pytest.approx([0.1, 0.5])


def test_a_running_share_slows_the_clock():
    result = analysed(Study().put(sheet_of({"running_share": 0.5})))
    assert result.now.probability[0] == pytest.approx(1 - math.exp(-(0.25**2)))
    assert result.ahead.probability[0] == pytest.approx(1 - math.exp(0.25**2 - 0.5**2))


@pytest.mark.parametrize(
    ("change", "column", "status"),
    [
        ({**SCORED, "f3": 0.9}, "f3", Status.BAD_CELL),
        ({"shape": -2}, "shape", Status.BAD_CELL),
        ({"scale_years": 0}, "scale_years", Status.BAD_CELL),
        ({"scale_years": ""}, "scale_years", Status.BAD_CELL),
        ({"age_years": "old"}, "age_years", Status.BAD_CELL),
        ({"age_years": "", "last_overhaul": "2025-01-02"}, "last_overhaul", Status.BAD_CELL),
        (linked("gone"), "source", Status.SOURCE_DELETED),
        ({**SCORED, "f5": ""}, None, Status.UNSCORED),
        ({"shape": "", "scale_years": ""}, None, Status.NO_LIFE),
        ({"age_years": ""}, None, Status.NO_AGE),
    ],
)
def test_one_row_in_trouble_leaves_the_others_ranked(change, column, status):
    sheet = sheet_of({}, change, {"age_years": 7})
    study = Study().put(sheet.changed(table=sheet.table.inserted(0)))
    result = analysed(study)
    np.testing.assert_array_equal(result.now.rank, [np.nan, 2, np.nan, 1])
    assert result.rows.status.tolist() == [Status.BLANK, Status.RANKED, status, Status.RANKED]
    marked = [(problem.place.row, problem.place.column) for problem in result.problems]
    assert marked == ([(2, column)] if column else [])
    assert "1 row is not ranked" in findings(study)


def test_every_bad_row_is_unranked_though_only_some_are_listed():
    result = analysed(Study().put(sheet_of(*[{"age_years": -1}] * 600, {})))
    assert result.now.order.tolist() == [600]


def test_what_is_typed_wins_and_says_so():
    study = LINKED.build().put(
        sheet_of({**SCORED, "severity": 1.9}, {"source": "seals"}).changed(id="fmeca")
    )
    result = analysed(study)
    assert result.rows.modes.severity[0] == 1.9
    assert result.rows.modes.scale[1] == 10
    assert [(p.code, p.place.column, p.is_error) for p in result.problems] == [
        ("overridden", "severity", False),
        ("overridden", "source", False),
    ]


def test_a_linked_row_follows_its_data_survives_a_rename_and_notices_a_deletion():
    study = decode_study(encode_study(LINKED.build()))
    seals, before = study.find(LifeData, "seals"), analysed(study)
    hours = before.rows.modes.age[0] * 8760
    assert before.now.probability[0] == pytest.approx(fit_life(seals).weibull.unreliability(hours))
    assert (before.rows.low[0], before.rows.high[0]) == pytest.approx(
        fit_life(seals).bounds.unreliability(hours)
    )
    assert analysed(study.put(seals.changed(name="Glands"))).now.ioc[0] == before.now.ioc[0]
    one_more = seals.changed(table=seals.table.with_text(8, "time", "3000"))
    assert analysed(study.put(one_more)).now.ioc[0] > 1.5 * before.now.ioc[0]
    assert analysed(study.without("seals")).problems[0].code == "source_deleted"


def test_a_data_set_with_no_fit_is_named_in_the_row():
    study = LINKED.build()
    seals = study.find(LifeData, "seals")
    result = analysed(study.put(seals.changed(time_unit="starts")))
    assert result.rows.status[0] == Status.NO_FIT
    assert "Feed pump seals" in result.problems[0].message
    assert len(result.now.order) == 6


def test_rows_link_to_a_register_and_to_yearly_totals():
    sheet = sheet_of(linked("pole-transformers"), linked("yearly", age_years=0.5))
    study = REGISTER.build().put(*TWO_UNITS.build().items, sheet)
    result, law = analysed(study), analyse_register(study.only(AssetRegister)).law
    constant = 1 - math.exp(-16 / 76436 * 4380)
    assert result.now.probability == pytest.approx([float(law.weibull.unreliability(5)), constant])
    assert np.all(result.rows.low < result.now.probability)
    assert np.all(result.rows.high > result.now.probability)


def test_overlapping_ranges_are_too_close_to_call():
    def study_of(*rows):
        return LINKED.build().put(sheet_of(*rows).changed(id="fmeca"))

    seal = linked("seals", item="Seal", age_years=3)
    assert "First place is too close to call" in findings(study_of(seal, {}))
    assert "too close" not in findings(study_of(seal, {"age_years": 0.1}))
    assert "too close" not in findings(study_of(seal, {**seal, "severity": 1.4}))
    assert "First place is clear" in findings(study_of(seal, {}, {"age_years": 30}))


def test_the_finding_names_the_first_and_what_overtakes_it():
    young = {"item": "Fan", "shape": 2, "scale_years": 5, "age_years": 0}
    steady = {"shape": 1, "scale_years": 10}  # (d/5)² = d/10 at d = 2.5
    said = findings(Study().put(sheet_of(steady, young)))
    assert "Maintain Pump first" in said
    assert "Fan overtakes Pump after 2.5 years. By 2030-01-01, Fan ranks first." in said
    assert "as new" in findings(Study().put(sheet_of(young)))


def test_a_subsystem_s_rows_stand_together():
    sheet = sheet_of(*({"subsystem": name} for name in "BABA"))
    assert grouped_rows(sheet.table).tolist() == [0, 2, 1, 3]


def test_an_exported_sheet_comes_back_as_it_was(tmp_path):
    study = LINKED.build()
    sheet = study.only(FmecaSheet)
    sheet = sheet.with_imported("table", sheet.table.with_text(2, "remarks", "=1+1"))
    write_listing(export_listing(study, sheet, analyse_sheet(study, sheet)), tmp_path / "s.xlsx")
    table = with_stored_values(study, sheet, read_table(tmp_path / "s.xlsx", FmecaTable).table)
    assert sheet.with_imported("table", table) == sheet


def test_rows_that_are_certain_to_fail_are_pointed_out():
    sheet = sheet_of({}, {"severity": 1.2})
    assert "all but certain" not in findings(Study().put(sheet))
    assert "all but certain" in findings(Study().put(sheet.changed(years_ahead=30.0)))


EXTREMES = st.sampled_from(["", 0, 1e-300, 1e-6, 1, 3.5, 1e4, 1e300])
ODD_ROW = st.fixed_dictionaries(
    dict.fromkeys(("shape", "scale_years", "rated_life_years", "age_years", "severity"), EXTREMES)
)


@given(st.lists(ODD_ROW, min_size=1, max_size=8), st.sampled_from([0.0, 1e-6, 5.0, 200.0]))
def test_any_sheet_is_described_and_a_ranked_row_has_both_ranks(rows, years):
    sheet = sheet_of(*rows).changed(years_ahead=years)
    assert describe_fmeca(Study(), sheet).findings
    result = analyse_sheet(Study(), sheet)
    for ranking in (result.now, result.ahead):
        np.testing.assert_array_equal(ranking.rank >= 1, result.rows.status == Status.RANKED)


@pytest.mark.parametrize(
    ("overhauled", "is_later"),
    [
        ("2024-12-31", False),
        ("2025-01-01", False),
        ("2025-01-01 23:59", False),
        ("2025-01-02", True),
        ("2026-01-01", True),
    ],
)
def test_an_overhaul_may_be_on_the_study_date_but_not_after_it(overhauled, is_later):
    result = analysed(Study().put(sheet_of({"age_years": "", "last_overhaul": overhauled})))
    marked = [
        (one.code, one.place.row, one.place.column) for one in result.problems if one.is_error
    ]
    assert marked == [("after_study_date", 0, "last_overhaul")] * is_later
    assert np.isnan(result.now.rank[0]) == is_later
