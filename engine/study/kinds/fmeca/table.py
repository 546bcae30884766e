"""The FMECA sheet's table. What is typed in a row always wins over what is derived."""

from collections.abc import Iterator

from engine.core.i18n import N_, _
from engine.study.kinds.fmeca.columns import COLUMNS
from engine.tables.checks import Fault
from engine.tables.table import Table


class FmecaTable(Table):
    """A row with no severity, life or age is no error: it waits, unranked, to be completed."""

    title = N_("FMECA sheet")
    columns = COLUMNS

    def faults(self) -> Iterator[Fault]:
        shape, scale, rated = map(self.given, ("shape", "scale_years", "rated_life_years"))
        linked = self.given("source")
        yield Fault(
            (scale | rated) & ~shape,
            "shape",
            "missing_value",
            _("A scale or a rated life needs a shape."),
            _("Enter one: 1 for random failure, 2 to 4 for wear-out."),
        )
        yield Fault(
            shape & ~(scale | rated),
            "scale_years",
            "missing_value",
            _("A shape needs a scale or a rated life."),
            _("Enter one of them, or clear the shape."),
        )
        for rows, key, winner in (
            (linked & shape & (scale | rated), "source", "shape"),
            (scale & rated, "rated_life_years", "scale_years"),
            (self.given("age_years") & self.given("last_overhaul"), "last_overhaul", "age_years"),
        ):
            name = _(self.column(winner).label)
            message = _("This cell is not used, because “{column}” is typed.").format(column=name)
            remedy = _("Clear the one that you do not mean.")
            yield Fault(rows, key, "overridden", message, remedy, is_error=False)
