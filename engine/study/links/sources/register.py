"""The life that an asset register offers: that of its ageing failures."""

import math

from engine.life.law import HazardLaw, hazard_law
from engine.study.ageing import analyse_register
from engine.study.kinds.register import AssetRegister
from engine.study.links.lives import Life, LifeSource


def _life(register: AssetRegister) -> Life:
    result = analyse_register(register)
    line, sample, bounds = result.law.weibull, result.fleet.sample, result.bounds

    def law() -> HazardLaw:
        if register.method == "typed":
            return HazardLaw.certain(line)
        return hazard_law(sample).times(1 / register.reporting_rate)

    return Life(
        sample.failures,
        lambda: line,
        law,
        lambda ages: bounds.unreliability(ages) if bounds else None,
        lambda: result.fleet.points() if sample.failures else None,
        doubts=result.warnings,
        oldest=float(sample.time.max()) if len(sample.time) else math.inf,
        years=result.fleet.exposure * register.reporting_rate,  # as the failures are those recorded
    )


SOURCE = LifeSource(AssetRegister, _life)
