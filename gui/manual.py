"""The manual in a window of its own, from the same Markdown files as docs/."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor, QImage, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from engine.core.i18n import _
from engine.core.resources import manual_folder
from gui.tabs import TAB_TITLES
from gui.theme import colours
from gui.widgets.basics import fill, split

PICTURE_WIDTH = 660
FIRST_PAGES = (
    "tutorial",
    *TAB_TITLES,
    "ageing",
    "events",
    "history",
    "files",
    "commands",
    "validation",
)


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("PlantRel manual"))
        self.resize(1000, 660)
        found = {path.stem: path for path in sorted(manual_folder().glob("*.md"))}
        self._pages = {name: found[name] for name in (*FIRST_PAGES, *found) if name in found}
        self._contents = QListWidget()
        for path in self._pages.values():
            self._contents.addItem(path.read_text("utf-8").partition("\n")[0].lstrip("# "))
        self._contents.currentRowChanged.connect(self._load)
        self.text = QTextBrowser(openLinks=False)
        self.text.anchorClicked.connect(self._follow)
        fill(self, split((self._contents, 230), (self.text, 770)))

    def open_page(self, name: str) -> None:
        if name in self._pages:
            self._contents.setCurrentRow(list(self._pages).index(name))
        self.show()
        self.raise_()

    def _follow(self, link: QUrl) -> None:
        """Only the manual's own pages open: PlantRel never uses the network."""
        if link.isRelative():
            self.open_page(link.fileName().removesuffix(".md"))

    def _load(self, at: int) -> None:
        path = list(self._pages.values())[at]
        self.text.setSource(QUrl.fromLocalFile(path), QTextDocument.ResourceType.MarkdownResource)
        document = self.text.document()
        document.setDocumentMargin(16)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                look = frame.format()
                look.setCellPadding(4)
                look.setBorderCollapse(True)
                look.setBorder(1)
                look.setCellSpacing(0)
                look.setTopMargin(6)
                look.setBottomMargin(10)
                look.setBorderBrush(QColor(colours().rule))
                frame.setFormat(look)
        found = document.find("\N{OBJECT REPLACEMENT CHARACTER}")
        while not found.isNull():
            picture = found.charFormat().toImageFormat()
            picture.setWidth(PICTURE_WIDTH)
            smooth = QImage(str(path.parent / picture.name())).scaledToWidth(
                round(PICTURE_WIDTH * self.devicePixelRatioF()),
                Qt.TransformationMode.SmoothTransformation,
            )
            picture.setName(f"scaled:{picture.name()}")
            document.addResource(QTextDocument.ResourceType.ImageResource, picture.name(), smooth)
            found.setCharFormat(picture)
            found = document.find("\N{OBJECT REPLACEMENT CHARACTER}", found)
