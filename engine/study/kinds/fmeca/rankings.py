"""The four ways to rank a sheet, and which of them its cells allow."""

from typing import Literal, TypeAlias

import numpy as np

from engine.core.arrays import Bools
from engine.core.i18n import N_
from engine.study.kinds.fmeca.factors import FACTOR_KEYS
from engine.study.kinds.fmeca.scores import BEFORE
from engine.tables.table import Table

RankedBy: TypeAlias = Literal["ioc", "rpn", "criticality", "loss"]
Measure: TypeAlias = Literal["mwh", "money", "hours", "failures"]

RANKED_BY = N_("Ranked by")
RANKINGS: dict[RankedBy, str] = {
    "ioc": N_("IOC"),
    "rpn": N_("RPN"),
    "criticality": N_("Criticality"),
    "loss": N_("Expected loss"),
}
LOSS_KEYS: dict[Measure, str] = {"mwh": "loss_mwh", "money": "loss_cost", "hours": "loss_hours"}
LIFE_KEYS = (
    *("source", "shape", "scale_years", "rated_life_years", "rated_percent"),
    *("running_share", "last_overhaul", "age_years"),
)
CRITICALITY_KEYS = ("effect_probability", "mode_ratio", "failure_rate", "operating_hours")


def rows_ready(table: Table) -> dict[RankedBy, int]:
    """How many rows have the cells that each ranking needs, sound or not. The first wins a tie."""

    def some(*keys: str) -> Bools:
        return np.asarray(np.any([table.given(key) for key in keys], axis=0))

    def every(*keys: str) -> Bools:
        return np.asarray(np.all([table.given(key) for key in keys], axis=0))

    has_severity = some("severity") | every(*FACTOR_KEYS)
    ready: dict[RankedBy, Bools] = {
        "criticality": every("severity_class", *CRITICALITY_KEYS),
        "rpn": every(BEFORE["S"], BEFORE["O"]) | some("rpn"),
        "loss": some("source", "failures_per_year", "failure_rate") & some(*LOSS_KEYS.values()),
        "ioc": some("source", "shape") & some("age_years", "last_overhaul") & has_severity,
    }
    return {by: int(rows.sum()) for by, rows in ready.items()}


def starting_ranking(table: Table) -> RankedBy:
    """IOC where a row has a life of its own, and else the one that ranks most rows."""
    ready = rows_ready(table)
    if table.given("shape").any():
        return "ioc"
    if any(ready.values()):
        return max(ready, key=ready.__getitem__)
    begun: dict[RankedBy, tuple[str, ...]] = {
        "criticality": ("severity_class", "mode_ratio"),
        "rpn": (BEFORE["O"], BEFORE["D"]),
        "loss": ("failures_per_year", *LOSS_KEYS.values()),
    }
    return next(
        (by for by, keys in begun.items() if any(table.given(k).any() for k in keys)), "ioc"
    )
