"""Lists of units whose capacities are totals, or whose outage rates may be in per cent."""

from collections.abc import Set

import numpy as np

from engine.core.i18n import N_, _
from engine.tables.cells import Cells
from engine.tables.columns import Column
from engine.tables.recipe.looks import Survey
from engine.tables.recipe.shapes import Shape
from engine.tables.records import Records

_TOTAL = r"total|\bsum\b|combined|aggregate|gesamt|summe|합계|총|合計|总"
_POWER = r"capac|\b[kmg]w\b|rating|leistung|potencia|puissance|용량|출력|容量"
_EACH = r"\b(?:each|per|unit|size|je|pro|por)\b|unitari|단위|단기|[대기]당"
_OF_A_FLEET = r"install|instalad|설비용량"


class TotalCapacity(Shape):
    columns = (
        Column(
            "total_mw",
            N_("Total capacity"),
            tooltip=N_("Of all the row's units together. It is divided by their count."),
            unit="MW",
        ),
    )

    def recognise(self, survey: Survey) -> None:
        if "capacity_mw" in survey.positions and survey["capacity_mw"].is_headed(_TOTAL):
            survey.move("capacity_mw", "total_mw")
        if survey.has("capacity_mw"):
            survey.drop("total_mw")
        elif survey.is_open("total_mw"):
            powers = (one for one in survey.unread() if one.is_numbers and one.is_headed(_POWER))
            if len(totals := [one for one in powers if one.is_headed(_TOTAL)]) == 1:
                survey.guess("total_mw", totals[0])

    def supplies(self, keys: Set[str]) -> Set[str]:
        return {"capacity_mw"} if "total_mw" in keys else set()

    def derive(self, records: Records) -> None:
        if total := records.cells.get("total_mw"):
            count = records.cells["count"].values if "count" in records.cells else 1
            each = total.values / np.where(np.greater(count, 0), count, 1)
            records.cells["capacity_mw"] = Cells(each, total.unread)
            words = _("Divide “{header}” by the count, for the capacity of one unit.")
            header = records.title("total_mw")
            records.tell_derived(words.format(header=header), "total_mw", "capacity_mw")

    def check(self, records: Records) -> None:
        """Statistics of a fleet give the installed capacity of each kind, beside a count."""
        at, count = records.layout.positions.get("capacity_mw"), records.cells.get("count")
        if at is None or count is None or not (count.values > 1).any():
            return
        look = records.look(at)
        is_unsure = records.options.decides("capacity_mw") or look.is_headed(_OF_A_FLEET)
        is_export = look.header == records.kind.column("capacity_mw").heading()
        if is_unsure and not is_export and not look.is_headed(_EACH):
            message = _("The capacity was read as that of one unit, and counts once for each.")
            remedy = _("If it is that of the whole row, read it as “{name}” (total_mw).")
            said = remedy.format(name=_(self.columns[0].label))
            records.warn("capacity_of_each", message, "capacity_mw", said)


class OutageShares(Shape):
    def check(self, records: Records) -> None:
        """An availability, or per cents below 1, would pass for forced outage rates."""
        if (
            "for" not in records.raw
            or records.units["for"]
            or "%" in "".join(records.raw["for"].texts)
        ):
            return
        shares = records.cells["for"].values
        if np.count_nonzero(shares >= 0.5) > np.count_nonzero(shares < 0.5):
            message = _("Most of these units would be out for half the time or more.")
            remedy = _("If the numbers are per cents, write % in the header.")
            records.warn("high_outage_rates", message, "for", remedy)
