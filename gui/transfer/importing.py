"""Importing a file into a table, or as a new item."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QApplication

from engine.core.i18n import _
from engine.core.problems import Place, refusal
from engine.study.importing import Destination, destinations, table_of
from engine.study.model import Item
from engine.study.recipes.refreshing import with_recipe
from engine.tables.reading import WORKBOOK_SUFFIXES
from engine.tables.source import Source
from gui.context import Context
from gui.transfer.target import Target


def import_table(context: Context, target: Target) -> None:
    import_file(context, [table_of(target.subject(), target.field)], target=target)


def import_into(context: Context, item: Item, field: str, path: Path | None = None) -> None:
    """Fill a table of an item. An item that the study lacks is added, named after the file."""
    import_file(context, [table_of(item, field)], path)


def import_data_set(context: Context, path: Path | None = None) -> None:
    """A file of any kind. Its headers tell what it holds, and the window turns to where it went."""
    if place := import_file(context, list(destinations(context.study)), path):
        context.place_wanted.emit(place)


def paste_data_set(context: Context) -> None:
    """The clipboard's range, as if it were a file."""
    with context.attempting():
        if not (text := QApplication.clipboard().text()).strip():
            remedy = _("Copy a range in Excel, with its headers, and paste again.")
            raise refusal("empty_clipboard", _("The clipboard holds no text."), remedy)
        if place := import_source(context, Source(text), list(destinations(context.study)), None):
            context.place_wanted.emit(place)


def import_file(
    context: Context,
    offered: Sequence[Destination],
    path: Path | None = None,
    target: Target | None = None,
) -> Place | None:
    """Where the file went, if it was imported."""
    if chosen := path or choose_file(context, _("Import")):
        with context.attempting():
            return import_source(context, read_source(context, chosen), offered, target, chosen)
    return None


def choose_file(context: Context, title: str) -> Path | None:
    patterns = " ".join(f"*{suffix}" for suffix in (".csv", ".tsv", ".txt", *WORKBOOK_SUFFIXES))
    return context.dialogs.file_to_open(title, f"{_('Tables')} ({patterns});;{_('All files')} (*)")


def read_source(context: Context, path: Path) -> Source:
    return context.wait_for(_("Reading the file…"), lambda: Source.of_file(path))


def import_source(
    context: Context,
    source: Source,
    offered: Sequence[Destination],
    target: Target | None,
    path: Path | None = None,
) -> Place | None:
    """Pasted text joins the table's rows, and needs no dialog if there is nothing to say of it."""
    from gui.transfer.import_dialog import ImportDialog

    is_pasted = not source.name
    dialog = ImportDialog(context, source, offered, append=is_pasted)
    try:
        if not (is_pasted and dialog.is_plain) and not context.dialogs.run(dialog):
            return None
        destination, reading, options = dialog.destination, dialog.reading, dialog.options
        study, name, append = context.study, Path(source.name).stem, dialog.appends
        dialog.remember()
    finally:
        dialog.deleteLater()
    step, field = _("Paste") if is_pasted else _("Import"), destination.field

    def make() -> list[Item]:
        made = destination.items(study, reading.settled(), name, append)
        return [with_recipe(one, field, path, reading, options) if path else one for one in made]

    items = context.wait_for(_("Importing…"), make)
    context.selected = items[0].id
    put_imported(context, items, destination, target, step, reading.imported.currency)
    if not study.find(Item, items[0].id) and context.follow_import(items[0]):
        return None  # it may have turned to another tab
    return Place(item=items[0].id, table=field)


def put_imported(
    context: Context,
    items: Sequence[Item],
    destination: Destination,
    target: Target | None,
    step: str,
    currency: str = "",
) -> None:
    """As one step of undo. The first file of a study gives it its `currency`."""
    field, before = destination.field, destination.item
    own = before.tables().get(field)
    rest = items[0].changed(recipes=before.recipes, **({field: own} if own is not None else {}))
    if target and own is not None and rest == before:
        # Its grid may keep other tables in step.
        target.commit(getattr(items[0], field), step, onto=before.changed(recipes=items[0].recipes))
    else:
        study = context.study
        if not (study.items or study.info.currency):
            study = study.changed(info=study.info.changed(currency=currency))
        context.document.edit(study.put(*items), step)
