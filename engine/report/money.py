"""Columns and axes of money: one scale for all the amounts, named once in the heading."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.core.formatting import MoneyScale, money_scale, numeral, with_unit
from engine.core.i18n import _
from engine.report.blocks import Field
from engine.report.charts import Axis


def money_heading(label: str, unit: str, yearly: bool = False) -> str:
    if yearly:
        unit = _("{currency} a year").format(currency=unit) if unit else _("per year")
    return with_unit(label, unit)


def money_field(
    label: str,
    values: Sequence[Any] | NDArray[Any],
    currency: str,
    tooltip: str = "",
    scale: MoneyScale | None = None,
    yearly: bool = False,
) -> Field:
    """Columns that are read against each other share a `scale`, from `money_scale`."""
    scale = scale or money_scale(values, currency)
    shown, raw = (money_heading(label, unit, yearly) for unit in (scale.unit, currency))
    return Field(shown, values, scale, tooltip, raw_label=raw)


def money_axis(
    title: str,
    values: ArrayLike,
    currency: str,
    low: float | None = None,
    high: float | None = None,
    yearly: bool = False,
) -> Axis:
    """`values` are those that the axis must hold, or only the largest."""
    scale = money_scale(np.ravel(values).tolist(), currency)
    shown, raw = (money_heading(title, unit, yearly) for unit in (scale.unit, currency))
    return Axis(
        shown, low=low, high=high, format=lambda value: numeral(scale.size(value), 5), raw_title=raw
    )
