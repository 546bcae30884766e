"""A listing's values as cells: every digit kept, and shown as the report shows them."""

import math
import re
from typing import Any

from engine.core.formatting import for_spreadsheet
from engine.report.blocks import Field
from engine.report.inputs import date_cell
from engine.report.workbook.book import Book
from engine.tables.dates import to_datetime

RIGHT: dict[str, Any] = {"align": "right", "indent": 2}  # clear of the filter's arrow
LEFT: dict[str, Any] = {"align": "left", "indent": 1}
WIDEST_COLUMN = 50

_WARM = (0xD5, 0x5E, 0x00)
_SHOWN_NUMBER = re.compile(r"-?[\d,]*\d(?:\.(?P<places>\d+))?(?P<power>e-?\d+)?(?P<percent>%)?")


def add_cell(
    book: Book, sheet: Any, at: tuple[int, int], field: Field, row: int, style: dict[str, Any]
) -> None:
    value, style = field.values[row], style | _tinted(field.tint(row))
    if isinstance(value, str):
        book.text(
            sheet, at[0], at[1], value, **style, **LEFT, text_wrap=len(value) > WIDEST_COLUMN // 2
        )
    elif value is None or math.isnan(value):
        return
    elif math.isinf(value):
        book.text(sheet, at[0], at[1], field.text(row), **style, **RIGHT)
    elif field.format is date_cell:
        moment = to_datetime(value)
        if moment.year <= 1900:  # Excel has no earlier dates
            book.text(sheet, at[0], at[1], field.text(row), **style)
            return
        clock = " hh:mm:ss" if moment.second else " hh:mm" if moment.hour or moment.minute else ""
        sheet.write_datetime(
            *at, moment, book.style(**style, **LEFT, num_format=f"yyyy-mm-dd{clock}")
        )
    else:
        shown_as = _number_format(float(value), for_spreadsheet(field.text(row)))
        sheet.write_number(*at, float(value), book.style(**style, **RIGHT, num_format=shown_as))


def _tinted(tint: float) -> dict[str, Any]:
    """In a few steps, since a workbook has room for only so many formats."""
    shade = (round(255 + round(tint * 25) / 25 * (part - 255)) for part in _WARM)
    return {"bg_color": "#{:02X}{:02X}{:02X}".format(*shade)} if tint else {}


def _number_format(value: float, shown: str) -> str:
    """The cell keeps every digit, and shows those that the report shows."""
    unknown = "#,##0" if abs(value) >= 1e5 else "General"
    if "%" in shown and 0 <= value <= 1:  # such as "under 1%"
        unknown = "0.00%"
    if not (match := _SHOWN_NUMBER.fullmatch(shown)):
        return unknown
    read = float(shown.replace(",", "").removesuffix("%")) / (100 if match["percent"] else 1)
    if abs(read - value) > max(0.5, 0.1 * abs(value)):  # the report shows it in another unit
        return "General" if "%" in shown else unknown
    places = "." + "0" * len(match["places"]) if match["places"] else ""
    digits = ("#,##0" if "," in shown else "0") + places
    return digits + ("E+00" if match["power"] else "") + (match["percent"] or "")
