import pytest
from PySide6.QtCore import Qt, QUrl

from engine.core.i18n import speaking
from gui.manual import Manual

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
    manual.text.anchorClicked.emit(QUrl("weibull.md#spare-parts"))
    assert top_line(manual) == "Spare parts"


@pytest.mark.parametrize(("language", "up", "home"), [("en", "", "Paper"), ("ko", "../", "확률지")])
def test_links_lead_into_a_subfolder_and_back(folder, tmp_path, qtbot, language, up, home):
    (tmp_path / "methods" / "weibull.md").write_text(f"# Method\n\n{FILLER}## Bounds\n\n{FILLER}")
    with speaking(language):
        manual = opened(qtbot)
    manual.open_page("weibull")
    manual.text.anchorClicked.emit(QUrl(f"{up}methods/weibull.md#bounds"))
    assert top_line(manual) == "Bounds"
    manual.text.anchorClicked.emit(QUrl("../weibull.md"))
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
