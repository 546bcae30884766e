"""A figure in a Word file: a chart with its own workbook where its kind allows, else a picture."""

from io import BytesIO
from typing import Any
from zipfile import ZipFile

import xlsxwriter
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.oxml import serialize_part_xml
from docx.opc.part import Part
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, nsmap, qn
from docx.shared import Pt
from docx.text.paragraph import Paragraph
from docx.text.run import Run
from PySide6.QtCore import QSizeF

from engine.report.blocks import Figure
from engine.report.charts import Chart
from engine.report.native.chart import add_native_chart
from gui.figures.picture import as_png, picture_of
from gui.word.text import legal, pixels

_SHOWN = ("LegendKey", "Val", "CatName", "SerName", "Percent", "BubbleSize")
# XlsxWriter leaves out what Excel 2007 took as off, and what later programs take as on.
# Each entry: the parents, the child, its value, and the children that must follow it.
_EXPLICIT: tuple[tuple[str, str, str, tuple[str, ...]], ...] = (
    (".", "roundedCorners", "0", ("style", "chart")),
    (".//c:barChart|.//c:lineChart|.//c:scatterChart", "varyColors", "0", ("ser",)),
    (".//c:catAx|.//c:valAx", "delete", "0", ("axPos",)),
    (".//c:catAx|.//c:valAx", "majorTickMark", "out", ("minorTickMark", "tickLblPos")),
    (".//c:catAx|.//c:valAx", "minorTickMark", "none", ("tickLblPos",)),
    (".//c:title|.//c:legend", "overlay", "0", ("spPr", "txPr")),
    (".//c:barChart/c:ser", "invertIfNegative", "0", ("dLbls", "errBars", "cat")),
    (".//c:lineChart/c:ser|.//c:scatterChart/c:ser", "smooth", "0", ()),
    *(
        (".//c:dLbls|.//c:dLbl[not(c:delete)]", f"show{name}", "0", tuple(f"show{n}" for n in rest))
        for name, *rest in (_SHOWN[at:] for at in range(len(_SHOWN)))
    ),
    ("c:chart", "dispBlanksAs", "gap", ()),
)


def add_figure(paragraph: Paragraph, figure: Figure, size: QSizeF) -> None:
    workbook = _workbook(figure) if isinstance(figure, Chart) else None
    if workbook is None:
        add_picture(paragraph, figure, size)
        return
    run, width, height = paragraph.add_run(), pixels(size.width()), pixels(size.height())
    part: Any = paragraph.part
    link = part.relate_to(_chart_part(part.package, workbook), RELATIONSHIP_TYPE.CHART)
    run.element.append(
        parse_xml(
            f"<w:drawing {nsdecls('w', 'wp', 'a', 'c', 'r')}><wp:inline>"
            f'<wp:extent cx="{width}" cy="{height}"/><wp:docPr id="{part.next_id}" name=""/>'
            f'<a:graphic><a:graphicData uri="{nsmap["c"]}"><c:chart r:id="{link}"/>'
            "</a:graphicData></a:graphic></wp:inline></w:drawing>"
        )
    )
    _describe(run, figure)
    if isinstance(figure, Chart) and figure.caption:  # which a picture holds in itself
        paragraph.add_run("\n" + legal(figure.caption)).font.size = Pt(7)


def add_picture(paragraph: Paragraph, figure: Figure, size: QSizeF, largest: float = 1) -> None:
    """`largest` is the scale of its type."""
    run, picture = paragraph.add_run(), as_png(picture_of(figure, size, 3, largest))
    run.add_picture(BytesIO(picture), pixels(size.width()), pixels(size.height()))
    _describe(run, figure)


def _describe(run: Run, figure: Figure) -> None:
    for inline in run.element.iter(qn("wp:inline")):  # or LibreOffice pushes it off its cell
        inline.attrib.update({f"dist{side}": "0" for side in "TBLR"})
    for described in run.element.iter(qn("wp:docPr")):
        described.set("name", legal(figure.title))
        described.set("descr", legal(f"{figure.title}. {figure.note}".strip()))


def _workbook(chart: Chart) -> bytes | None:
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        if made := add_native_chart(book, sheet, chart):
            sheet.insert_chart(1, sheet.dim_colmax + 2, made)
    return content.getvalue() if made else None


def _chart_part(package: Any, workbook: bytes) -> Part:
    """The workbook's own chart, which Word describes in the same language."""
    with ZipFile(BytesIO(workbook)) as archive:
        space: Any = parse_xml(legal(archive.read("xl/charts/chart1.xml").decode()).encode())
    for parents, name, value, later in _EXPLICIT:
        for parent in space.xpath(parents, namespaces=nsmap):
            _state(parent, name, value, later)
    source = OxmlElement("c:externalData", {qn("r:id"): "rId1"})
    source.append(OxmlElement("c:autoUpdate", {"val": "0"}))
    space.replace(space.find(qn("c:printSettings")), source)
    name = package.next_partname("/word/charts/chart%d.xml")
    chart = Part(name, CONTENT_TYPE.DML_CHART, serialize_part_xml(space), package)
    name = package.next_partname("/word/embeddings/Microsoft_Excel_Sheet%d.xlsx")
    figures = Part(name, CONTENT_TYPE.SML_SHEET, workbook, package)
    chart.load_rel(RELATIONSHIP_TYPE.PACKAGE, figures, "rId1")
    return chart


def _state(parent: Any, name: str, value: str, later: tuple[str, ...]) -> None:
    if parent.find(qn(f"c:{name}")) is None:
        tags = {qn(f"c:{one}") for one in later}
        at = next((at for at, child in enumerate(parent) if child.tag in tags), len(parent))
        parent.insert(at, OxmlElement(f"c:{name}", {"val": value}))
