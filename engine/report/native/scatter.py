"""Native charts of lines and points."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.core.arrays import Floats
from engine.report.charts import Area, Chart, Line, Points, Rule
from engine.report.native.parts import FONT, Cells, Options, Ruler, colour_of, floats, set_legend

DASHES = {"solid": "solid", "dashed": "dash", "dotted": "round_dot", None: "solid"}
SYMBOLS = {"cross": "x", "star": "circle", None: "circle"}  # Excel's star has no body
MOST_POINTS = 2000


def is_plain_scatter(chart: Chart) -> bool:
    drawn = [one for one in chart.series if isinstance(one, Line | Points | Area)]
    is_small = all(np.size(one.x) <= MOST_POINTS for one in drawn)
    return bool(drawn) and is_small and not chart.x.categories


def scatter_chart(book: Any, cells: Cells, chart: Chart) -> Any:
    drawn = [one for one in chart.series if isinstance(one, Line | Points | Area)]
    across = Ruler.of(chart.x, [one.x for one in drawn])
    up = Ruler.of(chart.y, [one.y for one in drawn])
    made, labels = book.add_chart({"type": "scatter", "subtype": "straight"}), []

    # All series have one length, since LibreOffice drops any that is shorter than a later one.
    length = max(2 * np.size(one.x) if _has_steps(one) else np.size(one.x) + 1 for one in drawn)

    def add(label: str, x: Floats, y: Floats, look: Options) -> None:
        if len(x):
            points = np.full((2, length), np.nan)
            points[:, : len(x)] = np.where(np.isfinite(x + y), [x, y], np.nan)
            place = {"categories": cells.add(across.title, points[0])}
            made.add_series(place | cells.series(label or up.title, points[1]) | look)
            labels.append(label)

    for one in chart.series:
        if isinstance(one, Line | Points | Area):
            add(one.label, *_stepped(one, across.read(one.x), up.read(one.y)), _look(one))
        elif isinstance(one, Rule):
            x = [across.low, across.high] if one.x is None else across.read([one.x] * 2)
            y = [up.low, up.high] if one.y is None else up.read([one.y] * 2)
            pen = {"color": colour_of(one.colour), "width": 0.75, "dash_type": "dash"}
            add(one.text, floats(x), floats(y), {"line": pen})
    made.set_x_axis(across.axis())
    made.set_y_axis(up.axis())
    set_legend(made, labels)
    return made


def _has_steps(series: Line | Points | Area) -> bool:
    return isinstance(series, Line) and bool(series.steps)


def _stepped(series: Line | Points | Area, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    if isinstance(series, Area):
        return np.append(x, x[:1]), np.append(y, y[:1])
    if isinstance(series, Line) and series.steps == "after":
        return x.repeat(2)[1:], y.repeat(2)[:-1]
    if isinstance(series, Line) and series.steps == "before":
        return x.repeat(2)[:-1], y.repeat(2)[1:]
    return x, y


def _look(series: Line | Points | Area) -> Options:
    colour = colour_of(series.colour)
    if isinstance(series, Area):  # a scatter chart cannot shade, so it gets the outline
        return {"line": {"color": colour, "width": 1, "transparency": 55}}
    if isinstance(series, Line):
        dash = DASHES[series.dash]
        return {"line": {"color": colour, "width": 0.75 * series.width, "dash_type": dash}}
    marker = {
        "type": SYMBOLS.get(series.symbol, series.symbol),
        "size": min(max(round(0.7 * series.size), 2), 9),
        "fill": {"color": "white" if series.hollow else colour},
        "border": {"color": colour},
    }
    named = {"data_labels": _labels(series.names)} if len(series.names) else {}
    return {"line": {"none": True}, "marker": marker, **named}


def _labels(names: Sequence[str]) -> Options:
    """A leading space keeps a name that starts with = from being read as a formula."""
    each = [{"value": f" {name} ", "font": FONT} if name else {"delete": True} for name in names]
    return {"value": True, "position": "below", "font": FONT, "custom": each}
