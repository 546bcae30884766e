"""The calendar under the mouse. It shows a figure, and signals what the user asks to change."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QScrollBar, QWidget

from engine.core.i18n import _
from engine.report.outage.calendar import Bar, CalendarFigure
from gui.figures.calendar import CalendarLayout, paint_calendar
from gui.theme import colours

LOWEST_LANE = 12
STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
TURNS = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


@dataclass(eq=False)
class _Drag:
    home: Bar
    x: float  # where it was taken hold of


class CalendarCanvas(QWidget):
    move_wanted = Signal(int, int, object)  # a row of the grid, its start, and the gesture
    drag_given_up = Signal()  # after it had moved
    pin_wanted = Signal(int, bool)
    row_chosen = Signal(int)
    said = Signal(str)  # words for what is under the pointer

    def __init__(self) -> None:
        super().__init__()
        self.figure: CalendarFigure | None = None
        self.chosen_row: int | None = None
        self._drag: _Drag | None = None
        self._has_moved = False
        self._scroll = QScrollBar(Qt.Orientation.Vertical, self)
        self._scroll.setSingleStep(LOWEST_LANE)
        self._scroll.valueChanged.connect(lambda: self.update())
        self._scroll.hide()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(_("Overhaul calendar"))

    @property
    def chosen(self) -> Bar | None:
        bars = self.figure.bars if self.figure else ()
        return next((bar for bar in bars if bar.row == self.chosen_row), None)

    def places(self) -> CalendarLayout:
        assert self.figure
        area = QRectF(self.rect()).adjusted(0, 0, -self._scroll.sizeHint().width() / 2, 0)
        return CalendarLayout(self.figure, area, LOWEST_LANE, self._scroll.value())

    def show_calendar(self, figure: CalendarFigure) -> None:
        """During a drag the bars hold still, and only the risk follows."""
        if self._drag and self.figure:
            faults = {bar.row: bar.fault for bar in figure.bars}
            bars = [replace(bar, fault=faults.get(bar.row, "")) for bar in self.figure.bars]
            figure = replace(figure, lanes=self.figure.lanes, bars=bars)
        self.figure = figure
        self._fit_scroll()
        self.update()

    def choose(self, row: int | None) -> None:
        self.chosen_row = row
        if (bar := self.chosen) and not self._drag:
            places = self.places()
            box = places.span(bar.lane, 0, 1)
            shift = min(0, box.top() - places.lanes.top()) + max(
                0, box.bottom() - places.lanes.bottom()
            )
            self._scroll.setValue(self._scroll.value() + round(shift))
        self.update()

    def toggle_pin(self) -> None:
        if bar := self.chosen:
            self.pin_wanted.emit(bar.row, not bar.is_pinned)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().paper))
            if self.figure:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                paint_calendar(self.places(), painter, colours(), self.chosen)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll()

    def wheelEvent(self, event: QWheelEvent) -> None:
        QApplication.sendEvent(self._scroll, event)
        event.accept()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        bar = self.places().bar_at(event.position()) if self.figure else None
        if bar and event.button() == Qt.MouseButton.LeftButton:
            self._drag, self._has_moved = _Drag(bar, event.position().x()), False
        self._pick(bar)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self.figure:
            return
        places, point, drag = self.places(), event.position(), self._drag
        if drag:
            start = drag.home.start + round((point.x() - drag.x) / places.week_width)
            # Short of the year's end or of the unit's other overhaul, it goes as far as it can.
            back = range(start, drag.home.start, -1 if start > drag.home.start else 1)
            self._move(next(filter(drag.home.can_start, back), drag.home.start), drag)
            return
        bar, week = places.bar_at(point), places.week_at(point)
        self.setCursor(Qt.CursorShape.SizeHorCursor if bar else Qt.CursorShape.ArrowCursor)
        in_week = "" if week is None else self.figure.read_out(week)
        self.said.emit(f"{bar.words}    {bar.fault}" if bar else in_week)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._drag = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.toggle_pin()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, bar = Qt.Key(event.key()), self.chosen
        if key == Qt.Key.Key_Escape and self._drag:
            self._drag = None
            if self._has_moved:
                self.drag_given_up.emit()
        elif key in STEPS and bar:
            onward = range(bar.start + STEPS[key], 54 * STEPS[key], STEPS[key])
            self._move(next(filter(bar.can_start, onward), bar.start), None)
        elif key in TURNS and self.figure and self.figure.bars:
            bars = list(self.figure.bars)
            self._pick(bars[(bars.index(bar) + TURNS[key]) % len(bars) if bar else 0])
        else:
            super().keyPressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.said.emit("")

    def _pick(self, bar: Bar | None) -> None:
        self.choose(bar.row if bar else None)
        if bar:
            self.row_chosen.emit(bar.row)

    def _move(self, start: int, gesture: object) -> None:
        """The bar moves at once; the risk follows when it is worked out."""
        bar = self.chosen
        if self.figure and bar and start != bar.start:
            moved = replace(bar, start=start, is_pinned=True)
            self.figure = replace(
                self.figure, bars=[moved if one is bar else one for one in self.figure.bars]
            )
            self._has_moved = True
            self.update()
            self.move_wanted.emit(bar.row, start, gesture)

    def _fit_scroll(self) -> None:
        if self.figure:
            places, width = self.places(), self._scroll.sizeHint().width()
            lanes = places.lanes.toRect()
            self._scroll.setGeometry(self.width() - width, lanes.top(), width, lanes.height())
            self._scroll.setRange(0, places.hidden)
            self._scroll.setPageStep(lanes.height())
            self._scroll.setVisible(places.hidden > 0)
