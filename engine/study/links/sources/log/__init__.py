"""What an outage log supplies to the other tabs."""

from engine.study.links.sources.log.building import build_from_log
from engine.study.links.sources.log.ids import case_id, life_id
from engine.study.links.sources.log.supply import supply_of

__all__ = ["build_from_log", "case_id", "life_id", "supply_of"]
