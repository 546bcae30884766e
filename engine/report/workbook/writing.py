"""The order of a workbook's sheets."""

from pathlib import Path

from engine.core.formatting import listed
from engine.core.i18n import _, speaking
from engine.core.progress import map_in_stages
from engine.report.blocks import Listing
from engine.report.compose import Report
from engine.report.csv_file import write_csv
from engine.report.full.methods import methods_section
from engine.report.workbook.book import opened
from engine.report.workbook.charts import add_charts, main_charts
from engine.report.workbook.plan import Stack, planned_sheets
from engine.report.workbook.prose import ProseSheet
from engine.report.workbook.tables import add_tables


def write_workbook(report: Report, path: Path) -> None:
    with speaking(report.language), opened(path) as book:
        author = report.study.info.author
        book.file.set_properties({"title": report.title[:255], "author": author[:255]})
        summary, charts = ProseSheet(book, _("Summary")), main_charts(report)
        chart_sheet = book.new_sheet(_("Charts")) if charts else None
        holds = {chart_sheet.name: _("The main results")} if chart_sheet else {}
        planned = planned_sheets(report.sections)
        names = map_in_stages(lambda name: add_tables(book, name, planned[name]), planned)
        for name, stacks in zip(names, planned.values(), strict=True):
            holds[name] = listed((stack.title for stack in stacks), 12)
        if (methods := methods_section(report.sections)).blocks:
            ProseSheet(book, methods.title).section(methods)
        if chart_sheet:
            add_charts(book, chart_sheet, book.new_sheet(_("Chart data"), row_by_row=False), charts)
        summary.summary(report, holds)


def write_listing(listing: Listing, path: Path) -> None:
    """One table on its own: a workbook if the name ends in .xlsx, and otherwise CSV."""
    if path.suffix.lower() != ".xlsx":
        write_csv(listing, path)
        return
    with opened(path) as book:
        add_tables(book, listing.title, [Stack(listing.title, [("", listing)])], titled=False)
