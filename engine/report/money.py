"""Columns and axes of money: one scale for all the amounts, named once in the heading."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.core.formatting import MoneyScale, money_scale, numeral, with_unit
from engine.report.blocks import Field
from engine.report.charts import Axis


def money_field(
    label: str,
    values: Sequence[Any] | NDArray[Any],
    currency: str,
    tooltip: str = "",
    scale: MoneyScale | None = None,
) -> Field:
    """Columns that are read against each other share a `scale`, from `money_scale`."""
    scale = scale or money_scale(values, currency)
    raw_label = with_unit(label, currency)
    return Field(with_unit(label, scale.unit), values, scale, tooltip, raw_label=raw_label)


def money_axis(
    title: str,
    values: ArrayLike,
    currency: str,
    low: float | None = None,
    high: float | None = None,
) -> Axis:
    """`values` are those that the axis must hold, or only the largest."""
    scale = money_scale(np.ravel(values).tolist(), currency)
    return Axis(
        with_unit(title, scale.unit),
        low=low,
        high=high,
        format=lambda value: numeral(scale.size(value), 5),
        raw_title=with_unit(title, currency),
    )
