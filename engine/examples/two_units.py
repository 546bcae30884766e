"""Two 500 MW units over five years, from Lee and Choi."""

from engine.core.i18n import N_, _
from engine.examples.base import Check, Example, example_table
from engine.study.kinds.life import FitSettings, LifeData, LifeTable
from engine.study.kinds.yearly import YearlyData, YearlyTable
from engine.study.model import Info, Study

TITLE = N_("Two 500 MW units: yearly totals (published)")


def _build() -> Study:
    from engine.study.yearly import analyse_yearly

    table = example_table("two_500mw_units_yearly.csv", YearlyTable)
    yearly = YearlyData(id="yearly", name=_("Two 500 MW units"), table=table, units=2)
    by_eye = LifeData(
        id="by-eye",
        name=_("Lee and Choi's line, drawn by eye"),
        table=LifeTable.of(time=analyse_yearly(yearly).life.points.time.round(1)),
        fit=FitSettings(method="hand", shape=1.93, scale=9200.0, at=(4320.0,)),
    )
    notes = _(
        "Figures from Lee and Choi, “Reliability Analysis for Power Plants Based on Insufficient "
        "Failure Data”. The failure times are evenly spaced by their rule, not observed."
    )
    return Study(Info(title=_(TITLE), notes=notes)).put(yearly, by_eye)


def _checks(study: Study) -> list[Check]:
    from engine.study.life import fit_life
    from engine.study.yearly import analyse_yearly

    totals = analyse_yearly(study.only(YearlyData)).totals
    line = fit_life(study.only(LifeData)).weibull
    return [
        Check("MTBF", totals.mtbf, 4802, 0.5),
        Check("MTTR", totals.mttr, 24.8, 0.1),
        Check("A", totals.availability, 0.995, 5e-4),
        Check("h(4380)", float(line.hazard(4380)), 1.05e-4, 5e-7),
    ]


EXAMPLE = Example("two-units", TITLE, 20, ("weibull", "data"), _build, _checks)
