"""Listings and facts on paper: headers repeated, no row split, no column clipped."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from PySide6.QtCore import QRectF

from engine.core.progress import tick
from engine.report.blocks import Fact, Listing
from engine.report.full.paper import fact_lines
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
    lead: float  # keeps text clear of a number on its left


class PrintedListing:
    def __init__(self, flow: Flow, listing: Listing) -> None:
        self._flow, self._listing = flow, listing
        self._rows = min(len(listing), listing.printed_rows)
        upright = [] if listing.landscape else [(False, 10), (False, 9)]
        for self.landscape, pixels in (*upright, (True, 10), (True, 9)):
            self._plain, self._bold = Style(pixels), Style(pixels, bold=True)
            self._columns = [self._measured(at) for at in range(len(listing.fields))]
            if sum(column.least for column in self._columns) <= flow.width_of(self.landscape):
                break

    @property
    def opening_height(self) -> float:
        """What must fit under the title: a short table whole, or else its first rows."""
        return (min(self._rows, 4 if self._rows > 14 else 14) + 2) * (self._plain.leading + 5)

    def place(self) -> None:
        for columns in self._parts():
            self._place_part(columns)
        if self._listing.note:
            self._flow.paragraph(Style(9, colour=LIGHT.muted), self._listing.note, after=2)

    def _measured(self, at: int) -> _Column:
        field = self._listing.fields[at]
        texts = [field.text(row) for row in range(self._rows)]
        styles = map(self._style_of, range(self._rows))
        content = max(map(Style.width, styles, texts), default=0)
        longest_word = max(map(self._bold.width, field.label.split() or [""]))
        heading = min(max(longest_word, self._bold.width(field.label) / 2.4), 150)
        least = max(heading, min(content, NARROWEST_TEXT if field.is_text else 190))
        natural = max(least, content, min(self._bold.width(field.label), 130))
        follows_number = field.is_text and at > 0 and not self._listing.fields[at - 1].is_text
        lead = PADDING * follows_number
        return _Column(
            field.label,
            texts,
            field.is_text,
            least + 2 * PADDING + lead,
            natural + 2 * PADDING + lead,
            field.tint,
            lead,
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
        self._cells = [
            _at_most(style.lines(text, room - 2 * PADDING - column.lead + 0.5))
            for text, room, column in zip(texts, widths, columns, strict=True)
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
                x = PADDING + column.lead if column.is_text else width - PADDING - style.width(line)
                flow.put(style, left + x, flow.y + 2 + at * style.leading, line)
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
    """Short ones stand in two columns."""
    names, values, lines = Style(pixels, colour=LIGHT.muted), Style(pixels), fact_lines(facts)
    widths = fact_widths(lines, flow.width_of(landscape=False), pixels)
    for line in lines:
        texts = (text for fact in line for text in (fact.label, fact.value))
        cells = [values.lines(text, room - 8) for text, room in zip(texts, widths, strict=False)]
        flow.need(min(max(map(len, cells)), 3) * values.leading)
        for row in zip_longest(*cells, fillvalue=""):
            flow.need(values.leading)
            for at, text in enumerate(row):
                flow.put(values if at % 2 else names, MARGIN + sum(widths[:at]), flow.y, text)
            flow.y += values.leading
        flow.y += 2
    flow.y += 2


def fact_widths(lines: Sequence[Sequence[Fact]], room: float, pixels: int) -> list[float]:
    """Of the label and the value, for each fact of a line."""
    style, columns, widths = Style(pixels), max(map(len, lines), default=1), []
    share = room / columns
    for at in range(columns):
        labels = (style.width(fact.label) + 16 for line in lines for fact in line[at : at + 1])
        split = min(max([90.0, *labels]), 0.62 * share)
        widths += [split, share - split]
    return widths
