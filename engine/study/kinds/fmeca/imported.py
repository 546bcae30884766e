"""What an imported sheet holds that is no input: the marker of an export, and worked-out RPNs."""

import numpy as np

from engine.core.i18n import in_every_language
from engine.study.kinds.fmeca.rankings import RANKED_BY, RANKINGS, RankedBy
from engine.study.kinds.fmeca.scores import AFTER, BEFORE, ScoreTable
from engine.study.kinds.fmeca.table import FmecaTable


def without_marker(table: FmecaTable) -> tuple[FmecaTable, RankedBy | None]:
    """An export says in a column how it was ranked."""
    kept = table.kept()
    for header in kept.keys() & {RANKED_BY, *in_every_language(RANKED_BY)}:
        for by, title in RANKINGS.items():
            if {title, *in_every_language(title)} & set(kept[header]):
                return table.with_kept({h: kept[h] for h in kept if h != header}), by
    return table, None


def without_repeated_products(table: FmecaTable, scales: ScoreTable) -> FmecaTable:
    """An RPN that is the product of sound scores is left to them, so that it cannot go stale."""
    sound = table.given("item")
    for key, scores in (("rpn", BEFORE), ("rpn_after", AFTER)):
        for scale, own in scores.items():
            sound = sound & (~table.given(own) | np.isin(table.numbers(own), scales.scores(scale)))
        typed = table.numbers(key)  # a formula gives 0 until its row is scored
        table = table.cleared(key, ((typed == table.product(scores)) & sound) | (typed == 0))
    return table
