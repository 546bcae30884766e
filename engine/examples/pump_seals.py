"""Made-up seals of boiler feed pumps: makers, failure modes, dates, and a design yet to fail."""

import math
from datetime import date

from engine.core.i18n import N_, _
from engine.examples.base import Check, Example, example_table
from engine.study.kinds.life import FitSettings, LifeData, LifeTable, PlanSettings
from engine.study.model import Info, Study

TITLE = N_("Pump seals: makers, failure modes and a new design (illustrative)")
NEW_DESIGN_HOURS = (11_000.0, 14_500.0, 17_200.0, 19_800.0)
WEAR_SHAPE = 3.0


def _build() -> Study:
    table = example_table("pump_seals_illustrative.csv", LifeTable)
    makers = LifeData(name=_("Seals by maker"), table=table, fit=FitSettings(split_by="group"))
    modes = LifeData(name=_("Seals by failure mode"), table=table, fit=FitSettings(split_by="mode"))
    new = LifeData(
        name=_("New design, no failure yet"),
        table=LifeTable.of(time=NEW_DESIGN_HOURS, state="S" * len(NEW_DESIGN_HOURS)),
        fit=FitSettings(method="known_shape", known_shape=WEAR_SHAPE, at=(8760.0,)),
    )
    items = (
        makers.changed(id="makers"),
        modes.changed(id="modes"),
        _dated(),
        new.changed(id="new"),
    )
    info = Info(title=_(TITLE), notes=_("The records are illustrative."), currency="USD")
    return Study(info).put(*items)


def _dated() -> LifeData:
    data = LifeData(id="dated", name=_("Seals by date: when to replace"), as_of=date(2025, 12, 31))
    data = data.with_imported("table", example_table("dated_seals_illustrative.csv", LifeTable))
    data = data.with_reasons({_("Leak"): "F", _("Face cracked"): "F", _("Overhaul"): "S"})
    return data.changed(plan=PlanSettings(planned_cost=3000.0, failure_cost=40_000.0))


def _checks(study: Study) -> list[Check]:
    """With no failure, the 90% bound has the closed form (Σ t^β / ln 10)^(1/β)."""
    from engine.study.life import fit_life

    lowest = (sum(age**WEAR_SHAPE for age in NEW_DESIGN_HOURS) / math.log(10)) ** (1 / WEAR_SHAPE)
    return [Check("η", fit_life(study.all(LifeData)[-1]).weibull.scale, lowest, 1e-3)]


EXAMPLE = Example("pump-seals", TITLE, 24, ("weibull", "data"), _build, _checks)
