"""Every tab and every kind of data set, found by discovery, and ways to walk their widgets."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTabWidget

from engine.core.i18n import speaking
from engine.examples.base import examples
from engine.study.model import Study
from engine.study.registry import data_set_kinds
from gui.tabs import TAB_TITLES
from gui.widgets.basics import bring_into_view

KINDS = {kind.__name__: kind for kind in data_set_kinds()}
SCENES = [*TAB_TITLES, *KINDS]


@cache
def built(example):
    with speaking("en"):
        return example.build().followed()


def size(study):
    return sum(len(table) for item in study.items for table in item.tables().values())


@cache
def scene(name):
    """The study and the tab: a tab with the example that opens on it, or a kind on its own."""
    if name in KINDS:
        samples = (one for example in examples() for one in built(example).all(KINDS[name]))
        sample = next(samples, KINDS[name]())
        return Study().put(sample.changed(name="Sample")), "data"
    filling = [one for one in examples() if name in one.tabs] or examples()
    opening = [one for one in filling if one.tabs[0] == name] or filling
    return min(map(built, opening), key=size), name


def each_in_view(tab, kind):
    """Turns to each widget of this kind that a user can reach."""
    for widget in tab.findChildren(kind):
        bring_into_view(widget)
        if widget.isVisible() and widget.isEnabled():
            yield widget


def each_page(user, tab):
    yield
    for book in each_in_view(tab, QTabWidget):
        for at in range(book.count()):
            if book.isTabVisible(at) and at != book.currentIndex():
                book.setCurrentIndex(at)
                user.wait()
                yield


def keys(text):
    """Typed in a hurry, without waiting for results."""
    for letter in text:
        assert QApplication.focusWidget(), "nothing has the focus"
        QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return if letter == "\n" else letter)
