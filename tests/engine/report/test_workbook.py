"""The sheets of a report's workbook, and its charts."""

import re
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from engine.report.blocks import Field, Listing, Section
from engine.report.charts import Axis, Bars, Chart
from engine.report.compose import report_of
from engine.report.full.compose import full_report
from engine.report.workbook import write_workbook
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.model import Study
from tests.engine.report.test_export import sheets_of


@pytest.fixture
def written(tmp_path):
    def write(report):
        write_workbook(report, tmp_path / "a.xlsx")
        return sheets_of(tmp_path / "a.xlsx"), zipfile.ZipFile(tmp_path / "a.xlsx")

    return write


def lives(name, **columns):
    return LifeData(name=name, table=LifeTable.of(**columns))


def test_tables_of_one_kind_are_one_table_and_keep_their_columns_apart(written):
    study = Study().put(
        lives("A", time=[1, 2], mode=["x", "y"]), lives("B", time=[3, 5, 7], count=[2, 1, 4])
    )
    sheets, _archive = written(full_report(study))
    assert not [name for name in sheets if re.search(r" \d+$", name)]
    header, *rows = sheets["Input - Life records"][2:]
    records = [dict(zip(header, row, strict=True)) for row in rows]
    assert [
        (one["Section"][-1], one["Time (h)"], one["Failure mode"], one["Count"]) for one in records
    ] == [
        ("A", 1, "x", ""),
        ("A", 2, "y", ""),
        ("B", 3, "", 2),
        ("B", 5, "", 1),
        ("B", 7, "", 4),
    ]


def test_short_tables_share_their_topic_s_sheet_and_a_long_one_has_its_own(written):
    short = Listing("Short", [Field("n", [1]), Field("n", [2])], printed_rows=0)
    blocks = [short, replace(short, title="Other"), Listing("Long", [Field("n", range(500))])]
    sheets, _archive = written(report_of(Study(), [Section("S", blocks=blocks, topic="Topic")]))
    assert list(sheets) == ["Summary", "Topic", "Long"]
    assert [row for row in sheets["Topic"] if row[0]] == [
        *(["Short · S", ""], ["n", "n"], [1, 2]),
        *(["Other · S", ""], ["n", "n"], [1, 2]),
    ]
    assert len(sheets["Long"]) == 503
    assert ["Topic", "Short, Other"] in sheets["Summary"]


def test_weibull_paper_is_a_chart_of_excel_s_own_with_a_straight_line(written):
    study = Study().put(lives("A", time=[100, 250, 400, 900]))
    sheets, archive = written(full_report(study, [f"weibull/{study.items[0].id}"]))
    assert archive.read("xl/charts/chart1.xml").count(b"<c:logBase") == 2
    assert not [name for name in archive.namelist() if "media" in name]
    columns = [
        [x for x in column[2:] if x != ""] for column in zip(*sheets["Chart data"], strict=True)
    ]
    at = columns.index([100, 250, 400, 900])
    median_ranks = (np.arange(1, 5) - 0.3) / 4.4
    assert columns[at + 1] == pytest.approx(-np.log(1 - median_ranks))
    assert np.corrcoef(np.log(columns[at - 2 : at]))[0, 1] == pytest.approx(1)


def test_names_stay_text_in_charts_and_their_data(written):
    names, at = ["=1+1", "@SUM(A1)", "<r>x</r>"], np.arange(3)
    bars = [Bars(0, at + 1.0, at - 0.3, at + 0.3, "=A1")]
    chart = Chart("=T", Axis("=x"), Axis("", categories=names), bars)
    sheets, archive = written(report_of(Study(), [Section("=S", blocks=[chart])]))
    assert [row[0] for row in sheets["Chart data"][2:]] == names
    assert not any(b"<f>" in archive.read(name) for name in archive.namelist() if "sheets/" in name)
    formulas = re.findall(r"<c:f>(.*?)</c:f>", archive.read("xl/charts/chart1.xml").decode())
    assert formulas and all(formula.startswith("'Chart data'!") for formula in formulas)
