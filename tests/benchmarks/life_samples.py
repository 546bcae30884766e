"""Simulated Weibull records, for the coverage study, its quick test and the timing benchmarks."""

from functools import partial

import numpy as np

from engine.core.problems import InputError
from engine.life.calibrated import bounds_without_line
from engine.life.models import fit_model
from engine.life.sample import Sample
from engine.life.weibull import Weibull

TRUTH = Weibull(2.0, 1000.0)
CONSTANT_RATE = Weibull(1.0, 1000.0)


def lives(rng, items, truth=TRUTH):
    return truth.scale * rng.weibull(truth.shape, items)


def suspended_at(times, stop):
    return Sample(np.minimum(times, stop), times <= stop)


def stopped_at_fourth(rng):
    times = lives(rng, 20)
    return suspended_at(times, np.sort(times)[3])


def half_suspended(rows, seed=1):
    rng = np.random.default_rng(seed)
    return suspended_at(lives(rng, rows), lives(rng, rows))


# Name: how to draw one, and whether exact bounds exist for it.
KINDS = {
    "3 complete": (lambda rng: Sample.complete(lives(rng, 3)), True),
    "5 complete": (lambda rng: Sample.complete(lives(rng, 5)), True),
    "16 complete": (lambda rng: Sample.complete(lives(rng, 16)), True),
    "stopped at the 4th failure of 20": (stopped_at_fourth, True),
    "about 5 of 500, stopped at a fixed time": (
        lambda rng: suspended_at(lives(rng, 500), TRUTH.life(0.01)),
        False,
    ),
    # Suspensions uniform up to 0.99 η leave a quarter of the items to fail.
    "about 5 of 20, random suspensions": (
        lambda rng: suspended_at(lives(rng, 20), rng.uniform(0, 0.99 * TRUTH.scale, 20)),
        False,
    ),
}


def draw(kind, count, seed=2024):
    """Samples of this kind with at least two failures."""
    rng = np.random.default_rng([seed, list(KINDS).index(kind)])
    samples = []
    while len(samples) < count:
        if (sample := KINDS[kind][0](rng)).failures >= 2:
            samples.append(sample)
    return samples


def our_bounds(sample, wanted="auto"):
    bounds = fit_model(sample, wanted=wanted).bounds
    return bounds.shape(), bounds.life(0.1)


def coverage(bounds):
    """The percentages of (shape bounds, B10 bounds) pairs that hold the truth."""
    truth, bounds = np.array([TRUTH.shape, TRUTH.life(0.1)]), np.array(bounds, dtype=float)
    return 100 * ((bounds[..., 0] <= truth) & (truth <= bounds[..., 1])).mean(axis=0)


def random_suspensions(items, rng, truth):
    return suspended_at(lives(rng, items, truth), rng.uniform(0, 2.5 * truth.scale, items))


def renewal_sockets(rng, truth, sockets=3, watched=1500):
    """Each failed item is replaced by a new one, until the watch ends."""
    ends = np.cumsum(lives(rng, (sockets, 30), truth), axis=1)
    gaps = np.diff(np.minimum(ends, watched), prepend=0)
    return Sample(gaps[gaps > 0], (ends < watched)[gaps > 0])


def inspections(rng, truth, items=10, every=250, watched=1250):
    times = lives(rng, items, truth)
    seen = np.minimum(times // every * every, watched)
    return Sample(seen, np.zeros(items), end=np.where(times < watched, seen + every, np.nan))


def repaired_units(rng, truth, watched=(1700, 1400, 900)):
    """A log: each unit goes on after a failure, as old as it was."""
    units = []
    for end in watched:
        ages = truth.scale * np.cumsum(rng.exponential(size=30)) ** (1 / truth.shape)
        ages = ages[ages < end]
        units.append(Sample([*ages, end], [*(ages > 0), False], entry=[0, *ages]))
    return Sample.joined(units)


def late_entry(rng, truth, items=15, watched=400):
    entry = rng.uniform(0, 1.2 * truth.scale, items)
    hazard = truth.cumulative_hazard(entry) + rng.exponential(size=items)
    times = truth.scale * hazard ** (1 / truth.shape)
    return Sample(np.minimum(times, entry + watched), times < entry + watched, entry=entry)


SMALL_KINDS = {
    "5 items, random suspensions": partial(random_suspensions, 5),
    "8 items, random suspensions": partial(random_suspensions, 8),
    "12 items, random suspensions": partial(random_suspensions, 12),
    "3 renewal sockets": renewal_sockets,
    "10 items, inspected 5 times": inspections,
    "a log of 3 repaired units": repaired_units,
    "15 items, late entry": late_entry,
}


def misses(kind, truth, count, wanted="auto", seed=2024):
    """The percentages of samples whose bounds lie above and below the true shape, and true B10.

    Samples with fewer than two failures, or with no bounds, are drawn again.
    """
    rng, found = np.random.default_rng([seed, list(SMALL_KINDS).index(kind)]), []
    while len(found) < count:
        if (sample := SMALL_KINDS[kind](rng, truth)).failures < 2:
            continue
        try:
            bounds = fit_model(sample, wanted=wanted).bounds
        except InputError:
            bounds = bounds_without_line(sample, 0.9) if wanted == "auto" else None
        if bounds:
            found.append([bounds.shape(), bounds.b_life(0.1)])
    true = np.array([[truth.shape], [truth.life(0.1)]])
    return 100 * ((np.array(found) - true) * [1, -1] > 0).mean(axis=0)
