"""The life that yearly totals offer: they support a constant rate, and no more."""

import numpy as np

from engine.core.arrays import Floats
from engine.life.bounds import Pair
from engine.life.law import HazardLaw
from engine.life.weibull import Weibull
from engine.study.kinds.yearly import YearlyData
from engine.study.links.lives import Life, LifeSource
from engine.study.yearly import analyse_yearly
from engine.tables.units import HOURS_PER_YEAR


def _life(data: YearlyData) -> Life:
    totals = analyse_yearly(data).totals
    failures, years = float(totals.failures.sum()), totals.operating_hours.sum() / HOURS_PER_YEAR

    def bounds(ages: Floats) -> Pair:
        low, high = totals.constant_rate_bounds(data.confidence)
        return -np.expm1(-low * ages * HOURS_PER_YEAR), -np.expm1(-high * ages * HOURS_PER_YEAR)

    return Life(
        failures,
        lambda: Weibull(1.0, float(years / failures)),
        lambda: HazardLaw.constant_rate(failures, float(years)),
        bounds,
        years=float(years),
    )


SOURCE = LifeSource(YearlyData, _life)
