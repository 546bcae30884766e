"""A figure as a picture on white, for a document or the clipboard."""

from PySide6.QtCore import QBuffer, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QImage, QImageWriter, QPainter

from engine.report.blocks import Figure
from gui.figures.base import draw_figure
from gui.theme import LIGHT

NARROWEST = 400  # pixels
SMALLEST_TYPE = 0.75


def blank_picture(size: QSizeF, sharpness: float) -> QImage:
    """`sharpness` dots stand for one pixel of `size`."""
    image = QImage((size * sharpness).toSize(), QImage.Format.Format_RGB32)
    image.fill(QColor(LIGHT.paper))
    image.setDevicePixelRatio(sharpness)
    return image


def draw_on_paper(figure: Figure, painter: QPainter, area: QRectF, largest: float = 1) -> None:
    """A narrow one is drawn larger and shrunk, so that its words keep clear of each other."""
    shrink = max(min(area.width() / NARROWEST, largest), SMALLEST_TYPE)
    painter.save()
    painter.translate(area.topLeft())
    painter.scale(shrink, shrink)
    draw_figure(figure, painter, QRectF(QPointF(), (area.size() / shrink).toSize()), LIGHT)
    painter.restore()


def picture_of(figure: Figure, size: QSizeF, sharpness: float = 2, largest: float = 1) -> QImage:
    image = blank_picture(size, sharpness)
    with QPainter(image) as painter:
        draw_on_paper(figure, painter, QRectF(QPointF(), size), largest)
    return image


def as_png(image: QImage) -> bytes:
    content = QBuffer()
    QImageWriter(content, b"png").write(image)
    return bytes(content.data().data())
