"""The window and its worker import the engine at the same time."""

import ast
from importlib import import_module
from pathlib import Path

import pytest

import engine

ROOT = Path(engine.__file__).parent
PACKAGES = {
    ".".join(path.parent.relative_to(ROOT.parent).parts): path
    for path in ROOT.glob("*/**/__init__.py")
}


def test_no_package_imports_its_own_modules_as_it_loads():
    eager = [
        (package, node.module)
        for package, path in PACKAGES.items()
        for node in ast.parse(path.read_text(encoding="utf-8")).body
        if isinstance(node, ast.ImportFrom) and node.module.startswith(f"{package}.")
    ]
    assert len(PACKAGES) > 20 and eager == []


def test_every_name_that_a_package_offers_is_found_and_no_other():
    for package in map(import_module, PACKAGES):
        for name in getattr(package, "__all__", ()):
            assert getattr(package, name) is not None
    with pytest.raises(AttributeError, match="np"):
        _ = import_module("engine.study.life").np
