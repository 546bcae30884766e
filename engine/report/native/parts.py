"""What every kind of native chart shares: its cells, its axes, its colours and its legend."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Floats
from engine.core.formatting import with_unit
from engine.report.charts import Axis

Options: TypeAlias = dict[str, Any]

PALETTE = ("#0072b2", "#d55e00", "#009e73", "#b8569a", "#c98a00", "#3d9bd3", "#333333")
GREY, FAINT = "#626b77", "#e9ecef"
FONT = {"name": "Arial", "size": 7, "bold": False, "color": "#1c2128"}


class Cells:
    """Columns side by side, each under its heading."""

    def __init__(self, sheet: Any, top: int, left: int) -> None:
        self._sheet, self._top, self._next = sheet, top, left

    def add(self, heading: str, values: Sequence[str] | Floats) -> list[Any]:
        sheet, top, column = self._sheet, self._top, self._next
        self._next += 1
        sheet.write_string(top, column, heading)
        for row, value in enumerate(values, top + 1):
            if isinstance(value, str):
                sheet.write_string(row, column, value)
            elif math.isfinite(value):
                sheet.write_number(row, column, float(value))
        return [sheet.name, top + 1, column, top + len(values), column]

    def series(self, name: str, values: Floats) -> Options:
        where = self.add(name, values)
        return {"name": [where[0], self._top, where[2]], "values": where}


@dataclass(frozen=True)
class Ruler:
    """An axis in the unit in which it is read, such as millions, with round ends."""

    title: str
    unit: float
    low: float
    high: float
    options: Options

    @classmethod
    def of(cls, axis: Axis, data: Sequence[ArrayLike]) -> "Ruler":
        values = np.concatenate([np.empty(0), *map(floats, data)])
        values = values[np.isfinite(values) & ((values > 0) | (axis.scale != "log"))]
        values = values if len(values) else np.ones(1)
        low = float(values.min()) if axis.low is None else axis.low
        high = float(values.max()) if axis.high is None else axis.high
        if axis.scale == "log":
            low = low if low > 0 else float(values.min())
            base = 2 if high < 60 * low and low > 0.05 else 10
            powers = math.floor(math.log(low, base)), math.ceil(math.log(max(high, low), base))
            low, high = float(base ** powers[0]), float(base ** max(powers[1], powers[0] + 1))
            return cls(
                axis.title,
                1.0,
                low,
                high,
                {
                    "log_base": base,
                    "major_unit": base,
                    "num_format": "0.0##" if base == 2 else "General",
                },
            )
        unit, before, after = _unit_of(axis, max(abs(low), abs(high)))
        rough = (high - low if high > low else abs(low) or 1.0) / unit / 6
        decade = 10.0 ** math.floor(math.log10(rough))
        step = next(decade * n for n in (1, 2, 5, 10) if decade * n >= rough)
        first = math.floor(low / unit / step + 1e-9)
        last = max(math.ceil(high / unit / step - 1e-9), first + 1)
        places = max(0, -math.floor(math.log10(step) + 1e-9))
        digits = "#,##0" + "." * bool(places) + "0" * places
        shown = f'"{before}"{digits}"{after}"'.replace('""', "")
        named = f"{before}{after}".strip() if unit != 1 else ""
        name = axis.title if unit != 1 else axis.raw_title or axis.title
        title = with_unit(name, named)
        options = {"major_unit": step, "num_format": shown, "name": name}
        return cls(title, unit, round(first * step, 12), round(last * step, 12), options)

    def read(self, values: ArrayLike) -> Floats:
        return floats(values) / self.unit

    def axis(self) -> Options:
        grid = {"visible": True, "line": {"color": FAINT}}
        ends = {"min": self.low, "max": self.high, "major_gridlines": grid}
        return plain_axis(self.title) | ends | self.options


def _unit_of(axis: Axis, largest: float) -> tuple[float, str, str]:
    """From how the axis writes a round number: 1e9 as "10억" gives 1e8, and 0.1 as "10%" 0.01."""
    probe = 10.0 ** math.floor(math.log10(largest or 1.0))
    written = re.fullmatch(r'([^\d"]*)(\d+\.?\d*)([^\d"]*)', axis.format(probe).replace(",", ""))
    if written and float(written[2]):
        return probe / float(written[2]), written[1], written[3]
    return 1.0, "", ""


def plain_axis(title: str) -> Options:
    fonts = {"num_font": FONT, "name_font": FONT}
    return {"name": title, "line": {"color": GREY}, "label_position": "low", **fonts}


def floats(values: ArrayLike) -> Floats:
    return np.atleast_1d(np.asarray(values, dtype=float))


def colour_of(index: int) -> str:
    return GREY if index < 0 else PALETTE[index % len(PALETTE)]


def set_legend(made: Any, labels: Sequence[str]) -> None:
    unnamed = [at for at, label in enumerate(labels) if not label]
    shown = {"position": "top", "font": FONT, "delete_series": unnamed}
    made.set_legend(shown if any(labels) else {"none": True})
