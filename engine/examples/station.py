"""An illustrative two-unit station, whose simulated log of ten years fills every tab."""

from datetime import date

import numpy as np

from engine.core.i18n import N_, _
from engine.examples.base import Check, Example, example_table
from engine.examples.rts79 import rts_calendar, rts_load
from engine.study.kinds.capacity import CapacityLink
from engine.study.kinds.events import EventTable, OutageLog
from engine.study.kinds.fmeca import FACTOR_KEYS, FmecaSheet
from engine.study.kinds.load import Load, LoadTable
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.kinds.outage import OutageCase, UnitTable
from engine.study.model import Info, Study

TITLE = N_("A two-unit station: ten years of outage log fill every tab (illustrative)")

_SCORES = {
    "Boiler": ("some loss", "one serious", "frequent", "possible", "similar"),
    "Controls": ("function lost", "slight", "frequent", "easy", "identical"),
    "Feedwater": ("function lost", "slight", "possible", "easy", "identical"),
    "Generator": ("critical loss", "several serious", "unlikely", "possible", "similar"),
    "Turbine": ("critical loss", "several serious", "possible", "possible", "modified"),
}
_WORDS = {  # function and effect
    "Boiler": (N_("Raises steam"), N_("Shutdown for days, to cool and weld")),
    "Controls": (N_("Runs and protects the unit"), N_("Trip, and restart within a shift")),
    "Feedwater": (N_("Feeds the boiler"), N_("Half load, or a trip")),
    "Generator": (N_("Makes the power"), N_("Long outage; risk of fire")),
    "Turbine": (N_("Drives the generator"), N_("Trip; risk of rotor damage")),
}


def _build() -> Study:
    from engine.study.links.sources.log import build_from_log, life_id
    from engine.study.links.sources.log.status import with_known_shape

    table = example_table("station_log_illustrative.csv", EventTable)
    log = OutageLog(id="log", name=_("Station log"), table=table, period_start=date(2015, 1, 1))
    notes = _(
        "Illustrative data, from no real plant: the log was simulated. The other units and the "
        "shape of the load are those of the IEEE Reliability Test System (1979)."
    )
    generator = life_id(log, _("Generator"))
    study = build_from_log(
        Study(Info(title=_("A two-unit station"), notes=notes)), log, fill_plan=True
    )
    study = _priced(with_known_shape(study, [generator], 1.5))
    case, others = study.only(OutageCase), example_table("ieee_rts79_units.csv", UnitTable)
    return study.put(
        _scored(study.only(FmecaSheet)),
        case.changed(
            name=_("The station and its grid"),
            units=case.units.appended(others),
            overhauls=rts_calendar(),
        ),
        Load(
            id=Load.kind(), table=LoadTable.of(load_mw=rts_load()), peak_mw=3100.0, uncertainty=0.02
        ),
        CapacityLink(id=CapacityLink.kind(), case=case.id, unit=_("Unit 1"), cost_per_mw_year=3e7),
    )


def _scored(sheet: FmecaSheet) -> FmecaSheet:
    in_english = {_(item): item for item in _SCORES}
    items = [in_english[item] for item in sheet.table.texts("item")]
    by_factor = zip(*(_SCORES[item] for item in items), strict=True)
    scores = dict(zip(FACTOR_KEYS, by_factor, strict=True))
    functions, effects = zip(*(_WORDS[item] for item in items), strict=True)
    table = sheet.table.with_values(**scores, function=map(_, functions), effect=map(_, effects))
    return sheet.changed(table=table)


def _priced(study: Study) -> Study:
    """The three costs, and other cycles beside today's for the step that weighs capacity."""
    from engine.study.maintenance.answers import answers_of, with_answers

    costs = {"overhaul_cost": 2.5e9, "failure_cost": 1.5e9, "mwh_cost": 5000.0}
    study = with_answers(
        study, answers_of(study).changed(currency=_("won"), asked_cycle=6.0, **costs)
    )
    plan = study.only(MaintenancePlan)
    others = plan.scenarios.take(np.zeros(3, int)).with_values(
        name=[_("Two years"), _("Three years"), _("Five years")],
        cycle_years=[2, 3, 5],
        today=[""] * 3,
    )
    return study.put(plan.changed(scenarios=plan.scenarios.appended(others))).followed()


def _checks(study: Study) -> list[Check]:
    """No two outages of this log overlap, so plain sums of its rows give the hours."""
    from engine.study.capacity import weigh_scenarios
    from engine.study.events import analyse_log
    from engine.study.outage import analyse_case

    log = study.only(OutageLog)
    hours = (log.table.numbers("end") - log.table.numbers("start")) / 3600
    trips, down = log.table.typed_as(("u1", "u2")), ("u1", "u2", "mo", "po", "overhaul")
    overall, weighed = analyse_log(log).overall, weigh_scenarios(study)
    adequacy = analyse_case(study, study.only(OutageCase)).adequacy
    assert adequacy
    never_inspected = weighed.system.carried_peak(weighed.today.failing, 0)
    return [
        Check("MTTR", float(overall.mttr), hours[trips].mean(), 1e-9),
        Check("AF", float(overall.af), 1 - hours[log.table.typed_as(down)].sum() / 175344, 1e-12),
        Check("PLCC", never_inspected, adequacy.carried_peak, 1e-4),
    ]


EXAMPLE = Example(
    "station",
    TITLE,
    0,
    ("data", "weibull", "markov", "outage", "fmeca", "maintenance"),
    _build,
    _checks,
)
