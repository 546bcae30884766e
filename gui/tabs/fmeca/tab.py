"""The FMECA tab: the ranking and its finding on top, then the sheet or its charts."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from engine.core.formatting import whole
from engine.core.i18n import N_, _
from engine.core.problems import Place
from engine.report.blocks import Section
from engine.report.fmeca.matrix import RiskMatrix
from engine.report.fmeca.sheet import export_listing, grouped_rows, wording_of
from engine.report.sections.fmeca import describe_fmeca
from engine.study.fmeca.checks import Status
from engine.study.fmeca.ranking import rank_sheet
from engine.study.kinds.fmeca.factors import PUBLISHED_SCALES
from engine.study.kinds.fmeca.rankings import RANKINGS, RankedBy, rows_ready
from engine.study.kinds.fmeca.scores import ONE_TO_FIVE, ONE_TO_TEN
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.model import Item, Study
from engine.tables.table import Table
from gui.grid.editor import Grid
from gui.grid.model import Overlay
from gui.results.section import BlockPages
from gui.tabs.base import Tab
from gui.tabs.fmeca.grids import VIEWS, overlays
from gui.tabs.fmeca.matrix import MatrixView
from gui.tabs.fmeca.settings import ranking_form
from gui.transfer.importing import import_into
from gui.widgets.basics import Offer, button, column, literal, pages, row
from gui.widgets.form import Form
from gui.widgets.live import Live
from gui.widgets.summary import Summary


@dataclass(frozen=True, eq=False)
class _Shown:
    section: Section
    overlays: list[Overlay]
    unfitted: list[Item]  # linked data sets that give no life
    fuller: dict[RankedBy, int]  # other rankings that have more rows ready, and how many


def _compute(study: Study) -> _Shown:
    sheet = study.only(FmecaSheet)
    ranked, section = rank_sheet(study, sheet), describe_fmeca(study, sheet, with_sheet=False)
    rest = [p for p in ranked.problems if not p.place.table]  # the grids list those of cells
    links, ready = (
        set(sheet.table.texts("source")[ranked.status == Status.NO_FIT]),
        rows_ready(sheet.table),
    )
    return _Shown(
        replace(section, problems=rest),
        overlays(wording_of(study, sheet, ranked)),
        [item for item in study.items if item.id in links],
        {by: rows for by, rows in ready.items() if rows > max(ready[ranked.by], len(ranked.order))},
    )


class FmecaTab(Tab):
    key = "fmeca"
    purpose = N_(
        "What should be maintained first? Rank the failure modes by the scores that you have, by "
        "MIL-STD-1629A criticality, by expected loss, or by probability of failure times severity."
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
                lambda: self.context.document.put(
                    self.sheet().changed(show_conventional=True), _("New sheet")
                ),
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
                keys=view.keys_for,
                wrap=True,
                hint=_(view.hint),
                store=lambda study, sheet, table: study.put(sheet.with_table(table)),
                problems=lambda study, sheet: list(rank_sheet(study, sheet).problems),
                exported=lambda study, sheet: export_listing(
                    study, sheet, rank_sheet(study, sheet)
                ),
                frozen="item",
            )
            for view in VIEWS
        ]
        self.summary, self.charts = Summary(context, most_lines=6, steady=True), BlockPages(context)
        self.matrix = MatrixView(context, self.grids[0])
        self.matrix.cell_chosen.connect(self.restart)
        self.scales, factors_page = self._scales_page(
            "scales",
            _("Rows of the sheet keep their level when you rename or rescore it."),
            {_("Restore the published scales"): PUBLISHED_SCALES},
        )
        self.score_scales, scores_page = self._scales_page(
            "score_scales",
            _("The scores that the sheet allows, and what each means at your plant."),
            {_("Use 1 to 10"): ONE_TO_TEN, _("Use 1 to 5"): ONE_TO_FIVE},
        )
        self.pages = pages(
            *((_(view.title), grid) for view, grid in zip(VIEWS, self.grids, strict=True)),
            (_("Risk matrix"), self.matrix),
            (_("Charts and ranking"), self.charts),
            (_("Scales"), factors_page),
            (_("Scales"), scores_page),
        )
        self._shown_for: dict[QWidget, Collection[str]] = {
            **{grid: view.rankings for view, grid in zip(VIEWS, self.grids, strict=True)},
            self.matrix: ("rpn", "criticality", "loss"),
            factors_page: ("ioc",),
            scores_page: ("rpn",),
        }
        self.pages.setCornerWidget(self._layout_tools())
        self._live = Live(context, self, self._show, greys=[self.summary, self.charts])
        self.dates = ranking_form(context)
        top = row(column(self.dates, None), said := column(self.summary, None), grow=said)
        return column(top, self.pages, grow=self.pages)

    def update_results(self) -> None:
        ranking = self.sheet().ranking
        if ranking not in self._shown_for.get(self.pages.currentWidget(), RANKINGS):
            self.restart()
        for page, rankings in self._shown_for.items():
            self.pages.setTabVisible(self.pages.indexOf(page), ranking in rankings)
        self._live.request(_compute, self.context.study)

    def reveal(self, place: Place) -> bool:
        """On the page in view if it has the cell, and else on the first that does."""
        self.refresh()
        if self.is_empty():
            return False
        in_view = [grid for grid in self.grids if place.column and grid.isVisible()]
        return any(grid.reveal(place) for grid in (*in_view, *self.grids)) or super().reveal(place)

    def group_by_subsystem(self) -> None:
        table = self.sheet().table
        self.grids[0].commit(table.take(grouped_rows(table)), _("Group by subsystem"))

    def _scales_page(self, field: str, hint: str, usual: dict[str, Table]) -> tuple[Grid, QWidget]:
        def store(study: Study, sheet: FmecaSheet, scales: Any) -> Study:
            if field == "scales":
                return study.put(sheet.with_scales(scales))
            return study.put(sheet.changed(score_scales=scales).with_table(sheet.table))

        grid = Grid(self.context, self.sheet, field, hint=hint, store=store)
        buttons = (button(Offer(t, partial(grid.commit, usual[t], t))) for t in usual)
        return grid, row(grid, column(*buttons, None, margin=4), grow=grid)

    def _layout_tools(self) -> QWidget:
        self.columns = Form(self.context, self.sheet)
        self.columns.check(
            "show_conventional",
            _("Empty columns"),
            _("Shows the columns for function, causes, effects, controls and remarks, to fill in."),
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
        section, other = shown.section, _("Rank {count} rows by {ranking}")
        offers = [
            Offer(
                other.format(count=whole(rows), ranking=_(RANKINGS[by])),
                partial(self.dates.set, "ranked_by", by, _("Rank by")),
            )
            for by, rows in shown.fuller.items()
        ] + [
            Offer(
                _("See why “{name}” has no fit").format(name=item.title),
                partial(self._open_fit, item.id),
            )
            for item in shown.unfitted[:5]
        ]
        self.summary.say(section.findings, section.problems, offers)
        matrix = next((block for block in section.blocks if isinstance(block, RiskMatrix)), None)
        if matrix:
            self.pages.setTabText(self.pages.indexOf(self.matrix), literal(matrix.title))
        self.matrix.show_matrix(matrix)
        blocks = [block for block in section.blocks if block is not matrix]
        self.charts.show_blocks(blocks, Section(_("Method"), method=section.method))

    def _open_fit(self, item_id: str) -> None:
        self.context.select(item_id)
        self.context.tab_wanted.emit("weibull")
