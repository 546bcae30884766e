"""Lets a package offer its modules' names without importing them as it loads.

Python locks a module before its package. If the package imports that module, two threads that
start on the one and on the other wait for each other, and one of them fails. The window and its
worker both import the engine.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any


def on_first_use(package: str, *modules: str, **old_names: str) -> Callable[[str], Any]:
    """The package's `__getattr__`, which finds the names of its `__all__` in these modules."""

    def find(name: str) -> Any:
        own, wanted = sys.modules[package], old_names.get(name, name)
        for module in modules if name in own.__all__ else ():
            names = vars(import_module(f"{package}.{module}"))
            if wanted in names:
                setattr(own, name, names[wanted])
                return names[wanted]
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find
