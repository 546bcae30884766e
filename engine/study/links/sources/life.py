"""The life that life records offer."""

from dataclasses import replace
from functools import cache

from engine.core.memo import remembered
from engine.life.positions import MOST_RANKED_FAILURES, Positions, plotting_positions
from engine.study.kinds.life import LifeData
from engine.study.life import (
    decision_law,
    failure_probability_bounds,
    life_in_years,
    life_sample,
    years_per_unit,
)
from engine.study.life.doubts import decision_doubts
from engine.study.links.lives import Life, LifeSource


@remembered(size=512)
def _life(data: LifeData) -> Life:
    years, sample = years_per_unit(data), life_sample(data)

    def points() -> Positions | None:
        if data.repaired or not 0 < sample.failures <= MOST_RANKED_FAILURES:
            return None
        own = plotting_positions(sample, data.fit.exact_ranks)
        return replace(own, time=own.time * years)

    return Life(
        sample.failures,
        lambda: life_in_years(data),
        lambda: decision_law(sample, data.fit, data.repaired).scaled(years),
        lambda ages: failure_probability_bounds(data, ages),
        cache(points),
        decision_doubts(data, sample),
        oldest=float(sample.failed_by.max(initial=0)) * years,
        years=float(sample.weights @ (sample.time - sample.entries)) * years,
    )


SOURCE = LifeSource(LifeData, _life)
