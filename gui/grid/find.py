"""Find and replace, in the rows and columns that the grid shows."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QSizePolicy, QWidget

from engine.core.arrays import Bools
from engine.core.formatting import whole
from engine.core.i18n import _
from engine.tables.columns import CellType, Column
from engine.tables.table import Table
from gui.grid.view import GridView
from gui.widgets.basics import Offer, button, column, fill, label, row
from gui.widgets.sheet import ENTER_KEYS, Modifier


class FindBar(QWidget):
    def __init__(self, view: GridView, commit: Callable[[Table, str], None]) -> None:
        super().__init__()
        self._view, self._model, self._commit = view, view.cells, commit
        self.outcome = label(muted=True)
        self.wanted = QLineEdit(placeholderText=_("Find"))
        self.wanted.textEdited.connect(self.outcome.clear)
        self.replacement = QLineEdit(placeholderText=_("Replace with"))
        self.match_case = QCheckBox(_("Match case"))
        self.whole_cell = QCheckBox(_("Whole cell"))
        self.one_column = QCheckBox(_("This column"))
        steps = (
            Offer(_("Previous match"), partial(self.step, -1)),
            Offer(_("Next match"), self.step),
            Offer(_("Close"), self.leave),
        )
        edits = (Offer(_("Replace it"), self.replace), Offer(_("Replace all"), self.replace_all))
        self._replacing = row(self.replacement, *map(button, edits), grow=self.replacement)
        boxes = (self.match_case, self.whole_cell, self.one_column)
        finding = row(self.wanted, *map(button, steps), grow=self.wanted)
        fill(self, column(finding, self._replacing, row(*boxes, self.outcome, grow=self.outcome)))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Maximum)
        self.hide()

    def open(self, replacing: bool = False) -> None:
        self._replacing.setVisible(replacing)
        self.outcome.clear()
        self.show()
        self.wanted.setFocus()
        self.wanted.selectAll()

    def leave(self) -> None:
        self._view.setFocus()
        self.hide()

    def step(self, direction: int = 1) -> None:
        """To the next match, row by row, and round from the last to the first."""
        if not self.wanted.text():
            self.open()
            return
        here, width = self._view.currentIndex(), self._model.columnCount()
        found = np.flatnonzero(self._matches())
        if not len(found):
            self.show()
            self.outcome.setText(_("Not found."))
            return
        side = np.searchsorted(found, here.row() * width + here.column() + (direction > 0))
        nth = int(side - (direction < 0)) % len(found)
        self._view.go_to(*divmod(int(found[nth]), width))
        said = _("Match {nth} of {count}")
        self.outcome.setText(said.format(nth=whole(nth + 1), count=whole(len(found))))

    def replace(self) -> None:
        here, matches = self._view.currentIndex(), self._matches()
        if here.row() < len(matches) and matches[here.row(), here.column()]:
            only = np.zeros_like(matches)
            only[here.row(), here.column()] = True
            self._replace(only)
        self.step()

    def replace_all(self) -> None:
        matches = self._matches()
        replaced = self._replace(matches)
        said = [_("Cells replaced: {count}.").format(count=whole(replaced))]
        if left := int(matches.sum()) - replaced:
            said.append(_("Cells that cannot be edited: {count}.").format(count=whole(left)))
        self.outcome.setText(" ".join(said))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (*ENTER_KEYS, Qt.Key.Key_F3):
            self.step(-1 if event.modifiers() & Modifier.ShiftModifier else 1)
        elif event.key() == Qt.Key.Key_Escape:
            self.leave()
        elif event.key() == Qt.Key.Key_H and event.modifiers() & Modifier.ControlModifier:
            self.open(replacing=True)
        else:
            super().keyPressEvent(event)

    def _pattern(self, at: int) -> re.Pattern[str]:
        shown, text = self._model.columns[at], self.wanted.text()
        if isinstance(shown, Column) and shown.type is CellType.NUMBER:
            text = re.sub(r"(?<=\d),(?=\d{3})", "", text)  # a separator is shown, and not stored
        pattern = rf"\A{re.escape(text)}\Z" if self.whole_cell.isChecked() else re.escape(text)
        return re.compile(pattern, 0 if self.match_case.isChecked() else re.IGNORECASE)

    def _matches(self) -> Bools:
        """By the grid's row and column."""
        model, rows = self._model, self._model.rows
        matches = np.zeros((len(rows), len(model.columns)), bool)
        for at, shown in enumerate(model.columns if self.wanted.text() else ()):
            if at == self._view.currentIndex().column() or not self.one_column.isChecked():
                matches[:, at] = model.contents(shown).rows_where(self._pattern(at).search)[rows]
        return matches

    def _replace(self, cells: Bools) -> int:
        """One step to undo. Returns how many of these cells could be edited."""
        model, table, count = self._model, self._model.table, 0
        if table is None:
            return 0
        literally = self.replacement.text().replace("\\", r"\\")
        for at in np.flatnonzero(cells.any(axis=0)).tolist():
            if target := model.editable(at):
                contents, rows = model.contents(target), model.rows[cells[:, at]]
                codes, swap = contents.codes[rows].tolist(), self._pattern(at).sub
                new = {
                    code: model.stored_text(target, swap(literally, contents.texts[code]))
                    for code in set(codes)
                }
                table = table.with_texts(rows, {target.key: [new[code] for code in codes]})
                count += len(rows)
        self._commit(table, _("Replace text"))
        return count
