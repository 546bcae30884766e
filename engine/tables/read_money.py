"""Costs whose scale stands in the header, in a note above it, or in the cell, as in 30억."""

import re

import numpy as np

from engine.core.currency import currency_named
from engine.core.formatting import whole
from engine.core.i18n import _
from engine.core.problems import Problem
from engine.tables.amounts import read_amount
from engine.tables.cells import Cells
from engine.tables.columns import CellType, Column
from engine.tables.numerals import scaled
from engine.tables.options import either, option
from engine.tables.records import Records

_MONEY = r"(?:[$€£¥₩원]|(?:won|usd|eur|euros?|gbp|krw)\b)"
_POWERS = {
    rf"십억 ?{_MONEY}|billion": 9,
    rf"억 ?{_MONEY}|\(억\)": 8,
    rf"천만 ?{_MONEY}": 7,
    rf"(?:백만|\bm|\bmio\.?) ?{_MONEY}|{_MONEY} ?m\b|million|millones|\(백만\)": 6,
    rf"만 ?{_MONEY}": 4,
    rf"(?:천|\bk|\bt|\btsd\.?|\bmiles de) ?{_MONEY}|{_MONEY} ?(?:k\b|'?000)|thousand|tausend": 3,
    r"[$€£¥₩]|(?<![가-힣])원(?![가-힣])|\b(?:won|usd|eur|euros?|gbp|krw)\b": 0,
}
_NOTE = re.compile("단위|unit ?:|amounts in|beträge in|importes en", re.IGNORECASE)
_CHOICES = ("1", "thousand", "million")
_FAR_SMALLER = 1e-3


def read_money(records: Records, own_unit: str) -> str:
    """Fills `records.money` for each column whose scale the file tells.

    A column that shares the table's own unit stays in it. Any other is put in whole money.
    Returns that unit, which a plain 1 does not name.
    """
    for column in records.columns(CellType.NUMBER):
        if column.is_money:
            _read(records, column, own_unit if column.own_unit else "")
    return "" if own_unit == "1" else own_unit


def _read(records: Records, column: Column, own_unit: str) -> None:
    key, cells = column.key, records.cells[column.key]
    power, said = _stated_power(records, key, own_unit)
    rows, amounts = _worded(cells)
    cells_say = " ".join(records.raw[key].texts[:50])
    if power is None and len(rows):
        bare = abs(cells.values[cells.values != 0])
        if (bare < _FAR_SMALLER * abs(amounts).min()).any():
            _ask_for_scale(records, key, rows[0])
        power = 0
    elif power is None and re.search(_MONEY, cells_say):
        power = 0
    if power is None:
        return
    kept = currency_named(own_unit).power if own_unit else 0
    if power != kept:
        cells = Cells(cells.values * 10.0 ** (power - kept), cells.unread)
        message = _("The amounts were multiplied by {factor}, as “{words}” says.")
        factor = whole(10.0 ** (power - kept))
        records.warn("scaled_cost", message.format(factor=factor, words=said), key)
    records.warnings[:] = [
        one for one in records.warnings if (one.code, one.place.column) != ("ignored_unit", key)
    ]
    records.cells[key] = cells.replaced(rows, Cells(scaled(amounts, 10.0**-kept)))
    records.money[key] = kept
    if not column.own_unit:
        records.currency = records.currency or _currency_in(said or cells_say)


def _currency_in(words: str) -> str:
    """Only where they name just one. 원가 is a cost, and ¥ may be yen or yuan."""
    found = re.findall(rf"(?!¥|원[가-힣]){_MONEY}", words, re.IGNORECASE)
    names = {currency_named(one).name for one in found}
    return _(names.pop()) if len(names) == 1 else ""


def _stated_power(records: Records, key: str, own_unit: str) -> tuple[int | None, str]:
    """With the words that state it."""
    named = currency_named(own_unit)
    is_money = named.power or named.name != own_unit or re.search(_MONEY, own_unit, re.IGNORECASE)
    if chosen := own_unit * bool(is_money) or records.options.units.get(key):
        return currency_named(chosen).power, chosen
    above = (row for at, row in records.sheet.top.items() if at < records.layout.first_row)
    notes = (text for row in above for text in row if _NOTE.search(text))
    stated = [
        (power, said)
        for said in (records.header(key), *notes)
        for pattern, power in _POWERS.items()
        if re.search(pattern, said, re.IGNORECASE)
    ]
    return next((one for one in stated if one[0]), stated[0] if stated else (None, ""))


def _worded(cells: Cells) -> tuple[np.ndarray, np.ndarray]:
    """The rows of amounts such as 30억 and 3 million, and those in whole money."""
    rows = np.flatnonzero(cells.is_unread)
    texts = [] if cells.unread is None else cells.unread[rows].tolist()
    # 1,250k may have a decimal comma, and a number with no word was bad for another reason.
    read = {t: read_amount(t) for t in set(texts) if re.search(r"[^\W\d]", t) and not _is_unsure(t)}
    amounts = np.array([read.get(text) for text in texts], dtype=float)
    return rows[~np.isnan(amounts)], amounts[~np.isnan(amounts)]


def _is_unsure(text: str) -> bool:
    return text.isascii() and bool(re.search(r"(?<![\d,.])[1-9]\d{0,2}[,.]\d{3}(?![\d,.])", text))


def _ask_for_scale(records: Records, key: str, row: int) -> None:
    message = _("“{value}” names its scale, and far smaller numbers in the column name none.")
    remedy = _("Say what they are, with {options}.").format(
        options=either(option("--column-unit", key, unit) for unit in _CHOICES)
    )
    value = records.raw[key].text(row)
    records.ask(
        Problem("unknown_unit", message.format(value=value), remedy, records.place(key, row)),
        (
            (f"× {whole(10 ** currency_named(unit).power)}", records.options.with_unit(key, unit))
            for unit in _CHOICES
        ),
    )
