"""Asks for the year and the cycle, and shows which of the log's units then fall due."""

import math

from engine.core.formatting import number
from engine.core.i18n import _
from engine.report.blocks import Field, Listing
from engine.report.inputs import date_cell
from engine.study.outage.from_log import DueSettings, LoggedUnit, due_overhauls, year_start
from engine.tables.dates import SECONDS_PER_DAY
from gui.context import Context
from gui.results.listing import ListingView
from gui.widgets.basics import column
from gui.widgets.draft import DraftDialog


class DueDialog(DraftDialog[DueSettings]):
    def __init__(self, context: Context, units: list[LoggedUnit], proposed: DueSettings) -> None:
        super().__init__(context, proposed, _("Overhauls due"), _("Add to the calendar"))
        self._study, self._units = context.study, units
        form = self.form
        form.number("year", _("Year"), _("The year that the calendar is for."))
        tooltip = _("The cycle that the PM scenarios tab advises, or else the log's own.")
        form.number("cycle_years", _("Overhaul cycle"), tooltip, _("years"))
        form.number("days", _("Length"), unit=_("days"), blank=_("each unit's mean in the log"))
        tooltip = _("How far before or after its due date an overhaul may start.")
        form.number("leeway_weeks", _("Leeway"), tooltip, _("weeks"))
        self.preview = ListingView(context)
        form.edited.connect(self._show_units)
        form.show_draft(proposed)
        self.lay_out(column(form, self.preview, grow=self.preview), [form])
        self.resize(620, 440)

    def missing(self) -> str:
        return "" if self.draft.cycle_years else "cycle_years"

    def _show_units(self) -> None:
        units, draft = self._units, self.draft
        due = set(due_overhauls(self._study, units, draft).texts("name"))
        start, cycle = year_start(self._study, draft.year), draft.cycle_years or math.nan
        fields = [
            Field(_("Unit"), [unit.name for unit in units]),
            Field(_("Last overhaul"), [unit.last_overhaul for unit in units], _day),
            Field(_("Next due"), [unit.due(cycle, start) for unit in units], _day),
            Field(
                _("Days"),
                [draft.days or unit.overhaul_days for unit in units],
                lambda days: number(days, 3),
            ),
            Field(_("In this year"), [_("Yes") if unit.name in due else _("No") for unit in units]),
        ]
        bold = frozenset(at for at, unit in enumerate(units) if unit.name in due)
        note = _("These replace the calendar's rows for the log's units.")
        self.preview.show_listing(Listing(_("Overhauls due"), fields, note, bold))


def _day(seconds: float) -> str:
    return date_cell(seconds // SECONDS_PER_DAY * SECONDS_PER_DAY) or _("not known")
