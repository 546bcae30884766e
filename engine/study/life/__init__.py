"""From a study's life records to their fit, and to the decisions that rest on it."""

from typing import TYPE_CHECKING

from engine.core.exports import on_first_use

if TYPE_CHECKING:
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
else:
    __getattr__ = on_first_use(__name__, "doubts", "fit")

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
