import re
import shlex
from pathlib import Path

import pytest

from engine.report.compose import analyses
from gui.manual.pages import HOW_TO, read_pages
from main import main
from tests.tools.translations import forms, read_catalogue

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


def text_of(name):
    return (DOCS / f"{name}.md").read_text("utf-8")


def links_of(page):
    """Each as a file and an anchor."""
    found = re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8"))
    return [((page.parent / (name or page.name)).resolve(), anchor) for name, anchor in found]


def anchors_of(page):
    titles = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_leads_to_a_file_and_its_heading(page):
    links = links_of(page)
    assert [target for target, _anchor in links if not target.exists()] == []
    assert [anchor for target, anchor in links if anchor and anchor not in anchors_of(target)] == []


def test_every_english_page_is_linked_to_and_listed_in_help():
    english = {page.resolve() for page in PAGES[1:] if page.parent.name != "ko"}
    assert english <= {target for page in PAGES for target, _anchor in links_of(page)}
    assert english == {page.path.resolve() for page in read_pages().values()}


@pytest.mark.parametrize("language", ["en", "ko"])
def test_the_bold_words_of_the_steps_are_the_windows_own(language):
    def bare(label):
        return re.sub(r"\(&.\)|&|…|^\d\. ", "", label).strip()

    english, messages = language == "en", read_catalogue("ko")
    labels = {bare(text) for one in messages for text in forms(one.id if english else one.string)}
    labels |= {label.split(":")[0] for label in labels} | {"OK"}
    pages = "\n".join(text_of(name if english else f"ko/{name}") for name in HOW_TO)
    bold = (" ".join(words.split()) for words in re.findall(r"\*\*(.*?)\*\*", pages, re.S))
    assert {word for words in bold for word in map(bare, re.split("[→:]", words))} - labels == set()


def test_the_page_of_the_report_names_every_section():
    assert all(f"`{analysis.key}`" in text_of("commands/report") for analysis in analyses())


def test_the_sample_commands_run(application, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pages = text_of("commands") + text_of("commands/advise")
    for line in re.findall(r"^    plantrel (.*(?:examples/|station\.).*)$", pages, re.M):
        words = [str(ROOT / word) if "/" in word else word for word in shlex.split(line)]
        assert main(words) == 0
    assert {path.name for path in tmp_path.glob("*.pdf")} == {"seals.pdf", "station.pdf"}
