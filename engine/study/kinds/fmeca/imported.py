"""Mending what a plant's sheet leaves to the reader's eye."""

import numpy as np

from engine.core.arrays import Bools
from engine.core.i18n import in_every_language
from engine.study.kinds.fmeca.rankings import RANKED_BY, RANKINGS, RankedBy
from engine.study.kinds.fmeca.scores import AFTER, BEFORE
from engine.study.kinds.fmeca.table import FmecaTable

_HEADINGS = ("identifier", "subsystem", "item", "function", "rpn", "rpn_after", "kept")


def without_marker(table: FmecaTable) -> tuple[FmecaTable, RankedBy | None]:
    """An export says in a column how it was ranked."""
    kept = table.kept()
    for header in kept.keys() & {RANKED_BY, *in_every_language(RANKED_BY)}:
        for by, title in RANKINGS.items():
            if {title, *in_every_language(title)} & set(kept[header]):
                return table.with_kept({h: kept[h] for h in kept if h != header}), by
    return table, None


def without_idle_formulas(table: FmecaTable) -> FmecaTable:
    """A template's RPN is 0 until the row is scored, and so it is in the rows left over."""
    said = [table.given(c.key) for c in table.columns if c.key not in _HEADINGS]
    left_over = (table.numbers("rpn") == 0) & ~np.any(said, axis=0)
    for texts in table.kept().values():
        left_over &= texts == ""
    for key in ("rpn", "rpn_after"):
        table = table.cleared(key, table.numbers(key) == 0)
    return table.take(~left_over) if left_over.any() else table


def with_modes_continued(table: FmecaTable) -> FmecaTable:
    """A mode's effect and severity are written once for its causes, and so is an item's rate."""
    causes = table.given("cause") & table.given(BEFORE["O"])
    table = _continued(table, causes, ("failure_mode", "effect", BEFORE["S"]))
    return _continued(table, table.given("mode_ratio"), ("failure_rate", "operating_hours"))


def _continued(table: FmecaTable, rows: Bools, shared: tuple[str, ...]) -> FmecaTable:
    """Where all the shared cells are blank, they are those of the item's row above."""
    items = table.groups("subsystem", "item")
    further = rows & (items == np.roll(items, 1))
    further &= ~np.any([table.given(key) for key in shared], axis=0)
    if not further.any():
        return table
    first = np.maximum.accumulate(np.where(further, 0, np.arange(len(table))))
    return table.with_cells({key: table.cells(key).take(first) for key in shared})


def without_repeated_products(table: FmecaTable) -> FmecaTable:
    """An RPN that is the product of its scores is left to them, so that it cannot go stale."""
    for key, scores in (("rpn", BEFORE), ("rpn_after", AFTER)):
        table = table.cleared(key, table.numbers(key) == table.product(scores))
    return table
