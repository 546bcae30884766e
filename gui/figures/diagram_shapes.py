"""Where a state diagram's boxes, arrows and labels go, so that they keep clear of one another."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF, QPolygonF, QTransform

from engine.core.arrays import Bools, Floats
from engine.report.diagram import Arrow, StateBox, StateDiagram
from engine.study.markov.edits import Ends
from gui.theme import font

NAME_PIXELS, TEXT_PIXELS = 14, 13
LINE_HEIGHT = 18
WIDEST_NAME = 190
START_MARK = 26  # the length of the stub that points at the first state
MOST_ARROWS_ARRANGED = 80  # more than these take the first route and place, to stay quick
_ALONG = np.linspace(0, 1, 65)[:, None]


@dataclass(frozen=True, eq=False)
class Route:
    arrow: Arrow
    points: Floats  # from the edge of one box to the edge of the other
    label: QRectF

    def polygon(self) -> QPolygonF:
        return QPolygonF([QPointF(x, y) for x, y in self.points.tolist()])


class Shapes:
    def __init__(self, diagram: StateDiagram) -> None:
        self.diagram = diagram
        self.boxes = {state.name: _box(state) for state in diagram.states}
        self._is_arranged = len(diagram.arrows) <= MOST_ARROWS_ARRANGED
        pairs = {arrow.ends for arrow in diagram.arrows}
        curves = [self._curve(a.ends, a.ends[::-1] in pairs) for a in diagram.arrows]
        self._ink = np.concatenate([np.empty((0, 2)), *curves])
        self.routes: list[Route] = []
        for arrow, points in zip(diagram.arrows, curves, strict=True):
            self.routes.append(Route(arrow, points, self._label(arrow.label, points)))

    def bounds(self) -> QRectF:
        whole = QRectF()
        for box in self.boxes.values():
            whole |= box.adjusted(-START_MARK, 0, START_MARK, 0)
        for route in self.routes:
            low, high = route.points.min(axis=0), route.points.max(axis=0)
            whole |= route.label | QRectF(QPointF(*low), QPointF(*high))
        return whole.adjusted(-10, -12, 10, 12)

    def fitted(self, area: QRectF, largest: float) -> QTransform:
        """From the diagram's coordinates to the middle of `area`."""
        bounds = self.bounds()
        scale = min(largest, area.width() / bounds.width(), area.height() / bounds.height())
        shift = area.center() - bounds.center() * scale
        return QTransform(scale, 0, 0, scale, shift.x(), shift.y())

    def state_at(self, point: QPointF, margin: float = 0) -> str | None:
        boxes = reversed(self.boxes.items())
        return next((name for name, box in boxes if grown(box, margin).contains(point)), None)

    def arrow_at(self, point: QPointF, margin: float) -> Ends | None:
        def distance(route: Route) -> float:
            if route.label.contains(point):
                return 0
            return float(np.hypot(*(route.points - (point.x(), point.y())).T).min())

        nearest = min(self.routes, key=distance, default=None)
        return nearest.arrow.ends if nearest and distance(nearest) <= margin else None

    def route(self, ends: Ends) -> Route | None:
        return next((route for route in self.routes if route.arrow.ends == ends), None)

    def _curve(self, ends: Ends, has_return: bool) -> Floats:
        """Bent to its own left if another comes back, and further to get round other states."""
        first, last = (self.boxes[name] for name in ends)
        start, end = (np.array([box.center().x(), box.center().y()]) for box in (first, last))
        left = _left_of(end - start)
        others = [grown(box, 8) for name, box in self.boxes.items() if name not in ends]
        for bend in (22, 60, 100, 150) if has_return else (0, 60, -60, 100, -100, 150, -150):
            points = start + _ALONG * (end - start) + 4 * _ALONG * (1 - _ALONG) * bend * left
            if not self._is_arranged or not any(_inside(points, box).any() for box in others):
                break
        free = np.flatnonzero(~_inside(points, first) & ~_inside(points, last))
        if len(free) < 2:  # the boxes touch
            return np.asarray(points)
        tail = _edge(points[free[0]], points[free[0] - 1], first)
        head = _edge(points[free[-1]], points[free[-1] + 1], last)
        return np.vstack([tail, points[free], head])

    def _label(self, text: str, points: Floats) -> QRectF:
        """Beside the arrow, at the place along it that covers least."""
        size = QSizeF(QFontMetricsF(font(TEXT_PIXELS)).horizontalAdvance(text) + 8, LINE_HEIGHT)
        shares = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8) if self._is_arranged else (0.5,)
        places = []
        for side in (1, 0):  # failing all else, on the arrow itself
            for at in (round(share * (len(points) - 1)) for share in shares):
                left = _left_of(points[min(at + 1, len(points) - 1)] - points[max(at - 1, 0)])
                reach = (abs(left[0]) * size.width() + abs(left[1]) * size.height()) / 2 + 2
                place = QRectF(QPointF(), size)
                place.moveCenter(QPointF(*(points[at] + side * reach * left)))
                covered = self._covered(place, points) if self._is_arranged else 0
                if not covered:
                    return place
                places.append((covered, place))
        return min(places, key=lambda pair: pair[0])[1]

    def _covered(self, place: QRectF, own: Floats) -> int:
        solids = [*self.boxes.values(), *(route.label for route in self.routes)]
        near = grown(place, 4)
        crossings = _inside(self._ink, near).sum() - _inside(own, near).sum()
        return int(100 * sum(map(near.intersects, solids)) + crossings)


def grown(box: QRectF, margin: float) -> QRectF:
    return box.adjusted(-margin, -margin, margin, margin)


def shown_name(state: StateBox) -> str:
    metrics = QFontMetricsF(font(NAME_PIXELS, bold=True))
    return metrics.elidedText(
        " ".join(state.name.split()), Qt.TextElideMode.ElideRight, WIDEST_NAME
    )


def _box(state: StateBox) -> QRectF:
    name = QFontMetricsF(font(NAME_PIXELS, bold=True)).horizontalAdvance(shown_name(state))
    lines = map(QFontMetricsF(font(TEXT_PIXELS)).horizontalAdvance, (state.detail, state.remark))
    width, height = max(104, name, *lines) + 24, LINE_HEIGHT * (2 + bool(state.remark)) + 14
    return QRectF(state.x - width / 2, state.y - height / 2, width, height)


def _left_of(direction: Floats) -> Floats:
    length = float(np.hypot(*direction))
    return np.array([direction[1], -direction[0]]) / length if length else np.array([0, -1.0])


def _inside(points: Floats, box: QRectF) -> Bools:
    x, y = points.T
    return np.asarray(
        (x >= box.left()) & (x <= box.right()) & (y >= box.top()) & (y <= box.bottom())
    )


def _edge(outside: Floats, inside: Floats, box: QRectF) -> Floats:
    """The last point before the box on the way in."""
    between = outside + _ALONG * (inside - outside)
    return np.asarray(between[max(0, int(_inside(between, box).argmax()) - 1)])
