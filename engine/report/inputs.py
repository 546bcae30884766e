"""An item's table as a listing, for the inputs of a section. Only the workbook holds it."""

import math

import numpy as np

from engine.core.formatting import exact, rounded
from engine.core.i18n import _
from engine.report.blocks import Field, Listing
from engine.study.labels import with_labels
from engine.study.model import Item, Study
from engine.tables.cells import Cells
from engine.tables.columns import CellType, Column
from engine.tables.dates import date_text
from engine.tables.table import Table


def input_listing(study: Study, item: Item, table: Table, title: str = "") -> Listing:
    """The columns that hold anything, with links by name and bad cells as they were typed."""
    shown = with_labels(study, item, table)
    fields = [
        _field(column, shown.cells(column.key), item.own_unit())
        for column in table.columns
        if column.required or shown.given(column.key).any()
    ]
    own = (name for name, held in item.tables().items() if held is table)
    source = " ".join(one.whole_table for name in own for one in study.sources(item, name)).strip()
    return Listing(title or _(table.title), fields, source, printed_rows=0)


def date_cell(seconds: float) -> str:
    """The format of a field of dates; a workbook writes such a field as dates."""
    return "" if math.isnan(seconds) else date_text(seconds)


def _number_cell(value: float) -> str:
    return exact(rounded(value, 8))


def _field(column: Column, cells: Cells, own_unit: str) -> Field:
    values = cells.values
    if column.flags:  # on import, a blank among states is a question
        values = np.where(cells.is_blank & ~cells.is_blank.all(), column.default or "", values)
    if cells.unread is not None:
        values = np.where(cells.is_unread, cells.unread, values.astype(object))
    shown_as = date_cell if column.type is CellType.DATE else _number_cell
    return Field(column.heading(own_unit), values, shown_as, _(column.tooltip))
