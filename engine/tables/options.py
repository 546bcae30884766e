"""What a file can leave open, and the questions that settle it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, Self, TypeAlias

from engine.core.problems import Problem

DateOrder: TypeAlias = Literal["dmy", "mdy", "ymd"]
DecimalMark: TypeAlias = Literal["point", "comma"]


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file leaves open. Whatever is not given is guessed."""

    # A column's key to its header, to its position from 0, or to None where it is not to be read.
    columns: Mapping[str, str | int | None] = field(default_factory=dict)
    sheet: str | None = None
    encoding: str | None = None
    dates: DateOrder | None = None
    decimal: DecimalMark | None = None
    header_row: int | None = None  # as a spreadsheet numbers it; 0 where there is none
    separator: str | None = None
    units: Mapping[str, str] = field(default_factory=dict)  # a column's key to its unit in the file
    true_means: Mapping[str, str] = field(default_factory=dict)  # a flag's key to a choice
    constants: Mapping[str, str] = field(default_factory=dict)  # a column's key to its one value
    hidden_rows: bool = False  # whether a sheet's hidden and filtered rows are read
    stand_ins: Literal["blank", "real"] | None = None  # what dates such as 1900-01-01 are

    def with_column(self, key: str, position: int | None) -> Self:
        return replace(self, columns={**self.columns, key: position})

    def without_choices_for(self, *keys: str) -> Self:
        return replace(
            self,
            columns={key: one for key, one in self.columns.items() if key not in keys},
            units={key: one for key, one in self.units.items() if key not in keys},
            true_means={key: one for key, one in self.true_means.items() if key not in keys},
        )

    def with_unit(self, key: str, unit: str) -> Self:
        return replace(self, units={**self.units, key: unit})

    def with_true_meaning(self, key: str, choice: str) -> Self:
        return replace(self, true_means={**self.true_means, key: choice})


@dataclass(frozen=True)
class Question:
    """A file that can be read in more than one way. A command refuses it; the window asks."""

    problem: Problem  # its remedy is for the command line
    answers: Sequence[tuple[str, ReadOptions]] = ()  # each reading in words, and its options
