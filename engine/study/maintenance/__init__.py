"""The maintenance plan: from its mechanisms and prices to the advice, and the detailed model."""

from typing import TYPE_CHECKING

from engine.core.exports import on_first_use

if TYPE_CHECKING:
    from engine.study.maintenance.comparison import (
        Best,
        Comparison,
        Scenario,
        Sureness,
        assess_sureness,
        compare_scenarios,
    )
    from engine.study.maintenance.pricing import plan_name
else:
    __getattr__ = on_first_use(__name__, "comparison", "pricing")

__all__ = [
    "Best",
    "Comparison",
    "Scenario",
    "Sureness",
    "assess_sureness",
    "compare_scenarios",
    "plan_name",
]
