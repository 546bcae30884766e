from collections import Counter
from datetime import date

import pytest
from python_calamine import CalamineWorkbook

from engine.core.i18n import speaking
from engine.report.fmeca.sheet import export_listing
from engine.report.workbook import write_listing
from engine.study.fmeca.actions import actions_of
from engine.study.fmeca.ranking import rank_sheet
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.labels import with_stored_values
from engine.study.model import Study
from engine.tables.reading import read_table, read_text
from tests.fmea_workbooks import AIAG, AIAG_VDA, FORMS, KOREAN, write_form


def sheet_from(path):
    blank = FmecaSheet(id="fmeca", study_date=date(2026, 1, 1))
    table = with_stored_values(Study(), blank, read_table(path, FmecaTable).table.read_from(None))
    return blank.with_imported("table", table)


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
    given, back = (
        rows(path, 2)[first:],
        rows(exported(sheet_from(path), tmp_path / "o.xlsx"), 0)[1:],
    )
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
