import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.core.resources import RESOURCES
from engine.examples.fmeca import LINKED
from engine.report.compose import compose_report
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.kinds.life import LifeData
from engine.study.model import Study
from gui.pdf.writer import PdfReport

SHEET, SEVERITY, LIFE, LINKS, ACTIONS, MATRIX, CHARTS, SCALES, SCORES = range(9)


def turn_to(user, tab, page):
    tab.pages.setCurrentIndex(page)
    user.wait()
    return tab.scales if page == SCALES else tab.grids[page]


def cells(grid, heading, role=Qt.ItemDataRole.DisplayRole):
    model = grid.model
    headings = [model.headerData(at, Qt.Orientation.Horizontal) for at in range(len(model.columns))]
    at = headings.index(heading)
    return [model.data(model.index(row, at), role) for row in range(len(model.table))]


def test_a_row_is_typed_scored_and_given_a_life(user):
    tab = user.open(Study(), "fmeca")
    tab.offers()[1].act()
    user.wait()
    user.click_cell(tab.grids[SHEET], 0, "item")
    user.type("Pump\tSeizes\n")
    assert cells(tab.grids[SHEET], "Rank") == ["to be scored"]
    grid = turn_to(user, tab, SEVERITY)
    user.click_cell(grid, 0, "f2")
    user.type("0.7\tfrequent\t1\t1\n")
    user.click_cell(grid, 0, "f1")
    user.press(Qt.Key.Key_Down, Qt.KeyboardModifier.AltModifier)
    menu = QApplication.activePopupWidget()
    next(one for one in menu.actions() if one.text() == "Function lost (0.4)").trigger()
    menu.close()
    user.wait()
    assert cells(grid, "F2 Effect on system") == ["One serious (0.7)"]
    assert (cells(grid, "Severity"), cells(grid, "Rank")) == (["1.28"], ["needs a life"])
    grid = turn_to(user, tab, LIFE)
    user.click_cell(grid, 0, "shape")
    user.type("2\t\t8\t\t\t\t8\n")
    assert cells(grid, "Probability") == ["0.1"]
    assert (
        "Maintain Pump first: its index of criticality (IOC) is 0.128" in tab.summary.toPlainText()
    )


def test_the_slider_moves_the_ranks_ahead_and_undoes(user):
    tab = user.open("combined-cycle", "fmeca")
    grid = tab.grids[SHEET]
    assert cells(grid, "Rank ahead") == ["4", "2", "3", "1"]
    shades = [colour.lightness() for colour in cells(grid, "Rank", Qt.ItemDataRole.BackgroundRole)]
    assert shades == sorted(set(shades), reverse=True)
    QTest.keyClick(tab.dates.controls["years_ahead slider"], Qt.Key.Key_PageDown)
    user.wait()
    assert user.study.only(FmecaSheet).years_ahead == pytest.approx(2.1)
    assert cells(grid, "Rank ahead") == ["4", "3", "2", "1"]
    user.document.undo()
    user.wait()
    assert cells(grid, "Rank ahead") == ["4", "2", "3", "1"]


def test_a_score_off_the_scale_is_marked_until_the_scale_has_it(user):
    tab = user.open("linked-fmeca", "fmeca")
    grid = turn_to(user, tab, SEVERITY)
    user.click_cell(grid, 0, "f3")
    user.type("0.9\n")
    assert grid.model.problems[0, "f3"].code == "off_the_scale"
    assert cells(grid, "Rank")[:3] == ["bad cell", "1", "2"]
    user.click_cell(turn_to(user, tab, SCALES), 16, "factor")
    user.type("f3\tMonthly\t0.9\n")
    assert not grid.model.problems
    assert (cells(grid, "Rank")[0], cells(grid, "F3 Frequency")[0]) == ("1", "Monthly (0.9)")


def test_a_link_shows_its_range_follows_a_rename_and_reports_a_deletion(user):
    seals = LINKED.build().find(LifeData, "seals").changed(id="0123456789ab")
    example = user.open("combined-cycle", "fmeca")
    user.document.put(seals, "")
    grid = turn_to(user, example, LIFE)
    user.click_cell(grid, 2, "source")
    user.paste("feed pump seals\t\t")
    assert " to " in cells(grid, "Range")[2]
    assert grid.view.currentIndex().row() == 2
    user.document.put(seals.changed(name="Glands"), "")
    user.wait()
    assert cells(grid, "Life from")[2] == "Glands"
    user.document.put(seals.changed(time_unit="starts"), "")
    user.wait()
    assert grid.model.problems[2, "source"].code == "source_not_fitted"
    user.document.edit(user.study.without(seals.id), "")
    user.wait()
    assert cells(grid, "Life from")[2] == "(deleted)"
    assert cells(grid, "Rank") == ["3", "2", "source deleted", "1"]


def test_rows_are_grouped_by_subsystem(user):
    tab = user.open("linked-fmeca", "fmeca")
    grid = tab.grids[SHEET]
    user.click_cell(grid, 0, "item")
    grid.sort()
    tab.group_by_subsystem()
    user.wait()
    assert cells(grid, "Subsystem") == ["Air and gas"] * 2 + ["Feedwater"] * 3 + ["Electrical"] * 2
    assert grid.model.overlay.group_starts == {2, 5}


def test_a_sheet_is_imported_and_exported_with_its_results(user, tmp_path):
    from python_calamine import CalamineWorkbook

    tab = user.open(Study(), "fmeca")
    user.dialogs.paths = [RESOURCES / "examples" / "combined_cycle_fmeca.csv", tmp_path / "s.xlsx"]
    tab.offers()[0].act()
    user.wait()
    tab.grids[SHEET].export()
    rows = CalamineWorkbook.from_path(tmp_path / "s.xlsx").get_sheet_by_index(0).to_python()
    header = next(row for row in rows if "Rank" in row)
    below = rows[rows.index(header) + 1 :]
    assert [row[header.index("Rank")] for row in below[:4]] == [4, 3, 2, 1]


def test_the_report_has_the_sheet_in_landscape(application, tmp_path):
    PdfReport(compose_report(LINKED.build(), ["fmeca"])).write(tmp_path / "r.pdf")
    page = next(p for p in PdfReader(tmp_path / "r.pdf").pages if "Fatigue" in p.extract_text())
    assert page.mediabox.width > page.mediabox.height


def test_ranks_and_their_ioc_are_in_view_on_a_small_screen(user):
    grid = user.open("linked-fmeca", "fmeca").grids[SHEET]
    last = grid.view.columnAt(grid.view.viewport().width() - 1)
    in_view = range(last if last >= 0 else grid.model.columnCount())
    headings = {grid.model.headerData(at, Qt.Orientation.Horizontal) for at in in_view}
    assert headings >= {"Rank", "IOC", "Rank ahead", "IOC ahead", "Item", "Severity"}
    narrow = grid.view.columnWidth(0)
    user.click_cell(grid, len(grid.model.table), "item")
    user.type("Fan\n")
    assert grid.view.columnWidth(0) > grid.fontMetrics().horizontalAdvance("to be scored") > narrow


def test_a_level_is_completed_from_its_first_letters_but_a_score_is_not(user):
    grid = turn_to(user, user.open("linked-fmeca", "fmeca"), SEVERITY)
    user.click_cell(grid, 0, 3)
    user.type("crit\n0.4\n")
    assert cells(grid, "F1 Size of effect")[:2] == ["Critical loss (1)", "Function lost (0.4)"]


def test_repair_times_are_not_offered_as_a_life(user):
    tab = user.open("station", "fmeca")
    user.pick(tab.dates, "ranked_by", "loss")
    grid = turn_to(user, tab, LINKS)
    user.click_cell(grid, 0, "source")
    offered = grid.view.choices_at(grid.view.currentIndex()).values()
    assert "Boiler: failures" in offered
    assert "Boiler: repairs" not in offered


def test_a_new_sheet_opens_on_its_first_page(user):
    tab = user.open("station", "fmeca")
    tab.pages.setCurrentIndex(CHARTS)
    user.open(Study(), "fmeca").offers()[1].act()
    assert tab.grids[SHEET].isVisible()
