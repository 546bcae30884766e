"""The parts of a build that can be tried without building."""

import re
import shutil
import struct
import sys
import tomllib
import zipfile
from importlib import metadata

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QImageReader
from PySide6.QtWidgets import QPlainTextEdit

from main import main
from resources.packaging import notices
from resources.packaging.contents import ROOT, unused_modules
from resources.packaging.icon import write_icon
from resources.packaging.windows import write_installer, write_zip


def test_what_the_source_imports_is_kept_with_what_that_loads(write):
    source = (
        "if TYPE_CHECKING:\n    import pandas\n"
        "def to_frame():\n    import pandas  # not in the executable\n"
        "def fit():\n    import sqlite3, pyqtgraph\n    from scipy.optimize import brentq\n"
    )
    unused = set(unused_modules([write("a.py", source)]))
    assert {"pandas", "scipy.stats", "tkinter", "pytest"} <= unused
    assert not {"sqlite3", "scipy.optimize", "scipy.sparse", "numpy", "colorama"} & unused


def test_every_dependency_is_pinned_and_qt_still_runs_on_windows_10():
    def plain(name):
        return re.match(r"[\w-]+", name)[0].lower().replace("_", "-")

    lines = (ROOT / "resources/packaging/constraints.txt").read_text("utf-8").splitlines()
    pins = {plain(line): line.partition("==")[2] for line in lines if "==" in line}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert set(map(plain, project["dependencies"])) <= set(pins)
    assert pins["pyside6-essentials"].startswith("6.12.")


def test_the_notices_hold_the_gnu_licences_and_not_the_commercial_notice(tmp_path, monkeypatch):
    about = tmp_path / "shiboken6-6.12.1.dist-info"  # as its wheel for Windows has it
    about.mkdir()
    (about / "METADATA").write_text("Name: shiboken6\nVersion: 6.12.1\n")
    (about / "LicenseRef-Qt-Commercial.txt").write_text("Licensees holding commercial licenses")
    (about / "RECORD").write_text(f"{about.name}/LicenseRef-Qt-Commercial.txt,,\n")
    monkeypatch.syspath_prepend(tmp_path)
    text = notices.notices(["shiboken6", "msgspec.json", "engine"], [])
    assert "Licensees holding" not in text
    for words in ("4. Combined Works", "17. Interpretation of", "PYTHON SOFTWARE", "Crist-Harif"):
        assert words in text


def test_a_missing_licence_stops_the_build(monkeypatch):
    monkeypatch.setattr(notices, "_GNU_LICENCES", ["GPL-9"])
    with pytest.raises(SystemExit, match="GPL-9 was not found"):
        notices.notices([], [])
    monkeypatch.setattr(metadata.PathDistribution, "files", [])
    monkeypatch.setattr(metadata, "packages_distributions", lambda: {"msgspec": ["msgspec"]})
    with pytest.raises(SystemExit, match="licence of msgspec"):
        notices.notices(["msgspec"], [])


def test_the_icon_has_every_size(tmp_path):
    reader = QImageReader(str(write_icon(tmp_path / "a.ico")))
    images = [reader.read() for at in range(reader.imageCount()) if reader.jumpToImage(at)]
    assert {16, 24, 32, 48, 256} <= {image.width() for image in images}
    assert {
        one.pixelColor(one.width() * 3 // 4, one.width() * 5 // 8).name() for one in images
    } == {"#0067a5"}


@pytest.fixture
def built(tmp_path):
    (tmp_path / "PlantRel" / "_internal").mkdir(parents=True)
    for name in ("plantrel.exe", "_internal/a.dll"):
        (tmp_path / "PlantRel" / name).write_bytes(b"x")
    return tmp_path / "PlantRel"


def test_the_zip_unpacks_to_one_folder(built):
    with zipfile.ZipFile(write_zip(built)) as archive:
        assert {"PlantRel/plantrel.exe", "PlantRel/_internal/a.dll"} <= set(archive.namelist())


@pytest.mark.skipif(not shutil.which("makensis"), reason="NSIS is not installed")
def test_the_installer_compiles_and_asks_for_no_administrator(built):
    content = write_installer(built).read_bytes()
    assert content[struct.unpack_from("<I", content, 60)[0] :].startswith(b"PE")
    assert b'level="asInvoker"' in content


@pytest.mark.parametrize(("arguments", "said"), [("weibull a.csv", "a.csv"), ("--help", "usage")])
def test_with_no_console_a_command_speaks_in_a_window(application, monkeypatch, arguments, said):
    shown = []

    def look():
        dialog = application.activeModalWidget()
        shown.append(dialog.findChild(QPlainTextEdit).toPlainText())
        dialog.reject()

    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    QTimer.singleShot(0, look)
    with pytest.raises(SystemExit) as left:
        sys.exit(main(arguments.split()))
    assert said in shown[0] and left.value.code == (arguments != "--help")
