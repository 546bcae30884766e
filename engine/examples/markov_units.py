"""A small illustrative station whose units use the four templates."""

from engine.core.i18n import N_, _
from engine.examples.base import Check, Example
from engine.study.kinds.load import Load
from engine.study.kinds.markov import MarkovModel
from engine.study.kinds.outage import OutageCase, UnitTable
from engine.study.markov.templates import TEMPLATES
from engine.study.model import Info, Study

TITLE = N_("Derated, planned and peaking units as Markov models (illustrative)")


def _build() -> Study:
    two_state, derated, planned, peaking = (
        template.build().changed(id=f"model-{number}") for number, template in enumerate(TEMPLATES)
    )
    rows = [
        (_("Coal"), 250, 2, derated.id),
        (_("Combined cycle"), 200, 2, planned.id),
        (_("Hydro"), 50, 4, two_state.id),
        (_("Gas turbine"), 75, 3, peaking.id),
    ]
    units = UnitTable.from_rows(("name", "capacity_mw", "count", "model"), rows)
    notes = _("The figures are illustrative, not those of any plant.")
    return Study(Info(title=_(TITLE), notes=notes)).put(
        derated,
        peaking,
        planned,
        two_state,
        OutageCase(id="today", name=_("Today"), units=units),
        OutageCase(id="fewer", name=_("Half the failures"), units=units, failure_scale=0.5),
        Load(id=Load.kind(), peak_mw=700.0),
    )


def _checks(study: Study) -> list[Check]:
    from engine.study.markov import chain_of

    _derated, peaking, planned, two_state = map(chain_of, study.all(MarkovModel))
    return [
        Check("A = m / (m + r)", two_state.availability, 1200 / 1250, 1e-12),
        Check("A, planned", planned.availability, 1 / (1 + 50 / 1200 + 21 / 365), 1e-12),
        Check("r, peaking", peaking.mean_outage_duration, 50, 1e-9),
    ]


EXAMPLE = Example("markov-units", TITLE, 38, ("markov", "outage"), _build, _checks)
