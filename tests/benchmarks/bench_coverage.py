"""How often "90%" bounds hold the true shape and B10: ours, and the defaults of two peers."""

import logging
import warnings
from contextlib import redirect_stdout
from io import StringIO

import numpy as np

from tests.benchmarks.harness import print_table
from tests.benchmarks.life_samples import (
    CONSTANT_RATE,
    KINDS,
    SMALL_KINDS,
    TRUTH,
    coverage,
    draw,
    misses,
    our_bounds,
)

SAMPLES = 10_000
SMALL_SAMPLES = 1_000
PEER_SAMPLES = 1_000  # the first of the same samples; the peers are slow


def reliability_bounds(sample):
    from reliability.Fitters import Fit_Weibull_2P

    fit = Fit_Weibull_2P(
        failures=sample.time[sample.failed],
        right_censored=sample.time[~sample.failed],
        CI=0.9,
        quantiles=[0.1],
        show_probability_plot=False,
        print_results=False,
    )
    b10 = fit.quantiles.iloc[0]
    return (fit.beta_lower, fit.beta_upper), (b10["Lower Estimate"], b10["Upper Estimate"])


def surpyval_bounds(sample):
    import surpyval

    fit = surpyval.Weibull.fit(sample.time, (~sample.failed).astype(int))
    return fit.param_cb("beta", alpha_ci=0.1), np.ravel(fit.quantile_cb(0.1, alpha_ci=0.1))


def peer_cell(bounds_of, samples):
    """Samples that a peer gives no bounds for are counted, not held against it."""
    found = []
    for sample in samples:
        try:
            with warnings.catch_warnings(action="ignore"), redirect_stdout(StringIO()):
                bounds = bounds_of(sample)
        except ValueError:
            continue
        if not np.isnan(bounds).any():
            found.append(bounds)
    refused = len(samples) - len(found)
    return cell(found) + (f" ({refused} refused)" if refused else "")


def cell(bounds):
    return "{:.1f} / {:.1f}".format(*coverage(bounds))


def small_samples(count=SMALL_SAMPLES):
    def tails(above, below):
        return f"{100 - above - below:.1f} ({above:.1f}, {below:.1f})"

    rows = []
    for kind in SMALL_KINDS:
        wearing, constant = (misses(kind, truth, count) for truth in (TRUTH, CONSTANT_RATE))
        ratio = misses(kind, CONSTANT_RATE, count, "likelihood")
        cells = [tails(*missed) for missed in (*wearing, *constant)]
        rows.append([kind, *cells, f"{constant[0, 0]:.1f}", f"{ratio[0, 0]:.1f}"])
    print_table(
        f"90% calibrated bounds: % held (% too high, % too low); {count:,} samples",
        [
            *("sample", "shape, β = 2", "B10, β = 2", "shape, β = 1", "B10, β = 1"),
            *("false wear-out", "the same by likelihood ratio"),
        ],
        rows,
    )


def run():
    small_samples()
    logging.disable(logging.WARNING)
    rows = []
    for kind, (_draw, is_exact) in KINDS.items():
        samples = draw(kind, SAMPLES)
        ours, allowed = [our_bounds(sample) for sample in samples], 1.5 if is_exact else 3
        rows.append(
            [
                kind,
                cell(ours),
                f"90 ± {allowed}: "
                + ("met" if all(abs(coverage(ours) - 90) <= allowed) else "MISSED"),
                cell([our_bounds(sample, "fisher") for sample in samples]),
                peer_cell(reliability_bounds, samples[:PEER_SAMPLES]),
                peer_cell(surpyval_bounds, samples[:PEER_SAMPLES]),
            ]
        )
    print_table(
        f"Coverage of 90% bounds, shape / B10 (%); {SAMPLES:,} samples, {PEER_SAMPLES:,} for peers",
        ["sample", "PlantRel", "target", "PlantRel, Fisher", "reliability", "surpyval"],
        rows,
    )
