"""Wind and solar files with a column for each plant, or a row for each day."""

import numpy as np

from engine.core.i18n import N_, _
from engine.study.kinds.shapes.load.days import DayRows, hour_columns
from engine.tables.cells import Cells
from engine.tables.columns import CellType, Column
from engine.tables.headers import header_unit
from engine.tables.recipe.looks import Survey
from engine.tables.recipe.shapes import Shape
from engine.tables.records import Records
from engine.tables.units import conversion

_NO_PLANT = (
    r"^(no|#|id|index|unnamed.*|he|year|month|day|week|date|time|hour.*|period|interval)\W*$"
    r"|total|\bsum\b|load|demand|합계|총|부하|수요|^(연도|년|월|일|시|시간|시각|거래시간|순번|번호)$"
)
_RENEWABLE = r"solar|wind|\bpv\b|태양광|풍력"


class PlantColumns(Shape):
    columns = (
        Column(
            "timestamp",
            N_("Date and time"),
            CellType.DATE,
            spellings=("datetime", "date", "일시", "날짜", "일자"),
        ),
    )
    header_in = DayRows.header_in

    def recognise(self, survey: Survey) -> None:
        if survey.options.decides("output_mw"):
            return
        found = hour_columns([look.header for look in survey.looks])
        if not found and not (survey.has("plant") and survey.has("output_mw")):
            survey.drop("output_mw")
            plants = (
                one for one in survey.unread() if one.is_numbers and not one.is_headed(_NO_PLANT)
            )
            found = tuple(look.position for look in plants if look.header)
        if found:
            survey.positions["output_mw"], survey.stacked["output_mw"] = found[0], found

    def likeness(self, survey: Survey) -> int:
        """Any numbers could be outputs, so only a header that says so counts."""
        is_said = any(look.is_headed(_RENEWABLE) for look in survey.looks)
        return 7 if is_said else -6 * bool(survey.stacked)

    def derive(self, records: Records) -> None:
        stacked = records.layout.stacked.get("output_mw", ())
        if stacked and hour_columns(records.layout.headers) == stacked:
            if "plant" not in records.raw:
                records.cells.pop("plant", None)  # the headers are hours
            records.take(np.argsort(records.rows, kind="stable"))
        elif stacked and "plant" not in records.raw:
            _in_own_units(records, stacked)
        stamps = records.cells.get("timestamp")
        if stamps and stamps.values[0] > stamps.values[-1] and "hours" not in records.options.steps:
            records.take(np.argsort(stamps.values, kind="stable"))
            records.guess(_("Put the rows in time order."), "hours")

    def check(self, records: Records) -> None:
        output = records.cells.get("output_mw")
        if output and 0 < np.nanmax(output.values, initial=0) <= 1:
            message = _("No output is above 1 MW.")
            remedy = _("If these are shares of capacity, multiply them by the plant's MW.")
            records.warn("output_as_share", message, "output_mw", remedy)


def _in_own_units(records: Records, stacked: tuple[int, ...]) -> None:
    """All were read in the unit of the first header, and another may give its own."""
    column, cells = records.kind.column("output_mw"), records.cells["output_mw"]
    first, *_others = units = [header_unit(records.layout.headers[at], column) for at in stacked]
    if "output_mw" not in records.options.units:
        ratios = [conversion(unit or "MW", first or "MW") or 1.0 for unit in units]
        factors = np.repeat(ratios, len(cells.values) // len(ratios))
        records.cells["output_mw"] = Cells(cells.values * factors, cells.unread)
