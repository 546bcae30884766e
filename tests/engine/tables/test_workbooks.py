import io
from datetime import time, timedelta
from pathlib import Path

import pytest
import xlsxwriter
from engine.study.kinds.fmeca_table import FmecaTable

from engine.core.problems import InputError
from engine.study.kinds.life import LifeTable
from engine.study.kinds.outage import UnitTable
from engine.tables import workbooks
from engine.tables.reading import ReadOptions, examine, read_table
from engine.tables.source import Source

# One illustrative workbook; LibreOffice saved the xls and the ods.
PLANT = Path(__file__).parent / "workbooks" / "plant"


def read(fill, kind=LifeTable, **options):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        fill(book)
    return examine(Source(content.getvalue(), "a.xlsx"), kind, ReadOptions(**options)).settled()


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
def test_merged_cells_and_dates_on_the_sheet_that_fits(suffix):
    table = read_table(PLANT.with_suffix(suffix), FmecaTable).table
    assert table.texts("item").tolist() == ["Pump", "Pump", "Fan"]
    assert [table.text(row, "shape") for row in range(3)] == ["2.5", "2.5", ""]
    assert table.text(2, "last_overhaul") == "2020-03-03 14:30"


@pytest.mark.parametrize("suffix", [".xlsx", ".ods"])
def test_a_cell_that_shows_4_percent_is_4_percent(suffix):
    table = read_table(PLANT.with_suffix(suffix), UnitTable, ReadOptions(decimal="comma")).table
    assert table.numbers("for").tolist() == [0.04, 0.005]
    assert table.numbers("capacity_mw").tolist() == [500, 1.255]
    assert table.place(0, "for").text == f"plant{suffix}, sheet “Units”, row 5, column “FOR (%)”"


def test_xls_does_not_tell_percent_formats_and_so_asks():
    with pytest.raises(InputError, match=r"4% as 0\.04"):
        read_table(PLANT.with_suffix(".xls"), UnitTable)
    table = read_table(PLANT.with_suffix(".xls"), UnitTable, ReadOptions(units={"for": "0 to 1"}))
    assert table.table.numbers("for").tolist() == [0.04, 0.005]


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


def test_a_stray_cell_in_the_far_corner_is_refused_before_it_takes_all_memory():
    def fill(book):
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["time", 100])
        sheet.write("XFD1048576", "x")

    with pytest.raises(InputError, match="more than 2,000 columns"):
        read(fill)


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(workbooks, "MOST_UNPACKED_MEGABYTES", 0)
    with pytest.raises(InputError, match="unpacks"):
        read_table(PLANT.with_suffix(".xlsx"), UnitTable)


def test_the_content_decides_and_not_the_name(write):
    assert len(read_table(write("text.xls", "time\tstate\n1\tF"), LifeTable).table) == 1
    book = write("book.csv", PLANT.with_suffix(".xlsx").read_bytes())
    assert len(read_table(book, UnitTable).table) == 2
