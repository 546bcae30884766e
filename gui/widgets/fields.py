"""A record's field by its dotted path, and typed text checked against its declaration."""

import math
from datetime import date, timedelta
from functools import reduce
from typing import Any

from msgspec import inspect
from msgspec.structs import fields

from engine.core.formatting import exact, rounded
from engine.core.i18n import _
from engine.tables.amounts import with_separators
from engine.tables.cells import parse_number
from engine.tables.dates import date_text, parse_date


class BadEntry(Exception):
    """Says what to enter instead."""


def value_at(record: Any, path: str) -> Any:
    return reduce(getattr, path.split("."), record)


def with_value(record: Any, path: str, value: Any) -> Any:
    name, _dot, rest = path.partition(".")
    inner = with_value(getattr(record, name), rest, value) if rest else value
    return record.changed(**{name: inner})


def declaration(record: Any, path: str) -> tuple[inspect.Type, bool]:
    """The field's type with its limits, and whether it may be None."""
    parent, _dot, name = path.rpartition(".")
    holder = value_at(record, parent) if parent else record
    declared = inspect.type_info(next(f.type for f in fields(holder) if f.name == name))
    if isinstance(declared, inspect.UnionType):
        kinds = (kind for kind in declared.types if not isinstance(kind, inspect.NoneType))
        return next(kinds), declared.includes_none
    return declared, False


def number_text(value: Any, factor: float) -> str:
    if isinstance(value, tuple):
        return "; ".join(number_text(one, factor) for one in value)
    return "" if value is None else exact(rounded(value * factor, 12))


def money_text(value: float | None) -> str:
    return with_separators("" if value is None else exact(value))


def read_numbers(text: str, declared: inspect.Type, optional: bool, factor: float) -> Any:
    """One number, or several for a tuple, in the stored unit."""
    if isinstance(declared, inspect.VarTupleType):
        parts = text.replace(", ", " ").replace(";", " ").split()
        return tuple(read_numbers(part, declared.item_type, False, factor) for part in parts)
    if optional and not text:
        return None
    typed = parse_number(text.removesuffix("%").strip())
    if typed is None or math.isnan(typed):
        raise BadEntry(_("Enter a number, such as 1250.5, 40,000 or 3.5M."))
    value = typed if factor == 1 else rounded(typed / factor, 15)
    for name, holds, remedy in (
        ("ge", float.__ge__, _("Enter {limit} or more.")),
        ("gt", float.__gt__, _("Enter more than {limit}.")),
        ("le", float.__le__, _("Enter {limit} or less.")),
        ("lt", float.__lt__, _("Enter less than {limit}.")),
    ):
        limit = getattr(declared, name, None)
        if limit is not None and not holds(value, float(limit)):
            raise BadEntry(remedy.format(limit=number_text(limit, factor)))
    if not isinstance(declared, inspect.IntType):
        return value
    if not value.is_integer() or abs(value) > 2**53:
        raise BadEntry(_("Enter a whole number."))
    return int(value)


def day_text(value: date | float | None) -> str:
    if value is None:
        return ""
    return value.isoformat() if isinstance(value, date) else date_text(value)


def read_day(text: str, declared: inspect.Type, optional: bool) -> date | float | None:
    """A `date`, or seconds since 1970 for a field declared as a float."""
    if optional and not text:
        return None
    seconds = parse_date(text)
    if seconds is None or math.isnan(seconds):
        raise BadEntry(_("Write it as 2024-03-05."))
    if isinstance(declared, inspect.FloatType):
        return seconds
    return date(1970, 1, 1) + timedelta(seconds=seconds)
