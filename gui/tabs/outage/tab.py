"""The Outage chart tab: cases of units, a load, and the chart with its tables."""

import numpy as np
from PySide6.QtWidgets import QStackedWidget, QWidget

from engine.core.i18n import N_, _
from engine.events.capacity import WEEKS
from engine.report.blocks import Section
from engine.report.outage.listings import implied_cells, with_planned
from engine.report.sections.outage import describe_case
from engine.study.kinds.capacity import with_units
from engine.study.kinds.load import Load
from engine.study.kinds.outage import OutageCase, UnitTable
from engine.study.kinds.renewables import Renewables
from engine.study.model import Study
from engine.study.outage import scaled_copy, with_rescaled
from gui.context import Context
from gui.grid.editor import Grid
from gui.grid.model import Computed, Overlay
from gui.results.section import SectionView
from gui.tabs.base import Tab
from gui.tabs.outage.calendar import CalendarPage
from gui.transfer.importing import import_into
from gui.widgets.basics import Offer, column, pages, row, split
from gui.widgets.form import Form
from gui.widgets.item_list import ItemList, add_item
from gui.widgets.live import Live

FIRST_FACTOR = 0.8  # of a copy's failure rates, ready to be typed over
MOST_UNITS_RANKED_AT_ONCE = 300  # with more, the chart does not wait for their importance
MOST_UNITS_OFFERED = 1000
LATE_COLUMNS = ("model", "failure_rate_per_day", "repair_rate_per_day")


class OutageTab(Tab):
    key = "outage"
    purpose = N_(
        "List the generating units, and see how likely, how often and for how long each amount "
        "of capacity is out, whether the load is met, and what fewer failures would win back."
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._column_orders: dict[str, list[str]] = {}
        self._case_shown = ""
        self._ranked_section: Section | None = None

    def is_empty(self) -> bool:
        return not self.context.study.all(OutageCase)

    def offers(self) -> list[Offer]:
        return [
            Offer(
                _("New case"),
                lambda: add_item(self.context, OutageCase()),
                _("Type or paste the units: capacity, and MTTF and MTTR, or FOR, or rates."),
            ),
            Offer(
                _("Import units…"),
                lambda: import_into(self.context, OutageCase(), "units"),
                _("A list of units from CSV or Excel, as a new case."),
            ),
        ]

    def build(self) -> QWidget:
        context = self.context
        self.items = ItemList(context, _("Cases"), (OutageCase,), self.offers)
        hint = _("Give MTTF and MTTR, FOR and MTTR, both rates, or a model.")
        self.units = Grid(
            context, self.items.current, "units", self._columns, hint=hint, store=with_units
        )
        self.load = Grid(context, self._load, hint=_("Shared by all cases. A row for each hour."))
        self.case_form, self.load_form = self._case_form(), self._load_form()
        self.chart_form = Form(context, self._load)
        self.chart_form.number(
            "read_out_mw",
            _("Describe an outage of"),
            _("The outage that the first sentence describes and the chart marks."),
            "MW",
            blank=_("automatic"),
        )
        self.results = SectionView(context, facts_width=0, summary_lines=7)
        self._implied = Live(context, self, self.units.show_overlay)
        self._ranked = Live(context, self, self._show_ranked)
        self.results.offers = self._ranking_offer
        hint = _("Taken off the load. Import a file with a column for each plant.")
        self.outputs = Grid(context, lambda: context.study.only(Renewables), hint=hint)
        self.outputs_form = Form(context, self._load)
        self._add_valued(self.outputs_form)
        outputs = column(self.outputs_form, self.outputs, grow=self.outputs, margin=4)
        self.calendar = CalendarPage(context, self.items.current)
        self.inputs = pages(
            (_("Units"), self.units),
            (_("Load"), column(self.load_form, self.load, grow=self.load, margin=4)),
            (_("Wind and solar"), outputs),
            (_("Calendar"), self.calendar.inputs),
        )
        self.inputs.currentChanged.connect(self._turn)
        self._right = QStackedWidget()
        self._right.addWidget(self.results)
        self._right.addWidget(self.calendar.results)
        cases = row(self.items, column(self.case_form, self.chart_form, None), grow=self.items)
        left = split((cases, 135), (self.inputs, 495), vertical=True)
        return split((left, 585), (self._right, 755))

    def update_results(self) -> None:
        study, case = self.context.study, self.items.current()
        if self.inputs.currentWidget() is self.calendar.inputs:
            self._right.setCurrentWidget(self.calendar.results)
            self.calendar.update_results()
        else:
            self._right.setCurrentWidget(self.results)
            self._implied.request(_overlay, study, case)
            self.results.request(describe_case, study, case, not _ranks_later(study, case))
            self._ranked.request(_with_ranking, study, case)
        is_new, self._case_shown = case.id != self._case_shown, case.id
        if is_new and not len(case.units):
            self.restart()
            self.units.setFocus()

    def restart(self) -> None:
        self.inputs.setCurrentIndex(0)

    def copy_scaled(self) -> None:
        case = scaled_copy(self.context.study, self.items.current(), FIRST_FACTOR)
        add_item(self.context, case)
        entry = self.case_form.controls["failure_scale"]
        entry.setFocus()
        entry.selectAll()

    def _turn(self) -> None:
        """Only the results in view are worked out, so that a dragged bar waits for no ranking."""
        shows_calendar = self._right.currentWidget() is self.calendar.results
        if not self.is_empty() and shows_calendar != (
            self.inputs.currentWidget() is self.calendar.inputs
        ):
            self.rest()
            self.refresh()

    def _show_ranked(self, section: Section | None) -> None:
        self._ranked_section = section
        if section:
            self.results.show_section(section)

    def _ranking_offer(self, section: Section) -> list[Offer]:
        """Until a large case is ranked, so that a ranking that was cancelled can be had again."""
        study, case = self.context.study, self.items.current()
        if section is self._ranked_section or not (section.blocks and _ranks_later(study, case)):
            return []
        return [Offer(_("Rank the units by importance"), self._ranked.submit)]

    def _load(self) -> Load:
        return self.context.study.only(Load)

    def _columns(self, case: OutageCase) -> list[str]:
        """Rates or models come first in a case that arrives with them; the order then stays put."""
        keys = [one.key for one in UnitTable.columns]
        used = [key for key in LATE_COLUMNS if case.units.given(key).any()]
        return self._column_orders.setdefault(case.id, list(dict.fromkeys(keys[:3] + used + keys)))

    def _case_form(self) -> Form:
        form = Form(self.context, self.items.current, with_rescaled)
        detail = _("A new case whose units fail less or more often. Then type the factor.")
        form.button(Offer(_("Copy with scaled failure rates"), self.copy_scaled, detail))
        form.number(
            "failure_scale",
            _("Failure rates ×"),
            _("Multiplies every failure rate of this case. Repair times stay as they are."),
        )
        form.check("compared", _("Compare with the other cases"))
        return form

    def _load_form(self) -> Form:
        form = Form(self.context, self._load)
        form.number(
            "peak_mw",
            _("Peak or constant load"),
            _("Rescales the hourly load to this peak. With no rows, a constant load for a year."),
            "MW",
            blank=lambda load: _("as in the rows") if len(load.table) else _("no load"),
        )
        form.number(
            "target_days",
            _("Accepted LOLE"),
            _("The risk at which the peak that can be carried is found."),
            _("days a year"),
        )
        form.number(
            "uncertainty",
            _("Load uncertainty"),
            _("The standard deviation of the forecast, as a share of every hour's load."),
            percent=True,
            blank=_("none"),
        )
        self._add_valued(form)
        form.check("rank_units", _("Rank the units by importance"))
        return form

    def _add_valued(self, form: Form) -> None:
        said = _(
            "The constant load that can be added with it, at the risk there is without it (ELCC)."
        )
        form.choice("valued", _("Capacity value of"), self._valuable, said)

    def _valuable(self, load: Load) -> dict[str, str]:
        case, plants = self.items.current(), self.context.study.only(Renewables).plants()
        units = case.units.cells("name").categories[0][:MOST_UNITS_OFFERED] if case else ()
        unnamed = _("all wind and solar") if plants else _("none")
        return {name: name for name in ("", *plants, *units, load.valued)} | {"": unnamed}


def _ranks_later(study: Study, case: OutageCase) -> bool:
    load = study.only(Load)
    tables = WEEKS if case.overhauls.has_start().any() else 1
    is_large = np.nansum(case.units.numbers("count")) * tables > MOST_UNITS_RANKED_AT_ONCE
    return bool(is_large and load.rank_units and (load.peak_mw or len(load.table)))


def _with_ranking(study: Study, case: OutageCase) -> Section | None:
    return describe_case(study, case) if _ranks_later(study, case) else None


def _overlay(study: Study, case: OutageCase) -> Overlay:
    total = with_planned(study, case)
    return Overlay(
        case.units, [Computed(total, "for")] if total else [], implied_cells(study, case)
    )
