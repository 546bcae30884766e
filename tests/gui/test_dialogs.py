from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog

from engine.core.resources import RESOURCES
from gui.dialogs import Dialogs


def test_opening_a_sample_does_not_offer_to_save_among_the_programs_files(tmp_path, monkeypatch):
    dialogs = Dialogs(QSettings(str(tmp_path / "own.ini"), QSettings.Format.IniFormat))
    chosen = [str(RESOURCES / "examples" / "sample.csv"), str(tmp_path / "log.csv")]
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *given: (chosen.pop(), ""))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *given: (given[2], ""))
    assert [dialogs.file_to_open("", "").name for _ in range(2)] == ["log.csv", "sample.csv"]
    assert dialogs.file_to_save("", "brief.pdf", {".pdf": "PDF"}) == tmp_path / "brief.pdf"
