"""The steps of an import that mend what an FMEA form leaves to the reader's eye."""

from dataclasses import dataclass

import numpy as np

from engine.core.formatting import listed
from engine.core.i18n import _
from engine.tables.options import OFF
from engine.tables.recipe.shapes import Shape
from engine.tables.records import Records


class UnusedRows(Shape):
    """A template's spare rows hold a formula that gives an RPN of 0, and perhaps their number."""

    def derive(self, records: Records) -> None:
        if "rpn" not in records.layout.positions or records.options.steps.get("unused") == OFF:
            return
        unused = records.cells["rpn"].values == 0
        for look in records.looks():
            if look.position != records.layout.positions.get("identifier"):
                unused &= np.isin(look.raw.texts, ("", "0"))[look.raw.codes]
        if unused.any():
            words = _("Leave out the unused rows, which hold only an RPN of 0: {rows}.")
            records.guess(words.format(rows=records.listed_rows(unused)), "unused")
            records.take(np.flatnonzero(~unused))


@dataclass(frozen=True)
class WrittenOnce(Shape):
    """Where all the `shared` cells of a row are blank, they are those of the item's row above."""

    shared: tuple[str, ...]
    own: tuple[str, ...]  # the cells that such a row has

    def derive(self, records: Records) -> None:
        cells, name = records.cells, f"{self.shared[0]}_written_once"
        shared = [key for key in self.shared if key in cells]
        if (
            not shared
            or {*self.own, "item"} - cells.keys()
            or records.options.steps.get(name) == OFF
        ):
            return
        if records.header(self.own[-1]) == records.kind.column(self.own[-1]).heading():
            return  # in an export, a blank cell was blank
        items = cells["item"].values
        further = np.r_[False, items[1:] == items[:-1]][: len(items)]
        further &= np.all([cells[key].is_blank for key in shared], axis=0)
        further &= ~np.any([cells[key].is_blank for key in self.own], axis=0)
        if further.any():
            words = _("Take {columns} from the row above, in these rows: {rows}.")
            titles, rows = listed(shared, name=records.title), records.listed_rows(further)
            records.guess(words.format(columns=titles, rows=rows), name)
            first = np.maximum.accumulate(np.where(further, 0, np.arange(len(items))))
            cells.update({key: cells[key].take(first) for key in shared})


SHAPES = (
    UnusedRows(),
    WrittenOnce(("failure_mode", "effect", "severity"), own=("cause", "occurrence_score")),
    WrittenOnce(("failure_rate", "operating_hours"), own=("mode_ratio",)),
)
