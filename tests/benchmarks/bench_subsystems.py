"""A log with hundreds or thousands of subsystems: the time of an edit, and the study's size."""

import itertools
import time
import tracemalloc

import numpy as np

from engine.report.sections.events.links import describe_log_and_links
from engine.study.file import decode_study, encode_study
from engine.study.kinds.events import OutageLog
from engine.study.links.sources.log import build_from_log
from engine.study.model import Study
from tests.benchmarks.harness import duration, print_table
from tests.engine.events.simulated_log import simulated_log


def with_subsystems(events, subsystems):
    table = simulated_log(events // 500, 500)
    names = np.array([f"Part {n}" for n in range(subsystems)], object)
    return OutageLog(table=table.with_values(subsystem=names[np.arange(events) % subsystems]))


def processor_seconds(step, repeats=3):
    """The least of several, which holds on a busy machine too."""
    times = []
    for _ in range(repeats):
        started = time.process_time()
        step()
        times.append(time.process_time() - started)
    return min(times)


def measure(events, subsystems):
    log = with_subsystems(events, subsystems)
    tracemalloc.start()
    study = build_from_log(Study(), log, fill_plan=True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    trips, saved = iter(np.flatnonzero(log.table.texts("type") == "U1")), encode_study(study)

    def edited():
        return log.changed(table=log.table.with_text(int(next(trips)), "type", "MO"))

    def edit_and_show():
        changed = edited()
        describe_log_and_links(study.put(changed).followed(), changed)

    steps = (
        lambda: study.put(edited()).followed(),
        edit_and_show,
        lambda: build_from_log(Study(), edited(), fill_plan=True),
        lambda: decode_study(saved),
    )
    times = [duration(processor_seconds(step)) for step in steps]
    sizes = (f"{size / 1e6:.2f} MB" for size in (len(saved), peak))
    return f"{events:,}", f"{subsystems:,}", *times, *sizes


def run():
    measure(1000, 4)
    rows = itertools.starmap(measure, ((2000, 300), (20_000, 300), (20_000, 20_000)))
    steps = ("Follow an edit", "and show the results", "Build", "Open")
    headings = ("Events", "Subsystems", *steps, "Saved study", "Memory to build")
    print_table("Logs with many subsystems, in processor time", headings, list(rows))
