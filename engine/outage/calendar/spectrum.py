"""A week's LOLE with any units away, and what each further unit would add, in microseconds.

The capacity present is a sum of independent units, so its Fourier transform is the product of
theirs, and taking a unit away divides by that unit's. By Parseval's theorem the LOLE is one dot
product with the transform of the week's peaks. It is good to about 1e-13 day: enough to compare
calendars, though not for the far tail of a table.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import Floats
from engine.core.progress import tick
from engine.outage.demand import DAYS_PER_WEEK
from engine.outage.grid import choose_grid
from engine.outage.table import ROUNDING
from engine.outage.units import Unit, installed_capacity

MOST_FREQUENCIES = 2048  # a finer grid is blurred, by 1/1500 of the installed capacity
MOST_REMEMBERED = 10_000_000  # numbers
LEVELLING = 1e-11  # days: where there is no risk, a term of this size levels the reserve

Spectra = NDArray[np.complex128]


class WeeklyRisk:
    """Units that behave alike are one kind, so that they share what is remembered."""

    def __init__(self, units: Sequence[Unit], peaks: Floats, weights: Floats) -> None:
        """`peaks` has a row of daily peaks for each of the `weights`."""
        alike = [(unit.capacity, unit.outages, unit.probabilities) for unit in units]
        kinds = {kind: at for at, kind in enumerate(dict.fromkeys(alike))}
        self.kind_of = [kinds[kind] for kind in alike]
        self.capacities = np.array([capacity for capacity, *_states in kinds])
        installed, step = installed_capacity(units), float(choose_grid(units).step)
        levels = round(installed / step) + 1 | 1  # odd, so that no transform is exactly 0
        turns = 2 * np.pi / levels * np.arange(min(levels // 2, MOST_FREQUENCIES) + 1)
        own = np.array(
            [np.exp(np.outer(turns, np.subtract(out, mw)) * 1j / step) @ p for mw, out, p in kinds]
        )
        copies = np.repeat(self.kind_of, [unit.copies for unit in units])
        # Left out: the frequencies that are nil even with half of the units away.
        kept = np.sort(abs(own[copies]), axis=0)[len(copies) // 2 :].prod(axis=0) > 1e-14
        system = own[copies].prod(axis=0) * np.where(turns, 2, 1) / levels
        if levels // 2 > MOST_FREQUENCIES:
            system *= np.exp(-32 * (turns / turns[-1]) ** 2)
        by_week = np.split(peaks, range(DAYS_PER_WEEK, peaks.shape[1], DAYS_PER_WEEK), axis=1)
        short = [np.clip(np.ceil((p - ROUNDING * installed) / step), 0, levels) for p in by_week]
        loads = np.array([_steps(week, weights, turns[kept]) for week in short])
        tightness = np.exp([4 * min(week.max() / installed, 1) - 4 for week in by_week])
        self._weeks = np.c_[loads * system[kept], LEVELLING * tightness]
        self._without = np.c_[1 / own[:, kept], np.exp(4 * self.capacities / installed)]
        # Re(a·b) is the dot product of a and conj(b), each read as pairs of reals.
        gains = np.vstack([self._without - 1, np.ones(self._without.shape[1], complex)])
        self._gains = np.ascontiguousarray(gains.conj()).view(float)
        self._known: dict[tuple[int, ...], Floats] = {}
        self.work = 0.0  # roughly in microseconds, but counted and not timed

    def __len__(self) -> int:
        return len(self._weeks)

    def of(self, week: int, away: Sequence[int]) -> Floats:
        """What one more of each kind would add, and last the LOLE itself. `away` is sorted."""
        key = (week, *away)
        found = self._known.get(key)
        if found is None:
            if len(self._known) * (len(self._gains) + len(key) + 30) > MOST_REMEMBERED:
                self._known.clear()
            spectrum = self._weeks[week]
            for kind in away:
                spectrum = spectrum * self._without[kind]
            found = self._known[key] = self._gains @ spectrum.view(float)
            self.work += 3 + len(away) * (0.6 + len(spectrum) / 1000) + self._gains.size / 4000
        return found


def _steps(short: Floats, weights: Floats, turns: Floats) -> Spectra:
    """The transform of the days lost at each level of capacity. Each day is a geometric sum."""
    tick()
    sums = np.empty(len(turns), complex)
    sums[0] = weights @ short.sum(axis=1)
    waves = np.exp(1j * np.multiply.outer(short, turns[1:])) - 1
    sums[1:] = weights @ waves.sum(axis=1) / (np.exp(1j * turns[1:]) - 1)
    return sums
