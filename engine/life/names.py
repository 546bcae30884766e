"""The names of the models and of the bounds, apart from their solvers so that they load quickly."""

from typing import Literal, TypeAlias

Model: TypeAlias = Literal["weibull", "weibull3", "mixture", "lognormal", "exponential"]
Wanted: TypeAlias = Literal["auto", "conditional", "calibrated", "likelihood", "fisher"]
