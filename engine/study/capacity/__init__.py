"""Maintenance against capacity: what each PM scenario costs the system as a whole."""

from typing import TYPE_CHECKING

from engine.core.exports import on_first_use

if TYPE_CHECKING:
    from engine.study.capacity.system import System
    from engine.study.capacity.weighing import CapacityResult, Weighed, weigh_scenarios
else:
    __getattr__ = on_first_use(__name__, "system", "weighing")

__all__ = ["CapacityResult", "System", "Weighed", "weigh_scenarios"]
