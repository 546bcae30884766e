"""What a log cannot tell of its units: a missing capacity, and the overhaul before it began."""

from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from engine.core.formatting import exact
from engine.core.i18n import _
from engine.study.kinds.events.log import Capacity, OutageLog
from engine.study.model import Record
from gui.context import Context
from gui.widgets.basics import label, tip
from gui.widgets.draft import DraftForm

MOST_UNITS = 60


class Told(Record, frozen=True):
    capacity: Capacity | None = None
    last_overhaul: date | None = None


class UnitsView(QWidget):
    """A blank capacity is that of the unit above, so a station of like units needs one."""

    edited = Signal()

    def __init__(self, context: Context, log: OutageLog) -> None:
        super().__init__()
        self._unrated = log.changed(capacities=()).units_without_capacity()
        self.capacities: dict[str, DraftForm] = {}
        self.dates: dict[str, DraftForm] = {}
        self._grid = grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        known = label(_("Last overhaul before the log"), bold=True)
        known.setToolTip(
            tip(_("The day it ended, or commissioning. With it, the unit's first years count too."))
        )
        grid.addWidget(label(_("Unit"), bold=True), 0, 0)
        grid.addWidget(known, 0, 2)
        if self._unrated:
            grid.addWidget(label(_("Capacity"), bold=True), 0, 1)
        for row, unit in enumerate(log.unit_names()[:MOST_UNITS], 1):
            grid.addWidget(label(unit), row, 0)
            if unit in self._unrated:
                form = DraftForm(context, Told(capacity=log.capacity_of(unit)))
                form.number("capacity", "", unit="MW")
                self.capacities[unit] = self._added(form, row, 1)
        for row, unit in enumerate(log.unit_names()[:MOST_UNITS], 1):
            form = DraftForm(context, Told(last_overhaul=log.last_overhaul_of(unit)))
            form.date("last_overhaul", "", blank=_("if known, as 2010-06-30"))
            self.dates[unit] = self._added(form, row, 2)
        grid.setRowStretch(grid.rowCount(), 1)
        grid.setColumnStretch(2, 1)

    def told(self, log: OutageLog) -> OutageLog:
        above = None
        for unit in self._unrated:
            if form := self.capacities.get(unit):
                form.controls["capacity"].setPlaceholderText(exact(above) if above else "")
                above = form.draft.capacity or above
            log = log.with_capacity(unit, above)
        for unit, form in self.dates.items():
            log = log.with_last_overhaul(unit, form.draft.last_overhaul)
        return log

    def _added(self, form: DraftForm, row: int, column: int) -> DraftForm:
        self._grid.addWidget(form, row, column)
        form.refresh()
        form.edited.connect(self.edited)
        return form
