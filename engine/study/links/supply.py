"""What a data set supplies to the items that are built from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import Any, ClassVar

from engine.core.discovery import declared_in
from engine.core.formatting import exact, rounded
from engine.core.problems import Problem
from engine.study.links.records import FedRow
from engine.study.model import DataSet, Item, Study


@dataclass(frozen=True)
class Value:
    is_sealed: ClassVar[bool] = True

    text: str
    source: str = ""  # where it comes from, in words
    names_row: tuple[str, str] | None = None  # field and key of a fed row, whose renames it follows


Rows = Mapping[str, Mapping[str, Value]]  # by row key and column


@dataclass(frozen=True, eq=False)
class Supply:
    data_sets: Mapping[str, DataSet]  # by id: wholly derived, as they are first made
    blanks: Mapping[str, Item]  # by id: the other items, before their rows are fed
    tables: Mapping[tuple[str, str], Rows]  # by item and field; a named row's table comes first
    last_day: date
    running_share: float
    doubts: Mapping[str, tuple[Problem, ...]] = field(default_factory=dict)  # by data set

    @property
    def settings(self) -> dict[str, object]:
        """By field. A made item that starts with one of these follows it until the user sets it."""
        return {"study_date": self.last_day, "running_share": self.running_share}

    def rows(self, item: str, field: str) -> list[FedRow]:
        return [
            FedRow(key, tuple((column, value.text) for column, value in cells.items()))
            for key, cells in self.tables[item, field].items()
        ]


@dataclass(frozen=True)
class Supplier:
    kind: type[DataSet]
    # From the study, the data set and the language of the names that it makes. May refuse.
    supply: Callable[[Study, Any, str], Supply]
    origin: str  # with {name}; this and the next two are marked with `N_`
    withheld: str  # with {problem}
    override: str


def supplier_of(source: Item) -> Supplier:
    return _suppliers()[type(source)]


def figure(value: float, source: str, **facts: str) -> Value:
    """A derived number, to six digits."""
    return Value(exact(rounded(value, 6)), source.format(**facts))


@cache
def _suppliers() -> dict[type[Item], Supplier]:
    return {one.kind: one for one in declared_in("engine.study.links.sources", Supplier)}
