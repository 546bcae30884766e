"""The first columns of a sheet, which stay in view while the rest scroll under them."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QModelIndex, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QStyle, QToolTip, QWidget

from gui.theme import colours

if TYPE_CHECKING:
    from gui.widgets.sheet import Sheet


class FrozenColumns(QWidget):
    """Painted over the sheet once it has scrolled. An editor opens in the sheet itself."""

    def __init__(self, sheet: "Sheet") -> None:
        super().__init__(sheet)
        self._sheet = sheet
        self.count = 1
        self.hide()
        sheet.horizontalScrollBar().valueChanged.connect(self.place)
        sheet.verticalScrollBar().valueChanged.connect(self.place)
        sheet.header.sectionResized.connect(self.place)

    def extent(self) -> int:
        """Their width; 0 where they would leave too little room for the rest."""
        width = sum(map(self._sheet.columnWidth, range(self.count)))
        return width if width < 0.6 * self._sheet.viewport().width() else 0

    def place(self) -> None:
        header, cells = self._sheet.header, self._sheet.viewport().geometry()
        self.setGeometry(cells.x(), header.y(), self.extent(), header.height() + cells.height())
        self.setVisible(self._sheet.horizontalScrollBar().value() > 0)
        self.raise_()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        sheet, theme, header = self._sheet, colours(), self._sheet.header
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            for at in range(min(self.count, header.count())):
                left, width = header.sectionPosition(at), header.sectionSize(at)
                header.paintSection(painter, QRect(left, 0, width, header.height()), at)
                row = max(sheet.rowAt(0), 0)
                while row < sheet.model().rowCount() and self._top(row) < self.height():
                    cell = QRect(left, self._top(row), width, sheet.rowHeight(row))
                    self._paint_cell(painter, cell, sheet.model().index(row, at))
                    row += 1
            painter.setPen(QColor(theme.muted))
            painter.drawLine(self.rect().topRight(), self.rect().bottomRight())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        sheet, spot = self._sheet, event.position().toPoint()
        index, scrolled = self._index_at(spot), sheet.horizontalScrollBar().value()
        sheet.setFocus()
        if spot.y() < sheet.header.height():
            sheet.horizontalScrollBar().setValue(0)
            if not sheet.header.offer_filter(spot):
                sheet.selectColumn(sheet.header.logicalIndexAt(spot))
        elif index.isValid():
            is_left = event.button() == Qt.MouseButton.LeftButton
            if is_left or not sheet.selectionModel().isSelected(index):
                sheet.setCurrentIndex(index)
            sheet.horizontalScrollBar().setValue(scrolled)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._sheet.horizontalScrollBar().setValue(0)
        spot = self._sheet.viewport().mapFromGlobal(event.globalPosition())
        keys = (event.button(), event.buttons(), event.modifiers())
        for kind in (QEvent.Type.MouseButtonPress, event.type()):
            passed_on = QMouseEvent(kind, spot, event.globalPosition(), *keys)
            QApplication.sendEvent(self._sheet.viewport(), passed_on)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._sheet.new_menu(self._sheet.actions()).popup(event.globalPos())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Wheel:
            return QApplication.sendEvent(self._sheet.viewport(), event)
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            words = self._index_at(event.pos()).data(Qt.ItemDataRole.ToolTipRole)
            QToolTip.showText(event.globalPos(), words or "", self)
            return True
        return super().event(event)

    def _top(self, row: int) -> int:
        return self._sheet.header.height() + self._sheet.rowViewportPosition(row)

    def _index_at(self, spot: QPoint) -> QModelIndex:
        header = self._sheet.header
        return self._sheet.indexAt(spot - QPoint(header.offset(), header.height()))

    def _paint_cell(self, painter: QPainter, cell: QRect, index: QModelIndex) -> None:
        sheet = self._sheet
        option = sheet.cell_option()
        option.rect = cell.adjusted(0, 0, -1, -1)
        if sheet.selectionModel().isSelected(index):
            option.state |= QStyle.StateFlag.State_Selected
        sheet.itemDelegate().paint(painter, option, index)
        ruling = self.style().styleHint(QStyle.StyleHint.SH_Table_GridLineColor, option, sheet)
        painter.setPen(QColor.fromRgba(ruling & 0xFFFFFFFF))
        painter.drawPolyline([cell.bottomLeft(), cell.bottomRight(), cell.topRight()])
