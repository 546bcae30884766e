"""A load that is metered as the energy of each period."""

import re

from engine.core.i18n import _
from engine.core.problems import Problem
from engine.tables.headers import header_unit, title_unit
from engine.tables.options import either, option
from engine.tables.records import Records

ENERGY = r"(?<![a-z])([kmg]w)h\b(?! ?/ ?h\b)"
_PERIOD = r"(?: ?(?:/|per |pro |por |je )[^()\[\]]*)?"  # "MWh per half hour"
_METERED = r"energ|consum|usage|verbrauch|arbeit|전력량|사용량|발전량|电量"
_STEPS = {
    30: r"half.?hour|\b30 ?-?(?:min|분)|halbe?.?st[uü]nd|media hora",
    15: r"quarter.?hour|\b15 ?-?(?:min|분)|viertelst[uü]nd|cuarto de hora",
}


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


def stated_step(records: Records) -> int | None:
    """The minutes that a header gives each row, as "MWh per half hour" does."""
    header = records.header("load_mw").casefold()
    return next((minutes for minutes, words in _STEPS.items() if re.search(words, header)), None)


def ask_if_energy(records: Records) -> None:
    """For parts of an hour, "Consumption" with no unit is another load as MW than as MWh."""
    is_named = re.search(_METERED, records.header("load_mw").casefold())
    if not is_named or records.units.get("load_mw"):
        return
    units = ("MWh", "kWh", "MW", "kW")
    remedy = _("Say what they are, with {options}.").format(
        options=either(option("--column-unit", "load_mw", unit) for unit in units)
    )
    message = _("The numbers have no unit, and may be each period's energy or its mean power.")
    records.ask(
        Problem("unknown_unit", message, remedy, records.place("load_mw")),
        ((unit, records.options.with_unit("load_mw", unit)) for unit in units),
    )


def _as_power(text: str) -> str:
    return re.sub(ENERGY + _PERIOD, r"\1", text, flags=re.IGNORECASE)
