"""What is being typed goes into the item where it was typed, whatever is done next."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolButton

from engine.study.kinds.life import LifeData, LifeTable
from engine.study.model import Study

PUMPS = LifeData(name="Pumps", table=LifeTable.of(time=[30, 10, 20]))
FANS = LifeData(name="Fans", table=LifeTable.of(time=[3, 1, 2]))


@pytest.fixture
def tab(user):
    """With 999 typed into the first time of the pumps, and no Enter."""
    tab = user.open(Study().put(PUMPS, FANS))
    user.click_cell(tab.grid, 0, "time")
    user.type("999")
    return tab


def first_times(user):
    return {one.name: one.table.text(0, "time") for one in user.study.all(LifeData)}


def click(user, owner, text):
    pressed = next(one for one in owner.findChildren(QToolButton) if one.text() == text)
    QTest.mouseClick(pressed, Qt.MouseButton.LeftButton)
    user.wait()


def test_typing_is_deleted_with_its_item_and_comes_back_with_it(user, tab):
    click(user, tab.items, "Delete")
    user.click_cell(tab.grid, 1, "time")
    assert first_times(user) == {"Fans": "3"}
    user.choose("undo")
    assert first_times(user) == {"Pumps": "999", "Fans": "3"}


def test_a_duplicate_and_its_original_both_have_the_typing(user, tab):
    click(user, tab.items, "Duplicate")
    user.click_cell(tab.grid, 1, "time")
    assert first_times(user) == {"Pumps": "999", "Fans": "3", "Pumps 2": "999"}


def test_choosing_another_item_leaves_the_typing_behind(user, tab):
    user.context.select(FANS.id)
    user.click_cell(tab.grid, 1, "time")
    assert first_times(user) == {"Pumps": "999", "Fans": "3"}


def test_typing_never_reaches_an_item_that_takes_its_place(user, tab):
    user.document.edit(user.study.without(PUMPS.id), "Delete")
    user.click_cell(tab.grid, 1, "time")
    assert first_times(user) == {"Fans": "3"}


def test_undo_after_a_click_on_another_tab_returns_to_the_typing_s_tab(user, tab):
    bar = user.window.book.tabBar()
    QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(bar.count() - 1).center())
    assert first_times(user)["Pumps"] == "999"
    user.choose("undo")
    assert user.document.tab == "data"


def test_typing_goes_on_after_a_save(user, tab, tmp_path):
    user.dialogs.paths = [tmp_path / "a.plantrel"]
    user.choose("save")
    assert QApplication.focusWidget() is tab.grid.view


def test_a_setting_being_typed_is_duplicated_too(user):
    tab = user.open(Study().put(PUMPS), "weibull")
    entry = tab.forms[LifeData].controls["fit.confidence"]
    entry.setFocus()
    entry.selectAll()
    user.type("80")
    click(user, tab.items, "Duplicate")
    assert [one.fit.confidence for one in user.study.all(LifeData)] == [0.8, 0.8]
