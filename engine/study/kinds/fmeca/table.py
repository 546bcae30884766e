"""The FMECA sheet's table. What is typed in a row always wins over what is derived."""

from collections.abc import Iterator, Mapping
from typing import Self

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.i18n import N_, _
from engine.study.kinds.fmeca.ages import ages_in
from engine.study.kinds.fmeca.columns import COLUMNS
from engine.study.kinds.fmeca.forms import form_in
from engine.study.kinds.fmeca.scores import AFTER, BEFORE
from engine.study.kinds.fmeca.shapes import SHAPES
from engine.tables.cells import WITHHELD
from engine.tables.checks import Fault
from engine.tables.forms import Form
from engine.tables.kept import KeepingTable

MOST_RATIO = 1.005  # ratios are rounded


class FmecaTable(KeepingTable):
    """A row that lacks what its ranking needs is no error: it waits, unranked."""

    title = N_("FMECA sheet")
    columns = COLUMNS
    shapes = SHAPES

    @classmethod
    def form_in(cls, top: Mapping[int, list[str]]) -> Form | None:
        return form_in(top, cls)

    def row_name(self, row: int) -> str:
        """The item, with as much more as tells it from the other rows."""
        details, alike = [], np.ones(len(self), bool)
        detail = "failure_mode" if self.text(row, "failure_mode") else "subsystem"
        for known, key in (("item", detail), (detail, "cause")):
            codes = self.cells(known).categories[1]
            alike &= codes == codes[row]
            if np.count_nonzero(alike) > 1 and self.text(row, key):
                details.append(self.text(row, key))
        item = self.text(row, "item")
        return " ".join((f"{item} ({': '.join(details)})" if details else item).split())

    def groups(self, *keys: str) -> Ints:
        """A number from 0 for each row, equal where these columns of text are."""
        group = np.zeros(len(self), np.int64)
        for key in keys:
            texts, codes = self.cells(key).categories
            group = np.unique(group * len(texts) + codes, return_inverse=True)[1]
        return group

    def product(self, scores: Mapping[str, str]) -> Floats:
        """S × O × D, or S × O where no row has a detection score. Later blanks are as before."""
        scales = [scale for scale in BEFORE if scale != "D" or self.given(BEFORE["D"]).any()]
        factors = (
            np.where(self.given(scores[s]), self.numbers(scores[s]), self.numbers(BEFORE[s]))
            for s in scales
        )
        scored = np.any([self.given(key) for key in scores.values()], axis=0)
        with np.errstate(all="ignore"):
            return np.where(scored, np.prod(list(factors), axis=0), np.nan)

    def cleared(self, key: str, rows: Bools) -> Self:
        at = np.flatnonzero(rows)
        return self.with_texts(at, {key: [""] * len(at)}) if len(at) else self

    def faults(self) -> Iterator[Fault]:
        yield from self._life_faults()
        yield from self._ratio_faults()
        texts, codes = self.cells("unit_ages").categories
        yield Fault(
            np.array(
                [text not in ("", WITHHELD) and ages_in(text) is None for text in texts], bool
            )[codes],
            "unit_ages",
            "not_a_number",
            _("“{value}” is not a list of ages."),
            _("Write the years with semicolons between them, as in 4.2; 0.5; ?"),
        )
        for key, scores in (("rpn", BEFORE), ("rpn_after", AFTER)):
            yield Fault(
                np.abs(self.numbers(key) - self.product(scores)) > 1e-6,
                key,
                "rpn_disagrees",
                _("The typed RPN, {value}, is not the product of the scores, which is used."),
                _("Correct the scores, or clear the typed RPN."),
                is_error=False,
            )

    def _ratio_faults(self) -> Iterator[Fault]:
        """A mode that stands in several rows, one for each of its effects, counts once."""
        ratio = self.numbers("mode_ratio")
        sound = (ratio > 0) & (ratio <= 1)
        if not sound.any():
            return
        item, ratio = self.groups("subsystem", "item"), np.where(sound, ratio, 0)
        mode = self.groups("subsystem", "item", "failure_mode") + 1j * ratio
        counted = ~self.given("failure_mode")
        counted[np.unique(mode, return_index=True)[1]] = True
        yield Fault(
            sound & (np.bincount(item, ratio * counted)[item] > MOST_RATIO),
            "mode_ratio",
            "ratios_above_one",
            _("This item's mode ratios add to more than 1."),
            _("Lower them, or give different items different names."),
        )

    def _life_faults(self) -> Iterator[Fault]:
        shape, scale, rated = map(self.given, ("shape", "scale_years", "rated_life_years"))
        linked = self.given("source")
        yield Fault(
            (scale | rated) & ~shape,
            "shape",
            "missing_value",
            _("A scale or a rated life needs a shape."),
            _("Enter one: 1 for random failure, 2 to 4 for wear-out."),
        )
        yield Fault(
            shape & ~(scale | rated),
            "scale_years",
            "missing_value",
            _("A shape needs a scale or a rated life."),
            _("Enter one of them, or clear the shape."),
        )
        for rows, key, winner in (
            (linked & shape & (scale | rated), "source", "shape"),
            (scale & rated, "rated_life_years", "scale_years"),
            (self.given("age_years") & self.given("last_overhaul"), "last_overhaul", "age_years"),
        ):
            name = _(self.column(winner).label)
            message = _("This cell is not used, because “{column}” is typed.").format(column=name)
            remedy = _("Clear the one that you do not mean.")
            yield Fault(rows, key, "overridden", message, remedy, is_error=False)
