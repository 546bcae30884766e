"""Each series of a chart as pyqtgraph items, thinned to what the eye can tell apart."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen
from PySide6.QtWidgets import QGraphicsPathItem

from engine.core.arrays import Floats, Ints
from engine.report.charts import Area, Bars, Line, Marks, Points, Series
from gui.charts.scales import Scale
from gui.theme import Colours

View = tuple[tuple[float, float], tuple[float, float]]  # the x and y range in view

DASHES = {"solid": [], "dashed": [4.0, 2.5], "dotted": [1.0, 2.0]}
DASH_OF_COLOUR: list[list[float]] = [[], [5, 2], [1.5, 1.5], [6, 2, 1.5, 2], [9, 3], [3, 3]]
SYMBOLS = {
    "circle": "o",
    "square": "s",
    "triangle": "t1",
    "diamond": "d",
    "cross": "x",
    "star": "star",
}
MOST_DRAWN = 1000  # more than this are thinned


def line_pen(line: Line, theme: Colours) -> QPen:
    pen: QPen = pg.mkPen(theme.of_series(line.colour), width=line.width)
    own = DASH_OF_COLOUR[max(line.colour, 0) % len(DASH_OF_COLOUR)]
    if pattern := DASHES[line.dash] if line.dash else own:
        pen.setDashPattern(pattern)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    return pen


def symbol_of(points: Points) -> str:
    own = list(SYMBOLS)[max(points.colour, 0) % len(SYMBOLS)]
    return SYMBOLS[points.symbol or own]


def point_style(points: Points, theme: Colours) -> tuple[QPen, Any]:
    colour, paper = theme.of_series(points.colour), QColor(theme.paper)
    if points.hollow:
        return pg.mkPen(colour, width=1.4), pg.mkBrush(paper)
    return pg.mkPen(colour, width=0.6), pg.mkBrush(colour)


def shade(series: Area | Bars, theme: Colours) -> QColor:
    colour = theme.of_series(series.colour)
    colour.setAlpha(42 if isinstance(series, Area) else 225)
    return colour


def items_of(series: Series, scales: tuple[Scale, Scale], view: View, theme: Colours) -> list[Any]:
    """Rules are drawn by the frame, with their text."""
    across, up = scales
    match series:
        case Line():
            x, y = stepped(across.place(series.x), up.place(series.y), series.steps)
            x, y = _thinned_line(x, y, view)
            return [_path_item(pg.arrayToQPath(x, y, "finite"), line_pen(series, theme))]
        case Area():
            x, y = across.place(series.x), up.place(series.y)
            x, y = _thinned_line(x[np.isfinite(x + y)], y[np.isfinite(x + y)], view)
            item = _path_item(pg.arrayToQPath(x, y), pg.mkPen(None))
            item.setBrush(shade(series, theme))
            return [item]
        case Points():
            x, y = across.place(series.x), up.place(series.y)
            kept = _distinct(view, 200, x, y)
            pen, brush = point_style(series, theme)
            size = series.size if len(x) < 200 else min(series.size, 5)
            symbol = symbol_of(series)
            return [
                pg.ScatterPlotItem(x[kept], y[kept], pen=pen, brush=brush, size=size, symbol=symbol)
            ]
        case Marks():
            x, (foot, top) = across.place(series.x), view[1]
            x = x[_distinct(view, 500, x, np.full(len(x), foot))]
            y = np.tile([foot, foot + 0.022 * (top - foot)], len(x))
            pen = pg.mkPen(theme.of_series(series.colour), width=1.3)
            return [_path_item(pg.arrayToQPath(np.repeat(x, 2), y, "pairs"), pen)]
        case Bars():
            return [_bars(series, scales, view, theme)]
    return []


def _path_item(path: Any, pen: QPen) -> QGraphicsPathItem:
    item = QGraphicsPathItem(path)
    item.setPen(pen)
    return item


def _bars(bars: Bars, scales: tuple[Scale, Scale], view: View, theme: Colours) -> Any:
    across, up = scales
    edges = np.broadcast_arrays(
        across.place(bars.left), across.place(bars.right), up.place(bars.bottom), up.place(bars.top)
    )
    left, right, bottom, top = (edge[np.isfinite(sum(edges))] for edge in edges)
    if len(left) > MOST_DRAWN:
        (x0, x1), (y0, y1) = view
        clipped = [np.clip(x, x0, x1) for x in (left, right)]
        kept = np.union1d(*(_distinct(view, 250, x, np.clip(top, y0, y1)) for x in clipped))
        left, right, bottom, top = left[kept], right[kept], bottom[kept], top[kept]
    colour = shade(bars, theme)
    # The outline keeps a bar visible when it is thinner than a pixel.
    pen = pg.mkPen(colour, width=0.8)
    if not len(left):
        return _path_item(pg.arrayToQPath(left, left), pen)
    return pg.BarGraphItem(x0=left, x1=right, y0=bottom, y1=top, brush=colour, pen=pen)


def stepped(x: Floats, y: Floats, steps: str) -> tuple[Floats, Floats]:
    if steps == "after":
        return np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]
    if steps == "before":
        return np.repeat(x, 2)[:-1], np.repeat(y, 2)[1:]
    return x, y


def _cells(values: Floats, edges: tuple[float, float], count: int) -> Ints:
    """Which of `count` strips of the view each value is in; -1 and `count` are outside."""
    strip = np.floor((values - edges[0]) * ((count - 1e-6) / (edges[1] - edges[0])) + 1e-7)
    return np.asarray(np.clip(np.nan_to_num(strip, nan=-2), -2, count), dtype=np.int64)


def _distinct(view: View, count: int, x: Floats, y: Floats) -> Ints:
    """The points in view; of many, one for each cell of a grid."""
    column, row = _cells(x, view[0], count), _cells(y, view[1], count)
    inside = np.flatnonzero((column >= 0) & (column < count) & (row >= 0) & (row < count))
    if len(inside) <= MOST_DRAWN:
        return inside
    one_each = np.full(count * count, -1)
    one_each[column[inside] * count + row[inside]] = inside
    return one_each[one_each >= 0]


def _thinned_line(x: Floats, y: Floats, view: View) -> tuple[Floats, Floats]:
    """Keeps the points on either side of each move to another cell, and so every peak."""
    if len(x) <= MOST_DRAWN:
        return x, y
    moves = (np.diff(_cells(x, view[0], 700)) != 0) | (np.diff(_cells(y, view[1], 500)) != 0)
    kept = np.r_[True, moves] | np.r_[moves, True]
    return x[kept], y[kept]
