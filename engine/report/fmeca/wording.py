"""What each way of ranking has to say, and the parts that they share."""

import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import listed, number, percent, span, whole
from engine.core.i18n import N_, _, ngettext
from engine.report.blocks import Block, Field, Finding, Listing
from engine.report.charts import Axis, Bars, Chart, Line, Points, Series
from engine.report.fmeca.matrix import RiskMatrix
from engine.report.fmeca.worded import Worded
from engine.study.fmeca.checks import Status
from engine.study.fmeca.ranked import Ranked
from engine.study.fmeca.ranking import doubts_of
from engine.study.fmeca.rates import Observed
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.model import Study

R = TypeVar("R", bound=Ranked)

STATUS_WORDS = {
    Status.BAD_CELL: N_("bad cell"),
    Status.SOURCE_DELETED: N_("source deleted"),
    Status.NO_FIT: N_("no fit yet"),
    Status.UNSCORED: N_("to be scored"),
    Status.NO_LIFE: N_("needs a life"),
    Status.NO_AGE: N_("needs an age"),
    Status.NO_CLASS: N_("needs a class"),
    Status.NO_FIGURES: N_("needs figures"),
    Status.NO_RATE: N_("needs a rate"),
    Status.NO_LOSS: N_("needs a loss"),
}
ROWS_IN_RANKING = 20
ROWS_IN_CHART = 15
DOUBTS_SHOWN = 2
ALL_ROWS = 100_000


@dataclass(frozen=True, eq=False)
class Wording(Generic[R]):
    """Findings, blocks and matrix are asked for only once a row is ranked."""

    needs: ClassVar[str]  # what a row must have, marked with `N_`
    inputs: ClassVar[tuple[str, ...]]  # the columns that are printed beside the results

    study: Study
    sheet: FmecaSheet
    ranked: R

    def findings(self) -> Iterator[Finding]:
        """The headline first."""
        raise NotImplementedError

    def fields(self, rows: Ints) -> dict[str, Field]:
        """The computed columns by key, with the rank first and its value next."""
        raise NotImplementedError

    def blocks(self) -> list[Block]:
        raise NotImplementedError

    def matrix(self) -> RiskMatrix | None:
        return None

    def method(self) -> list[str]:
        raise NotImplementedError

    def note(self) -> str:
        """Stands under the tables."""
        return ""

    def names(self, rows: Ints) -> str:
        return row_names(self.sheet.table, rows)

    def doubts(self) -> Iterator[Finding]:
        """Those of the data behind the highest rows. The section's warnings have them all."""
        rows = defaultdict(list)
        for row, doubt in doubts_of(self.study, self.ranked):
            rows[doubt.message].append(row)
        said = (f"{self.names(np.array(rows[m]))}: {m}" for m in list(rows)[:DOUBTS_SHOWN])
        if rows:
            yield Finding(" ".join(said), "caution")

    def name_field(self, rows: Ints) -> Field:
        return Field(_("Item"), Worded(len(rows), lambda at: self.ranked.name(rows[at])))

    def typed_field(self, key: str, rows: Ints) -> Field:
        table = self.sheet.table
        values = table.cells(key).values[rows]
        return Field(table.column(key).heading(), values, tooltip=_(table.column(key).tooltip))

    def listing(self, title: str, rows: Ints, *fields: Field, note: str = "") -> Listing:
        """Of these rows, each with its rank and its name."""
        rank = rank_field(self.ranked.rank, self.ranked.status, rows)
        return Listing(title, [rank, self.name_field(rows), *fields], note)

    def ranking(self, *keys: str) -> Listing:
        """With these typed columns before the results."""
        order = self.ranked.order
        rows = order[:ROWS_IN_RANKING]
        results = [field for key, field in self.fields(rows).items() if key != "rank"]
        title = _("Ranking") if len(rows) == len(order) else _("Top of the ranking")
        typed = (self.typed_field(key, rows) for key in keys)
        return self.listing(title, rows, *typed, *results, note=self.note())

    def pareto(self, title: str) -> list[Chart]:
        """The largest values as shares of all, with their running total."""
        order = self.ranked.order
        order = order[np.argsort(-self.ranked.value[order], kind="stable")]
        values = self.ranked.value[order]
        if not 0 < values.sum() < np.inf:
            return []
        shares = values / values.sum()
        note = _("{count} of the {ranked} ranked rows make up 80% of the total.").format(
            count=whole(int(np.cumsum(shares).searchsorted(0.8 - 1e-9)) + 1),
            ranked=whole(len(order)),
        )
        shares, at = shares[:ROWS_IN_CHART], np.arange(min(len(order), ROWS_IN_CHART))
        series: list[Series] = [
            Bars(0, shares, at - 0.35, at + 0.35, _("Share")),
            Line(np.cumsum(shares), at, _("Running total"), 1, "solid"),
            Points(np.cumsum(shares), at, "", 1, "circle", 6),
        ]
        across = Axis(title, low=0, format=percent)
        return [Chart(_("Pareto chart"), across, self.rows_axis(order[at]), series, note=note)]

    def rows_axis(self, rows: Ints) -> Axis:
        names = [shortened(self.ranked.name(row), 48) for row in rows.tolist()]
        return Axis("", low=-0.6, high=len(rows) - 0.4, categories=names)


def row_names(table: FmecaTable, rows: Ints) -> str:
    return listed(rows.tolist(), 3, table.row_name)


def rank_field(rank: Floats, status: Ints, rows: Ints) -> Field:
    """A row with no rank says why."""
    shown = rank[rows].astype(object)
    for reason, words in STATUS_WORDS.items():
        shown[status[rows] == reason] = _(words)
    return Field(_("Rank"), shown, whole, _("Rank 1 is maintained first."), rank_heat(rank)[rows])


def rank_heat(rank: Floats) -> Floats:
    """1 for the first rank and 0 for the last. It falls fastest at the top, where ranks matter."""
    last = max(int(np.count_nonzero(~np.isnan(rank))), 2)
    return np.asarray(1 - np.log(rank) / np.log(last))


def unranked_words(ranked: Ranked) -> str:
    counts = ranked.unranked
    total = sum(counts.values())
    text = ngettext(
        "{count} row is not ranked ({reasons}).", "{count} rows are not ranked ({reasons}).", total
    )
    reasons = "; ".join(f"{_(STATUS_WORDS[s])}: {whole(count)}" for s, count in counts.items())
    return text.format(count=whole(total), reasons=reasons) if total else ""


def observed_field(observed: Observed, rows: Ints) -> dict[str, Field]:
    """Nothing where no row is linked."""
    if np.isnan(observed.rate).all():
        return {}
    tooltip = _("The linked data set's failures over the years that it watched.")
    return {"observed": Field(_("Observed a year"), observed.rate[rows], two_digits, tooltip)}


def two_digits(value: float) -> str:
    return number(value, 2)


def spans(low: Floats, high: Floats, digits: int) -> Sequence[str]:
    def text(at: int) -> str:
        return f"({span((low[at], high[at]), digits)})" if low[at] < high[at] else ""

    return Worded(len(low), text)


def shortened(name: str, most: int) -> str:
    return name if len(name) <= most else textwrap.wrap(name, most - 1)[0] + "…"
