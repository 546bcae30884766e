"""Adding units to a distribution of outage levels.

A distribution has the three rows of `Placed`: p, and two frequencies that both follow the
product rule, p' = p ∗ p_unit and f' = f ∗ p_unit + p ∗ f_unit. Probabilities are only ever
added and multiplied, so the far tail keeps its digits, which it would not through an FFT.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.core.arrays import Floats
from engine.core.progress import tick
from engine.outage.grid import NEGLIGIBLE, Placed

BATCH = 128  # two-state units of one size that are added in a single pass


class Window(NamedTuple):
    """Values at consecutive levels, along the last axis."""

    start: int
    values: Floats

    @property
    def end(self) -> int:
        return self.start + int(self.values.shape[-1])


class _Kernel(NamedTuple):
    levels: Sequence[int]
    weights: Floats


class _Scratch:
    """Memory used again from pass to pass; fresh pages would cost more than the arithmetic."""

    def __init__(self) -> None:
        self._buffers = [np.empty(0)] * 3

    def spare(self, *shape: int) -> Floats:
        return self._view(2, shape)

    def result(self, *shape: int) -> Floats:
        """Two buffers take turns, so that the last result stays whole."""
        self._buffers[:2] = self._buffers[1::-1]
        return self._view(0, shape)

    def _view(self, which: int, shape: tuple[int, ...]) -> Floats:
        size = math.prod(shape)
        if len(self._buffers[which]) < size:
            self._buffers[which] = np.empty(2 * size)
        return self._buffers[which][:size].reshape(shape)


def trimmed(start: int, values: Floats) -> Window:
    kept = ((values[0] if values.ndim > 1 else values) >= NEGLIGIBLE).tobytes()
    return Window(start + kept.find(1), values[..., kept.find(1) : kept.rfind(1) + 1])


def combine(units: Sequence[Placed], copies: Sequence[int], onto: Window | None = None) -> Window:
    """The three rows for all the units, with those already in `onto`. Small ones go first, while
    the window is narrow."""
    by_size: dict[int, list[Placed]] = defaultdict(list)
    kernels = []
    for unit, count in zip(units, copies, strict=True):
        if len(unit.levels) == 2 and unit.levels[0] == 0:
            by_size[unit.levels[1]] += [unit] * count
        else:
            kernels += [_Kernel(unit.levels, np.array(unit[1:]))] * count
    kernels += _merged(
        [same[at : at + BATCH] for same in by_size.values() for at in range(0, len(same), BATCH)]
    )
    kernels.sort(key=lambda k: k.levels.step if isinstance(k.levels, range) else k.levels[-1])
    window, scratch = onto or Window(0, np.array([[1.0], [0.0], [0.0]])), _Scratch()
    for done, kernel in enumerate(kernels):
        tick((done / len(kernels)) ** 2)  # the window widens, so later passes take longer
        if isinstance(kernel.levels, range):
            values = _add_strided(window.values, kernel.levels.step, kernel.weights, scratch)
        else:
            values = _add_shifted(window.values, kernel, scratch)
        window = trimmed(window.start + kernel.levels[0], values)
    return window


def _merged(batches: list[list[Placed]]) -> list[_Kernel]:
    """Each batch as one unit whose levels are 0, 1, 2… of its members out; all at once."""
    batches = sorted(batches, key=len, reverse=True)
    longest = max(map(len, batches), default=0)
    merged = np.zeros((len(batches), 3, longest + 1))
    merged[:, 0, 0] = 1
    for member in range(longest):
        tick()
        weights = np.array([batch[member][1:] for batch in batches if len(batch) > member])
        growing = merged[: len(weights), :, : member + 2]
        before = growing[:, :, :-1].copy()
        growing[:] = 0
        for out in (0, 1):
            shifted = growing[:, :, out : out + member + 1]
            shifted += weights[:, :1, out, None] * before
            shifted[:, 1:] += weights[:, 1:, out, None] * before[:, :1]
    kernels = []
    for batch, rows in zip(batches, merged, strict=True):
        size, reach = batch[0].levels[1], trimmed(0, rows).end
        kernels.append(_Kernel(range(0, reach * size, size), rows[:, :reach]))
    return kernels


def _add_shifted(values: Floats, kernel: _Kernel, scratch: _Scratch) -> Floats:
    width, lowest = values.shape[1], kernel.levels[0]
    result = scratch.result(3, width + kernel.levels[-1] - lowest)
    result[:] = 0
    for level, weights in zip(kernel.levels, kernel.weights.T, strict=True):
        tick()
        product_rule = weights[0] * np.eye(3)
        product_rule[:, 0] = weights
        term = np.matmul(product_rule, values, out=scratch.spare(3, width))
        result[:, level - lowest : level - lowest + width] += term
    return result


def _add_strided(values: Floats, stride: int, weights: Floats, scratch: _Scratch) -> Floats:
    """Folded into rows of `stride` levels, each new row is a weighted sum of a few old ones,
    which BLAS forms in one pass over the data."""
    width, reach = values.shape[1], weights.shape[1] - 1
    rows = -(-width // stride) + reach
    padded = scratch.spare((rows + reach) * stride)
    padded[: reach * stride] = padded[reach * stride + width :] = 0
    strides = [padded.itemsize * step for step in (stride, stride, 1)]
    overlapping = np.ndarray((rows, reach + 1, stride), buffer=padded, strides=strides)
    taps = weights[:, None, None, ::-1].copy()
    result = scratch.result(4, rows, 1, stride)  # the fourth is working space
    padded[reach * stride : reach * stride + width] = values[0]
    np.matmul(taps, overlapping, out=result[:3])
    for row in (1, 2):
        padded[reach * stride : reach * stride + width] = values[row]
        result[row] += np.matmul(taps[0], overlapping, out=result[3])
    return result[:3].reshape(3, -1)
