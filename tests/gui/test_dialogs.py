"""The real message boxes and file questions, for which other tests have a scripted stand-in."""

import pytest
from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from engine.core.problems import Place, refusal, warning
from engine.core.resources import RESOURCES
from gui.dialogs import Dialogs

KINDS = {".pdf": "PDF", ".docx": "Word"}


@pytest.fixture
def dialogs(application, tmp_path):
    settings = QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat)
    settings.setValue("folder", str(tmp_path))
    return Dialogs(settings)


def answer_with(key_or_button):
    """Answers the next box. The list then holds its icon, text and text format."""
    seen = []

    def answer():
        box = QApplication.activeModalWidget()
        seen.extend([box.icon(), box.text(), box.textFormat()])
        if isinstance(key_or_button, str):
            next(one for one in box.buttons() if one.text() == key_or_button).click()
        else:
            QTest.keyClick(box, key_or_button)

    QTimer.singleShot(0, answer)
    return seen


def choose_file(monkeypatch, path, used=""):
    """In place of the system's own file dialog. The list then holds where it opened."""
    opened = []

    def chosen(_parent, _title, start, _filters):
        opened.append(start)
        return str(path), used

    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, chosen)
    return opened


@pytest.mark.parametrize(
    ("given", "index"),
    [("Discard", 1), ("Cancel", None), (Qt.Key.Key_Return, 0), (Qt.Key.Key_Escape, None)],
)
def test_enter_gives_the_first_answer_and_escape_none(dialogs, given, index):
    answer_with(given)
    assert dialogs.ask("Save it?", ["Save", "Discard"]) == index


def test_a_problem_is_told_as_plain_text_and_only_an_error_looks_like_one(dialogs):
    seen = answer_with(Qt.Key.Key_Escape)
    dialogs.tell(refusal("bad", "<b>No.", "Mend it.", Place(text="Row 2")).problems[0])
    assert seen == [
        QMessageBox.Icon.Warning,
        "Row 2\n\n<b>No.\n\nMend it.",
        Qt.TextFormat.PlainText,
    ]
    seen = answer_with(Qt.Key.Key_Escape)
    dialogs.tell(warning("odd", "Note this."))
    assert seen[:2] == [QMessageBox.Icon.Information, "Note this."]


def test_a_saved_file_gets_its_suffix_and_replaces_nothing_unasked(dialogs, monkeypatch, tmp_path):
    opened = choose_file(monkeypatch, tmp_path / "Unit 1.2", "Word (*.docx)")
    path = dialogs.file_to_save("Save", "Units 1/2: brief?", KINDS)
    assert (opened, path) == ([str(tmp_path / "Units 1 2 brief")], tmp_path / "Unit 1.2.docx")
    path.touch()
    for button, outcome in (("Cancel", None), ("Replace", path)):
        answer_with(button)
        assert dialogs.file_to_save("Save", "", KINDS) == outcome
    choose_file(monkeypatch, tmp_path / "a.PDF")
    assert dialogs.file_to_save("Save", "", KINDS) == tmp_path / "a.PDF"


def test_the_next_question_opens_in_the_user_s_last_folder(dialogs, monkeypatch, tmp_path):
    for chosen in (tmp_path / "logs" / "a.csv", RESOURCES / "examples" / "a.csv", "", ""):
        opened = choose_file(monkeypatch, chosen)
        assert dialogs.file_to_open("Open", "*") == (chosen or None)
    assert opened == [str(tmp_path / "logs")]
