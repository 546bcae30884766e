"""From the load and the output of wind and solar to what the units must meet."""

import numpy as np

from engine.core.arrays import Floats
from engine.core.i18n import _
from engine.core.problems import InputError, refusal
from engine.study.kinds.load import Load
from engine.study.model import Study
from engine.tables.units import HOURS_PER_YEAR


def hourly_load(load: Load) -> Floats | None:
    if problems := load.problems(Study()):
        raise InputError(*problems)
    table = load.located(load.table)
    hours = table.numbers("load_mw")
    if not len(hours):
        return np.full(int(HOURS_PER_YEAR), load.peak_mw) if load.peak_mw else None
    if not hours.any():
        message, remedy = _("The load is 0 in every hour."), _("Enter it, or clear the table.")
        raise refusal("no_load", message, remedy, table.place(column="load_mw"))
    return hours / hours.max() * load.peak_mw if load.peak_mw else hours
