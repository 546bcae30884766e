"""A sheet's headings and row numbers, with a filter's button where the model offers one."""

from PySide6.QtCore import QPoint, QRect, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter
from PySide6.QtWidgets import QHeaderView

from gui.theme import colours

FILTERED = Qt.ItemDataRole.UserRole  # of a heading: whether it is; None if it cannot be
BUTTON_WIDTH = 18
GRIP_WIDTH = 4  # where a drag resizes the column
_ARROW = ((-4, -1), (3, -1), (0, 3), (-1, 3))
_FUNNEL = ((-5, -5), (4, -5), (1, -1), (1, 5), (-2, 3), (-2, -1))


class Header(QHeaderView):
    filter_wanted = Signal(int)

    def paintSection(self, painter: QPainter, rect: QRect, logicalIndex: int) -> None:
        # Qt's own asks of every row whether it is selected: seconds on a long table.
        theme, filtered = colours(), self._filtered(logicalIndex)
        painter.fillRect(rect, theme.tint(theme.accent, 0.2) if filtered else QColor(theme.window))
        painter.setPen(QColor(theme.rule))
        painter.drawLine(rect.topRight(), rect.bottomRight())
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        across = self.orientation() == Qt.Orientation.Horizontal
        painter.setPen(QColor(theme.text if across else theme.muted))
        text = self.model().headerData(logicalIndex, self.orientation()) or ""
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        painter.drawText(rect.adjusted(3, 0, -3 if filtered is None else -13, 0), flags, text)
        if filtered is not None:
            middle = rect.bottomRight() - QPoint(7, 11)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.accent if filtered else theme.muted))
            painter.drawPolygon([middle + QPoint(*at) for at in (_FUNNEL if filtered else _ARROW)])

    def offer_filter(self, spot: QPoint) -> bool:
        """Whether the spot is on a filter's button, which is then pressed."""
        at = self.logicalIndexAt(spot)
        from_edge = self.sectionViewportPosition(at) + self.sectionSize(at) - spot.x()
        is_on_button = self._filtered(at) is not None and GRIP_WIDTH < from_edge <= BUTTON_WIDTH
        if is_on_button:
            self.filter_wanted.emit(at)
        return is_on_button

    def mousePressEvent(self, event: QMouseEvent) -> None:
        is_left = event.button() == Qt.MouseButton.LeftButton
        if not (is_left and self.offer_filter(event.position().toPoint())):
            super().mousePressEvent(event)

    def _filtered(self, at: int) -> bool | None:
        filtered: bool | None = self.model().headerData(at, self.orientation(), FILTERED)
        return filtered if at >= 0 else None
