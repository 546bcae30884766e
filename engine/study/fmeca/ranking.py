"""A sheet ranked in the way that it has chosen."""

from collections.abc import Callable
from dataclasses import dataclass

from engine.core.problems import Problem
from engine.study.fmeca.checks import linked_sources
from engine.study.fmeca.criticality import by_criticality
from engine.study.fmeca.ioc import FmecaResult, analyse_sheet
from engine.study.fmeca.loss import by_loss
from engine.study.fmeca.ranked import Ranked
from engine.study.fmeca.rpn import ByRpn, by_rpn
from engine.study.kinds.fmeca.rankings import RankedBy
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.links.feed import inherited_doubts
from engine.study.links.lives import life_of
from engine.study.model import Item, Study


@dataclass(frozen=True, eq=False)
class ByIoc(Ranked):
    by = "ioc"

    detail: FmecaResult

    @classmethod
    def of(cls, found: FmecaResult) -> "ByIoc":
        now, rows = found.now, found.rows
        return cls(rows.table, now.ioc, now.rank, rows.status, rows.linked, found.problems, found)


def rank_sheet(study: Study, sheet: FmecaSheet, by: RankedBy | None = None) -> Ranked:
    """Never refuses: a row that cannot be ranked has NaN, and its status says why."""
    sheet = sheet.priced(study).changed(ranked_by=by or sheet.ranking)
    return _RANKERS[sheet.ranking](sheet, linked_sources(study, sheet))


def scores_of(study: Study, sheet: FmecaSheet) -> ByRpn:
    """The ranking by RPN, which the actions and the risk matrix use whatever the sheet's own."""
    return by_rpn(sheet.changed(ranked_by="rpn"), linked_sources(study, sheet))


def doubts_of(study: Study, ranked: Ranked) -> list[tuple[int, Problem]]:
    """The doubts of each linked data set, with the highest row that rests on it, by rank."""
    rows = ranked.order[ranked.uses_link[ranked.order]]
    links = ranked.table.texts("source")[rows].tolist()
    found = []
    for link in dict.fromkeys(links):
        if source := study.find(Item, link):
            doubts = (*life_of(source).doubts, *inherited_doubts(study, source))
            found += [(int(rows[links.index(link)]), doubt) for doubt in doubts]
    # An observed rate is no fit, and its range already allows for few failures.
    return [pair for pair in found if ranked.by != "rpn" or pair[1].code != "few_failures"]


def _by_ioc(sheet: FmecaSheet, sources: tuple[Item, ...]) -> ByIoc:
    return ByIoc.of(analyse_sheet(Study(items=sources), sheet))


_RANKERS: dict[RankedBy, Callable[[FmecaSheet, tuple[Item, ...]], Ranked]] = {
    "ioc": _by_ioc,
    "rpn": by_rpn,
    "criticality": by_criticality,
    "loss": by_loss,
}
