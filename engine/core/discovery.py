"""Finds what the modules of a package declare, so that no central list names the analyses."""

import pkgutil
from importlib import import_module
from types import ModuleType
from typing import TypeVar

T = TypeVar("T")


def modules_of(package: str) -> list[ModuleType]:
    """Those of its subfolders too."""
    found = []
    for entry in sorted(
        pkgutil.iter_modules(import_module(package).__path__), key=lambda e: e.name
    ):
        name = f"{package}.{entry.name}"
        found += [import_module(name), *(modules_of(name) if entry.ispkg else ())]
    return found


def declared_in(package: str, kind: type[T]) -> list[T]:
    """Every module-level instance of `kind` in the package's modules, each once."""
    values = (value for module in modules_of(package) for value in vars(module).values())
    return list({id(value): value for value in values if isinstance(value, kind)}.values())
