"""From the load and the output of wind and solar to what the units must meet."""

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import whole
from engine.core.i18n import _
from engine.core.memo import remembered
from engine.core.problems import InputError, refusal
from engine.outage.demand import Demand
from engine.study.kinds.load import Load
from engine.study.kinds.renewables import Renewables
from engine.study.model import Study
from engine.tables.units import HOURS_PER_YEAR


def demand_of(study: Study) -> Demand | None:
    """None without a load. The same object for the same inputs, so that results are shared."""
    load = study.only(Load)
    return _demand(
        load.changed(valued="", rank_units=True, read_out_mw=None), study.only(Renewables)
    )


def outputs_of(study: Study) -> dict[str, Floats]:
    """Each wind or solar plant's MW in each hour of the load."""
    demand = demand_of(study)
    return _outputs(study.only(Renewables), demand.hours) if demand else {}


@remembered()
def _demand(settings: Load, renewables: Renewables) -> Demand | None:
    load = hourly_load(settings)
    if load is None:
        return None
    output = sum(_outputs(renewables, len(load)).values(), np.zeros(len(load)))
    return Demand(load, output, settings.uncertainty or 0.0)


@remembered(size=2)
def _outputs(renewables: Renewables, hours: int) -> dict[str, Floats]:
    table = renewables.valid(renewables.table)
    last_named = np.maximum.accumulate(np.where(table.given("plant"), np.arange(len(table)), 0))
    names, outputs = table.texts("plant")[last_named], {}
    for name in dict.fromkeys(names):
        rows, plant = np.flatnonzero(names == name), name or renewables.title
        if len(rows) != hours:
            message = _("“{name}” has {rows} hours of output, and the load has {hours}.")
            raise refusal(
                "output_length",
                message.format(name=plant, rows=whole(len(rows)), hours=whole(hours)),
                _("Give one row for each hour of the load, with 0 where there is no output."),
                table.place(rows[min(hours, len(rows) - 1)]),
            )
        outputs[plant] = table.numbers("output_mw")[rows]
    return outputs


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
