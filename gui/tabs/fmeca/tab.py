"""The FMECA tab: the dates and the finding on top, then the sheet or its charts."""

from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtWidgets import QWidget

from engine.core.i18n import N_, _
from engine.report.blocks import Finding, Section
from engine.report.fmeca.sheet import export_listing, grouped_rows
from engine.report.sections.fmeca import describe_fmeca
from engine.study.fmeca.ioc import analyse_sheet, date_after
from engine.study.fmeca.rows import Status, sheet_rows
from engine.study.kinds.fmeca.factors import PUBLISHED_SCALES
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.model import Item, Study
from gui.grid.editor import Grid
from gui.grid.model import Overlay
from gui.tabs.base import Tab
from gui.tabs.fmeca.grids import VIEWS, overlays
from gui.transfer.importing import import_into
from gui.widgets.basics import Offer, button, column, pages, row
from gui.widgets.form import Form
from gui.widgets.live import Live
from gui.widgets.results import BlockPages
from gui.widgets.summary import Summary

SLIDER_YEARS = 20


@dataclass(frozen=True, eq=False)
class _Shown:
    section: Section
    overlays: list[Overlay]
    unfitted: list[Item]  # linked data sets that give no life


def _compute(study: Study) -> _Shown:
    sheet = study.only(FmecaSheet)
    result, section = analyse_sheet(study, sheet), describe_fmeca(study, sheet, with_sheet=False)
    rest = [p for p in section.problems if not p.place.table]  # the grids list those of cells
    links = set(sheet.table.texts("source")[result.rows.status == Status.NO_FIT])
    unfitted = [item for item in study.items if item.id in links]
    return _Shown(replace(section, problems=rest), overlays(result), unfitted)


class FmecaTab(Tab):
    key = "fmeca"
    purpose = N_(
        "What should be maintained first, now and in some years? Each failure mode is ranked by "
        "its probability of failure times its severity."
    )

    def is_empty(self) -> bool:
        return not self.context.study.all(FmecaSheet)

    def offers(self) -> list[Offer]:
        return [
            Offer(
                _("Import a sheet…"),
                lambda: import_into(self.context, self.sheet(), "table"),
                _("The FMECA or FMEA that you keep in Excel."),
            ),
            Offer(
                _("New sheet"),
                lambda: self.context.document.put(self.sheet(), _("New sheet")),
                _("Type the rows, or paste them."),
            ),
        ]

    def restart(self) -> None:
        self.pages.setCurrentIndex(0)

    def sheet(self) -> FmecaSheet:
        return self.context.study.only(FmecaSheet)

    def build(self) -> QWidget:
        context = self.context
        self.grids = [
            Grid(
                context,
                self.sheet,
                keys=view.keys,
                wrap=True,
                hint=_(view.hint),
                store=lambda study, sheet, table: study.put(sheet.with_table(table)),
                problems=lambda study, sheet: list(sheet_rows(study, sheet).problems),
                exported=lambda study, sheet: export_listing(
                    study, sheet, analyse_sheet(study, sheet)
                ),
            )
            for view in VIEWS
        ]
        self.summary, self.charts = Summary(context, most_lines=5), BlockPages(context)
        self.pages = pages(
            *((_(view.title), grid) for view, grid in zip(VIEWS, self.grids, strict=True)),
            (_("Scales"), self._scales_page()),
            (_("Charts and ranking"), self.charts),
        )
        self.pages.setCornerWidget(self._layout_tools())
        self._live = Live(context, self, self._show, greys=[self.summary, self.charts])
        said = column(self.summary, None)
        return column(row(self._dates(), said, grow=said), self.pages, grow=self.pages)

    def update_results(self) -> None:
        self._live.request(_compute, self.context.study)

    def group_by_subsystem(self) -> None:
        table = self.sheet().table
        self.grids[0].commit(table.take(grouped_rows(table)), _("Group by subsystem"))

    def _scales_page(self) -> QWidget:
        self.scales = Grid(
            self.context,
            self.sheet,
            "scales",
            hint=_("Rows of the sheet keep their level when you rename or rescore it."),
            store=lambda study, sheet, scales: study.put(sheet.with_scales(scales)),
        )
        restore = Offer(
            _("Restore the published scales"),
            lambda: self.scales.commit(PUBLISHED_SCALES, _("Restore the published scales")),
        )
        return row(self.scales, column(button(restore), None, margin=4), grow=self.scales)

    def _dates(self) -> Form:
        def date_ahead(sheet: FmecaSheet) -> str:
            then = date_after(sheet.study_date, sheet.years_ahead).isoformat()
            return _("years, to {date}").format(date=then)

        form = self.dates = Form(self.context, self.sheet)
        form.setFixedWidth(46 * form.fontMetrics().horizontalAdvance("0"))
        form.date("study_date", _("Study date"), _("The date that the sheet calls now."))
        form.number("years_ahead", _("Ahead"), _("How far to look ahead."), date_ahead)
        form.slider("years_ahead", _("Years ahead"), SLIDER_YEARS, step=0.1)
        return form

    def _layout_tools(self) -> QWidget:
        self.columns = Form(self.context, self.sheet)
        self.columns.check(
            "show_conventional",
            _("Conventional columns"),
            _("Identifier, cause, levels of effect, predictability, detection, action, remarks."),
        )
        grouping = Offer(
            _("Group by subsystem"),
            self.group_by_subsystem,
            _("Brings each subsystem's rows together. Right-click a column to sort by it."),
        )
        return row(column(None, self.columns, None), button(grouping))

    def _show(self, shown: _Shown) -> None:
        for grid, overlay in zip(self.grids, shown.overlays, strict=True):
            grid.show_overlay(overlay)
        section = shown.section
        offers = [
            Offer(
                _("See why “{name}” has no fit").format(name=item.title),
                partial(self._open_fit, item.id),
            )
            for item in shown.unfitted[:5]
        ]
        first_steps = Finding(_("A row is ranked once it has a severity, a life and an age."))
        findings = section.findings if section.blocks else [first_steps, *section.findings]
        self.summary.say(findings, section.problems, offers)
        self.charts.show_blocks(section.blocks, Section(_("Method"), method=section.method))

    def _open_fit(self, item_id: str) -> None:
        self.context.select(item_id)
        self.context.tab_wanted.emit("weibull")
