"""The steps of an import that mend what an FMEA form leaves to the reader's eye."""

from dataclasses import dataclass

import numpy as np

from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.problems import Place, Problem
from engine.study.kinds.fmeca.scores import BEFORE
from engine.study.kinds.fmeca.sections import SectionHeadings
from engine.tables.cells import parse_cells
from engine.tables.options import OFF, Question, option
from engine.tables.recipe.looks import Look
from engine.tables.recipe.shapes import Shape
from engine.tables.records import Records

_OTHER_RANKINGS = {"f1", "shape", "source", "severity_class", "failures_per_year"}
_MOST_SCORE = 10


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


class MissingScore(Shape):
    """Asks for the third score where two were read. Only detection can be done without."""

    def derive(self, records: Records) -> None:
        options, cells = records.options, records.cells
        lacking = [key for key in BEFORE.values() if key not in cells]
        if len(lacking) != 1 or cells.keys() & _OTHER_RANKINGS or options.decides(lacking[0]):
            return
        key, numeric = lacking[0], [look for look in records.unread() if look.is_whole]
        fitting = [look for look in numeric if _gives_typed_rpn(records, look, key)]
        if options.steps.get("missing_score") == OFF or (key == BEFORE["D"] and not fitting):
            return
        likely = fitting or [look for look in numeric if look.numbers.max() <= _MOST_SCORE]
        headers = [records.layout.reference(look.position) for look in likely[:5]]
        name = _(records.kind.column(key).label)
        message = _("Two of the three scores were read, but no column was found for “{name}”.")
        remedy = _("Name it as in {option}, or go without it with {without}.").format(
            option=option("--column", key, *headers[:1] or ["HEADER"]),
            without=option("--step", "missing_score", OFF),
        )
        answers = [
            *(
                (_("Column “{header}”").format(header=h), options.with_column(key, h))
                for h in headers
            ),
            (_("The sheet has none"), options.with_step("missing_score", OFF)),
        ]
        asks = _("Where is “{name}”? Any column can be given a meaning in the box above it.")
        problem = Problem(
            "missing_score", message.format(name=name), remedy, Place(text=records.name)
        )
        records.questions.append(Question(problem, answers, asks.format(name=name)))


def _gives_typed_rpn(records: Records, look: Look, key: str) -> bool:
    """Whether, taken as this score, the column makes most typed RPNs the product."""
    if "rpn" not in records.cells:
        return False
    own = parse_cells(records.kind.column(key), look.raw.texts.tolist()).take(look.raw.codes)
    product = np.prod([records.cells.get(one, own).values for one in BEFORE.values()], axis=0)
    typed = records.cells["rpn"].values
    return bool(2 * (product == typed).sum() > (typed > 0).sum())


SHAPES = (
    UnusedRows(),
    SectionHeadings(),
    MissingScore(),
    WrittenOnce(("failure_mode", "effect", "severity"), own=("cause", "occurrence_score")),
    WrittenOnce(("failure_rate", "operating_hours"), own=("mode_ratio",)),
)
