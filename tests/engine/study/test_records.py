"""Undo, the worker and the caches all rest on records that cannot change."""

import importlib
import pkgutil

import engine.study
import gui
from engine.study.model import Record


def descendants(kind):
    return [one for child in kind.__subclasses__() for one in (child, *descendants(child))]


def test_every_record_is_frozen():
    for package in (engine.study, gui):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            importlib.import_module(module.name)
    kinds = [Record, *descendants(Record)]
    assert len(kinds) > 30
    assert [kind for kind in kinds if not kind.__struct_config__.frozen] == []
