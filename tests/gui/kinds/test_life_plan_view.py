from datetime import date, timedelta

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from engine.study.kinds.life import LifeData
from engine.study.life.plan import plan_of
from engine.study.model import Study
from tests.engine.report.test_life_section import life
from tests.engine.study.test_life_plan import COSTS, CSV, seals


def mark(user, form, reason, state):
    QTest.mouseClick(form.controls["reasons"].button(reason, state), Qt.MouseButton.LeftButton)
    user.wait()


def words_of(form):
    return " ".join(one.text() for one in form.findChildren(QLabel) if one.isVisible())


def test_a_dated_list_of_seals_reaches_its_age_and_stock(user, write):
    user.dialogs.paths.append(write("seals.csv", CSV))
    user.dialogs.handlers = [lambda dialog: True, lambda dialog: False]  # import; "Not now"
    user.go_to("weibull").offers()[0].act()
    tab = user.go_to("weibull")
    form = tab.forms[LifeData]
    assert "Is “Leak” a failure or not?" in tab.results.summary.toPlainText()
    mark(user, form, "Leak", "F")
    mark(user, form, "Upgrade", "S")
    user.enter(form, "as_of", "2023-01-01")
    user.enter(form, "plan.planned_cost", "1,000")
    user.type("\t12000\n")
    expected, said = plan_of(seals(plan=COSTS)), tab.results.summary.toPlainText()
    assert said.startswith(f"Replace at {expected.replacement.age:.0f} days")
    assert f"Hold {expected.stock.spares.stock} spares" in said


def test_a_mark_can_be_changed_and_undone(user):
    tab = user.open(Study().put(seals()), "weibull")
    form = tab.forms[LifeData]
    mark(user, form, "Upgrade", "F")
    assert "rests on 4 failures" in tab.results.summary.toPlainText()
    user.document.undo()
    user.wait()
    assert "rests on 3 failures" in tab.results.summary.toPlainText()
    assert [form.controls["reasons"].button("Upgrade", s).isChecked() for s in "FS"] == [
        False,
        True,
    ]


def test_a_planned_cost_above_the_failure_cost_is_named_at_its_field(user):
    form = user.open(Study().put(seals(plan=COSTS)), "weibull").forms[LifeData]
    assert "above the failure cost" not in words_of(form)
    user.enter(form, "plan.planned_cost", "20000")
    (said,) = (one for one in form.findChildren(QLabel) if "is above the failure" in one.text())
    assert said.isVisible()
    assert said.height() >= said.heightForWidth(said.width())


def test_repaired_equipment_is_offered_no_replacement_or_calculator(user):
    data = life([300, 700, 900], columns={"state": "FFS", "entry": [0, 300, 700]})
    form = user.open(Study().put(data.changed(repaired=True)), "weibull").forms[LifeData]
    shown = {path for path, control in form.controls.items() if control.isVisible()}
    assert shown == {"fit.method", "fit.bounds", "fit.confidence"}


def test_the_grid_shows_the_ages_and_states_that_the_dates_give(user):
    grid = user.open(Study().put(seals())).grid

    def cells(row):
        return [grid.model.index(row, at).data() for at in range(6)]

    assert cells(0) == ["A", "2020-01-01", "2021-02-04", "Leak", "400", "Failed"]
    assert cells(5)[4:] == ["30", "Suspended"]
    user.click_cell(grid, 0, "removed")
    user.type("2020-04-10\n")
    assert cells(0)[4] == "100"


def test_one_dialog_after_the_import_proposes_the_reasons_and_takes_the_costs(user, write):
    def ago(days):
        return date.today() - timedelta(days)

    lives = [
        (400, "Bearing failed"),
        (500, "Noisy"),
        (600, "Noisy"),
        (300, "Planned change of unit"),
    ]
    rows = [f"FN-{days},{ago(days + 90)},{ago(90)},{why}" for days, why in lives]
    text = "\n".join(["Blower,Date fitted,Date removed,Reason", *rows, f"FN-7,{ago(700)},,"])

    def answer(dialog):
        dialog.show()
        QTest.qWaitForWindowExposed(dialog)
        dialog.activateWindow()
        QTest.qWaitForWindowActive(dialog)
        assert "Planned change of unit (1)" in words_of(dialog)
        for cost in ("1000", "9000"):
            QTest.keyClicks(dialog.focusWidget(), cost)
            QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
        return dialog.result() == dialog.DialogCode.Accepted

    user.dialogs.handlers = [lambda dialog: True, answer]
    user.window.open_file(write("bearings.csv", text))
    user.wait()
    data = user.study.only(LifeData)
    assert list(data.filled.texts("state")) == list("FFFSS")
    assert data.filled.numbers("time")[-1] == 700
    assert (data.plan.planned_cost, data.plan.failure_cost) == (1000, 9000)
    assert "past that age: FN-7." in user.window.tab("weibull").results.summary.toPlainText()
