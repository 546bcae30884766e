import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from engine.examples.rts79 import EXAMPLE, rts_load
from engine.report.brief.compose import compose_brief
from engine.report.compose import compose_report
from engine.study.file import decode_study, encode_study
from engine.study.kinds.calendar import OverhaulTable
from engine.study.kinds.events import EventTable, OutageLog
from engine.study.kinds.outage import OutageCase, UnitTable
from engine.study.kinds.renewables import OutputTable, Renewables
from engine.study.outage import analyse_case
from engine.tables.reading import read_text
from gui.pdf.writer import PdfReport
from tests.gui.tabs.test_overview import click

LEFT = Qt.MouseButton.LeftButton


def page_of(user, study):
    tab = user.open(study, "outage")
    tab.inputs.setCurrentWidget(tab.calendar.inputs)
    user.wait()
    return tab.calendar


def with_rows(*rows):
    study = EXAMPLE.build()
    table = OverhaulTable.from_rows(("name", "weeks", "start_week", "crew"), rows)
    return study.put(study.only(OutageCase).changed(overhauls=table))


def cells(user, key):
    table = user.study.only(OutageCase).overhauls
    return [table.text(row, key) for row in range(len(table))]


def hold_and_move(user, canvas, row, *weeks):
    places = canvas.places()
    home = places.box(next(bar for bar in canvas.figure.bars if bar.row == row)).center().toPoint()
    QTest.mousePress(canvas, LEFT, pos=home)
    for shift in weeks:
        QTest.mouseMove(canvas, home + QPoint(round(shift * places.week_width), 0))
        user.wait()


def test_the_risk_follows_a_dragged_bar_and_one_undo_takes_it_back(user):
    page, before = page_of(user, "rts-79"), user.study
    assert "is 2.667 days. With no overhauls it would be 1.369." in page.summary.toPlainText()
    hold_and_move(user, page.canvas, 0, 2, 5)
    lole = analyse_case(user.study, user.study.only(OutageCase)).adequacy.lole_days
    assert lole > 2.7
    assert f"(LOLE) is {lole:.4g} days" in page.summary.toPlainText()
    QTest.mouseRelease(page.canvas, LEFT)
    assert (cells(user, "start_week")[0], cells(user, "pinned")[0]) == ("15", "yes")
    assert decode_study(encode_study(user.study)) == user.study
    user.choose("undo")
    assert user.study == before


def test_a_bar_stops_at_the_years_end_and_escape_gives_up(user):
    page = page_of(user, with_rows(("U350", 5, 40, "A"), ("U400", 6, 30, "A")))
    hold_and_move(user, page.canvas, 0, 11)
    assert cells(user, "start_week") == ["48", "30"]
    user.press(Qt.Key.Key_Escape)
    QTest.mouseRelease(page.canvas, LEFT)
    assert cells(user, "start_week") == ["40", "30"]
    for _week in range(5):
        user.press(Qt.Key.Key_Left)
    assert cells(user, "start_week") == ["35", "30"]
    assert "“A” is busy then with U350" in page.summary.toPlainText()
    assert page.section.findings


def test_the_search_places_the_rest_and_says_what_it_won(user, tmp_path):
    page = page_of(user, with_rows(("U400", 6, 10, ""), ("U400", 6, "", ""), ("U350", 5, "", "")))
    assert "no start yet are left out of the risk: U400, U350" in page.summary.toPlainText()
    QTest.mouseClick(page.find_button, LEFT)
    user.wait()
    found = cells(user, "start_week")
    assert (found[0], all(found), cells(user, "pinned")) == ("10", True, ["", "no", "no"])
    user.click_cell(page.grid, 2, "start_week")
    user.type("48\n")
    assert cells(user, "pinned") == ["", "no", ""]  # typed, and so pinned
    user.click_cell(page.grid, 1, "pinned")
    user.press(Qt.Key.Key_Delete)
    worse = page.section.findings[0].text.split(" days")[0].split()[-1]
    user.dialogs.answers = [0]  # Move them
    QTest.mouseClick(page.find_button, LEFT)
    user.wait()
    assert f"less than the {worse} days of the calendar before" in page.summary.toPlainText()
    PdfReport(compose_report(user.study, ["calendar"])).write(tmp_path / "r.pdf")
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "r.pdf").pages)
    text = " ".join(text.split())
    assert "added by overhauls" in text
    assert "Week by week" in text


def test_limits_that_clash_are_told_and_change_nothing(user):
    page = page_of(user, with_rows(("U400", 30, "", "A"), ("U350", 30, "", "A")))
    before = user.study
    QTest.mouseClick(page.find_button, LEFT)
    assert "“A” cannot fit the 60 weeks" in user.dialogs.told[0].message
    assert user.study is before


def test_a_renamed_unit_keeps_its_overhauls_and_its_capacity_value(user):
    tab = user.open(with_rows(("U350", 5, 31, "")), "outage")
    tab.inputs.setCurrentIndex(1)
    user.pick(tab.load_form, "valued", "U350")
    value = tab.results.section.findings[0].text
    assert value.startswith("“U350” is worth 2")
    tab.inputs.setCurrentIndex(0)
    user.click_cell(tab.units, 7, "name")
    user.type("Coal\n")
    assert cells(user, "name") == ["Coal"]
    assert tab.results.section.findings[0].text == value.replace("U350", "Coal")


@pytest.mark.parametrize(("typed", "days"), [("2", "1.4511"), ("", "1.36886")])
def test_the_loads_uncertainty_is_typed_in_percent(user, typed, days):
    tab = user.open(with_rows(), "outage")
    tab.inputs.setCurrentIndex(1)
    user.enter(tab.load_form, "uncertainty", typed)
    adequacy = analyse_case(user.study, user.study.only(OutageCase)).adequacy
    assert f"{adequacy.lole_days:.6g}" == days


def test_the_log_gives_the_units_due_and_their_weeks(user):
    log = """unit,capacity_mw,start,end,type
        North,300,2019-03-01,2019-04-10,overhaul
        South,300,2020-09-01,2020-09-21,overhaul
        North,300,2023-03-01,2023-04-16,overhaul
        South,300,2024-09-01,2024-09-21,overhaul
        New,300,2024-12-01,2024-12-03,forced"""
    study = with_rows(("U350", 5, 31, ""))
    case = study.only(OutageCase)
    own = UnitTable.of(
        name=["North", "South", "New"], capacity_mw=[300] * 3, mttf_h=[900] * 3, mttr_h=[50] * 3
    )
    study = study.put(
        case.changed(units=case.units.appended(own)),
        OutageLog(table=read_text(log, EventTable).table),
    )
    page = page_of(user, study)
    QTest.mouseClick(page.due_button, LEFT)
    # Every four years: North is due on 1 March 2027, in week 9, for 43 days on average.
    keys = ("name", "weeks", "earliest", "latest")
    assert [cells(user, key) for key in keys] == [
        ["North", "U350"],
        ["7", "5"],
        ["1", ""],
        ["22", ""],
    ]

    def next_year(dialog):
        dialog.form.set("year", 2028, "")
        dialog.form.set("leeway_weeks", 2, "")

    user.dialogs.handlers = [next_year]
    QTest.mouseClick(page.due_button, LEFT)
    assert [cells(user, key)[0] for key in keys] == ["South", "3", "33", "37"]
    assert cells(user, "name") == ["South", "U350"]


def test_the_overview_offers_to_place_overhauls_that_have_no_week(user):
    name = EXAMPLE.build().only(OutageCase).units.text(0, "name")
    answers = user.open(with_rows((name, "3", "", "")), "overview").answers
    click(user, answers.next_step, "Find the best calendar")
    assert all(cells(user, "start_week"))
    assert not answers.next_step.findChildren(QPushButton)


def test_wind_and_solar_are_valued_unasked():
    hours = len(rts_load())
    steady = OutputTable.of(plant=["Wind"] * hours + ["Sun"] * hours, output_mw=[20] * 2 * hours)
    brief = compose_brief(with_rows().put(Renewables(table=steady)))
    said = next(one.answer.findings for one in brief.answered if one.key == "capacity")
    assert any("“Wind and solar” is worth 40 MW" in one for one in said)


def test_a_missing_repair_time_names_its_units():
    units = UnitTable.from_rows(
        ("name", "capacity_mw", "for", "mttr_h"), [("A", "9", "0.1", "5"), ("B", "9", "0.1", "")]
    )
    (problem,) = OutageCase(units=units).problems(EXAMPLE.build())
    assert problem.message.startswith("With no repair time for B,")
