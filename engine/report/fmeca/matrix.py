"""A risk matrix: each row of the sheet in the cell of its severity and its likelihood."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import listed, number, span, whole
from engine.core.i18n import _
from engine.report.blocks import Figure
from engine.study.fmeca.ranked import Ranked

MOST_DECADES = 6
NO_RANK = "?"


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
        """By rank, and then those that have a place here but no rank."""
        rows = np.flatnonzero((self.across.of_row == x) & (self.up.of_row == y))
        return rows[np.argsort(self.ranked.rank[rows], kind="stable")]

    def heat(self, x: int, y: int) -> float:
        return (x + 1) * (y + 1) / (len(self.across.labels) * len(self.up.labels))

    def cell_words(self, x: int, y: int) -> str:
        return "; ".join(f"{s.title}: {s.labels[at]}" for s, at in ((self.across, x), (self.up, y)))

    def lines(self, rows: Ints, most: int, in_full: bool = False) -> list[str]:
        """Rank and name of each row. The last line counts those that have no room."""
        shown = rows if len(rows) <= most else rows[: most - 1]
        is_roomy = not in_full and 2 * len(rows) <= most
        lines = [line for row in shown.tolist() for line in self._lines(row, in_full, is_roomy)]
        if len(shown) < len(rows):
            more = _("+{count} more") if len(shown) else _("{count} rows")
            lines.append(more.format(count=whole(len(rows) - len(shown))))
        return lines

    def _lines(self, row: int, in_full: bool, is_roomy: bool) -> list[str]:
        """A short line may be cut, so it begins with what tells the row from its item's others."""
        table, rank = self.ranked.table, self.ranked.rank[row]
        item, mode = table.text(row, "item"), table.text(row, "failure_mode")
        name, lead = self.ranked.name(row), NO_RANK if np.isnan(rank) else f"{whole(rank)}."
        if mode and is_roomy:
            return [f"{lead} {item}", mode]
        return [
            f"{lead} {mode} ({item})" if mode and name != item and not in_full else f"{lead} {name}"
        ]


def risk_matrix(title: str, across: Bands, up: Bands, ranked: Ranked) -> RiskMatrix:
    note = _("Each row stands with its rank. The darker the cell, the higher the risk.")
    note = " ".join([note, *unranked_notes(across, up, ranked)])
    return RiskMatrix(title, across, up, ranked, note=note, aspect=0.62)


def unranked_notes(across: Bands, up: Bands, ranked: Ranked) -> Iterator[str]:
    placed = (across.of_row >= 0) & (up.of_row >= 0)
    if (placed & np.isnan(ranked.rank)).any():
        yield _("{mark} marks a row with no rank.").format(mark=NO_RANK)
    if len(left_out := np.flatnonzero(~placed & ranked.table.used_rows())):
        text = _("Left out, for want of a sound score or figure: {names}.")
        yield text.format(names=listed(left_out.tolist(), 3, ranked.name))
