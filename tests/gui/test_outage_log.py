import numpy as np
from pypdf import PdfReader
from PySide6.QtCore import Qt, QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from engine.report.blocks import Facts
from engine.report.charts import Line
from engine.report.compose import compose_report
from engine.report.sections.capacity import describe_capacity
from engine.study.kinds.capacity import CapacityLink
from engine.study.kinds.events import EventTable, OutageLog
from engine.study.kinds.life import LifeData
from engine.study.model import Study
from gui.app import write_pdf_without_window
from gui.widgets.item_list import add_item

CONTROL = Qt.KeyboardModifier.ControlModifier
LOG = """\
Unit\tCapacity\tStart\tEnd\tType\tSubsystem
GT1\t120\t2024-01-01\t2024-01-11\tOverhaul\t
GT1\t120\t2024-03-01\t2024-03-03\t<b>Breakdown\tFuel
GT1\t120\t2024-06-01\t2024-06-02\t<b>BREAKDOWN\tFuel
GT1\t120\t2024-09-01\t2024-09-04\tRS\t
"""


def click(user, parent, text):
    (found,) = (b for b in parent.findChildren(QPushButton) if b.text() == text and b.isVisible())
    QTest.mouseClick(found, Qt.MouseButton.LeftButton)
    user.wait()


def cell(grid, row, key, role=Qt.ItemDataRole.DisplayRole):
    column = [getattr(shown, "key", "") for shown in grid.model.columns].index(key)
    return grid.model.data(grid.model.index(row, column), role)


def shown_elsewhere(user):
    """The turbine's fit and FMECA row, and the outage chart, as their tabs show them."""
    user.context.select("log/life/turbine")
    section = user.go_to("weibull").results.section
    fit = next(block for block in section.blocks if isinstance(block, Facts)).facts[0].value
    sheet = user.go_to("fmeca").grids[0]
    row = [sheet.model.text(4, at) for at in range(sheet.model.columnCount())]
    chart = user.go_to("outage").results.section.blocks[0]
    line = next(series for series in chart.series if isinstance(series, Line))
    return fit, row, np.asarray(line.y)[:60].tolist()


def test_one_event_changes_the_fit_the_fmeca_row_and_the_outage_chart(user):
    user.open("station")
    original, before = user.study, shown_elsewhere(user)
    user.context.select("log")
    grid = user.go_to("data").grid
    user.click_cell(grid, len(original.only(OutageLog).table), "unit")
    user.paste("Unit 1\t350\t2025-01-10 08:00\t2025-01-24 16:00\tU1\t\tTurbine\tBlade loss")
    after = shown_elsewhere(user)
    assert all(old != new for old, new in zip(before, after, strict=True))
    assert ("7" in before[1], "8" in after[1]) == (True, True)
    user.press(Qt.Key.Key_Z, CONTROL)
    assert user.study == original
    assert user.document.undo_label is None
    assert shown_elsewhere(user) == before


def test_from_a_pasted_log_to_a_linked_study(user):
    tab = user.open(Study().put(OutageLog(id="log")))
    user.click_cell(tab.grid, 0, "unit")
    user.paste(LOG)
    assert [(p.code, p.place.row) for p in tab.grid.messages.problems] == [
        ("unknown_type", 1),
        ("unknown_type", 2),
    ]
    form = tab.forms[OutageLog]
    click(user, form, "Build study from log")
    assert "row 2" in str(user.dialogs.told.pop())
    (box,) = form.controls["meanings"].boxes.values()
    box.setFocus()
    user.press(Qt.Key.Key_Down)
    assert user.study.only(OutageLog).meanings == (("<b>Breakdown", "forced"),)
    assert not tab.grid.messages.problems

    mapped = user.study
    click(user, form, "Build study from log")
    assert len(tab.items.items()) == 5
    user.document.undo()
    assert user.study == mapped
    user.document.redo()
    user.wait()

    assert "Fuel" in form.controls["shapes"].toPlainText()
    form.controls["shapes"].anchorClicked.emit("offer:0")
    user.wait()
    assert user.document.tab == "weibull"
    assert user.study.find(LifeData, "log/life/fuel").fit.known_shape == 1
    assert cell(user.go_to("outage").units, 0, "mttr_h") == "35.7216"  # 36 h, on demand


def test_a_value_shows_its_source_and_can_be_overridden(user):
    grid = user.open("station", "outage").units
    derived = cell(grid, 0, "mttr_h")
    assert "Forced hours over forced" in cell(grid, 0, "mttr_h", Qt.ItemDataRole.ToolTipRole)
    user.click_cell(grid, 0, "mttr_h")
    user.type("99\n")
    assert (cell(grid, 0, "mttr_h"), cell(grid, 0, "model")) == ("99", "")
    assert not cell(grid, 0, "mttr_h", Qt.ItemDataRole.ToolTipRole)
    user.click_cell(grid, 0, "mttr_h")
    user.press(Qt.Key.Key_Delete)
    assert (cell(grid, 0, "mttr_h"), cell(grid, 0, "model")) == (derived, "Unit 1")


def test_a_derived_data_set_is_detached_before_it_is_edited(user):
    user.open("station")
    user.context.select("log/life/turbine")
    grid = user.go_to("data").grid
    user.click_cell(grid, 0, "time")
    user.press(Qt.Key.Key_Delete)
    assert user.document.undo_label is None
    click(user, grid, "Detach to edit")
    user.click_cell(grid, 0, "time")
    user.type("1234\n")
    assert user.study.find(LifeData, "log/life/turbine").table.numbers("time")[0] == 1234


def test_capacity_is_weighed_on_the_pm_tab_and_in_the_report(user, tmp_path):
    tab = user.open("station", "maintenance")
    user.document.load(user.study.without("capacity"))
    tab.views.setCurrentWidget(tab.detail)
    tab.steps.setCurrentIndex(tab.steps.count() - 1)
    user.wait()
    page = tab.steps.currentWidget()
    assert "Choose the unit" in page.results.summary.toPlainText()
    user.pick(page.form, "unit", ("log/case", "Unit 1"))
    assert "Capacity has no price" in page.results.summary.toPlainText()
    user.enter(page.form, "cost_per_mw_year", "0")
    assert "“Two years” costs least" in page.results.summary.toPlainText()
    user.enter(page.form, "cost_per_mw_year", "300M")
    assert "“Today's” costs least" in page.results.summary.toPlainText()
    assert user.study.only(CapacityLink).cost_per_mw_year == 300e6

    report = compose_report(user.study, ("events", "links", "capacity"))
    write_pdf_without_window(report, tmp_path / "station.pdf", "A4")
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "station.pdf").pages)
    for words in ("Timeline", "Losses by cause", "Fits by subsystem", "“Today's” costs least"):
        assert words in " ".join(text.split())


def test_the_finding_stands_under_the_records_and_leads_to_the_results(user):
    tab = user.open("station")
    before = tab.headline.toPlainText()
    assert tab.headline.isVisible()
    assert "EFOR" in before
    user.click_cell(tab.grid, 2, "type")
    user.type("RS\n")
    assert tab.headline.toPlainText() != before
    tab.headline.anchorClicked.emit(QUrl("offer:0"))
    user.wait()
    assert tab.results.isVisible()
    assert tab.results.section.findings[0].text in tab.headline.toPlainText()
    add_item(user.context, OutageLog())
    user.wait()
    assert tab.grid.view.hasFocus()
    assert not tab.headline.isVisible()


def test_the_capacity_link_follows_its_unit_to_a_new_name(user):
    grid = user.open("station", "outage").units
    user.click_cell(grid, list(grid.model.table.texts("name")).index("Unit 1"), "name")
    user.type("North\n")
    assert user.study.only(CapacityLink).unit == "North"
    assert describe_capacity(user.study).findings
    grid.sort(descending=True)
    assert user.study.only(CapacityLink).unit == "North"
    user.document.undo()
    user.document.undo()
    assert user.study.only(CapacityLink).unit == "Unit 1"


def test_cause_codes_become_subsystems_by_ranges_that_can_be_edited(user):
    table = EventTable.from_rows(
        ("unit", "start", "end", "type", "cause_code"),
        [("A", "2024-01-02", "2024-01-03", "trip", "0253")],
    )
    tab = user.open(Study().put(OutageLog(table=table)))

    def edit(dialog):
        dialog.show()
        QTest.qWaitForWindowActive(dialog)
        click(user, dialog, "Use the usual GADS ranges")
        assert [cell(dialog.grid, row, "confirmed") for row in (2, 3)] == ["Yes", "No"]
        user.click_cell(dialog.grid, 0, "subsystem")
        user.type("Furnace")
        click(user, dialog, "Close")

    user.dialogs.handlers.append(edit)
    click(user, tab.forms[OutageLog], "Subsystems by cause code…")
    tab.pages.setCurrentIndex(1)
    user.wait()
    assert any("is “Furnace”" in finding.text for finding in tab.results.section.findings)
    user.document.undo()
    assert user.study.only(OutageLog).cause_ranges.text(0, "subsystem") == "Boiler"
