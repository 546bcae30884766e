"""The main results as Excel's own charts, with their figures on a sheet behind them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from engine.core.i18n import _
from engine.report.blocks import Block
from engine.report.charts import Area, Axis, Bars, Chart, Line, Points, Series
from engine.report.compose import Report
from engine.report.native.chart import add_native_chart
from engine.report.workbook.book import HEADING, NOTE, Book

MOST_CHARTS = 24
_SIZE = {"width": 760, "height": 350}
_ROWS_A_CHART = 22
_MOST_POINTS = 800


def main_charts(report: Report) -> list[tuple[str, list[Chart]]]:
    """For each answer and each main section, its title and the charts that may stand for it."""
    answers = report.brief.as_sections() if report.brief else []
    sections = [*answers, *(one for one in report.sections if not one.supporting)]
    found = [(one.title, [*map(_thinned, _drawable(one.blocks))]) for one in sections]
    return [(title, charts) for title, charts in found if charts][:MOST_CHARTS]


def add_charts(
    book: Book, sheet: Any, data: Any, wanted: Sequence[tuple[str, list[Chart]]]
) -> None:
    """The first of each that Excel can draw, unless it is there already."""
    sheet.hide_gridlines(2)
    data.set_column(0, 16_383, 16)
    drawn, tops = set(), [0]
    for title, charts in wanted:
        for chart in charts:
            left = 0 if data.dim_colmax is None else data.dim_colmax + 2
            if _likeness(chart) in drawn:
                break
            if made := add_native_chart(book.file, data, chart, 1, left):
                heading = f"{chart.title} · {title}"
                book.text(data, 0, left, heading, bold=True)
                book.text(sheet, tops[-1], 0, heading, **HEADING)
                book.text(sheet, tops[-1] + 1, 0, chart.note, **NOTE)
                made.set_size(_SIZE)
                sheet.insert_chart(tops[-1] + 2, 0, made, {"description": heading})
                drawn.add(_likeness(chart))
                tops.append(tops[-1] + _ROWS_A_CHART)
                break
    sheet.set_h_pagebreaks(tops[3:-1:3])


def _likeness(chart: Chart) -> tuple[object, ...]:
    """The brief and a section may draw the same thing, each in its own way."""
    if chart.y.categories:
        return chart.title, frozenset(chart.y.categories)
    drawn = (one.y for one in chart.series if isinstance(one, Line | Points))
    return chart.title, *(np.asarray(values, float).tobytes() for values in drawn)


def _drawable(blocks: Sequence[Block]) -> Iterator[Chart]:
    for chart in blocks:
        if not isinstance(chart, Chart) or chart.x.scale == "date":
            continue
        yield _as_hazard(chart) if chart.y.scale == "weibull" else chart
        if chart.y.categories and (bars := [one for one in chart.series if isinstance(one, Bars)]):
            yield replace(chart, series=bars, x=replace(chart.x, high=None))  # no running total


def _thinned(chart: Chart) -> Chart:
    def thinned(one: Series) -> Series:
        if not isinstance(one, Area | Line | Points) or np.size(one.x) <= _MOST_POINTS:
            return one
        kept = np.linspace(0, np.size(one.x) - 1, _MOST_POINTS).astype(int)
        return replace(one, x=np.asarray(one.x)[kept], y=np.asarray(one.y)[kept])

    return replace(chart, series=[*map(thinned, chart.series)])


def _as_hazard(paper: Chart) -> Chart:
    """Excel has no Weibull scale, but −ln(1 − F) on a logarithmic one is the same picture."""

    def hazard(shares: Any) -> Any:
        return -np.log1p(-np.asarray(shares, float))

    low, high = hazard([paper.y.low or 0.01, paper.y.high or 0.999]).tolist()
    drawn = (one for one in paper.series if isinstance(one, Area | Line | Points))
    return replace(
        paper,
        y=Axis(_("Cumulative hazard, −ln(1 − F)"), "log", low, high),
        series=[replace(one, y=hazard(one.y)) for one in drawn],
    )
