"""Valve-seat replacements on 41 diesel engines, from Nelson and Doganaksoy.

The data are as given in Meeker, Escobar and Pascual, Statistical Methods for Reliability Data.
"""

from engine.core.i18n import N_, _
from engine.examples.base import Check, Example, example_table
from engine.study.kinds.history.history import WorkHistory
from engine.study.kinds.history.table import OrderTable
from engine.study.model import Info, Study

TITLE = N_("Valve seats of 41 engines: repaired equipment (Nelson)")


def _build() -> Study:
    history = WorkHistory(
        id="engines",
        name=_("Valve seats"),
        table=example_table("nelson_valve_seats.csv", OrderTable),
        age_unit="days",
        failures_renew=False,
    )
    notes = _("Data of Nelson and Doganaksoy. A new valve seat leaves the engine as old as it was.")
    return Study(Info(title=_(TITLE), notes=notes)).put(history)


def _checks(study: Study) -> list[Check]:
    from engine.life.repaired.mean_cumulative import mean_cumulative_failures
    from engine.study.history.result import analyse_history
    from engine.study.history.subjects import all_assets

    process = all_assets(analyse_history(study.only(WorkHistory))).equipment.process
    mcf = mean_cumulative_failures(process)
    return [
        Check("M(653)", mcf.mean[-1], 1.5427, 1e-4),
        Check("SE M(653)", mcf.standard_error[-1], 0.3117, 1e-4),
    ]


EXAMPLE = Example("valve-seats", TITLE, 26, ("data",), _build, _checks)
