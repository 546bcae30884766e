"""Laid-out pages on screen, one under another."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from engine.core.i18n import _
from gui.figures.picture import blank_picture
from gui.pdf.flow import Page
from gui.theme import colours

GAP = 8


def page_picture(page: Page, sharpness: float) -> QImage:
    image = blank_picture(page.size, sharpness)
    with QPainter(image) as painter:
        for step in page.steps:
            step(painter)
    return image


class PagePreview(QWidget):
    """As wide as the scrolled area that it stands in, and as tall as its pages then are."""

    def __init__(self) -> None:
        super().__init__()
        self.pictures: list[QImage] = []
        self.setAccessibleName(_("Preview"))

    def show_pages(self, pages: Sequence[Page]) -> None:
        self.pictures = [page_picture(page, 2) for page in pages]
        self._fit_height()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_height()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().rule))
            if not self.pictures:
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, _("Calculating…"))
            for picture, area in zip(self.pictures, self._areas(), strict=True):
                dots = (area.size() * self.devicePixelRatioF()).toSize()
                smooth = Qt.TransformationMode.SmoothTransformation
                painter.drawImage(area, picture.scaled(dots, mode=smooth))

    def _areas(self) -> list[QRectF]:
        areas, top, width = [], float(GAP), self.width() - 2 * GAP
        for picture in self.pictures:
            areas.append(QRectF(GAP, top, width, round(width * picture.height() / picture.width())))
            top += areas[-1].height() + GAP
        return areas

    def _fit_height(self) -> None:
        self.setMinimumHeight(round(self._areas()[-1].bottom()) + GAP if self.pictures else 0)
