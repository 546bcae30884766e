from datetime import date, timedelta

from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from engine.core.resources import RESOURCES
from engine.report.brief.compose import compose_brief
from engine.study.fmeca.ranking import rank_sheet
from engine.study.kinds.fmeca import FmecaSheet
from engine.study.kinds.history.history import WorkHistory
from engine.study.kinds.history.table import OrderTable
from engine.study.kinds.life import LifeData
from engine.study.model import Study


def click(user, widget, spot):
    QTest.mouseClick(widget.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    user.wait()


def follow(user, tab, text):
    next(offer for offer in tab.results.offers(tab.results.section) if text in offer.text).act()
    user.wait()


def test_it_opens_on_the_bad_actors_and_a_click_opens_an_asset(user):
    tab = user.open("boiler-auxiliaries")
    assert tab.pages.currentWidget() is tab.results
    plot = tab.results.pages.currentWidget().plot
    assert plot.chart.title == "Bad actors"
    area = plot.frame.area
    click(user, plot, QPointF(area.left() - 10, area.top() + area.height() * 0.06).toPoint())
    assert tab.results.section.title == "Work orders: Mill B"
    follow(user, tab, "Back")
    sheet = tab.results.pages.turn_to("Parts").view
    click(user, sheet, sheet.visualRect(sheet.model().index(3, 0)).center())
    assert tab.results.section.title == "Work orders: Mechanical seal"
    assert not user.document.is_modified


def test_words_and_renewal_are_asked_and_the_links_undo(user):
    days = ("2020-01-01", "2020-03-01", "2020-04-20", "2020-08-01", "2020-09-09")
    table = OrderTable.from_rows(("asset", "date", "type"), [("P1", day, "ZB") for day in days])
    tab = user.open(Study().put(WorkHistory(name="Seals", table=table)))
    assert tab.results.section.problems[0].code == "unknown_type"
    box = tab.forms[WorkHistory].controls["meanings"].boxes["ZB"]
    box.setCurrentIndex(box.values.index("failure"))
    box.activated.emit(box.currentIndex())
    user.wait()
    follow(user, tab, "replaced")
    follow(user, tab, "Build")
    assert user.study.only(LifeData).table.numbers("time").tolist() == [60, 50, 103, 39]
    user.document.undo()
    assert not user.study.all(LifeData)


def test_built_data_sets_fold_under_their_source(user):
    items = user.open("boiler-auxiliaries").items
    top = items.list.topLevelItem(0)
    assert (items.list.topLevelItemCount(), top.isExpanded()) == (1, False)
    assert top.childCount() == len(user.study.all(LifeData)) > 5
    items = user.go_to("weibull").items
    top = items.list.topLevelItem(0)
    assert (top.text(0), top.isExpanded()) == ("Boiler auxiliaries", True)
    click(user, items.list, items.list.visualItemRect(top.child(1)).center())
    assert items.current().name == "Mill B: failures"
    click(user, items.list, items.list.visualItemRect(top).center())
    assert items.current().name == "Mill B: failures"


def test_a_dropped_export_is_known_as_work_orders_and_opens_on_its_bad_actors(user):
    user.window.open_file(RESOURCES / "examples" / "nelson_valve_seats.csv")
    user.wait()
    tab = user.window.tab("data")
    assert user.study.only(WorkHistory).age_unit == "days"
    assert tab.pages.currentWidget() is tab.results
    assert tab.results.section.findings[0].text.startswith("Worst by failures: E392 (4)")


def orders_csv():
    """A fan whose failures come ever faster, and a costly pump whose failures are steady."""
    fan = [("Fan", 1500 * (n / 25) ** 0.3, "Z1", 10, "Imbalance") for n in range(1, 26)]
    pump = [("Pump", day, "Z1", 60, "Leak") for day in range(70, 1500, 140)]
    care = [
        (name, day, "Routine", 1, "") for name in ("Fan", "Pump") for day in range(0, 1501, 100)
    ]
    rows = (
        f"{name},{date(2020, 1, 1) + timedelta(int(day))},{kind},{cost},{text}"
        for name, day, kind, cost, text in (*fan, *pump, *care)
    )
    return "\n".join(["asset,date,order type,cost,description", *rows])


def test_an_import_asks_what_its_types_mean_and_the_rest_follows(user, write):
    def answer(dialog):
        boxes = dialog.form.controls["meanings"].boxes
        assert {word: box.value for word, box in boxes.items()} == {"Routine": "other", "Z1": ""}
        boxes["Z1"].setCurrentIndex(boxes["Z1"].values.index("failure"))
        boxes["Z1"].activated.emit(0)
        assert not user.study.only(WorkHistory).meanings

    user.dialogs.handlers = [lambda dialog: True, answer]
    user.window.open_file(write("orders.csv", orders_csv()))
    user.wait()
    tab = user.window.tab("data")
    assert not tab.results.section.problems
    ageing = next(one for one in compose_brief(user.study).answered if one.key == "ageing")
    assert ageing.answer.findings[0].startswith("These are getting worse: Fan.")
    follow(user, tab, "Build")
    sheet = user.study.only(FmecaSheet)
    assert rank_sheet(user.study, sheet).rank.tolist() == [1, 2]
    assert list(sheet.table.texts("failure_mode")) == ["Imbalance", "Leak"]
    assert sheet.table.numbers("age_years").tolist() == [4.11, 4.11]


def test_types_that_are_left_unexplained_give_one_message_each(user, write):
    user.dialogs.handlers = [lambda dialog: True, lambda dialog: False]
    user.window.open_file(write("orders.csv", orders_csv()))
    problems = user.study.only(WorkHistory).problems(user.study)
    assert [problem.message.split()[0] for problem in problems] == ["“Z1”", "“Routine”"]
