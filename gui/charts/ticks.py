"""Ticks for each kind of axis: as many as fit, and never two labels that touch."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.core.formatting import number, numeral, percent, rounded
from engine.report.charts import Axis

Labelled = list[tuple[float, str]]

# Percent failed, in the order in which they claim room.
WEIBULL_RULING = (10, 1, 0.1, 50, 90, 99, 99.9, 5, 2, 20, 0.5, 0.2, 30, 70, 80, 40, 95, 3)
DATE_STEPS = (
    *(("m", count) for count in (1, 5, 15)),
    *(("h", count) for count in (1, 3, 6, 12)),
    *(("D", count) for count in (1, 2, 7, 14)),
    *(("M", count) for count in (1, 2, 3, 6)),
    *(("Y", count) for count in (1, 2, 5, 10, 20, 50, 100, 500, 2000)),
)
MOST_TICKS = 80


@dataclass(frozen=True)
class Ticks:
    labelled: Labelled
    minor: Sequence[float] = ()


@dataclass(frozen=True)
class Room:
    """Where a value lies in pixels, and how many a label needs along the axis."""

    pixel: Callable[[float], float]
    extent: Callable[[str], float]

    def holds(self, labelled: Labelled, least: float = 0) -> bool:
        placed = sorted((self.pixel(value), self.extent(text)) for value, text in labelled)
        return all(
            b - a >= max(least, (wide + next_wide) / 2)
            for (a, wide), (b, next_wide) in pairwise(placed)
        )


def ticks(axis: Axis, low: float, high: float, room: Room) -> Ticks:
    if axis.categories:
        return _first_that_fits(_category_options(axis, low, high), room)
    if axis.scale == "date":
        return _first_that_fits(_date_options(low, high), room)
    if axis.scale == "weibull":
        ruled = _weibull_ticks(axis, low, high, room)
        if len(ruled.labelled) > 2:
            return ruled
    if axis.scale == "log" and high > 5 * low > 0:
        return _first_that_fits(_log_options(axis, low, high), room)
    return _first_that_fits(_linear_options(axis, low, high), room, least=30)


def _first_that_fits(options: Iterator[Ticks], room: Room, least: float = 0) -> Ticks:
    return next((one for one in options if room.holds(one.labelled, least)), Ticks([]))


def _labels(axis: Axis, values: Sequence[float]) -> Labelled:
    """With more digits where the usual ones would not tell the ticks apart."""
    if axis.format is number and axis.scale == "log" and min(values, default=1) < 1e-5:
        return [(value, numeral(value, written_out=range(-2, 12))) for value in values]
    if axis.format is number:
        return [(value, numeral(value)) for value in values]
    if axis.format is percent:
        return [(value, f"{numeral(100 * value)}%") for value in values]
    return [(value, axis.format(value)) for value in values]


def _linear_options(axis: Axis, low: float, high: float) -> Iterator[Ticks]:
    if not high > low:
        return
    power = math.floor(math.log10((high - low) / 12))
    for step in (base * 10.0 ** (power + more) for more in range(3) for base in (1, 2, 5)):
        counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
        labelled = _labels(axis, [rounded(count * step, 12) for count in counts])
        if len({text for _value, text in labelled}) == len(labelled) <= 12:
            yield Ticks(labelled)


def _log_options(axis: Axis, low: float, high: float) -> Iterator[Ticks]:
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)

    def within(bases: Sequence[int], stride: int = 1) -> list[float]:
        values = (float(f"{b}e{d}") for d in decades if d % stride == 0 for b in bases)
        return [value for value in values if low * (1 - 1e-9) <= value <= high * (1 + 1e-9)]

    minor = within(range(1, 10) if len(decades) <= 9 else [1]) if len(decades) < 60 else []
    if len(decades) <= 7:
        yield Ticks(_labels(axis, within([1, 2, 5])), minor)
    for stride in (1, 2, 5, 10, 20, 50, 100):
        yield Ticks(_labels(axis, within([1], stride)), minor)


def _weibull_ticks(axis: Axis, low: float, high: float, room: Room) -> Ticks:
    rare = [10.0**power for power in range(-2, -9, -1)]
    labelled: Labelled = []
    ruling = (*WEIBULL_RULING[:3], *rare, *WEIBULL_RULING[3:], 99.99, 99.9999)
    for share in (one / 100 for one in ruling):
        extended = [*labelled, *_labels(axis, [share])]
        if low * (1 - 1e-6) <= share <= high * (1 + 1e-9) and room.holds(extended):
            labelled = extended
    minor = [base * 10.0**power for power in range(-6, 0) for base in range(1, 10)]
    return Ticks(labelled, [share for share in (*minor, 0.95) if low <= share <= high])


def _category_options(axis: Axis, low: float, high: float) -> Iterator[Ticks]:
    shown = range(max(0, math.ceil(low)), min(len(axis.categories) - 1, math.floor(high)) + 1)
    for stride in range(max(1, len(shown) // MOST_TICKS), len(shown) + 1):
        yield Ticks([(float(at), axis.categories[at]) for at in shown[::stride]])


def _date_options(low: float, high: float) -> Iterator[Ticks]:
    for unit, count in DATE_STEPS:
        first, last = (
            int(np.datetime64(int(edge), "s").astype(f"datetime64[{unit}]").astype(np.int64))
            for edge in (low, high)
        )
        if (last - first) / count > 16:
            continue
        offset = 1970 if unit == "Y" else 0
        steps = [step for step in range(first, last + 1) if (step + offset) % count == 0]
        moments = np.array(steps, dtype=f"datetime64[{unit}]")
        seconds = moments.astype("datetime64[s]").astype(np.int64).tolist()
        shown = moments.astype("datetime64[m]") if unit == "h" else moments
        pairs = zip(seconds, map(str, shown), strict=True)
        yield Ticks([(at, text.replace("T", " ")) for at, text in pairs if low <= at <= high])
