"""The row of settings that hold for the file as a whole."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from engine.core.i18n import _
from engine.tables.columns import CellType
from engine.tables.decoding import ENCODINGS
from engine.tables.delimited import SEPARATORS
from engine.tables.options import ReadOptions
from engine.tables.read_dates import DATE_ORDERS
from engine.tables.reading import Reading
from engine.tables.recipe.sheets import ALL_SHEETS
from engine.tables.table import Table
from gui.widgets.basics import column, fill, label, row
from gui.widgets.controls import ChoiceBox

_HEADER_ROWS_OFFERED = 40


class FileSettings(QWidget):
    chosen = Signal(object)  # new ReadOptions
    destination_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, ChoiceBox] = {}
        self._captioned: dict[str, QWidget] = {}
        self._options = ReadOptions()
        captions = {
            "destination": _("Import as"),
            "sheet": _("Sheet"),
            "header_row": _("Header row"),
            "separator": _("Separator"),
            "encoding": _("Encoding"),
            "decimal": _("Decimal mark"),
            "dates": _("Dates"),
        }
        for name, caption in captions.items():
            box = self.boxes[name] = ChoiceBox()
            box.setAccessibleName(caption)
            box.activated.connect(partial(self._choose, name))
            self._captioned[name] = column(label(caption, muted=True), box)
        self.hidden_rows = QCheckBox(_("Read hidden rows"))
        self.hidden_rows.clicked.connect(
            lambda: self.chosen.emit(
                replace(self._options, hidden_rows=self.hidden_rows.isChecked())
            )
        )
        fill(self, row(*self._captioned.values(), column(None, self.hidden_rows), None))

    def show_reading(self, reading: Reading[Table], options: ReadOptions) -> None:
        self._options = options
        for name, (choices, current, applies) in _settings(reading, options).items():
            self.boxes[name].offer(choices, current)
            self._captioned[name].setVisible(applies)
        self.hidden_rows.setChecked(options.hidden_rows)
        self.hidden_rows.setVisible(options.hidden_rows or len(reading.opened.sheet.hidden) > 0)

    def _choose(self, name: str, _index: int) -> None:
        value, options = self.boxes[name].value, self._options
        if name == "destination":
            self.destination_chosen.emit(value)
            return
        if name not in ("decimal", "dates"):  # the headers may now be others
            options = options.of_the_file()
        if name == "sheet":
            options = replace(options, header_row=None)
        self.chosen.emit(replace(options, **{name: value}))


def _settings(
    reading: Reading[Table], options: ReadOptions
) -> Mapping[str, tuple[Mapping[Any, str], Any, bool]]:
    """For each box: its choices, the current one, and whether it applies to this file."""
    opened, layout = reading.opened, reading.layout
    sheet, automatic = opened.sheet, {None: _("Automatic")}
    top = list(sheet.top.items())[:_HEADER_ROWS_OFFERED]
    rows = {0: _("None")} | {
        at + 1: f"{at + 1}: {' '.join(', '.join(filter(None, cells)).split())[:40]}"
        for at, cells in top
    }
    header_row = 0 if layout.header_row is None else layout.header_row + 1
    marks = {"point": _("Point: 1,250.5"), "comma": _("Comma: 1.250,5")}
    sheets = {name: name for name in opened.sheet_names}
    if len(sheets) > 1:
        sheets[ALL_SHEETS] = _("All, one under the other")
    columns = reading.imported.table.columns
    has_dates = any(c.type is CellType.DATE and c.key in layout.positions for c in columns)
    return {
        "sheet": (sheets, sheet.name, bool(sheet.name)),
        "header_row": (rows, header_row, True),
        "separator": (_translated(SEPARATORS), sheet.separator, sheet.separator is not None),
        "encoding": (_translated(ENCODINGS), opened.encoding, bool(opened.encoding)),
        "decimal": (automatic | marks, options.decimal, True),
        "dates": (automatic | _translated(DATE_ORDERS), options.dates, has_dates),
    }


def _translated(choices: Mapping[Any, str]) -> dict[Any, str]:
    return {value: _(words) for value, words in choices.items()}
