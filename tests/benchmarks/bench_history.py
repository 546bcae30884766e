"""A work-order history from its table to its bad actors, charts and links, beside pandas."""

import itertools
import time

import numpy as np
import pandas as pd

from engine.report.sections.history.opened import describe_opened
from engine.report.sections.history.overall import describe_history
from engine.study.kinds.history.history import WorkHistory
from engine.study.kinds.history.table import OrderTable
from engine.study.links.sources.history import build_from_history
from engine.study.model import Study
from tests.benchmarks.harness import duration, peak_megabytes, print_table


def simulated_history(orders, assets, seed=0):
    """Ten years in no order. Every order has a number and a text of its own."""
    random = np.random.default_rng(seed)
    share = random.lognormal(0, 1, assets)

    def drawn(names, chances=None):
        return np.array(names, object)[random.choice(len(names), orders, p=chances)]

    table = OrderTable.of(
        asset=drawn([f"EQ-{at}" for at in range(assets)], share / share.sum()),
        date=1.42e9 + random.uniform(0, 3.15e8, orders).round(),
        type=drawn(["PM01", "PM02", "PM03"], [0.4, 0.55, 0.05]),
        cost=random.lognormal(7, 1, orders).round(),
        downtime=random.exponential(4, orders).round(1),
        part=drawn([""] * 60 + [f"Part {at}" for at in range(60)]),
        order=[str(4_000_000 + at) for at in range(orders)],
        text=[f"Work done, report {at}" for at in range(orders)],
    )
    meanings = (("PM01", "failure"), ("PM02", "other"), ("PM03", "renewal"))
    return WorkHistory(table=table, meanings=meanings, replaced_parts=("Part 1", "Part 2"))


def timed(work):
    start = time.process_time()
    work()
    return duration(time.process_time() - start)


def analyse(history):
    section = describe_history(Study(), history)
    assert section.findings, section.problems


def totals_by_pandas(table):
    """Only the counts and sums of the table of assets."""
    keys = ("asset", "part", "date", "type", "cost", "downtime")
    frame = pd.DataFrame({key: table.cells(key).values for key in keys})
    failing = frame[frame["type"] == "PM01"].assign(date=lambda rows: rows["date"] // 86400)
    failing.drop_duplicates(["asset", "part", "date"]).groupby("asset").size()
    frame.groupby("asset")[["cost", "downtime"]].agg(["size", "sum"])


def run():
    analyse(simulated_history(2000, 20))
    history, rows, studies = simulated_history(1_000_000, 20_000), itertools.count(), []

    def edit():
        edited = history.changed(table=history.table.with_text(next(rows), "cost", "1"))
        analyse(edited)
        studies[0].put(edited).followed()

    steps = {
        "Checks, bad actors, cumulative charts, fits and forecast": lambda: analyse(history),
        "Open one asset": lambda: describe_opened(Study(), history, "EQ-7"),
        "Build study from history": lambda: studies.append(build_from_history(Study(), history)),
        "Follow an edit elsewhere": lambda: studies[0].followed(),
        "Edit one order, with results and links": edit,
        "pandas, counts and sums only": lambda: totals_by_pandas(history.table),
    }
    found = [(name, timed(step), f"{peak_megabytes():.0f} MB") for name, step in steps.items()]
    header = ("Step", "Processor time", "Peak memory so far")
    print_table("1,000,000 work orders of 20,000 assets, once read", header, found)
