"""Re-ranking a large sheet in each way, with its findings, charts and the grid's columns."""

from itertools import count

import numpy as np

from engine.examples.fmeca import LINKED
from engine.report.fmeca.sheet import wording_of
from engine.report.sections.fmeca import describe_fmeca
from engine.study.fmeca.ranking import rank_sheet
from engine.study.kinds.fmeca.factors import FACTOR_KEYS
from engine.study.kinds.fmeca.rankings import RANKINGS
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.kinds.fmeca.table import FmecaTable
from engine.study.kinds.life import LifeData
from gui.tabs.fmeca.grids import overlays
from tests.benchmarks.harness import best_seconds, duration, print_table

EDITED = {"ioc": "age_years", "rpn": "severity", "criticality": "failure_rate", "loss": "age_years"}


def large_study(rows, by):
    """One row in five is linked to one of two fits, and one in ten has an action."""
    rng, study = np.random.default_rng(1), LINKED.build()
    sheet, linked = study.only(FmecaSheet), np.arange(rows) % 5 == 0
    levels = {key: [level.name for level in sheet.scales.levels(key)] for key in FACTOR_KEYS}
    own = {
        "ioc": {
            "shape": np.where(linked, np.nan, rng.uniform(0.8, 5, rows).round(2)),
            "scale_years": np.where(linked, np.nan, rng.uniform(5, 40, rows).round(1)),
            **{key: rng.choice(names, rows) for key, names in levels.items()},
        },
        "rpn": {
            k: rng.integers(1, 11, rows)
            for k in ("severity", "occurrence_score", "detection_score")
        },
        "criticality": {
            "severity_class": rng.choice(["I", "II", "III", "IV"], rows),
            **{k: rng.uniform(0, 1, rows).round(2) for k in ("effect_probability", "mode_ratio")},
            **{k: rng.uniform(1, 900, rows).round() for k in ("failure_rate", "operating_hours")},
        },
        "loss": {
            "failures_per_year": np.where(linked, np.nan, rng.uniform(0, 2, rows).round(2)),
            "loss_mwh": rng.uniform(10, 9000, rows).round(),
        },
    }
    table = FmecaTable.of(
        subsystem=[f"System {row // 100}" for row in range(rows)],
        item=[f"Item {row}" for row in range(rows)],
        source=np.where(linked, rng.choice(["seals", "bearings"], rows), ""),
        age_years=rng.uniform(0, 6, rows).round(3),
        action=np.where(np.arange(rows) % 10 == 0, "Inspect", ""),
        **own[by],
    )
    repaired = study.find(LifeData, "seals").changed(repaired=by == "loss")
    return study.put(repaired, sheet.changed(table=table, ranked_by=by))


def _after_an_edit(rows, by):
    study, step = large_study(rows, by), count(1)
    sheet = study.only(FmecaSheet)

    def rerank():
        edited = sheet.with_table(sheet.table.with_text(0, EDITED[by], str(next(step) % 10 + 1)))
        describe_fmeca(study, edited, False)
        overlays(wording_of(study, edited, rank_sheet(study, edited)))

    return duration(best_seconds(rerank))


def run():
    print_table(
        "FMECA sheet: re-ranked after an edit to a linked row (goal: 5,000 rows in 0.1 s)",
        ("rows", *RANKINGS.values()),
        [(f"{n:,}", *(_after_an_edit(n, by) for by in RANKINGS)) for n in (500, 5_000, 50_000)],
    )
