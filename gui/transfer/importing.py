"""Importing a file into a table, or as a new item."""

from collections.abc import Sequence
from pathlib import Path

from engine.core.i18n import _
from engine.core.problems import Place
from engine.study.importing import Destination, destinations, table_of
from engine.study.model import Item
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


def import_file(
    context: Context,
    offered: Sequence[Destination],
    path: Path | None = None,
    target: Target | None = None,
) -> Place | None:
    """Where the file went, if it was imported."""
    patterns = " ".join(f"*{suffix}" for suffix in (".csv", ".tsv", ".txt", *WORKBOOK_SUFFIXES))
    kinds = _("Tables") + f" ({patterns});;" + _("All files") + " (*)"
    if chosen := path or context.dialogs.file_to_open(_("Import"), kinds):
        with context.attempting():
            source = context.wait_for(_("Reading the file…"), lambda: Source.of_file(chosen))
            return import_source(context, source, offered, target)
    return None


def import_source(
    context: Context, source: Source, offered: Sequence[Destination], target: Target | None
) -> Place | None:
    """Pasted text joins the table's rows, and needs no dialog if there is nothing to say of it."""
    from gui.transfer.import_dialog import ImportDialog

    is_pasted = not source.name
    dialog = ImportDialog(context, source, offered, append=is_pasted)
    try:
        if not (is_pasted and dialog.is_plain) and not context.dialogs.run(dialog):
            return None
        destination, imported = dialog.destination, dialog.reading.settled()
        study, name, append = context.study, Path(source.name).stem, dialog.appends
        dialog.remember()
    finally:
        dialog.deleteLater()
    items = context.wait_for(
        _("Importing…"), lambda: destination.items(study, imported, name, append)
    )
    step, field = _("Paste") if is_pasted else _("Import"), destination.field
    context.selected = items[0].id
    own = destination.item.tables().get(field)
    if target and own is not None and items[0].changed(**{field: own}) == destination.item:
        target.commit(getattr(items[0], field), step)  # its grid may keep other tables in step
    else:
        context.document.edit(context.study.put(*items), step)
    if not study.find(Item, items[0].id) and context.follow_import(items[0]):
        return None  # it may have turned to another tab
    return Place(item=items[0].id, table=field)
