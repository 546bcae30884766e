"""Calendars that give dates or weeks under the same headers, or a length with no unit."""

from engine.core.i18n import N_, _
from engine.core.problems import Problem
from engine.tables.cells import Cells
from engine.tables.columns import Column
from engine.tables.options import either, option
from engine.tables.recipe.looks import Survey
from engine.tables.recipe.shapes import Shape
from engine.tables.records import Records


class WeeksOrDates(Shape):
    columns = (
        Column(
            "last_week", N_("Last week"), spellings=("end week", "to week", "종료주차", "종료주")
        ),
    )

    def recognise(self, survey: Survey) -> None:
        if "start_week" in survey.positions and survey["start_week"].is_dates:
            survey.move("start_week", "start_date")
        for dated, weekly in (("start_date", "start_week"), ("end_date", "last_week")):
            look = survey[dated] if dated in survey.positions else None
            if look and look.is_whole and look.numbers.max() <= 53:
                survey.move(dated, weekly)
        for look in survey.unread():
            if look.is_headed(r"^(week|wk|주차)$") and survey.is_open("start_week"):
                survey.guess("start_week", look)

    def derive(self, records: Records) -> None:
        cells = records.cells
        if {"start_week", "last_week"} <= cells.keys() and "weeks" not in cells:
            cells["weeks"] = Cells(cells["last_week"].values - cells["start_week"].values + 1)
            records.tell_derived(
                _("Count the weeks from the first to the last."), "last_week", "weeks"
            )

    def check(self, records: Records) -> None:
        self._check_length(records)
        at = records.layout.positions.get("latest")
        if at is None or records.options.decides("latest"):
            return
        if records.look(at).is_headed("^latest week"):
            message = _("This is read as the latest start, so an overhaul may run on past it.")
            remedy = _("If it must be over by then, read the column as “Latest end”.")
            records.warn("latest_is_start", message, "latest", remedy)

    def _check_length(self, records: Records) -> None:
        """Plants count an overhaul in days as often as in weeks."""
        at = records.layout.positions.get("weeks")
        if at is None or records.units.get("weeks") or records.look(at).is_headed("week|주"):
            return
        units = ("days", "weeks")
        ways = either([option("--column-unit", "weeks", unit) for unit in units])
        message, remedy = (
            _("The length may be in days or in weeks."),
            _("Say what they are, with {options}."),
        )
        problem = Problem(
            "unknown_unit", message, remedy.format(options=ways), records.place("weeks")
        )
        records.ask(
            problem, [(_(unit), records.options.with_unit("weeks", unit)) for unit in units]
        )
