"""The replacement age beside the package `reliability`, and the advice on simulated plants."""

from functools import partial

import numpy as np

from engine.life.law import HazardLaw, hazard_law
from engine.life.renewal.replacement import Costs, best_replacement
from engine.life.renewal.spares import spares_needed
from engine.life.weibull import Weibull
from tests.benchmarks.harness import best_seconds, duration, print_table
from tests.benchmarks.life_samples import half_suspended
from tests.benchmarks.renewal_truth import followed

LINE, COSTS = Weibull(2.5, 1000.0), Costs(3000, 40_000)
PLANTS = 1200


def ours():
    return best_replacement(HazardLaw.certain(LINE), COSTS).age


def peer():
    from reliability.Repairable_systems import optimal_replacement_time

    quiet = {"show_time_plot": False, "show_ratio_plot": False, "print_results": False}
    return optimal_replacement_time(
        COSTS.planned, COSTS.failure, LINE.scale, LINE.shape, **quiet
    ).ORT


def speed():
    own, other = best_seconds(ours, 50), best_seconds(peer)
    print_table(
        "Replacement age on a known line (β = 2.5, η = 1,000; costs 3,000 and 40,000)",
        ["program", "age", "time", "times ours", "target"],
        [
            ["PlantRel", f"{ours():.3f}", duration(own), "", ""],
            ["reliability", f"{peer():.3f}", duration(other), f"{other / own:.0f}", "100"],
        ],
    )
    law = hazard_law(half_suspended(20))
    rows = [["replacement age", duration(best_seconds(lambda: best_replacement(law, COSTS)))]]
    for items in (6, 10_000):
        asked = law, np.linspace(0, 900, items), np.ones(items), 1000, 0.9
        rows.append(
            [f"stock for {items:,} items", duration(best_seconds(partial(spares_needed, *asked)))]
        )
    print_table("With the doubt of a fit of 20 records", ["work", "time"], rows)


def honesty(plants=PLANTS):
    rows = []
    for shape in (None, 1.0, 3.0):
        paying, lasting, regret = followed(plants if shape is None else plants // 4, shape)
        shares = (f"{100 * share:.1f}" for share in (*paying, *lasting, regret))
        rows.append([shape or "from the prior", *shares])
    print_table(
        f"Advice on {plants} samples of 5 to 15 items, {plants // 4} for one shape (%)",
        ["true shape", "said to pay", "paid", "stock said to last", "lasted", "mean regret"],
        rows,
    )


def run():
    speed()
    honesty()
