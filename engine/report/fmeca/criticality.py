"""A sheet ranked by the criticality number of MIL-STD-1629A."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Ints
from engine.core.formatting import number, whole
from engine.core.i18n import N_, _
from engine.report.blocks import Block, Field, Finding, Listing
from engine.report.fmeca.matrix import Bands, RiskMatrix, risk_matrix
from engine.report.fmeca.wording import Wording, rank_field
from engine.study.fmeca.criticality import ByCriticality
from engine.study.kinds.fmeca.columns import SEVERITY_CLASSES
from engine.study.kinds.fmeca.rankings import CRITICALITY_KEYS


class CriticalityWording(Wording[ByCriticality]):
    needs = N_(
        "A row is ranked once it has a severity class, an effect probability, a mode ratio, a "
        "failure rate and an operating time."
    )
    inputs = ("severity_class", *CRITICALITY_KEYS)

    def findings(self) -> Iterator[Finding]:
        ranked = self.ranked
        first, largest = ranked.order[0], ranked.order[ranked.value[ranked.order].argmax()]
        yield Finding(
            _("Most critical: {names}, in class {severity} with a criticality of {value}.").format(
                names=self.names(np.flatnonzero(ranked.rank == 1)),
                severity=self._class_of(first),
                value=_plain(ranked.value[first]),
            )
        )
        if ranked.rank[largest] > 1:
            text = _("The largest criticality, {value}, is that of {name}, in class {severity}.")
            value, severity = _plain(ranked.value[largest]), self._class_of(largest)
            yield Finding(text.format(value=value, name=ranked.name(largest), severity=severity))

    def fields(self, rows: Ints) -> dict[str, Field]:
        ranked = self.ranked
        summed = _("The sum over the item's ranked modes in this severity class.")
        return {
            "rank": rank_field(ranked.rank, ranked.status, rows),
            "value": Field(_("Criticality"), ranked.value[rows], _plain, self.note()),
            "of_item": Field(_("Item criticality"), ranked.of_item[rows], _plain, summed),
        }

    def blocks(self) -> list[Block]:
        pareto = self.pareto(_("Share of the total criticality, in all classes"))
        return [self.ranking("severity_class"), self._items(), *pareto]

    def matrix(self) -> RiskMatrix:
        ranked, labels = self.ranked, [_(one.label) for one in reversed(SEVERITY_CLASSES)]
        places = np.nan_to_num(len(labels) - ranked.severity_class, nan=-1).astype(np.int64)
        up = Bands.of_decades(_("Criticality"), np.where(ranked.rank > 0, ranked.value, np.nan))
        across = Bands(_("Severity class"), labels, places)
        return risk_matrix(_("Criticality matrix"), across, up, ranked)

    def note(self) -> str:
        return _(
            "Criticality: effect probability β × mode ratio α × failure rate × operating time."
        )

    def method(self) -> list[str]:
        rest = _(
            "After MIL-STD-1629A. It is the number of failures with that effect to expect in the "
            "operating time. Rows are ranked by severity class, I first, and then by criticality. "
            "An item's criticality is the sum over its modes in one class. Rates are taken as "
            "constant and exact."
        )
        return [f"{self.note()} {rest}"]

    def _class_of(self, row: int) -> str:
        return _(SEVERITY_CLASSES[int(self.ranked.severity_class[row]) - 1].label)

    def _items(self) -> Listing:
        ranked, table = self.ranked, self.ranked.table
        groups = table.groups("subsystem", "item", "severity_class")[ranked.order]
        _group, first, modes = np.unique(groups, return_index=True, return_counts=True)
        rows = ranked.order[first]
        order = np.lexsort((-ranked.of_item[rows], ranked.severity_class[rows]))
        rows = rows[order]
        keys = [key for key in ("severity_class", "subsystem", "item") if table.given(key).any()]
        fields = [
            *(self.typed_field(key, rows) for key in keys),
            Field(_("Modes"), modes[order], whole),
            self.fields(rows)["of_item"],
        ]
        return Listing(_("Criticality by item"), fields)


def _plain(value: float) -> str:
    """Criticalities are small, and easier to compare without a power of ten."""
    if 1e-7 <= value < 1e-3:
        return np.format_float_positional(value, 3, fractional=False, trim="-")
    return number(value, 3)
