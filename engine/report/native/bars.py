"""Native charts with a bar for each name: amounts stacked from 0, or ranges."""

from typing import Any

import numpy as np
from xlsxwriter.utility import quote_sheetname, xl_range_abs

from engine.core.arrays import Floats
from engine.core.i18n import _
from engine.report.charts import Axis, Bars, Chart, Line, Points, Rule
from engine.report.native.parts import (
    Cells,
    Options,
    Ruler,
    colour_of,
    floats,
    plain_axis,
    set_legend,
)


def _sides(chart: Chart, bars: Bars) -> list[Floats]:
    """Where each starts and ends, and the category that it stands at."""
    edges = np.broadcast_arrays(*map(floats, (bars.left, bars.right, bars.bottom, bars.top)))
    start, end, near, far = edges if chart.y.categories else (*edges[2:], *edges[:2])
    return [start, end, (near + far) / 2]


def is_plain_bars(chart: Chart) -> bool:
    """A bar for each category, stacked from 0, with whiskers or a level line at most."""
    names = chart.y.categories or chart.x.categories
    reached = np.zeros(len(names))
    for one in chart.series:
        if isinstance(one, Bars):
            start, end, place = _sides(chart, one)
            if len(place) != len(names) or not np.allclose(place, range(len(names))):
                return False
            if not np.allclose(start, reached, equal_nan=True):
                return False
            reached = end
        elif isinstance(one, Line):
            along = floats(one.x if chart.y.categories else one.y)
            if len(along) != 3 * len(names) or not np.isnan(along[2::3]).all():
                return False
        elif not (isinstance(one, Rule) and one.y is not None and chart.x.categories):
            return False
    return True


def bar_chart(book: Any, cells: Cells, chart: Chart) -> Any:
    sideways = bool(chart.y.categories)
    named, measured = (chart.y, chart.x) if sideways else (chart.x, chart.y)
    layers = [(one, _sides(chart, one)) for one in chart.series if isinstance(one, Bars)]
    stacks = [(bars, start, end) for bars, (start, end, _place) in layers]
    whiskers = [one for one in chart.series if isinstance(one, Line)][:1]
    ends = [floats(one.x if sideways else one.y) for one in whiskers]
    ruler = Ruler.of(measured, [[0], stacks[-1][2], *ends])
    made = book.add_chart({"type": "bar" if sideways else "column", "subtype": "stacked"})
    names = {"categories": cells.add(named.title, named.categories)}
    for bars, start, end in stacks:
        options = cells.series(bars.label or ruler.title, ruler.read(end - start)) | names
        options |= {"fill": {"color": colour_of(bars.colour)}, "gap": 50}
        if whiskers and bars is stacks[-1][0]:
            label = whiskers[0].label
            options["x_error_bars" if sideways else "y_error_bars"] = {
                "type": "custom",
                "line": {"color": colour_of(whiskers[0].colour), "width": 1.5},
                **_reach(cells, "minus", f"{label} −", ruler.read(end - ends[0][0::3])),
                **_reach(cells, "plus", f"{label} +", ruler.read(ends[0][1::3] - end)),
            }
        made.add_series(options)
    labels = [bars.label if stacks[1:] else "" for bars, _start, _end in stacks]
    if rules := [one for one in chart.series if isinstance(one, Rule)]:
        level = book.add_chart({"type": "line"})
        for rule in rules:
            values = ruler.read(np.full(len(named.categories), rule.y))
            pen = {"color": colour_of(rule.colour), "width": 1, "dash_type": "dash"}
            level.add_series(cells.series(rule.text, values) | names | {"line": pen})
        made.combine(level)
    _set_axes(made, named, ruler.axis(), sideways)
    set_legend(made, [*labels, *(rule.text for rule in rules)])
    return made


def _reach(cells: Cells, side: str, heading: str, values: Floats) -> Options:
    values = np.nan_to_num(values)
    sheet, *corners = cells.add(heading, values)
    formula = f"={quote_sheetname(sheet)}!{xl_range_abs(*corners)}"
    return {f"{side}_values": formula, f"{side}_data": values.tolist()}


def is_ranges(chart: Chart) -> bool:
    """Each `Points` follows the `Line` of their bounds, as in "What ages"."""
    drawn = [one for one in chart.series if not isinstance(one, Rule)]
    pairs = zip(drawn[::2], drawn[1::2], strict=False)
    return len(drawn) % 2 == 0 < len(drawn) and all(
        isinstance(line, Line)
        and isinstance(dots, Points)
        and np.size(line.x) == 3 * np.size(dots.x)
        for line, dots in pairs
    )


def range_chart(book: Any, cells: Cells, chart: Chart) -> Any:
    """Each range floats on an unseen bar, and is parted at its estimate."""
    names, spans = chart.y.categories, []
    bounds = (one for one in chart.series if isinstance(one, Line))
    points = (one for one in chart.series if isinstance(one, Points))
    for line, dots in zip(bounds, points, strict=True):
        ends = np.full((3, len(names)), np.nan)
        ends[:, floats(dots.y).astype(int)] = (
            floats(line.x)[0::3],
            floats(dots.x),
            floats(line.x)[1::3],
        )
        spans.append((dots, ends))
    ruler = Ruler.of(chart.x, [ends.ravel() for _dots, ends in spans])
    made = book.add_chart({"type": "bar", "subtype": "stacked"})
    shared = {"categories": cells.add(chart.y.title, names), "gap": 90}
    lows = np.fmax.reduce([ends[0] for _dots, ends in spans])
    made.add_series(cells.series(_("Low"), ruler.read(lows)) | shared | {"fill": {"none": True}})
    labels = [""]
    for dots, ends in spans:
        look = {"fill": {"color": colour_of(dots.colour)}, "border": {"color": "white"}}
        for part in np.diff(ends, axis=0):
            made.add_series(cells.series(dots.label, ruler.read(part)) | shared | look)
        labels += [dots.label, ""]
    levels = [one.x for one in chart.series if isinstance(one, Rule) and one.x is not None]
    crossing = {"crossing": levels[0] / ruler.unit} if levels else {}
    _set_axes(made, chart.y, ruler.axis() | crossing, sideways=True)
    set_legend(made, labels)
    return made


def _set_axes(made: Any, named: Axis, by_value: Options, sideways: bool) -> None:
    by_name = plain_axis(named.title) | {"major_gridlines": {"visible": False}}
    if sideways:  # the names run from the top, and the scale stays at the foot
        made.set_x_axis(by_value | {"label_position": "next_to"})
        made.set_y_axis(
            by_name
            | {"reverse": True, "crossing": "max", "major_tick_mark": "none", "interval_unit": 1}
        )
    else:
        made.set_x_axis(by_name)
        made.set_y_axis(by_value)
