"""Where the pages of a Word report begin and end."""

from dataclasses import replace

import docx
import pytest

from engine.report.full.compose import full_report
from engine.study.model import Study
from gui.word.writer import write_word
from tests.engine.report.test_life_section import life
from tests.gui.test_brief_files import brief_of

pytestmark = pytest.mark.usefixtures("application")


def paragraphs_of(content, folder, paper="A4"):
    write_word(content, folder / "a.docx", paper)
    return docx.Document(folder / "a.docx").paragraphs


def test_the_sections_start_a_new_page_after_the_brief_and_only_then(tmp_path):
    report = full_report(Study().put(life()))
    brief = paragraphs_of(replace(report, sections=()), tmp_path)

    def breaks(content):
        found = enumerate(paragraphs_of(content, tmp_path))
        return [at for at, one in found if one.paragraph_format.page_break_before]

    assert breaks(report) == [len(brief)]
    assert breaks(replace(report, brief=None)) == []


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_report_opens_with_the_same_two_pages_as_the_brief_alone(tmp_path, paper):
    brief = brief_of("station")
    report = replace(full_report(brief.study, parts=()), brief=brief)

    def setting(content):
        write_word(content, tmp_path / "a.docx", paper)
        document = docx.Document(tmp_path / "a.docx")
        texts = document.element.xpath("//w:t/text()")
        return (
            document.styles["Normal"].font.size,
            texts,
            [one.height for one in document.inline_shapes],
        )

    assert setting(report) == setting(brief)
