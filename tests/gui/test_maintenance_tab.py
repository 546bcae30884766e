import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from engine.study.file import decode_study, encode_study
from engine.study.kinds.life import LifeData
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.maintenance import compare_scenarios
from engine.study.model import Study

MECHANISMS, HISTORY, HAZARDS, MODES, SCENARIOS, COMPARISON, SURENESS = range(7)
CONTROL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def tab(user):
    return user.open("pumped-storage", "maintenance")


def turn(user, step):
    tab = user.window.tab("maintenance")
    tab.views.setCurrentWidget(tab.detail)
    steps = tab.steps
    steps.setCurrentIndex(step)
    user.wait()
    return steps.currentWidget()


def plan(user):
    return user.study.only(MaintenancePlan)


def push(user, parent, text):
    next(one for one in parent.findChildren(QPushButton) if one.text() == text).click()
    user.wait()


def go_there(user, tab):
    tab.outlook.summary.anchorClicked.emit(QUrl("offer:0"))
    user.wait()


def choose(user, box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())
    user.wait()


def test_a_newcomer_is_led_from_nothing_to_a_cycle(user):
    tab = user.open(Study(), "maintenance")
    push(user, tab, "Type mechanisms")
    user.type("Turbine\tRunner\tWear\n")
    assert "“Wear” has no curve" in tab.outlook.summary.toPlainText()
    go_there(user, tab)
    assert tab.steps.currentIndex() == HAZARDS
    user.type("2\t20\n")
    go_there(user, tab)
    user.type("\tA-A\t4\t160\n")
    go_there(user, tab)
    user.type("1000\n")
    assert "Overhaul every 8 years" in tab.outlook.summary.toPlainText()
    push(user, tab, "Next step")
    assert "10 a year (20%) under" in tab.steps.currentWidget().summary.toPlainText()
    assert decode_study(encode_study(user.study)) == user.study
    user.choose("undo")
    assert "cost of a failure is missing" in tab.steps.currentWidget().summary.toPlainText()


def test_an_exclusion_shows_its_reason_and_can_be_overruled(user, tab):
    grid, before = turn(user, MECHANISMS).grid, tab.outlook.summary.toPlainText()
    verdict = grid.model.columnCount() - 1
    assert "a B inspection can mend it" in grid.model.text(5, verdict)
    user.click_cell(grid, 5, "include")
    user.type("yes\n")
    assert grid.model.text(5, verdict) == "In scope"
    assert tab.outlook.summary.toPlainText() != before


def test_history_and_modes_follow_a_rename(user, tab):
    before = compare_scenarios(user.study).today.outcome
    user.click_cell(turn(user, MECHANISMS).grid, 18, "component")
    user.type("Blow-down air\t\tCracking\n")
    assert plan(user).history.text(12, "mechanism") == "Cracking"
    assert "Blow-down air" in plan(user).modes.texts("component")
    assert compare_scenarios(user.study).today.outcome == before


def test_an_added_interval_updates_the_curve(user, tab):
    step = turn(user, HISTORY)
    step.menu.aboutToShow.emit()
    step.menu.actions()[1].trigger()
    user.type("10\n")
    assert compare_scenarios(user.study).counted[1].curve.a2 == pytest.approx(0.0002 * 3 / 2.023)
    assert step.summary.listing.fields[-1].values == [10]
    grid = turn(user, HAZARDS).grid
    assert grid.model.text(1, grid.model.columnCount() - 1) == "Updated by Bayes"


def test_two_points_become_coefficients(user, tab):
    step = turn(user, HAZARDS)
    user.click_cell(step.grid, 1, "a2")

    def fill_in(dialog):
        dialog.show()
        QTest.qWaitForWindowActive(dialog)
        user.enter(dialog.form, "second_reliability", "99")
        assert dialog.curve() is None and dialog.isVisible()
        user.enter(dialog.form, "second_reliability", "85")  # Enter in the last field accepts
        return bool(dialog.result())

    user.dialogs.handlers = [fill_in]
    push(user, step, "Work out the coefficients…")
    curve = compare_scenarios(user.study).counted[1].curve
    assert curve.reliability([5, 15]) == pytest.approx([0.97, 0.85], abs=1e-4)  # 4 digits


def test_a_link_that_loses_its_fit_is_marked(user, tab):
    grid = turn(user, HAZARDS).grid
    user.document.put(user.study.only(LifeData).changed(time_unit="starts"), "")
    user.wait()
    assert grid.model.problems[12, "life_data"].code == "no_fit"


def test_the_matrix_edits_the_modes(user, tab):
    matrix = turn(user, MODES).matrix
    user.click_cell(matrix, 0, 6)
    user.type("2 of 4\n")
    assert [matrix.model.text(row, 6) for row in (0, 1, 4)] == ["2 of 4", "1 of 4", ""]
    assert compare_scenarios(user.study).today.schedule.plant.installed[4] == 4
    user.type("two\n")
    assert matrix.model.text(1, 6) == "two"
    assert "2 of 3" in matrix.model.problems[1, "needs_4"].remedy
    user.choose("undo")
    user.click_cell(matrix, 8, 0)
    user.type("Standby\t5\n")
    assert matrix.model.problems[8, "mode"].message == "This mode needs no component."
    user.click_cell(matrix, 8, 2)
    user.type("1\n")
    assert compare_scenarios(user.study).modes[-1] == "Standby"


def test_the_template_gives_eight_modes_and_a_list_imports_into_the_matrix(user, tab, write):
    step = turn(user, MODES)
    user.dialogs.answers = [0]
    step.template.click()
    needed = compare_scenarios(user.study).today.schedule.plant.needed
    assert needed.shape == (8, 9)
    assert needed.all()
    user.dialogs.paths = [write("m.csv", "mode,component,installed\nRun,Brake,\nRun,Governor,2\n")]
    next(one for one in step.matrix.view.actions() if one.text() == "Import…").trigger()
    user.wait()
    assert [step.matrix.model.text(0, at) for at in (0, 2, 5, 10)] == ["Run", "", "1 of 2", "1"]
    assert step.matrix.messages.problems[0].code == "component_in_no_mode"


def test_a_bad_pattern_is_marked_and_kept(user, tab):
    step = turn(user, SCENARIOS)
    user.click_cell(step.grid, 1, "pattern")
    user.type("A-B-B\n")
    assert step.grid.model.problems[1, "pattern"].code == "bad_pattern"
    assert not step.ranking.isVisible()
    user.press(Qt.Key.Key_Z, CONTROL)
    assert len(step.ranking.listing) == 4
    assert step.ranking.isVisible()


def test_the_comparison_follows_its_settings(user, tab):
    step = turn(user, COMPARISON)
    user.enter(step.form, "reliability_floor", "72")
    assert "The floor of 72% sets that cycle" in step.summary.toPlainText()
    choose(user, step.choices["subject"], "Component: Inlet valve")
    choose(user, step.choices["as_entered"], "As entered")
    chart = step.right.currentWidget().figure
    assert chart.caption == "Component: Inlet valve"
    assert "Six years" in [getattr(series, "label", "") for series in chart.series]
    user.enter(step.form, "reliability_floor", "99.9")
    assert "No pattern keeps" in step.summary.toPlainText()
    assert "No cycle from 1 to 20 years" in turn(user, SURENESS).summary.toPlainText()


def test_the_tornado_follows_the_share_and_the_pattern(user, tab):
    step = turn(user, SURENESS)
    user.enter(step.form, "variation", "50")
    choose(user, step.choices["pattern"], "A-B-B-B-A")
    assert "50% off, the best cycle of A-B-B-B-A" in step.summary.toPlainText()


@pytest.mark.parametrize(("step", "name"), [(MODES, "matrix"), (SCENARIOS, "grid")])
def test_an_exported_table_imports_unchanged(user, tab, tmp_path, step, name):
    grid = getattr(turn(user, step), name)
    before = compare_scenarios(user.study).today.outcome
    commands = {one.text(): one for one in grid.view.actions()}
    user.dialogs.paths = [tmp_path / "table.xlsx"] * 2
    commands["Export…"].trigger()
    grid.view.selectAll()
    grid.delete_rows()
    assert not len(getattr(plan(user), grid.field))
    commands["Import…"].trigger()
    user.wait()
    assert compare_scenarios(user.study).today.outcome.cput == pytest.approx(before.cput)
