"""Tables in a Word file: listings, named values, and grids that set things side by side."""

from collections.abc import Sequence
from typing import Any
from xml.sax.saxutils import escape

from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import RGBColor
from docx.table import Table, _Cell

from engine.core.progress import tick
from engine.report.blocks import Fact, Listing
from engine.report.full.paper import fact_lines
from gui.pdf.flow import Style
from gui.pdf.tables import fact_widths
from gui.theme import LIGHT
from gui.word.text import Container, add_text, legal, pixels

PADDING = 5
WIDEST_COLUMN = 260
SHORT_TABLE = 15  # rows
WIDER = 1.1  # Word's fonts than ours, at most


def add_grid(
    container: Container,
    widths: Sequence[float],
    rows: int = 1,
    lines: Sequence[str] = (),
    colour: str = LIGHT.rule,
    padding: float = 0,
) -> Table:
    """`lines` names the borders that are drawn, in Word's order: top, left, bottom, right…"""
    table: Any = container.add_table(0, len(widths))
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = pixels(width)
    drawn = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="{colour[1:]}"/>' for side in lines)
    inner = "".join(f'<w:{s} w:w="{_twips(padding)}" w:type="dxa"/>' for s in ("left", "right"))
    settings = table._tbl.tblPr
    borders = parse_xml(f"<w:tblBorders {nsdecls('w')}>{drawn}</w:tblBorders>")
    settings.insert_element_before(borders, "w:tblLayout")
    margins = parse_xml(f"<w:tblCellMar {nsdecls('w')}>{inner}</w:tblCellMar>")
    settings.insert_element_before(margins, "w:tblLook")
    for _row in range(rows):
        table.add_row()._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
    made: Table = table
    return made


def shade(cell: _Cell, colour: str) -> None:
    fill = {qn("w:val"): "clear", qn("w:fill"): colour[1:]}
    cell._tc.get_or_add_tcPr().append(OxmlElement("w:shd", fill))


def natural_widths(listing: Listing, size: int) -> list[float]:
    """Of each column, with its heading on two lines if that is long."""
    plain, bold = Style(size), Style(size, bold=True)
    rows = range(min(len(listing), listing.printed_rows))

    def width(label: str, texts: list[str]) -> float:
        content = plain.width(max(texts, key=len, default=""))
        heading = max([*map(bold.width, label.split()), min(bold.width(label), 70)])
        return WIDER * min(max(content, heading), WIDEST_COLUMN) + 2 * PADDING

    return [width(one.label, [*map(one.text, rows)]) for one in listing.fields]


def add_listing(container: Container, listing: Listing, room: float, size: int) -> None:
    """Its heading is repeated on every page. Rows are written as XML, which is far quicker."""
    widths = natural_widths(listing, size)
    widths = [width * min(room / sum(widths), 1.6) for width in widths]
    table = add_grid(container, widths, 0, ("bottom", "insideH"), padding=PADDING)
    to_right = [not field.is_text for field in listing.fields]

    def add_row(texts: list[str], fills: list[str], is_bold: bool, marks: str = "") -> None:
        cells = "".join(
            _cell(*cell, is_bold) for cell in zip(texts, widths, to_right, fills, strict=True)
        )
        row = f"<w:tr {nsdecls('w')}><w:trPr><w:cantSplit/>{marks}</w:trPr>{cells}</w:tr>"
        table._tbl.append(parse_xml(row))

    fields = listing.fields
    add_row([one.label for one in fields], [LIGHT.faint] * len(fields), True, "<w:tblHeader/>")
    for row in range(min(len(listing), listing.printed_rows)):
        tick()
        tints = (one.tint(row) for one in fields)
        fills = [LIGHT.tint(LIGHT.series[1], tint).name() if tint else "" for tint in tints]
        add_row([one.text(row) for one in fields], fills, row in listing.emphasised)
    _keep_together(table, with_next=bool(listing.note))
    add_text(container, style="Gap").paragraph_format.keep_with_next = bool(listing.note)


def add_facts(container: Container, facts: Sequence[Fact], room: float, size: int) -> None:
    lines = fact_lines(facts)
    widths = fact_widths(lines, room / WIDER, size)
    table = add_grid(container, [WIDER * width for width in widths], len(lines))
    for row, line in zip(table.rows, lines, strict=True):
        texts = [text for fact in line for text in (fact.label, fact.value)]
        for at, cell in enumerate(row.cells):
            (run,) = add_text(cell, "".join(texts[at : at + 1]) or " ", "Table text").runs
            if not at % 2:
                run.font.color.rgb = RGBColor.from_string(LIGHT.muted[1:])
    if all(len(fact.value) < 200 for fact in facts):
        _keep_together(table)
    add_text(container, style="Gap")


def _keep_together(table: Table, with_next: bool = False) -> None:
    """A short table stays on one page, and a long one leaves no row alone at either end."""
    rows = table._tbl.tr_lst
    kept = rows if len(rows) <= SHORT_TABLE else [*rows[:3], *rows[-3:]]
    for row in kept if with_next else kept[:-1]:
        for paragraph in row.iter(qn("w:p")):
            paragraph.get_or_add_pPr().keepNext_val = True


def _cell(text: str, width: float, to_right: bool, fill: str, is_bold: bool) -> str:
    shading = f'<w:shd w:val="clear" w:fill="{fill[1:]}"/>' if fill else ""
    side = '<w:jc w:val="right"/>' if to_right else ""
    lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in legal(text).split("\n"))
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{_twips(width)}" w:type="dxa"/>{shading}</w:tcPr>'
        f'<w:p><w:pPr><w:pStyle w:val="Tabletext"/>{side}</w:pPr>'
        f"<w:r>{'<w:rPr><w:b/></w:rPr>' * is_bold}{'<w:br/>'.join(lines)}</w:r></w:p></w:tc>"
    )


def _twips(count: float) -> int:
    return round(15 * count)
