import subprocess
import sys
from pathlib import Path

import docx
import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices, QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QPushButton

from engine.core.i18n import _
from engine.core.resources import RESOURCES
from engine.examples.base import examples
from engine.study.file import open_study
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.model import Study
from tests.full_study import answering_everything

SEALS = "time,state\n" + "".join(f"{hours},F\n" for hours in range(4000, 9000, 400))


def click(user, holder, text):
    shown = (one for one in holder.findChildren(QPushButton) if one.isVisible())
    QTest.mouseClick(next(one for one in shown if one.text() == text), Qt.MouseButton.LeftButton)
    user.wait()


def words_on(widget):
    return " ".join(one.text() for one in widget.findChildren(QLabel) if one.isVisible())


def test_the_first_window_is_the_overview_and_loads_no_analysis():
    script = (
        "import sys; from gui.app import start_application; start_application()\n"
        "from gui.context import Context; from gui.window import MainWindow\n"
        "from PySide6.QtCore import QSettings\n"
        "window = MainWindow(Context(QSettings('', QSettings.Format.IniFormat))); window.show()\n"
        "heavy = {'scipy', 'pandas', 'pyqtgraph', 'docx'} & set(sys.modules)\n"
        "print(window.context.document.tab, *heavy); window.close()"
    )
    root = Path(__file__).parents[3]
    assert subprocess.check_output([sys.executable, "-c", script], cwd=root).split() == [
        b"overview"
    ]


def test_with_no_study_it_offers_the_examples_and_the_recent_studies(user, tmp_path):
    tab = user.go_to("overview")
    click(user, tab, _(examples()[0].title))
    assert user.document.tab == "overview" and next(iter(tab.answers.cards)) == "overhaul"
    user.dialogs.paths = [tmp_path / "R&D.plantrel"]
    user.choose("save")
    saved = user.study
    user.choose("new")
    click(user, tab, "R&&D")
    assert user.study == saved and tab.answers.cards["overhaul"].isVisible()


def test_a_file_is_answered_at_once_and_the_costs_are_taken_there(user, write):
    tab = user.go_to("overview")
    user.dialogs.paths = [write("seals.csv", SEALS)]
    click(user, tab, "Import a file…")
    assert user.document.tab == "overview"
    assert "Wear-out is likely" in words_on(tab.answers.cards["ageing"])

    def enter_costs(dialog):
        dialog.show()
        QTest.qWaitForWindowActive(dialog)
        user.enter(dialog.form, "plan.planned_cost", "1,000")
        user.enter(dialog.form, "plan.failure_cost", "20,000")
        dialog.accept()

    user.dialogs.handlers = [enter_costs]
    click(user, tab.answers.next_step, "Enter the costs…")
    assert user.study.only(LifeData).plan.failure_cost == 20_000
    assert list(tab.answers.cards) == ["replacement", "ageing"]
    user.choose("undo")
    assert list(tab.answers.cards) == ["ageing"]


def test_a_log_without_costs_is_asked_for_them_and_then_advised(user):
    tab = user.go_to("overview")
    user.dialogs.handlers = [lambda dialog: True, lambda dialog: False]  # import; "Not now"
    user.window.open_file(RESOURCES / "examples" / "station_log_illustrative.csv")
    user.wait()
    assert list(tab.answers.cards) == ["priorities", "ageing", "performance"]

    def enter_costs(dialog):
        dialog.form.show_draft(dialog.draft.changed(overhaul_cost=3e9, failure_cost=2e8))

    user.dialogs.handlers = [enter_costs]
    click(user, tab.answers.next_step, "Enter them…")
    assert user.document.tab == "overview" and next(iter(tab.answers.cards)) == "overhaul"


def test_a_fault_leads_to_its_cell_and_markup_stays_text(user):
    table = LifeTable.of(time=[10, 20, 30], state=["F"] * 3).with_text(2, "time", "<b>soon")
    tab = user.open(Study().put(LifeData(table=table)), "overview")
    assert "<b>soon" in words_on(tab.answers.next_step)
    click(user, tab.answers.next_step, "Show where")
    assert user.document.tab == "data" and user.window.tab("data").grid.current_row() == 2


def test_every_block_leads_to_its_tab(user):
    tab, reached = user.open(answering_everything(), "overview"), {}
    for key in list(tab.answers.cards):
        user.go_to("overview").answers.cards[key].links[-1].click()
        user.wait()
        reached[key] = user.document.tab
    assert reached == {
        "overhaul": "maintenance",
        "priorities": "fmeca",
        "replacement": "weibull",
        "ageing": "data",
        "performance": "data",
        "capacity": "outage",
    }


def test_a_block_is_copied_with_its_chart_and_its_doubts(user):
    card = user.open("station", "overview").answers.cards["priorities"]
    click(user, card, "Copy for a mail")
    content, page = QApplication.clipboard().mimeData(), QTextDocument()
    page.setHtml(content.html())
    for text in (card.answer.findings[0], *(doubt.message for doubt in card.answer.doubts)):
        assert text in content.text() and text in page.toPlainText()
    assert "1\tBoiler\t" in content.text() and "data:image/png;base64," in content.html()
    click(user, card, "Copy for a slide")
    image = QApplication.clipboard().image()
    dots = (
        (x, y)
        for x in range(image.width() // 2, image.width(), 9)
        for y in range(0, image.height(), 9)
    )
    assert sum(image.pixelColor(*dot).saturation() > 150 for dot in dots) > 100  # the bars
    QApplication.clipboard().clear()


@pytest.mark.parametrize("suffix", [".pdf", ".docx"])
def test_the_export_previews_the_brief_writes_it_and_opens_it(user, tmp_path, monkeypatch, suffix):
    tab, path, opened = user.open("station", "overview"), tmp_path / f"brief{suffix}", []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: not opened.append(url))

    def fill_in(dialog):
        user.wait()
        before, _second = dialog.preview.pictures
        dialog.format.setCurrentIndex(dialog.format.values.index(suffix))
        dialog.approval.click()
        dialog.notes.setPlainText("For the budget meeting.")
        QTest.qWait(400)
        assert dialog.preview.pictures[0] != before

    user.dialogs.handlers = [fill_in, lambda dialog: dialog.open_button.click()]
    user.dialogs.paths = [path, tmp_path / "a.plantrel"]
    click(user, tab, "Export the brief…")
    if suffix == ".pdf":
        words = PdfReader(path).pages[0].extract_text()
    else:
        words = " ".join(docx.Document(path).element.xpath("//w:t/text()"))
    assert "Checked" in words and "For the budget meeting." in " ".join(words.split())
    assert [Path(url.toLocalFile()) for url in opened] == [path]
    user.choose("save")
    info = open_study(tmp_path / "a.plantrel").info
    assert (info.approvers, info.currency) == (("Prepared", "Checked", "Approved"), "won")


def test_reopening_a_study_shows_its_answers_again(user):
    study = Study().put(LifeData(table=LifeTable.of(time=[5, 7], state=["F", "F"])))
    for _time in range(2):
        assert user.open(study, "overview").answers.cards["ageing"].isVisible()


def test_the_preview_follows_the_currency_and_a_change_of_scale_is_pointed_out(user):
    tab = user.open("station", "overview")

    def rescale(dialog):
        user.wait()
        assert dialog.rescaled.isHidden()
        dialog.currency.setCurrentText("thousand won")
        user.wait()
        assert "587 billion won" in dialog._brief.answered[0].answer.findings[0]
        said = " ".join(dialog.rescaled.text().split())
        assert not dialog.rescaled.isHidden() and "1,000 won is now 1 million won" in said

    user.dialogs.handlers, user.dialogs.paths = [rescale], [None]
    click(user, tab, "Export the brief…")
    assert not user.dialogs.handlers
