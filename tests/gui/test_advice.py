import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt, QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from engine.core.resources import RESOURCES
from engine.report.maintenance.advice import describe_advice
from engine.study.file import decode_study, encode_study
from engine.study.kinds.events import EventTable, OutageLog
from engine.study.kinds.fmeca import FmecaSheet
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.maintenance.advice import advise_plan
from engine.study.maintenance.answers import answers_of
from engine.study.model import Study
from engine.tables.reading import read_table
from gui.grid.editor import Grid
from tests.simulated_plant import Station, power_law

STATION = Station(
    [power_law("보일러", 3, 9, 80), power_law("제어", 1, 2, 6)], 3, 12, 1500, 500, 0.005
)


@pytest.fixture
def plants_file(write):
    """In Korean, with no capacity, and one word for overhauls and minor inspections."""
    text = STATION.csv(np.random.default_rng(1)).split("\n", 1)[1].replace(",500,", ",")
    for word, korean in (
        ("forced", "고장정지"),
        ("overhaul", "계획예방정비"),
        ("planned", "계획예방정비"),
    ):
        text = text.replace(word, korean)
    return write("log.csv", ("호기,정지일시,병입일시,정지구분,고장설비\n" + text).encode("cp949"))


def answering(user, keys, then=lambda dialog: None):
    def handle(dialog):
        dialog.show()
        QTest.qWaitForWindowActive(dialog)
        QApplication.processEvents()
        user.type(keys)
        then(dialog)
        dialog.accept()
        accepted = bool(dialog.result())
        dialog.hide()
        user.window.activateWindow()
        QTest.qWaitForWindowActive(user.window)
        return accepted

    return handle


def imported(user, path, keys="500\t\t\t1500\t500\t0.005\t", then=lambda dialog: None):
    user.dialogs.handlers = [lambda dialog: True, answering(user, keys, then)]
    user.window.open_file(path)
    user.wait()
    return user.window.tab("maintenance")


def push(user, parent, text):
    next(one for one in parent.findChildren(QPushButton) if one.text() == text).click()
    user.wait()


def test_a_plants_log_reaches_its_advice_with_four_values(user, plants_file):
    page = imported(user, plants_file).advice
    assert page.isVisible()
    assert "Overhaul every 3 years instead of 4 years" in page.verdict.toPlainText()
    assert STATION.true_cost(3) < 1.02 * STATION.true_cost(np.arange(1, 6.5, 0.5)).min()
    assert "보일러 matters most" in page.verdict.toPlainText()
    assert "age is unknown" in page.doubts.toPlainText()
    assert page.pages.currentWidget().figure.title == "Cost against cycle"
    assert advise_plan(user.study).today.annual_cost == pytest.approx(STATION.true_cost(4), 0.15)
    assert decode_study(encode_study(user.study)) == user.study
    user.choose("undo")
    assert [type(item) for item in user.study.items] == [OutageLog]


def test_a_spoken_amount_goes_into_the_currency_named_in_the_same_dialog(user, plants_file):
    def in_millions(dialog):
        for path, text in (("currency", "million won"), ("overhaul_cost", "3 billion")):
            dialog.form.controls[path].setFocus()
            dialog.form.controls[path].selectAll()
            user.type(text + "\t")

    imported(user, plants_file, then=in_millions)
    assert answers_of(user.study).overhaul_cost == 3000


@pytest.mark.parametrize("word", ["Breakdown", "Forced"])
def test_the_stops_are_shown_before_a_needed_capacity_is_typed(user, write, word):
    def look(dialog):
        user.wait()
        assert len(dialog.stops.list.ticked()) == 5
        assert not any(grid.messages.problems for grid in user.window.findChildren(Grid))
        dialog.form.controls["overhaul_cost"].setFocus()
        dialog.accept()
        assert dialog.units.capacities["Unit 1"].controls["capacity"].hasFocus()

    sample = (RESOURCES / "examples" / "outage_export_illustrative.csv").read_text("utf-8")
    user.dialogs.handlers = [lambda dialog: True, answering(user, "", look)]
    user.window.open_file(write("log.csv", sample.replace("Breakdown", word)))
    user.wait()
    assert not user.dialogs.handlers
    assert not user.study.only(OutageLog).capacities
    assert any(grid.messages.problems for grid in user.window.findChildren(Grid))


def test_the_first_cost_that_names_a_currency_sets_it(user, plants_file):
    imported(user, plants_file, keys="500\t\t\t1500\t$40\t5 eur\t")
    assert (user.study.info.currency, answers_of(user.study).failure_cost) == ("$", 40)


def test_the_advice_follows_the_log_and_the_costs(user, plants_file):
    page = imported(user, plants_file).advice
    user.enter(page.form, "asked_cycle", "6")
    assert "May we go to 6 years? No." in page.verdict.toPlainText()
    user.enter(page.form, "overhaul_cost", "2M")
    assert "May we go to 6 years? Yes." in page.verdict.toPlainText()
    assert "have always removed" in page.doubts.toPlainText()
    assert set(user.study.only(FmecaSheet).table.numbers("loss_cost")) == {500}
    before, log = advise_plan(user.study).today.failures_per_year, user.study.only(OutageLog)
    kept = log.table.texts("subsystem") != "제어"
    user.document.put(log.changed(table=log.table.take(kept)), "")
    user.wait()
    assert user.study.only(MaintenancePlan).components == ("보일러",)
    assert advise_plan(user.study).today.failures_per_year < before


def test_a_click_or_a_tick_changes_a_stop(user, plants_file):
    def change(dialog):
        stops, plot = dialog.stops._result.stops, dialog.stops.chart.plot
        across, up = plot.scales
        spot = QPointF(across.place([stops.middle[0]])[0], up.place([0])[0])
        pixel = plot.mapFromScene(plot.box.mapViewToScene(spot))
        QTest.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=pixel)
        user.wait()
        after = dialog.stops._result.stops
        assert np.flatnonzero(after.is_overhaul != stops.is_overhaul).tolist() == [0]
        dialog.stops.list.item(2).setCheckState(Qt.CheckState.Unchecked)
        user.wait()
        assert dialog.stops._result.stops.is_overhaul.sum() == after.is_overhaul.sum() - 1
        user.enter(dialog.units.dates["Unit 2"], "last_overhaul", "2009-05-01")

    imported(user, plants_file, then=change)
    log = user.study.only(OutageLog)
    assert (len(log.ticks), str(log.last_overhaul_of("Unit 2"))) == (2, "2009-05-01")


def test_with_no_costs_it_gives_the_failures_and_asks_on_the_page(user, plants_file):
    page = imported(user, plants_file, keys="").advice
    assert "The cost of an overhaul is missing" in page.verdict.toPlainText()
    assert page.pages.currentWidget().figure.title == "Failures against cycle"
    page.verdict.anchorClicked.emit(QUrl("problem:0"))
    user.type("1500\t500\n")
    assert "Overhaul every" in page.verdict.toPlainText()
    assert "Lost production is not counted" in page.doubts.toPlainText()


def test_a_log_that_supports_no_advice_is_not_asked_about_and_says_why(user, write):
    rows = "".join(f"A,{year}-03-01,{year}-04-15,planned\n" for year in (2015, 2017, 2019))
    user.dialogs.handlers = [lambda dialog: True, lambda dialog: pytest.fail("asked")]
    user.window.open_file(write("log.csv", "unit,start,end,type\n" + rows))
    tab = user.go_to("data")
    tab.pages.setCurrentWidget(tab.results)
    user.wait()
    said = tab.results.summary.toPlainText()
    assert "supports no overhaul advice. The log holds no forced outage" in said
    push(user, user.go_to("maintenance"), "Use this log")
    assert user.dialogs.told.pop().code == "no_failure"


def test_likely_meanings_of_the_plants_words_are_proposed(user, write):
    text = STATION.csv(np.random.default_rng(1))
    words = {"Breakdown": "forced", "Major O/H": "overhaul", "Minor O/H": "planned"}
    for word, meaning in words.items():
        text = text.replace(meaning, word)
    page = imported(user, write("log.csv", text), keys="1500\t500\t0.005\t").advice
    assert dict(user.study.only(OutageLog).meanings) == words
    assert "Overhaul every 3 years" in page.verdict.toPlainText()


@pytest.mark.parametrize(("choice", "typed"), [(0, 0), (1, 1)])
def test_typed_mechanisms_are_replaced_or_kept_as_the_user_says(user, plants_file, choice, typed):
    tab = user.open(Study(), "maintenance")
    user.dialogs.handlers = [answering(user, "4\t1500\t500\t\t0.5\t")]
    push(user, tab, "Start from an estimate…")
    log = OutageLog(table=read_table(plants_file, EventTable).table, overhaul_days=30.0)
    user.document.put(log, "")
    assert "failures a year, but “Outage log” shows" in " ".join(
        f.text for f in describe_advice(user.study).findings
    )
    user.dialogs.answers = [choice]
    push(user, user.go_to("data").forms[OutageLog], "Overhauls and units…")
    assert len(advise_plan(user.study).shares) == 2 + typed


def test_an_estimate_in_plain_terms_gives_the_closed_form(user):
    tab = user.open(Study(), "maintenance")
    user.dialogs.handlers = [answering(user, "4\t900\t"), answering(user, "4\t900\t400\t$\t4\t")]
    push(user, tab, "Start from an estimate…")
    assert not user.study.items
    push(user, tab, "Start from an estimate…")
    said = tab.advice.verdict.toPlainText()
    assert said.startswith("Overhaul every 3 years instead of 4 years: it saves")
    assert advise_plan(user.study).recommended.saving == pytest.approx(25)
    assert "counts as certain" in tab.advice.doubts.toPlainText()
