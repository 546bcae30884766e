"""The ages of the several units that one row stands for, as a cell lists them."""

import math

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import exact, rounded
from engine.core.memo import remembered
from engine.tables.cells import parse_number

UNKNOWN = "?"


def ages_text(years: Floats) -> str:
    return "; ".join(UNKNOWN if math.isnan(age) else exact(rounded(age, 4)) for age in years)


@remembered(size=64)  # the rows from one log all list the same ages
def ages_in(text: str) -> Floats | None:
    """NaN for an age that is not known. None where the text is no list of ages."""
    parts = [part.strip() for part in text.split(";")]
    ages = [math.nan if part == UNKNOWN else parse_number(part) for part in parts]
    return None if any(age is None or age < 0 or age > 1e6 for age in ages) else np.array(ages)
