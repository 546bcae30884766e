import csv
import math
import tempfile
import zipfile
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from engine.core.formatting import percent
from engine.core.i18n import LANGUAGES, speaking
from engine.report.blocks import Field, Listing
from engine.report.compose import compose_report
from engine.report.inputs import date_cell, input_listing
from engine.report.workbook import tables, write_listing, write_workbook
from engine.study.importing import table_of
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.labels import with_stored_values
from engine.study.model import Info, Study
from engine.tables.reading import ReadOptions, examine, read_table
from engine.tables.source import Source
from tests.engine.tables.strategies import AWKWARD, good_text, items

LIFE = LifeData(
    name="=Pump <b>[A]</b>",
    time_unit="days",
    table=LifeTable.of(time=[100.123456789, 250, 400, 900], state=list("FFFS")),
)


def sheets_of(path):
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@settings(max_examples=30, phases=[Phase.generate])
@given(filled=items(good_text), language=st.sampled_from(list(LANGUAGES)))
def test_export_then_import_gives_the_same_table(suffix, filled, language):
    item, name = filled
    study, table = Study().put(item), getattr(item, name)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"table{suffix}"
        with speaking(language):
            write_listing(input_listing(study, item, table), path)
            # A faulty table may look like another shape, such as loads out of order.
            read = examine(Source.of_file(path), type(table), ReadOptions(), not table.problems())
            assert with_stored_values(study, item, read.settled().table) == table


def test_csv_has_a_mark_and_no_formula(tmp_path):
    texts = ["=1+1", "+82", "-x", "@SUM(A1)", "급수펌프"]
    listing = Listing("", [Field("=Name", texts), Field("Value", [-1.5, 1e-9, math.nan, None, 2])])
    write_listing(listing, tmp_path / "a.csv")
    rows = list(csv.reader((tmp_path / "a.csv").read_text("utf-8").splitlines()))
    assert rows == [
        ["\ufeff'=Name", "Value"],
        *(["'=1+1", "-1.5"], ["'+82", "1e-09"], ["'-x", ""], ["'@SUM(A1)", ""], ["급수펌프", "2"]),
    ]


def test_a_workbook_keeps_text_as_text(tmp_path):
    write_listing(Listing("a/b", [Field("Name", AWKWARD)]), tmp_path / "a.xlsx")
    assert sheets_of(tmp_path / "a.xlsx") == {"a b": [["Name"], *([text] for text in AWKWARD)]}
    sheet = zipfile.ZipFile(tmp_path / "a.xlsx").read("xl/worksheets/sheet1.xml")
    assert b"<f>" not in sheet
    assert b"hyperlink" not in sheet


def test_a_workbook_holds_full_values_in_the_report_s_formats(tmp_path):
    fields = [
        Field("Share", np.array([0.123456]), percent),
        Field("Rate", [1.23456e-7]),
        Field("Life", [math.inf]),
        Field("When", [1583418600.0], date_cell),
    ]
    write_listing(Listing("T", fields), tmp_path / "a.xlsx")
    row = sheets_of(tmp_path / "a.xlsx")["T"][1]
    assert row == [0.123456, 1.23456e-7, "∞", datetime(2020, 3, 5, 14, 30)]
    styles = zipfile.ZipFile(tmp_path / "a.xlsx").read("xl/styles.xml").decode()
    assert '"0.0%"' in styles
    assert '"0.000E+00"' in styles


def test_a_table_longer_than_a_sheet_goes_on_to_the_next(tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "ROWS_A_SHEET", 2)
    write_listing(Listing("T", [Field("n", [1, 2, 3])]), tmp_path / "a.xlsx")
    assert sheets_of(tmp_path / "a.xlsx") == {"T": [["n"], [1], [2]], "T 2": [["n"], [3]]}


def test_the_report_s_workbook_has_findings_and_inputs_that_import_again(tmp_path):
    study = Study(Info(title="=Title", notes="@notes")).put(LIFE)
    report = compose_report(study)
    write_workbook(report, tmp_path / "a.xlsx")
    summary = [row[0] for row in sheets_of(tmp_path / "a.xlsx")["Summary"]]
    assert {"=Title", "@notes", report.sections[0].findings[0].text} <= set(summary)
    imported = read_table(tmp_path / "a.xlsx", LifeTable)
    (again,) = table_of(LifeData(), "table").items(study, imported, "", append=False)
    assert (again.table, again.time_unit) == (LIFE.table, "days")


@pytest.mark.parametrize("letter", ["x", "😀"])
def test_a_text_too_long_for_excel_says_that_it_was_cut(tmp_path, letter):
    table = LifeTable.of(time=[1], mode=[letter * 40_000])
    item = LifeData(table=table)
    write_listing(input_listing(Study().put(item), item, table), tmp_path / "a.xlsx")
    (cell,) = read_table(tmp_path / "a.xlsx", LifeTable).table.texts("mode")
    assert cell.startswith("[Cut short: the text has 40,000 characters") and cell.endswith(letter)
    assert 32_760 < len(cell.encode("utf-16-le")) // 2 <= 32_767
