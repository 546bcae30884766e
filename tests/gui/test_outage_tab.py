import numpy as np
import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from engine.study.kinds.load import Load
from engine.study.kinds.outage import OutageCase, UnitTable
from engine.study.markov.templates import derated_model
from engine.study.model import Study


def findings(tab):
    return " ".join(finding.text for finding in tab.results.section.findings)


@pytest.fixture
def tab(user):
    tab = user.open(Study().put(OutageCase(name="Today")), "outage")
    user.click_cell(tab.units, 0, "name")
    user.paste("G\t100\t2\t900\t100\n")
    return tab


def test_pasted_units_meet_a_constant_and_an_hourly_load(user, tab):
    assert "200 MW or more is out 1% of the time" in findings(tab)
    assert tab.units.model.data(tab.units.model.index(0, 5)) == "0.1"  # the FOR that is implied
    tab.inputs.setCurrentIndex(1)
    user.enter(tab.load_form, "peak_mw", "80")
    assert "Load is lost for 87.6 h in 8,760 h" in findings(tab)
    user.enter(tab.load_form, "peak_mw", "")
    user.click_cell(tab.load, 0, "load_mw")
    user.paste("80\n150\n")
    assert "Load is lost for 0.2 h in 2 h" in findings(tab)
    user.enter(tab.chart_form, "read_out_mw", "100")
    assert "100 MW or more is out 19% of the time" in findings(tab)


def test_an_empty_cell_in_a_pasted_load_is_a_gap(user, tab):
    tab.inputs.setCurrentIndex(1)
    user.click_cell(tab.load, 0, "load_mw")
    user.paste("80\n90\n\n150\n")
    (problem,) = tab.results.section.problems
    assert (problem.code, problem.place.item, problem.place.row) == ("gap_in_load", Load.kind(), 2)


def test_one_click_copies_a_case_with_scaled_failure_rates(user, tab):
    copy = tab.case_form.findChild(QPushButton)
    QTest.mouseClick(copy, Qt.MouseButton.LeftButton)
    user.type("0.5\n")
    assert [case.name for case in user.study.all(OutageCase)] == ["Today", "Today, failures × 0.5"]
    assert "has 9.47 MW less out than “Today”" in findings(tab)  # 200 × (1/10 − 1/19)
    user.choose("undo")
    user.choose("undo")
    assert len(user.study.all(OutageCase)) == 1


def test_a_faulty_model_leads_to_its_own_tab(user):
    model = derated_model()
    model = model.changed(transitions=model.transitions.without([3, 5]))
    case = OutageCase(units=UnitTable.of(capacity_mw=[100], model=[model.id]))
    (problem,) = user.open(Study().put(model, case), "outage").results.section.problems
    user.window.reveal(problem.place)
    assert (problem.code, user.document.tab) == ("absorbing_state", "markov")


def test_a_large_system_can_be_cancelled_and_the_grid_still_edits(user, tab, qtbot):
    sizes = np.arange(1, 20_001) % 1999 + 1.0
    units = UnitTable.of(capacity_mw=sizes, **{"for": np.full(len(sizes), 0.1)})
    before = tab.results.section
    user.document.put(tab.items.current().changed(units=units), "")
    qtbot.waitUntil(user.window.progress.isVisible, timeout=20_000)
    QTest.mouseClick(user.window.progress.cancel, Qt.MouseButton.LeftButton)
    user.wait()
    assert tab.results.section is before
    user.choose("undo")
    assert "200 MW or more" in findings(tab)


def test_the_chart_of_a_large_system_comes_before_its_importance(user, tab):
    shown = []
    tab.results.shown.connect(lambda section: shown.append({b.title for b in section.blocks}))
    case = tab.items.current()
    large = case.changed(units=case.units.with_text(0, "count", "400"))
    user.document.edit(user.study.put(large, Load(peak_mw=35_000.0)), "")
    user.wait()
    assert [("Probability" in one, "Importance" in one) for one in shown] == [(1, 0), (1, 1)]


def test_a_large_ranking_returns_after_undo_and_after_cancel(user):
    units = UnitTable.of(capacity_mw=[10, 20], count=[400, 1], mttf_h=[900] * 2, mttr_h=[100] * 2)
    load = Study().only(Load).changed(peak_mw=3500)
    tab = user.open(Study().put(OutageCase(units=units), load), "outage")
    user.click_cell(tab.units, 0, "count")
    user.type("4\n")
    user.choose("undo")
    assert "matters most" in findings(tab)
    tab.results.shown.connect(user.context.worker.cancel)
    user.enter(tab.chart_form, "read_out_mw", "400")
    assert "matters most" not in findings(tab)
    tab.results.summary.anchorClicked.emit(QUrl("offer:0"))
    user.wait()
    assert "matters most" in findings(tab)
    assert "Rank the units" not in tab.results.summary.toPlainText()


def test_a_new_case_or_unit_comes_into_view_from_the_load_page(user, tab):
    tab.inputs.setCurrentIndex(1)
    tab.offers()[0].act()
    assert tab.units.view.hasFocus()
    tab.inputs.setCurrentIndex(1)
    markov = user.go_to("markov")
    markov.offers()[0].act()
    markov.use_in_outage_chart()
    user.wait()
    assert tab.units.isVisible()
    assert (tab.items.current().name, tab.units.view.currentIndex().row()) == ("Today", 1)


def test_a_deleted_model_is_said_to_be_so_and_its_id_stays_hidden(user):
    markov = user.open(Study(), "markov")
    markov.offers()[0].act()
    markov.use_in_outage_chart()
    markov.items.delete()
    grid = user.go_to("outage").units
    user.click_cell(grid, 0, "model")
    assert grid.view.currentIndex().data() == "(deleted)"
    assert "model was deleted" in grid.messages.toPlainText()
    user.type("Steam\n")
    assert "There is no Markov model “Steam”" in grid.messages.toPlainText()
