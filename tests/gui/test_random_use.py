"""A hurried user, seeded: whatever they do, nothing raises and no typing goes astray."""

import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QTabWidget

from engine.study.file import decode_study, encode_study
from gui.grid.editor import Grid
from gui.tabs import TAB_TITLES
from gui.widgets.controls import ChoiceBox, Entry
from gui.widgets.item_list import ItemList
from tests.gui.scenes import SCENES, keys, scene

STEPS = 32
WORDS = ["0", "-1", "7", "2.5", "40,000", "1e308", "2O0", "=A1", "<b>", "2024-02-29", "F"]
PASTES = ["5", "1\t2\n3\t4\n", "\n\n", "펌프\t1.5만\n", '"a\nb"\t1']
KEYS = [Qt.Key.Key_Tab, Qt.Key.Key_Return, Qt.Key.Key_Escape, Qt.Key.Key_Down, Qt.Key.Key_End]


class Hurry:
    """Each `do_` method is one thing that a user does, if the page in view allows it."""

    def __init__(self, user, seed):
        self.user, self.chance, self.done = user, random.Random(seed), []
        self.marks = {}  # a text typed only once, and the items that may hold it

    def step(self):
        self.done.append(self.chance.choice([name for name in dir(self) if name[:3] == "do_"]))
        getattr(self, self.done[-1])()
        while popup := QApplication.activePopupWidget():
            popup.close()
        QApplication.processEvents()
        self.user.regain_focus()

    def pick(self, kind):
        tab = self.user.window.tab(self.user.document.tab)
        shown = [one for one in tab.findChildren(kind) if one.isVisible() and one.isEnabled()]
        return self.chance.choice(shown) if shown else None

    def cell(self):
        if (grid := self.pick(Grid)) and grid.model.rowCount():
            counts = (grid.model.rowCount(), grid.model.columnCount())
            self.user.click_cell(grid, *map(self.chance.randrange, counts))
            return grid
        return None

    def astray(self):
        """The marks that are in an item where they were not typed."""
        for item in self.user.study.items:
            content = encode_study(self.user.study.changed(items=(item,)))
            marks = (mark for mark, homes in self.marks.items() if item.id not in homes)
            yield from (mark for mark in marks if item.tables() and mark.encode() in content)

    def do_type_without_enter_and_turn_to_the_list(self):
        if (grid := self.cell()) and not self.is_source(grid.subject()):
            mark = f"mark{len(self.done)}x"
            self.marks[mark] = {grid.subject().id}
            keys(mark)
            self.do_list_command()

    def do_type_in_a_cell(self):
        if self.cell():
            keys(self.chance.choice(WORDS))
            QTest.keyClick(QApplication.focusWidget(), self.chance.choice(KEYS))

    def do_grid_command(self):
        if grid := self.cell():
            QApplication.clipboard().setText(self.chance.choice(PASTES))
            if self.chance.random() < 0.3:
                grid.view.selectColumn(grid.view.current_column())
            commands = (one for one in grid.view.actions() if one.icon().isNull())
            self.user.dialogs.answers = [0] * 9
            self.chance.choice(list(commands)).trigger()

    def do_list_command(self):
        if (items := self.pick(ItemList)) and (item := items.current()):
            text = self.chance.choice(["Duplicate", "Delete"])
            next(one for one in items.list.actions() if one.text() == text).trigger()
            for homes in self.marks.values():
                if text == "Duplicate" and item.id in homes:
                    homes.add(items.current().id)

    def do_choose_an_item(self):
        if (items := self.pick(ItemList)) and items.items():
            self.user.context.select(self.chance.choice(items.items()).id)

    def do_type_a_setting(self):
        if entry := self.pick(Entry):
            entry.setFocus()
            entry.selectAll()
            keys(self.chance.choice(WORDS) + self.chance.choice(["", "\n"]))

    def do_tick_or_choose(self):
        if box := self.pick(self.chance.choice([QCheckBox, ChoiceBox])):
            box.setFocus()
            QTest.keyClick(box, Qt.Key.Key_Space if isinstance(box, QCheckBox) else Qt.Key.Key_Down)

    def do_turn_a_page(self):
        if self.chance.random() < 0.2:
            self.user.window.menus.actions[self.chance.choice(list(TAB_TITLES))].trigger()
        elif (book := self.pick(QTabWidget)) and book.count():
            book.setCurrentIndex(self.chance.randrange(book.count()))

    def do_undo_or_redo(self):
        self.user.window.menus.actions[self.chance.choice(["undo", "undo", "redo"])].trigger()

    def do_wait_for_the_results(self):
        self.user.wait()

    def is_source(self, item):
        """What is typed there is meant to reach other items."""
        return any(getattr(one, "source_id", "") == item.id for one in self.user.study.items)


@pytest.mark.parametrize("name", SCENES)
def test_random_use_loses_nothing(user, name):
    user.open(*scene(name))
    before, hurry = user.study, Hurry(user, name)
    for _step in range(STEPS):
        hurry.step()
        assert list(hurry.astray()) == [], hurry.done
    user.choose("undo")
    assert decode_study(encode_study(user.study)) == user.study
    while user.document.undo_label:
        user.document.undo()
    assert user.study == before
    assert not user.document.is_modified
