"""The grid's commands with their keys, for its context menu and the Edit menu."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence

from engine.core.i18n import _
from gui.transfer.importing import import_table
from gui.transfer.refreshing import refresh_table
from gui.widgets.basics import action, separator

if TYPE_CHECKING:
    from gui.grid.editor import Grid

Keys = QKeySequence.StandardKey


def add_commands(grid: "Grid") -> tuple[QAction, QAction, QAction, QAction]:
    """Returns those that also get a button: Find, Refresh, Import and Export."""
    view, new = grid.view, partial(action, grid.view)
    finding = new(_("Find…"), grid.finder.open, "Ctrl+F", "find")
    importing = new(_("Import…"), partial(import_table, grid.context, grid), "", "import")
    refreshing = new(
        _("Refresh from file"), partial(refresh_table, grid.context, grid), "", "refresh"
    )
    exporting = new(_("Export…"), grid.export, "", "export")
    commands = [
        new(_("Cut"), grid.cut, Keys.Cut),
        new(_("Paste"), grid.paste, Keys.Paste),
        new(_("Clear cells"), grid.clear, "Del Backspace"),
        new(_("Fill down"), grid.fill_down, "Ctrl+D"),
        separator(view),
        new(_("Insert rows"), grid.insert_rows, "Ctrl++ Ctrl+Shift+= Ins"),
        new(_("Delete rows"), grid.delete_rows, "Ctrl+-"),
        separator(view),
        finding,
        new(_("Next match"), grid.finder.step, "F3"),
        new(_("Replace…"), partial(grid.finder.open, replacing=True), "Ctrl+H"),
        separator(view),
        new(_("Sort rising"), grid.sort),
        new(_("Sort falling"), partial(grid.sort, descending=True)),
        new(_("Filter…"), lambda: grid.filter_bar.open_menu(view.current_column()), "Alt+Up"),
        new(_("Filter by this value"), grid.filter_by_cell),
        grid.filter_bar.clearing,
        separator(view),
        new(_("Keep in view up to this column"), grid.freeze_here),
        new(_("Hide columns"), grid.hide_selected_columns),
        new(_("Show all columns"), grid.hide_columns),
        separator(view),
        refreshing,
        importing,
        exporting,
    ]
    view.addActions(commands)
    return finding, refreshing, importing, exporting
