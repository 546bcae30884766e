"""The main window: it holds the tabs, and refreshes the one in view after every change."""

from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStatusBar, QTabWidget, QWidget

from engine import __version__
from engine.core.i18n import _
from engine.core.problems import Place, warning
from engine.study.file import SUFFIX
from engine.study.model import DataSet, Item
from gui.context import Context
from gui.manual import Manual
from gui.menus import Menus
from gui.pending import commit_typing
from gui.preferences import apply_preferences
from gui.study_files import StudyFiles
from gui.tabs import HOME, TAB_TITLES
from gui.tabs.base import Tab
from gui.theme import icon
from gui.transfer.importing import import_data_set
from gui.widgets.basics import Offer, column, fill
from gui.widgets.notices import Notice, broken_links
from gui.widgets.progress import JobProgress


class MainWindow(QMainWindow):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context = context
        self.files = StudyFiles(context)
        self.manual: Manual | None = None
        self._tabs: dict[str, Tab] = {}
        context.dialogs.parent = self
        context.follow_import = self._follow_import
        self.setAcceptDrops(True)
        self.setWindowIcon(icon("plantrel"))
        geometry = context.settings.value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(QSize(1366, 800).boundedTo(self.screen().availableSize() - QSize(8, 36)))
        self._build()
        context.document.changed.connect(self._refresh)
        context.document.travelled.connect(self.show_tab)
        context.selection_changed.connect(self._refresh)
        context.tab_wanted.connect(self.show_tab)
        context.place_wanted.connect(self.reveal)
        context.example_wanted.connect(self.files.open_example)
        context.file_wanted.connect(self.open_file)
        context.command_wanted.connect(self._command)
        context.said.connect(self._say)
        self.files.autosave.trouble_changed.connect(self._refresh_notices)

    def tab(self, key: str) -> Tab:
        if key not in self._tabs:
            self._tabs[key] = import_module(f"gui.tabs.{key}").TAB(self.context)
            fill(self._holders[key], self._tabs[key])
        return self._tabs[key]

    def show_tab(self, key: str) -> Tab:
        self.book.setCurrentWidget(self._holders[key])
        return self.tab(key)

    def reveal(self, place: Place) -> None:
        """Look for the place on the tab in view, then on the others."""
        self.context.selected = place.item
        for key in dict.fromkeys([self.context.document.tab, *TAB_TITLES]):
            if self.tab(key).reveal(place):
                break
        self._turned()

    def open_file(self, path: Path) -> None:
        """A study opens; any other file is imported."""
        commit_typing()
        if path.suffix.lower() == SUFFIX:
            self.files.open(path)
        else:
            self.import_file(path)

    def import_file(self, path: Path | None = None) -> None:
        """One that begins on the Overview ends there, where its answers are."""
        is_home = self.context.document.tab == HOME
        import_data_set(self.context, path)
        if is_home:
            self.show_tab(HOME)

    def prefer(self, name: str, value: str) -> None:
        """Change the language or the theme, and make the window's content anew."""
        self.context.settings.setValue(name, value)
        apply_preferences(self.context.settings)
        for tab in self._tabs.values():
            tab.rest()
        self.removeToolBar(self.menus.toolbar)
        for old in filter(None, (self.menus.toolbar, self.menus, self.manual)):
            old.deleteLater()
        self._tabs, self.manual = {}, None
        self._build()

    def show_manual(self, page: str = "") -> None:
        if not self.manual:
            self.manual = Manual(self)
            self.manual.example_wanted.connect(self.open_file)
        self.manual.open_page(page or self.context.document.tab)

    def show_about(self) -> None:
        about = _(
            "An offline reliability workbench for power plants. It never uses the network. "
            "The Korean translation is model-made."
        )
        self.context.dialogs.tell(warning("about", f"PlantRel {__version__}", about))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]

        def open_all() -> None:
            for path in paths:
                self.open_file(path)

        QTimer.singleShot(0, self, open_all)  # a dialog must not hold up the drop's source

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.close():
            event.ignore()
            return
        self.context.settings.setValue("geometry", self.saveGeometry())
        self.context.worker.close()

    def _build(self) -> None:
        self.menus = Menus(self)
        self.setMenuBar(self.menus.bar)
        self.addToolBar(self.menus.toolbar)
        self.setStatusBar(QStatusBar())
        self.progress = JobProgress(self.context.worker, lambda: self.context.waits > 0)
        self.statusBar().addPermanentWidget(self.progress)
        self.book = QTabWidget(documentMode=True)
        self.book.tabBar().setStyleSheet("QTabBar::tab { min-width: 120px; height: 28px }")
        self._holders = {key: QWidget() for key in TAB_TITLES}
        for key, title in TAB_TITLES.items():
            self.book.addTab(self._holders[key], _(title))
        self.book.setCurrentWidget(self._holders[self.context.document.tab or HOME])
        self.book.currentChanged.connect(self._turned)
        self.book.tabBarClicked.connect(commit_typing)
        self.link_notice = Notice(Offer(_("Undo"), self.context.document.undo))
        self.copy_notice = Notice(Offer(_("Save"), self.files.save))
        self.setCentralWidget(column(self.book, self.link_notice, self.copy_notice, grow=self.book))
        self._turned()

    def _follow_import(self, item: Item) -> bool:
        from gui.kinds.base import kind_views  # it loads the analyses

        view = kind_views().get(type(item)) if isinstance(item, DataSet) else None
        if not (view and view.after_import):
            return False
        self.context.asked_about = item.id
        try:
            self.reveal(Place(item=item.id, table="table"))
            view.after_import(self.context, item)
        finally:
            self.context.asked_about = ""
            self._refresh()
        return True

    def _turned(self) -> None:
        self.context.document.tab = list(TAB_TITLES)[self.book.currentIndex()]
        for key, tab in self._tabs.items():
            if key != self.context.document.tab:
                tab.rest()
        self._refresh()

    def _refresh(self) -> None:
        document = self.context.document
        name = document.path.stem if document.path else document.study.info.title or _("Untitled")
        self.setWindowTitle(f"{name}[*] – PlantRel")
        self.setWindowModified(document.is_modified)
        self.menus.refresh()
        self._refresh_notices()
        self.tab(document.tab).refresh()

    def _refresh_notices(self) -> None:
        document = self.context.document
        self.link_notice.say(broken_links(document.previous, document.study))
        self.copy_notice.say(self.files.autosave.trouble)

    def _command(self, name: str) -> None:
        self.menus.actions[name].trigger()

    def _say(self, remark: str) -> None:
        self.statusBar().showMessage(remark, 10_000)
