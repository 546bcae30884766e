"""Life records as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import Bools, Floats
from engine.core.i18n import _
from engine.core.memo import cached_property
from engine.core.problems import InputError, refusal


@dataclass(frozen=True, eq=False)
class Sample:
    """Each row failed at `time`, failed between `time` and `end`, or was suspended at `time`."""

    time: Floats
    failed: Bools  # at exactly `time`
    count: Floats | None = None  # None: one each. May be fractional, as a weight
    end: Floats | None = None  # NaN in rows that are no interval. None: no intervals
    entry: Floats | None = None  # age at which observation began. None: all from new

    def __post_init__(self) -> None:
        """Lists and 0/1 flags become arrays. What could be misread is refused."""
        rows = np.size(self.time)
        for name in ("time", "failed", "count", "end", "entry"):
            if (given := getattr(self, name)) is not None or name in ("time", "failed"):
                object.__setattr__(self, name, _checked(name, given, rows))
        if (
            self.end is not None
            and (self.is_interval & (self.failed | (self.end <= self.time))).any()
        ):
            raise _misfit("end", _("an age above the row's time where it has not failed, or NaN"))
        if self.entry is not None and (self.entry > self.time).any():
            raise _misfit("entry", _("an age up to the row's time"))

    @classmethod
    def complete(cls, times: Floats) -> "Sample":
        return cls(times, np.ones(len(times), bool))

    @classmethod
    def joined(cls, samples: Sequence["Sample"]) -> "Sample":
        def column(arrays: Sequence[Floats | None], blank: float) -> Floats | None:
            if all(array is None for array in arrays):
                return None
            pairs = zip(arrays, samples, strict=True)
            return np.concatenate(
                [np.full(len(s.time), blank) if a is None else a for a, s in pairs]
            )

        return cls(
            np.concatenate([sample.time for sample in samples]),
            np.concatenate([sample.failed for sample in samples]),
            column([sample.count for sample in samples], 1.0),
            column([sample.end for sample in samples], np.nan),
            column([sample.entry for sample in samples], 0.0),
        )

    @property
    def weights(self) -> Floats:
        return np.ones(len(self.time)) if self.count is None else self.count

    @property
    def entries(self) -> Floats:
        return np.zeros(len(self.time)) if self.entry is None else self.entry

    @property
    def is_interval(self) -> Bools:
        return np.zeros(len(self.time), bool) if self.end is None else ~np.isnan(self.end)

    @property
    def is_suspended(self) -> Bools:
        return ~(self.failed | self.is_interval)

    @property
    def failed_by(self) -> Floats:
        """The end of an interval, and the time of any other row."""
        return self.time if self.end is None else np.fmax(self.time, self.end)

    @property
    def has_intervals(self) -> bool:
        return self.end is not None and bool(self.is_interval.any())

    @property
    def has_late_entry(self) -> bool:
        return self.entry is not None and bool(self.entry.any())

    @cached_property
    def failures(self) -> float:
        return float(self.weights @ ~self.is_suspended)

    @property
    def suspensions(self) -> float:
        return float(self.weights @ self.is_suspended)

    def take(self, rows: Bools | slice) -> "Sample":
        optional = (self.count, self.end, self.entry)
        return Sample(
            self.time[rows], self.failed[rows], *(a if a is None else a[rows] for a in optional)
        )

    def thinned(self, most: int) -> "Sample":
        """So many evenly spaced failures, and suspensions, weighted to stand for the rest."""
        if len(self.time) <= 2 * most:
            return self
        order, count = np.argsort(self.failed_by), self.weights.copy()
        for kind in (self.is_suspended, ~self.is_suspended):
            if len(rows := order[kind[order]]) > most:
                passed = np.cumsum(count[rows])
                step = passed[-1] / most
                picked = np.searchsorted(passed, (np.arange(most) + 0.5) * step)
                count[rows] = step * np.bincount(picked, minlength=len(rows))
        return replace(self, count=count).take(count > 0)

    def scaled(self, factor: float) -> "Sample":
        """The same records in another unit."""
        end, entry = (a if a is None else a * factor for a in (self.end, self.entry))
        return Sample(self.time * factor, self.failed, self.count, end, entry)

    def failing_only(self, rows: Bools) -> "Sample":
        """The other rows become suspensions, at the last age they were seen working."""
        end = None if self.end is None else np.where(rows, self.end, np.nan)
        return Sample(self.time, self.failed & rows, self.count, end, self.entry)


def _checked(name: str, given: object, rows: int) -> NDArray[Any]:
    try:
        values = np.asarray(given)
        if values.dtype != bool or name != "failed":
            values = values.astype(float, copy=False)
    except (TypeError, ValueError):
        values = np.empty(())
    if name == "failed":
        if values.shape != (rows,) or (values.dtype != bool and not np.isin(values, (0, 1)).all()):
            raise _misfit(name, _("true or false, or 1 or 0"))
        return values.astype(bool, copy=False)
    numbers = values[~np.isnan(values)] if name == "end" else values
    if (
        values.shape != (rows,)
        or not 0 <= numbers.min(initial=0) <= numbers.max(initial=0) < np.inf
    ):
        raise _misfit(name, _("a number from 0 up"))
    return values


def _misfit(name: str, wanted: str) -> InputError:
    message = _("The sample's “{name}” cannot be used as it is.").format(name=name)
    return refusal("bad_sample", message, _("Give for each row: {wanted}.").format(wanted=wanted))
