"""Which modules the executable holds."""

import ast
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parents[2]

# What libraries would bring along. Left out unless imported here.
_EXTRAS = (
    *("tkinter", "sqlite3", "ssl", "_ssl", "_hashlib", "curses", "readline", "xmlrpc"),
    *("lxml.objectify", "lxml.html", "lxml.isoschematron"),
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "Test", "UiTools", "DBus")),
)
# Marks an import that only callers from Python reach.
_NOT_BUNDLED = re.compile(r"^( *)(?:import|from) .*# not in the executable$", re.MULTILINE)
# Left out unless what is imported here loads them.
_LARGE = tuple(
    f"scipy.{name}"
    for name in ("sparse", "fft", "stats", "signal", "integrate", "interpolate", "optimize")
)


def own_modules() -> list[str]:
    """Listed, because most are found by discovery and never imported by name."""
    names = (".".join(path.relative_to(ROOT).with_suffix("").parts) for path in _own_files())
    return [name.removesuffix(".__init__") for name in names]


def unused_modules(files: Iterable[Path] = ()) -> list[str]:
    sources = (path.read_text("utf-8") for path in files or _own_files())
    trees = (ast.parse(_NOT_BUNDLED.sub(r"\1pass", source)) for source in sources)
    imported = {name for tree in trees for name in _imports(tree)}
    used = imported | _loaded_by(imported).intersection(_LARGE)
    return [
        module
        for module in (*_EXTRAS, *_LARGE, *_strangers(imported))
        if not any(f"{name}.".startswith(f"{module}.") for name in used)
    ]


def _own_files() -> list[Path]:
    return [path for top in ("engine", "gui") for path in (ROOT / top).rglob("*.py")]


def _imports(node: ast.AST) -> Iterator[str]:
    """Those inside functions too, but not those that only a type checker follows."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING")):
        for child in ast.iter_child_nodes(node):
            yield from _imports(child)


def _strangers(imported: set[str]) -> list[str]:
    """Packages that happen to be installed, and that nothing imported here requires."""
    owners = metadata.packages_distributions()
    waiting = [owner for name in imported for owner in owners.get(name.partition(".")[0], ())]
    needed = set()
    while waiting:
        package = metadata.distribution(waiting.pop())
        if package.name not in needed and package.name != "plantrel":
            needed.add(package.name)
            wanted = map(Requirement, package.requires or ())
            waiting += (one.name for one in wanted if not one.marker or one.marker.evaluate())
    spared = {*sys.stdlib_module_names, "main", "engine", "gui", "PyInstaller"}
    return [top for top, own in owners.items() if needed.isdisjoint(own) and top not in spared]


def _loaded_by(names: set[str]) -> set[str]:
    """In a process of its own, since the build has loaded other things."""
    wanted = [name for name in names if name.partition(".")[0] == "scipy"]
    code = "import pkgutil, sys; [*map(pkgutil.resolve_name, sys.argv[1:])]; print(*sys.modules)"
    printed = subprocess.check_output([sys.executable, "-c", code, *wanted], text=True)
    return set(printed.split())
