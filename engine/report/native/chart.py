"""A chart's figures in a sheet, and a spreadsheet's own chart of them."""

from dataclasses import replace
from typing import Any

import numpy as np

from engine.report.charts import Bars, Chart, Line, Rule, Series
from engine.report.native.bars import bar_chart, is_plain_bars, is_ranges, range_chart
from engine.report.native.parts import Cells, floats
from engine.report.native.scatter import is_plain_scatter, scatter_chart


def add_native_chart(book: Any, sheet: Any, chart: Chart, top: int = 0, left: int = 0) -> Any:
    """Writes its figures to an XlsxWriter sheet from that cell on, and returns the chart to insert.

    None, with nothing written, for a kind that a spreadsheet cannot draw, such as Weibull paper.
    """
    if {chart.x.scale, chart.y.scale} - {"linear", "log"} or not chart.series:
        return None
    cells = Cells(sheet, top, left)
    if any(isinstance(one, Bars) for one in chart.series):
        chart = replace(chart, series=[*map(_level_as_rule, chart.series)])
        made = bar_chart(book, cells, chart) if is_plain_bars(chart) else None
    elif chart.y.categories:
        made = range_chart(book, cells, chart) if is_ranges(chart) else None
    else:
        made = scatter_chart(book, cells, chart) if is_plain_scatter(chart) else None
    if made:
        made.set_title({"none": True})
        made.set_chartarea({"border": {"none": True}})
    return made


def _level_as_rule(series: Series) -> Series:
    if isinstance(series, Line) and len(ends := floats(series.y)) == 2 and not np.ptp(ends):
        return Rule(y=float(ends[0]), text=series.label, colour=series.colour)
    return series
