"""The table that an import, a paste or an export acts on."""

from typing import Protocol

from engine.study.model import Item
from engine.tables.columns import Column
from engine.tables.table import Table
from gui.widgets.basics import Subject


class Target(Protocol):
    """The table `field` of the item `subject()`. A `Grid` is one."""

    subject: Subject
    field: str

    def commit(self, table: Table, step: str, *, onto: Item | None = None) -> None: ...

    def stored_text(self, target: Column, text: str) -> str: ...
