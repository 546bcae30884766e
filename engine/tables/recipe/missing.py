"""The question about a required column that was not found."""

from collections.abc import Sequence, Set

from engine.core.formatting import listed
from engine.core.i18n import _
from engine.core.problems import Place, Problem
from engine.tables.columns import CellType, Column
from engine.tables.headers import header_unit
from engine.tables.options import Question, ReadOptions, either, option
from engine.tables.recipe.looks import Look
from engine.tables.recipe.naming import reference
from engine.tables.table import Table
from engine.tables.units import conversion, is_age
from engine.tables.words import squashed

_MOST_CANDIDATES = 5


def missing_columns(keys: Set[str], kind: type[Table]) -> list[Column]:
    given = set(keys).union(*(shape.supplies(keys) for shape in kind.shapes))
    return [c for c in kind.columns if c.required and not {c.key, c.unless} & given]


def suits(look: Look, column: Column) -> bool:
    """Whether the values are of the column's type."""
    if column.type is CellType.DATE:
        years = look.numbers
        return look.is_dates or (look.is_whole and bool((abs(years - 2000) < 100).all()))
    if column.type is CellType.NUMBER:
        return look.is_numbers and not look.is_dates
    return look.is_text


def resemblance(look: Look, column: Column) -> int:
    """The length of the longest of the column's names that the header contains."""
    names = map(squashed, (column.key, column.label, _(column.label), *column.spellings))
    header = squashed(look.header)
    return max((len(n) for n in names if n in header and len(n.encode()) > 2), default=0)


def _merit(look: Look, column: Column) -> tuple[int, bool]:
    unit = header_unit(look.header, column)
    fits = is_age(unit) if column.own_unit else bool(unit and conversion(unit, column.unit))
    return resemblance(look, column), fits


def missing_question(
    missing: list[Column],
    unread: list[Look],
    all_headers: Sequence[str],
    options: ReadOptions,
    name: str,
) -> Question:
    """All are named, and the first is asked for."""
    column, key, label = missing[0], missing[0].key, _(missing[0].label)
    candidates = sorted(
        (look for look in unread if suits(look, column)),
        key=lambda look: (*_merit(look, column), column.is_numeric or look.repeats),
        reverse=True,
    )
    headers = [reference(look.position, all_headers) for look in candidates[:_MOST_CANDIDATES]]
    answers = [
        (_("Column “{header}”").format(header=header), options.with_column(key, header))
        for header in headers
    ]
    if not headers:
        every = _("All: {choice}")
        answers = [
            (every.format(choice=_(one.label)), options.with_constant(key, one.value))
            for one in column.choices
        ]
    # Where no header is more like it than the next, none is put first.
    scores = [_merit(look, column) for look in candidates[:3]]
    alike = [header for header, own in zip(headers, scores, strict=False) if own == scores[0]]
    remedy = _("Name it as in {option}.").format(
        option=either(option("--column", key, header) for header in alike or ["HEADER"])
    )
    may_be_constant = not column.is_numeric or not (column.own_unit or headers)
    may_be_constant &= column.type is not CellType.DATE
    if may_be_constant:
        value = column.choices[0].value if column.choices else "VALUE"
        constant = _("If it is the same in every row, use {option}.").format(
            option=option("--set", key, value)
        )
        remedy = f"{remedy} {constant}" if headers else constant
    found = _("Found: {headers}.").format(
        headers=listed(range(len(all_headers)), 20, lambda at: reference(at, all_headers))
    )
    message = _("No column was found for: {columns}.").format(
        columns=listed(_(one.label) for one in missing)
    )
    return Question(
        Problem("missing_column", message, f"{remedy} {found}", Place(column=key, text=name)),
        answers,
        _("Where is “{name}”? Any column can be given a meaning in the box above it.").format(
            name=label
        ),
        constant=key if may_be_constant else "",
    )
