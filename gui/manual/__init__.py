"""The manual in a window of its own, from the same Markdown files as docs/."""

from gui.manual.pages import FIRST_PAGES
from gui.manual.window import Manual

__all__ = ["FIRST_PAGES", "Manual"]
