"""Paints a state diagram, for the editor and for paper."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from engine.report.diagram import StateBox, StateDiagram
from engine.study.markov.edits import Ends
from gui.figures.base import figure_painter
from gui.figures.diagram_shapes import (
    LINE_HEIGHT,
    NAME_PIXELS,
    START_MARK,
    TEXT_PIXELS,
    Shapes,
    grown,
    shown_name,
)
from gui.theme import Colours, font

CENTRED = Qt.AlignmentFlag.AlignCenter
HEAD_LENGTH = 11


@figure_painter.register(StateDiagram)
def draw_diagram(diagram: StateDiagram, painter: QPainter, area: QRectF, theme: Colours) -> None:
    shapes = Shapes(diagram)
    painter.setTransform(shapes.fitted(area, largest=0.9), combine=True)
    paint_shapes(shapes, painter, theme)


def paint_shapes(
    shapes: Shapes, painter: QPainter, theme: Colours, chosen: str | Ends | None = None
) -> None:
    inks = [
        theme.accent if r.arrow.ends == chosen else theme.error if r.arrow.fault else theme.muted
        for r in shapes.routes
    ]
    for route, ink in zip(shapes.routes, inks, strict=True):
        paint_arrow(painter, route.polygon(), ink, 2.4 if route.arrow.ends == chosen else 1.4)
    painter.setFont(font(TEXT_PIXELS))
    for route, ink in zip(shapes.routes, inks, strict=True):
        painter.fillRect(route.label.adjusted(2, 1, -2, -1), QColor(theme.paper))
        painter.setPen(QColor(theme.error if route.arrow.fault else theme.text))
        if route.arrow.ends == chosen:
            painter.fillRect(route.label, theme.tint(ink, 0.2))
        painter.drawText(route.label, CENTRED, route.arrow.label)
    for state in shapes.diagram.states:
        _paint_state(state, shapes.boxes[state.name], painter, theme, state.name == chosen)


def paint_arrow(painter: QPainter, points: QPolygonF, ink: str, width: float) -> None:
    tip = points.last()
    shaft = [p for p in points.toList() if QLineF(p, tip).length() > HEAD_LENGTH]
    back = QLineF(tip, shaft[-1] if shaft else points.first())
    back.setLength(HEAD_LENGTH)
    side = QPointF(back.dy(), -back.dx()) * 0.4
    painter.setPen(QPen(QColor(ink), width))
    painter.drawPolyline([*shaft, back.p2()])
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(ink))
    painter.drawPolygon([tip, back.p2() + side, back.p2() - side])


def _paint_state(
    state: StateBox, box: QRectF, painter: QPainter, theme: Colours, is_chosen: bool
) -> None:
    ink = {"full": theme.series[2], "derated": theme.series[4], "out": theme.muted}[state.level]
    if state.is_start:
        edge = QPointF(box.left(), box.center().y())
        stub = QPolygonF([edge - QPointF(START_MARK - 4, 0), edge])
        paint_arrow(painter, stub, theme.text, 1.4)
        painter.drawEllipse(stub.first(), 3.5, 3.5)
    if is_chosen:
        painter.setPen(QPen(QColor(theme.accent), 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(grown(box, 4), 12, 12)
    painter.setPen(QPen(QColor(theme.error if state.fault else ink), 2.5 if state.fault else 1.5))
    painter.setBrush(theme.tint(theme.error if state.fault else ink, 0.13))
    painter.drawRoundedRect(box, 9, 9)
    line = QRectF(box.left(), box.top() + 7, box.width(), LINE_HEIGHT)
    for text, lettering, colour in (
        (shown_name(state), font(NAME_PIXELS, bold=True), theme.text),
        (state.detail, font(TEXT_PIXELS), theme.text),
        (state.remark, font(TEXT_PIXELS), theme.muted),
    ):
        painter.setFont(lettering)
        painter.setPen(QColor(colour))
        painter.drawText(line, CENTRED | Qt.TextFlag.TextDontClip, text)
        line.translate(0, LINE_HEIGHT)
    if state.fault:  # a shape as well as a colour
        badge = QRectF(box.right() - 11, box.top() - 7, 18, 18)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme.error))
        painter.drawEllipse(badge)
        painter.setPen(QColor(theme.paper))
        painter.setFont(font(NAME_PIXELS, bold=True))
        painter.drawText(badge, CENTRED | Qt.TextFlag.TextDontClip, "!")
