import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocument

from engine.core.i18n import speaking
from gui.manual import Manual
from gui.manual.pages import read_pages
from gui.manual.searching import search
from tests.gui.links import click_link

FILLER = "Words that fill the window.\n\n" * 80


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "ko").mkdir()
    (tmp_path / "methods").mkdir()
    pages = {
        "tutorial.md": f"# Tutorial\n\nA spare, and [more](weibull.md#spare-parts).\n\n{FILLER}",
        "weibull.md": f"# Paper\n\n{FILLER}## Spare parts\n\nHold `spares` in stock.\n\n{FILLER}",
        "ko/weibull.md": "# 확률지\n\n## 예비품\n\n예비품을 보유합니다.\n",
    }
    for name, text in pages.items():
        (tmp_path / name).write_text(text, "utf-8")
    monkeypatch.setattr("gui.manual.pages.manual_folder", lambda: tmp_path)


def opened(qtbot):
    manual = Manual(None)
    qtbot.addWidget(manual)
    manual.open_page("tutorial")
    return manual


def listed(manual):
    return [manual.contents.item(row).text() for row in range(manual.contents.count())]


def top_line(manual):
    return manual.text.cursorForPosition(manual.text.rect().topLeft()).block().text()


def test_a_search_opens_the_best_topic_and_marks_the_word(folder, qtbot):
    manual = opened(qtbot)
    qtbot.keyClicks(manual.query, "SPARE")
    assert listed(manual) == ["Paper › Spare parts", "Tutorial"]
    assert top_line(manual) == "Spare parts"
    assert len(manual.text.extraSelections()) == 2
    qtbot.keyClick(manual.query, Qt.Key.Key_Return)
    assert manual.text.source().fileName() == "tutorial.md"
    qtbot.keyClicks(manual.query, " stock")
    assert listed(manual) == ["Paper › Spare parts"]
    qtbot.keyClicks(manual.query, " turbine")
    assert not listed(manual)
    assert manual.nothing.isVisible()
    manual.query.clear()
    assert (listed(manual), manual.contents.currentRow()) == (["Tutorial", "Paper"], 1)
    assert not manual.text.extraSelections()


def test_a_link_leads_to_its_heading(folder, qtbot):
    manual = opened(qtbot)
    click_link(manual.text, "more")
    assert top_line(manual) == "Spare parts"


def test_enter_follows_a_link_and_going_back_turns_the_contents(folder, qtbot):
    manual = opened(qtbot)
    manual.text.setFocus()
    qtbot.keyClick(manual.text, Qt.Key.Key_Tab)
    qtbot.keyClick(manual.text, Qt.Key.Key_Return)
    assert manual.contents.currentItem().text() == "Paper"
    qtbot.keyClick(manual.text, Qt.Key.Key_Left, Qt.KeyboardModifier.AltModifier)
    assert manual.contents.currentItem().text() == "Tutorial"
    qtbot.keyClick(manual.text, Qt.Key.Key_Right, Qt.KeyboardModifier.AltModifier)
    assert (manual.contents.currentItem().text(), top_line(manual)) == ("Paper", "Spare parts")


@pytest.mark.parametrize("language", ["en", "ko"])
def test_a_picture_is_found_and_fits_the_page(qtbot, language):
    with speaking(language):
        manual = opened(qtbot)
    document = manual.text.document()
    name = document.find("\N{OBJECT REPLACEMENT CHARACTER}").charFormat().toImageFormat().name()
    picture = document.resource(QTextDocument.ResourceType.ImageResource, name)
    assert picture.width() > picture.height() > 300


@pytest.mark.parametrize(
    ("language", "query", "page"),
    [
        ("en", "EFOR", "events"),
        ("en", "forced outage rate", "events"),
        ("en", "overhaul intervals", "maintenance"),
        ("en", "aging", "ageing"),
        ("ko", "오버홀", "maintenance"),
        ("ko", "고장정지율", "events"),
    ],
)
def test_an_engineers_word_finds_its_page_first(language, query, page):
    with speaking(language):
        assert search(read_pages().values(), query)[0].page == page


def test_a_latin_word_is_found_and_marked_only_where_a_word_starts(folder, tmp_path, qtbot):
    (tmp_path / "gads.md").write_text("# Indices\n\nEFORd comes before 호기별EFOR.\n", "utf-8")
    (tmp_path / "files.md").write_text("# Before\n")
    manual = opened(qtbot)
    qtbot.keyClicks(manual.query, "efor")
    assert listed(manual) == ["Indices"]
    assert [mark.cursor.selectedText() for mark in manual.text.extraSelections()] == ["EFOR"] * 2


@pytest.mark.parametrize(("language", "up", "home"), [("en", "", "Paper"), ("ko", "../", "확률지")])
def test_links_lead_into_a_subfolder_and_back(folder, tmp_path, qtbot, language, up, home):
    method = f"# Method\n\n{FILLER}## Bounds\n\n[Home](../weibull.md)\n\n{FILLER}"
    (tmp_path / "methods" / "weibull.md").write_text(method)
    with (tmp_path / ("ko" if up else "") / "weibull.md").open("a") as page:
        page.write(f"\n[Formulas]({up}methods/weibull.md#bounds)\n")
    with speaking(language):
        manual = opened(qtbot)
    manual.open_page("weibull")
    click_link(manual.text, "Formulas")
    assert top_line(manual) == "Bounds"
    click_link(manual.text, "Home")
    assert manual.contents.currentItem().text() == home
    manual.query.setText("bounds")
    assert listed(manual) == ["Method › Bounds"]


def test_a_korean_page_is_shown_where_there_is_one(folder, qtbot):
    with speaking("ko"):
        manual = opened(qtbot)
    assert listed(manual) == ["Tutorial", "확률지"]
    manual.query.setText("보유")
    assert listed(manual) == ["확률지 › 예비품"]
    assert "예비품을 보유합니다." in manual.text.toPlainText()
