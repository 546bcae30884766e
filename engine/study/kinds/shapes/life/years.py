"""A column of calendar years, which has the header and the look of ages in years."""

from engine.core.i18n import _
from engine.tables.recipe.looks import Look, Survey
from engine.tables.recipe.shapes import Shape
from engine.tables.records import Records

_YEAR = r"\byears?\b|\byrs?\b|jahr|año|année|연도|년|年"


class CalendarYears(Shape):
    def likeness(self, survey: Survey) -> int:
        return -6 * ("time" in survey.positions and _are_years(survey["time"]))

    def check(self, records: Records) -> None:
        at = records.layout.positions.get("time")
        if at is not None and _are_years(records.look(at)):
            message = _("These look like calendar years, but were read as ages.")
            remedy = _("Import the file as a yearly summary, or as an asset register.")
            records.warn("calendar_years", message, "time", remedy)


def _are_years(look: Look) -> bool:
    if not (look.is_headed(_YEAR) and look.is_whole):
        return False
    return bool(look.numbers.min() >= 1900 and look.numbers.max() <= 2100)
