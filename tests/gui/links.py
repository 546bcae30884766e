from PySide6.QtCore import Qt
from PySide6.QtTest import QTest


def click_link(browser, words):
    """With the mouse: Qt then hands on another address than the one that is written."""
    cursor = browser.document().find(words)
    cursor.setPosition(cursor.selectionStart() + 1)
    browser.setTextCursor(cursor)
    place = browser.cursorRect(cursor).center()
    assert browser.anchorAt(place)
    QTest.mouseClick(browser.viewport(), Qt.MouseButton.LeftButton, pos=place)
