"""The menus and the toolbar."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QToolBar

from engine.core.i18n import LANGUAGES, _
from engine.examples.base import examples
from gui.pending import after_typing
from gui.tabs import TAB_TITLES
from gui.transfer.refreshing import refresh_any
from gui.widgets.basics import action, literal, tip

if TYPE_CHECKING:
    from gui.window import MainWindow

Keys = QKeySequence.StandardKey


class Menus(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._context = window, window.context
        self.actions: dict[str, QAction] = {}
        self.bar = QMenuBar()
        self._file_menu(self.bar.addMenu(_("&File")))
        self._edit_menu(self.bar.addMenu(_("&Edit")))
        self._view_menu(self.bar.addMenu(_("&View")))
        self._help_menu(self.bar.addMenu(_("&Help")))
        self.toolbar = QToolBar(movable=False, iconSize=QSize(18, 18))
        self.toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toolbar.toggleViewAction().setVisible(False)
        for group in (("new", "open", "save"), ("undo", "redo"), ("import", "report"), ("help",)):
            if self.toolbar.actions():
                self.toolbar.addSeparator()
            self.toolbar.addActions([self.actions[name] for name in group])

    def refresh(self) -> None:
        document = self._context.document
        for name in ("refresh", "recipe"):
            self.actions[name].setEnabled(any(item.recipes for item in document.study.items))
        for name, step, bare, named in (
            ("undo", document.undo_label, _("Undo"), _("Undo: {step}")),
            ("redo", document.redo_label, _("Redo"), _("Redo: {step}")),
        ):
            entry = self.actions[name]
            entry.setEnabled(step is not None)
            entry.setText(literal(named.format(step=step[:60])) if step else bare)
            entry.setIconText(bare)
            entry.setToolTip(tip(named.format(step=step) if step else bare))

    def _add(
        self,
        menu: QMenu,
        name: str,
        text: str,
        act: Callable[[], object],
        keys: QKeySequence.StandardKey | str = "",
        with_icon: bool = False,
    ) -> None:
        made = self.actions[name] = action(menu, text, act, keys, name if with_icon else "")
        made.setShortcutContext(Qt.ShortcutContext.WindowShortcut)
        menu.addAction(made)

    def _file_menu(self, menu: QMenu) -> None:
        files, add = self._window.files, partial(self._add, menu)
        add("new", _("New"), files.new, Keys.New, True)
        add("open", _("Open…"), files.open, Keys.Open, True)
        self._recent = menu.addMenu(_("Open recent"))
        self._examples = menu.addMenu(_("Open example"))
        menu.aboutToShow.connect(self._list_studies)
        add("save", _("Save"), files.save, Keys.Save, True)
        add("save_as", _("Save as…"), files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        add("import", _("Import records…"), self._window.import_file, "Ctrl+I", True)
        add("refresh", _("Refresh from file"), partial(refresh_any, self._context), "F5", True)
        add("recipe", _("Change the import steps…"), partial(refresh_any, self._context, True))
        add("details", _("Study details…"), self._edit_details)
        add("report", _("Export the brief…"), partial(self._export, ".pdf"), "Ctrl+P", True)
        add("workbook", _("Export workbook…"), partial(self._export, ".xlsx"), "Ctrl+E")
        menu.addSeparator()
        add("quit", _("Quit"), self._window.close, "Ctrl+Q")

    def _edit_menu(self, menu: QMenu) -> None:
        document = self._context.document
        self._add(menu, "undo", "", document.undo, Keys.Undo, True)
        self._add(menu, "redo", "", document.redo, "Ctrl+Y Ctrl+Shift+Z", True)
        menu.addSeparator()

        def borrow() -> None:
            """The commands of the grid, list or chart that has the focus."""
            for entry in menu.actions()[3:]:
                menu.removeAction(entry)
            # Not the application's focus, which the keyboard gives to the menu bar itself.
            if focused := self._window.book.focusWidget():
                menu.addActions(focused.actions())

        menu.aboutToShow.connect(after_typing(borrow))

    def _view_menu(self, menu: QMenu) -> None:
        for number, (key, title) in enumerate(TAB_TITLES.items()):
            self._add(menu, key, _(title), partial(self._window.show_tab, key), f"Ctrl+{number}")
        menu.addSeparator()
        system = {"": _("As the system")}
        self._preference(menu.addMenu("Language · 언어"), "language", system | LANGUAGES)
        themes = system | {"light": _("Light"), "dark": _("Dark")}
        self._preference(menu.addMenu(_("Theme")), "theme", themes)

    def _preference(self, menu: QMenu, name: str, options: Mapping[str, str]) -> None:
        group = QActionGroup(menu)
        for value, words in options.items():
            self._add(menu, f"{name} {value}", words, partial(self._window.prefer, name, value))
            entry = group.addAction(self.actions[f"{name} {value}"])
            entry.setCheckable(True)
            entry.setChecked(self._context.settings.value(name, "") == value)

    def _help_menu(self, menu: QMenu) -> None:
        show = self._window.show_manual
        self._add(menu, "help", _("Help"), show, "F1", True)
        self._add(menu, "tutorial", _("Tutorial"), partial(show, "tutorial"))
        self._add(menu, "about", _("About PlantRel"), self._window.show_about)

    def _list_studies(self) -> None:
        files = self._window.files
        self._recent.clear()
        for path in files.recent():
            self._recent.addAction(
                action(self._recent, literal(str(path)), partial(files.open, path))
            )
        self._recent.setEnabled(not self._recent.isEmpty())
        self._examples.clear()
        for example in examples():
            opening = partial(files.open_example, example)
            self._examples.addAction(action(self._examples, literal(_(example.title)), opening))

    # The report loads every analysis, which the first window must not wait for.

    def _edit_details(self) -> None:
        from gui.details_dialog import DetailsDialog

        DetailsDialog(self._context).ask()

    def _export(self, suffix: str) -> None:
        from gui.report_dialog import export_report

        export_report(self._context, suffix)
