"""Follows the advice, from CSV, on simulated stations whose true costs are known."""

import contextlib
import io
import itertools
import json
import tempfile
from pathlib import Path
from unittest.mock import patch

import numpy as np

from engine.report.maintenance.advice import describe_advice
from engine.study.kinds.events import EventTable, OutageLog
from engine.study.links.sources.log import build_from_log
from engine.study.maintenance.answers import answers_of, with_answers
from engine.study.model import Study
from engine.tables.reading import read_table
from main import main
from tests.benchmarks.harness import best_seconds, duration, print_table
from tests.simulated_plant import BREAKS, follow_advice, random_station

PLANTS, BROKEN_PLANTS = 500, 150
CHECKS = {"failures_after_overhauls", "overhauls_do_not_renew"}


def advised(station, random, folder):
    path = Path(folder) / "log.csv"
    path.write_text(station.csv(random))
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main(["advise", str(path), *station.options(), "--json"]) == 0
    return json.loads(printed.getvalue())


def trial(count, folder, broken=""):
    """Shares over the plants. A range is judged where a cycle other than today's is advised."""
    regrets, unchanged, sure, held, flagged = [], [], [], [], []
    for seed in range(count):
        random = np.random.default_rng([seed, len(broken)])
        station = random_station(random, broken)
        answer = advised(station, random, folder)
        chosen = answer["recommended"]
        regret, of_today, saving = follow_advice(station, chosen)
        regrets.append(regret)
        unchanged.append(of_today)
        flagged.append(any(warning["code"] in CHECKS for warning in answer["warnings"]))
        if chosen["verdict"] == "change":
            sure.append(saving > 0)
        if chosen["verdict"] != "keep":
            held.append(chosen["saving_range"][0] <= saving <= chosen["saving_range"][1])
    found = {"regret": regrets, "unchanged": unchanged, "sure": sure, "held": held}
    return {key: np.mean(values) for key, values in (found | {"flagged": flagged}).items()} | {
        "changes": len(sure)
    }


def edit_seconds(folder):
    random = np.random.default_rng(3)
    station = random_station(random)
    station.units, station.years = 40, 16
    path = Path(folder) / "long.csv"
    path.write_text("\n".join(station.csv(random).splitlines()[:2001]))
    log = OutageLog(table=read_table(path, EventTable).table)
    study = build_from_log(Study(), log, fill_plan=True)
    study = with_answers(study, answers_of(study).changed(overhaul_cost=3e3, failure_cost=500.0))
    row, minutes = int(np.argmax(log.table.texts("type") == "forced")), itertools.count(1)

    def edit():
        end = log.table.numbers("end").copy()
        end[row] += 60 * next(minutes)
        edited = study.put(log.changed(table=log.table.with_values(end=end))).followed()
        assert describe_advice(edited).blocks

    return len(log.table), best_seconds(edit)


def run():
    def row(name, count, found):
        shares = (found[key] for key in ("regret", "unchanged", "sure", "held", "flagged"))
        regret, unchanged, sure, held, flagged = (f"{share:.1%}" for share in shares)
        return name, count, regret, unchanged, f"{sure} of {found['changes']}", held, flagged

    with tempfile.TemporaryDirectory() as folder:
        rows = [row("as the model assumes", PLANTS, trial(PLANTS, folder))]
        rows += [row(one, BROKEN_PLANTS, trial(BROKEN_PLANTS, folder, one)) for one in BREAKS]
        with patch("engine.study.maintenance.log_basis.MOST_RARE", 10**6):
            found = trial(BROKEN_PLANTS // 3, folder, BREAKS[-1])
        rows.append(row("the same, each with its own law", BROKEN_PLANTS // 3, found))
        events, seconds = edit_seconds(folder)
    header = ["plants", "count", "regret", "regret of no change", "`change` that saves"]
    print_table("Following the advice", [*header, "90% range holds", "model doubted"], rows)
    print(f"\nAdvice follows an edit among {events:,} events in {duration(seconds)}.")
