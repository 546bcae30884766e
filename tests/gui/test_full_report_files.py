"""The full report as a PDF and as a Word file."""

import re

import docx
import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt

from engine.core.i18n import speaking
from engine.examples.base import examples
from engine.report.blocks import Facts, Listing
from engine.report.full.compose import full_report
from engine.report.full.paper import for_paper
from gui.pdf.writer import PdfReport
from gui.word.writer import write_word
from tests.engine.report.test_full_report import plant


def example_report(key, language="en", **info):
    with speaking(language):
        study = next(one for one in examples() if one.key == key).build()
        return full_report(study.changed(info=study.info.changed(**info)))


@pytest.fixture(scope="module")
def station(application, tmp_path_factory):
    report, folder = example_report("station"), tmp_path_factory.mktemp("station")
    PdfReport(report).write(folder / "a.pdf")
    write_word(report, folder / "a.docx")
    return for_paper(report), PdfReader(folder / "a.pdf"), docx.Document(folder / "a.docx")


def squeezed(text):
    """Some fonts draw two kinds of dash with one glyph, which a PDF then names by either."""
    return re.sub("[‒–−]", "-", "".join(text.split()))


def lines_of(report):
    """Each finding, named value and row of a table, with its cells in order."""
    for section in report.sections:
        yield from (finding.text for finding in section.findings)
        for block in section.blocks:
            if isinstance(block, Facts):
                yield from (fact.label + fact.value for fact in block.facts)
            elif isinstance(block, Listing):
                for row in range(len(block)):
                    yield "".join(field.text(row) for field in block.fields)


def test_the_station_fits_twenty_pages_in_both_languages(station, tmp_path):
    PdfReport(example_report("station", "ko")).write(tmp_path / "ko.pdf")
    assert len(station[1].pages) <= 20
    assert len(PdfReader(tmp_path / "ko.pdf").pages) <= 20


def test_the_brief_comes_first(station):
    first, _second, third = (squeezed(page.extract_text()) for page in station[1].pages[:3])
    assert "Overhaulevery2.5years" in first
    assert third.startswith("Contents")


def test_bookmarks_links_and_page_numbers_lead_to_each_section(station):
    report, pdf, _word = station
    titles = [section.title for section in report.sections]
    marks = {one.title: one for one in pdf.outline if not isinstance(one, list)}
    assert list(marks) == ["The brief", "Contents", *titles]
    contents = squeezed(pdf.pages[2].extract_text())
    for title, link in zip(titles, pdf.pages[2]["/Annots"], strict=True):
        at = pdf.get_destination_page_number(marks[title])
        assert squeezed(title) in squeezed(pdf.pages[at].extract_text())
        assert link.get_object()["/Dest"][0] == pdf.pages[at].indirect_reference
        assert f"{squeezed(title)}{at + 1}" in contents


def test_both_files_hold_every_finding_and_row(station):
    report, pdf, word = station
    pages = (page.extract_text() for page in pdf.pages)
    printed = squeezed(
        "".join(re.sub(r"A two-unit station\s+Page \d+ of \d+", "", p) for p in pages)
    )
    typed = squeezed("".join(word.element.body.xpath(".//w:t/text()")))
    lines = [squeezed(line) for line in lines_of(report)]
    assert [line for line in lines if line not in typed] == []
    assert [line for line in lines if line not in printed] == []


def test_word_s_contents_lead_to_its_headings(station):
    report, _pdf, word = station
    body = word.element.body
    marked = [
        body.xpath(f".//w:p[w:bookmarkStart/@w:name='{anchor}']")[0]
        for anchor in body.xpath(".//w:hyperlink/@w:anchor")
    ]
    assert [(one.style, one.text) for one in marked] == [
        ("Heading1", section.title) for section in report.sections
    ]


def test_a_note_too_long_for_the_brief_is_printed_whole(application, tmp_path):
    report = example_report("two-units", notes="A long note. " * 900 + "The end.")
    PdfReport(report).write(tmp_path / "a.pdf")
    write_word(report, tmp_path / "a.docx")
    pages = PdfReader(tmp_path / "a.pdf").pages
    assert "Theend." in squeezed("".join(page.extract_text() for page in pages))
    assert any("The end." in one.text for one in docx.Document(tmp_path / "a.docx").paragraphs)


def test_the_window_prints_the_subsystems_that_are_ticked(user, tmp_path):
    def choose(dialog):
        dialog.content.setCurrentIndex(1)
        user.wait()
        rows = map(dialog.sections.item, range(dialog.sections.count()))
        by_title = {row.text(): row for row in rows}
        by_title["Subsystem: Drum"].setCheckState(Qt.CheckState.Unchecked)
        by_title["Subsystem: Valve"].setCheckState(Qt.CheckState.Checked)

    user.open(plant(), "data")
    user.dialogs.handlers, user.dialogs.paths = [choose], [tmp_path / "a.pdf"]
    user.choose("report")
    marks = [
        one.title for one in PdfReader(tmp_path / "a.pdf").outline if not isinstance(one, list)
    ]
    printed = [title.partition("Subsystem: ")[2] for title in marks if "Subsystem: " in title]
    assert printed == ["Mill", "Belt", "Pump", "Seal", "Valve"]
