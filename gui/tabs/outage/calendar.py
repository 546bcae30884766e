"""The calendar page: a case's overhauls as a grid, and as bars that can be dragged."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.core.formatting import whole
from engine.core.i18n import _
from engine.core.problems import InputError, refusal
from engine.report.blocks import Facts, Field, Finding, Listing, Section
from engine.report.outage.calendar import CalendarFigure
from engine.report.sections.calendar import describe_calendar
from engine.study.kinds.calendar import OverhaulTable
from engine.study.kinds.events import OutageLog
from engine.study.kinds.outage import OutageCase
from engine.study.model import Study
from engine.study.outage.calendar import calendar_problems
from engine.study.outage.from_log import due_overhauls, logged_units, proposed_settings, with_due
from engine.study.outage.planning import with_moved, with_overhauls, with_pins
from engine.study.outage.system import loaded_system
from gui.context import Context
from gui.grid.editor import Grid
from gui.grid.model import Overlay
from gui.results.chart import FigureView
from gui.results.listing import ListingView
from gui.results.section import FactsView
from gui.tabs.outage.canvas import CalendarCanvas
from gui.tabs.outage.due_dialog import DueDialog
from gui.tabs.outage.search import search_calendar
from gui.widgets.basics import Offer, Subject, action, button, column, pages, row
from gui.widgets.form import Form
from gui.widgets.live import Live
from gui.widgets.summary import Summary


class CalendarPage:
    """`inputs` goes among the tab's input pages, and `results` beside it while it is in view."""

    def __init__(self, context: Context, subject: Subject) -> None:
        self._context, self._subject = context, subject
        self._drawn, self.section = OutageCase(), Section("")
        hint = _("A row for each overhaul. Leave the start blank to have it found.")
        self.grid = Grid(
            context,
            subject,
            "overhauls",
            hint=hint,
            store=with_overhauls,
            problems=calendar_problems,
        )
        self.form = Form(context, subject)
        self.form.text(
            "forbidden_weeks",
            _("Forbidden weeks"),
            _("Weeks in which no unit may be away, such as 1-8, 27-33."),
            _("none"),
        )
        detail = _(
            "Places the overhauls that are not pinned, within their limits, for the least LOLE."
        )
        self.find_button = button(Offer(_("Find the best calendar"), self.find, detail))
        detail = _(
            "Adds the units that are due in a year, from their last overhauls and the advised "
            "cycle."
        )
        self.due_button = button(Offer(_("From the log…"), self.add_due, detail))
        tools = row(self.find_button, self.due_button, self.form, grow=self.form)
        self.inputs = column(tools, self.grid, grow=self.grid, margin=4)
        self.summary, self.canvas = Summary(context, most_lines=5), CalendarCanvas()
        self._figure = FigureView(context, self.canvas)
        self._listings, self._words = (ListingView(context), ListingView(context)), FactsView()
        self.pages = pages(
            (_("Calendar"), self._figure),
            (_("Overhauls by week"), self._listings[0]),
            (_("Week by week"), self._listings[1]),
            (_("Figures and method"), self._words),
        )
        body = column(self.pages)  # keeps its room while the pages are hidden
        self.results = column(self.summary, body, grow=body)
        self._live = Live(context, self.results, self._show, greys=[self.results])
        self._implied = Live(context, self.results, self.grid.show_overlay)
        self._connect_canvas()

    def update_results(self) -> None:
        study, case = self._context.study, self._subject()
        self.due_button.setVisible(bool(study.all(OutageLog)))
        self._live.request(_describe, study, case)
        self._implied.request(_overlay, study, case)

    def find(self) -> None:
        search_calendar(self._context, self._subject())

    def add_due(self) -> None:
        context, study, case = self._context, self._context.study, self._subject()
        with context.attempting():
            units = context.wait_for(_("Calculating…"), lambda: logged_units(study, case))
            if not units:
                message = _("No unit of this case is in an outage log that is free of errors.")
                raise refusal(
                    "no_logged_unit", message, _("Give the units the names that the log has.")
                )
            proposed = context.wait_for(_("Calculating…"), lambda: proposed_settings(study, units))
            if context.dialogs.run(dialog := DueDialog(context, units, proposed)):
                due = due_overhauls(study, units, dialog.draft)
                context.document.put(with_due(case, units, due), _("Add the overhauls due"))
                context.said.emit(_("Overhauls due: {count}.").format(count=whole(len(due))))

    def _connect_canvas(self) -> None:
        canvas = self.canvas
        canvas.addAction(action(canvas, _("Pin or release"), canvas.toggle_pin, "Space"))
        canvas.addAction(action(canvas, _("Release all"), self._release_all))
        canvas.move_wanted.connect(self._move)
        canvas.pin_wanted.connect(self._pin)
        canvas.drag_given_up.connect(self._give_up)
        canvas.row_chosen.connect(lambda at: self.grid.view.go_to(self.grid.model.grid_row(at), 0))
        canvas.said.connect(lambda words: self._figure.read_out.setText(words or _hint()))
        self.grid.row_chosen.connect(canvas.choose)

    def _is_drawn(self) -> bool:
        """Whether the bars are still those of the grid's rows, and not of a result gone stale."""
        case, names = self._subject(), self._drawn.overhauls.cells("name")
        return bool(case.id == self._drawn.id and case.overhauls.cells("name").same_as(names))

    def _move(self, at: int, start: int, gesture: object) -> None:
        if self._is_drawn():
            self._context.document.put(
                with_moved(self._subject(), at, start), _("Move an overhaul"), gesture
            )

    def _give_up(self) -> None:
        if self._is_drawn():
            self._context.document.undo()

    def _pin(self, at: int, pinned: bool) -> None:
        if self._is_drawn():
            self._context.document.put(
                with_pins(self._subject(), np.array([at]), pinned), _("Pin or release")
            )

    def _release_all(self) -> None:
        case = self._subject()
        released = with_pins(case, np.arange(len(case.overhauls)), False)
        self._context.document.put(released, _("Release all"))

    def _show(self, described: tuple[OutageCase, Section]) -> None:
        self._drawn, section = described
        self.section = section
        self.summary.say(section.findings, section.problems)
        self.pages.setVisible(bool(section.blocks))
        for block in section.blocks:
            if isinstance(block, CalendarFigure):
                self._figure.show_figure(replace(block, note=_hint()))
                self.canvas.show_calendar(block)
        listings = [block for block in section.blocks if isinstance(block, Listing)]
        for view, listing in zip(self._listings, listings, strict=False):
            view.show_listing(listing)
        self._words.show_facts([b for b in section.blocks if isinstance(b, Facts)], section.method)


def _hint() -> str:
    return _("Drag a bar to move and pin it. A double click releases it.")


def _describe(study: Study, case: OutageCase) -> tuple[OutageCase, Section]:
    section = describe_calendar(study, case)
    if case.overhauls.used_rows().any():
        return case, section
    purpose = _(
        "When should each unit be overhauled? List this year's overhauls, and find the best "
        "calendar."
    )
    return case, replace(section, findings=[Finding(purpose), *section.findings])


def _overlay(study: Study, case: OutageCase) -> Overlay:
    """What blank cells stand for."""
    table: OverhaulTable = case.overhauls
    starts = np.full(len(table), np.nan)
    with suppress(InputError):
        calendar = loaded_system(study, case).calendar
        starts[table.used_rows()] = np.where(calendar.is_placed, calendar.starts + 1, np.nan)

    def weeks(value: float) -> str:
        return "" if np.isnan(value) else whole(value)

    placeholders = {
        "weeks": Field("", table.lengths(), weeks),
        "start_week": Field("", starts, weeks),
        "pinned": Field("", [_("Yes") if pinned else "" for pinned in table.is_pinned()]),
    }
    return Overlay(table, placeholders=placeholders)
