"""Which modules the executable holds."""

import ast
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# What libraries would bring along if it happened to be installed. Left out unless imported here.
_EXTRAS = (
    *("tkinter", "sqlite3", "ssl", "_ssl", "_hashlib", "curses", "readline", "xmlrpc"),
    *("setuptools", "pkg_resources", "pytest", "_pytest", "hypothesis", "mypy", "babel"),
    *("matplotlib", "PIL", "IPython", "numba", "OpenGL", "h5py", "yaml", "pygments", "rich"),
    *("openpyxl", "pyarrow", "jinja2", "sqlalchemy", "fsspec", "bs4", "html5lib", "numexpr"),
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "Test", "UiTools", "DBus")),
)
# Large, and left out unless what is imported here loads them.
_LARGE = (
    *("pandas", "lxml", "scipy.sparse", "scipy.fft", "scipy.stats", "scipy.signal"),
    *("scipy.integrate", "scipy.interpolate", "scipy.optimize", "scipy.spatial", "scipy.ndimage"),
)


def own_modules() -> list[str]:
    """Listed, because most are found by discovery and never imported by name."""
    names = (".".join(path.relative_to(ROOT).with_suffix("").parts) for path in _own_files())
    return [name.removesuffix(".__init__") for name in names]


def unused_modules(files: Iterable[Path] = ()) -> list[str]:
    trees = (ast.parse(path.read_bytes()) for path in files or _own_files())
    imported = {name for tree in trees for name in _imports(tree)}
    used = imported | _loaded_by(imported).intersection(_LARGE)
    return [
        module
        for module in (*_EXTRAS, *_LARGE)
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


def _loaded_by(names: set[str]) -> set[str]:
    """In a process of its own, since the build has loaded other things."""
    wanted = [name for name in names if name.partition(".")[0] in ("scipy", "pandas", "docx")]
    code = "import pkgutil, sys; [*map(pkgutil.resolve_name, sys.argv[1:])]; print(*sys.modules)"
    printed = subprocess.check_output([sys.executable, "-c", code, *wanted], text=True)
    return set(printed.split())
