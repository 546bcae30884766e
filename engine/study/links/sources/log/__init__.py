"""What an outage log supplies to the other tabs."""

from typing import TYPE_CHECKING

from engine.core.exports import on_first_use

if TYPE_CHECKING:
    from engine.study.links.sources.log.building import build_from_log
    from engine.study.links.sources.log.ids import case_id, life_id
    from engine.study.links.sources.log.supply import supply_of
else:
    __getattr__ = on_first_use(__name__, "building", "ids", "supply")

__all__ = ["build_from_log", "case_id", "life_id", "supply_of"]
