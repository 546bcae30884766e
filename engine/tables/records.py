"""What the readers of numbers, dates and words share."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.formatting import listed, listed_rows
from engine.core.i18n import _
from engine.core.problems import Place, Problem, warning
from engine.tables.cells import Cells, with_unread
from engine.tables.columns import CellType, Column
from engine.tables.layout import Layout
from engine.tables.options import OFF, Header, Question, ReadOptions, Step
from engine.tables.recipe.looks import Look
from engine.tables.recipe.naming import position_of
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
    steps: list[Step] = field(default_factory=list)
    derived: dict[str, str] = field(default_factory=dict)  # a key to that of its source
    units: dict[str, str] = field(default_factory=dict)  # in the file
    told_units: dict[str, str] = field(default_factory=dict)  # by a shape, before all others
    money: dict[str, int] = field(default_factory=dict)  # as `Imported.money`
    currency: str = ""  # as `Imported.currency`
    filtered: set[int] = field(default_factory=set)  # positions by which rows were chosen
    _looks: dict[int, Look] = field(default_factory=dict)

    def take(self, rows: Ints) -> None:
        """Leaves rows out, repeats them or puts them in another order."""
        self.rows, self._looks = self.rows[rows], {}
        self.raw = {key: raw.take(rows) for key, raw in self.raw.items()}
        self.cells = {key: cells.take(rows) for key, cells in self.cells.items()}

    def leave_unread(self, key: str) -> None:
        del self.raw[key]
        positions = {own: at for own, at in self.layout.positions.items() if own != key}
        self.layout = replace(self.layout, positions=positions)

    def position(self, header: Header) -> int:
        return position_of(header, self.layout.headers, self.name)

    def look(self, position: int) -> Look:
        """A column of the file, in the rows that are left."""
        if position not in self._looks:
            raw = self.sheet.columns[position].take(self.rows)
            self._looks[position] = Look(position, self.layout.headers[position], raw)
        return self._looks[position]

    def as_read(self, position: int) -> Look:
        """As `look`, with merged cells filled in."""
        key = next((k for k, at in self.layout.positions.items() if at == position), "")
        look = self.look(position)
        return replace(look, raw=self.raw[key]) if key in self.raw else look

    def looks(self) -> list[Look]:
        return [self.look(position) for position in range(len(self.layout.headers))]

    def unread(self) -> list[Look]:
        """The unread columns that hold anything, and are neither ignored nor asked about."""
        settled = self.layout.ignored | {question.position for question in self.questions}
        looks = (self.look(at) for at in self.layout.unread if at not in settled)
        return [look for look in looks if look.words]

    def is_open(self, key: str) -> bool:
        """Whether the file gives no such column, and the recipe says nothing of it."""
        return not (key in self.raw or key in self.cells or self.options.decides(key))

    def is_asked(self, key: str) -> bool:
        return any(question.problem.place.column == key for question in self.questions)

    def guess(self, words: str, name: str) -> None:
        """Tells of a step that was not asked for, and that `ReadOptions.steps` can turn off."""
        self.steps.append(Step(words, self.options.with_step(name, OFF), is_guessed=True))

    def tell_derived(self, words: str, source: str, *keys: str) -> None:
        """Tells of columns that were made from the column `source`."""
        without = None
        if any(one.key == source for shape in self.kind.shapes for one in shape.columns):
            without = self.options.without_choices_for(source)
            if source in self.layout.positions:
                without = without.ignoring(self.layout.reference(self.layout.positions[source]))
        self.steps.append(Step(words, without, is_guessed=not self.options.decides(source)))
        self.derived |= dict.fromkeys(keys, source)

    def listed_rows(self, rows: Bools, most: int = 8) -> str:
        return listed_rows(np.unique(self.rows[rows] + 1).tolist(), most)

    def columns(self, *types: CellType) -> list[Column]:
        return [c for c in self.kind.columns if c.key in self.raw and c.type in types]

    def header(self, key: str) -> str:
        at = self.layout.positions.get(key)
        return key if at is None else self.layout.headers[at]

    def title(self, key: str) -> str:
        """The file's header of a column, or else its label."""
        at = self.layout.positions.get(self.derived.get(key, key))
        is_own = at is None or key in self.layout.stacked
        return _(self.kind.column(key).label) if is_own else self.layout.name(at or 0)

    def place(self, key: str, row: int | None = None) -> Place:
        return Place(column=key, text=self._where(self.title(key), row))

    def place_of(self, position: int | None) -> Place:
        """Of a column of the file, or of the whole file."""
        return Place(text=self._where("" if position is None else self.layout.name(position)))

    def _where(self, column: str, row: int | None = None) -> str:
        words = [self.name]
        if row is not None:
            words.append(_("row {number}").format(number=self.rows[row] + 1))
        if column:
            words.append(_("column “{name}”").format(name=column))
        return ", ".join(filter(None, words))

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
