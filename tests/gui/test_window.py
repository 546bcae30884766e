import threading
import time
from collections import Counter
from functools import partial

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QCheckBox, QProgressBar, QPushButton

from engine.core.progress import tick
from engine.report.blocks import Finding, Section
from engine.study.kinds.markov import MarkovModel
from engine.study.kinds.outage import OutageCase
from engine.study.kinds.yearly import YearlyData
from engine.study.links.feed import Links
from engine.study.model import DataSet, Study
from gui.tabs import TAB_TITLES
from gui.theme import DARK, colours
from gui.widgets.summary import Summary


@pytest.mark.parametrize("key", list(TAB_TITLES)[1:])
def test_an_empty_tab_offers_an_example_that_fills_it(user, key):
    tab = user.go_to(key)
    next(b for b in tab.findChildren(QPushButton) if b.text() == "Open example").click()
    user.wait()
    assert user.document.tab == key
    assert not tab.is_empty()
    assert not user.document.is_modified
    user.choose("help")
    assert user.window.manual.text.source().fileName() == f"{key}.md"


def test_a_bad_setting_is_kept_with_its_remedy_and_not_applied(user):
    form = user.open("two-units", "weibull").forms[YearlyData]
    user.enter(form, "confidence", "150")
    assert "Enter 99.99 or less" in form.controls["confidence"].complaint.text()
    assert not user.document.is_modified
    user.press(Qt.Key.Key_Escape)
    assert form.controls["confidence"].text() == "90"
    user.enter(form, "confidence", "95")
    assert user.study.only(YearlyData).confidence == 0.95
    user.press(Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert form.controls["confidence"].text() == "90"


def test_items_are_renamed_copied_and_deleted_and_undo_returns_to_their_tab(user):
    items = user.open("two-units").items
    items.list.setFocus()
    user.press(Qt.Key.Key_F2)
    user.type("Boilers\n")
    items.duplicate()
    assert [item.name for item in user.study.all(YearlyData)] == ["Boilers", "Boilers 2"]
    items.delete()
    user.go_to("weibull")
    user.choose("undo")
    assert user.document.tab == "data"
    assert len(user.study.all(YearlyData)) == 2


def test_a_cancelled_result_stays_grey_until_it_is_calculated_again(user):
    results, allowed = user.open("two-units", "weibull").results, threading.Event()

    def slow():
        while not allowed.is_set():
            tick()
        return Section("", [Finding("Done")])

    results.request(slow)
    user.window.progress.cancel.click()
    (again,) = (b for b in results.findChildren(QPushButton) if b.isVisible())
    allowed.set()
    again.click()
    user.wait()
    assert results.summary.toPlainText() == "Done"
    assert not again.isVisible()


def test_a_new_theme_keeps_the_study_and_its_undo(user):
    user.open("two-units", "weibull").items.delete()
    user.choose("theme dark")
    assert colours() is DARK
    user.choose("undo")
    assert len(user.window.tab("weibull").items.entries) == 2


def test_the_edit_menu_has_the_grid_s_commands_when_reached_by_keyboard(user):
    grid, bar = user.open("two-units").grid, user.window.menus.bar
    grid.setFocus()
    bar.setFocus()  # as Alt+F does
    edit = bar.actions()[1].menu()
    edit.aboutToShow.emit()
    assert edit.actions()[3:] == grid.view.actions()


def test_a_wait_shows_one_progress_bar(user):
    seen, timer = set(), QTimer(interval=20)
    bars = partial(user.window.findChildren, QProgressBar)
    timer.timeout.connect(lambda: seen.update(filter(QProgressBar.isVisible, bars())))
    timer.start()
    user.context.wait_for("Writing", lambda: time.sleep(0.6))
    timer.stop()
    assert len(seen) == 1


@pytest.mark.parametrize("ticked", [False, True])
def test_a_box_has_its_frame_in_the_dark_theme(user, ticked):
    user.choose("theme dark")
    box = QCheckBox(checked=ticked)
    picture = box.grab().toImage()
    pixels = [(x, y) for x in range(picture.width()) for y in range(picture.height())]
    shades = Counter(picture.pixelColor(*at).name() for at in pixels)
    assert shades[DARK.muted] >= 4 * 12
    assert (shades[DARK.paper] < 12 * 12) == ticked


def test_deleting_what_others_draw_on_is_noticed_until_it_is_undone(user):
    user.open("station")
    before, notice = user.study, user.window.link_notice
    links = before.all(Links)[0]
    source = before.find(DataSet, links.source_id)
    user.document.edit(before.without(source.id), "Delete")
    user.wait()
    assert notice.isVisible()
    assert notice.words.text().startswith(f"“{source.title}” is deleted")
    notice.button.click()
    assert (user.study, notice.isVisible()) == (before, False)


def test_the_notice_names_those_that_link_and_no_others(user):
    model, spare, blank = MarkovModel(name="Boiler"), MarkovModel(), OutageCase(name="Today")
    link = next(column.key for column in blank.units.columns if column.links_to)
    case = blank.changed(units=blank.units.with_text(0, link, model.id))
    user.open(Study().put(model, spare, case, OutageCase(name="Other")))
    user.document.edit(user.study.without(spare.id), "Delete")
    assert user.window.link_notice.isHidden()
    user.document.edit(user.study.without(model.id), "Delete")
    assert user.window.link_notice.words.text().endswith("follow it: Today.")


def test_a_line_never_ends_between_a_sign_and_its_amount(user):
    summary = Summary(user.context)
    summary.say([Finding("range −$391,700 to +$592,600")])
    text = summary.document()
    for width in range(90, 260, 4):
        text.setTextWidth(width)
        block, _laid_out = text.firstBlock(), text.size()
        lines = map(block.layout().lineAt, range(block.layout().lineCount()))
        assert all(block.text()[line.textStart()] != "$" for line in lines)
