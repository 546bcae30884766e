"""The window's controls show what is really so: what was read, what is asked, what is running."""

import threading
from itertools import product

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QSettings, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QLabel, QProgressBar, QTableView

from engine.core.i18n import language
from engine.core.progress import tick
from engine.study.kinds.history.history import OrderTable, WorkHistory
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.links.sources.log import build_from_log
from engine.study.model import Study
from gui.grid.model import GridModel
from gui.preferences import apply_preferences
from gui.self_test import scratch_window
from gui.theme import LIGHT, apply_theme, colours
from gui.worker import Job
from tests.engine.study.events.logs import log_of
from tests.gui.test_import import LIFE, choose, column, drop
from tests.gui.test_maintenance_tab import COMPARISON, turn


def settings_in(dialog):
    return {name: box.value for name, box in dialog.boxes.items() if box.isVisible()}


def test_the_import_shows_how_the_file_was_read_and_follows_a_correction(user, write):
    path = write("a.csv", "펌프 고장 이력\n\n운전시간;상태\n1.250;고장\n2.500;고장".encode("cp949"))
    seen = []

    def correct(dialog):
        seen.extend([settings_in(dialog), dialog.boxes["header_row"].currentText()])
        choose(dialog.boxes["decimal"], "comma")
        seen.append(settings_in(dialog))

    drop(user, path, correct)
    found, header, corrected = seen
    assert (found["header_row"], found["separator"], found["encoding"]) == (3, ";", "cp949")
    assert header == "3: 운전시간, 상태"
    assert not {"sheet", "dates"} & found.keys()
    assert corrected == found | {"decimal": "comma"}
    assert column(user, "time") == ["1250", "2500"]


def test_each_own_word_can_be_read_beside_its_box(user):
    long = "ZC " + "verylong" * 10
    rows = [("P1", "2020-01-01", word) for word in ("zb", long, "ZA")]
    table = OrderTable.from_rows(("asset", "date", "type"), rows)
    words = user.open(Study().put(WorkHistory(table=table))).forms[WorkHistory].controls["meanings"]
    *whole, cut = (words.layout().labelForField(box) for box in words.boxes.values())
    assert [caption.text().casefold() for caption in whole] == ["za", "zb"]
    assert cut.text().endswith("…") and len(cut.text()) < len(long) / 2
    assert long.casefold() in cut.toolTip().casefold()
    assert len([one for one in words.findChildren(QLabel) if one.isVisible()]) == 3


def test_the_data_tab_reads_from_the_list_to_its_settings_to_its_records(user):
    tab = user.open(LIFE)
    form = next(one for one in tab.forms.values() if one.isVisible())
    items, settings, grid = (one.mapTo(tab, QPoint()) for one in (tab.items, form, tab.grid))
    assert items.y() + tab.items.height() <= settings.y()
    assert max(items.x() + tab.items.width(), settings.x() + form.width()) <= grid.x()
    assert tab.grid.width() > 2 * form.width()


def test_a_view_has_the_model_s_rows_and_columns_as_its_table_comes_and_goes(application):
    model, view = GridModel(print), QTableView()
    view.setModel(model)

    def size():
        return view.verticalHeader().count(), view.horizontalHeader().count()

    assert size() == (0, 0)
    for records in (2, 5, 1, 0):
        model.show(LifeTable.of(time=range(1, records + 1)), ["time", "state"])
        assert size() == (records + 1, 2)  # with the row for a new record
    model.show(None, ())
    assert size() == (0, 0)


def test_records_that_follow_a_source_offer_no_new_row_until_they_are_detached(user):
    log = log_of("unit,start,end,type", "A,2,3,overhaul", "A,9,10,trip", "A,20,21,trip")
    study = build_from_log(Study().put(log), log)
    data = study.all(LifeData)[0]
    grid = user.open(study).grid
    user.context.select(data.id)
    user.wait()
    assert grid.model.rowCount() == len(data.table) and grid.detach_button.isVisible()
    grid.detach_button.click()
    user.wait()
    assert grid.model.rowCount() == len(data.table) + 1 and not grid.detach_button.isVisible()


def test_the_cost_chart_is_of_the_chosen_pattern(user):
    user.open("pumped-storage", "maintenance")
    step = turn(user, COMPARISON)
    choose(step.choices["pattern"], "A-B-B-B-A")
    user.wait()
    assert "Total of A-B-B-B-A" in [
        getattr(series, "label", "") for series in step.left.currentWidget().figure.series
    ]


def test_a_long_job_shows_its_progress_until_it_is_cancelled(user, qtbot):
    def endless():
        while True:
            tick(0.4)
            threading.Event().wait(0.01)

    user.wait()
    progress, worker = user.window.progress, user.context.worker
    worker.submit(Job("long", endless, print))
    assert not progress.isVisible()
    qtbot.waitUntil(progress.isVisible)
    assert progress.findChild(QProgressBar).value() == 40
    QTest.mouseClick(progress.cancel, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: not (worker.busy or progress.isVisible()))


@pytest.fixture
def korean_and_dark(application, tmp_path):
    settings = QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat)
    settings.setValue("language", "ko")
    settings.setValue("theme", "dark")
    apply_preferences(settings)
    yield
    settings.setValue("language", "en")
    settings.setValue("theme", "light")
    apply_preferences(settings)


def test_a_profile_sets_the_language_and_theme_and_the_self_test_has_its_own(korean_and_dark):
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    assert (language(), buttons.buttons()[0].text()) == ("ko", "취소")
    assert colours() is not LIGHT
    with scratch_window():
        assert colours() is LIGHT


def contrast(*pair):
    """The ratio of WCAG 2."""

    def luminance(colour):
        parts = np.array(QColor(colour).getRgbF()[:3])
        linear = np.where(parts <= 0.04045, parts / 12.92, ((parts + 0.055) / 1.055) ** 2.4)
        return linear @ (0.2126, 0.7152, 0.0722)

    darker, lighter = sorted(map(luminance, pair))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("name", ["dark", "light"])
def test_text_has_the_contrast_that_wcag_asks_on_every_ground(application, name):
    apply_theme(name)
    theme, role, colour = colours(), QPalette.ColorRole, QApplication.palette().color
    dimmed = colour(QPalette.ColorGroup.Disabled, role.Text)
    apply_theme("light")
    assert (theme is LIGHT) == (name == "light")
    for ink, ground in (
        (role.WindowText, role.Window),
        (role.ButtonText, role.Button),
        (role.Text, role.Base),
        (role.Text, role.AlternateBase),
        (role.HighlightedText, role.Highlight),
        (role.ToolTipText, role.ToolTipBase),
        (role.PlaceholderText, role.Base),
        (role.Link, role.Base),
    ):
        assert contrast(colour(ink), colour(ground)) >= 4.5, ink
    for ink, ground in product((theme.muted, theme.error, theme.caution), (role.Base, role.Window)):
        assert contrast(ink, colour(ground)) >= 4.5, ink
    assert contrast(colour(role.Highlight), colour(role.Base)) > 1.3
    assert 2 < contrast(dimmed, theme.paper) < contrast(theme.muted, theme.paper)
