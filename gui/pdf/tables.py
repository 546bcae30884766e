"""Listings and facts on paper: headers repeated, no row split, no column clipped."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF

from engine.core.formatting import whole
from engine.core.i18n import _
from engine.core.progress import tick
from engine.report.blocks import Fact, Listing
from gui.pdf.flow import MARGIN, Flow, Style
from gui.theme import LIGHT

PADDING = 5
GAP = 18  # between panels
MOST_LINES_IN_A_CELL = 28  # so that any row fits on a page
NARROWEST_TEXT = 110


@dataclass(frozen=True)
class _Column:
    heading: str
    texts: list[str]
    is_text: bool
    least: float  # with text wrapped
    natural: float
    tint: Callable[[int], float]


class PrintedListing:
    def __init__(self, flow: Flow, listing: Listing) -> None:
        self._flow, self._listing = flow, listing
        self._rows = min(len(listing), listing.printed_rows)
        upright = [] if listing.landscape else [(False, 11), (False, 10)]
        for self.landscape, pixels in (*upright, (True, 10), (True, 9)):
            self._plain, self._bold = Style(pixels), Style(pixels, bold=True)
            self._columns = [self._measured(at) for at in range(len(listing.fields))]
            if sum(column.least for column in self._columns) <= flow.width_of(self.landscape):
                break

    @property
    def opening_height(self) -> float:
        """What must fit under the title: a short table whole, or else its first rows."""
        return (min(self._rows, 3 if self._rows > 8 else 8) + 2) * (self._plain.leading + 5)

    def place(self) -> None:
        for columns in self._parts():
            self._place_part(columns)
        notes = [self._listing.note]
        if self._rows < len(self._listing):
            cut = _("The first {shown} of {rows} rows. The workbook has them all.")
            notes.append(cut.format(shown=whole(self._rows), rows=whole(len(self._listing))))
        if any(notes):
            self._flow.paragraph(Style(10, colour=LIGHT.muted), " ".join(filter(None, notes)))

    def _measured(self, at: int) -> _Column:
        field = self._listing.fields[at]
        texts = [field.text(row) for row in range(self._rows)]
        styles = map(self._style_of, range(self._rows))
        content = max(map(Style.width, styles, texts), default=0)
        longest_word = max(map(self._bold.width, field.label.split() or [""]))
        heading = min(max(longest_word, self._bold.width(field.label) / 2.4), 150)
        least = max(heading, min(content, NARROWEST_TEXT if field.is_text else 190))
        natural = max(least, content, min(self._bold.width(field.label), 130))
        return _Column(
            field.label,
            texts,
            field.is_text,
            least + 2 * PADDING,
            natural + 2 * PADDING,
            field.tint,
        )

    def _parts(self) -> list[list[_Column]]:
        """A table too wide even for landscape goes on in parts, each with the first column."""
        parts: list[list[_Column]] = [[]]
        for column in self._columns:
            if sum(one.least for one in (*parts[-1], column)) > self._flow.width_of(self.landscape):
                parts.append([self._columns[0]])
            parts[-1].append(column)
        return parts

    def _place_part(self, columns: list[_Column]) -> None:
        """A long, narrow table stands in several panels side by side, as in a newspaper."""
        flow, room = self._flow, self._flow.width_of(self.landscape)
        natural = sum(column.natural for column in columns)
        panels = max(1, min(int((room + GAP) // (natural + GAP)), self._rows // 8))
        stride = (room + GAP) / panels
        widths = _shared_out(columns, stride - GAP)
        heading = _Row(self._bold, [column.heading for column in columns], columns, widths)
        waiting = deque(
            _Row(self._style_of(at), [column.texts[at] for column in columns], columns, widths, at)
            for at in range(self._rows)
        )
        while True:
            tick()
            flow.need(heading.height + (waiting[0].height if waiting else 0), self.landscape)
            top, each, feet = flow.y, math.ceil(len(waiting) / panels), []
            for left in (MARGIN + panel * stride for panel in range(panels)):
                flow.y = top
                flow.shade(QRectF(left, top, sum(widths), heading.height), LIGHT.faint)
                heading.place(flow, left)
                for _row in range(each):
                    if waiting and waiting[0].height <= flow.room + 0.01:
                        waiting.popleft().place(flow, left)
                feet.append(flow.y)
                if not waiting:
                    flow.y = max(feet) + 6
                    return
            flow.new_page(self.landscape)

    def _style_of(self, row: int) -> Style:
        return self._bold if row in self._listing.emphasised else self._plain


class _Row:
    def __init__(
        self,
        style: Style,
        texts: list[str],
        columns: list[_Column],
        widths: list[float],
        row: int | None = None,
    ) -> None:
        self._row = row
        self._style, self._columns, self._widths = style, columns, widths
        pairs = zip(texts, widths, strict=True)
        self._cells = [
            _at_most(style.lines(text, room - 2 * PADDING + 0.5)) for text, room in pairs
        ]
        self.height = max(map(len, self._cells), default=1) * style.leading + 4

    def place(self, flow: Flow, left: float) -> None:
        style = self._style
        flow.shade(QRectF(left, flow.y + self.height, sum(self._widths), 0.5), LIGHT.rule)
        for lines, column, width in zip(self._cells, self._columns, self._widths, strict=True):
            if self._row is not None and (tint := column.tint(self._row)):
                cell = QRectF(left, flow.y + 0.5, width, self.height - 0.5)
                flow.shade(cell, LIGHT.tint(LIGHT.series[1], tint).name())
            for at, line in enumerate(lines):
                x = left + PADDING if column.is_text else left + width - PADDING - style.width(line)
                flow.put(style, x, flow.y + 2 + at * style.leading, line)
            left += width
        flow.y += self.height


def _at_most(lines: list[str]) -> list[str]:
    return lines if len(lines) <= MOST_LINES_IN_A_CELL else [*lines[:MOST_LINES_IN_A_CELL], "…"]


def _shared_out(columns: list[_Column], room: float) -> list[float]:
    natural = sum(column.natural for column in columns)
    if natural <= room:
        return [column.natural * min(room / natural, 1.6) for column in columns]
    least = sum(column.least for column in columns)
    share = max(room - least, 0) / (natural - least)
    return [column.least + share * (column.natural - column.least) for column in columns]


def place_facts(flow: Flow, facts: Sequence[Fact], pixels: int = 11) -> None:
    names, values = Style(pixels, colour=LIGHT.muted), Style(pixels)
    room = flow.width_of(landscape=False)
    split = min(max([150.0, *(names.width(fact.label) + 16 for fact in facts)]), room * 0.5)
    for fact in facts:
        sides = (names.lines(fact.label, split - 12), values.lines(fact.value, room - split))
        height = max(len(_at_most(lines)) for lines in sides) * values.leading + 2
        flow.need(height)
        for style, x, lines in zip((names, values), (MARGIN, MARGIN + split), sides, strict=True):
            for at, line in enumerate(_at_most(lines)):
                flow.put(style, x, flow.y + at * style.leading, line)
        flow.y += height
    flow.y += 4
