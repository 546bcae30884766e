"""Formulas that were saved without their results."""

import numpy as np

from engine.core.i18n import _
from engine.core.problems import Problem
from engine.tables.records import Records
from engine.tables.sheet import Uncalculated


def refuse_uncalculated(records: Records) -> None:
    """Only in the columns that are read."""
    for key, raw in records.raw.items() if records.sheet.separator is None else ():
        among = np.array([isinstance(text, Uncalculated) for text in raw.texts], dtype=bool)
        if among.any():
            message = _(
                "The formula has never been calculated, so the file does not hold its value."
            )
            remedy = _(
                "Open the workbook in Excel, enable editing and save it."
                " In LibreOffice, press Ctrl+Shift+F9 before saving."
            )
            place = records.place(key, raw.first_row(among))
            records.ask(Problem("uncalculated_formula", message, remedy, place), ())
            return
