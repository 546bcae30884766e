"""The analysis of an asset register."""

from engine.study.ageing.result import (
    FORECAST_YEARS,
    MANY_FAILURES,
    AgeingResult,
    Variant,
    analyse_register,
)
from engine.study.ageing.warnings import RETIREMENT_WORDS

__all__ = [
    "FORECAST_YEARS",
    "MANY_FAILURES",
    "RETIREMENT_WORDS",
    "AgeingResult",
    "Variant",
    "analyse_register",
]
