"""New, Open, Save, Quit and the history of edits, by every answer that a user can give."""

import pytest

from engine.examples.base import examples
from engine.study.file import open_study, save_study
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.model import Info, Study
from gui.document import MOST_UNDO_STEPS
from gui.study_files import MOST_RECENT

WORK = LifeData(name="Pumps", table=LifeTable.of(time=[100, 200, 350]))
SAVE, DISCARD, CANCEL = 0, 1, None


def retitle(user, title, gesture=None):
    user.document.edit(user.study.changed(info=Info(title=title)), f"Name {title}", gesture)


@pytest.fixture(params=["new", "open", "example", "quit"])
def leave(request, user, tmp_path):
    """With unsaved work, leave(answer) tries to leave it, and says whether that happened."""
    other = tmp_path / "other.plantrel"
    save_study(Study(Info(title="other")), other)
    user.document.put(WORK, "Add")
    example = next(one for one in examples() if one.key == "two-units")
    ways = {
        "new": lambda: user.choose("new"),
        "open": lambda: user.window.open_file(other),
        "example": lambda: user.context.example_wanted.emit(example),
        "quit": lambda: user.choose("quit"),
    }

    def attempt(answer, path=None):
        user.dialogs.answers, user.dialogs.paths = [answer], [path]
        ways[request.param]()
        assert "Save them first?" in user.dialogs.asked.pop()
        return WORK not in user.study.items or not user.window.isVisible()

    return attempt


def test_cancel_or_a_save_that_does_not_happen_keeps_the_work(user, leave, tmp_path):
    assert not leave(CANCEL)
    assert not leave(SAVE, None)
    assert not leave(SAVE, tmp_path / "no folder" / "a.plantrel")
    assert (user.document.is_modified, user.document.path) == (True, None)
    assert user.document.undo_label == "Add"


@pytest.mark.parametrize("answer", [SAVE, DISCARD])
def test_save_writes_the_work_before_leaving_it_and_discard_does_not(leave, answer, tmp_path):
    path = tmp_path / "a.plantrel"
    assert leave(answer, path)
    assert open_study(path).items == (WORK,) if answer == SAVE else not path.exists()


def test_a_new_study_has_neither_the_file_nor_the_history_of_the_last(user, tmp_path):
    user.document.put(WORK, "Add")
    user.dialogs.paths = [tmp_path / "a.plantrel"]
    user.choose("save")
    user.choose("new")
    assert not user.dialogs.asked
    assert (user.study, user.document.path, user.document.undo_label) == (Study(), None, None)
    assert user.window.windowTitle().startswith("Untitled")


def test_a_file_that_does_not_open_leaves_even_discarded_work(user, write):
    user.document.put(WORK, "Add")
    user.dialogs.answers, user.dialogs.paths = [DISCARD, DISCARD], [None]
    user.window.open_file(write("bad.plantrel", "{"))
    user.choose("open")
    assert [problem.code for problem in user.dialogs.told] == ["damaged_study"]
    assert (user.study.items, user.document.is_modified) == ((WORK,), True)
    assert not user.window.files.recent()


def test_save_goes_to_the_file_of_the_last_save_as_and_asks_nothing(user, tmp_path):
    first, second = tmp_path / "a.plantrel", tmp_path / "b.plantrel"
    user.dialogs.paths = [first, second]
    for title, command in (("one", "save"), ("two", "save_as"), ("three", "save")):
        retitle(user, title)
        assert user.window.isWindowModified()
        user.choose(command)
        assert not user.window.isWindowModified()
    assert [open_study(path).info.title for path in (first, second)] == ["one", "three"]
    assert user.window.windowTitle().startswith("b[*]")
    assert not user.dialogs.asked


def test_recent_studies_are_listed_once_with_the_newest_first(user, tmp_path):
    paths = [tmp_path / f"{number}.plantrel" for number in range(MOST_RECENT + 1)]
    user.dialogs.paths = list(paths)
    for _path in paths:
        user.choose("save_as")
    user.window.open_file(paths[3])
    assert [path.stem for path in user.window.files.recent()] == list("38765421")


def test_an_edit_after_an_undo_drops_the_undone_steps(user):
    for title in "abc":
        retitle(user, title)
    user.choose("undo")
    user.choose("undo")
    assert user.window.menus.actions["redo"].text() == "Redo: Name b"
    retitle(user, "d")
    assert not user.window.menus.actions["redo"].isEnabled()
    titles = []
    while user.document.undo_label:
        titles.append(user.study.info.title)
        user.choose("undo")
    assert titles == ["d", "a"]


def test_only_the_saved_step_counts_as_saved(user, tmp_path):
    retitle(user, "a")
    user.dialogs.paths = [tmp_path / "a.plantrel"]
    user.choose("save")
    modified = []
    for step in ("undo", "redo", "undo"):
        user.choose(step)
        modified.append(user.document.is_modified)
    retitle(user, "b")
    assert [*modified, user.document.is_modified] == [True, False, True, True]


def test_a_drag_is_one_step_and_an_edit_that_changes_nothing_is_none(user):
    first, second = object(), object()
    for title, drag in (("a", first), ("b", first), ("c", second), ("c", None)):
        retitle(user, title, drag)
    user.document.undo()
    assert user.study.info.title == "b"
    user.document.undo()
    assert not user.document.is_modified


def test_the_history_keeps_its_latest_steps(user):
    for number in range(MOST_UNDO_STEPS + 5):
        retitle(user, str(number))
    while user.document.undo_label:
        user.document.undo()
    assert (user.study.info.title, user.document.is_modified) == ("4", True)
