"""The life that life records offer."""

from dataclasses import replace

from engine.core.memo import remembered
from engine.life.positions import Positions
from engine.study.kinds.life import LifeData
from engine.study.life import (
    decision_law,
    failure_probability_bounds,
    fit_life,
    life_in_years,
    sample_of,
    years_per_unit,
)
from engine.study.links.lives import Life, LifeSource


@remembered(size=512)
def _life(data: LifeData) -> Life:
    years, sample = years_per_unit(data), sample_of(data.valid(data.table))

    def points() -> Positions:
        own = fit_life(data).points
        return replace(own, time=own.time * years)

    return Life(
        sample.failures,
        lambda: life_in_years(data),
        lambda: decision_law(sample, data.fit).scaled(years),
        lambda ages: failure_probability_bounds(data, ages),
        points,
    )


SOURCE = LifeSource(LifeData, _life)
