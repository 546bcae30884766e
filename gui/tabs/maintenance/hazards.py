"""The steps that give each mechanism its curve: the repair history, and the hazards."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton

from engine.core.formatting import listed
from engine.core.i18n import _
from engine.report.blocks import Field
from engine.report.maintenance.mechanisms import (
    coefficient_text,
    curve_chart,
    history_listing,
)
from engine.study.kinds.maintenance import match_history
from engine.study.kinds.maintenance_columns import NAMES
from engine.study.kinds.maintenance_mechanisms import COEFFICIENTS, WEIBULL
from engine.study.maintenance.hazards import Hazards, Mechanism, resolve_hazards
from gui.context import Context
from gui.grid.editor import Grid
from gui.grid.model import Computed, Overlay
from gui.results.chart import ChartView
from gui.results.listing import ListingView
from gui.tabs.maintenance.base import Step
from gui.tabs.maintenance.curve_dialog import CurveDialog
from gui.tabs.maintenance.inputs import mechanisms_grid
from gui.widgets.basics import Offer, column, fill, literal, row, scrolling, split
from gui.widgets.form import Form
from gui.widgets.live import Live


class _CurveStep(Step):
    """A grid, and the chart of the mechanism that its current row belongs to."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.chart = ChartView(context)
        self._mechanisms: dict[int, Mechanism] = {}  # by row
        self._drawn: Mechanism | None = None
        self._live = Live(context, self, self.show_hazards, greys=[self.chart])

    def update_results(self) -> None:
        self._live.request(resolve_hazards, self.context.study)

    def show_hazards(self, hazards: Hazards) -> None:
        self._mechanisms = {mechanism.row: mechanism for mechanism in hazards.mechanisms}
        self.draw()

    def show_mechanism(self, mechanism: Mechanism) -> None:
        chart = curve_chart(mechanism)
        self.chart.show_figure(replace(chart, caption=f"{chart.title}: {chart.caption}"))

    def chosen_row(self) -> int | None:
        """In the table of mechanisms."""
        raise NotImplementedError

    def draw(self) -> None:
        row = self.chosen_row()
        last = -1 if self._drawn is None else self._drawn.row
        first = next(iter(self._mechanisms.values()), None)
        mechanism = self._mechanisms.get(last if row is None else row, first)
        self.chart.setVisible(mechanism is not None)
        if mechanism is not None and mechanism is not self._drawn:
            self.show_mechanism(mechanism)
        self._drawn = mechanism


class HistoryStep(_CurveStep):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        hint = _("Years between repairs or replacements. They update or replace a curve.")
        self.grid = Grid(context, self.plan, "history", hint=hint)
        self.grid.row_chosen.connect(self.draw)
        self.summary = ListingView(context)
        self.menu = QMenu(self)
        self.menu.aboutToShow.connect(self._list_mechanisms)
        add = QPushButton(_("Add an interval for"))
        add.setMenu(self.menu)
        left = column(self.grid, row(add, None), grow=self.grid)
        right = split((column(self.chart), 390), (self.summary, 160), vertical=True)
        fill(self, split((left, 760), (right, 580)))

    def show_hazards(self, hazards: Hazards) -> None:
        super().show_hazards(hazards)
        self.summary.setVisible(bool(hazards.mechanisms))

    def show_mechanism(self, mechanism: Mechanism) -> None:
        super().show_mechanism(mechanism)
        listing = history_listing([mechanism])
        self.summary.show_listing(replace(listing, fields=listing.fields[1:]))

    def chosen_row(self) -> int | None:
        plan, at = self.plan(), self.grid.current_row()
        owners = match_history(plan.mechanisms, plan.history)[0]
        return next((row for row, own in enumerate(owners) if at in own), None)

    def _list_mechanisms(self) -> None:
        self.menu.clear()
        for mechanism in self._mechanisms.values():
            self.menu.addAction(literal(mechanism.title), partial(self._add, mechanism))

    def _add(self, mechanism: Mechanism) -> None:
        history = self.plan().history
        names = ([mechanism.component], [mechanism.part], [mechanism.name])
        added = history.with_texts([len(history)], dict(zip(NAMES, names, strict=True)))
        self.grid.commit(added, _("Add an interval"))
        self.grid.view.go_to(self.grid.model.grid_row(len(history)), len(NAMES))
        self.grid.setFocus()


class HazardsStep(_CurveStep):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        hint = _(
            "Give each mechanism a life: choose a data set, type a Weibull shape and scale, or "
            "type the curve H(t) = a0 + a1 t + a2 t². Three completed intervals of history will do."
        )
        own = ("failure_cost", "outage_hours", "restore_a", "restore_b", "age_years")
        keys = ("life_data", *WEIBULL, *COEFFICIENTS, *own)
        self.grid = mechanisms_grid(self, keys, hint)
        self.grid.row_chosen.connect(self.draw)
        self.form = form = Form(context, self.plan)
        form.button(
            Offer(
                _("Work out the coefficients…"),
                self.work_out,
                _("For the chosen rows, from two points of a curve or from Weibull parameters."),
            )
        )
        form.number(
            "prior_weight",
            _("Weight of a curve"),
            _("How many failures a reference curve is worth when the history updates it."),
            _("failures"),
        )
        below = split((scrolling(column(form, None)), 340), (column(self.chart), 1000))
        fill(self, split((self.grid, 290), (below, 260), vertical=True))

    def show_hazards(self, hazards: Hazards) -> None:
        super().show_hazards(hazards)
        table = self.plan().mechanisms

        def field(title: str, read: Callable[[Mechanism], object]) -> Field:
            found = map(self._mechanisms.get, range(len(table)))
            return Field(title, [read(one) if one else "" for one in found], coefficient_text)

        def source(mechanism: Mechanism) -> str:
            if mechanism.exclusion:
                return _("Screened out")
            return _(mechanism.source.value) if mechanism.source else ""

        def in_use(key: str) -> Field:
            title = _("{coefficient} in use").format(coefficient=key)
            return field(
                title, lambda one: None if one.exclusion else getattr(one.curve, key, None)
            )

        has_quadratic = any(one.curve for one in hazards.mechanisms)
        fields = (*map(in_use, ("a1", "a2") if has_quadratic else ()), field(_("Source"), source))
        self.grid.show_overlay(Overlay(table, [Computed(one) for one in fields]))

    def chosen_row(self) -> int | None:
        at = self.grid.current_row()
        return at if at in self._mechanisms else None

    def work_out(self) -> None:
        plan, rows = self.plan(), self.grid.selected_rows()
        names = listed(self._mechanisms[at].title for at in rows if at in self._mechanisms)
        dialog = CurveDialog(self.context, names)
        if self.context.dialogs.run(dialog) and (cells := dialog.draft.cells()):
            keys = (*COEFFICIENTS, *WEIBULL, "life_data")
            typed = {key: [cells.get(key, "")] * len(rows) for key in keys}
            edited = plan.mechanisms.with_texts(rows, typed)
            self.grid.commit(edited, _("Work out the coefficients"))
