"""The diagram under the mouse. It shows a diagram, and signals what the user asks to change."""

from dataclasses import dataclass, replace
from typing import Literal

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPolygonF,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from engine.core.i18n import _
from engine.report.diagram import StateDiagram
from engine.study.markov.edits import Ends, Point
from gui.figures.diagram import paint_arrow, paint_shapes
from gui.figures.diagram_shapes import Shapes, grown
from gui.theme import colours
from gui.widgets.basics import tip

SNAP = 10
RIM = 8  # on either side of a state's edge, where a drag draws an arrow
ZOOM_RANGE = (0.03, 3.0)
NUDGES = {
    Qt.Key.Key_Left: (-SNAP, 0),
    Qt.Key.Key_Right: (SNAP, 0),
    Qt.Key.Key_Up: (0, -SNAP),
    Qt.Key.Key_Down: (0, SNAP),
}


@dataclass
class _Drag:
    kind: Literal["move", "link", "pan"]
    state: str
    start: QPointF  # pixels
    now: QPointF
    has_begun: bool = False
    target: str | None = None  # another state under the pointer


class DiagramCanvas(QWidget):
    state_wanted = Signal(object)  # a Point
    move_wanted = Signal(str, object)  # a state and a Point
    link_wanted = Signal(object)  # Ends
    edit_wanted = Signal()  # of what is chosen
    choice_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._diagram = StateDiagram("", (), ())
        self.shapes = Shapes(self._diagram)  # as drawn, which differs during a drag
        self.view = QTransform()
        self.chosen: str | Ends | None = None
        self.last_press: Point = (0, 0)
        self._hovered: str | None = None
        self._drag: _Drag | None = None
        self._is_fitted = True  # until the user zooms or pans
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(_("State diagram"))

    def show_diagram(self, diagram: StateDiagram, is_another: bool) -> None:
        """The view holds still through edits, unless they put something out of sight."""
        self._diagram, self.shapes, self._drag = diagram, Shapes(diagram), None
        if is_another or self.area_of(self.chosen) is None:
            self.choose(None)
        bounds = self.view.mapRect(grown(self.shapes.bounds(), -10))
        if is_another or (self._is_fitted and not QRectF(self.rect()).contains(bounds)):
            self.fit()
        self.update()

    def fit(self) -> None:
        self.view, self._is_fitted = self.shapes.fitted(QRectF(self.rect()), largest=1), True
        self.update()

    def choose(self, chosen: str | Ends | None) -> None:
        self.chosen = chosen
        self.choice_changed.emit()
        self.update()

    def area_of(self, part: str | Ends | None) -> QRectF | None:
        """The pixels of a state's box or an arrow's label."""
        if isinstance(part, str):
            area = self.shapes.boxes.get(part)
        else:
            route = self.shapes.route(part) if part else None
            area = route.label if route else None
        return None if area is None else self.view.mapRect(area)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = colours()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            painter.setPen(QColor(theme.rule))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            if not self.shapes.boxes:
                painter.setPen(QColor(theme.muted))
                words = _("Double-click here to add the first state.")
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, words)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setTransform(self.view)
            paint_shapes(self.shapes, painter, theme, self.chosen)
            self._paint_gesture(painter)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        pixel = event.position()
        self.last_press = _snapped(self._unmapped(pixel))
        self.choose(self._part_at(pixel))
        if event.button() == Qt.MouseButton.RightButton:
            return
        if isinstance(self.chosen, str) and event.button() == Qt.MouseButton.LeftButton:
            is_link = self._is_on_rim(pixel, self.chosen)
            self._drag = _Drag("link" if is_link else "move", self.chosen, pixel, pixel)
        else:
            self._drag = _Drag("pan", "", pixel, pixel)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel, drag = event.position(), self._drag
        if drag is None:
            self._hover(pixel)
            return
        drag.has_begun |= (pixel - drag.start).manhattanLength() >= QApplication.startDragDistance()
        if not drag.has_begun:
            return
        step, drag.now = pixel - drag.now, pixel
        if drag.kind == "pan":
            self.view *= QTransform.fromTranslate(step.x(), step.y())
            self._is_fitted = False
        else:
            point, boxes = self._unmapped(pixel), self.shapes.boxes.items()
            under = (name for name, box in boxes if grown(box, RIM).contains(point))
            drag.target = next((name for name in under if name != drag.state), None)
        if drag.kind == "move":
            # Over another state, the dragged one goes home and the drag becomes an arrow.
            x, y = self._drop_place(drag)
            states = [
                replace(state, x=x, y=y) if state.name == drag.state and not drag.target else state
                for state in self._diagram.states
            ]
            self.shapes = Shapes(replace(self._diagram, states=states))
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag = self._drag
        self._end_drag()
        if drag and drag.target:
            self.link_wanted.emit((drag.state, drag.target))
        elif drag and drag.has_begun and drag.kind == "move":
            self.move_wanted.emit(drag.state, self._drop_place(drag))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.choose(self._part_at(event.position()))
            if self.chosen:
                self.edit_wanted.emit()
            else:
                self.state_wanted.emit(_snapped(self._unmapped(event.position())))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.setFocus()
        scale, (least, most) = self.view.m11(), ZOOM_RANGE
        factor = min(max(scale * 1.0015 ** event.angleDelta().y(), least), most) / scale
        shift = event.position() * (1 - factor)
        self.view *= QTransform(factor, 0, 0, factor, shift.x(), shift.y())
        self._is_fitted = False
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        nudge = next((step for key, step in NUDGES.items() if key == event.key()), None)
        if event.key() == Qt.Key.Key_Escape:
            self._end_drag()
            self.choose(None)
        elif event.key() == Qt.Key.Key_Space and self.shapes.boxes:
            parts: list[str | Ends] = [*self.shapes.boxes, *(a.ends for a in self._diagram.arrows)]
            self.choose(parts[(parts.index(self.chosen) + 1) % len(parts) if self.chosen else 0])
        elif nudge and isinstance(self.chosen, str):
            centre = self.shapes.boxes[self.chosen].center()
            self.move_wanted.emit(self.chosen, _snapped(centre + QPointF(*nudge)))
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._is_fitted:
            self.fit()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            words = self._words_for(self._part_at(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), tip(words), self)
            return True
        if event.type() == QEvent.Type.Leave:
            self._hovered = None
            self.update()
        return super().event(event)

    def _words_for(self, part: str | Ends | None) -> str:
        for state in self._diagram.states:
            if state.name == part:
                start = _("The unit starts here.") if state.is_start else ""
                return "\n".join(filter(None, [state.name, start, state.fault]))
        for arrow in self._diagram.arrows:
            if arrow.ends == part:
                return f"{' → '.join(arrow.ends)}\n{arrow.fault or arrow.label}"
        return ""

    def _unmapped(self, pixel: QPointF) -> QPointF:
        return self.view.inverted()[0].map(pixel)

    def _part_at(self, pixel: QPointF) -> str | Ends | None:
        point = self._unmapped(pixel)
        return self.shapes.state_at(point, RIM) or self.shapes.arrow_at(point, 8 / self.view.m11())

    def _is_on_rim(self, pixel: QPointF, state: str) -> bool:
        return not grown(self.shapes.boxes[state], -RIM).contains(self._unmapped(pixel))

    def _hover(self, pixel: QPointF) -> None:
        part, cursors = self._part_at(pixel), Qt.CursorShape
        self._hovered = part if isinstance(part, str) else None
        if self._hovered:
            on_rim = self._is_on_rim(pixel, self._hovered)
            self.setCursor(cursors.CrossCursor if on_rim else cursors.SizeAllCursor)
        else:
            self.setCursor(cursors.PointingHandCursor if part else cursors.ArrowCursor)
        self.update()

    def _drop_place(self, drag: _Drag) -> Point:
        home = next(state for state in self._diagram.states if state.name == drag.state)
        return _snapped(QPointF(home.x, home.y) + (drag.now - drag.start) / self.view.m11())

    def _end_drag(self) -> None:
        self._drag = None
        if self.shapes.diagram is not self._diagram:
            self.shapes = Shapes(self._diagram)
        self.update()

    def _paint_gesture(self, painter: QPainter) -> None:
        """The arrow being drawn, or the handles from which one can be."""
        theme, drag = colours(), self._drag
        if drag and drag.has_begun and (drag.target or drag.kind == "link"):
            if drag.target:
                painter.setPen(QPen(QColor(theme.accent), 2, Qt.PenStyle.DashLine))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRoundedRect(grown(self.shapes.boxes[drag.target], 4), 12, 12)
            line = QPolygonF([self._unmapped(drag.start), self._unmapped(drag.now)])
            paint_arrow(painter, line, theme.accent, 2)
        elif not drag and (box := self.shapes.boxes.get(self._hovered or "")):
            painter.setPen(QPen(QColor(theme.accent), 1.5))
            painter.setBrush(QColor(theme.paper))
            for across, down in ((-1, 0), (1, 0), (0, -1), (0, 1)):
                offset = QPointF(across * box.width() / 2, down * box.height() / 2)
                painter.drawEllipse(box.center() + offset, 4.5, 4.5)


def _snapped(point: QPointF) -> Point:
    return SNAP * round(point.x() / SNAP), SNAP * round(point.y() / SNAP)
