import gc

import pytest
from PySide6.QtCore import QEvent, QSettings, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.core.i18n import set_language
from engine.examples.base import examples
from gui.context import Context
from gui.dialogs import Dialogs
from gui.self_test import settle
from gui.theme import apply_theme
from gui.window import MainWindow


class ScriptedDialogs(Dialogs):
    """Answers from `paths` and `answers`; a dialog goes to the next of `handlers`, or is OK'd."""

    def __init__(self, settings):
        super().__init__(settings)
        self.paths, self.answers, self.handlers = [], [], []
        self.asked, self.told = [], []

    def file_to_open(self, title, name_filter):
        return self.paths.pop(0)

    def file_to_save(self, title, name, kinds):
        return self.paths.pop(0)

    def ask(self, question, answers):
        self.asked.append(question)
        return self.answers.pop(0)

    def tell(self, problem):
        self.told.append(problem)

    def run(self, dialog):
        return self.handlers.pop(0)(dialog) is not False if self.handlers else True


class User:
    """Drives the real window with keys and the mouse, and waits for its results."""

    def __init__(self, window):
        self.window, self.context = window, window.context
        self.document, self.dialogs = window.context.document, window.context.dialogs

    @property
    def study(self):
        return self.document.study

    def wait(self):
        settle(self.context)
        self.regain_focus()

    def regain_focus(self):
        """Off screen, no window manager hands it back after a menu or a progress dialog."""
        if self.window.isVisible() and not QApplication.activeWindow():
            self.window.activateWindow()
            QTest.qWaitForWindowActive(self.window)

    def open(self, study, tab="data"):
        """A study, or the key of an example. Returns the tab."""
        if isinstance(study, str):
            study = next(example for example in examples() if example.key == study).build()
        self.document.load(study)
        return self.go_to(tab)

    def go_to(self, tab):
        shown = self.window.show_tab(tab)
        self.wait()
        return shown

    def choose(self, menu_entry):
        self.window.menus.actions[menu_entry].trigger()
        self.wait()

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        QTest.keyClick(QApplication.focusWidget(), key, modifier)
        self.wait()

    def type(self, text):
        """Into whatever has the focus; \\t is Tab and \\n is Enter."""
        for letter in text:
            key = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}.get(letter, letter)
            QTest.keyClick(QApplication.focusWidget(), key)
            QApplication.processEvents()
        self.wait()

    def click_cell(self, grid, row, column):
        """`column` is an index or a key."""
        if isinstance(column, str):
            column = [getattr(shown, "key", "") for shown in grid.model.columns].index(column)
        index = grid.model.index(row, column)
        grid.view.scrollTo(index)
        grid.view.setFocus()
        spot = grid.view.visualRect(index)
        spot.setWidth(20)
        QTest.mouseClick(grid.view.viewport(), Qt.MouseButton.LeftButton, pos=spot.center())

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press(Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)

    def enter(self, form, path, text):
        form.controls[path].setFocus()
        form.controls[path].selectAll()
        self.press(Qt.Key.Key_Delete)
        self.type(text + "\n")

    def pick(self, form, path, value):
        box = form.controls[path]
        box.setCurrentIndex(box.values.index(value))
        box.activated.emit(box.currentIndex())
        self.wait()


@pytest.fixture
def user(application, qtbot, tmp_path):
    settings = QSettings(str(tmp_path / "profile" / "settings.ini"), QSettings.Format.IniFormat)
    apply_theme("light")
    context = Context(settings)
    context.dialogs = ScriptedDialogs(settings)
    context.document.tab = "data"
    window = MainWindow(context)
    window.resize(1366, 768)
    window.show()
    window.activateWindow()
    QTest.qWaitForWindowActive(window)
    yield User(window)
    context.dialogs.answers = [1]  # Discard
    window.close()
    context.worker.close()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    set_language("en")
    gc.collect(1)
