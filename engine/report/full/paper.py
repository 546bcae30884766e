"""A report as it is printed, the same for the PDF and for Word."""

from collections.abc import Sequence
from dataclasses import replace

from engine.core.formatting import listed, whole
from engine.core.i18n import _, speaking
from engine.report.blocks import Block, Fact, Figure, Listing, Section
from engine.report.charts import Chart
from engine.report.compose import Report
from engine.report.full.doubts import findings_with_doubts
from engine.report.full.methods import methods_section

SHORT_FACT = 58  # letters of label and value, with which two facts share a line


def for_paper(report: Report) -> Report:
    """Numbered sections with their doubts among their findings, and then the methods.

    Tables are cut to their printed rows. A section's `method` is only its closing remark, which
    names the tables that are left to the workbook.
    """
    with speaking(report.language):
        sections, methods = [*map(_printed, report.sections)], methods_section(report.sections)
    if methods.blocks:
        sections.append(methods)
    numbered = (replace(one, title=f"{at}  {one.title}") for at, one in enumerate(sections, 1))
    return replace(report, sections=[*numbered])


def has_contents(report: Report) -> bool:
    """One section and its methods need none."""
    return len(report.sections) > 2


def _printed(section: Section) -> Section:
    blocks: list[Block] = []
    unprinted = []
    for block in (*section.blocks, *section.inputs):
        if not isinstance(block, Listing):
            blocks.append(block)
        elif block.printed_rows:
            blocks.append(_cut(block))
        elif block in section.blocks:
            unprinted.append(block.title)
    remark = _("In the workbook: {tables}.").format(tables=listed(unprinted))
    findings = [one for one in findings_with_doubts(section) if one.text not in section.method]
    return Section(section.title, findings, blocks, [remark] * bool(unprinted))


def _cut(listing: Listing) -> Listing:
    rows = listing.printed_rows
    if len(listing) <= rows:
        return listing
    cut = _("The first {shown} of {rows} rows. The workbook has them all.")
    note = f"{listing.note} {cut.format(shown=whole(rows), rows=whole(len(listing)))}".strip()
    fields = [replace(one, values=[one.values[at] for at in range(rows)]) for one in listing.fields]
    return replace(listing, fields=fields, note=note)


def side_by_side(blocks: Sequence[Block]) -> list[list[Block]]:
    """The blocks in rows. Three small figures share the width, and so do two charts."""
    rows: list[list[Block]] = []
    for block in blocks:
        abreast = _abreast(block)
        if rows and len(rows[-1]) < abreast == _abreast(rows[-1][0]):
            rows[-1].append(block)
        else:
            rows.append([block])
    return rows


def _abreast(block: Block) -> int:
    if isinstance(block, Figure) and block.small:
        return 3
    return 2 if isinstance(block, Chart) and block.x.scale != "date" else 1


def fact_lines(facts: Sequence[Fact]) -> list[Sequence[Fact]]:
    """Short facts stand in two columns, read downwards."""
    is_short = len(facts) > 3 and all(len(one.label + one.value) <= SHORT_FACT for one in facts)
    lines = (len(facts) + 1) // 2 if is_short else len(facts)
    return [facts[at::lines] for at in range(lines)]
