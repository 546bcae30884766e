"""The maintenance plan: from its mechanisms and prices to the advice, and the detailed model."""

from engine.study.maintenance.comparison import (
    Best,
    Comparison,
    Scenario,
    Sureness,
    assess_sureness,
    compare_scenarios,
)
from engine.study.maintenance.pricing import plan_name

__all__ = [
    "Best",
    "Comparison",
    "Scenario",
    "Sureness",
    "assess_sureness",
    "compare_scenarios",
    "plan_name",
]
