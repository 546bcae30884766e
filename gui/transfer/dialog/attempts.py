"""The dialog's readings of a file. They run on the worker."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.core.i18n import _
from engine.core.problems import Problem, warning
from engine.core.progress import stage
from engine.study.importing import Destination
from engine.study.recipes.guessing import likely_destinations, sheet_for
from engine.tables.options import ReadOptions
from engine.tables.reading import Reading, examine
from engine.tables.recipe.naming import UnknownHeaderError
from engine.tables.recipe.sheets import ALL_SHEETS
from engine.tables.source import Source
from engine.tables.table import Table
from gui.transfer.remembered import Mappings


@dataclass(frozen=True, eq=False)
class Attempt:
    destination: Destination
    options: ReadOptions
    reading: Reading[Table]
    problems: list[Problem]  # of the cells
    notes: tuple[Problem, ...] = ()  # where a saved recipe did not fit
    rivals: Sequence[Destination] = ()  # while the kind of table is in doubt
    is_remembered: bool = False


def attempt(source: Source, destination: Destination, options: ReadOptions) -> Attempt:
    """A step whose column the file lacks is left out, with a note."""
    try:
        reading = examine(source, destination.kind, options)
    except UnknownHeaderError as error:
        rest = attempt(source, destination, options.without_header(error.header))
        if error.header in options.ignored:
            return rest
        note = warning("lost_step", error.problem.message, _("The step that used it was left out."))
        return replace(rest, notes=(note, *rest.notes))
    problems = [] if reading.questions else reading.imported.table.problems()
    return Attempt(destination, options, reading, problems)


def first_attempt(
    source: Source, offered: Sequence[Destination], mappings: Mappings, recipe: ReadOptions | None
) -> Attempt:
    """By the recipe; or as these headers were read before; or as they fit best."""
    if recipe:
        return attempt(source, offered[0], _for_its_sheets(recipe, source))
    with stage(0.0, 0.7):
        sheet = sheet_for(source, offered)
    recalled = {one: known for one in offered if (known := mappings.recall(sheet, one.kind))}
    likely = likely_destinations(sheet, list(recalled) or offered)
    options = recalled.get(likely[0], ReadOptions())
    with stage(0.7, 1.0):
        first = attempt(source, likely[0], options)
    rivals = likely if len(likely) > 1 else ()
    return replace(first, rivals=rivals, is_remembered=options != ReadOptions())


def _for_its_sheets(recipe: ReadOptions, source: Source) -> ReadOptions:
    """Next month's sheet may be named after next month."""
    if recipe.sheet in (None, ALL_SHEETS):
        return recipe
    guessed = replace(recipe, sheet=None)
    return recipe if recipe.sheet in source.open(guessed, len).sheet_names else guessed
