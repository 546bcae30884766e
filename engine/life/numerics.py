"""Small solvers for smooth likelihoods. They spare a fit the slow import of scipy.optimize."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from engine.core.arrays import Floats
from engine.core.progress import tick

MOST_STEPS = 200
MOST_NODES = 128
NEGLIGIBLE_DROP = 24.0  # of a log-density

Curve: TypeAlias = Callable[[float], tuple[float, float, float]]  # value, slope and curvature
Surface: TypeAlias = Callable[[Floats], tuple[float, Floats, Floats]]  # value, gradient, Hessian


@dataclass(frozen=True)
class Peak:
    at: float
    value: float
    width: float  # 1 / √−curvature; infinite where the curve has no peak


@dataclass(frozen=True, eq=False)
class Summit:
    point: Floats
    value: float
    hessian: Floats
    is_maximum: bool  # otherwise the place where the climb gave up


def peak_of(curve: Curve, start: float, tolerance: float = 0.0) -> Peak:
    """Newton's method on the slope, kept inside a bracket."""
    at, low, high, reach = start, -math.inf, math.inf, 2.0
    for _step in range(MOST_STEPS):
        value, slope, curvature = curve(at)
        step = -slope / curvature if curvature < 0 else math.copysign(math.inf, slope)
        if curvature < 0 and min(abs(step), high - low) < tolerance + 1e-10 * max(1, abs(at)):
            return Peak(at, value, 1 / math.sqrt(-curvature))
        low, high = (at, high) if slope > 0 else (low, at)
        if not abs(step) < reach:
            step, reach = math.copysign(reach, slope), 1.5 * reach
        at = at + step if low < at + step < high else (low + high) / 2
        if not math.isfinite(at):
            break
    return Peak(start, value, math.inf)


def fallen_by(height: Callable[[float], float], peak: Peak, drop: float, limit: float) -> float:
    """Where `height` is `drop` below its peak on the way to `limit`, or else `limit`.

    The square root of the fall is nearly straight, so secants converge in a few steps.
    """
    if drop <= 0:
        return peak.at
    way, room = math.copysign(1, limit - peak.at), abs(limit - peak.at)
    inside, outside = 0.0, math.inf
    before, missed_before = 0.0, -math.sqrt(drop)
    distance = min(room, min(peak.width, 10.0) * math.sqrt(2 * drop))
    for _step in range(MOST_STEPS):
        fall = peak.value - height(peak.at + way * distance)
        missed = math.inf if math.isnan(fall) else math.sqrt(max(fall, 0)) - math.sqrt(drop)
        if missed < 0 and distance >= room:
            return limit
        inside, outside = (distance, outside) if missed < 0 else (inside, distance)
        change = missed - missed_before
        step = missed * (before - distance) / change if 0 < abs(change) < math.inf else math.inf
        if abs(missed) < 1e-8 or outside - inside < 1e-12 * distance:
            break
        before, missed_before, distance = distance, missed, distance + step
        if not inside < distance < min(outside, 4 * before):
            distance = min((inside + outside) / 2, 4 * before)
        distance = min(distance, room)
    return peak.at + way * distance


def open_range(
    log_density: Callable[[Floats], Floats], low: ArrayLike, high: ArrayLike, points: int
) -> tuple[Floats, Floats]:
    """The part of a range, or of each of many, where a density with one peak is not negligible.

    The function is given `points` places in each range, along the last axis.
    """
    low, high = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    for _step in range(MOST_STEPS):
        step = (high - low) / (points - 1)
        values = log_density(low[..., None] + step[..., None] * np.arange(points))
        is_open = values >= values.max(axis=-1, keepdims=True) - NEGLIGIBLE_DROP
        low = low + step * np.maximum(is_open.argmax(axis=-1) - 1, 0)
        high = high - step * np.maximum(is_open[..., ::-1].argmax(axis=-1) - 1, 0)
        if np.all((high - low > step * points / 2) | (step < 1e-12 * (1 + np.abs(high)))):
            break
    return low, high


def climb(
    surface: Surface, start: Floats, longest_step: float = math.inf, most_steps: int = MOST_STEPS
) -> Summit:
    """Newton's method with step halving; a saddle's curvatures are turned downwards."""
    point = start
    value, gradient, hessian = surface(point)
    for _step in range(most_steps if np.isfinite(hessian).all() else 0):
        tick()
        curvatures, axes = np.linalg.eigh(-hessian)
        step = axes @ (axes.T @ gradient / np.maximum(np.abs(curvatures), 1e-200))
        if np.all(np.abs(step) < 1e-9 * np.maximum(1, np.abs(point))):
            return Summit(point, value, hessian, bool(curvatures[0] > 0))
        step /= max(1.0, np.abs(step).max() / longest_step)
        for halvings in range(40):
            trial = point + step / 2**halvings
            found = surface(trial)
            if found[0] >= value - 1e-12 * abs(value) and np.isfinite(found[2]).all():
                point, (value, gradient, hessian) = trial, found
                break
        else:
            break
    return Summit(point, value, hessian, False)


def interpolated(
    function: Callable[[Floats], Floats], low: float, high: float, tolerance: ArrayLike
) -> Callable[[Floats], Floats]:
    """A Chebyshev series for a costly smooth function, whose nodes double until it fits.

    `function` gives a row of values for each argument; the result gives a row for each column.
    """
    middle, half = (low + high) / 2, (high - low) / 2
    degree = 8
    values = function(middle + half * np.cos(np.linspace(0, np.pi, degree + 1)))
    while True:
        series = np.fft.rfft(np.concatenate([values, values[-2:0:-1]]), axis=0).real / degree
        series[[0, -1]] /= 2
        noise = 1e-14 * np.abs(values).max(axis=0)
        if degree >= MOST_NODES or np.all(np.abs(series[-2:]) <= noise + np.asarray(tolerance)):
            return lambda x: np.asarray(chebyshev.chebval((x - middle) / half, series))
        between = function(middle + half * np.cos((np.arange(degree) + 0.5) * np.pi / degree))
        values = np.insert(values, np.arange(1, degree + 1), between, axis=0)
        degree *= 2
