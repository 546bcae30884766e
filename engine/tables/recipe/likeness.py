"""How much a sheet is like a kind of table, by its headers and by its values."""

from engine.tables.cells import choice_named
from engine.tables.columns import CellType, Column
from engine.tables.header_rows import REQUIRED_WORTH
from engine.tables.recipe.looks import Look, Survey
from engine.tables.recipe.missing import missing_columns, resemblance, suits
from engine.tables.table import Table
from engine.tables.words import truths


def likeness(survey: Survey, kind: type[Table]) -> int:
    """A header counts where its values agree. A complete table counts for more."""
    read = {key for key in survey.positions if _agrees(survey[key], kind.column(key))}
    missing = missing_columns(read, kind)
    derived = [one for one in kind.columns if one.required and one not in missing]
    score = REQUIRED_WORTH * len(derived) + sum(not kind.column(key).required for key in read)
    score += sum(shape.likeness(survey) for shape in kind.shapes)
    score -= 2 * (kind.bare_column in survey.guessed and bool(survey[kind.bare_column].header))
    unread = list(survey.unread())
    if not missing:
        # A lone "Hours" among ten unread columns says little.
        return score + REQUIRED_WORTH - min(REQUIRED_WORTH + 1, len(unread) // (2 * len(read) or 1))
    for column in missing:
        fitting = [look for look in unread if suits(look, column)]
        if any(resemblance(look, column) for look in fitting):
            score += 1
        elif not fitting and column.is_numeric:
            score -= REQUIRED_WORTH
    return max(0, score - 2)


def _agrees(look: Look, column: Column) -> bool:
    if not look.words or column.type is CellType.TEXT:
        return not look.is_dates or not column.required
    if column.type is CellType.CHOICE:
        is_known = any(choice_named(column, word) for word in look.words[:20])
        is_flag = bool(column.flags and truths(look.words[:20]))
        return is_known or is_flag or column.open_ended or len(look.words) <= len(column.choices)
    return suits(look, column) or (
        column.type is CellType.DATE and look.is_numbers and look.numbers.min() > 1e4
    )
