from datetime import date

from engine.study.events import analyse_log
from engine.study.kinds.events import EventTable, OutageLog

JANUARY = {"period_start": date(2024, 1, 1), "period_end": date(2024, 1, 31)}  # 720 hours


def log_of(header, *rows, **settings):
    """Rows of comma-separated cells. A bare number in a date's column is that day of January."""
    keys = header.split(",")

    def cell(key, text):
        return f"2024-01-{int(text):02}" if key in ("start", "end") and text.isdigit() else text

    cells = [[*map(cell, keys, row.split(","))] for row in rows]
    log = OutageLog(id="log", **(JANUARY | settings))
    return log.with_imported("table", EventTable.from_rows(keys, cells))


def codes(log):
    return {one.code for one in analyse_log(log).warnings}
