"""Maintenance against capacity: what each PM scenario costs the system as a whole."""

from engine.study.capacity.system import System
from engine.study.capacity.weighing import CapacityResult, Weighed, weigh_scenarios

__all__ = ["CapacityResult", "System", "Weighed", "weigh_scenarios"]
