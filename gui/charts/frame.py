"""Everything around the data, drawn in pixels: ruling, ticks, titles, legend and names."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from engine.report.charts import Area, Bars, Chart, Line, Marks, Points, Rule, Series
from gui.charts.marks import View, line_pen, point_style, shade, stepped, symbol_of
from gui.charts.scales import Scale
from gui.charts.ticks import Room, Ticks, ticks
from gui.theme import Colours, font

Align = Qt.AlignmentFlag
SWATCH = 26
MOST_LEGEND_LINES = 4
MOST_NAMES = 60


@dataclass(frozen=True)
class _Key:
    """One entry of the legend. Series with the same label share it."""

    label: str
    series: list[Series]
    at: QPointF


class Frame:
    """Laid out for one size and one view. `area` is what it leaves for the data."""

    def __init__(
        self,
        chart: Chart,
        scales: tuple[Scale, Scale],
        view: View,
        size: QSizeF,
        theme: Colours,
        text_pixels: int,
    ) -> None:
        self._chart, self._scales, self._view = chart, scales, view
        self._size, self._theme = size, theme
        self._font = font(text_pixels)
        self._metrics = QFontMetricsF(self._font)
        self._line = line = text_pixels * 1.45
        self._keys = self._lay_out_legend()
        top = max((key.at.y() + line for key in self._keys), default=4) + 6
        self._caption = chart.caption.splitlines()[:MOST_LEGEND_LINES]
        foot = line * (1 + bool(chart.x.title) + len(self._caption)) + 10
        self.area = QRectF(0, top, size.width(), max(size.height() - top - foot, 10))
        self._y_ticks = self._ticks(1, lambda text: text_pixels * 1.2)
        widest = max((self._width(text) for _y, text in self._y_ticks.labelled), default=0)
        self._label_width = min(max(widest, 30), size.width() * 0.33)
        self.area.setLeft(self._label_width + 12 + (line + 2) * bool(chart.y.title))
        self.area.setRight(max(size.width() - 18, self.area.left() + 10))
        slot = max(self.area.width() / max(len(chart.x.categories), 1) - 1, 50)
        self._slot = slot if chart.x.categories else size.width()
        self._x_ticks = self._ticks(0, lambda text: min(self._width(text) + 16, self._slot))

    def pixel(self, axis: int, value: float) -> float:
        low, high = self._view[axis]
        share = (float(self._scales[axis].place(value)[0]) - low) / (high - low)
        if axis == 0:
            return self.area.left() + share * self.area.width()
        return self.area.bottom() - share * self.area.height()

    def paint_under(self, painter: QPainter) -> None:
        for axis, found in enumerate((self._x_ticks, self._y_ticks)):
            if not self._scales[axis].axis.categories:
                painter.setPen(QPen(QColor(self._theme.faint), 0.7))
                painter.drawLines([self._across(axis, value) for value in found.minor])
                painter.setPen(QPen(QColor(self._theme.rule), 0.7))
                painter.drawLines([self._across(axis, value) for value, _text in found.labelled])

    def paint_over(self, painter: QPainter) -> None:
        painter.setFont(self._font)
        taken: list[QRectF] = []
        for series in self._chart.series:
            if isinstance(series, Rule):
                self._paint_rule(painter, series, taken)
            elif isinstance(series, Line) and series.steps and np.size(series.x) <= MOST_NAMES:
                taken += self._treads(series)
            elif isinstance(series, Points) and len(series.names):
                self._paint_names(painter, series, taken)
        painter.setPen(QPen(QColor(self._theme.muted), 0.9))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(self.area)
        self._paint_labels(painter)
        for key in self._keys:
            self._paint_key(painter, key)

    def _width(self, text: str) -> float:
        return self._metrics.horizontalAdvance(text) + 1

    def _ticks(self, axis: int, extent: Callable[[str], float]) -> Ticks:
        scale = self._scales[axis]
        low, high = sorted(map(scale.value, self._view[axis]))
        return ticks(scale.axis, low, high, Room(lambda value: self.pixel(axis, value), extent))

    def _across(self, axis: int, value: float) -> QLineF:
        at, area = self.pixel(axis, value), self.area
        if axis == 0:
            return QLineF(at, area.top(), at, area.bottom())
        return QLineF(area.left(), at, area.right(), at)

    def _write(self, painter: QPainter, box: QRectF, text: str, align: Align) -> None:
        fitted = self._metrics.elidedText(text, Qt.TextElideMode.ElideRight, box.width() + 1)
        flags = align | Align.AlignVCenter | Qt.TextFlag.TextDontClip | Qt.TextFlag.TextSingleLine
        painter.drawText(box, flags, fitted)

    def _paint_labels(self, painter: QPainter) -> None:
        area, line, chart = self.area, self._line, self._chart
        painter.setPen(QColor(self._theme.text))
        for value, text in self._x_ticks.labelled:
            width = min(self._width(text), self._slot - 4)
            left = min(self.pixel(0, value) - width / 2, self._size.width() - width - 1)
            self._write(
                painter, QRectF(left, area.bottom() + 3, width, line), text, Align.AlignHCenter
            )
        for value, text in self._y_ticks.labelled:
            box = QRectF(0, self.pixel(1, value) - line / 2, self._label_width, line)
            box.moveRight(area.left() - 5)
            self._write(painter, box, text, Align.AlignRight)
        under = QRectF(area.left(), area.bottom() + line + 4, area.width(), line)
        self._write(painter, under, chart.x.title, Align.AlignHCenter)
        painter.save()
        painter.translate(3, area.center().y())
        painter.rotate(-90)
        reach = 2 * min(area.center().y(), self._size.height() - area.center().y())
        self._write(painter, QRectF(-reach / 2, 0, reach, line), chart.y.title, Align.AlignHCenter)
        painter.restore()
        painter.setPen(QColor(self._theme.muted))
        for above, text in enumerate(reversed(self._caption), 1):
            foot = QRectF(4, self._size.height() - above * line - 3, area.right() - 4, line)
            self._write(painter, foot, text, Align.AlignRight)

    def _paint_rule(self, painter: QPainter, rule: Rule, taken: list[QRectF]) -> None:
        axis, value = (0, rule.x) if rule.x is not None else (1, rule.y)
        if value is None or not np.isfinite(self.pixel(axis, value)):
            return
        line = self._across(axis, value)
        if not self.area.adjusted(-1, -1, 1, 1).contains(line.center()):
            return
        colour = self._theme.of_series(rule.colour)
        painter.setPen(QPen(colour, 1.1, Qt.PenStyle.DashLine))
        painter.drawLine(line)
        painter.setPen(colour)
        width, high = self._width(rule.text), self._line
        if axis == 0:
            spots = [(dx, 2 + high * down) for down in range(5) for dx in (4, -width - 4)]
        else:
            spots = [(dx, dy) for dx in (5, self.area.width() - width - 5) for dy in (-high, 1)]
        self._write_where_free(painter, line.p1(), spots, rule.text, taken)

    def _treads(self, line: Line) -> list[QRectF]:
        """The pieces of a stepped line, which would strike through a name."""
        xs, ys = stepped(np.asarray(line.x, float), np.asarray(line.y, float), line.steps)
        corners = [QPointF(self.pixel(0, x), self.pixel(1, y)) for x, y in zip(xs, ys, strict=True)]
        return [QRectF(*ends).normalized().adjusted(-1, -1, 1, 1) for ends in pairwise(corners)]

    def _paint_names(self, painter: QPainter, points: Points, taken: list[QRectF]) -> None:
        painter.setPen(QColor(self._theme.text))
        xs, ys = np.atleast_1d(points.x)[:MOST_NAMES], np.atleast_1d(points.y)
        spots = [QPointF(self.pixel(0, x), self.pixel(1, y)) for x, y in zip(xs, ys, strict=False)]
        taken += [QRectF(spot.x() - 3, spot.y() - 3, 6, 6) for spot in spots]
        for spot, name in zip(spots, points.names, strict=False):
            if self.area.adjusted(-1, -1, 1, 1).contains(spot):
                name = self._metrics.elidedText(name, Qt.TextElideMode.ElideRight, 220)
                sides = (8, -self._width(name) - 8)
                around = [(dx, dy * self._line) for dy in (-0.5, -1.1, 0.1) for dx in sides]
                self._write_where_free(painter, spot, around, name, taken)

    def _write_where_free(
        self,
        painter: QPainter,
        anchor: QPointF,
        offsets: list[tuple[float, float]],
        text: str,
        taken: list[QRectF],
    ) -> None:
        """Text that finds no free spot is left out; the read-out still gives it."""
        for offset in offsets if text else ():
            box = QRectF(anchor + QPointF(*offset), QSizeF(self._width(text), self._line))
            tight = box.adjusted(0, 2, 0, -2)
            if self.area.contains(tight) and not any(map(tight.intersects, taken)):
                taken.append(tight)
                self._write(painter, box, text, Align.AlignLeft)
                return

    def _lay_out_legend(self) -> list[_Key]:
        """Above the plot, where it hides nothing."""
        by_label: dict[str, list[Series]] = {}
        for series in self._chart.series:
            if not isinstance(series, Rule) and series.label:
                by_label.setdefault(series.label, []).append(series)
        keys: list[_Key] = []
        left, lines = 10.0, 0
        for label, shared in by_label.items():
            shown = self._metrics.elidedText(label, Qt.TextElideMode.ElideMiddle, 340)
            width = SWATCH + 5 + self._width(shown)
            if keys and left + width > self._size.width() - 30:
                left, lines = 10.0, lines + 1
            if lines == MOST_LEGEND_LINES:
                end = QPointF(self._size.width() - 30 - SWATCH, keys[-1].at.y())
                return [*keys, _Key("…", [], end)]
            keys.append(_Key(shown, shared, QPointF(left, 5 + lines * self._line)))
            left += width + 16
        return keys

    def _paint_key(self, painter: QPainter, key: _Key) -> None:
        box, theme = QRectF(key.at, QSizeF(SWATCH, self._line)), self._theme
        middle = box.center()
        for series in key.series:
            painter.save()
            match series:
                case Line():
                    pen = line_pen(series, theme)
                    pen.setCosmetic(False)
                    painter.setPen(pen)
                    painter.drawLine(QLineF(box.left(), middle.y(), box.right(), middle.y()))
                case Points():
                    painter.translate(middle)
                    drawSymbol(painter, symbol_of(series), 8, *point_style(series, theme))
                case Area() | Bars():
                    painter.fillRect(box.adjusted(4, 3, -2, -3), shade(series, theme))
                case Marks():
                    painter.setPen(QPen(theme.of_series(series.colour), 1.3))
                    painter.drawLine(middle + QPointF(6, -5), middle + QPointF(6, 5))
            painter.restore()
        painter.setPen(QColor(theme.text))
        words = QRectF(box.right() + 5, box.top(), self._width(key.label) + 2, self._line)
        self._write(painter, words, key.label, Align.AlignLeft)
