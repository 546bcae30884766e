from collections import Counter
from datetime import date

import pytest
from python_calamine import CalamineWorkbook

from engine.core.i18n import speaking
from engine.core.problems import InputError
from engine.report.fmeca.sheet import export_listing
from engine.report.workbook import write_listing
from engine.study.fmeca.actions import actions_of
from engine.study.fmeca.ranking import rank_sheet
from engine.study.importing import table_of
from engine.study.kinds.fmeca.scores import ONE_TO_TEN
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.model import Study
from engine.tables.reading import ReadOptions, examine, read_table, read_text
from engine.tables.source import Source
from tests.fmea_workbooks import AIAG, AIAG_VDA, FORMS, KOREAN, write_form


def sheet_from(path):
    blank = FmecaSheet(id="fmeca", study_date=date(2026, 1, 1))
    return table_of(blank, "table").items(Study(), read_table(path, FmecaTable), "", False)[0]


def exported(sheet, path):
    write_listing(export_listing(Study(), sheet, rank_sheet(Study(), sheet)), path)
    return path


@pytest.mark.parametrize("merged", [True, False])
@pytest.mark.parametrize("name", FORMS)
def test_a_usual_form_is_ranked_as_it_comes(name, merged, tmp_path):
    lines, by, values, ranks = FORMS[name]
    path = write_form(tmp_path / "f.xlsx", lines, merged)
    result = rank_sheet(Study(), sheet_from(path))
    assert not [one for one in read_table(path, FmecaTable).warnings if "unit" in one.code]
    assert (result.by, result.rank.tolist(), result.problems) == (by, ranks, ())
    assert result.value == pytest.approx(values)


@pytest.mark.parametrize(
    ("lines", "after", "done", "overdue"),
    [(AIAG, 56, [0], [1]), (AIAG_VDA, 96, [0], []), (KOREAN, 18, [], [0])],
)
def test_the_second_group_of_scores_is_that_after_the_action(lines, after, done, overdue, tmp_path):
    sheet = sheet_from(write_form(tmp_path / "f.xlsx", lines))
    actions = actions_of(sheet)
    assert rank_sheet(Study(), sheet).after[0] == after
    assert [list(rows.nonzero()[0]) for rows in (actions.done, actions.overdue)] == [done, overdue]


@pytest.mark.parametrize(("language", "suffix"), [("en", "xlsx"), ("ko", "xlsx"), ("en", "csv")])
@pytest.mark.parametrize("name", FORMS)
def test_exported_and_imported_again_a_sheet_is_the_same(name, language, suffix, tmp_path):
    with speaking(language):
        sheet = sheet_from(write_form(tmp_path / "f.xlsx", FORMS[name][0]))
        assert sheet_from(exported(sheet, tmp_path / f"out.{suffix}")) == sheet


@pytest.mark.parametrize(("lines", "first"), [(AIAG, 5), (AIAG_VDA, 5), (KOREAN, 6)])
def test_every_cell_of_the_workbook_is_in_its_row_of_the_export(lines, first, tmp_path):
    def rows(path, sheet):
        found = CalamineWorkbook.from_path(path).get_sheet_by_index(sheet).to_python()
        return [Counter(str(cell).removesuffix(".0") for cell in row if cell) for row in found]

    path = write_form(tmp_path / "f.xlsx", lines)
    sheet = sheet_from(path)
    given, back = rows(path, 2), rows(exported(sheet, tmp_path / "o.xlsx"), 0)
    titles = len(sheet.title_block)
    assert titles
    assert back[:titles] == [row for row in given if row][:titles]
    given, back = given[first:], back[titles + 2 :]
    assert len(back) >= 3
    assert not any(own - again for own, again in zip(given, back, strict=False))


def test_a_kept_column_is_edited_and_sorted_with_its_rows(tmp_path):
    table = sheet_from(write_form(tmp_path / "f.xlsx", AIAG)).table
    key = table.kept_keys()[-1]
    table = table.with_text(4, key, "0001").with_text(2, key, "").sorted_by(key)
    assert list(table.kept()["Cost centre"]) == ["0001", "007", "4410", "4420", ""]
    assert list(table.kept()["Class"]) == ["", "SC", "SC", "", "CC"]


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("Item,Severity,Occurrence\nA,7,3", "occurrence_score"),
        ("Item,Severity,Occurrences,O\nA,7,3,5", "occurrence"),
        ("설비,심각도,발생횟수,발생도\nA,7,3,5", "occurrence"),
        ("Item,Severity,Occurrence,Shape,Scale (years)\nA,1.2,3,2,10", "occurrence"),
        ("Item,S,O,Detection\nA,7,5,3", "detection_score"),
        ("Item,Severity,β,α,λp,t\nA,3,1,1,40,10", "severity_class"),
        ("Item,Failure rate (per year),Cost per failure ($)\nA,3,100", "failures_per_year"),
        ("Risk,Sev,Lik,Det\nWhat?,1-10,1-10,1-10\nLeak,7,3,5", "occurrence_score"),
        ("Item,Loss (MWh),Cost,Rate per year\nA,9,3,1", "loss_cost"),
        ("Item,Severity class,Shape,Scale (years)\nA,3,2,10", "severity"),
        ("Failure mode,SEV (1-10),OCC (1-10),DET (1-10)\nLeak,7,5,3", "detection_score"),
    ],
)
def test_a_heading_with_two_meanings_is_read_by_its_neighbours(text, key):
    assert read_text(text, FmecaTable).table.text(0, key) in ("3", "III")


def workbook(path, *lines, merged=True):
    return write_form(path / "f.xlsx", lines, merged)


@pytest.mark.parametrize("merged", [True, False])
@pytest.mark.parametrize(
    ("names", "group", "scores"),
    [
        ("Equipment|Failure mode", "Risk assessment", "S|O|D|RPN"),
        ("Equipment|Failure mode", "Risk assessment", "s|o|d|rpn"),
        ("Equipment|Failure mode", "Initial rating", "D|O|S|RPN"),
        ("Equipment|Failure mode", "Risk priority number", "(S)|(O)|(D)|RPN"),
        ("Equipment|Failure mode", "Current controls", "S|O|D|RPN"),
        ("Equipment|Failure mode", "Criticality", "Sev|Occ|Det|RPN"),
        ("Equipment|Failure mode", "Responsible team's view", "Severity|Occurrence|Detection|RPN"),
        ("설비|고장모드", "위험도 평가", "S|O|D|RPN"),
        ("Bauteil|Fehlerart", "Risikobewertung", "B|A|E|RPZ"),
        ("Anlage|Möglicher Fehler", "Ist-Zustand", "Bedeutung|Auftreten|Entdeckung|RPZ"),
        ("Équipement|Mode de défaillance", "Évaluation", "G|F|D|C"),
        ("Componente|Modo de falla", "Evaluación del riesgo", "S|O|D|NPR"),
        ("Equipamento|Modo de falha", "Índices", "Severidade|Ocorrência|Detecção|NPR"),
        ("设备|失效模式", "风险评估", "严重度|频度|探测度|RPN"),
        ("機器|故障モード", "評価", "影響度|発生頻度|検出度|RPN"),
    ],
)
def test_scores_under_any_group_heading_are_ranked(names, group, scores, merged, tmp_path):
    rows = "Fan|Rubs|7|2|3|42", "Mill|Jams|4|6|5|120"
    path = workbook(tmp_path, f"{names}|{group}|<|<|<", f"^|^|{scores}", *rows, merged=merged)
    sheet = sheet_from(path)
    assert rank_sheet(Study(), sheet).value.tolist() == [42, 120]
    assert sheet.table.numbers("severity").tolist() == ([3, 5] if scores[0] == "D" else [7, 4])
    assert sheet.table.texts("failure_mode").tolist() == ["Rubs", "Jams"]


@pytest.mark.parametrize("header", ["Harm,O,D", "S,Often,D", "S,O,Hidden"])
def test_a_score_that_is_not_found_is_asked_for(header):
    source = Source(f"Item,Crew,{header},RPN\nFan,2,7,2,3,42\nMill,3,4,6,5,120")
    (question,) = examine(source, FmecaTable, ReadOptions()).questions
    (_column, named), (_none, without) = question.answers
    sheet = FmecaSheet().with_imported("table", examine(source, FmecaTable, named).settled().table)
    assert (rank_sheet(Study(), sheet).value.tolist(), [*sheet.table.kept()]) == (
        [42, 120],
        ["Crew"],
    )
    assert len(examine(source, FmecaTable, without).settled().table.kept()) == 2


def test_occurrence_and_detection_alone_are_a_question():
    with pytest.raises(InputError, match="no column was found for “Severity”"):
        read_text("Item,Occurrence,Detection\nFan,2,3", FmecaTable)


@pytest.mark.parametrize(("language", "suffix"), [("en", "xlsx"), ("ko", "xlsx"), ("ko", "csv")])
def test_title_block_edited_scales_and_an_unranked_rpn_come_back(language, suffix, tmp_path):
    titles = "Mill FMEA|<|<", "Doc no|=M-7||Rev|3"
    rows = "Fan|Rubs|9|2|12|216", "Mill|Jams|4|6|5|120"
    sheet = sheet_from(workbook(tmp_path, *titles, "", "Item|Failure mode|S|O|D|RPN", *rows))
    assert sheet.title_block == (("Mill FMEA",), ("Doc no", "=M-7", "", "Rev", "3"))
    assert [sheet.table.text(row, "rpn") for row in (0, 1)] == ["216", ""]
    scores = sheet.score_scales.with_text(8, "meaning", "Trip = 2 days [or more]")
    sheet = sheet.changed(score_scales=scores.with_text(11, "up_to_rate", "0.025"))
    sheet = sheet.with_scales(sheet.scales.with_text(1, "level", "Derating"))
    with speaking(language):
        assert sheet_from(exported(sheet, tmp_path / f"out.{suffix}")) == sheet


def test_low_scores_on_a_scale_to_ten_stay_on_it(tmp_path):
    sheet = sheet_from(workbook(tmp_path, "Item|S|O|D", "Fan|5|2|1")).changed(
        score_scales=ONE_TO_TEN
    )
    assert sheet_from(exported(sheet, tmp_path / "out.xlsx")) == sheet


@pytest.mark.parametrize(
    ("first", "second", "subsystems"),
    [
        ("Air|<|<|<|<|<", "Coal|<|<|<|<|<", ["Air", "Air", "Coal"]),
        ("|Air", "|Coal", ["Air", "Air", "Coal"]),
        ("A|Air system", "B|Coal system", ["A Air system", "A Air system", "B Coal system"]),
    ],
)
def test_a_section_heading_becomes_its_rows_subsystem(first, second, subsystems, tmp_path):
    rows = "1|Fan|Rubs|7|2|3", "2||Stalls|3|2|3", second, "3|Mill|Jams|4|6|5"
    sheet = sheet_from(workbook(tmp_path, "No|Item|Failure mode|S|O|D", first, *rows))
    assert rank_sheet(Study(), sheet).rank.tolist() == [2, 3, 1]
    assert sheet.table.texts("item").tolist() == ["Fan", "Fan", "Mill"]
    assert sheet.table.texts("subsystem").tolist() == subsystems


def test_an_item_that_waits_for_its_scores_is_no_heading():
    table = read_text("Item,S,O,D\nFan,7,2,3\nDamper,,,\nMill,4,6,5", FmecaTable).table
    assert table.texts("item").tolist() == ["Fan", "Damper", "Mill"]
