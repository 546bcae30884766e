"""The overhaul search beside largest-first levelling of the reserve, and a dragged bar's delay.

Every LOLE is from the exact weekly tables. A drag is timed from the edit to the page's whole
description, with the bar moved to weeks that it has not been in. Times are processor time.
"""

import time

import numpy as np

from engine.examples.rts79 import EXAMPLE, rts_load
from engine.report.sections.calendar import describe_calendar
from engine.study.kinds.calendar import OverhaulTable
from engine.study.kinds.load import Load, LoadTable
from engine.study.kinds.outage import OutageCase, UnitTable
from engine.study.model import Study
from engine.study.outage.calendar import analyse_calendar
from engine.study.outage.planning import find_calendar, with_moved
from tests.benchmarks.harness import duration, peak_megabytes, print_table


def rts():
    study = EXAMPLE.build()
    case = study.only(OutageCase)
    blank = np.full(len(case.overhauls), np.nan)
    return study.put(case.changed(overhauls=case.overhauls.with_values(start_week=blank)))


def made_up(count, crews=0):
    """Units of 10 to 1,000 MW, no two alike, away for 3 to 10 weeks by size."""
    random = np.random.default_rng(count)
    names, sizes = [f"G{at}" for at in range(count)], random.integers(10, 1001, count)
    units = UnitTable.of(
        name=names,
        capacity_mw=sizes,
        mttf_h=random.uniform(500, 2500, count),
        mttr_h=random.uniform(20, 100, count),
    )
    crew = [f"C{at % crews}" if crews else "" for at in range(count)]
    overhauls = OverhaulTable.of(name=names, weeks=3 + sizes // 130, crew=crew)
    load = Load(table=LoadTable.of(load_mw=rts_load()), peak_mw=0.915 * float(sizes.sum()))
    return Study().put(OutageCase(units=units, overhauls=overhauls), load)


def seconds(work, *arguments):
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def measure(name, study):
    planned, searching = seconds(find_calendar, study, study.only(OutageCase))
    case = planned.case
    result = analyse_calendar(study, case)
    longest = int(case.overhauls.lengths().argmax())
    drags = [
        seconds(describe_calendar, study, with_moved(case, longest, start))[1]
        for start in (3, 4, 5, 18, 24, 44)
    ]
    levelled = result.earlier_lole_days
    return (
        name,
        "no place" if levelled is None else f"{levelled:.5g}",
        f"{result.lole_days:.5g}",
        duration(searching),
        f"{duration(np.median(drags))}, at most {duration(max(drags))}",
        f"{peak_megabytes():.0f} MB",
    )


def run():
    systems = {"RTS-79": rts(), "300 units": made_up(300), "300 units, 60 crews": made_up(300, 60)}
    print_table(
        "The overhaul calendar",
        ("System", "LOLE levelled (d)", "LOLE found (d)", "Search", "Drag", "Peak memory"),
        [measure(name, study) for name, study in systems.items()],
    )
