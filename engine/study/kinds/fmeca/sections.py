"""Rows of an FMEA form that only head the rows under them."""

import re

import numpy as np

from engine.core.arrays import Bools, Texts
from engine.core.i18n import _
from engine.tables.cells import Cells
from engine.tables.forms import packed, unpacked
from engine.tables.options import OFF
from engine.tables.recipe.shapes import Shape
from engine.tables.records import Records

_LIKE_A_HEADING = re.compile(r"(?:\d+|[A-Z]|[IVX]+)[.)] .*|.*(?:[Ss]ystem|SYSTEM|계통|시스템|:)")


class SectionHeadings(Shape):
    """A heading is no failure mode. It becomes the subsystem of its rows, or else is kept."""

    def derive(self, records: Records) -> None:
        if not len(records.rows) or records.options.steps.get("sections") == OFF:
            return
        texts = np.array([look.raw.texts[look.raw.codes] for look in records.looks()])
        if not (heads := _headings(records, texts)).any():
            return
        words = _("Take these rows as headings of the rows under them: {rows}.")
        records.guess(words.format(rows=records.listed_rows(heads)), "sections")
        sections = _sections(records, texts, heads)
        if any(sections) and "subsystem" not in records.cells:
            records.cells["subsystem"] = Cells(sections)
        elif any(sections):
            kept = unpacked(records.cells["kept"]) if "kept" in records.cells else {}
            records.cells["kept"] = packed([*kept, _("Section")], [*kept.values(), sections])
        records.take(np.flatnonzero(~heads))


def _headings(records: Records, texts: Texts) -> Bools:
    """Rows with one text and perhaps a number. But a lone item may just be waiting for scores."""
    positions, filled = records.layout.positions, texts != ""
    if (item := positions.get("item")) is None:
        return np.zeros(len(records.rows), bool)
    numbered = filled[positions["identifier"]] if "identifier" in positions else False
    last = len(filled) - 1 - filled[::-1].argmax(axis=0)
    said = texts[last, np.arange(len(last))]
    count = filled.sum(axis=0)
    alone = ((count == 1) | ((count == 2) & numbered)) & (last <= item)
    alone[alone] = [bool(re.search(r"[^\W\d]{2}", text)) for text in said[alone]]
    # A bare reference, such as FW-08, is a spare row.
    spare = alone & (last == positions.get("identifier"))
    alone[spare] = [not re.fullmatch(r"\S*\d\S*", text) for text in said[spare]]
    alone &= np.logical_or.accumulate((count > 2)[::-1])[::-1]
    unsure = alone & (last == item) & np.r_[filled[item][1:], True]
    # Sections begin at the top, and their rows are not numbered as the others are.
    is_parted = alone[0] & (~np.asarray(numbered) if np.any(numbered) else alone.sum() > 1)
    looks_so = np.zeros(len(alone), bool)
    looks_so[unsure] = [bool(_LIKE_A_HEADING.fullmatch(text)) for text in said[unsure]]
    return np.asarray(alone & (~unsure | is_parted | looks_so))


def _sections(records: Records, texts: Texts, heads: Bools) -> Texts:
    """Each row's headings, unless they are its item or its subsystem already."""
    named = [records.cells[key].values for key in ("item", "subsystem") if key in records.cells]
    sections, above = np.full(len(heads), "", object), list[list[str]]()
    for row, is_heading in enumerate(heads.tolist()):
        if is_heading:
            above = [*(above if row and heads[row - 1] else []), [*filter(None, texts[:, row])]]
        else:
            own = {values[row] for values in named}
            sections[row] = ": ".join(" ".join(cells) for cells in above if cells[-1] not in own)
    return sections
