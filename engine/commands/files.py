"""A command's files, and which of its reading options serve which of them."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from engine.core.i18n import _
from engine.core.problems import InputError, Place, Problem, warning
from engine.tables.options import Header, ReadOptions
from engine.tables.reading import Imported, Reading, examine
from engine.tables.recipe.naming import UnknownHeaderError
from engine.tables.recipe.shapes import as_filed
from engine.tables.source import Source
from engine.tables.table import Table

T = TypeVar("T", bound=Table)
V = TypeVar("V")


class UsageError(Exception):
    """Options that do not go together. Exits with 2."""


class Files:
    """An option serves whichever file has that column and that header; the main file first."""

    def __init__(self, options: ReadOptions, sources: Mapping[Path, Source] | None = None) -> None:
        """`sources` stand in for the files of their names."""
        self._options, self._sources = options, sources or {}
        self._keys: list[str] = []  # of the tables read so far
        self._main_keys: set[str] | None = None
        self._found: set[Header] = set()
        self._lacking: dict[Header, InputError] = {}
        self.warnings: list[Problem] = []
        self.readings: list[tuple[Path, Reading[Any], ReadOptions]] = []

    def main(self, path: Path, kind: type[T]) -> Imported[T]:
        """The main file, to which `--sheet` and `--header-row` apply."""
        self._main_keys = {column.key for column in as_filed(kind).columns}
        return self._read(path, kind, _for_keys(self._options, self._main_keys, set()))

    def other(self, path: Path, kind: type[T]) -> Imported[T]:
        keys = {column.key for column in as_filed(kind).columns}
        spoken_for = keys if self._main_keys is None else self._main_keys
        options = _for_keys(self._options, keys, spoken_for)
        for header in options.headers():  # a letter fits any file, so it serves only one
            is_letter = re.fullmatch("[A-Z]{1,2}", str(header))
            if is_letter and (self._main_keys is None or header in self._found):
                own = {k: h for k, h in options.columns.items() if k not in spoken_for}
                options = options.without_header(header)
                options = replace(options, columns={**options.columns, **own})
        return self._read(path, kind, replace(options, sheet=None, header_row=None))

    def check_options(self) -> None:
        """Once all are read: an option that served no file is a mistake."""
        options = self._options
        named = {*options.columns, *options.units, *options.constants, *options.stacks}
        if self._keys and (unknown := (named | set(options.words) - {"state"}) - set(self._keys)):
            message = _("“{name}” is not one of the columns: {columns}")
            columns = ", ".join(dict.fromkeys(self._keys))
            raise UsageError(message.format(name=min(unknown), columns=columns))
        for header, error in self._lacking.items():
            if header not in self._found:
                raise error

    def _read(self, path: Path, kind: type[T], options: ReadOptions) -> Imported[T]:
        source, lacking = self._sources.get(path) or Source.of_file(path), []
        self._keys += (column.key for column in as_filed(kind).columns)
        while True:
            try:
                reading = examine(source, kind, options)
            except UnknownHeaderError as error:
                lacking.append((error, options))
                self._lacking.setdefault(error.header, error)
                options = options.without_header(error.header)
                continue
            codes = [question.problem.code for question in reading.questions]
            if "ambiguous_sheet" not in codes or options.sheet == self._options.sheet:
                break
            options = replace(options, sheet=self._options.sheet)
        self._found |= options.headers()
        for unknown, before in lacking if codes else ():
            # A mistyped header is the true cause of what it was meant to settle.
            if unknown.header not in self._found and (
                unknown.header in before.columns.values() or not self.readings
            ):
                raise unknown
        imported = reading.settled()
        self.readings.append((path, reading, options))
        place = Place(text=reading.origin.name)
        steps = (
            warning("import_step", s.words, place=place) for s in imported.steps if s.is_guessed
        )
        self.warnings += (*imported.warnings, *steps, *(one.problem for one in reading.offers))
        return imported


def _for_keys(options: ReadOptions, keys: set[str], spoken_for: set[str]) -> ReadOptions:
    """For a table with these keys. What names no header serves only the first that has the key."""

    def within(mapping: Mapping[str, V], wanted: set[str]) -> dict[str, V]:
        return {key: value for key, value in mapping.items() if key in wanted}

    free = keys - spoken_for
    return replace(
        options,
        columns=within(options.columns, free | {key for key in keys if options.columns.get(key)}),
        stacks=within(options.stacks, free),
        constants=within(options.constants, free),
        units=within(options.units, free),
        words=within(options.words, keys),
    )
