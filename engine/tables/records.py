"""What the readers of numbers, dates and words share."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.problems import Place, Problem, warning
from engine.tables.cells import Cells, with_unread
from engine.tables.columns import CellType, Column
from engine.tables.layout import Layout
from engine.tables.options import Question, ReadOptions
from engine.tables.sheet import RawColumn, Sheet
from engine.tables.table import Table
from engine.tables.words import DASHES

_NOTHING = {*DASHES, "*", "n/a", "na", "n.a.", "nan", "nat", "null", "none", "없음", "해당없음"}


@dataclass
class Records:
    """The records of a sheet while they are read, with what is found on the way."""

    name: str
    sheet: Sheet
    layout: Layout
    rows: Ints
    kind: type[Table]
    options: ReadOptions
    raw: dict[str, RawColumn]  # by column key
    cells: dict[str, Cells] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def columns(self, *types: CellType) -> list[Column]:
        return [c for c in self.kind.columns if c.key in self.raw and c.type in types]

    def header(self, key: str) -> str:
        at = self.layout.positions.get(key)
        return key if at is None else self.layout.headers[at]

    def place(self, key: str, row: int | None = None) -> Place:
        words = [self.name]
        if row is not None:
            words.append(_("row {number}").format(number=self.rows[row] + 1))
        at = self.layout.positions.get(key)
        name = _(self.kind.column(key).label) if at is None else self.layout.name(at)
        words.append(_("column “{name}”").format(name=name))
        return Place(column=key, text=", ".join(filter(None, words)))

    def ask(self, problem: Problem, answers: Iterable[tuple[str, ReadOptions]]) -> None:
        self.questions.append(Question(problem, list(answers)))

    def warn(self, code: str, message: str, key: str, remedy: str = "") -> None:
        self.warnings.append(warning(code, message, remedy, self.place(key)))

    def keep_numbers(self, column: Column, values: Floats, unit: str = "") -> None:
        """Given one for each distinct text. In an optional column, "-" and "n/a" are blanks.

        A mistyped number keeps the file's `unit` beside it, so that it converts once it is mended.
        """
        raw = self.raw[column.key]
        texts, blanked = np.full(len(values), "", dtype=object), []
        for at in np.flatnonzero(np.isnan(values)).tolist():
            if column.required or raw.texts[at].casefold() not in _NOTHING:
                text = str(raw.texts[at])
                texts[at] = f"{text} {unit}" if unit and any(map(str.isdigit, text)) else text
            elif raw.texts[at] not in DASHES:
                blanked.append(f"“{raw.texts[at]}”")
        if blanked:
            message = _("These were read as empty cells: {words}.").format(words=listed(blanked))
            self.warn("read_as_empty", message, column.key)
        self.cells[column.key] = with_unread(values, texts).take(raw.codes)
