import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from engine.core.resources import RESOURCES
from engine.study.kinds.events import OutageLog
from engine.study.kinds.fmeca import FmecaSheet
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.kinds.markov import MarkovModel
from engine.study.kinds.outage import OutageCase
from engine.study.kinds.register import RegisterTable
from engine.study.model import DataSet, Study
from gui.grid.editor import Grid

LIFE = Study().put(LifeData(name="Pumps", table=LifeTable.of(time=[100, 200], state=["F", "S"])))


def choose(box, value):
    box.setCurrentIndex(box.values.index(value))
    box.activated.emit(box.currentIndex())


def drop(user, path, handler=lambda dialog: None):
    """Opens the file, lets `handler` work the dialog, and presses Import if it can."""

    def work(dialog):
        dialog.show()
        handler(dialog)
        return dialog.import_button.isEnabled()

    user.dialogs.handlers = [work]
    user.window.open_file(path)
    user.wait()


def run(grid, text):
    next(one for one in grid.view.actions() if one.text() == text).trigger()


def column(user, key):
    table = user.study.only(DataSet).table
    return [table.text(row, key) for row in range(len(table))]


def test_an_ordinary_file_needs_one_click_and_one_undo(user, write):
    path = write(
        "펌프.csv", '고장 이력\n\n운전시간(일),상태\n"1,250.5",고장\n900,운전중'.encode("cp949")
    )
    seen = []
    drop(user, path, lambda dialog: seen.extend(dialog.preview.cells.text(3, at) for at in (0, 1)))
    data = user.study.only(LifeData)
    assert seen == ["1,250.5 → 1250.5", "고장 → Failed"]
    assert (data.name, data.time_unit, column(user, "state")) == ("펌프", "days", ["F", "S"])
    assert not user.dialogs.told
    user.choose("undo")
    assert not user.study.items


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("100\n200", LifeData),
        ("unit,capacity_mw,start,end,type\nA,100,2020-01-01,2020-01-02,U1", OutageLog),
        ("name,capacity_mw,mttf_h,mttr_h\nG1,100,900,100", OutageCase),
        ("model,state,capacity_mw,to,rate_per_hour\nA,up,9,down,0.1\nA,down,0,up,1", MarkovModel),
        ((RESOURCES / "examples" / "combined_cycle_fmeca.csv").read_text("utf-8"), FmecaSheet),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_the_headers_tell_where_a_file_goes(user, write, text, kind):
    drop(user, write("a.csv", text))
    assert [type(item) for item in user.study.items] == [kind]


def test_a_question_holds_up_the_import_until_it_is_answered(user, write):
    def answer(dialog):
        assert not dialog.import_button.isEnabled()
        assert "03/04/2011" in dialog.banner.text.text()
        assert "--dates" not in dialog.banner.text.text()
        next(one for one in dialog.banner.answers if "2011-03-04" in one.text()).click()
        assert dialog.boxes["dates"].value == "mdy"

    drop(user, write("a.csv", "asset,installed\nT1,03/04/2011"), answer)
    assert isinstance(user.study.only(DataSet).table, RegisterTable)
    assert column(user, "installed") == ["2011-03-04"]


def test_corrections_are_remembered_for_the_same_headers(user, write):
    def correct(dialog):
        assert not dialog.import_button.isEnabled()
        choose(dialog.preview.meanings[1], "time")
        choose(dialog.preview.units[1], "years")
        choose(dialog.preview.meanings[2], "state")
        choose(dialog.preview.units[2], "S")

    drop(user, write("a.csv", "No.,Svc,Q\n1,12,1\n2,15,0"), correct)
    user.open(Study())
    drop(user, write("b.csv", "Another title\nno.,SVC,Q\n1,7,0\n2,9,1"))
    assert (column(user, "time"), column(user, "state")) == (["7", "9"], ["F", "S"])
    assert user.study.only(LifeData).time_unit == "years"
    user.open(Study())
    drop(user, write("c.csv", "No.,Svc,Q\n1,7,0\n2,9,1"), lambda d: d.forget_button.click())
    assert not user.study.items


def test_the_sheet_and_the_header_row_can_be_chosen(user):
    def correct(dialog):
        choose(dialog.boxes["sheet"], "Units")
        titles = [dialog.boxes["destination"].itemText(at) for at in range(9)]
        choose(dialog.boxes["destination"], titles.index("Life records"))
        choose(dialog.boxes["header_row"], 5)
        choose(dialog.preview.meanings[2], "time")

    drop(user, RESOURCES.parent / "tests/engine/tables/workbooks/plant.ods", correct)
    assert column(user, "time") == ["1.255"]


def test_rows_that_are_added_take_the_table_s_unit(user, write):
    grid = user.open(LIFE).grid
    user.dialogs.paths = [write("a.csv", "Time (days)\n2"), write("b.csv", "Starts\n2")]
    user.dialogs.handlers = [lambda dialog: choose(dialog.placing, True)] * 2
    run(grid, "Import…")
    run(grid, "Import…")
    assert (column(user, "time"), user.study.only(LifeData).time_unit) == (
        ["100", "200", "48"],
        "h",
    )
    assert "starts" in user.dialogs.told[0].message


def test_a_file_that_is_no_table_is_told(user, write):
    user.window.open_file(write("a.pdf", "%PDF-1.7"))
    assert [problem.code for problem in user.dialogs.told] == ["not_a_table"]


@pytest.mark.parametrize(
    ("text", "answers", "times", "states"),
    [
        ("Status\tHours\r\nFailed\t300\r\n", [], ["100", "200", "300"], ["F", "S", "F"]),
        ("time,state\n300,S\n", [], ["100", "200", "300"], ["F", "S", "S"]),
        ("State\nS\nF\n", [], ["100", "200"], ["S", "F"]),
        ("1,250\n\n2,400\n", [0], ["1250", "", "2400"], ["F", "S", ""]),
        ("1,250\n", [1], ["1.25", "200"], ["F", "S"]),
        ("1,250\n", [None], ["100", "200"], ["F", "S"]),
        ("5\t1\n2 days\t0\n", [0], ["5", "48"], ["S", "F"]),
        ("2O0\nTotal\n", [], ["2O0", "Total"], ["F", "S"]),
    ],
)
def test_pasting(user, text, answers, times, states):
    grid = user.open(LIFE).grid
    user.click_cell(grid, 0, "state" if text.startswith("State") else "time")
    user.dialogs.answers = list(answers)
    user.paste(text)
    assert (column(user, "time"), column(user, "state")) == (times, states)
    assert len(user.dialogs.asked) == len(answers)


def test_a_copied_formula_stays_text_and_pastes_back(user):
    table = LifeTable.of(time=[-1, 2], group=["=1+1", ""])
    grid = user.open(Study().put(LifeData(table=table))).grid
    user.click_cell(grid, 0, "group")
    user.press(Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().text() == "'=1+1\n"
    user.click_cell(grid, 1, "group")
    user.press(Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    assert column(user, "group") == ["=1+1"] * 2


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_grid_imports_what_it_exports(user, write, tmp_path, suffix):
    drop(user, RESOURCES / "examples" / "steam_auxiliaries_fmeca_illustrative.csv")
    before = user.study.only(FmecaSheet).table
    grid = next(one for one in user.go_to("fmeca").findChildren(Grid) if one.field == "table")
    user.dialogs.paths = [tmp_path / f"sheet{suffix}"] * 2
    run(grid, "Export…")
    user.document.put(user.study.only(FmecaSheet).changed(table=before.without([0])), "Delete")
    run(grid, "Import…")
    assert user.study.only(FmecaSheet).table == before


def test_a_percentage_is_previewed_as_a_plain_share(user, write):
    path, seen = write("units.csv", "Unit,Capacity (MW),FOR (%)\nA,100,7\nB,50,3"), []
    drop(user, path, lambda dialog: seen.append(dialog.preview.cells.text(1, 2)))
    assert seen == ["7 → 0.07"]
