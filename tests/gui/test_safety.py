import random
import subprocess
import sys
import threading
import time

import pytest

from engine.core.progress import Cancelled, tick
from engine.core.resources import RESOURCES
from engine.study.file import open_study, save_study
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.model import Info, Study
from gui.safety.error_log import ErrorLog
from gui.safety.recovery import Copy, Home
from gui.worker import Job

LIFE = LifeData(name="Pumps", table=LifeTable.of(time=[100, 200, 350], state=list("FSF")))

CRASH = """
import os, sys
from pathlib import Path
from engine.study.model import Info, Study
from gui.safety.recovery import Copy, Home
copy = Copy(Path(sys.argv[1]))
copy.write(Study(Info(title="unsaved")), Home(sys.argv[2], sys.argv[3]))
os._exit(1)
"""


def copies(user):
    user.window.files.autosave.wait()
    return list(user.window.files.autosave.folder.glob("*.plantrel"))


def test_an_edit_is_copied_by_itself_and_a_save_clears_the_copy(user, qtbot, tmp_path):
    user.document.put(LIFE, "Add")
    qtbot.waitUntil(lambda: bool(copies(user)), timeout=20_000)
    assert open_study(copies(user)[0]) == user.study
    user.dialogs.paths = [tmp_path / "a.plantrel"]
    user.choose("save")
    assert not copies(user)


def test_work_is_recovered_after_a_crash(user, tmp_path):
    home, files = tmp_path / "a.plantrel", user.window.files
    arguments = [files.autosave.folder, home, save_study(Study(), home)]
    subprocess.run([sys.executable, "-c", CRASH, *arguments], cwd=RESOURCES.parent, check=False)
    user.dialogs.answers = [None, 0]
    assert not files.offer_recovery()
    assert files.offer_recovery()
    assert "“a”" in user.dialogs.asked[0]
    assert user.window.isWindowModified()
    assert [open_study(copy).info.title for copy in copies(user)] == ["unsaved"]
    user.choose("save")
    assert open_study(home).info.title == "unsaved"


def test_another_window_s_copy_is_left_alone_and_a_damaged_one_is_told(user):
    files = user.window.files
    other = Copy(files.autosave.folder)
    other.write(Study(), Home())
    assert not files.offer_recovery()
    assert not user.dialogs.asked
    other.release()
    other.path.write_bytes(b"{")
    user.dialogs.answers = [0, 1]
    assert not files.offer_recovery()
    assert user.dialogs.told[0].code == "damaged_study"
    assert not files.offer_recovery()
    assert not copies(user)


@pytest.mark.parametrize("lock", ["4242\nplantrel\nOTHER-PC\nits-id\nits-boot\n", ""])
def test_a_copy_from_another_computer_or_with_an_empty_lock_is_offered(user, lock):
    copy = Copy(user.window.files.autosave.folder)
    copy.write(Study().put(LIFE), Home())
    copy.release()
    copy.path.with_suffix(".lock").write_text(lock)
    user.dialogs.answers = [0]
    assert user.window.files.offer_recovery()
    assert user.study.items == (LIFE,)
    assert not copy.path.exists()


def test_a_copy_that_cannot_be_written_is_said_until_a_retry_succeeds(user, qtbot, monkeypatch):
    monkeypatch.setattr("gui.safety.autosave.RETRY_MS", 10)
    autosave = user.window.files.autosave
    autosave.folder.parent.mkdir(exist_ok=True)
    autosave.folder.write_text("in the way")
    user.document.put(LIFE, "Add")
    autosave.save_now()
    qtbot.waitUntil(user.window.copy_notice.isVisible)
    user.choose("theme dark")
    assert "Save the study yourself" in user.window.copy_notice.words.text()
    autosave.folder.unlink()
    qtbot.waitUntil(user.window.copy_notice.isHidden)
    assert open_study(copies(user)[0]) == user.study


@pytest.mark.parametrize(("answer", "title"), [(None, "theirs"), (0, "theirs"), (1, "")])
def test_a_study_changed_on_disk_is_not_overwritten_unasked(user, tmp_path, answer, title):
    path, copy = tmp_path / "a.plantrel", tmp_path / "b.plantrel"
    save_study(Study(), path)
    user.window.open_file(path)
    user.document.put(LIFE, "Add")
    save_study(Study(Info(title="theirs")), path)
    user.dialogs.answers, user.dialogs.paths = [answer], [copy]
    user.choose("save")
    assert open_study(path).info.title == title
    assert (copy.exists(), user.document.is_modified) == (answer == 0, answer is None)


def test_a_failed_save_keeps_the_window_open(user, tmp_path):
    user.document.put(LIFE, "Add")
    user.dialogs.answers, user.dialogs.paths = [0], [tmp_path / "none" / "a.plantrel"]
    assert not user.window.close()
    assert user.dialogs.told[0].code == "cannot_write"
    assert user.document.is_modified


def test_an_unexpected_error_is_logged_told_once_and_the_study_still_saves(user, tmp_path):
    log = ErrorLog(user.context, user.window.files.autosave.save_now)
    user.document.put(LIFE, "Add")
    for _repeat in range(5):
        with pytest.raises(ZeroDivisionError) as raised:
            divmod(1, 0)
        log.catch(raised.type, raised.value, raised.tb)
    user.wait()
    (told,) = user.dialogs.told
    assert "ZeroDivisionError" in told.message
    assert str(log.path) in told.remedy
    assert log.path.read_text("utf-8").count("Traceback") == 3
    assert copies(user)
    user.dialogs.paths = [tmp_path / "a.plantrel"]
    user.choose("save")
    assert open_study(tmp_path / "a.plantrel") == user.study


def test_closing_stops_a_long_job_and_leaves_nothing_behind(user):
    started = threading.Event()

    def endless():
        started.set()
        while True:
            tick()
            time.sleep(0.001)

    user.document.put(LIFE, "Add")
    user.window.files.autosave.save_now()
    job = Job(object(), endless, lambda job: None)
    user.context.worker.submit(job)
    assert started.wait(20)
    user.dialogs.answers = [1]
    assert user.window.close()
    assert isinstance(job.error, Cancelled)
    assert not list(user.window.files.autosave.folder.iterdir())


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_then_undo_pass_through_every_earlier_study(user, seed):
    chance, grid = random.Random(seed), user.open(Study().put(LIFE)).grid
    words = ["12", "F", "S", "2O0", "=x", "1e3"]
    edits = [grid.insert_rows, grid.delete_rows, grid.sort, grid.fill_down, grid.clear]
    edits += [lambda: user.type(chance.choice(words) + "\n")] * 2
    edits += [lambda: user.paste("7\tS\n8\tF\n")]
    history = [user.study]
    for _step in range(15):
        user.click_cell(grid, chance.randrange(grid.model.rowCount()), chance.choice([0, 2, 5]))
        chance.choice(edits)()
        history += [user.study] if user.study != history[-1] else []
    assert len(history) > 5
    for earlier in history[-2::-1]:
        user.document.undo()
        assert user.study == earlier
    assert not user.document.is_modified
    for later in history[1:]:
        user.document.redo()
        assert user.study == later
