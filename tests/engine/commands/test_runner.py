import os
import subprocess
import sys
from pathlib import Path

import pytest

from engine.commands import runner
from engine.core.problems import warning
from engine.report.blocks import Section
from engine.report.terminal import summary_text
from main import main

MAIN = Path(__file__).parents[3] / "main.py"
UNITS = "name,capacity_mw,for,mttr_h\nG,100,0.1,10\n"


def test_a_reader_that_leaves_early_gets_no_traceback(write):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, MAIN, "outage", write("u.csv", UNITS)]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ctrl_c_ends_a_command_quietly(monkeypatch, write):
    def interrupted(*_arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(runner, "summary_sections", interrupted)
    assert main(["outage", str(write("u.csv", UNITS))]) == 130


@pytest.mark.parametrize("option", ["--xlsx", "--pdf", "--save"])
def test_an_output_never_replaces_an_input(option, write, capsys, monkeypatch):
    units = write("u.csv", UNITS)
    monkeypatch.chdir(units.parent)
    with pytest.raises(SystemExit, match="2"):
        main(["outage", str(units), option, "u.csv"])
    assert "choose another file" in capsys.readouterr().err
    assert units.read_text() == UNITS


def test_many_warnings_of_one_kind_hide_no_other():
    problems = [*(warning("usual", f"Usual {n}.") for n in range(30)), warning("rare", "Rare.")]
    text = summary_text([Section("Title", problems=problems)])
    assert (text.count("Usual"), text.count("Rare")) == (10, 1)
