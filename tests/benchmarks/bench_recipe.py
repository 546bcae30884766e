"""A million rows of an outage log, imported with a filter and a join, and then refreshed."""

import tempfile
import time
from pathlib import Path

import numpy as np

from engine.study.kinds.events import EventTable
from engine.study.recipes.merging import merge, prints_of
from engine.tables.reading import ReadOptions, read_table
from tests.benchmarks.harness import duration, peak_megabytes, print_table

ROWS = 1_000_000
RECIPE = ReadOptions(columns={"unit": "Works+Block"}).with_filter("Status", ["Active"])


def write_log(path):
    """Nearly every start and end is a different minute, which is the slowest case."""
    random = np.random.default_rng(1)
    with path.open("w", encoding="utf-8") as file:
        file.write("Works,Block,Status,Start,End,Type\n")
        for _part in range(100):
            minutes = random.integers(0, 30 * 525_600, ROWS // 100)
            starts = np.datetime64("1995-01-01T00:00") + minutes
            ends = starts + random.integers(1, 5000, len(starts))
            file.writelines(
                f"Plant {at % 50},U{at % 7},{'Active' if at % 10 else 'Dismissed'},"
                f"{start},{end},{('U1', 'MO', 'PO')[at % 3]}\n".replace("T", " ")
                for at, (start, end) in enumerate(zip(starts, ends, strict=True))
            )


def with_pandas(path):
    import pandas as pd

    frame = pd.read_csv(path, parse_dates=["Start", "End"])
    frame = frame[frame["Status"] == "Active"]
    return frame.assign(unit=frame["Works"] + " " + frame["Block"])


def timed(work):
    wall, processor = time.perf_counter(), time.process_time()
    result = work()
    return result, duration(time.perf_counter() - wall), duration(time.process_time() - processor)


def run():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "log.csv"
        write_log(path)
        table, *importing = timed(lambda: read_table(path, EventTable, RECIPE).table)
        memory = peak_megabytes()
        frame, *peer = timed(lambda: with_pandas(path))
    assert table.texts("unit").tolist() == frame["unit"].tolist()
    assert (table.numbers("end") == frame["End"].to_numpy("datetime64[s]").astype(float)).all()
    earlier = table.without(range(1000))
    prints, *printing = timed(lambda: prints_of(earlier))
    merged, *merging = timed(lambda: merge(earlier, prints, table))
    assert (merged.added, merged.unchanged) == (1000, len(earlier))
    rows = [
        ("Import", *importing, "6 s"),
        ("The same in pandas, with no guesses or checks", *peer, ""),
        ("Hash the rows for a later refresh", *printing, ""),
        ("Merge a refreshed file", *merging, ""),
    ]
    title = "Recipe: 1,000,000 rows of a log, with a filter and a join"
    print_table(title, ("step", "time", "processor time", "target"), rows)
    print(f"\nPeak memory of the import: {memory:.0f} MB (target 1,000 MB).")
