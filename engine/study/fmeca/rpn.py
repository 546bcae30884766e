"""Ranking by the risk priority number, and what the linked records say of the scores."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.memo import remembered
from engine.fmeca.criticality import ranks, ranks_if_alone_changed
from engine.study.fmeca.checks import Checked, Status
from engine.study.fmeca.ranked import Ranked
from engine.study.fmeca.rates import Observed, observed_rates
from engine.study.kinds.fmeca.scores import AFTER, BEFORE
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.model import Item

TOP_SEVERITY = 0.9  # of the scale: 9 and 10, or 5
FAR_APART = 0.2  # of the scale: two scores in ten, or one in five


@dataclass(frozen=True, eq=False)
class ByRpn(Ranked):
    by = "rpn"

    after: Floats  # the RPN once the row's action is done
    most_severe: Ints  # by rank
    observed: Observed
    earned: Floats  # the occurrence score of the observed rate
    earned_rank: Floats  # the row's rank if it alone took that score
    misplaced: Ints  # rows whose score the records rule out, those that move furthest first


@remembered()
def by_rpn(sheet: FmecaSheet, sources: tuple[Item, ...]) -> ByRpn:
    table, scales = sheet.table, sheet.score_scales
    has_scores = table.given(BEFORE["O"]).any()
    checked = Checked.of(sheet, sources, tuple(BEFORE.values()) if has_scores else ("rpn",))
    rpn = np.where(
        checked.bad, np.nan, table.product(BEFORE) if has_scores else table.numbers("rpn")
    )
    rank = ranks(rpn)
    after = table.product(AFTER)
    for scale, key in AFTER.items():
        after[table.given(key) & ~np.isin(table.numbers(key), scales.scores(scale))] = np.nan
    rescored = np.any([table.given(key) for key in AFTER.values()], axis=0)
    after = np.where(rescored, after, table.numbers("rpn_after"))
    severity = table.numbers("severity")
    is_top = (severity >= TOP_SEVERITY * scales.top("S")) & (severity <= scales.top("S"))
    severe = np.flatnonzero(is_top)

    observed, scored = observed_rates(table, sources), checked.sound(BEFORE["O"])
    earned, least, most = map(scales.score_of_rate, (observed.rate, observed.low, observed.high))
    earned_rank = ranks_if_alone_changed(rpn, rpn / scored * earned)
    gap = np.maximum(least - scored, scored - most)
    far = np.flatnonzero((gap >= FAR_APART * scales.top("O")) & ~np.isnan(rank))
    return ByRpn(
        table,
        rpn,
        rank,
        checked.status({Status.UNSCORED: np.isnan(rpn)}),
        np.isin(np.arange(len(table)), far),
        checked.problems(observed.refusals),
        after,
        severe[np.argsort(rank[severe], kind="stable")],
        observed,
        earned,
        earned_rank,
        far[np.argsort(-np.abs(rank - earned_rank)[far], kind="stable")],
    )
