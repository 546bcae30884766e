"""Re-ranking a large sheet, with its findings and charts, after an edit or a move of the slider."""

from itertools import count

import numpy as np

from engine.examples.fmeca import LINKED
from engine.report.sections.fmeca import describe_fmeca
from engine.study.kinds.fmeca.sheet import FACTOR_KEYS, FmecaSheet
from engine.study.kinds.fmeca.table import FmecaTable
from tests.benchmarks.harness import best_seconds, duration, print_table


def large_study(rows):
    """Every row is scored on the five factors, and one in five is linked to one of two fits."""
    rng, study = np.random.default_rng(1), LINKED.build()
    sheet, linked = study.only(FmecaSheet), np.arange(rows) % 5 == 0
    levels = {key: [level.name for level in sheet.scales.levels(key)] for key in FACTOR_KEYS}
    table = FmecaTable.of(
        subsystem=[f"System {row // 100}" for row in range(rows)],
        item=[f"Item {row}" for row in range(rows)],
        source=np.where(linked, rng.choice(["seals", "bearings"], rows), ""),
        shape=np.where(linked, np.nan, rng.uniform(0.8, 5, rows).round(2)),
        scale_years=np.where(linked, np.nan, rng.uniform(5, 40, rows).round(1)),
        age_years=rng.uniform(0, 6, rows).round(3),
        **{key: rng.choice(names, rows) for key, names in levels.items()},
    )
    return study.put(sheet.changed(table=table))


def _times(rows):
    study, step = large_study(rows), count(1)
    sheet = study.only(FmecaSheet)

    def after(change):
        return duration(best_seconds(lambda: describe_fmeca(study, change(next(step)), False)))

    return (
        f"{rows:,}",
        after(lambda n: sheet.changed(table=sheet.table.with_text(0, "age_years", f"{n / 7}"))),
        after(lambda n: sheet.changed(years_ahead=n / 3)),
    )


def run():
    print_table(
        "FMECA sheet: re-ranked, with findings and charts (goal: 5,000 rows in 0.1 s)",
        ("rows", "after an edit to a linked row", "after a move of the slider"),
        [_times(rows) for rows in (500, 5_000, 50_000)],
    )
