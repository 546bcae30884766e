"""The hourly output of wind and solar plants, which is taken off the load."""

from typing import ClassVar

from engine.core.i18n import N_
from engine.study.kinds.load_table import MOST_LOAD
from engine.study.kinds.shapes.outputs import PlantColumns
from engine.study.model import Item
from engine.tables.columns import CellType, Column
from engine.tables.table import Table


class OutputTable(Table):
    title = N_("Wind and solar")
    is_series = True
    stack_label = "plant"
    shapes = (PlantColumns(),)
    columns = (
        Column(
            "plant",
            N_("Plant"),
            CellType.TEXT,
            tooltip=N_("Whose output it is. Blank is the plant of the row above."),
            spellings=("plant name", "name", "발전소", "발전소명", "발전기명"),
            width=14,
        ),
        Column(
            "output_mw",
            N_("Output"),
            tooltip=N_("One row for each hour of the load, in order."),
            spellings=("generation", "mw", "발전량", "발전출력"),
            required=True,
            unit="MW",
            minimum=-MOST_LOAD,
            maximum=MOST_LOAD,
        ),
    )


class Renewables(Item, frozen=True, kw_only=True, tag="renewables"):
    """A study has one: get it with `study.only(Renewables)`."""

    noun: ClassVar[str] = N_("Wind and solar")

    table: OutputTable = OutputTable()

    def plants(self) -> list[str]:
        """Rows before the first name are a plant called after the table."""
        table = self.table.take(self.table.used_rows())
        unnamed = [self.title] if len(table) and not table.text(0, "plant") else []
        return [*unnamed, *filter(None, table.cells("plant").categories[0])]
