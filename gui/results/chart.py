"""A figure on screen, with its read-out and its commands: reset, copy, save."""

from pathlib import Path

import numpy as np
from PySide6.QtCore import QBuffer, QEvent, QObject, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QImage, QImageWriter, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication, QSizePolicy, QWidget

from engine.core.files import write_file
from engine.core.formatting import listed
from engine.core.i18n import _
from engine.report.blocks import Figure
from engine.report.charts import Axis, Chart, Points
from engine.report.paper import Paper
from engine.tables.dates import date_text
from gui.charts.handles import LineHandles
from gui.charts.plot import Plot
from gui.context import Context
from gui.figures.base import draw_figure
from gui.figures.chart import draw_chart
from gui.theme import LIGHT, colours
from gui.widgets.basics import action, column, fill, label, row, tip, tool_button


class FigureView(QWidget):
    """Any figure that has a painter. Pictures of it are made on white, whatever the theme."""

    def __init__(self, context: Context, canvas: QWidget | None = None) -> None:
        super().__init__()
        self._context = context
        self.figure: Figure | None = None
        self.draggable = False
        self._canvas = canvas or _Canvas(self)
        self._canvas.setMinimumSize(220, 130)
        self._canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._add_actions()
        self.read_out = label(muted=True)
        self.read_out.setWordWrap(False)
        self.read_out.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        tools = row(self.read_out, *map(tool_button, self._canvas.actions()), grow=self.read_out)
        fill(self, column(self._canvas, tools, grow=self._canvas))

    def show_figure(self, figure: Figure) -> None:
        self.figure = figure
        self.read_out.setText(_note(figure))
        self.read_out.setToolTip(tip(figure.note))
        self._canvas.update()

    def picture(self) -> QImage:
        image = QImage(self._canvas.size() * 2, QImage.Format.Format_RGB32)
        image.fill(QColor(LIGHT.paper))
        image.setDevicePixelRatio(2)
        with QPainter(image) as painter:
            self._draw_on_white(painter, QRectF(self._canvas.rect()))
        return image

    def save_picture(self, path: Path) -> None:
        content = QBuffer()
        content.open(QBuffer.OpenModeFlag.WriteOnly)
        if path.suffix.lower() == ".svg":
            drawing = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
            drawing.setOutputDevice(content)
            drawing.setResolution(96)
            drawing.setSize(QSize(self._canvas.size()))
            drawing.setViewBox(self._canvas.rect())
            with QPainter(drawing) as painter:
                self._draw_on_white(painter, QRectF(self._canvas.rect()))
        else:
            QImageWriter(content, b"png").write(self.picture())
        write_file(path, bytes(content.data().data()))

    def _add_actions(self) -> None:
        canvas = self._canvas
        canvas.addAction(action(canvas, _("Copy as image"), self._copy, icon_name="copy"))
        canvas.addAction(action(canvas, _("Save as PNG or SVG…"), self._save, icon_name="export"))

    def _draw_on_white(self, painter: QPainter, area: QRectF) -> None:
        if self.figure:
            draw_figure(self.figure, painter, area, LIGHT)

    def _copy(self) -> None:
        QApplication.clipboard().setImage(self.picture())
        self._context.said.emit(_("The image is on the clipboard."))

    def _save(self) -> None:
        kinds = {".png": _("PNG image"), ".svg": _("SVG drawing")}
        name = self.figure.title if self.figure else ""
        if path := self._context.dialogs.file_to_save(_("Save the image"), name, kinds):
            with self._context.attempting():
                self.save_picture(path)


class _Canvas(QWidget):
    def __init__(self, view: FigureView) -> None:
        super().__init__()
        self._view = view

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().paper))
            if self._view.figure:
                draw_figure(self._view.figure, painter, QRectF(self.rect()), colours())


class ChartView(FigureView):
    line_dragged = Signal(object)  # a Weibull
    opened = Signal(str)  # one of the chart's `opens`

    def __init__(self, context: Context) -> None:
        self.plot = Plot(colours())
        super().__init__(context, self.plot)
        self.handles = LineHandles(self.plot, self.line_dragged.emit)
        self._pressed = QPointF()
        self.plot.viewport().installEventFilter(self)

    def show_figure(self, figure: Figure) -> None:
        super().show_figure(figure)
        if isinstance(figure, Chart):
            self.plot.show_chart(figure)
            line = figure.own_line if isinstance(figure, Paper) else None
            self.handles.hold(line if self.draggable else None)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.MouseMove and isinstance(event, QMouseEvent):
            self.read_out.setText(self.words_at(event.position()))
            hand, arrow = Qt.CursorShape.PointingHandCursor, Qt.CursorShape.ArrowCursor
            if self.plot.chart and self.plot.chart.opens:
                self.plot.viewport().setCursor(hand if self._opens(event.position()) else arrow)
        elif event.type() == QEvent.Type.MouseButtonPress and isinstance(event, QMouseEvent):
            self._pressed = event.position()
        elif event.type() == QEvent.Type.MouseButtonRelease and isinstance(event, QMouseEvent):
            is_click = (event.position() - self._pressed).manhattanLength() < 4  # and no drag
            key = self._opens(event.position())
            if key and is_click and event.button() == Qt.MouseButton.LeftButton:
                self.opened.emit(key)
        elif event.type() == QEvent.Type.Leave and self.figure:
            self.read_out.setText(_note(self.figure))
        elif event.type() == QEvent.Type.MouseButtonDblClick:
            self.plot.reset_zoom()
        return False

    def words_at(self, pixel: QPointF) -> str:
        chart, values = self.plot.chart, self.plot.values_at(pixel)
        if chart is None or values is None:
            return chart.note if chart else ""
        if chart.read_out:
            return chart.read_out(*values)
        parts = (self._name_near(chart, pixel), *map(_reading, (chart.x, chart.y), values))
        return "    ".join(filter(None, parts))

    def _opens(self, pixel: QPointF) -> str:
        """By the height alone, so that a click on a name counts as one on its bar."""
        if not (chart := self.plot.chart) or not chart.opens:
            return ""
        values = self.plot.values_at(QPointF(self.plot.frame.area.center().x(), pixel.y()))
        place = round(values[1]) if values else -1
        return chart.opens[place] if 0 <= place < len(chart.opens) else ""

    def _name_near(self, chart: Chart, pixel: QPointF) -> str:
        (across, up), place = self.plot.scales, self.plot.box.mapSceneToView(pixel)
        width, height = self.plot.box.viewPixelSize()
        for series in chart.series:
            if isinstance(series, Points) and len(series.names):
                dx = (across.place(series.x) - place.x()) / width
                dy = (up.place(series.y) - place.y()) / height
                near = np.flatnonzero(np.hypot(dx, dy)[: len(series.names)] < 8)
                if names := list(filter(None, (series.names[at] for at in near.tolist()))):
                    return listed(names, most=3)
        return ""

    def _add_actions(self) -> None:
        reset = action(self.plot, _("Reset zoom"), self.plot.reset_zoom, icon_name="fit")
        reset.setToolTip(tip(_("Reset zoom. The wheel zooms, a drag pans, a double click resets.")))
        self.plot.addAction(reset)
        super()._add_actions()

    def _draw_on_white(self, painter: QPainter, area: QRectF) -> None:
        if self.plot.chart:
            draw_chart(self.plot.chart, painter, area, LIGHT, self.plot.view, text_pixels=12)


def _note(figure: Figure) -> str:
    opens = isinstance(figure, Chart) and figure.opens
    return _("Click a name to open it.") + " " + figure.note if opens else figure.note


def _reading(axis: Axis, value: float) -> str:
    if axis.categories:
        return axis.categories[round(value)] if -0.5 < value < len(axis.categories) - 0.5 else ""
    shown = date_text(value // 60 * 60) if axis.scale == "date" else axis.format(value)
    return f"{axis.title}: {shown}" if axis.title else shown
