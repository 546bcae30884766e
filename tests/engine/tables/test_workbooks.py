import io
import re
import zipfile
from datetime import time, timedelta
from pathlib import Path

import pytest
import xlrd
import xlsxwriter
from engine.study.kinds.fmeca_table import FmecaTable

from engine.core.problems import InputError
from engine.study.kinds.life import LifeTable
from engine.study.kinds.load import LoadTable
from engine.study.kinds.outage import UnitTable
from engine.study.kinds.register import RegisterTable
from engine.tables import workbooks
from engine.tables.reading import ReadOptions, examine, read_table
from engine.tables.source import Source

# Illustrative workbooks; LibreOffice saved the xls and the ods.
PLANT = Path(__file__).parent / "workbooks" / "plant"
MARKS = PLANT.with_name("marks")
SUFFIXES = [".xlsx", ".xls", ".ods"]


def read(fill, kind=LifeTable, **options):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        fill(book)
    return examine(Source(content.getvalue(), "a.xlsx"), kind, ReadOptions(**options)).settled()


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_merged_cells_and_dates_on_the_sheet_that_fits(suffix):
    table = read_table(PLANT.with_suffix(suffix), FmecaTable).table
    assert table.texts("item").tolist() == ["Pump", "Pump", "Fan"]
    assert [table.text(row, "shape") for row in range(3)] == ["2.5", "2.5", ""]
    assert table.text(2, "last_overhaul") == "2020-03-03 14:30"


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_cell_that_shows_4_percent_is_4_percent(suffix):
    """python-calamine 0.4 divides an ods percentage by 100 once more."""
    table = read_table(PLANT.with_suffix(suffix), UnitTable, ReadOptions(decimal="comma")).table
    assert table.numbers("for").tolist() == [0.04, 0.005]
    assert table.numbers("capacity_mw").tolist() == [500, 1.255]
    assert table.place(0, "for").text == f"plant{suffix}, sheet “Units”, row 5, column “FOR (%)”"


def test_an_xls_whose_formats_cannot_be_read_asks_about_percentages(monkeypatch):
    monkeypatch.setattr(xlrd, "open_workbook", None)
    with pytest.raises(InputError, match=r"4% as 0\.04"):
        read_table(PLANT.with_suffix(".xls"), UnitTable)
    table = read_table(PLANT.with_suffix(".xls"), UnitTable, ReadOptions(units={"for": "0 to 1"}))
    assert table.table.numbers("for").tolist() == [0.04, 0.005]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_sheet_is_read_as_it_is_shown(suffix):
    """Formats of 0" days", 0.0"%", 0% and #,##0," MW"; row 3 is hidden, and IV65000 is a stray."""
    imported = read_table(MARKS.with_suffix(suffix), UnitTable)
    cells = [imported.table.numbers(k).tolist() for k in ("capacity_mw", "for", "mttr_h", "count")]
    assert cells == [[500, 250], [0.005, 0.04], [48, 72], [1, 3]]
    assert "row 4" in imported.table.place(1, "for").text
    said = {warning.code: warning.message for warning in imported.warnings}
    assert said["hidden_rows"].endswith(": 3.") and "IV65000" in said["stray_cells"]
    whole = read_table(MARKS.with_suffix(suffix), UnitTable, ReadOptions(hidden_rows=True))
    assert whole.table.texts("name").tolist() == ["A", "Retired", "B"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_year_and_the_last_day_as_a_workbook_holds_them(suffix):
    table = read_table(MARKS.with_suffix(suffix), RegisterTable).table
    dates = [table.text(row, key) for row in (0, 1) for key in ("installed", "ended")]
    assert dates == ["2007-07-01", "", "2001-02-03", "2020-03-05 14:30"]


def with_format(header, number_format):
    def fill(book):
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [header, "group"])
        sheet.write_row(1, 0, [2500, 2019], book.add_format({"num_format": number_format}))

    return fill


@pytest.mark.parametrize(
    ("header", "number_format", "value", "unit"),
    [
        ("time", '0"일";-0"일"', 2500, "days"),
        ("time", r"#,##0\ \k\m_);[Red]0", 2500, "km"),
        ("time", '0.0"천 시간"', 2_500_000, "h"),
        ("time", '0.0,"천 시간"', 2500, "h"),
        ("Time (h)", '0" days"', 60_000, "h"),
        ("Time (h)", '0.0,"k"', 2500, "h"),
        ("Time (h)", '0"k"', 2_500_000, "h"),
        ("Time (h)", '0" approx."', 2500, "h"),
        ("Time (h)", "0.00E+00", 2500, "h"),
    ],
)
def test_a_unit_in_a_number_format(header, number_format, value, unit):
    imported = read(with_format(header, number_format))
    assert (imported.table.numbers("time").tolist(), imported.own_unit) == ([value], unit)
    assert imported.table.texts("group").tolist() == ["2019"]


def test_a_cell_without_the_format_of_its_neighbours_is_in_their_unit():
    def fill(book):
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["capacity_mw", 1, 1])
        sheet.write_column(0, 1, ["MTTR", 2])
        sheet.write(2, 1, 3, book.add_format({"num_format": '0" days"'}))

    imported = read(fill, UnitTable)
    assert imported.table.numbers("mttr_h").tolist() == [48, 72]
    assert [warning.code for warning in imported.warnings] == ["assumed_unit"]


def test_a_format_that_contradicts_the_header_is_asked_about():
    fill = with_format("Time (h)", '0" km"')
    with pytest.raises(InputError, match="“km” is not a unit"):
        read(fill)
    assert read(fill, units={"time": "h"}).table.numbers("time").tolist() == [2500]


def test_hidden_hours_are_no_gap_in_a_load_and_a_wholly_hidden_table_is_asked_about():
    def hiding(*rows):
        def fill(book):
            sheet = book.add_worksheet()
            sheet.write_column(0, 0, ["load_mw", 10, 20, 30, 40])
            for row in rows:
                sheet.set_row(row, options={"hidden": True})

        return fill

    assert read(hiding(1, 2), LoadTable).table.numbers("load_mw").tolist() == [30, 40]
    with pytest.raises(InputError, match="--hidden-rows"):
        read(hiding(1, 2, 3, 4), LoadTable)


@pytest.mark.parametrize(("saved", "column"), [(0, "time"), ("", "time"), (0, "mode")])
def test_a_formula_that_was_never_calculated_is_refused_where_it_is_read(saved, column):
    def fill(book):
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [column, "note", "time" if column == "mode" else "group"])
        sheet.write_row(1, 0, [5, "=2+2", 7])
        sheet.write_formula(2, 0, "=A2*2", None, saved)

    with pytest.raises(InputError, match=f"row 3, column “{column}”: The formula has never") as no:
        read(fill)
    assert len(no.value.problems) == 1


def test_a_calculated_zero_is_a_zero():
    def fill(book):
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["time", "entry"])
        for row, entry in enumerate([0, 5], 1):
            sheet.write(row, 0, 100)
            sheet.write_formula(row, 1, f"={entry}", None, entry)

    assert read(fill).table.numbers("entry").tolist() == [0, 5]


def test_sheets_that_fit_equally_are_asked_about():
    def fill(book):
        for name, hours in (("Unit 1", 100), ("Unit 2", 200)):
            book.add_worksheet(name).write_column(0, 0, ["time", hours])

    with pytest.raises(InputError, match="Unit 1, Unit 2"):
        read(fill)
    with pytest.raises(InputError, match="no sheet “Unit 3”"):
        read(fill, sheet="Unit 3")
    assert read(fill, sheet="unit 2").table.numbers("time").tolist() == [200]


def test_an_error_cell_is_not_a_blank():
    def fill(book):
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["time", "count"])
        sheet.write_column(1, 0, [100, 200])
        sheet.write_formula(1, 1, "=1/0", None, "#DIV/0!")
        sheet.write_formula(2, 1, "=1+1", None, 2)

    table = read(fill).table
    assert [table.text(row, "count") for row in (0, 1)] == ["#DIV/0!", "2"]


def test_durations_are_hours():
    def fill(book):
        sheet = book.add_worksheet()
        sheet.write(0, 0, "time")
        sheet.write(1, 0, timedelta(hours=27.5), book.add_format({"num_format": "[h]:mm"}))
        sheet.write(2, 0, time(6, 15), book.add_format({"num_format": "h:mm"}))

    imported = read(fill)
    assert (imported.table.numbers("time").tolist(), imported.own_unit) == ([27.5, 6.25], "h")


@pytest.mark.parametrize("cell", ["XFD1048576", "AN900000", "A5000", "XFD3", "ZZ290"])
@pytest.mark.parametrize("rows", [2, 300])
def test_a_stray_cell_is_left_out_and_named(cell, rows):
    def fill(book):
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["time", *range(1, rows + 1)])
        sheet.write(cell, "x")
        book.add_worksheet().write("XFD1048576", "x")

    imported = read(fill)
    assert imported.table.numbers("time").tolist() == list(range(1, rows + 1))
    assert [one.message for one in imported.warnings if one.code == "stray_cells"] == [
        f"These cells lie far outside the table, and were left out: {cell}."
    ]


@pytest.mark.parametrize("unplaced", [rb' r="\w+"', rb' r="B\d+"'])
def test_rows_and_cells_need_not_say_where_they_stand(unplaced):
    content, changed = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate([["time", "state"], [5, "F"], [6, "F"], [7, "S"]]):
            sheet.write_row(row, 0, cells)
        sheet.set_row(2, options={"hidden": True})
    with zipfile.ZipFile(content) as old, zipfile.ZipFile(changed, "w") as new:
        for entry in old.namelist():
            new.writestr(entry, re.sub(unplaced, b"", old.read(entry)))
    table = examine(Source(changed.getvalue()), LifeTable, ReadOptions()).settled().table
    assert (table.numbers("time").tolist(), table.texts("state").tolist()) == ([5, 7], ["F", "S"])


def test_a_record_far_down_is_no_stray():
    def fill(book):
        sheet = book.add_worksheet()
        for row, cells in ((2000, ["time", "state"]), (2001, [5, "F"]), (4000, [7, "S"])):
            sheet.write_row(row, 0, cells)

    assert read(fill).table.numbers("time").tolist() == [5, 7]


def test_a_sheet_that_is_too_large_refuses_only_itself():
    def fill(book):
        book.add_worksheet("Wide").write_row(0, 0, range(2500))
        book.add_worksheet().write_column(0, 0, ["time", 100])

    assert "Wide" in read(fill).warnings[0].message
    with pytest.raises(InputError, match="more than 2,000 columns"):
        read(fill, sheet="Wide")


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(workbooks, "MOST_UNPACKED_MEGABYTES", 0)
    with pytest.raises(InputError, match="unpacks"):
        read_table(PLANT.with_suffix(".xlsx"), UnitTable)


def test_the_content_decides_and_not_the_name(write):
    assert len(read_table(write("text.xls", "time\tstate\n1\tF"), LifeTable).table) == 1
    book = write("book.csv", PLANT.with_suffix(".xlsx").read_bytes())
    assert len(read_table(book, UnitTable).table) == 2
