import os
import subprocess
import sys
from pathlib import Path

import pytest

from engine.examples import base
from engine.study.file import fingerprint, save_study
from engine.study.kinds.life import LifeData, LifeTable
from engine.study.model import Study
from gui import self_test
from main import main

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize("arguments", [["weibull"], ["nonsense"], ["report", "a", "--section=x"]])
def test_wrong_usage_exits_with_2(arguments):
    with pytest.raises(SystemExit) as exit:
        main(arguments)
    assert exit.value.code == 2


def test_report_prints_the_fingerprint_and_owns_up_to_a_refused_section(tmp_path, capsys):
    study = Study().put(LifeData(name="Pumps", table=LifeTable.of(time=[5, -1])))
    save_study(study, tmp_path / "a.plantrel")
    assert main(["report", str(tmp_path / "a.plantrel"), "--xlsx", str(tmp_path / "a.xlsx")]) == 1
    printed = capsys.readouterr()
    assert fingerprint(study) in printed.out
    assert "Pumps, row 2" in printed.err
    assert (tmp_path / "a.xlsx").exists()


@pytest.mark.parametrize(("expected", "code"), [(1.0, 0), (2.0, 1)])
def test_the_self_test_passes_only_if_the_figures_hold(
    application, monkeypatch, tmp_path, expected, code
):
    check = base.Check("figure", 1.0, expected, 0.1)
    example = base.Example("one", "One", 0, ("data",), Study, lambda study: [check])
    monkeypatch.setattr(self_test, "examples", lambda: [example])
    assert main(["self-test", "--out", str(tmp_path)]) == code
    assert len(list(tmp_path.glob("one-*.png"))) == 7
    assert (tmp_path / "one.pdf").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="takes the fonts away through fontconfig")
def test_the_self_test_fails_where_there_is_no_font(write):
    script = (
        "import sys; from gui import self_test as s; from engine.examples.base import Example;"
        "s.examples = lambda: [Example('one', 'One', 0, ('data',), s.Study, lambda study: [])];"
        "sys.exit(not s.run_self_test())"
    )
    bare = os.environ | {"FONTCONFIG_FILE": str(write("fonts.conf", "<fontconfig/>"))}
    ran = subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=bare, capture_output=True)
    assert ran.returncode == 1
    assert b"No font was found" in ran.stdout
    assert b"The PDF holds no word" in ran.stdout


@pytest.mark.parametrize(
    ("code", "heavy"),
    [
        ("import engine.commands.runner as r; r._parser()", "PySide6 scipy.optimize"),
        (
            "import gui.app, gui.window, gui.tabs.data, engine.examples.base as e; e.examples()",
            "scipy pyqtgraph",
        ),
    ],
)
def test_a_start_loads_nothing_heavy_that_it_does_not_need(code, heavy):
    report = f"{code}; import sys; print([m for m in {heavy.split()} if m in sys.modules])"
    ran = subprocess.run([sys.executable, "-c", report], cwd=ROOT, capture_output=True, text=True)
    assert ran.stdout.strip() == "[]", ran.stderr
