"""A column's distinct values with their counts: untick one, or say what it means."""

from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView, QWidget

from engine.core.formatting import whole
from engine.core.i18n import _
from engine.tables.layout import Layout
from engine.tables.recipe.values import Values
from gui.transfer.dialog.banner import plain_button
from gui.transfer.preview import MOST_COLUMNS_SHOWN
from gui.widgets.basics import Offer, column, fill, label, row, tip
from gui.widgets.controls import ChoiceBox
from gui.widgets.sheet import NO_INDEX, RIGHT, Index

Role = Qt.ItemDataRole
VALUE, COUNT, MEANING = range(3)
_MOST_BOXES = 80  # further meanings are typed


class ValueList(QWidget):
    chosen = Signal(object)  # new ReadOptions
    column_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.columns = ChoiceBox()
        self.columns.setAccessibleName(_("Values of"))
        self.columns.activated.connect(self.column_chosen)
        self.model = _Values(self)
        # Queued, since reading anew resets the model that is still being edited.
        self.model.chosen.connect(self.chosen, Qt.ConnectionType.QueuedConnection)
        self.view = QTableView(showGrid=False, wordWrap=False)
        self.view.setTabKeyNavigation(False)
        self.view.setModel(self.model)
        self.view.setAccessibleName(_("Values"))
        self.view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.view.verticalHeader().hide()
        self.view.verticalHeader().setDefaultSectionSize(self.columns.sizeHint().height())
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.view.horizontalHeader().setSectionResizeMode(COUNT, QHeaderView.ResizeMode.Fixed)
        self.view.selectionModel().currentChanged.connect(self._offer_only)
        only = Offer(
            _("Keep only this"), self._keep_only, _("Skips the rows with any other value.")
        )
        self.only_button = plain_button(only)
        self._note, caption = label(muted=True), label(_("Values of"), bold=True)
        caption.setWordWrap(False)
        top = row(caption, self.columns, self._note, self.only_button, grow=self._note)
        fill(self, column(top, self.view, grow=self.view))

    def show_values(self, layout: Layout, position: int, values: Values) -> None:
        scrolled = self.view.verticalScrollBar().value() * (position == self.columns.currentIndex())
        shown = range(min(len(layout.headers), MOST_COLUMNS_SHOWN))
        self.columns.offer({at: layout.name(at)[:60] for at in shown}, position)
        self.model.show(values)
        self.view.setColumnHidden(MEANING, values.column is None)
        if values.column and values.column.choices:
            labels = {choice.value: _(choice.label) for choice in values.column.choices}
            for at, value in enumerate(values.values[:_MOST_BOXES]):
                box = ChoiceBox()
                box.setAccessibleName(_("Meaning of “{word}”").format(word=value.text))
                box.offer(labels, value.meaning)
                box.activated.connect(partial(self._choose, at, box))
                self.view.setIndexWidget(self.model.index(at, MEANING), box)
        note = _("Untick a value to skip its rows.")
        if values.more:
            note = _("Rarer values not listed: {count}.").format(count=whole(values.more))
        self._note.setText(note)
        self.view.verticalScrollBar().setValue(scrolled)
        self._offer_only()

    def _choose(self, at: int, box: ChoiceBox, _index: int) -> None:
        self.model.setData(self.model.index(at, MEANING), box.value, Role.EditRole)

    def _offer_only(self) -> None:
        self.only_button.setEnabled(self.view.currentIndex().isValid())

    def _keep_only(self) -> None:
        values = self.model.values
        assert values
        text = values.values[self.view.currentIndex().row()].text
        unfiltered = values.options.without_filter(*values.filters)
        self.chosen.emit(unfiltered.with_filter(values.header, [text]))


class _Values(QAbstractTableModel):
    chosen = Signal(object)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.values: Values | None = None

    def show(self, values: Values) -> None:
        self.beginResetModel()
        self.values = values
        self.endResetModel()

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return len(self.values.values) if self.values else 0

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 3

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        is_heading = role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return (_("Value"), _("Rows"), _("Read as"))[section] if is_heading else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        more = {VALUE: Qt.ItemFlag.ItemIsUserCheckable, MEANING: Qt.ItemFlag.ItemIsEditable}
        return super().flags(index) | more.get(index.column(), Qt.ItemFlag.NoItemFlags)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        assert self.values
        value, at = self.values.values[index.row()], index.column()
        if role in (Role.DisplayRole, Role.EditRole):
            return (value.text[:200] or _("(empty)"), whole(value.count), value.meaning)[at]
        if role == Role.CheckStateRole and at == VALUE:
            return Qt.CheckState.Checked if value.is_kept else Qt.CheckState.Unchecked
        if role == Role.ToolTipRole and at == MEANING:
            return tip(_("Give two values one name to merge them."))
        return RIGHT if role == Role.TextAlignmentRole and at == COUNT else None

    def setData(self, index: Index, given: Any, role: int = Role.EditRole) -> bool:
        assert self.values
        value = self.values.values[index.row()]
        if role == Role.CheckStateRole:
            kept = {one.text for one in self.values.values if one.is_kept}
            self.chosen.emit(self.values.keeping(kept ^ {value.text}))
        elif str(given).strip() != value.meaning:
            self.chosen.emit(self.values.meaning(value.text, str(given).strip()))
        return True
