import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QPushButton

from engine.study.kinds.life import LifeData

# Lieblein and Zelen's 23 ball bearings; Lawless gives shape 2.102 and scale 81.88.
BEARINGS = [17.88, 28.92, 33, 41.52, 42.12, 45.6, 48.48, 51.84, 51.96, 54.12, 55.56, 67.8]
BEARINGS += [68.64, 68.64, 68.88, 84.12, 93.12, 98.64, 105.12, 105.84, 127.92, 128.04, 173.4]


def test_paste_edit_undo_save_reopen_and_export(user, tmp_path):
    data = user.go_to("data")
    next(b for b in data.findChildren(QPushButton) if b.text() == "New: Life records").click()
    user.wait()
    user.click_cell(data.grid, 0, "time")
    user.paste("".join(f"{time}\tF\r\n" for time in BEARINGS))
    pasted = user.study
    user.click_cell(data.grid, 22, "time")
    user.type("900\n")
    assert user.study.only(LifeData).table.numbers("time")[22] == 900
    user.choose("undo")
    assert user.study == pasted

    user.dialogs.paths = [tmp_path / "베어링 study.plantrel"] * 2 + [tmp_path / "report.pdf"]
    user.choose("save")
    assert not user.window.isWindowModified()
    user.choose("new")
    assert not user.study.items
    user.choose("open")
    assert user.study == pasted
    assert "Wear-out is likely: shape 2.1" in user.go_to("weibull").results.summary.toPlainText()

    user.dialogs.handlers = [lambda dialog: dialog.content.setCurrentIndex(1)]  # in full
    user.choose("report")
    pages = PdfReader(tmp_path / "report.pdf").pages
    words = " ".join(page.extract_text() for page in pages).split()
    assert float(words[words.index("β") + 1]) == pytest.approx(2.102, abs=1e-3)
    assert float(words[words.index("η") + 1]) == pytest.approx(81.88, abs=0.011)
    assert not any(page.images for page in pages)
    assert not user.dialogs.told
