"""The import dialog's questions, values and steps, and Refresh from file."""

import os

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QScrollArea

from engine.study.file import decode_study, encode_study
from engine.study.kinds.events import OutageLog
from engine.study.kinds.fmeca import FmecaSheet
from engine.study.kinds.history.history import WorkHistory
from engine.study.kinds.life import LifeData
from engine.study.kinds.load import Load
from engine.study.kinds.markov import MarkovModel
from engine.study.model import Info, Study
from gui.transfer.importing import import_data_set, import_into
from gui.widgets.draft import DraftForm
from tests.gui.test_import import LIFE, choose, drop

SEALS = "Tag,Hours,Result,Site\nP1,100,kaputt,East\nP2,200,heil,East\nP3,300,kaputt,West\n"


def click(dialog, words):
    next(one for one in dialog.banner.answers if words in one.text()).click()


def result(dialog):
    cells = dialog.outcome.cells
    return [
        [cells.text(row, at) for at in range(cells.columnCount())]
        for row in range(cells.rowCount())
    ]


def texts(item, key):
    return [item.table.text(row, key) for row in range(len(item.table))]


def answer_seals(dialog):
    for words in ("State", "Failed", "Suspended"):
        assert not dialog.import_button.isEnabled()
        assert "--" not in dialog.banner.text.text()
        click(dialog, words)


def rewrite(path, text):
    path.write_text(text, encoding="utf-8")
    os.utime(path, ns=(0, path.stat().st_mtime_ns + 10**9))


def test_questions_are_answered_in_place_and_each_step_can_be_removed(user, write):
    def work(dialog):
        answer_seals(dialog)
        assert [row[1] for row in result(dialog)] == ["Failed", "Suspended", "Failed"]
        assert "2. In “State”, read “heil” as “Suspended”." in dialog.steps.text.toPlainText()
        dialog.steps.text.anchorClicked.emit(QUrl("step:1"))
        assert "“heil” is not a known word" in dialog.banner.text.text()
        dialog.back_button.click()

    drop(user, write("a.csv", SEALS), work)
    assert texts(user.study.only(LifeData), "state") == ["F", "S", "F"]


def test_a_value_is_unticked_or_given_a_meaning(user, write):
    def work(dialog):
        model = dialog.values.model
        choose(dialog.values.columns, 2)
        assert [(one.text, one.count) for one in model.values.values] == [("East", 2), ("West", 1)]
        dialog.values.view.setCurrentIndex(model.index(1, 0))
        QTest.keyClick(dialog.values.view, Qt.Key.Key_Space)
        QApplication.processEvents()
        assert (
            "Skip the rows whose “Site” is “West”. Rows left out: 1."
            in dialog.steps.text.toPlainText()
        )
        choose(dialog.values.columns, 1)
        choose(dialog.values.view.indexWidget(model.index(1, 2)), "F")
        QApplication.processEvents()

    drop(user, write("a.csv", "time,state,Site\n1,F,East\n2,S,East\n3,F,West"), work)
    assert texts(user.study.only(LifeData), "state") == ["F", "F"]


def test_a_log_with_no_unit_type_or_capacity(user, write):
    def join(step):
        for at in (0, 1):
            step.sources.item(at).setCheckState(Qt.CheckState.Checked)

    def work(dialog):
        user.dialogs.handlers = [join, lambda advice: False]
        dialog.steps.adding["join"].trigger()
        dialog.banner.value.setEditText("Planned")
        dialog.banner.use_button.click()

    rows = (f"Alder,{1 + n % 2},2023-0{n}-15 08:00,2023-0{n}-16 09:00" for n in range(1, 7))
    drop(user, write("a.csv", "\n".join(["Werk,Block,Start,End", *rows])), work)
    log = user.study.only(OutageLog)
    assert (texts(log, "unit")[:2], set(texts(log, "type"))) == (
        ["Alder 2", "Alder 1"],
        {"planned"},
    )


def test_a_file_of_no_clear_kind_is_asked_about_once(user, write):
    def work(dialog):
        assert "What does this file hold?" in dialog.banner.text.text()
        click(dialog, "Life records")
        click(dialog, "“Q”")

    drop(user, write("a.csv", "Q,Z\n120,7.5\n340,8.5"), work)
    drop(user, write("b.csv", "Q,Z\n50,1.5"))
    assert [texts(one, "time") for one in user.study.all(LifeData)] == [["120", "340"], ["50"]]


def test_the_values_tell_a_load_under_any_headers(user, write):
    rows = (f"2023-08-15 {hour:02}:00,{500 + hour}" for hour in range(24))
    drop(user, write("a.csv", "\n".join(["Aika,Kulutus", *rows])), lambda d: click(d, "Kulutus"))
    assert len(user.study.only(Load).table) == 24


def test_next_month_s_file_is_one_undoable_step(user, write):
    path = write("seals.csv", SEALS)
    drop(user, path, answer_seals)
    data = user.study.only(LifeData)
    user.document.put(data.changed(table=data.table.with_text(1, "group", "mine")), "Edit")
    grid = user.open(decode_study(encode_study(user.study))).grid
    before = user.study
    rewrite(path, "Site,Result,Hours,Tag\nEast,kaputt,100,P1\nEast,kaputt,260,P2\nWest,heil,9,P4\n")
    user.dialogs.answers = [0]  # remove P3
    grid.refresh_button.click()
    data = user.study.only(LifeData)
    assert [texts(data, key) for key in ("time", "state", "group")] == [
        ["100", "260", "9"],
        ["F", "F", "S"],
        ["", "mine", ""],
    ]
    assert (
        user.dialogs.told[0].message
        == "New rows: 1\nChanged in the file: 1 (row 2)\nRemoved: 1\nUnchanged: 1"
    )
    user.choose("undo")
    assert user.study == before


def test_a_file_of_the_last_month_alone_is_added_and_its_new_words_are_asked(user, write):
    drop(user, write("may.csv", SEALS), answer_seals)
    user.dialogs.paths = [write("june.csv", "Tag,Hours,Result,Site\nP9,40,weg,East")]
    user.dialogs.handlers, user.dialogs.answers = [lambda d: click(d, "Suspended")], [0]
    user.choose("refresh")
    data = user.study.only(LifeData)
    assert (texts(data, "state"), data.recipes[0].path[-8:]) == (["F", "S", "F", "S"], "june.csv")


@pytest.mark.parametrize("header", ["time,Other", "time,state"])
def test_a_refresh_stops_where_the_file_has_lost_a_column(user, write, header):
    path, said = write("a.csv", "time,state,group\n1,F,A\n2,S,B"), []
    drop(user, path)
    before = user.study
    rewrite(path, f"{header}\n1,F\n2,S")
    user.dialogs.handlers = [lambda dialog: said.append(dialog.messages.toPlainText()) or False]
    user.choose("refresh")
    assert ("this one does not: Group" in said[0], user.study) == (True, before)


def test_a_model_is_refreshed_whole(user, write):
    text = "model,state,capacity_mw,to,rate_per_hour\nA,up,{},down,0.1\nA,down,0,up,1"
    path = write("a.csv", text.format(9))
    drop(user, path)
    first = user.study.only(MarkovModel)
    rewrite(path, text.format(12))
    user.choose("refresh")
    (model,) = user.study.items
    assert (model.id, model.states.numbers("capacity_mw").tolist()) == (first.id, [12, 0])


@pytest.mark.parametrize("tab", ["overview", "data"])
def test_the_start_page_takes_a_paste(user, tab):
    user.open(Study(), tab)
    QApplication.clipboard().setText("Hours\tState\n100\tF\n250\tS\n")
    QTest.keyClick(user.window, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    user.wait()
    assert texts(user.study.only(LifeData), "time") == ["100", "250"]


def test_linked_rows_are_added_to_and_others_replaced(user, write):
    path, pumps = write("a.csv", "item,shape,scale_years\nFan,2,9"), LIFE.only(LifeData)
    for source, items in ((pumps.id, ["Pump", "Fan"]), ("", ["Fan"])):
        sheet = FmecaSheet()
        sheet = sheet.changed(table=sheet.table.of(item=["Pump"], source=[source]))
        user.open(LIFE.put(sheet))
        import_into(user.context, sheet, "table", path)
        assert texts(user.study.only(FmecaSheet), "item") == items


def test_the_first_file_gives_a_study_its_currency_and_a_later_one_does_not(user, write):
    def see_all_of_it(dialog):
        dialog.show()
        QApplication.processEvents()
        assert dialog.findChild(QScrollArea).verticalScrollBar().maximum() == 0

    text = "Asset,Date,Type,Cost ({})\nP,2020-01-01,CM,5\nP,2021-01-01,ZM1,7\nP,2022-01-01,ZM2,0"
    user.dialogs.handlers = [lambda dialog: user.wait(), see_all_of_it]
    import_data_set(user.window.context, write("a.csv", text.format("천원")))
    assert user.study.info.currency == "won"
    assert user.study.only(WorkHistory).table.numbers("cost").tolist() == [5000, 7000, 0]
    user.document.edit(user.study.changed(info=Info()), "Edit")
    user.dialogs.handlers = [lambda dialog: user.wait(), see_all_of_it]
    import_data_set(user.window.context, write("b.csv", text.format("EUR")))
    assert (len(user.study.all(WorkHistory)), user.study.info.currency) == (2, "")


def test_a_form_that_is_not_yet_in_its_dialog_does_not_flash_as_a_window(user):
    form = DraftForm(user.context, Info())
    form.refresh()
    assert not form.isVisible()
