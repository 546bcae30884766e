"""A risk matrix: each row of the sheet in the cell of its severity and its likelihood."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import number, span, whole
from engine.core.i18n import _
from engine.report.blocks import Figure
from engine.study.fmeca.ranked import Ranked

MOST_DECADES = 6


@dataclass(frozen=True, eq=False)
class Bands:
    """One side of the matrix, with the worst band last."""

    title: str
    labels: Sequence[str]
    of_row: Ints  # -1 for a row that is in none

    @classmethod
    def of_scores(cls, title: str, scale: Floats, scores: Floats) -> "Bands":
        places = np.where(np.isin(scores, scale), scale.searchsorted(scores), -1)
        return cls(title, list(map(number, scale.tolist())), places)

    @classmethod
    def of_decades(cls, title: str, values: Floats) -> "Bands":
        """The lowest band takes all that is smaller."""
        positive = values[(values > 0) & np.isfinite(values)]
        powers = np.floor(np.log10(positive if len(positive) else np.ones(1)) + 1e-9)
        lowest = max(min(powers.min(), powers.max() - 2), powers.max() - MOST_DECADES + 1)
        edges = 10.0 ** np.arange(lowest + 1, powers.max() + 1)
        labels = [f"< {number(edges[0])}", *(span((low, 10 * low)) for low in edges.tolist())]
        places = edges.searchsorted(values * (1 + 1e-9), side="right")
        return cls(title, labels, np.where(np.isnan(values), -1, places))


@dataclass(frozen=True, eq=False)
class RiskMatrix(Figure):
    across: Bands
    up: Bands
    ranked: Ranked

    def rows_in(self, x: int, y: int) -> Ints:
        """By rank."""
        order = self.ranked.order
        return order.compress((self.across.of_row[order] == x) & (self.up.of_row[order] == y))

    def heat(self, x: int, y: int) -> float:
        return (x + 1) * (y + 1) / (len(self.across.labels) * len(self.up.labels))

    def cell_words(self, x: int, y: int) -> str:
        return "; ".join(f"{s.title}: {s.labels[at]}" for s, at in ((self.across, x), (self.up, y)))

    def lines(self, rows: Ints, most: int, in_full: bool = False) -> list[str]:
        """Rank and name of each row. The last line counts those that have no room."""
        shown = rows if len(rows) <= most else rows[: most - 1]
        ranked = self.ranked
        names = map(ranked.name, shown) if in_full else ranked.table.texts("item")[shown]
        lines = [f"{whole(r)}. {name}" for r, name in zip(ranked.rank[shown], names, strict=True)]
        if len(shown) < len(rows):
            more = _("+{count} more") if len(shown) else _("{count} rows")
            lines.append(more.format(count=whole(len(rows) - len(shown))))
        return lines


def risk_matrix(title: str, across: Bands, up: Bands, ranked: Ranked) -> RiskMatrix:
    note = _("Each row stands with its rank. The darker the cell, the higher the risk.")
    return RiskMatrix(title, across, up, ranked, note=note, aspect=0.62)
