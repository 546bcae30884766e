"""A sheet's columns of dates, which share one order of day and month."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from engine.core.arrays import Bools, Floats, Ints
from engine.core.formatting import listed
from engine.core.i18n import N_, _
from engine.core.problems import Problem
from engine.tables.columns import CellType, Column
from engine.tables.date_columns import DateTexts, date_texts
from engine.tables.dates import (
    date_readings,
    date_text,
    possible_orders,
    time_zone,
    utc_offset,
)
from engine.tables.loose_dates import means_no_date, middle_of_period, stand_ins, with_october
from engine.tables.options import DateOrder
from engine.tables.records import Records
from engine.tables.sheet import RawColumn, joined

DATE_ORDERS: dict[DateOrder, str] = {
    "dmy": N_("Day first"),
    "mdy": N_("Month first"),
    "ymd": N_("Year first"),
}
_MAY_HAVE_ZONE = re.compile(r":\d\d ?[-+A-Za-z.,(]")
Readings = dict[str, DateTexts]  # by column key


def read_dates(records: Records) -> None:
    columns = records.columns(CellType.DATE)
    for key, position in records.layout.clocks.items():
        clock = records.sheet.columns[position].take(records.rows)
        records.raw[key] = joined([records.raw[key], clock])
    readings = {c.key: date_texts(records.raw[c.key].texts.tolist()) for c in columns}
    order = records.options.dates
    if order is None:
        orders = possible_orders(one for own in readings.values() for one in own.readings)
        if len(orders) > 1:
            _ask_order(records, readings, orders)
        order = next(iter(orders), None)
    values = {key: own.values(order) for key, own in readings.items()}
    _to_one_zone(records, values)
    for column in columns:
        if not records.kind.is_series:
            _read_periods(records, column.key, values[column.key])
        _settle_stand_ins(records, column, values[column.key])
        records.keep_numbers(column, values[column.key])


def _to_one_zone(records: Records, values: dict[str, Floats]) -> None:
    """Where offsets from UTC differ: to standard time, or else to the commonest."""
    offsets = {
        (key, at): utc_offset(zone)
        for key in values
        if _MAY_HAVE_ZONE.search("\n".join(records.raw[key].texts))
        for at, text in enumerate(records.raw[key].texts)
        if _MAY_HAVE_ZONE.search(text)
        and not np.isnan(values[key][at])
        and (zone := time_zone(text))
    }
    counts = Counter(offsets.values())
    if len(counts) < 2:
        return
    kept = min(counts) if max(counts) - min(counts) <= 3600 else counts.most_common(1)[0][0]
    for (key, at), offset in offsets.items():
        values[key][at] += kept - offset
    message = _("The times are in several zones ({zones}), and were all converted to {zone}.")
    message = message.format(zones=listed(map(_zone_name, sorted(counts))), zone=_zone_name(kept))
    records.warn("mixed_time_zones", message, next(iter(offsets))[0])


def _zone_name(offset: float) -> str:
    hours, minutes = divmod(round(abs(offset) / 60), 60)
    return f"UTC{'−' if offset < 0 else '+'}{hours:02}:{minutes:02}"


def _read_periods(records: Records, key: str, values: Floats) -> None:
    unread = np.flatnonzero(np.isnan(values))
    texts = records.raw[key].texts[unread].tolist()
    values[unread] = np.array(list(map(middle_of_period, with_october(texts))), dtype=float)
    if len(read := unread[~np.isnan(values[unread])]):
        message = _(
            "A bare year was read as 1 July and a month as its 15th: “{value}” is {date}."
        ).format(value=records.raw[key].texts[read[0]], date=date_text(values[read[0]]))
        records.warn("rough_dates", message, key)


def _settle_stand_ins(records: Records, column: Column, values: Floats) -> None:
    key, raw, choice = column.key, records.raw[column.key], records.options.stand_ins
    found = stand_ins(raw.texts.tolist(), values, np.bincount(raw.codes, minlength=len(values)))
    blank = found.copy()
    if choice != "blank":
        blank[found] = [not column.required and means_no_date(text) for text in raw.texts[found]]
    if choice is None and (found & ~blank).any():
        _ask_stand_in(records, column, found & ~blank, values)
    if blank.any():
        message = _("These stand for no date, and were read as empty cells: {dates}.")
        records.warn("no_date", message.format(dates=listed(raw.texts[blank])), key)
        values[blank] = np.nan
        records.raw[key] = RawColumn(np.where(blank, "", raw.texts), raw.codes)


def _ask_stand_in(records: Records, column: Column, among: Bools, values: Floats) -> None:
    raw, options = records.raw[column.key], records.options
    row = raw.first_row(among)
    message = _("“{value}” looks like a system's stand-in for a date that is not known.")
    remedy = _("Enter the true date, or read such cells as empty with --stand-in-dates blank.")
    if column.required:
        remedy = _(
            "Enter the true date, or leave such rows out with"
            " --stand-in-dates blank --skip-bad-rows."
        )
    answers = [(_("Read it as an empty cell"), replace(options, stand_ins="blank"))]
    if not np.isnan(values[among]).any():
        remedy += " " + _("If it is a real date, use --stand-in-dates real.")
        answers.append((_("It is a real date"), replace(options, stand_ins="real")))
    place = records.place(column.key, row)
    records.ask(
        Problem("stand_in_date", message.format(value=raw.text(row)), remedy, place), answers
    )


def _ask_order(records: Records, readings: Readings, orders: list[DateOrder]) -> None:
    def differing(key: str) -> Ints:
        """For each distinct text: 2 if it has two meanings, 1 if only some orders read it."""
        meanings = ({one.get(order) for order in orders} for one in readings[key].readings)
        marks = [(len(found) > 1) + (len(found - {None}) > 1) for found in meanings]
        return np.array(marks, np.int64)[readings[key].codes]

    key = max(readings, key=lambda key: differing(key).max())
    marks = differing(key)
    row = records.raw[key].first_row(marks == marks.max())
    example = date_readings(records.raw[key].text(row))
    if "ymd" in orders:
        message = _("“{value}” does not show whether the year, the day or the month comes first.")
    elif marks.max() == 2:
        message = _("“{value}” does not show whether the day or the month comes first.")
    else:
        message = _("In some dates the day comes first, and in others the month, as in “{value}”.")
    remedy = _("Say which, with one of: {options}.").format(
        options=", ".join(f"--dates {order}" for order in orders)
    )
    message = message.format(value=records.raw[key].text(row))
    records.ask(
        Problem("ambiguous_date", message, remedy, records.place(key, row)),
        (
            (
                _(DATE_ORDERS[order])
                + (f": {date_text(example[order])}" if order in example else ""),
                replace(records.options, dates=order),
            )
            for order in orders
        ),
    )
