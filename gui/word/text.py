"""Paragraphs in a Word file. Lengths are given in pixels of 1/96 inch, as for the PDF."""

import re
from typing import TypeAlias

from docx.document import Document
from docx.shared import Emu
from docx.table import _Cell
from docx.text.paragraph import Paragraph

Container: TypeAlias = Document | _Cell

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def pixels(count: float) -> Emu:
    return Emu(round(count * 9525))


def legal(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def add_text(container: Container, text: str = "", style: str = "Normal") -> Paragraph:
    """A cell is born with an empty paragraph, and so is the place after a table in one."""
    if isinstance(container, _Cell) and not container.paragraphs[-1].runs:
        last: Paragraph = container.paragraphs[-1]
        last.style = style
        last.add_run(legal(text))
        return last
    return container.add_paragraph(legal(text), style)
