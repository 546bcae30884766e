"""An outage log from its table to its indices, charts and fit, and how the time grows."""

import itertools
import math

import numpy as np

from engine.report.sections.events import describe_log
from engine.study.kinds.events import EventTable, OutageLog
from engine.study.links.sources.log import build_from_log
from engine.study.model import Study
from tests.benchmarks.harness import best_seconds, duration, print_table
from tests.engine.events.simulated_log import simulated_log


def unseen(table):
    """A log of which nothing is remembered."""
    values = {column.key: table.cells(column.key).values for column in table.columns}
    return OutageLog(table=EventTable.of(**values))


def analyse(table):
    section = describe_log(Study(), unseen(table))
    assert section.findings, section.problems


def crowded(table):
    """Every row a derating that outlasts hundreds of others, so that they pass the capacity."""
    rows = len(table)
    end = table.numbers("end") + np.random.default_rng(0).integers(0, 10**9, rows)
    return table.with_values(type=["D1"] * rows, lost_mw=np.full(rows, 30.0), end=end)


def run():
    analyse(simulated_log(2, 100))
    small, large = simulated_log(200, 500), simulated_log(2000, 500)
    cases = {
        "100,000 events, 200 units": small,
        "1,000,000 events, 2,000 units": large,
        "1,000,000 events, 200 units": simulated_log(200, 5000),
        "100,000 deratings, all overlapping": crowded(small),
    }
    seconds = [best_seconds(lambda table=table: analyse(table), 6, 20) for table in cases.values()]
    rows = [
        (name, duration(time), f"{time / seconds[0]:.1f}")
        for name, time in zip(cases, seconds, strict=True)
    ]
    print_table(
        "Outage log: checks, sweep, indices, charts and fit", ("Log", "Time", "Ratio"), rows
    )
    allowed = 10 * math.log(len(large)) / math.log(len(small))
    print(f"\nn log n allows a ratio of {allowed:.1f}.")
    time_the_links(small)


def time_the_links(table):
    study = build_from_log(Study(), OutageLog(table=table))
    log, rows = study.only(OutageLog), itertools.count()

    def edit():
        edited = log.table.with_text(next(rows), "type", "PO")
        return study.put(log.changed(table=edited)).followed()

    steps = {
        "Build study from log": lambda: build_from_log(Study(), unseen(table)),
        "Follow one edited event": edit,
        "Follow an edit elsewhere": study.followed,
    }
    timed = [(name, duration(best_seconds(step, 3))) for name, step in steps.items()]
    print_table("Links of 100,000 events, 200 units", ("Step", "Time"), timed)
