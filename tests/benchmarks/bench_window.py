"""Edits, searches and filters of 100,000 life records, timed until the window is painted."""

import statistics
import time
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from engine.study.kinds.life import LifeData, LifeTable
from engine.study.model import Study
from gui.app import start_application
from gui.grid.filters import ColumnFilter
from gui.self_test import scratch_window, settle
from tests.benchmarks.harness import duration, print_table

EDITS = 9


def timed(window, act):
    """Seconds until the window is idle and painted, and the longest gap of a 1 ms timer."""
    loop, beats = QEventLoop(), [time.perf_counter()]

    def beat():
        beats.append(time.perf_counter())
        if not window.context.worker.busy:
            window.repaint()
            beats.append(time.perf_counter())
            loop.quit()

    timer = QTimer(interval=1)
    timer.timeout.connect(beat)
    act()
    timer.start()
    loop.exec()
    timer.stop()
    return beats[-1] - beats[0], max(after - before for before, after in pairwise(beats))


def measure(window, rows):
    random, context = np.random.default_rng(1), window.context
    life, seen = 1000 * random.weibull(2, (2, rows))
    table = LifeTable.of(time=np.minimum(life, seen), state=np.where(life < seen, "F", "S"))
    context.document.load(Study().put(LifeData(table=table)))
    grid = window.show_tab("data").grid
    settle(context)

    def edit():
        grid.model.setData(grid.model.index(3, 0), str(random.uniform(100, 900)))

    def edit_and_plot():
        edit()
        window.show_tab("weibull")

    def select_all():
        grid.view.clearSelection()
        grid.view.selectAll()

    def filter_rows():
        grid.filter_bar.apply("time", ColumnFilter(low=random.uniform(100, 900)))

    def find():
        grid.finder.wanted.setText(str(random.integers(100, 999)))
        grid.finder.step()

    def replace_all():
        grid.finder.replacement.setText(str(random.integers(10)))
        grid.finder.wanted.setText(str(random.integers(10)))
        grid.finder.replace_all()

    def open_filter():
        grid.filter_bar.open_menu(0)
        QApplication.activePopupWidget().close()

    for name, act in (
        ("edit, to the new plot", edit_and_plot),
        ("edit, to the checked grid", edit),
        ("select all", select_all),
        ("find", find),
        ("open a filter", open_filter),
        ("replace all", replace_all),
        ("filter", filter_rows),
    ):
        runs = []
        for _run in range(EDITS + 1):
            window.show_tab("data")
            settle(context)
            runs.append(timed(window, act))
        waits, stalls = zip(*runs[1:], strict=True)
        yield f"{rows:,}", name, duration(statistics.median(waits)), duration(max(stalls))


def run():
    start_application()
    with scratch_window() as window:
        rows = [row for count in (20, 100_000) for row in measure(window, count)]
    print_table("The window", ["rows", "action", "median wait", "longest stall"], rows)
