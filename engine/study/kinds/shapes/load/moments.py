"""The time of each row of a load, from whichever of its columns tell it."""

import numpy as np

from engine.core.arrays import Floats
from engine.tables.dates import SECONDS_PER_DAY as DAY
from engine.tables.records import Records

HOUR = 3600.0
PARTS_OF_A_DAY = (24, 48, 72, 96, 144, 288)


def is_early_sunday(moments: Floats) -> np.ndarray:
    """When clocks change. Day 0 was a Thursday."""
    days, seconds = np.divmod(moments, DAY)
    return np.asarray((days % 7 == 3) & (seconds <= 4 * HOUR))


def moments_of(records: Records) -> Floats | None:
    """Each row's time in seconds. None where it is not known, or where all is in order."""
    stamp, hour, part = (
        cells.values
        if (cells := records.cells.get(key)) and not np.isnan(cells.values).any()
        else None
        for key in ("timestamp", "hour", "interval")
    )
    if stamp is not None and (stamp % DAY).any():
        # The hour that ends at midnight is often written as 00:00 of the same day.
        before = np.diff(stamp, prepend=np.nan)
        return np.asarray(
            stamp + DAY * ((stamp % DAY == 0) & (before > -DAY) & (before <= HOUR - DAY))
        )
    if part is not None:
        number = part - min(1, part.min())
        if hour is not None and number.max() < 12:
            return _within_days(stamp, hour - min(1, hour.min()) + number / (number.max() + 1))
        parts = min(PARTS_OF_A_DAY, key=lambda parts: abs(parts - number.max() - 1))
        if abs(parts - number.max() - 1) <= parts // 24:
            return _within_days(stamp, number * 24 / parts)
    if hour is not None and hour.max() <= 25:
        return _within_days(stamp, hour - (hour.min() if hour.min() <= 1 else 0))
    if hour is not None:
        return np.asarray((hour - hour.min()) * HOUR)
    if stamp is None:
        return None
    _days, day, rows = np.unique(stamp, return_inverse=True, return_counts=True)
    if (rows[:-1] != 24).any() or rows[-1] > 24:
        return stamp if rows.max() > 25 else None
    within = np.empty(len(stamp))
    within[np.argsort(day, kind="stable")] = np.arange(len(stamp)) % 24
    return np.asarray(stamp + HOUR * (23 - within if stamp[0] > stamp[-1] else within))


def _within_days(stamp: Floats | None, hours: Floats) -> Floats:
    if stamp is None:
        steps = np.diff(hours, prepend=hours[0])
        turns = np.cumsum(steps < -12) if np.median(steps) >= 0 else np.cumsum(-1 * (steps > 12))
        return np.asarray(turns * DAY + hours * HOUR)
    # A Sunday of 23 or 25 hours moves all later hours, which are then in one time throughout.
    days, day = np.unique(stamp, return_inverse=True)
    length = np.zeros(len(days))
    np.maximum.at(length, day, np.floor(hours) + 1)
    extra = np.where(is_early_sunday(days) & (abs(length - 24) == 1), length - 24, 0)
    return np.asarray(stamp + (hours + (np.cumsum(extra) - extra)[day]) * HOUR)
