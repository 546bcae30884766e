"""What the user chose for a set of headers, kept for the next file that has them."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace

import msgspec
from PySide6.QtCore import QSettings

from engine.tables.options import Header, ReadOptions
from engine.tables.reading import Reading
from engine.tables.sheet import Sheet
from engine.tables.table import Table
from engine.tables.words import folded

MOST_REMEMBERED = 200
_SETTING = "import_mappings"


class _Mapping(msgspec.Struct, frozen=True):
    """The same headers say nothing of date order, decimal mark, constants or which rows to keep."""

    columns: dict[str, Header | tuple[Header, ...] | None]
    units: dict[str, str]
    true_means: dict[str, str]
    sets_header_row: bool
    steps: ReadOptions = ReadOptions()


class Mappings:
    def __init__(self, settings: QSettings) -> None:
        self._settings = settings
        try:
            stored = str(settings.value(_SETTING, "{}"))
            self._known = msgspec.json.decode(stored, type=dict[str, _Mapping])
        except msgspec.DecodeError:
            self._known = {}

    def recall(self, sheet: Sheet, kind: type[Table]) -> ReadOptions | None:
        for at, row in sheet.top.items():
            if known := self._known.get(_signature(row, kind)):
                options = replace(
                    known.steps,
                    columns=known.columns,
                    units=known.units,
                    true_means=known.true_means,
                )
                return replace(options, header_row=at + 1) if known.sets_header_row else options
        return None

    def keep(self, reading: Reading[Table], options: ReadOptions, was_asked: bool = False) -> None:
        """`was_asked` where the user said which kind of table it is."""
        layout = reading.layout
        if layout.header_row is None:
            return
        kind = type(reading.imported.table)
        signature = _signature(reading.opened.sheet.row(layout.header_row), kind)
        self._known.pop(signature, None)
        # A row of units can change under the same headers, so it overrules what was chosen before.
        units = options.units if layout.first_row == layout.header_row + 1 else {}
        chosen = dict(options.columns), dict(units), dict(options.true_means)
        steps = ReadOptions(
            stacks=options.stacks,
            words=options.words,
            filters=tuple(one for one in options.filters if not one.keep),
            latest=options.latest,
            ignored=options.ignored,
            steps=options.steps,
        )
        if any(chosen) or options.header_row or steps != ReadOptions() or was_asked:
            self._known[signature] = _Mapping(*chosen, bool(options.header_row), steps)
        latest = dict(list(self._known.items())[-MOST_REMEMBERED:])
        self._settings.setValue(_SETTING, msgspec.json.encode(latest).decode())


def _signature(headers: Sequence[str], kind: type[Table]) -> str:
    words = "\n".join([kind.__name__, *map(folded, headers)]).rstrip()
    return hashlib.sha256(words.encode()).hexdigest()[:20]
