"""Keeping an import's recipe with its item, and replaying it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from engine.core.formatting import listed, listed_rows, whole
from engine.core.i18n import _
from engine.core.problems import refusal
from engine.study.importing import Destination, destinations, in_own_unit, in_study_money, table_of
from engine.study.model import Item, Study
from engine.study.recipes.merging import Merged, merge, prints_of
from engine.study.recipes.saved import Recipe, RowPrints
from engine.tables.options import ReadOptions
from engine.tables.reading import Reading
from engine.tables.recipe.naming import by_headers
from engine.tables.table import Table


@dataclass(frozen=True, eq=False)
class Refreshed:
    item: Item  # still with the rows that are gone from the file
    field: str
    merged: Merged | None = None  # None where all was replaced

    @property
    def gone(self) -> int:
        return int(self.merged.gone.sum()) if self.merged else 0

    def finished(self, keep_gone: bool) -> Item:
        if self.merged is None or keep_gone:
            return self.item
        return self.item.changed(**{self.field: self.merged.table.take(~self.merged.gone)})

    def told(self, keep_gone: bool) -> Iterator[str]:
        """What changed, a line for each kind of change."""
        if (merged := self.merged) is None:
            yield _("Everything was replaced by what the file holds now.")
            return
        gone = _("No longer in the file, and kept: {count}") if keep_gone else _("Removed: {count}")
        if not (merged.added or merged.changed or self.gone):
            yield _("The file has nothing new.")
        dropped = np.cumsum(merged.gone & (not keep_gone))
        rows = (merged.changed_rows + 1 - dropped[merged.changed_rows]).tolist()
        where = listed_rows(rows) if len(rows) < 2 else _("rows {rows}").format(rows=listed(rows))
        for words, count in (
            (_("New rows: {count}"), merged.added),
            (_("Changed in the file: {count} ({rows})"), merged.changed),
            (_("Of those, edited here too, and now as in the file: {count}"), merged.overruled),
            (gone, self.gone),
            (_("Unchanged: {count}"), merged.unchanged),
            (_("Your own or edited rows, kept: {count}"), merged.own),
        ):
            if count:
                yield words.format(count=whole(count), rows=where)


def stamp_of(path: Path) -> str:
    """ "" for a file that is not there."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return ""
    return f"{status.st_size}-{status.st_mtime_ns}"


def recipe_of(item: Item, field: str) -> Recipe | None:
    return next((one for one in item.recipes if one.field in (field, "")), None)


def with_recipe(
    item: Item, field: str, path: Path, reading: Reading[Any], options: ReadOptions
) -> Item:
    """Of an item whose table ends with the rows that were just read, or that they made."""
    if field and field not in item.tables():  # another view of a table
        return item
    options = by_headers(options, reading.layout.headers)
    prints, part = RowPrints(), "" if field else item.name
    if field:
        table: Table = getattr(item, field)
        earlier = len(table) - len(reading.imported.table)
        prints = prints_of(table.without(range(earlier)) if earlier > 0 else table)
    recipe = Recipe(field, str(path.absolute()), options, stamp_of(path), prints, part)
    return item.changed(recipes=(*(one for one in item.recipes if one.field != field), recipe))


def with_recipes(study: Study, readings: list[tuple[Path, Reading[Any], ReadOptions]]) -> Study:
    """For a command's study, whose tables still know the reading that they came from."""
    for path, reading, options in readings:
        for item in study.items:
            for field, table in item.tables().items():
                if table.origin is reading.origin:
                    study = study.put(with_recipe(item, field, path, reading, options))
    return study


def destination_of(item: Item, recipe: Recipe) -> Destination:
    if recipe.field in item.tables():
        return table_of(item, recipe.field)
    wholes = (one for one in destinations(Study()) if one.whole and type(one.item) is type(item))
    if found := next(wholes, None):
        return found
    message = _("The saved import does not fit this item.")
    raise refusal("damaged_study", message, _("Import the file anew."), item.place())


def lost_columns(recipe: Recipe, reading: Reading[Any]) -> str:
    """The names of those that the last file filled, and that this one lacks."""
    table, read = reading.imported.table, {*reading.layout.positions, *reading.derived}
    lost = (c for c in table.columns if c.key in recipe.prints.columns and c.key not in read)
    return listed(_(column.label) for column in lost if not table.given(column.key).any())


def refreshed(
    study: Study,
    item: Item,
    recipe: Recipe,
    path: Path,
    reading: Reading[Any],
    options: ReadOptions,
) -> Refreshed:
    destination, imported, field = destination_of(item, recipe), reading.settled(), recipe.field
    if destination.whole:
        made = destination.whole.make(imported.table, Path(recipe.path).stem)
        own = with_recipe(_part(made, item, recipe), "", path, reading, options)
        return Refreshed(own.changed(id=item.id, name=item.name), field)
    imported = in_study_money(study, item, imported)
    if item.own_unit():
        table = in_own_unit(item, imported.table, imported.own_unit)
        imported = replace(imported, table=table, own_unit="")
    (new,) = destination.items(study, imported, "", append=False)
    new = with_recipe(new, field, path, reading, options)
    if destination.kind.is_series:
        return Refreshed(new, field)
    merged = merge(destination.existing, recipe.prints, getattr(new, field))
    return Refreshed(new.changed(**{field: merged.table}), field, merged)


def _part(made: Sequence[Item], item: Item, recipe: Recipe) -> Item:
    named = [one for one in made if one.name == recipe.part or len(made) == 1]
    if not named:
        message = _("The file no longer holds “{name}”.").format(name=recipe.part)
        raise refusal("missing_part", message, _("Import the file anew."), item.place())
    return named[0]
