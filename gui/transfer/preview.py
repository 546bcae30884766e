"""The file as it stands, with each column's meaning and unit above it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QWidget

from engine.core.i18n import _
from engine.core.problems import Problem
from engine.tables.cells import number_unit
from engine.tables.columns import CellType, Column
from engine.tables.options import ReadOptions
from engine.tables.reading import Reading
from engine.tables.sheet import column_letter
from engine.tables.table import Table
from engine.tables.units import USAGE_UNITS, unit_named, units_like
from gui.theme import colours
from gui.transfer.dialog.result import shown_text
from gui.widgets.basics import column, tip
from gui.widgets.controls import ChoiceBox
from gui.widgets.sheet import LEFT, NO_INDEX, Index, Sheet

Role = Qt.ItemDataRole
MOST_COLUMNS_SHOWN = 200
_NARROWEST, _WIDEST = 112, 300


class Preview(Sheet):
    chosen = Signal(object)  # new ReadOptions

    def __init__(self) -> None:
        super().__init__()
        self.cells = _Cells(self)
        self.setModel(self.cells)
        self.setTabKeyNavigation(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.meanings: list[ChoiceBox] = []
        self.units: list[ChoiceBox] = []
        self._panels: list[QWidget] = []
        self.horizontalScrollBar().valueChanged.connect(self._place_panels)
        self.horizontalHeader().sectionResized.connect(self._place_panels)

    def show_reading(
        self, reading: Reading[Table], options: ReadOptions, problems: list[Problem], own_unit: str
    ) -> None:
        self._reading, self._options = reading, options
        scrolled = self.horizontalScrollBar().value(), self.verticalScrollBar().value()
        self.cells.show(reading, problems)
        count = self.cells.columnCount()
        while len(self._panels) < count:
            self._add_panel()
        for at, panel in enumerate(self._panels):
            panel.setVisible(at < count)
        measure = self.fontMetrics().horizontalAdvance
        first = reading.layout.header_row or 0
        for at in range(count):
            self._offer(at, own_unit)
            rows = range(first, min(first + 30, self.cells.rowCount()))
            texts = [self.cells.text(row, at) for row in rows]
            boxes = (measure(box.currentText()) + 40 for box in (self.meanings[at], self.units[at]))
            width = max(_NARROWEST, *boxes, *(measure(text) + 24 for text in texts))
            self.setColumnWidth(at, min(width, _WIDEST))
        if count:
            self.horizontalHeader().setFixedHeight(2 * self.meanings[0].sizeHint().height() + 12)
        self.updateGeometries()
        self.horizontalScrollBar().setValue(scrolled[0])
        self.verticalScrollBar().setValue(scrolled[1])
        self._place_panels()

    def copied_rows(self, rows: range, columns: range) -> list[list[str]]:
        return [self._reading.opened.sheet.row(row)[columns.start : columns.stop] for row in rows]

    def _add_panel(self) -> None:
        at, meaning, unit = len(self._panels), ChoiceBox(), ChoiceBox()
        meaning.activated.connect(partial(self._choose_meaning, at))
        unit.activated.connect(partial(self._choose_unit, at))
        letter = column_letter(at)
        meaning.setAccessibleName(_("Meaning of column {letter}").format(letter=letter))
        unit.setAccessibleName(_("Unit of column {letter}").format(letter=letter))
        panel = column(meaning, unit, None, margin=3)
        panel.setParent(self.horizontalHeader().viewport())
        self.meanings.append(meaning)
        self.units.append(unit)
        self._panels.append(panel)

    def _place_panels(self) -> None:
        header = self.horizontalHeader()
        for at, panel in enumerate(self._panels[: self.cells.columnCount()]):
            left = header.sectionPosition(at) - self.horizontalScrollBar().value()
            panel.setGeometry(left, 0, header.sectionSize(at) - 1, header.height())

    def _offer(self, at: int, own_unit: str) -> None:
        reading, read_as = self._reading, self.cells.read_as.get(at)
        is_clock = at in reading.layout.clocks.values()
        unread = _("Kept") if reading.imported.table.kept_column else _("Not read")
        meanings = {"": _("Time of day") if is_clock else unread}
        meanings |= {one.key: _(one.label) for one in reading.readable}
        self.meanings[at].offer(meanings, read_as.key if read_as else "")
        self.meanings[at].setToolTip(tip(_(read_as.tooltip)) if read_as else "")
        heavy = self.font()
        heavy.setBold(read_as is not None)
        self.meanings[at].setFont(heavy)
        units, current = _units(reading, read_as, own_unit) if read_as else ({}, "")
        self.units[at].offer(units or {"": ""}, current)
        self.units[at].setVisible(bool(units))
        for box in (self.meanings[at], self.units[at]):
            box.setMinimumWidth(40)

    def _choose_meaning(self, at: int, _index: int) -> None:
        key, before = self.meanings[at].value, self.cells.read_as.get(at)
        options = self._options.without_choices_for(key, before.key if before else "")
        header = self._reading.layout.reference(at)
        options = replace(options, ignored=tuple(one for one in options.ignored if one != header))
        if before:
            options = options.with_column(before.key, None)
        self.chosen.emit(options.with_column(key, at) if key else options.ignoring(header))

    def _choose_unit(self, at: int, _index: int) -> None:
        key, options = self.cells.read_as[at].key, self._options
        choose: Callable[[str, str], ReadOptions] = (
            options.with_true_meaning if key in self._reading.true_means else options.with_unit
        )
        self.chosen.emit(choose(key, self.units[at].value))


def _units(reading: Reading[Table], read_as: Column, own_unit: str) -> tuple[dict[str, str], str]:
    """What the second box offers: units for numbers, and for a flag what true means."""
    key = read_as.key
    if key in reading.true_means:
        labels = {choice.value: _(choice.label) for choice in read_as.choices}
        said = _("1 = {choice}")
        senses = {f.if_true: said.format(choice=labels[f.if_true]) for f in read_as.flags}
        return senses, reading.true_means[key]
    if read_as.type is not CellType.NUMBER:
        return {}, ""
    units, usual = units_like(number_unit(read_as)), number_unit(read_as)
    if read_as.own_unit:
        usual = reading.imported.own_unit or unit_named(own_unit) or own_unit
        is_age = unit_named(own_unit) in (*units_like("h"), *USAGE_UNITS)
        units = [*units_like("h"), *USAGE_UNITS, usual] if is_age else [usual] if usual else []
    return {unit: _(unit) for unit in units}, reading.units.get(key) or usual


class _Cells(QAbstractTableModel):
    """Each cell as it is written and, where that differs, as it is read."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._reading: Reading[Table] | None = None
        self.read_as: Mapping[int, Column] = {}
        self._errors: dict[tuple[int | None, str], Problem] = {}

    def show(self, reading: Reading[Table], problems: list[Problem]) -> None:
        self.beginResetModel()
        self._reading, table = reading, reading.imported.table
        columns = {one.key: one for one in reading.readable}
        self.read_as = {
            at: columns[key] for at, key in reading.layout.keys.items() if key in columns
        }
        self._unread = set(reading.layout.unread)
        # These are a column of the result, row for row.
        self._direct = {one.key for one in table.columns} - {*reading.derived}
        self._records = np.full(len(reading.opened.sheet), -1)
        self._records[reading.origin.rows[::-1] - 1] = np.arange(len(table))[::-1]
        self._errors = {(p.place.row, p.place.column): p for p in problems if p.is_error}
        self.endResetModel()

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return len(self._reading.opened.sheet) if self._reading else 0

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return min(len(self._reading.layout.headers), MOST_COLUMNS_SHOWN) if self._reading else 0

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        is_number = role == Role.DisplayRole and orientation == Qt.Orientation.Vertical
        return str(section + 1) if is_number else None

    def text(self, row: int, at: int) -> str:
        assert self._reading
        written = self._reading.opened.sheet.columns[at].text(row)[:200]
        record, read_as = self._record(row), self.read_as.get(at)
        if record is None or read_as is None or read_as.key not in self._direct:
            return " ".join(written.split())
        table, key = self._reading.imported.table, read_as.key
        read, shown = table.text(record, key)[:200], shown_text(table, record, read_as)
        is_converted = read_as.unit and self._reading.units.get(key) not in ("", read_as.unit)
        if table.cells(key).is_unread[record]:
            return " ".join(written.split())
        if is_converted and read and read_as.unit != "0 to 1":  # a share needs no unit
            written = f"{written} → {read} {_(read_as.unit)}"
        elif written not in (read, shown):
            written = f"{written} → " + (shown or _("empty"))
        return " ".join(written.split())

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        assert self._reading
        row, at, theme = index.row(), index.column(), colours()
        if role == Role.DisplayRole:
            return self.text(row, at)
        layout, read_as, record = self._reading.layout, self.read_as.get(at), self._record(row)
        is_header = layout.header_row is not None and layout.header_row <= row < layout.first_row
        error = self._errors.get((record, read_as.key)) if read_as and record is not None else None
        if role == Role.ForegroundRole:
            is_used = at not in self._unread or self._reading.imported.table.kept_column
            is_read = (record is not None or is_header) and is_used
            return QColor(theme.text) if is_read else theme.tint(theme.muted, 0.75)
        if role == Role.BackgroundRole and (error or is_header):
            return theme.tint(theme.error, 0.2) if error else theme.tint(theme.accent, 0.12)
        if role == Role.FontRole and is_header:
            heavy = QFont()
            heavy.setBold(True)
            return heavy
        if role == Role.ToolTipRole:
            return tip(f"{error.message} {error.remedy}" if error else self.text(row, at))
        return LEFT if role == Role.TextAlignmentRole else None

    def _record(self, row: int) -> int | None:
        """The table's first row for a row of the file."""
        return int(self._records[row]) if self._records[row] >= 0 else None
