"""THIRD-PARTY-NOTICES.txt: the licence of everything that the executable holds.

A licence that cannot be found stops the build.
"""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from importlib import metadata
from pathlib import Path

from engine import __version__

# Qt's wheels hold no open-source licence, and on Windows only a notice of the commercial one.
_QT = re.compile(r"pyside6|shiboken6", re.IGNORECASE)
# The LGPL 3 is a supplement to the GPL 3. NumPy's and the system's libraries refer to the LGPL 2.1.
_GNU_LICENCES = ("LGPL-3.0", "GPL-3.0", "LGPL-2.1")
_LICENCE_FILE = re.compile(r"LICEN[CS]E|COPYING|NOTICE", re.IGNORECASE)
_QT_TERMS = """\
Used under the GNU Lesser General Public License, version 3, which is printed below with the GNU
General Public License that it supplements. Qt and PySide6 are unchanged shared libraries in the
folder _internal, and you may replace them.
Copyright (C) The Qt Company Ltd. and other contributors.
Source: https://download.qt.io/official_releases/
Code of others within Qt: https://doc.qt.io/qt-6/licenses-used-in-qt.html"""


def notices(modules: Iterable[str], files: Sequence[str]) -> str:
    """Given the names of the bundled modules, and where the other bundled files came from."""
    parts = [
        *map(_package_part, _packages(modules)),
        *((name, _gnu_text(name)) for name in _GNU_LICENCES),
        (f"Python {sys.version.split()[0]}", _python_text()),
        *_system_parts(files),
    ]
    rule = "=" * 78
    texts = (f"{rule}\n{title}\n{rule}\n{text}\n" for title, text in parts)
    return "\n".join([f"PlantRel {__version__} includes the software below.\n", *texts])


def _missing(what: str, remedy: str) -> SystemExit:
    return SystemExit(f"The build stops: the text of {what} was not found. {remedy}")


def _packages(modules: Iterable[str]) -> list[metadata.Distribution]:
    owners = metadata.packages_distributions()
    tops = {module.partition(".")[0] for module in modules} - {"engine", "gui", "main"}
    names = {name for top in tops for name in owners.get(top, ())}
    return [metadata.distribution(name) for name in sorted(names, key=str.lower)]


def _package_part(package: metadata.Distribution) -> tuple[str, str]:
    title = f"{package.name} {package.version}"
    if _QT.match(package.name):
        return title, _QT_TERMS
    files = (file for file in package.files or () if _LICENCE_FILE.search(file.name))
    texts = [_read(Path(file.locate())) for file in files if file.suffix not in (".py", ".pyc")]
    if not any(texts):
        raise _missing(f"the licence of {title}", "Install a release that holds it.")
    return title, "\n".join(dict.fromkeys(texts))


def _gnu_text(name: str) -> str:
    """From SPDX's list of licences, which is a package and so the same on every system."""
    try:
        return _read(Path(str(metadata.distribution("spdx").locate_file(f"spdx/data/{name}.txt"))))
    except (metadata.PackageNotFoundError, OSError) as error:
        raise _missing(f"the {name}", 'Run: pip install ".[dev]"') from error


def _python_text() -> str:
    for folder in (sys.base_prefix, Path(shutil.__file__).parent):
        if (file := Path(folder, "LICENSE.txt")).is_file():
            return _read(file)
    raise _missing("Python's licence", "Build with a Python that has its LICENSE.txt.")


def _system_parts(files: Sequence[str]) -> Iterator[tuple[str, str]]:
    """A Linux build holds libraries and a font of the system, whose packages tell their terms."""
    names = [f"*/{Path(file).name}" for file in files if file.startswith(("/usr/", "/lib"))]
    if not names:
        return
    if shutil.which("dpkg"):
        owners = {line.split(":")[0] for line in _lines("dpkg", "-S", *names)}
        found = {Path("/usr/share/doc", owner, "copyright") for owner in owners}
    elif shutil.which("rpm"):
        found = set(map(Path, _lines("rpm", "-qfL", *(f for f in files if f.startswith("/")))))
    else:
        found = set()
    if not (texts := sorted(filter(Path.is_file, found))):
        raise _missing("the system libraries' licences", "Build on a system with dpkg or rpm.")
    yield from ((file.parent.name, _read(file)) for file in texts)


def _lines(*command: str) -> list[str]:
    return subprocess.run(command, capture_output=True, text=True).stdout.splitlines()


def _read(file: Path) -> str:
    return file.read_text("utf-8", "replace")
