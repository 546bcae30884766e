"""From a study's life records to their fit, and to the decisions that rest on it."""

from engine.study.life.doubts import FEW_FAILURES
from engine.study.life.fit import (
    LifeFit,
    decision_law,
    failure_probability_bounds,
    fit_life,
    fit_sample,
    life_in_years,
    life_sample,
    sample_of,
    years_per_unit,
)

__all__ = [
    "FEW_FAILURES",
    "LifeFit",
    "decision_law",
    "failure_probability_bounds",
    "fit_life",
    "fit_sample",
    "life_in_years",
    "life_sample",
    "sample_of",
    "years_per_unit",
]
