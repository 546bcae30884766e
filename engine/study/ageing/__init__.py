"""The analysis of an asset register."""

from typing import TYPE_CHECKING

from engine.core.exports import on_first_use

if TYPE_CHECKING:
    from engine.study.ageing.result import (
        FORECAST_YEARS,
        MANY_FAILURES,
        AgeingResult,
        Variant,
        analyse_register,
    )
    from engine.study.ageing.warnings import RETIREMENT_WORDS
else:
    __getattr__ = on_first_use(__name__, "result", "warnings")

__all__ = [
    "FORECAST_YEARS",
    "MANY_FAILURES",
    "RETIREMENT_WORDS",
    "AgeingResult",
    "Variant",
    "analyse_register",
]
