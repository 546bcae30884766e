"""The operating modes as a matrix: a row for each mode and a column for each component.

The study holds them as a list. The matrix is a view of it, and its edits are turned back.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import ClassVar

import numpy as np

from engine.core.formatting import exact
from engine.core.i18n import N_, _, in_every_language
from engine.core.memo import remembered
from engine.core.problems import Place, Problem
from engine.study.kinds.maintenance_columns import distinct, groups
from engine.study.kinds.maintenance_modes import ModeTable
from engine.tables.columns import CellType, Column
from engine.tables.table import Table
from engine.tables.words import folded

MATRIX_FIELD = "mode_matrix"
COPIES = N_("{needed} of {installed}")

# The eight modes of a pumped-storage unit in Kim's paper.
PUMPED_STORAGE_MODES = (
    N_("Generating"),
    N_("Pumping"),
    N_("Quick stop from generating"),
    N_("Normal stop from generating"),
    N_("Emergency stop from generating"),
    N_("Quick stop from pumping"),
    N_("Normal stop from pumping"),
    N_("Emergency stop from pumping"),
)

_LIST_KEYS = tuple(column.key for column in ModeTable.columns)
_CELL_TOOLTIP = N_(
    "How many copies must work in each mode: 1, or 2 of 3 where there are spares. "
    "Blank where the mode does without."
)


class ModeMatrix(Table):
    """It also has the list's columns, unseen, so that a list may be imported or pasted into it."""

    title = N_("Operating modes")
    columns = tuple(replace(one, required=one.key == "mode") for one in ModeTable.columns)
    components: ClassVar[dict[str, str]] = {}  # column key to the component's name


@lru_cache(maxsize=8)
def _matrix_kind(components: tuple[str, ...]) -> type[ModeMatrix]:
    names = {f"needs_{at}": name for at, name in enumerate(components)}
    cells = (
        Column(key, name, CellType.TEXT, _CELL_TOOLTIP, width=7) for key, name in names.items()
    )
    declared = {"columns": (*ModeMatrix.columns, *cells), "components": names}
    return type(ModeMatrix.__name__, (ModeMatrix,), declared)


def is_matrix_cell(column: Column) -> bool:
    return column.tooltip == _CELL_TOOLTIP


def copies_text(needed: str, installed: str) -> str:
    return needed if installed == "1" else _(COPIES).format(needed=needed, installed=installed)


@remembered()
def as_matrix(modes: ModeTable, components: tuple[str, ...]) -> ModeMatrix:
    """A component that only the modes name gets a column too, so that nothing is hidden."""
    modes = modes.take(modes.used_rows())
    kind = _matrix_kind(distinct([*components, *modes.texts("component")]))
    key_of = {folded(name): key for key, name in kind.components.items()}
    installed = _installed(modes)
    rows: dict[int, dict[str, str]] = {}
    for row, mode in enumerate(groups(modes, "mode").tolist()):
        cells = rows.setdefault(mode, {"mode": modes.text(row, "mode")})
        cells["share"] = cells.get("share") or modes.text(row, "share")
        if name := folded(modes.text(row, "component")):
            needed = modes.text(row, "needed") or "1"
            unread = modes.cells("needed").is_unread[row]
            cells[key_of[name]] = needed if unread else copies_text(needed, installed[name])
    keys = [column.key for column in kind.columns]
    return kind.from_rows(keys, ([cells.get(key) for key in keys] for cells in rows.values()))


def as_list(matrix: ModeMatrix, before: ModeTable) -> ModeTable:
    """A new number of copies in any cell holds for the whole column. Every mode gets a name."""
    earlier, installed = _installed(before), {}
    cells = {key: [_read(text) for text in matrix.texts(key)] for key in matrix.components}
    for key, name in matrix.components.items():
        stated = [copies for _needed, copies in cells[key] if copies]
        changed = [copies for copies in stated if copies != earlier.get(folded(name))]
        installed[key] = next(iter([*changed, *stated]), "")
    rows: list[tuple[str, ...]] = []
    used, taken, listed = matrix.used_rows(), set[str](), matrix.given("component")
    inserted = used.sum() == len(distinct(before.texts("mode")))  # else blank rows were cleared
    for row in np.flatnonzero(used | inserted).tolist():
        if listed[row]:
            rows.append(tuple(matrix.text(row, key) for key in _LIST_KEYS))
            continue
        mode = _free_name(matrix.text(row, "mode"), row, taken)
        needs = [
            (name, cells[key][row][0], installed[key])
            for key, name in matrix.components.items()
            if cells[key][row][0]
        ]
        rows += [(mode, matrix.text(row, "share"), *need) for need in needs or [("", "", "")]]
    return ModeTable.from_rows(_LIST_KEYS, rows)


def pumped_storage_template(components: Sequence[str]) -> ModeTable:
    """The eight modes with equal shares, each needing everything until the user says less."""
    rows = ((_(mode), name) for mode in PUMPED_STORAGE_MODES for name in components or [""])
    return ModeTable.from_rows(("mode", "component"), rows)


def in_matrix(
    problems: Sequence[Problem], modes: ModeTable, matrix: ModeMatrix
) -> Iterator[Problem]:
    """The list's problems, each moved to its cell of the matrix."""
    key_of = {folded(name): key for key, name in matrix.components.items()}
    row_of = {folded(name): row for row, name in enumerate(matrix.texts("mode"))}
    for problem in problems:
        row, column = problem.place.row, problem.place.column
        if problem.place.table != "modes":
            continue
        if row is None:
            yield replace(problem, place=Place(table=MATRIX_FIELD))
            continue
        if column not in ("mode", "share"):
            column = key_of.get(folded(modes.text(row, "component")), "")
        if not column:
            remedy = _("Enter 1 under each component that it needs.")
            problem = replace(problem, message=_("This mode needs no component."), remedy=remedy)
        elif problem.code == "not_a_number" and column != "share":
            problem = replace(problem, remedy=_("Write 1, or 2 of 3, or clear the cell."))
        place = matrix.place(row_of[folded(modes.text(row, "mode"))], column or "mode")
        yield replace(problem, place=replace(place, item=problem.place.item, table=MATRIX_FIELD))


def _installed(modes: ModeTable) -> dict[str, str]:
    """The copies of each component, as text: those stated, or else the most that are needed."""
    names, most = list(map(folded, modes.texts("component"))), dict[str, float]()
    for name, needed in zip(names, modes.needed().tolist(), strict=True):
        most[name] = max(most.get(name, 1), needed)
    found = {name: exact(count) for name, count in most.items()}
    for row in np.flatnonzero(modes.given("installed"))[::-1].tolist():
        found[names[row]] = modes.text(row, "installed")
    return found


def _read(text: str) -> tuple[str, str]:
    """Needed and installed. What cannot be read stays under needed, where it is marked."""
    for form in (COPIES, *in_every_language(COPIES), "{needed}/{installed}"):
        pattern = form.replace(" ", "").format(
            needed=r"(?P<needed>\d+)", installed=r"(?P<installed>\d+)"
        )
        if found := re.fullmatch(pattern, text.replace(" ", ""), re.IGNORECASE):
            return found["needed"], found["installed"]
    return {"0": "", "-": "", "o": "1", "○": "1", "●": "1", "✓": "1"}.get(text.lower(), text), ""


def _free_name(typed: str, row: int, taken: set[str]) -> str:
    wanted = typed or _("Mode {number}").format(number=row + 1)
    names = (wanted if n == 1 else f"{wanted} {n}" for n in range(1, len(taken) + 2))
    name = next(name for name in names if folded(name) not in taken)
    taken.add(folded(name))
    return name
