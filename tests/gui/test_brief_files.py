"""The brief as PDF and as Word, read back by other programs."""

import re
import shutil
import subprocess
from functools import cache
from io import BytesIO
from zipfile import ZipFile

import docx
import numpy as np
import pytest
from lxml import etree
from pypdf import PdfReader
from PySide6.QtCore import QSizeF
from PySide6.QtGui import QFontMetrics, QImage
from python_calamine import CalamineWorkbook

import engine
from engine.core.resources import RESOURCES
from engine.examples.base import examples
from engine.report.blocks import Field, Listing
from engine.report.brief.compose import compose_brief, with_details
from engine.study.file import save_study
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.maintenance.advice import advise_plan
from engine.study.maintenance.answers import answers_of, with_answers
from engine.study.model import Study
from gui.pdf.brief import _table
from gui.pdf.flow import Flow
from gui.pdf.patch import Patch
from gui.pdf.preview import page_picture
from gui.pdf.writer import PdfReport
from gui.theme import font
from gui.word.writer import write_word
from main import main
from tests.full_study import answering_everything, example

pytestmark = pytest.mark.usefixtures("application")
CHART = {"c": "http://schemas.openxmlformats.org/drawingml/2006/chart"}
APPROVERS = {"en": ("Engineer", "Supervisor", "Manager"), "ko": ("담당", "팀장", "소장")}


@cache
def brief_of(key, language="en"):
    study = answering_everything(language) if key == "all" else example(key, language)
    info = study.info.changed(approvers=APPROVERS[language], author="Kim & Lee")
    return compose_brief(study.changed(info=info), language)


def squeezed(text):
    return "".join(text.split())


def pages_in(path):
    return [squeezed(page.extract_text()) for page in PdfReader(path).pages]


def printed(brief, folder, paper="A4"):
    PdfReport(brief, paper).write(folder / "brief.pdf")
    return pages_in(folder / "brief.pdf")


def words_in(path):
    return squeezed("".join(docx.Document(path).element.xpath("//w:t/text()")))


def must_be_told(one):
    doubts = (doubt.message for doubt in one.answer.doubts)
    return [squeezed(text) for text in (one.question, one.answer.findings[0], *doubts)]


@pytest.mark.parametrize("paper", ["A4", "Letter"])
@pytest.mark.parametrize("language", ["en", "ko"])
@pytest.mark.parametrize("key", ["station", "all"])
def test_two_pages_hold_every_answer_and_the_first_holds_the_decision(
    key, language, paper, tmp_path
):
    if language == "ko" and not QFontMetrics(font(12)).inFontUcs4(ord("한")):
        pytest.skip("no Korean font is installed")
    brief = brief_of(key, language)
    pages = printed(brief, tmp_path, paper)
    assert len(pages) == 2
    on_the_first = [*must_be_told(brief.answered[0]), *APPROVERS[language], "Kim&Lee"]
    assert all(text in pages[0] for text in on_the_first)
    assert all(text in "".join(pages) for one in brief.answered for text in must_be_told(one))


@pytest.mark.parametrize("key", [one.key for one in examples()])
def test_no_chart_of_an_example_prints_a_number_that_people_cannot_read(key, tmp_path):
    PdfReport(brief_of(key)).write(tmp_path / "brief.pdf")
    pages = [page.extract_text() for page in PdfReader(tmp_path / "brief.pdf").pages]
    text = re.sub(r"(\s*[0-9a-f]{4}-){3}[0-9a-f]{4}", "", " ".join(pages))  # the fingerprint
    assert len(pages) <= 2 and not re.findall(r"\de[-+−]?\d|\b(?:nan|inf)\b", text)
    assert "?" in pages[-1]  # the last page holds a question, and not the terms alone


def test_an_endless_note_and_endless_names_still_fit(tmp_path):
    brief = brief_of("all")
    study = brief.study.put(*(one.changed(name="펌프 " * 400) for one in brief.study.all(LifeData)))
    info = study.info.changed(notes="A line of the note.\n" * 300, title="Title " * 200)
    pages = printed(compose_brief(study.changed(info=info)), tmp_path)
    assert len(pages) == 2
    assert squeezed("The full report has the whole note.") in "".join(pages)


def test_a_long_note_that_fits_is_whole_and_follows_the_answers(tmp_path):
    brief = brief_of("two-units")
    note = "Sentence of the author. " * 30
    (page,) = printed(with_details(brief, brief.study.info.changed(notes=note)), tmp_path)
    assert page.index(squeezed(note)) > page.index("Howaretheunitsdoing?")


@pytest.fixture(scope="module")
def in_word(application, tmp_path_factory):
    path = tmp_path_factory.mktemp("word") / "brief.docx"
    write_word(brief_of("all"), path)
    return path


def test_word_has_real_headings_tables_and_every_doubt(in_word):
    document, brief = docx.Document(in_word), brief_of("all")
    headings = [one.text for one in document.paragraphs if one.style.name == "Heading 1"]
    assert headings == [one.heading for one in brief.answered]
    words = words_in(in_word)
    assert all(text in words for one in brief.answered for text in must_be_told(one))
    (boxes,) = document.tables[0].cell(0, 1).tables
    assert [cell.text for cell in boxes.rows[0].cells] == [*APPROVERS["en"]]


def test_word_s_charts_are_its_own_and_hold_the_figures_in_a_workbook(in_word):
    with ZipFile(in_word) as archive:
        names = archive.namelist()
        chart = etree.fromstring(archive.read("word/charts/chart1.xml"))
        workbook = archive.read("word/embeddings/Microsoft_Excel_Sheet1.xlsx")
    assert sum(bool(re.fullmatch(r"word/charts/chart\d\.xml", name)) for name in names) == 5
    assert sum(name.startswith("word/media/") for name in names) == 1  # the calendar
    assert chart.find("c:externalData", CHART) is not None
    assert chart.xpath("//c:valAx/c:delete/@val", namespaces=CHART) == ["0", "0"]
    (line,) = chart.xpath("//c:ser[c:tx//c:v='Expected cost']", namespaces=CHART)
    years, costs = (
        [float(v) for v in line.xpath(f"c:{side}//c:v/text()", namespaces=CHART)]
        for side in ("xVal", "yVal")
    )
    true = {one.years: one.annual_cost / 1e9 for one in advise_plan(brief_of("all").study).cycles}
    assert len(years) > 5 and costs == pytest.approx([true[year] for year in years])
    columns = zip(
        *CalamineWorkbook.from_filelike(BytesIO(workbook)).get_sheet_by_index(0).to_python(),
        strict=True,
    )
    stored = next(column[1:] for column in columns if column[0] == "Expected cost")
    assert [cell for cell in stored if cell != ""] == pytest.approx(costs)


def test_the_bars_and_ranges_in_word_are_those_of_the_answer(in_word):
    def series(number):
        with ZipFile(in_word) as archive:
            chart = etree.fromstring(archive.read(f"word/charts/chart{number}.xml"))
        for one in chart.iterfind(".//c:ser", CHART):
            values = np.zeros(5)
            for point in one.xpath("c:val//c:pt[c:v/text()]", namespaces=CHART):
                values[int(point.get("idx"))] = float(point[0].text)
            yield values

    found = {one.key: one.answer for one in brief_of("all").answered}
    losses = found["priorities"].table.fields[2]
    assert losses.label == "Expected loss (billion won)"
    assert next(series(2)) * 1e9 == pytest.approx(losses.values)
    low, high, _break = found["ageing"].figure.series[1].x[:3]
    stacked = [values[0] for values in series(4)]
    assert (stacked[0], sum(stacked)) == pytest.approx((low, high))


def test_a_korean_chart_in_word_is_in_the_unit_that_its_axis_names(tmp_path):
    brief = brief_of("station", "ko")
    write_word(brief, tmp_path / "a.docx")
    with ZipFile(tmp_path / "a.docx") as archive:
        chart = etree.fromstring(archive.read("word/charts/chart2.xml"))
    drawn = [1e8 * float(one) for one in chart.xpath("//c:ser/c:val//c:v/text()", namespaces=CHART)]
    assert "(억 원)" in "".join(chart.xpath("//c:valAx//text()", namespaces=CHART))
    assert drawn == pytest.approx(brief.answered[1].answer.table.fields[2].values)


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_sets_the_word_file_on_two_pages(in_word, tmp_path):
    write_word(brief_of("all", "ko"), tmp_path / "ko.docx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    files = [in_word, tmp_path / "ko.docx"]
    subprocess.run(
        ["soffice", profile, "--convert-to", "pdf", "--outdir", tmp_path, *files], check=True
    )
    assert [len(pages_in(tmp_path / name)) for name in ("brief.pdf", "ko.pdf")] == [2, 2]


def test_users_text_stays_text_in_word(tmp_path):
    table = LifeTable.of(time=[10, 14, 17, 20], state=["F"] * 4)
    names = ("=1+1 <b>&\x07", "Second")
    study = Study().put(*(LifeData(name=name, table=table) for name in names))
    write_word(compose_brief(study), tmp_path / "a.docx")
    assert "=1+1<b>&" in words_in(tmp_path / "a.docx")
    with ZipFile(tmp_path / "a.docx") as archive:
        workbook = ZipFile(BytesIO(archive.read("word/embeddings/Microsoft_Excel_Sheet1.xlsx")))
    assert b"<f>" not in workbook.read("xl/worksheets/sheet1.xml")


def test_advise_writes_the_brief_and_other_commands_write_word(tmp_path):
    pdf, word = tmp_path / "a.pdf", tmp_path / "a.docx"
    log = RESOURCES / "examples" / "station_log_illustrative.csv"
    costs = ["--overhaul-cost", "3e9", "--failure-cost", "2e8"]
    assert main(["advise", str(log), *costs, "--pdf", str(pdf), "--docx", str(word)]) == 0
    assert len(pages_in(pdf)) == 2
    assert all("Howoftenshouldweoverhaul?" in text for text in (pages_in(pdf)[0], words_in(word)))
    seals = RESOURCES / "examples" / "pump_seals_illustrative.csv"
    assert main(["weibull", str(seals), "--docx", str(word)]) == 0
    assert "Weibullpaper" in words_in(word)
    with pytest.raises(SystemExit):
        main(["weibull", str(seals), "--docx", str(seals)])


def test_python_writes_the_brief_as_pdf_and_word(tmp_path):
    save_study(brief_of("station").study, tmp_path / "a.plantrel")
    result = engine.open_report(tmp_path / "a.plantrel")
    result.to_pdf(tmp_path / "a.pdf", brief=True)
    result.to_docx(tmp_path / "a.docx", language="ko", brief=True)
    assert len(pages_in(tmp_path / "a.pdf")) == 2
    assert "호기당연간절감액" in words_in(tmp_path / "a.docx")


def test_report_brief_prints_the_answers_and_fails_where_one_is_missing(tmp_path, capsys):
    study, path = brief_of("station").study, tmp_path / "a.plantrel"
    save_study(study, path)
    assert main(["report", str(path), "--brief", "--pdf", str(tmp_path / "a.pdf")]) == 0
    assert "What should we fix first?" in capsys.readouterr().out
    assert len(pages_in(tmp_path / "a.pdf")) == 2
    save_study(with_answers(study, answers_of(study).changed(overhaul_cost=None)), path)
    assert main(["report", str(path), "--brief", "--docx", str(tmp_path / "a.docx")]) == 1
    assert "How often should we overhaul?" in capsys.readouterr().err
    assert "Notansweredyet" in words_in(tmp_path / "a.docx")


def test_a_table_s_words_and_numbers_stay_inside_its_rules():
    patch, flow = Patch(600), Flow(QSizeF(794, 1123))
    fields = [Field("Asset", ["Pump", "Fan"]), Field("Loss", np.array([8.0, 888.0]))]
    _table(patch, Listing("", fields), 11)
    patch.place(flow)
    picture = page_picture(flow.page, 1).convertToFormat(QImage.Format.Format_Grayscale8)
    greys = np.reshape(picture.constBits(), (picture.height(), -1))[
        : int(flow.y), : picture.width()
    ]
    inked, ruled = (np.flatnonzero((greys < limit).any(axis=0)) for limit in (128, 250))
    assert 3 < inked[0] - ruled[0] < 10 and 3 < ruled[-1] - inked[-1] < 10
