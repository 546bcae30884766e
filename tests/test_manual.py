import re
import shlex
from pathlib import Path

import pytest

from engine.report.compose import analyses
from main import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(name):
    return (ROOT / "docs" / f"{name}.md").read_text("utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_link_leads_to_a_file(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_page_of_commands_names_every_section():
    assert all(f"`{analysis.key}`" in text_of("commands") for analysis in analyses())


def test_its_sample_commands_run(application, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = re.findall(r"^    plantrel (.*(?:examples/|station\.).*)$", text_of("commands"), re.M)
    for line in lines:
        words = [str(ROOT / word) if "/" in word else word for word in shlex.split(line)]
        assert main(words) == 0
    assert {path.name for path in tmp_path.glob("*.pdf")} == {"seals.pdf", "station.pdf"}
