"""The manual's pages in the reader's language."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from engine.core.i18n import language
from engine.core.resources import manual_folder
from engine.tables.words import folded
from gui.tabs import TAB_TITLES

FIRST_PAGES = (
    "tutorial",
    *TAB_TITLES,
    "files",
    "events",
    "gads",
    "history",
    "ageing",
    "yearly",
    "replacement",
    "detailed-model",
    "calendar",
    "capacity",
    "report",
    "numbers",
    "saving",
    "changes",
    "executable",
    "formats",
    "python",
    "commands",
    "validation",
)
HOW_TO = FIRST_PAGES[: FIRST_PAGES.index("formats")]
_SUBFOLDERS = ("methods", "commands")
_HEADING = re.compile(r"^```.*?^```|^#{1,6} +([^\n]+)", re.MULTILINE | re.DOTALL)
_MARKUP = re.compile(r"\]\([^)]*\)|[`*\[]")


@dataclass(frozen=True)
class Topic:
    """What stands under one heading. The first of a page has the page's title."""

    page: str
    index: int  # among the page's headings
    title: str
    text: str

    @property
    def anchor(self) -> str:
        """As GitHub makes it, for links such as files.md#dates."""
        return re.sub(r"[^\w -]", "", self.title.lower()).replace(" ", "-")


@dataclass(frozen=True)
class Page:
    path: Path
    topics: tuple[Topic, ...]


def read_pages() -> dict[str, Page]:
    """By name, as `files` or `methods/fmeca`. In Korean, ko/NAME.md stands for NAME.md."""
    folders = (manual_folder() / name for name in ("", language(), *_SUBFOLDERS))
    found = {page_name(path): path for folder in folders for path in sorted(folder.glob("*.md"))}
    names = (name for name in dict.fromkeys((*FIRST_PAGES, *found)) if name in found)
    return {name: Page(found[name], tuple(_topics(found[name]))) for name in names}


def page_name(path: Path) -> str:
    folder = path.resolve().parent.name
    return f"{folder}/{path.stem}" if folder in _SUBFOLDERS else path.stem


def _topics(path: Path) -> Iterator[Topic]:
    source, page = path.read_text("utf-8"), page_name(path)
    headings = [found for found in _HEADING.finditer(source) if found[1]]
    if not headings:
        yield Topic(page, 0, path.stem, folded(source))
    ends = [*(found.start() for found in headings[1:]), len(source)]
    for index, (found, end) in enumerate(zip(headings, ends, strict=False)):
        title, text = (_MARKUP.sub("", part) for part in (found[1], source[found.end() : end]))
        yield Topic(page, index, title, folded(text))
