"""The grid's keys, mouse and painting, as in a spreadsheet."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import (
    QEvent,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QPoint,
    QRect,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QCompleter,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from engine.core.arrays import Bools
from engine.tables.columns import CellType, Column
from gui.grid.model import GridModel
from gui.theme import colours
from gui.widgets.basics import literal
from gui.widgets.sheet import ENTER_KEYS, PADDING, Index, Sheet

Hint = QAbstractItemDelegate.EndEditHint
ARROW_WIDTH = 18
MOST_LINES_IN_A_ROW = 6


class GridView(Sheet):
    refused = Signal()  # an edit of a cell that cannot be edited

    def __init__(self, model: GridModel, wrap: bool) -> None:
        super().__init__()
        self.cells = model
        self.withheld: set[str] = set()  # ids of items that no drop-down offers
        self._run_start: int | None = None  # the column where a run of Tabs began
        self.setModel(model)
        self.setWordWrap(wrap)
        self.setItemDelegate(_Delegate(self))
        trigger = QAbstractItemView.EditTrigger
        self.setEditTriggers(trigger.DoubleClicked | trigger.EditKeyPressed | trigger.AnyKeyPressed)

    def go_to(self, row: int, column: int) -> None:
        last_row, last_column = self.cells.rowCount() - 1, self.cells.columnCount() - 1
        index = self.cells.index(max(0, min(row, last_row)), max(0, min(column, last_column)))
        clear_and_select = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.selectionModel().setCurrentIndex(index, clear_and_select)
        self.scrollTo(index)

    def current_column(self) -> int:
        return max(self.currentIndex().column(), 0)

    def drop_typing(self) -> None:
        if editor := self.indexWidget(self.currentIndex()):
            self.closeEditor(editor, Hint.NoHint)

    def filled(self, here: QModelIndex, across: bool) -> Bools:
        cells, shown = self.cells, self.cells.columns[here.column()]
        if across:
            row = cells.table_row(here.row())
            return np.array([bool(cells.text(row, at)) for at in range(len(cells.columns))])
        if isinstance(shown, Column) and cells.table is not None:
            filled = cells.table.given(shown.key)
        else:
            filled = cells.contents(shown).rows_where(bool)
        return np.append(filled[cells.rows], False)[: cells.rowCount()]

    def first_input(self) -> int:
        """The first column that is no result."""
        return next((at for at, c in enumerate(self.cells.columns) if isinstance(c, Column)), 0)

    def choices_at(self, index: Index) -> Mapping[str, str]:
        column = self.cells.editable(index.column())
        choices = self.cells.choices_of(column) if column else {}
        return {value: words for value, words in choices.items() if value not in self.withheld}

    def drop_down(self) -> None:
        index = self.currentIndex()
        if choices := self.choices_at(index):
            menu = self.new_menu()
            for value, words in choices.items():
                menu.addAction(literal(words), partial(self.cells.setData, index, value))
            menu.popup(self.viewport().mapToGlobal(self.visualRect(index).bottomLeft()))

    def make_room(self, index: Index) -> None:
        """Widen a column for what was just typed, so that no digit is hidden."""
        shown = self.cells.editable(index.column())
        if shown and (shown.is_numeric or not self.wordWrap()):
            measure = self.fontMetrics().horizontalAdvance
            needed = min(measure(self.cells.data(index) or ""), measure("0") * 36) + PADDING
            self.setColumnWidth(index.column(), max(needed, self.columnWidth(index.column())))

    def widen_results(self) -> None:
        digit = self.fontMetrics().horizontalAdvance("0")
        for at, shown in enumerate(self.cells.columns):
            if not isinstance(shown, Column):
                self.setColumnWidth(at, max(self.columnWidth(at), digit * shown.width + PADDING))

    def fit_to_contents(self) -> None:
        measure, widths = self.fontMetrics().horizontalAdvance, []
        for at, shown in enumerate(self.cells.columns):
            rows = range(min(self.cells.rowCount(), 60))
            texts = [self.cells.data(self.cells.index(row, at)) or "" for row in rows]
            width = min(max(map(measure, texts), default=0), measure("0") * 36)
            if isinstance(shown, Column):
                usual = {CellType.DATE: 15, CellType.NUMBER: 6}.get(shown.type, 9)
                declared = measure("0") * (shown.width or usual)
                wraps = self.wordWrap() and shown.width
                width = declared if wraps else max(width, declared)
            else:
                width = max(width, measure("0") * shown.width)
            widths.append(width)
        self.fit_columns(widths)

    def copied_rows(self, rows: range, columns: range) -> Iterable[Sequence[str]]:
        filled = self.cells.rows[rows.start : rows.stop].tolist()
        return ([self.cells.text(row, at) for at in columns] for row in filled)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.wordWrap():
            self._fit_rows_in_view()
        super().paintEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        typing = self.state() == QAbstractItemView.State.EditingState
        if event.key() in ENTER_KEYS:
            if not typing:
                self._step_down(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        elif event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.drop_down()
        elif event.key() == Qt.Key.Key_Tab:
            self._step_across(1)
        else:
            if Qt.Key.Key_Home <= event.key() <= Qt.Key.Key_PageDown:
                self._run_start = None
            here = self.currentIndex()
            is_text = event.text().strip() and event.text().isprintable()
            is_new_row = here.row() == len(self.cells.rows)
            if is_text and is_new_row and not self.cells.editable(here.column()):
                self.go_to(here.row(), self.first_input())  # nothing there can be overwritten
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Qt calls this with typing that opened no editor."""
        if search.isprintable() and not self.cells.editable(self.current_column()):
            self.refused.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._run_start = None
        cell = self.visualRect(self.currentIndex())
        on_arrow = _arrow_area(cell).contains(event.position().toPoint())
        if on_arrow and self.choices_at(self.currentIndex()):
            self.drop_down()
        else:
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.choices_at(self.indexAt(event.position().toPoint())):
            self.drop_down()
        else:
            super().mouseDoubleClickEvent(event)

    def closeEditor(self, editor: QWidget, hint: Hint) -> None:
        super().closeEditor(editor, Hint.NoHint)
        if hint == Hint.SubmitModelCache:
            self._step_down(1)
        elif hint in (Hint.EditNextItem, Hint.EditPreviousItem):
            self._step_across(1 if hint == Hint.EditNextItem else -1)

    def _step_down(self, rows: int) -> None:
        here, start = self.currentIndex(), self._run_start
        self._run_start = None
        self.go_to(here.row() + rows, here.column() if start is None else start)

    def _step_across(self, columns: int) -> None:
        here, width = self.currentIndex(), max(self.cells.columnCount(), 1)
        if self._run_start is None:
            self._run_start = here.column()
        row, column = divmod(max(0, here.row() * width + here.column() + columns), width)
        if row > here.row():
            column = self.first_input()
        if row != here.row():
            self._run_start = None
        self.go_to(row, column)

    def _fit_rows_in_view(self) -> None:
        """Wrapped text sets a row's height. Only rows in view are measured, to stay quick."""
        metrics, row = self.fontMetrics(), max(self.rowAt(0), 0)
        texts = [
            at
            for at, shown in enumerate(self.cells.columns)
            if isinstance(shown, Column) and not shown.is_numeric
        ]
        while row < self.cells.rowCount() and self.rowViewportPosition(row) < self.height():
            tallest = 0
            for at in texts:
                room = QRect(0, 0, self.columnWidth(at) - 9, 0)
                text = self.cells.text(self.cells.table_row(row), at)
                needed = metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, text).height()
                tallest = max(tallest, min(needed, MOST_LINES_IN_A_ROW * metrics.height()))
            if self.rowHeight(row) != (height := max(self.line_height, tallest + 5)):
                self.setRowHeight(row, height)
                self.frozen.update()
            row += 1


def _arrow_area(cell: QRect) -> QRect:
    return cell.adjusted(cell.width() - ARROW_WIDTH, 0, 0, 0)


class _Delegate(QStyledItemDelegate):
    def __init__(self, view: GridView) -> None:
        super().__init__(view)
        self._view = view

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        self._view.scrollTo(index)
        editor, column = QLineEdit(parent, frame=False), self._view.cells.editable(index.column())
        # Only names from the study are completed: a number or a plant's own code is meant as typed.
        names = [name for name in self._view.choices_at(index).values() if name[:1].isalpha()]
        if names and column and not column.choices:
            completer = QCompleter(sorted(names, key=str.casefold), editor)
            completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            editor.setCompleter(completer)
        return editor

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        # Qt would close the editor later, and keys that are waiting would join the finished cell.
        pressed = event.type() == QEvent.Type.KeyPress
        if pressed and isinstance(event, QKeyEvent) and event.key() in ENTER_KEYS:
            self.commitData.emit(editor)
            self.closeEditor.emit(editor, Hint.SubmitModelCache)
            return True
        return super().eventFilter(editor, event)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, theme, cell = self._view, colours(), QRect(option.rect)
        row = view.cells.table_row(index.row())
        is_current = index == view.currentIndex()
        has_arrow = is_current and bool(view.choices_at(index))
        plain = QStyleOptionViewItem(option)
        plain.state &= ~QStyle.StateFlag.State_HasFocus
        if is_current:
            plain.state &= ~QStyle.StateFlag.State_Selected
        if has_arrow:
            plain.rect = cell.adjusted(0, 0, -ARROW_WIDTH, 0)
        super().paint(painter, plain, index)
        painter.save()
        if view.cells.overlay and row in view.cells.overlay.group_starts:
            painter.fillRect(QRect(cell.x(), cell.y(), cell.width() + 1, 1), QColor(theme.muted))
        painter.setPen(Qt.PenStyle.NoPen)
        shown = view.cells.columns[index.column()]
        if isinstance(shown, Column) and (row, shown.key) in view.cells.problems:
            corner = cell.topLeft()  # a shape as well as a colour
            painter.setBrush(QColor(theme.error))
            painter.drawPolygon([corner, corner + QPoint(8, 0), corner + QPoint(0, 8)])
        if has_arrow:
            middle = _arrow_area(cell).center()
            painter.setBrush(QColor(theme.muted))
            painter.drawPolygon([middle + QPoint(*at) for at in ((-4, -1), (4, -1), (0, 4))])
        if is_current:
            outline = QPen(QColor(theme.accent if view.hasFocus() else theme.rule), 2)
            outline.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
            painter.setPen(outline)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(cell.adjusted(1, 1, -1, -1))
        painter.restore()
