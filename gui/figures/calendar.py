"""Paints the overhaul calendar, for the editor and for paper."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from engine.core.arrays import Floats
from engine.core.formatting import number, with_unit
from engine.core.i18n import _
from engine.report.outage.calendar import Bar, CalendarFigure
from gui.figures.base import figure_painter
from gui.theme import Colours, font

Align = Qt.AlignmentFlag
TEXT_PIXELS = 11
LINE = 16
TALLEST_LANE = 24
SMALLEST_NAME = 6  # pixels; lanes that are lower than this have no names


class CalendarLayout:
    """Where everything is. Lanes that do not fit at `lowest_lane` pixels are scrolled."""

    def __init__(
        self, figure: CalendarFigure, area: QRectF, lowest_lane: float = 0, scrolled: int = 0
    ) -> None:
        self.figure = figure
        widest = max(
            map(QFontMetricsF(font(TEXT_PIXELS)).horizontalAdvance, figure.lanes), default=0
        )
        self.margin = min(max(widest, 44) + 12, area.width() / 4)
        left, width = area.left() + self.margin, area.width() - self.margin - 10
        room = area.height() - 4 * LINE - 18
        count = max(len(figure.lanes), 1)
        height = min(count * TALLEST_LANE, room - 2 * min(max(0.17 * room, 30), 80))
        self.lane_height = max(height / count, lowest_lane, 0.1)
        self.hidden = max(0, math.ceil(count * self.lane_height - height - 0.01))  # pixels
        self._scrolled = min(scrolled, self.hidden)
        self.week_width = width / len(figure.risk)
        self.lanes = QRectF(left, area.top() + 6, width, height)
        strip = (room - height) / 2
        self.risk = QRectF(left, self.lanes.bottom() + LINE + 4, width, strip)
        self.reserve = QRectF(left, self.risk.bottom() + LINE + 4, width, strip)

    def x(self, week: float) -> float:
        return self.lanes.left() + week * self.week_width

    def week_at(self, point: QPointF) -> int | None:
        week = math.floor((point.x() - self.lanes.left()) / self.week_width)
        return week if 0 <= week < len(self.figure.risk) else None

    def span(self, lane: int, start: int, weeks: int) -> QRectF:
        top = self.lanes.top() + lane * self.lane_height - self._scrolled
        return QRectF(self.x(start), top, weeks * self.week_width, self.lane_height)

    def box(self, bar: Bar) -> QRectF:
        gap = 0.14 * self.lane_height
        return self.span(bar.lane, bar.start, bar.weeks).adjusted(0.7, gap, -0.7, -gap)

    def bar_at(self, point: QPointF) -> Bar | None:
        under = (b for b in self.figure.bars if self.span(b.lane, b.start, b.weeks).contains(point))
        return next(under, None) if self.lanes.contains(point) else None


@figure_painter.register(CalendarFigure)
def draw_calendar(figure: CalendarFigure, painter: QPainter, area: QRectF, theme: Colours) -> None:
    paint_calendar(CalendarLayout(figure, area), painter, theme)


def paint_calendar(
    layout: CalendarLayout, painter: QPainter, theme: Colours, chosen: Bar | None = None
) -> None:
    figure = layout.figure
    painter.setFont(font(TEXT_PIXELS))
    _paint_weeks(layout, painter, theme)
    added, none = theme.of_series(1), theme.tint(theme.muted, 0.45)
    risks = [
        (figure.risk, added, _("added by overhauls")),
        (figure.risk_with_none, none, _("with no overhauls")),
    ]
    _paint_strip(layout, layout.risk, with_unit("LOLE", _("days")), risks, painter, theme)
    reserve = [(figure.reserve, theme.tint(theme.series[2], 0.6), "")]
    _paint_strip(
        layout, layout.reserve, with_unit(_("Reserve capacity"), "MW"), reserve, painter, theme
    )
    painter.save()
    painter.setClipRect(
        layout.lanes.adjusted(-layout.margin, 0, 0, 0), Qt.ClipOperation.IntersectClip
    )
    _paint_lanes(layout, painter, theme, chosen)
    painter.restore()


def _paint_weeks(layout: CalendarLayout, painter: QPainter, theme: Colours) -> None:
    weeks, foot = len(layout.figure.risk), layout.reserve.bottom()
    marked = range(0, weeks, next((n for n in (1, 2, 4) if n * layout.week_width > 40), 8))
    for frame in (layout.lanes, layout.risk, layout.reserve):
        for week in (week for week in layout.figure.closed if week < weeks):
            box = QRectF(layout.x(week), frame.top(), layout.week_width + 0.3, frame.height())
            painter.fillRect(box, theme.tint(theme.caution, 0.14))
        painter.setPen(QPen(QColor(theme.faint), 0.8))
        painter.drawLines(
            [QLineF(layout.x(w), frame.top(), layout.x(w), frame.bottom()) for w in marked]
        )
        painter.setPen(QPen(QColor(theme.rule), 0.9))
        painter.drawRect(frame)
    painter.setPen(QColor(theme.text))
    for week in marked:
        painter.drawText(
            QRectF(layout.x(week + 0.5) - 20, foot + 2, 40, LINE), Align.AlignCenter, str(week + 1)
        )
    under = QRectF(layout.lanes.left(), foot + LINE, layout.lanes.width(), LINE)
    painter.drawText(under, Align.AlignCenter, _("Week"))


def _paint_strip(
    layout: CalendarLayout,
    frame: QRectF,
    title: str,
    layers: list[tuple[Floats, QColor, str]],
    painter: QPainter,
    theme: Colours,
) -> None:
    """Columns by week, each layer from the top of the next."""
    low, high = -_round_up(-layers[0][0].min()), _round_up(layers[0][0].max())
    high = high if high > low else 1.0

    def y(value: float) -> float:
        return frame.bottom() - (value - low) / (high - low) * frame.height()

    heading = QRectF(frame.left(), frame.top() - LINE - 1, frame.width(), LINE)
    painter.setPen(QColor(theme.text))
    painter.drawText(heading, Align.AlignLeft | Align.AlignVCenter, title)
    tops = [np.clip(values, low, high) for values, _colour, _label in layers]
    for (_values, colour, label), top, foot in zip(
        layers, tops, [*tops[1:], 0 * tops[0]], strict=True
    ):
        for week, (value, base) in enumerate(zip(top.tolist(), foot.tolist(), strict=True)):
            box = QRectF(
                layout.x(week + 0.1), y(value), 0.8 * layout.week_width, y(base) - y(value)
            )
            painter.fillRect(box.normalized(), QColor(theme.error) if value < 0 else colour)
        if label:
            painter.drawText(heading, Align.AlignRight | Align.AlignVCenter, label)
            heading.setRight(heading.right() - painter.fontMetrics().horizontalAdvance(label) - 26)
            painter.fillRect(QRectF(heading.right() + 12, heading.top() + 4, 10, 9), colour)
    for value in (low, high, *([high / 2] if low == 0 and frame.height() > 3 * LINE else [])):
        box = QRectF(frame.left() - layout.margin, y(value) - LINE / 2, layout.margin - 5, LINE)
        painter.drawText(box, Align.AlignRight | Align.AlignVCenter, number(value, 3))


def _round_up(value: float) -> float:
    if value < 1e-9:
        return 0.0
    decade = 10.0 ** math.floor(math.log10(value))
    return next(decade * step for step in (1, 1.5, 2, 3, 4, 5, 6, 8, 10) if decade * step >= value)


def _paint_lanes(
    layout: CalendarLayout, painter: QPainter, theme: Colours, chosen: Bar | None
) -> None:
    figure = layout.figure
    if chosen:
        for week in {start + after for start in chosen.allowed for after in range(chosen.weeks)}:
            painter.fillRect(
                layout.span(chosen.lane, week, 1).adjusted(0, 0, 0.5, 0),
                theme.tint(theme.accent, 0.12),
            )
    painter.setFont(font(round(min(TEXT_PIXELS, max(layout.lane_height - 1, SMALLEST_NAME)))))
    for lane, name in enumerate(figure.lanes if layout.lane_height >= SMALLEST_NAME else ()):
        line = layout.span(lane, 0, len(figure.risk))
        if name and line.intersects(layout.lanes):
            painter.setPen(QPen(QColor(theme.faint), 0.8))
            painter.drawLines([QLineF(line.topLeft(), line.topRight())] if lane else [])
            painter.setPen(QColor(theme.text))
            box = QRectF(line.left() - layout.margin, line.top(), layout.margin - 5, line.height())
            shown = painter.fontMetrics().elidedText(
                " ".join(name.split()), Qt.TextElideMode.ElideMiddle, int(box.width())
            )
            painter.drawText(
                box, Align.AlignRight | Align.AlignVCenter | Qt.TextFlag.TextDontClip, shown
            )
    for bar in figure.bars:
        ink, box = theme.error if bar.fault else theme.series[0], layout.box(bar)
        is_chosen = chosen is not None and bar.row == chosen.row
        painter.setPen(QPen(QColor(theme.text if is_chosen else ink), 2 if is_chosen else 0.8))
        painter.setBrush(theme.tint(ink, 1 if bar.is_pinned else 0.4))
        painter.drawRoundedRect(box, 2, 2)
        if bar.fault and layout.lane_height >= SMALLEST_NAME:  # a shape as well as a colour
            painter.setPen(QColor(theme.paper if bar.is_pinned else theme.text))
            painter.drawText(box, Align.AlignCenter | Qt.TextFlag.TextDontClip, "!")
