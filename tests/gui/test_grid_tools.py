"""Finding, filtering and moving in the grid, as in a spreadsheet."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.report.blocks import Field
from engine.study.kinds.events import OutageLog
from engine.study.kinds.history.history import WorkHistory
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.model import Info, Study
from gui.grid.editor import Grid
from gui.grid.filter_menu import MOST_VALUES_LISTED
from gui.grid.filters import ColumnFilter
from gui.grid.model import FIRST, Computed, Overlay
from gui.widgets.form import Form
from gui.widgets.sheet import leap

CONTROL = Qt.KeyboardModifier.ControlModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier
LEFT_BUTTON = Qt.MouseButton.LeftButton
GROUPS = ["Pump A", "Fan", "pump B", "", "Fan", "Pump A"]


@pytest.fixture
def grid(user):
    times = [30, 10, 40_000, 20, 50, 60]
    table = LifeTable.of(time=times, state=list("FSFFSF"), group=GROUPS)
    return user.open(Study().put(LifeData(name="Pumps", table=table))).grid


def texts(user, key):
    table = user.study.only(LifeData).table
    return [table.text(row, key) for row in range(len(table))]


def column_of(grid, key):
    return [shown.key for shown in grid.model.columns].index(key)


def cell(grid):
    return grid.current_row(), grid.model.columns[grid.view.current_column()].key


def row_numbers(grid):
    rows = range(grid.model.rowCount())
    return "".join(grid.model.headerData(row, Qt.Orientation.Vertical) for row in rows)


def open_filter(grid, key):
    header, at = grid.view.header, column_of(grid, key)
    grid.view.go_to(0, at)
    edge = header.sectionViewportPosition(at) + header.sectionSize(at)
    QTest.mouseClick(header.viewport(), LEFT_BUTTON, pos=QPoint(edge - 9, header.height() - 9))
    return QApplication.activePopupWidget()


def listed(menu):
    return [menu.values.item(at).text() for at in range(menu.values.count())]


@pytest.fixture
def fans(user, grid):
    """The grid with its rows 2 and 5 alone."""
    user.click_cell(grid, 1, "group")
    grid.filter_by_cell()
    assert row_numbers(grid) == "25*"
    return grid


def test_find_goes_round_the_matches_and_escape_returns_to_the_grid(user, grid):
    user.click_cell(grid, 1, "time")
    user.press(Qt.Key.Key_F, CONTROL)
    user.type("pump\n")
    assert (cell(grid), grid.finder.outcome.text()) == ((2, "group"), "Match 2 of 3")
    user.type("\n\n")
    assert cell(grid) == (0, "group")
    user.press(Qt.Key.Key_Return, SHIFT)
    assert cell(grid) == (5, "group")
    user.press(Qt.Key.Key_Escape)
    assert grid.view.hasFocus()
    assert not user.document.is_modified


@pytest.mark.parametrize(("words", "found"), [("40,000", (2, "time")), ("suspen", (1, "state"))])
def test_find_goes_by_what_a_cell_shows(user, grid, words, found):
    grid.finder.open()
    user.type(words + "\n")
    assert cell(grid) == found


@pytest.mark.parametrize(
    ("box", "wanted", "groups"),
    [
        ("", "pump", [r"\1 A", "Fan", r"\1 B", "", "Fan", r"\1 A"]),
        ("match_case", "pump", ["Pump A", "Fan", r"\1 B", "", "Fan", "Pump A"]),
        ("whole_cell", "pump", GROUPS),
        ("one_column", "pump", GROUPS),
        ("", ".", GROUPS),
    ],
)
def test_replace_all_is_literal_and_one_step_to_undo(user, grid, box, wanted, groups):
    user.click_cell(grid, 0, "time")
    user.press(Qt.Key.Key_H, CONTROL)
    user.type(wanted)
    grid.finder.replacement.setText(r"\1")
    if box:
        getattr(grid.finder, box).setChecked(True)
    grid.finder.replace_all()
    assert texts(user, "group") == groups
    user.document.undo()
    assert not user.document.is_modified


def test_replace_changes_one_cell_and_goes_on(user, grid):
    grid.finder.open(replacing=True)
    user.type("Suspended\n")
    grid.finder.replacement.setText("Failed")
    grid.finder.replace()
    assert (texts(user, "state"), cell(grid)) == (list("FFFFSF"), (4, "state"))


def test_filters_of_two_columns_combine_and_leave_the_study_alone(user, grid):
    menu = open_filter(grid, "group")
    assert listed(menu) == ["(blank)  (1)", "Fan  (2)", "Pump A  (2)", "pump B  (1)"]
    menu.values.item(1).setCheckState(Qt.CheckState.Unchecked)
    menu.accept()
    assert row_numbers(grid) == "1346*"
    menu = open_filter(grid, "time")
    assert listed(menu) == ["20  (1)", "30  (1)", "60  (1)", "40000  (1)"]
    menu.low.setText("30")
    menu.high.setText("many")
    menu.accept()
    assert "Enter a number" in menu.note.text()
    menu.high.setText("60")
    menu.accept()
    assert row_numbers(grid) == "16*"
    assert grid.filter_bar.words.text().startswith("2 of 6 rows: Time")
    assert not user.document.is_modified
    grid.filter_bar.clearing.trigger()
    assert row_numbers(grid) == "123456*"


def test_a_search_in_the_filter_keeps_what_it_finds(grid):
    menu = open_filter(grid, "group")
    QTest.keyClicks(menu.search, "PUMP")
    QTest.keyClick(menu.search, Qt.Key.Key_Return)
    assert row_numbers(grid) == "136*"


@pytest.mark.parametrize(
    ("command", "times"),
    [
        ("clear", ["30", "", "40000", "20", "", "60"]),
        ("fill_down", ["30", "10", "40000", "20", "10", "60"]),
        ("paste", ["30", "7", "40000", "20", "7", "60"]),
        ("delete_rows", ["30", "40000", "20", "60"]),
    ],
)
def test_no_command_touches_a_hidden_row(user, fans, command, times):
    user.click_cell(fans, 0, "time")
    fans.view.selectColumn(column_of(fans, "time"))
    fans.view.copy()
    assert QApplication.clipboard().text() == "10\n50\n"
    QApplication.clipboard().setText("7\n")
    getattr(fans, command)()
    assert texts(user, "time") == times


def test_a_paste_over_hidden_rows_is_refused(user, fans):
    user.click_cell(fans, 0, "time")
    user.paste("1\n2\n")
    assert user.dialogs.told[0].code == "hidden_rows"
    assert not user.document.is_modified
    user.click_cell(fans, 2, "time")
    user.paste("1\n2\n")
    assert row_numbers(fans) == "2578*"


def test_rows_stay_in_view_while_they_are_edited(user, fans):
    user.click_cell(fans, 1, "group")
    user.type("Mill\nNew\n")
    assert texts(user, "group") == [*GROUPS[:4], "Mill", "Pump A", "New"]
    assert row_numbers(fans) == "257*"
    user.click_cell(fans, 1, "group")
    fans.insert_rows()
    assert row_numbers(fans) == "2568*"


def test_a_problem_in_a_hidden_cell_is_brought_into_view(user, fans):
    fans.hide_columns(["time"])
    data = user.study.only(LifeData)
    user.window.reveal(data.located(data.table).place(3, "time"))
    assert cell(fans) == (3, "time")


def test_rows_are_filtered_from_outside_until_the_user_clears_it(grid, qtbot):
    grid.show_only(np.arange(6) > 3, "High risk")
    assert (row_numbers(grid), grid.filter_bar.words.text()) == ("56*", "2 of 6 rows: High risk")
    with qtbot.waitSignal(grid.filter_cleared):
        grid.filter_bar.clear()
    assert row_numbers(grid) == "123456*"


@pytest.mark.parametrize("keys", [(Qt.Key.Key_D, CONTROL), (Qt.Key.Key_V, CONTROL)])
def test_filling_a_whole_column_adds_no_row(user, grid, keys):
    QApplication.clipboard().setText("30")
    user.click_cell(grid, 0, "time")
    grid.view.selectColumn(column_of(grid, "time"))
    user.press(*keys)
    assert texts(user, "time") == ["30"] * 6


def test_a_leap_stops_where_excel_s_does():
    filled = np.array([letter == "x" for letter in "xxx..xx.x.."])
    assert [leap(filled, at, 1) for at in range(11)] == [2, 2, 5, 5, 5, 6, 8, 8, 10, 10, 10]
    assert [leap(filled, at, -1) for at in range(11)] == [0, 0, 0, 2, 2, 2, 5, 6, 6, 8, 8]


def test_control_and_an_arrow_leaps_and_shift_selects_on_the_way(user, grid):
    user.click_cell(grid, 0, "group")
    user.press(Qt.Key.Key_Down, CONTROL)
    assert cell(grid) == (2, "group")
    user.press(Qt.Key.Key_Down, CONTROL | SHIFT)
    assert grid.selected_rows().tolist() == [2, 3, 4]
    user.press(Qt.Key.Key_Left, CONTROL)
    assert (cell(grid), grid.selected_rows().tolist()) == ((4, "state"), [4])


def test_the_first_column_stays_in_view_and_hides_no_current_cell(user, grid):
    view, last = grid.view, grid.model.columnCount() - 1
    for at in range(1, last + 1):
        view.setColumnWidth(at, 500)
    user.wait()
    first_cells = view.viewport().geometry()
    first_cells.setWidth(view.columnWidth(0) - 2)
    first_cells.setTop(first_cells.top() + view.rowHeight(0))
    before = view.grab(first_cells).toImage()
    view.go_to(0, last)
    assert view.columnViewportPosition(0) < -500
    assert view.grab(first_cells).toImage() == before
    view.go_to(0, 1)
    assert view.columnViewportPosition(1) == view.columnWidth(0)
    view.go_to(0, last)
    spot = QPoint(9, view.header.height() + view.rowViewportPosition(3) + 4)
    QTest.mouseClick(view.frozen, LEFT_BUTTON, pos=spot)
    user.type("21\n")
    assert texts(user, "time")[3] == "21"


def test_typing_on_a_result_is_answered_and_in_the_new_row_goes_to_its_first_input(user, grid):
    result = Computed(Field("Rank", [3, 1, 6, 2, 4, 5]), FIRST)
    grid.show_overlay(Overlay(grid.model.table, [result]))
    assert cell(grid) == (0, "time")
    user.click_cell(grid, 0, 0)
    user.type("6")
    assert "cannot be edited" in user.window.statusBar().currentMessage()
    assert cell(grid) == (0, "Rank")
    user.click_cell(grid, 6, 0)
    user.type("70\n")
    assert texts(user, "time")[6] == "70"


def test_a_filter_does_not_outlive_its_study(user, fans):
    user.open(user.study)
    assert (row_numbers(fans), cell(fans)) == ("123456*", (0, "time"))


def test_a_range_of_dates_takes_in_the_whole_of_its_last_day(user):
    starts = ["2024-03-04 23:59", "2024-03-05", "2024-03-06 23:59:59", "2024-03-07", "soon"]
    table = type(OutageLog().table).from_rows(["start"], zip(starts))
    grid = user.open(Study().put(OutageLog(table=table))).grid
    menu = open_filter(grid, "start")
    menu.low.setText("2024-03-05")
    menu.high.setText("2024-03-06")
    menu.accept()
    assert row_numbers(grid) == "23*"


def test_a_result_is_filtered_by_its_value(grid):
    result = Computed(Field("Risk", np.array([0.3, 1200.4, np.nan, 2, 5000, 0.1])), FIRST)
    grid.show_overlay(Overlay(grid.model.table, [result]))
    grid.filter_bar.apply("Risk", ColumnFilter(low=2, high=1200.5))
    assert row_numbers(grid) == "24*"


def test_amounts_are_typed_as_people_write_them_and_keep_their_separators(user, grid):
    user.click_cell(grid, 0, "time")
    user.type("3.5M\n")
    assert grid.model.index(0, column_of(grid, "time")).data() == "3,500,000"
    user.document.edit(user.study.changed(info=Info(currency="원")).put(MaintenancePlan()), "Add")
    form = Form(user.context, lambda: user.study.only(MaintenancePlan))
    form.money("failure_cost", "Cost")
    form.refresh()
    entry = form.controls["failure_cost"]
    entry.selectAll()
    entry.insert("30억 원")
    entry.editingFinished.emit()
    assert (form.subject().failure_cost, entry.text()) == (3e9, "3,000,000,000")
    form.close()


def test_a_cost_typed_with_its_own_scale_is_kept_in_the_study_s_currency(user):
    user.open(Study(Info(currency="million won")).put(WorkHistory(id="orders")), "data")
    costs = Grid(user.context, lambda: user.study.only(WorkHistory), "table")
    costs.refresh()
    for row, typed in enumerate(("30억", "250")):
        costs.model.setData(costs.model.index(row, column_of(costs, "cost")), typed)
        costs.refresh()
    assert user.study.only(WorkHistory).table.numbers("cost").tolist() == [3000, 250]
    costs.close()


@pytest.mark.parametrize("more", [0, 1, 25])
def test_a_filter_counts_the_values_that_it_has_no_room_for_and_a_search_finds_them(user, more):
    groups = [f"Tag {number:04}" for number in range(MOST_VALUES_LISTED + more)]
    table = LifeTable.of(time=[5] * len(groups), group=groups)
    menu = open_filter(user.open(Study().put(LifeData(table=table))).grid, "group")
    assert menu.values.count() == len(groups) - more
    assert menu.note.text().partition(".")[0] == (f"{more} more are not listed" if more else "")
    QTest.keyClicks(menu.search, groups[-1])
    assert (listed(menu), menu.note.text()) == ([f"{groups[-1]}  (1)"], "")
    menu.close()
