"""What every tab and every kind of data set must do. A new one is tested without being listed."""

import re

import pytest
from PySide6.QtCore import QPoint, QRect, QSize
from PySide6.QtWidgets import QAbstractButton, QLabel, QScrollArea, QTabBar, QWidget

from engine.core.i18n import LANGUAGES, _
from engine.study.file import encode_study, open_study
from engine.study.model import Feed, Item
from gui.grid.editor import Grid
from gui.tabs import TAB_TITLES
from gui.widgets.controls import Entry
from gui.widgets.item_list import ItemList
from tests.gui.scenes import SCENES, each_in_view, each_page, keys, scene

SCREEN = QSize(1366, 768)
TYPED = "4321"

in_every_scene = pytest.mark.parametrize("name", SCENES)


def start_typing(grid):
    """Into the first input of the first row. False if the grid only follows a source."""
    grid.view.setFocus()
    grid.view.go_to(0, grid.view.first_input())
    keys(TYPED)
    return not grid.model.is_derived


def holds_typing(item):
    texts = (
        table.text(0, column.key)
        for table in item.tables().values()
        for column in (table.columns if len(table) else ())
    )
    return TYPED in texts


@in_every_scene
def test_typing_arrives_or_is_answered_and_undoes(user, name):
    tab = user.open(*scene(name))
    before = user.study
    for grid in each_in_view(tab, Grid):
        is_editable = start_typing(grid)
        keys("\n")
        assert holds_typing(grid.subject()) == is_editable, grid.field
        assert is_editable or user.window.statusBar().currentMessage()
        user.window.menus.actions["undo"].trigger()
        assert user.study == before, grid.field
    for entry in each_in_view(tab, Entry):
        entry.setFocus()
        entry.selectAll()
        keys("43\n")
        assert user.study != before or entry.complaint.isVisible(), entry.parent().toolTip()
        user.window.menus.actions["undo"].trigger()
        assert user.study == before
    assert not user.document.is_modified


@in_every_scene
def test_unfinished_typing_is_saved_and_the_study_reopens_whole(user, name, tmp_path):
    tab, path = user.open(*scene(name)), tmp_path / "a.plantrel"
    typed_in = next(
        (grid.subject().id for grid in each_in_view(tab, Grid) if start_typing(grid)), ""
    )
    user.dialogs.paths = [path]
    user.choose("save")
    saved = user.study
    assert not typed_in or holds_typing(open_study(path).find(Item, typed_in))
    user.choose("new")
    user.window.open_file(path)
    user.go_to(tab.key)
    assert user.study == saved
    assert not (tab.is_empty() or user.dialogs.told or user.document.is_modified)


@in_every_scene
def test_deletion_takes_its_typing_along_and_undoes(user, name):
    tab = user.open(*scene(name))
    before = user.study
    for items in each_in_view(tab, ItemList):
        doomed = items.current()
        any(start_typing(one) for one in each_in_view(tab, Grid) if one.subject() is doomed)
        next(one for one in items.list.actions() if one.text() == "Delete").trigger()
        user.wait()
        assert doomed is None or not user.study.find(Item, doomed.id)
        assert not any(map(holds_typing, user.study.items))
    for item in [one for one in user.study.items if not isinstance(one, Feed)][:3]:
        user.document.edit(user.study.without(item.id), "Delete")
        user.wait()
    while user.document.undo_label:
        user.document.undo()
    user.go_to(tab.key)
    assert user.study == before
    assert not tab.is_empty()


@pytest.mark.parametrize("name", TAB_TITLES)
def test_after_new_the_first_keys_land_in_a_cell_that_takes_them(user, name):
    tab = user.open(*scene(name))
    for grid in each_in_view(tab, Grid):
        grid.view.go_to(0, grid.model.columnCount() - 1)
    for offer in tab.offers():
        user.dialogs.answers, user.dialogs.paths = [1], [None]
        user.dialogs.handlers = [lambda dialog: False]
        user.choose("new")
        user.go_to(tab.key)
        offer.act()
        user.wait()
        for grid in each_in_view(tab, Grid):
            grid.setFocus()
            before = user.study
            keys("4\n")
            assert user.study != before, (offer.text, grid.field)
            user.document.undo()


def words_on(tab):
    for widget in filter(QWidget.isVisible, tab.findChildren(QWidget)):
        if isinstance(widget, QLabel | QAbstractButton):
            yield widget.text()
        elif isinstance(widget, QTabBar):
            yield from map(widget.tabText, range(widget.count()))


def cut_short(tab):
    """Buttons that are narrower than their words, and panels that must scroll sideways."""
    for one in filter(QWidget.isVisible, tab.findChildren(QAbstractButton)):
        if one.text() and one.width() < one.minimumSizeHint().width() - 2:
            yield one.text()
    for one in filter(QWidget.isVisible, tab.findChildren(QScrollArea)):
        if one.horizontalScrollBar().maximum() > 0:
            yield f"the panel of {next(words_on(one), '')}"


@pytest.mark.parametrize("language", LANGUAGES)
@in_every_scene
def test_every_page_fits_a_small_screen_in_the_user_s_language(user, name, language):
    user.choose(f"language {language}")
    tab = user.open(*scene(name))
    own_words = set(re.findall('"([^"]*)"', encode_study(user.study).decode()))
    for _page in each_page(user, tab):
        assert user.window.size() == SCREEN
        assert user.window.rect().contains(QRect(tab.mapTo(user.window, QPoint()), tab.size()))
        assert list(cut_short(tab)) == []
        assert [one for one in set(words_on(tab)) - own_words if one and _(one) != one] == []
