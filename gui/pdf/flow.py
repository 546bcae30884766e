"""Pages filled from the top, in pixels of 1/96 inch. Laid out first, painted once counted."""

from collections.abc import Callable
from dataclasses import dataclass, field

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from gui.theme import LIGHT, font

MARGIN = 64
FOOT = 72


class Style:
    def __init__(self, pixels: int, bold: bool = False, colour: str = LIGHT.text) -> None:
        self.font: QFont = font(pixels, bold)
        self.colour = colour
        self.leading = round(pixels * 1.45, 1)
        self._metrics = QFontMetricsF(self.font)

    def width(self, text: str) -> float:
        return max(map(self._metrics.horizontalAdvance, text.split("\n"))) + 1

    def elided(self, text: str, width: float) -> str:
        return self._metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, width)

    def lines(self, text: str, width: float) -> list[str]:
        """Broken between words, or inside one that is too long. Hangul keeps its words whole."""
        broken = []
        for paragraph in text.expandtabs(4).splitlines() or [""]:
            line = ""
            for word in paragraph.split(" "):
                joined = f"{line} {word}" if line else word
                if self.width(joined) <= width:
                    line = joined
                    continue
                *whole_lines, line = ([line] if line else []) + self._pieces(word, width)
                broken += whole_lines
            broken.append(line)
        return broken

    def _pieces(self, word: str, width: float) -> list[str]:
        pieces = [""]
        for letter in word:
            if pieces[-1] and self.width(pieces[-1] + letter) > width:
                pieces.append("")
            pieces[-1] += letter
        return pieces

    def write(self, painter: QPainter, x: float, top: float, text: str) -> None:
        painter.setFont(self.font)
        painter.setPen(QColor(self.colour))
        painter.drawText(QPointF(x, top + self.leading * 0.76), text)


@dataclass
class Mark:
    """A place that a bookmark or a link leads to. `Flow.mark` settles where it is."""

    title: str
    is_minor: bool = False  # stands under the one before
    page: int = 0
    y: float = MARGIN


@dataclass
class Page:
    size: QSizeF
    steps: list[Callable[[QPainter], None]] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    links: list[tuple[QRectF, Mark]] = field(default_factory=list)

    @property
    def is_landscape(self) -> bool:
        return self.size.width() > self.size.height()


class Flow:
    def __init__(self, portrait: QSizeF) -> None:
        self._portrait = portrait
        self.pages: list[Page] = []
        self.texts: list[str] = []
        self.y = 0.0
        self.new_page()

    @property
    def page(self) -> Page:
        return self.pages[-1]

    @property
    def width(self) -> float:
        return self.page.size.width() - 2 * MARGIN

    @property
    def room(self) -> float:
        return self.page.size.height() - FOOT - self.y

    def width_of(self, landscape: bool) -> float:
        return (self._portrait.height() if landscape else self._portrait.width()) - 2 * MARGIN

    def new_page(self, landscape: bool = False) -> None:
        if self.pages and not self.page.steps:
            self.pages.pop()
        self.pages.append(Page(self._portrait.transposed() if landscape else self._portrait))
        self.y = MARGIN

    def need(self, height: float, landscape: bool | None = None) -> None:
        """Turn the page unless this much is left, and the page lies as asked, if that matters."""
        if height > self.room or landscape not in (None, self.page.is_landscape):
            self.new_page(bool(landscape))

    def skip(self, height: float) -> None:
        if self.y > MARGIN:
            self.y += height

    def mark(self, mark: Mark) -> None:
        mark.page, mark.y = len(self.pages) - 1, self.y
        self.page.marks.append(mark)

    def put(self, style: Style, x: float, top: float, text: str) -> None:
        self.texts.append(text)
        self.page.steps.append(lambda painter: style.write(painter, x, top, text))

    def shade(self, area: QRectF, colour: str | QColor) -> None:
        self.page.steps.append(lambda painter: painter.fillRect(area, QColor(colour)))

    def rule(self, colour: str = LIGHT.rule, thickness: float = 0.6) -> None:
        self.shade(QRectF(MARGIN, self.y, self.width, thickness), colour)

    def paragraph(self, style: Style, text: str, bar: str = "", after: float = 5) -> None:
        """`bar` is the colour of a stripe down its left side."""
        indent = 12 if bar else 0
        # As narrow as a portrait page, so that it can run on to one.
        lines = style.lines(text, self.width_of(landscape=False) - indent)
        self.need(style.leading * min(len(lines), 3))
        for line in lines:
            self.need(style.leading)
            if bar:
                self.shade(QRectF(MARGIN, self.y, 3, style.leading + 0.3), bar)
            self.put(style, MARGIN + indent, self.y, line)
            self.y += style.leading
        self.y += after
