import re

import numpy as np
import pytest
from pypdf import PdfReader

from engine.report.blocks import Fact, Facts, Field, Finding, Listing, Section
from engine.report.charts import Axis, Chart, Line
from engine.report.compose import Report
from engine.study.model import Info, Study
from gui.pdf.writer import PdfReport


@pytest.fixture
def printed(application, tmp_path):
    def write(*sections, paper="A4", notes=""):
        report = Report(Study(Info(notes=notes)), "Title", [], sections, "en")
        PdfReport(report, paper).write(tmp_path / "report.pdf")
        return PdfReader(tmp_path / "report.pdf").pages

    return write


def test_headers_repeat_and_no_row_is_split(printed):
    words = [f"begin{row} {'filler ' * (row % 5 * 12)}end{row}" for row in range(120)]
    pages = printed(Section("S", blocks=[Listing("L", [Field("Heading", words)])]))
    assert len(pages) > 2
    seen = []
    for page in pages:
        text = page.extract_text()
        assert "Heading" in text
        assert re.findall(r"begin(\d+)", text) == re.findall(r"end(\d+)", text)
        seen += re.findall(r"begin(\d+)", text)
    assert seen == [str(row) for row in range(120)]


@pytest.mark.parametrize("columns", [14, 40])
def test_a_wide_table_turns_the_page_and_loses_no_column(printed, columns):
    fields = [Field(f"Column{at}x", np.array([1000.0 + at])) for at in range(columns)]
    pages = printed(Section("S", blocks=[Listing("L", fields)]))
    assert pages[-1].mediabox.width > pages[-1].mediabox.height
    text = "".join(page.extract_text() for page in pages)
    assert all(f"Column{at}x" in text and f"1,0{at:02}" in text for at in range(columns))


def test_a_long_narrow_table_stands_in_columns(printed):
    listing = Listing("L", [Field("Time", np.arange(500.0, 700.0))])
    pages = printed(Section("S", blocks=[listing]))
    assert len(pages) == 1
    assert re.findall(r"[56]\d\d", pages[0].extract_text()) == list(map(str, range(500, 700)))


def test_the_contents_give_true_page_numbers(printed):
    long = Listing("L", [Field("x", ["some words " * 12] * 60)])
    pages = printed(*(Section(f"Part{n}x", blocks=[long]) for n in range(3)), notes="note\n" * 20)
    texts = [" ".join(page.extract_text().split()) for page in pages]
    entries = re.findall(r"(Part\dx) (\d+)", texts[0].partition("Contents")[2])[:3]
    assert len(entries) == 3
    assert all(title in texts[int(number) - 1] for title, number in entries)
    assert f"Page {len(pages)} of {len(pages)}" in texts[-1]


def test_markup_stays_text_on_letter_paper(printed):
    page = printed(Section("<h1>A&B", [Finding("<img src=x> &amp;")]), paper="Letter")[0]
    assert (page.mediabox.width, page.mediabox.height) == (612, 792)
    assert "<h1>A&B <img src=x> &amp;" in " ".join(page.extract_text().split())


def test_a_character_that_no_font_has_is_a_warning(application):
    def warnings(title):
        return [w.code for w in PdfReport(Report(Study(), title, [], [], "en")).warnings]

    assert warnings("Plain") == []
    assert warnings("\N{ANATOLIAN HIEROGLYPH A001}") == ["missing_font"]


def test_a_chart_after_a_wide_table_is_upright_and_bookmarked_on_its_own_page(printed):
    wide = Listing("Wide", [Field(f"Column{at}x", np.array([1.0])) for at in range(14)])
    chart = Chart("Drawn", Axis("Age"), Axis("Cost"), [Line(np.arange(2), np.arange(2))])
    *_before, table, drawn = printed(Section("S", blocks=[wide, chart]))
    assert "Column0x" in table.extract_text() and "Drawn" in drawn.extract_text()
    assert drawn.mediabox.width < drawn.mediabox.height
    reader = drawn.pdf
    marks = {one.title: reader.get_destination_page_number(one) for one in reader.outline[-1]}
    assert marks["Drawn"] == drawn.page_number


@pytest.mark.parametrize(("count", "value", "lines"), [(6, "1", 3), (3, "1", 3), (6, "x" * 70, 6)])
def test_only_many_short_facts_stand_in_two_columns(printed, count, value, lines):
    facts = Facts("F", [Fact(f"Fact{at}", value) for at in range(count)])
    text = printed(Section("S", blocks=[facts]))[0].extract_text()
    assert sum("Fact" in line for line in text.splitlines()) == lines
