"""The generation and load of the IEEE Reliability Test System (IEEE Trans. PAS-98(6), 1979)."""

import numpy as np

from engine.core.arrays import Floats
from engine.core.i18n import N_, _
from engine.examples.base import Check, Example, example_table
from engine.study.kinds.calendar import OverhaulTable
from engine.study.kinds.load import Load, LoadTable
from engine.study.kinds.outage import OutageCase, UnitTable
from engine.study.model import Info, Study

TITLE = N_("IEEE RTS-79: 32 units against a year of load (published)")

PEAK = 2850
# Percentages: a week's peak of the year's, a day's of the week's, an hour's load of the day's.
WEEKS = (
    "86.2 90 87.8 83.4 88 84.1 83.2 80.6 74 73.7 71.5 72.7 70.4 75 72.1 80 75.4 83.7 87 88 85.6 "
    "81.1 90 88.7 89.6 86.1 75.5 81.6 80.1 88 72.2 77.6 80 72.9 72.6 70.5 78 69.5 72.4 72.4 74.3 "
    "74.4 80 88.1 88.5 90.9 94 89 94.2 97 100 95.2"
)
DAYS = "93 100 98 96 94 77 75"  # from Monday
WINTER = (  # weekday, weekend
    "67 63 60 59 59 60 74 86 95 96 96 95 95 95 93 94 99 100 100 96 91 83 73 63",
    "78 72 68 66 64 65 66 70 80 88 90 91 90 88 87 87 91 100 99 97 94 92 87 81",
)
SUMMER = (
    "64 60 58 56 56 58 64 76 87 95 99 100 99 100 100 97 96 96 93 92 92 93 87 72",
    "74 70 66 65 64 62 62 66 81 86 91 93 93 92 91 91 92 94 95 95 100 93 88 80",
)
SPRING_AND_AUTUMN = (
    "63 62 60 58 59 65 72 85 95 99 100 99 93 92 90 88 90 92 96 98 96 90 80 70",
    "75 73 69 66 65 65 68 74 83 89 92 94 91 90 90 86 85 88 92 100 97 95 90 85",
)
# Weeks of overhaul a year, and the start weeks of Allan, Billinton and Abdel-Gawad's calendar
# (IEEE Trans. PWRS-1(4), 1986).
CALENDAR = {
    "U400": (6, (10, 35)),
    "U350": (5, (31,)),
    "U197": (4, (8, 15, 40)),
    "U155": (4, (6, 11, 26, 36)),
    "U100": (3, (20, 27, 41)),
    "U76": (3, (3, 15, 30, 34)),
    "U50": (2, (16, 21, 27, 31, 38, 41)),
    "U20": (2, (9, 12, 12, 33)),
    "U12": (2, (9, 26, 33, 38, 41)),
}


def rts_calendar() -> OverhaulTable:
    """Not pinned, so that the search may better it."""
    rows = [
        (name, weeks, start, "no") for name, (weeks, starts) in CALENDAR.items() for start in starts
    ]
    return OverhaulTable.from_rows(("name", "weeks", "start_week", "pinned"), rows)


def rts_load() -> Floats:
    """MW in each hour of 52 weeks."""
    days = []
    for week, week_share in enumerate(_shares(WEEKS), start=1):
        is_winter, is_summer = not 8 < week < 44, 18 <= week <= 30
        season = WINTER if is_winter else SUMMER if is_summer else SPRING_AND_AUTUMN
        for day, day_share in enumerate(_shares(DAYS)):
            days.append(PEAK * week_share * day_share * _shares(season[day >= 5]))
    return np.asarray(np.concatenate(days).round(7))


def _shares(percentages: str) -> Floats:
    return np.array([float(word) / 100 for word in percentages.split()])


def _build() -> Study:
    units = example_table("ieee_rts79_units.csv", UnitTable)
    notes = _(
        "Figures from “IEEE Reliability Test System”, IEEE Trans. PAS-98(6), 1979. The overhaul "
        "calendar is after Allan, Billinton and Abdel-Gawad, IEEE Trans. PWRS-1(4), 1986."
    )
    return Study(Info(title=_(TITLE), notes=notes)).put(
        OutageCase(id="rts79", name="RTS-79", units=units, overhauls=rts_calendar()),
        Load(id=Load.kind(), table=LoadTable.of(load_mw=rts_load())),
    )


def _checks(study: Study) -> list[Check]:
    from engine.study.outage import analyse_case

    case = study.only(OutageCase)
    planned = analyse_case(study, case).adequacy
    adequacy = analyse_case(study, case.changed(overhauls=OverhaulTable())).adequacy
    assert planned and adequacy
    return [
        Check("LOLE (d), calendar", planned.lole_days, 2.66659, 5e-6),
        Check("LOLE (h)", adequacy.lole_hours, 9.39418, 5e-6),
        Check("LOLE (d)", adequacy.lole_days, 1.36886, 5e-6),
        Check("EENS", adequacy.eens, 1176, 0.5),
    ]


EXAMPLE = Example("rts-79", TITLE, 42, ("outage",), _build, _checks)
