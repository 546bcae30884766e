"""The manual's window: its contents or what a search finds, and the page."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from PySide6.QtCore import QRegularExpression, Qt, QUrl, Signal
from PySide6.QtGui import QColor, QImage, QTextBlock, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QTextEdit, QWidget

from engine.core.i18n import _
from engine.core.resources import RESOURCES
from gui.manual.pages import Topic, page_name, read_pages
from gui.manual.searching import patterns_of, search
from gui.theme import colours
from gui.widgets.basics import action, column, fill, label, split

PICTURE_WIDTH = 660
MOST_MARKS = 300  # for each word


class Manual(QDialog):
    example_wanted = Signal(object)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("PlantRel manual"))
        self.resize(1020, 660)
        self._pages, self._shown = read_pages(), ""
        self._listed: list[Topic] = []
        self.query = QLineEdit(placeholderText=_("Search the manual"), clearButtonEnabled=True)
        self.query.textChanged.connect(self._search)
        self.query.returnPressed.connect(self._next)
        self.nothing = label(_("No page has all of these words."), muted=True)
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setSpacing(2)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.currentRowChanged.connect(self._open)
        self.text = QTextBrowser(openLinks=False)
        self.text.anchorClicked.connect(self._follow)
        self.text.sourceChanged.connect(self._arrived)
        for command in (
            action(self, _("Search"), self._start_typing, "Ctrl+F"),
            action(self, _("Back"), self.text.backward, "Alt+Left"),
            action(self, _("Forward"), self.text.forward, "Alt+Right"),
        ):
            command.setShortcutContext(Qt.ShortcutContext.WindowShortcut)
            self.addAction(command)
        side = column(self.query, self.nothing, self.contents, grow=self.contents)
        fill(self, split((side, 260), (self.text, 760)))
        self._search()

    def open_page(self, name: str) -> None:
        if name in self._pages:
            self.query.clear()
            self.contents.setCurrentRow(list(self._pages).index(name))
        self.show()
        self.raise_()

    def _start_typing(self) -> None:
        self.query.setFocus()
        self.query.selectAll()

    def _search(self) -> None:
        """With no words, the list is the contents again, and the page stays."""
        titles = {name: page.topics[0] for name, page in self._pages.items()}
        is_search = bool(self.query.text().strip())
        self.contents.setCurrentRow(-1)
        self.contents.clear()
        found = search(self._pages.values(), self.query.text())
        self._listed = found if is_search else list(titles.values())
        for topic in self._listed:
            page = titles[topic.page].title
            self.contents.addItem(f"{page} › {topic.title}" if topic.index else page)
        self.nothing.setVisible(is_search and not found)
        if is_search:
            self.contents.setCurrentRow(0)
        elif self._shown:
            self.contents.setCurrentRow(list(titles).index(self._shown))
        self._mark_words()

    def _next(self) -> None:
        if self._listed:
            self.contents.setCurrentRow((self.contents.currentRow() + 1) % len(self._listed))

    def _open(self, row: int) -> None:
        if row < 0:
            return
        topic = self._listed[row]
        if topic.page != self._shown:
            source = QUrl.fromLocalFile(self._pages[topic.page].path)
            self.text.setSource(source, QTextDocument.ResourceType.MarkdownResource)
        if self.query.text().strip():
            self._scroll_to(topic.index)

    def _arrived(self, source: QUrl) -> None:
        """At a new page, be it from the list, by a link, or by going back."""
        path = Path(source.toLocalFile())
        if page_name(path) == self._shown:
            return
        self._shown = page_name(path)
        self._dress(path)
        self._mark_words()
        rows = [row for row, topic in enumerate(self._listed) if topic.page == self._shown]
        if self.contents.currentRow() not in rows:
            self.contents.setCurrentRow(rows[0] if rows else -1)

    def _headings(self) -> Iterator[QTextBlock]:
        block = self.text.document().begin()
        while block.isValid():
            if block.blockFormat().headingLevel():
                yield block
            block = block.next()

    def _scroll_to(self, heading: int) -> None:
        layout = self.text.document().documentLayout()
        layout.documentSize()  # finishes the layout, and so the range of the scroll bar
        for block in islice(self._headings(), heading, heading + 1):
            self.text.verticalScrollBar().setValue(round(layout.blockBoundingRect(block).top()))

    def _mark_words(self) -> None:
        marks, document = [], self.text.document()
        for pattern in patterns_of(self.query.text()):
            word = QRegularExpression(pattern)
            found = QTextCursor(document)
            for _count in range(MOST_MARKS):
                if (found := document.find(word, found)).isNull():
                    break
                mark = QTextEdit.ExtraSelection()
                mark.cursor = found
                mark.format.setBackground(colours().tint(colours().series[1], 0.45))
                marks.append(mark)
        self.text.setExtraSelections(marks)

    def _follow(self, link: QUrl) -> None:
        """Only the manual's pages and the example files open: PlantRel never uses the network."""
        link = self.text.source().resolved(link)
        if not link.isLocalFile():
            return
        if (example := RESOURCES / "examples" / link.fileName()).is_file():
            self.example_wanted.emit(example)
            return
        self.open_page(page_name(Path(link.toLocalFile())))
        anchors = [topic.anchor for topic in self._pages[self._shown].topics]
        if link.fragment() in anchors:
            self._scroll_to(anchors.index(link.fragment()))

    def _dress(self, path: Path) -> None:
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
            # Qt tidies “../” out of the name that it looks for, but not of the one it stores.
            picture.setName(f"scaled:{Path(picture.name()).name}")
            document.addResource(QTextDocument.ResourceType.ImageResource, picture.name(), smooth)
            found.setCharFormat(picture)
            found = document.find("\N{OBJECT REPLACEMENT CHARACTER}", found)
        document.documentLayout().documentSize()  # so that going back can scroll to where it was
