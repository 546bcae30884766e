"""A load that is metered as the energy of each period."""

import re

from engine.tables.headers import header_unit, title_unit
from engine.tables.records import Records

ENERGY = r"(?<![a-z])([kmg]w)h\b(?! ?/ ?h\b)"
_PERIOD = r"(?: ?(?:/|per |pro |por |je )[^()\[\]]*)?"  # "MWh per half hour"


def power_unit(records: Records) -> str:
    """MW for a load in MWh, and so on; "" where it is no energy."""
    column = records.kind.column("load_mw")
    if chosen := records.options.units.get(column.key):
        said = f"({chosen})"
        return header_unit(_as_power(said), column) if _as_power(said) != said else ""
    header = records.header(column.key)
    if _as_power(header) != header:
        return header_unit(_as_power(header), column)
    above = [", ".join(r) for at, r in records.sheet.top.items() if at < records.layout.first_row]
    if title_unit(above, column) or header_unit(header, column):
        return ""
    return title_unit(map(_as_power, above), column)


def _as_power(text: str) -> str:
    return re.sub(ENERGY + _PERIOD, r"\1", text, flags=re.IGNORECASE)
