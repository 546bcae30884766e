"""Refresh from file: an import's saved recipe, replayed on the file as it is now."""

from pathlib import Path, PureWindowsPath

from engine.core.formatting import whole
from engine.core.i18n import _
from engine.core.problems import Place, warning
from engine.study.model import Item
from engine.study.recipes.refreshing import (
    Refreshed,
    destination_of,
    lost_columns,
    recipe_of,
    refreshed,
    stamp_of,
)
from engine.study.recipes.saved import Recipe
from gui.context import Context
from gui.transfer.importing import choose_file, put_imported, read_source
from gui.transfer.target import Target

_MOST_OFFERED = 6
_SAID_BEFORE = (
    "ignored_columns",
    "ignored_sheets",
    "guessed_column",
    "assumed_encoding",
    "assumed_thousands",
    "assumed_unit",
)


def refresh_table(context: Context, target: Target, review: bool = False) -> None:
    if (item := target.subject()) and (recipe := recipe_of(item, target.field)):
        refresh(context, item, recipe, review, target)


def refresh_any(context: Context, review: bool = False) -> None:
    """The table of the item in view; or else whichever the user picks."""
    saved = [(item, recipe) for item in context.study.items for recipe in item.recipes]
    saved = [pair for pair in saved if pair[0].id == context.selected] or saved[-_MOST_OFFERED:]
    titles = [f"{item.title} ({_file_name(recipe)})" for item, recipe in saved]
    at = context.dialogs.ask(_("Which table?"), titles) if len(saved) > 1 else 0
    if saved and at is not None:
        refresh(context, *saved[at], review)


def refresh(
    context: Context, item: Item, recipe: Recipe, review: bool, target: Target | None = None
) -> None:
    """The dialog opens to `review` the steps, or where the file no longer fits them."""
    from gui.transfer.import_dialog import ImportDialog

    if not (path := _file_for(context, recipe, review)):
        return
    with context.attempting():
        destination, source = destination_of(item, recipe), read_source(context, path)
        dialog = ImportDialog(context, source, [destination], recipe=recipe.options)
        try:
            if lost := lost_columns(recipe, dialog.reading):
                message = _("The last file filled these columns, and this one does not: {columns}.")
                dialog.note(warning("lost_columns", message.format(columns=lost)))
            if (review or not dialog.is_settled) and not context.dialogs.run(dialog):
                return
            reading, options, study = dialog.reading, dialog.options, context.study
        finally:
            dialog.deleteLater()
        new = context.wait_for(
            _("Importing…"), lambda: refreshed(study, item, recipe, path, reading, options)
        )
        if (keep_gone := _keeps_gone(context, new)) is None:
            return
        put_imported(
            context, [new.finished(keep_gone)], destination, target, _("Refresh from file")
        )
        warnings = (
            f"{one.message} {one.remedy}"
            for one in reading.imported.warnings
            if one.code not in _SAID_BEFORE
        )
        said = "\n".join(new.told(keep_gone))
        place = Place(text=_("“{name}”, from {file}").format(name=item.title, file=path.name))
        context.dialogs.tell(warning("refreshed", said, "\n".join(warnings), place))


def _file_for(context: Context, recipe: Recipe, review: bool) -> Path | None:
    """The same file, if it has been written anew. Next month's export may have another name."""
    stamp = stamp_of(Path(recipe.path))
    if stamp and (review or stamp != recipe.stamp):
        return Path(recipe.path)
    return choose_file(
        context, _("Choose the file that follows {name}").format(name=_file_name(recipe))
    )


def _file_name(recipe: Recipe) -> str:
    """The study may have been made on another system."""
    return PureWindowsPath(recipe.path).name


def _keeps_gone(context: Context, new: Refreshed) -> bool | None:
    """An export may hold the whole history, or the last month alone. None for Cancel."""
    if not (new.merged and new.gone):
        return False
    answers = {False: _("Remove them"), True: _("Keep them")}
    order = [True, False] if new.gone > new.merged.unchanged else [False, True]
    question = _(
        "Rows of the last import that are not in this file: {count}. "
        "Keep them if the file holds only the latest records."
    ).format(count=whole(new.gone))
    at = context.dialogs.ask(question, [answers[keep] for keep in order])
    return None if at is None else order[at]
