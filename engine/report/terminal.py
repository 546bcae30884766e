"""A report as a short summary in plain text."""

import textwrap
import unicodedata
from collections.abc import Iterator, Sequence

from engine.core.formatting import whole
from engine.core.i18n import _
from engine.report.blocks import Facts, Listing, Section

ROWS_SHOWN = 10
LINE_WIDTH = 100


def summary_text(sections: Sequence[Section]) -> str:
    return "\n\n".join(part for section in sections for part in _parts(section))


def _parts(section: Section) -> Iterator[str]:
    yield f"{section.title}\n{'=' * text_width(section.title)}"
    yield from (textwrap.fill(finding.text, LINE_WIDTH) for finding in section.findings)
    yield from _problems(section)
    for block in section.blocks:
        if isinstance(block, Facts):
            yield _aligned(block.title, [[fact.label, fact.value] for fact in block.facts])
        elif isinstance(block, Listing) and len(block):
            yield _listing(block)


def _problems(section: Section) -> Iterator[str]:
    said = set()
    for count, problem in enumerate(section.problems):
        if count >= ROWS_SHOWN and problem.code in said:
            continue  # many of one kind must not hide another kind
        said.add(problem.code)
        prefix = _("Error: {message}") if problem.is_error else _("Warning: {message}")
        yield textwrap.fill(prefix.format(message=problem), LINE_WIDTH)


def _listing(listing: Listing) -> str:
    shown = min(len(listing), ROWS_SHOWN)
    rows = [[field.text(row) for field in listing.fields] for row in range(shown)]
    text = _aligned(listing.title, [[field.label for field in listing.fields], *rows])
    if shown < len(listing):
        text += "\n  " + _("… and {count} more rows").format(count=whole(len(listing) - shown))
    return text


def _aligned(title: str, rows: list[list[str]]) -> str:
    cells = [[" ".join(text.split()) for text in row] for row in rows]
    widths = [max(map(text_width, column)) for column in zip(*cells, strict=True)]
    padded = (zip(row, widths, strict=True) for row in cells)
    lines = (
        "  ".join(text + " " * (width - text_width(text)) for text, width in row) for row in padded
    )
    return "\n".join([title, *(f"  {line}".rstrip() for line in lines)])


def text_width(text: str) -> int:
    """In digits' widths; Hangul takes two."""
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)
