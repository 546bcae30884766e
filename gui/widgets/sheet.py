"""What the editable grid and the read-only listing share: the look, moving, and copying."""

import csv
import io
from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QItemSelection, QModelIndex, QPersistentModelIndex, QPoint, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QHeaderView,
    QMenu,
    QStyleOptionViewItem,
    QTableView,
)

from engine.core.arrays import Bools
from engine.core.i18n import _
from engine.tables.words import for_clipboard
from gui.widgets.basics import action
from gui.widgets.frozen import FrozenColumns
from gui.widgets.header import Header

Index = QModelIndex | QPersistentModelIndex
NO_INDEX = QModelIndex()
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
PADDING = 18
ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
Move = QAbstractItemView.CursorAction
Modifier = Qt.KeyboardModifier


def leap(filled: Bools, start: int, step: int) -> int:
    """Ctrl+arrow: to the end of this run of filled cells, else the next one, else the edge."""
    ahead = filled[start::step]
    if len(ahead) < 2:
        return start
    is_in_a_run = ahead[0] and ahead[1]
    ends = np.flatnonzero(~ahead) - 1 if is_in_a_run else np.flatnonzero(ahead[1:]) + 1
    return start + step * int(ends[0] if len(ends) else len(ahead) - 1)


class Sheet(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self._is_leaping = False
        self.header = Header(Qt.Orientation.Horizontal, self)
        numbers = Header(Qt.Orientation.Vertical, self)
        self.frozen = FrozenColumns(self)
        self.setHorizontalHeader(self.header)
        self.setVerticalHeader(numbers)
        for header in (self.header, numbers):
            header.setSectionsClickable(True)
            header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            header.customContextMenuRequested.connect(partial(self._offer_commands, header))
        self.line_height = self.fontMetrics().height() + 5
        self.verticalHeader().setMinimumWidth(self.fontMetrics().horizontalAdvance("0000"))
        self.verticalHeader().setMinimumSectionSize(self.line_height)
        self.verticalHeader().setDefaultSectionSize(self.line_height)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setWordWrap(False)
        self.addAction(action(self, _("Copy"), self.copy, QKeySequence.StandardKey.Copy))

    def _offer_commands(self, header: QHeaderView, spot: QPoint) -> None:
        """A right click on a heading or a row's number selects it first, as in Excel."""
        across, at = header.orientation() == Qt.Orientation.Horizontal, header.logicalIndexAt(spot)
        if at >= 0 and at not in self.selected_block()[across]:
            (self.selectColumn if across else self.selectRow)(at)
        self.new_menu(self.actions()).popup(header.mapToGlobal(spot))

    def new_menu(self, entries: Sequence[QAction] = ()) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(entries)
        return menu

    def selected_block(self) -> tuple[range, range]:
        """Rows and columns of the selection, or of the current cell."""
        selection = self.selectionModel().selection()
        spans = [selection.at(at) for at in range(selection.count())]
        if not spans:
            row, column = max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)
            return range(row, row + 1), range(column, column + 1)
        return (
            range(min(s.top() for s in spans), max(s.bottom() for s in spans) + 1),
            range(min(s.left() for s in spans), max(s.right() for s in spans) + 1),
        )

    def copy(self) -> None:
        lines = io.StringIO()
        rows = (map(for_clipboard, row) for row in self.copied_rows(*self.selected_block()))
        csv.writer(lines, dialect="excel-tab").writerows(rows)
        QApplication.clipboard().setText(lines.getvalue().replace("\r\n", "\n"))

    def copied_rows(self, rows: range, columns: range) -> Iterable[Sequence[str]]:
        raise NotImplementedError

    def filled(self, here: QModelIndex, across: bool) -> Bools:
        """Which cells hold something, along the row or down the column."""
        return np.ones(self.model().columnCount() if across else self.model().rowCount(), bool)

    def cell_option(self) -> QStyleOptionViewItem:
        option = QStyleOptionViewItem()
        self.initViewItemOption(option)
        return option

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_arrow = Qt.Key.Key_Left <= event.key() <= Qt.Key.Key_Down
        self._is_leaping = is_arrow and bool(event.modifiers() & Modifier.ControlModifier)
        if self._is_leaping:  # Qt selects as Excel does only where it sees no Ctrl
            event.accept()
            event = QKeyEvent(event.type(), event.key(), event.modifiers() & Modifier.ShiftModifier)
        super().keyPressEvent(event)
        self._is_leaping = False

    def moveCursor(self, move: Move, modifiers: Modifier) -> QModelIndex:
        here = self.currentIndex()
        if not (self._is_leaping and here.isValid()):
            return super().moveCursor(move, modifiers)
        step = 1 if move in (Move.MoveDown, Move.MoveRight) else -1
        if move in (Move.MoveLeft, Move.MoveRight):
            return here.siblingAtColumn(leap(self.filled(here, True), here.column(), step))
        return here.siblingAtRow(leap(self.filled(here, False), here.row(), step))

    def scrollTo(
        self,
        index: Index,
        hint: QAbstractItemView.ScrollHint = QAbstractItemView.ScrollHint.EnsureVisible,
    ) -> None:
        """Clear of the columns that stay in view."""
        super().scrollTo(index, hint)
        bar, extent = self.horizontalScrollBar(), self.frozen.extent()
        if index.isValid():
            bar.setValue(min(bar.value(), self.header.sectionPosition(index.column()) - extent))

    def updateGeometries(self) -> None:
        super().updateGeometries()
        self.frozen.place()

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        self.frozen.update()

    def fit_columns(self, contents: Sequence[int]) -> None:
        """Each column as wide as its content (in pixels), with its heading on two lines at most."""
        measure, lines = self.fontMetrics().horizontalAdvance, 1
        for at, content in enumerate(contents):
            heading = self.model().headerData(at, Qt.Orientation.Horizontal)
            needed, words = measure(heading), heading.split()
            if needed > max(content, 96) and len(words) > 1:
                cuts = range(1, len(words))
                halves = ((" ".join(words[:cut]), " ".join(words[cut:])) for cut in cuts)
                needed, lines = min(max(map(measure, pair)) for pair in halves), 2
            self.setColumnWidth(at, max(content, needed) + PADDING)
        self.horizontalHeader().setFixedHeight(lines * self.fontMetrics().height() + 8)
        self.updateGeometries()
