"""Files dropped on the window, and what the import asks of one that lacks a column."""

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.study.file import save_study
from engine.study.kinds.events import OutageLog
from engine.study.kinds.history.history import WorkHistory
from engine.study.kinds.life import LifeData
from tests.gui.test_import import LIFE, column, drop

STOPS = "".join(f"\nA,2023-0{month}-15 08:00,2023-0{month}-16 09:00,400" for month in (1, 2, 3))


def drag_onto(window, urls):
    """Whether the window would take them. If so, they are let go."""
    data = QMimeData()
    data.setUrls(urls)
    held = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier(0))
    entering = QDragEnterEvent(QPointF(300, 300), *held)
    QApplication.sendEvent(window, entering)
    if entering.isAccepted():
        QApplication.sendEvent(window, QDropEvent(QPointF(300, 300), *held))
    return entering.isAccepted()


def test_dropped_files_open_in_turn_once_the_drop_is_over(user, write, tmp_path, qtbot):
    save_study(LIFE, tmp_path / "plant.plantrel")
    paths = [tmp_path / "plant.plantrel", write("Fans.csv", "time,state\n5,F\n7,S")]
    assert drag_onto(user.window, [QUrl.fromLocalFile(path) for path in paths])
    assert not user.study.items  # the file manager is not kept waiting for a dialog
    qtbot.waitUntil(lambda: len(user.study.items) == 2)
    user.wait()
    lives = {data.name: data.table.numbers("time").tolist() for data in user.study.all(LifeData)}
    assert lives == {"Pumps": [100, 200], "Fans": [5, 7]}


def test_a_dragged_link_that_is_no_file_is_not_taken(user):
    assert not drag_onto(user.window, [QUrl("about:blank")])


def test_any_kind_of_outage_can_be_chosen_for_a_log_that_gives_none(user, write):
    read = {}

    def choose_each(dialog):
        box = dialog.banner.value
        for at in range(box.count()):
            if read:
                dialog.back_button.click()
            box.setCurrentIndex(at)
            label = box.currentText()
            dialog.banner.use_button.click()
            read[label] = set(dialog.reading.imported.table.texts("type"))

    drop(user, write("a.csv", "unit,start,end,capacity_mw" + STOPS), choose_each)
    kinds = OutageLog().table.column("type").choices
    assert read == {kind.label: {kind.value} for kind in kinds}


def test_a_name_typed_for_a_missing_column_fills_every_row(user, write):
    def name_it(dialog):
        box = dialog.banner.value
        assert box.isVisible() and box.currentText() == "Mill 2"  # the file's name is suggested
        box.lineEdit().selectAll()
        QTest.keyClicks(box, " Coal mill ")
        dialog.banner.use_button.click()

    orders = "date,type,cost,work order\n2020-01-05,CM,5,W1\n2020-03-01,PM,6,W2"
    drop(user, write("Mill 2.csv", orders), name_it)
    assert user.study.all(WorkHistory) and column(user, "asset") == ["Coal mill"] * 2


@pytest.mark.parametrize(("headers", "is_known"), [(3, False), (4, True)])
def test_undated_work_orders_are_known_by_four_headers_but_not_by_three(
    user, write, headers, is_known
):
    rows = [("asset", "type", "cost", "downtime"), ("A", "CM", "5", "2"), ("B", "PM", "6", "3")]
    seen = []

    def look(dialog):
        seen.extend([type(dialog.destination.item), dialog.banner.text.text()])

    drop(user, write("a.csv", "\n".join(",".join(row[:headers]) for row in rows)), look)
    kind, asked = seen
    assert kind is WorkHistory and not user.study.items
    assert ("No column was found for: Date" in asked) == is_known
    assert ("What does this file hold?" in asked) != is_known
