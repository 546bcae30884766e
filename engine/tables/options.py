"""The recipe by which a file is read, and the questions that complete it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Literal, Self, TypeAlias

from engine.core.i18n import _
from engine.core.problems import Problem

DateOrder: TypeAlias = Literal["dmy", "mdy", "ymd"]
DecimalMark: TypeAlias = Literal["point", "comma"]
Header: TypeAlias = str | int  # a file's column: its header, its letter, or its position from 0

OFF = "off"  # in `ReadOptions.steps`: a step that would be guessed is not to be taken


@dataclass(frozen=True)
class RowFilter:
    header: Header
    values: tuple[str, ...]  # a year, such as 2023, stands for every date in it
    keep: bool = True  # or skip


@dataclass(frozen=True)
class ReadOptions:
    """An import's recipe. Whatever is not given is guessed. Mappings go by the column's key."""

    # One column of the file, several to be joined, or None where it is not to be read.
    columns: Mapping[str, Header | tuple[Header, ...] | None] = field(default_factory=dict)
    sheet: str | None = None
    encoding: str | None = None
    dates: DateOrder | None = None
    decimal: DecimalMark | None = None
    header_row: int | None = None  # as a spreadsheet numbers it; 0 where there is none
    separator: str | None = None
    units: Mapping[str, str] = field(default_factory=dict)  # in the file
    true_means: Mapping[str, str] = field(default_factory=dict)  # the choice that a flag's 1 is
    constants: Mapping[str, str] = field(default_factory=dict)  # one value for every row
    hidden_rows: bool = False  # whether a sheet's hidden and filtered rows are read
    stand_ins: Literal["blank", "real"] | None = None  # what dates such as 1900-01-01 are
    stacks: Mapping[str, tuple[Header, ...]] = field(default_factory=dict)
    words: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # "" is the blank cell
    filters: tuple[RowFilter, ...] = ()
    latest: tuple[Header, Header] | None = None  # a record's number, and its revision
    ignored: tuple[Header, ...] = ()  # unread columns that are not to be asked about
    skip_bad_rows: bool = False
    steps: Mapping[str, str] = field(default_factory=dict)  # a step's name to `OFF`, or to a way

    def with_column(self, key: str, position: Header | tuple[Header, ...] | None) -> Self:
        return replace(self._without_source(key), columns={**self.columns, key: position})

    def with_constant(self, key: str, value: str) -> Self:
        return replace(self._without_source(key), constants={**self.constants, key: value})

    def with_stack(self, key: str, headers: Iterable[Header]) -> Self:
        return replace(self._without_source(key), stacks={**self.stacks, key: tuple(headers)})

    def without_choices_for(self, *keys: str) -> Self:
        return replace(
            self._without_source(*keys),
            units={key: one for key, one in self.units.items() if key not in keys},
            true_means={key: one for key, one in self.true_means.items() if key not in keys},
            words={key: one for key, one in self.words.items() if key not in keys},
        )

    def without_header(self, header: Header) -> Self:
        """Without the steps that name this column of the file."""

        def names(wanted: object) -> bool:
            return wanted == header or (isinstance(wanted, tuple) and header in wanted)

        keys = [key for key, one in (*self.columns.items(), *self.stacks.items()) if names(one)]
        return replace(
            self._without_source(*keys),
            filters=tuple(one for one in self.filters if one.header != header),
            latest=None if names(self.latest) else self.latest,
            ignored=tuple(one for one in self.ignored if one != header),
        )

    def headers(self) -> set[Header]:
        """Every column of the file that it names."""
        wanted = (*self.columns.values(), *self.stacks.values(), self.latest, self.ignored)
        named = {h for one in wanted for h in (one if isinstance(one, tuple) else (one,))}
        return {one for one in named if one not in (None, "")} | {f.header for f in self.filters}

    def of_the_file(self) -> "ReadOptions":
        """What holds whichever table the file is read as."""
        return ReadOptions(
            sheet=self.sheet,
            encoding=self.encoding,
            dates=self.dates,
            decimal=self.decimal,
            header_row=self.header_row,
            separator=self.separator,
            hidden_rows=self.hidden_rows,
            stand_ins=self.stand_ins,
        )

    def with_unit(self, key: str, unit: str) -> Self:
        return replace(self, units={**self.units, key: unit})

    def with_true_meaning(self, key: str, choice: str) -> Self:
        return replace(self, true_means={**self.true_means, key: choice})

    def with_word(self, key: str, word: str, meaning: str | None) -> Self:
        """None takes back what was said of the word."""
        said = {**self.words.get(key, {}), word: meaning}
        words = {**self.words, key: {w: to for w, to in said.items() if to is not None}}
        return replace(self, words={key: one for key, one in words.items() if one})

    def with_filter(self, header: Header, values: Iterable[str], keep: bool = True) -> Self:
        """More values to keep, or to skip, in one column."""
        same = [one for one in self.filters if (one.header, one.keep) == (header, keep)]
        merged = RowFilter(header, (*(v for one in same for v in one.values), *values), keep)
        return replace(self, filters=(*(one for one in self.filters if one not in same), merged))

    def without_filter(self, *unwanted: RowFilter) -> Self:
        return replace(self, filters=tuple(one for one in self.filters if one not in unwanted))

    def ignoring(self, *headers: Header) -> Self:
        return replace(self, ignored=tuple(dict.fromkeys((*self.ignored, *headers))))

    def with_step(self, name: str, way: str | None) -> Self:
        steps = {**self.steps, name: way}
        return replace(self, steps={name: way for name, way in steps.items() if way})

    def decides(self, key: str) -> bool:
        """Whether it says where a column comes from, if only from nowhere."""
        return key in self.columns or key in self.constants or key in self.stacks

    def _without_source(self, *keys: str) -> Self:
        return replace(
            self,
            columns={key: one for key, one in self.columns.items() if key not in keys},
            constants={key: one for key, one in self.constants.items() if key not in keys},
            stacks={key: one for key, one in self.stacks.items() if key not in keys},
        )


@dataclass(frozen=True)
class Question:
    """A file that can be read in more than one way. A command refuses it; the window asks."""

    problem: Problem  # its remedy is for the command line
    answers: Sequence[tuple[str, ReadOptions]] = ()  # each reading in words, and its options
    asks: str = ""  # what the window says in place of the remedy
    position: int | None = None  # the file's column whose values help to answer
    constant: str = ""  # the key of a column for which one typed value is an answer too


@dataclass(frozen=True)
class Step:
    """One thing that is done to the file, in words."""

    words: str
    without: ReadOptions | None = None  # the recipe without it, if it can be left out
    is_guessed: bool = False


def either(things: Iterable[str]) -> str:
    return reduce(lambda one, other: _("{one} or {other}").format(one=one, other=other), things)


def option(flag: str, *parts: str) -> str:
    """An option as it is typed, such as --keep "Event Status=Active"."""
    value = "=".join(parts)
    is_plain = all(letter.isalnum() or letter in "=_.:+" for letter in value)
    return f"{flag} {value}" if is_plain else '{} "{}"'.format(flag, value.replace('"', '\\"'))
