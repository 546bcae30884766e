import re
import zipfile

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QRectF, Qt
from PySide6.QtTest import QTest

from engine.examples.fmeca import FEEDWATER
from engine.report.compose import compose_report
from engine.report.workbook import write_workbook
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.model import Study
from gui.figures.matrix import matrix_cells
from gui.pdf.writer import PdfReport
from tests.fmea_workbooks import AIAG, FORMS, write_form

SHEET, ACTIONS = 0, 4


def column_of(grid, heading):
    return [grid.model.heading(shown) for shown in grid.model.columns].index(heading)


def cells(grid, heading):
    at, model = column_of(grid, heading), grid.model
    return [model.data(model.index(row, at)) for row in range(len(model.rows))]


def dropped(user, path):
    user.open(Study())
    user.dialogs.handlers = [lambda dialog: not dialog.reading.questions]
    user.window.open_file(path)
    user.wait()
    tab = user.go_to("fmeca")
    assert tab.grids[SHEET].isVisible()
    return tab


@pytest.mark.parametrize("name", FORMS)
def test_a_workbook_is_ranked_one_click_after_it_is_dropped(user, name, tmp_path):
    lines, _by, _values, ranks = FORMS[name]
    tab = dropped(user, write_form(tmp_path / "f.xlsx", lines))
    assert cells(tab.grids[SHEET], "Rank") == list(map(str, ranks))


def test_a_kept_column_is_shown_edited_and_undone(user, tmp_path):
    grid = dropped(user, write_form(tmp_path / "f.xlsx", AIAG)).grids[SHEET]
    user.click_cell(grid, 1, column_of(grid, "Cost centre"))
    user.type("9\n")
    assert cells(grid, "Cost centre") == ["007", "9", "=1+1", "4420"]
    user.document.undo()
    user.wait()
    assert cells(grid, "Cost centre")[1] == "4410"


def test_the_scores_are_in_view_and_the_grid_stays_put_while_they_are_typed(user):
    tab = user.open("feedwater-fmea", "fmeca")
    grid = tab.grids[SHEET]
    top = grid.view.mapTo(tab, grid.view.pos())
    at = column_of(grid, "Detection score")
    assert grid.view.columnViewportPosition(at + 1) < grid.view.viewport().width()
    assert grid.view.frozen.count == column_of(grid, "Item") + 1
    assert "Remarks" not in map(grid.model.heading, grid.model.columns)
    user.click_cell(grid, 0, "occurrence_score")
    user.type("10\t10\n11\n")
    assert (cells(grid, "Rank")[:2], cells(grid, "RPN")[0]) == (["1", "bad cell"], "600")
    assert "1 row is not ranked" in tab.summary.toPlainText()
    assert grid.view.mapTo(tab, grid.view.pos()) == top


def test_a_cell_of_the_matrix_filters_the_sheet(user):
    tab = user.open("feedwater-fmea", "fmeca")
    grid, canvas = tab.grids[SHEET], tab.matrix.canvas
    tab.pages.setCurrentWidget(tab.matrix)
    user.wait()
    places = {(x, y): at for x, y, at in matrix_cells(tab.matrix.figure, QRectF(canvas.rect()))}
    QTest.mouseClick(canvas, Qt.MouseButton.LeftButton, pos=places[9, 1].center().toPoint())
    user.wait()
    assert grid.isVisible()
    assert cells(grid, "Failure modes and causes") == ["Drain valve sticks", "Shell wall thins"]
    grid.filter_bar.clear()
    user.click_cell(grid, 0, "severity")
    user.type("5\n")
    assert len(grid.model.rows) == 25


def test_another_ranking_is_chosen_priced_and_undone(user):
    tab = user.open("feedwater-fmea", "fmeca")
    grid = tab.grids[SHEET]
    user.pick(tab.dates, "ranked_by", "loss")
    assert cells(grid, "Expected loss (MWh)")[2] == "750"
    user.enter(tab.dates, "mwh_cost", "2")
    assert cells(grid, "Expected loss")[2] == "1,500"
    user.pick(tab.dates, "ranked_by", "criticality")
    assert "Rank 25 rows by RPN" in tab.summary.toPlainText()
    for _step in range(3):
        user.document.undo()
    assert user.study.only(FmecaSheet).ranked_by == "rpn"


def test_an_action_is_typed_with_the_risk_that_it_removes(user):
    tab = user.open("feedwater-fmea", "fmeca")
    grid = tab.grids[ACTIONS]
    tab.pages.setCurrentWidget(grid)
    user.click_cell(grid, 0, "action")
    user.type("Flush\tMe\t2025-01-01\n")
    user.click_cell(grid, 0, "occurrence_after")
    user.type("1\n")
    assert (cells(grid, "RPN after")[0], cells(grid, "Risk removed")[0]) == ("24", "48")
    assert "7 open, of which 2 overdue" in tab.summary.toPlainText()


def test_ranks_have_their_colours_on_paper_and_in_the_workbook(application, tmp_path):
    report = compose_report(FEEDWATER.build(), ["fmeca"])
    write_workbook(report, tmp_path / "r.xlsx")
    assert b"FFE69E66" in zipfile.ZipFile(tmp_path / "r.xlsx").read("xl/styles.xml")
    PdfReport(report).write(tmp_path / "r.pdf")
    page = next(p for p in PdfReader(tmp_path / "r.pdf").pages if "Misplaced" in p.extract_text())
    assert re.search(rb"0\.90\d* 0\.61\d* 0\.40\d* scn", page.get_contents().get_data())


def test_the_matrix_names_modes_and_unranked_rows_and_late_actions_are_marked(user, tmp_path):
    lines = (
        "Item|Failure mode|S|O|D|Action|Due date|Status",
        "Fan|Rubs|7|2|3|Balance|2001-01-05",
        "Fan|Stalls|7|2|4|Clean|2001-01-05|Done",
        "Drum|Cracks|9|2|12|Inspect|2999-01-05",
        "Mill|Jams|11|2|2",
    )
    tab = dropped(user, write_form(tmp_path / "f.xlsx", lines))
    matrix = tab.matrix.figure
    assert matrix.lines(matrix.rows_in(6, 1), 2) == ["1. Stalls (Fan)", "2. Rubs (Fan)"]
    assert matrix.lines(matrix.rows_in(8, 1), 2) == ["? Drum", "Cracks"]
    assert matrix.note.endswith("score or figure: Mill.")
    tab.pages.setCurrentIndex(ACTIONS)
    user.wait()
    assert cells(tab.grids[ACTIONS], "Overdue") == ["overdue", "", "", ""]
