"""A system against an hourly load. Sums run over the hours given."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.bisection import narrowed
from engine.outage.demand import HOURS_PER_DAY, Demand, daily_peaks
from engine.outage.supply import Supply
from engine.outage.table import OutageTable

__all__ = [
    "DAYS_OF_A_YEAR",
    "HOURS_PER_DAY",
    "STANDARD_LOLE_DAYS",
    "Adequacy",
    "assess",
    "assess_supply",
    "carried_load",
    "carried_peak",
    "daily_peaks",
]

STANDARD_LOLE_DAYS = 0.1
DAYS_OF_A_YEAR = range(360, 367)


@dataclass(frozen=True)
class Adequacy:
    hours: int
    peak: float  # MW
    lole_hours: float
    lole_days: float  # over the daily peaks
    eens: float  # MWh
    lolf: float  # losses in the period
    carried_peak: float  # MW; NaN unless the load covers a year

    @property
    def lolp(self) -> float:
        return self.lole_hours / self.hours

    @property
    def edns(self) -> float:
        return self.eens / self.hours

    @property
    def mean_duration(self) -> float:
        return self.lole_hours / self.lolf if self.lolf else math.nan


def assess(table: OutageTable, load: Floats, target_days: float = STANDARD_LOLE_DAYS) -> Adequacy:
    """For units that are there all the time, and a load that is certain."""
    return assess_supply(Supply((table,)), Demand(load), target_days)


def assess_supply(supply: Supply, demand: Demand, target_days: float) -> Adequacy:
    """Each index is the weighted mean over the steps of the load's uncertainty."""
    net = demand.net()
    risk = supply.by_hour(OutageTable.loss_probability, net)
    # A loss begins when a unit fails, or when the load steps up or an overhaul starts.
    begun = supply.by_hour(OutageTable.loss_frequency, net)
    begun += np.maximum(risk - np.roll(risk, 1, axis=1), 0)
    return Adequacy(
        hours=demand.hours,
        peak=float(demand.load.max()),
        lole_hours=demand.total(risk),
        lole_days=demand.total(supply.daily_risk(demand.peaks())),
        eens=demand.total(supply.by_hour(OutageTable.shortfall, net)),
        lolf=demand.total(begun),
        carried_peak=carried_load(supply.daily_risk, demand, target_days),
    )


def carried_load(risk: Callable[[Floats], Floats], demand: Demand, target_days: float) -> float:
    """As `carried_peak`, where `risk` takes the net peaks. Wind and solar are not scaled."""
    peaks = daily_peaks(demand.load)
    return carried_peak(
        lambda scaled: demand.weights @ risk(demand.peaks(scaled.max() / peaks.max())),
        peaks,
        target_days,
    )


def carried_peak(
    risk: Callable[[Floats], Floats], peaks: Floats, target_days: float = STANDARD_LOLE_DAYS
) -> float:
    """The highest yearly peak, scaling every day's, with LOLE at most `target_days`.

    `risk` gives each day's chance of loss from the scaled daily peaks, so it may differ by day.
    NaN unless the peaks are those of 360 to 366 days, and some load would miss the target.
    """
    if len(peaks) not in DAYS_OF_A_YEAR or np.count_nonzero(peaks > 0) <= target_days:
        return math.nan
    shape = peaks / peaks.max()

    def is_carried(peak: float | Floats) -> bool:
        return bool(risk(shape * peak).sum() <= target_days * (1 + 1e-12))

    low, high = 0.0, float(peaks.max())
    while is_carried(high):
        low, high = high, 2 * high
    carried = float(narrowed(is_carried, low, high, 48)[0])
    return round(carried, 5)  # the allowance for equal load and capacity is not a gain
