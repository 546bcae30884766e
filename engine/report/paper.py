"""Weibull paper and the reliability, density and hazard curves, for any fitted samples."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import per, percent, with_unit
from engine.core.i18n import N_, _
from engine.life.bounds import Bounds, of_the_hazard
from engine.life.distribution import Distribution
from engine.life.positions import Positions
from engine.life.sample import Sample
from engine.life.weibull import Weibull
from engine.report.charts import Area, Axis, Chart, Line, Marks, Points, Rule, Series

CHARACTERISTIC_SHARE = 1 - np.exp(-1)
BOUNDS_NAMES = {
    "fisher": N_("Fisher bounds"),
    "likelihood": N_("likelihood-ratio bounds"),
    "conditional": N_("conditional bounds"),
    "calibrated": N_("calibrated bounds"),
    "chi_square": N_("chi-square bounds"),
    "credible": N_("credible bounds"),
}
FAR = 1e6  # a bound at 0 or infinity is drawn this many times beyond the paper


@dataclass(frozen=True, eq=False)
class Trace:
    """One sample on the paper."""

    name: str
    sample: Sample
    points: Positions
    line: Distribution | None
    bounds: Bounds | None = None

    @classmethod
    def of_line(cls, name: str, line: Distribution, bounds: Bounds | None = None) -> "Trace":
        nothing = np.empty(0)
        points = Positions(nothing, nothing, "median_ranks")
        return cls(name, Sample.complete(nothing), points, line, bounds)


@dataclass(frozen=True, eq=False)
class Paper(Chart):
    """Weibull paper. The window lets the user drag `own_line`."""

    own_line: Weibull | None = None


def weibull_paper(
    title: str, traces: Sequence[Trace], age_title: str, caption: str, share_title: str = ""
) -> Paper:
    lowest = min((float(t.points.share_failed.min(initial=1)) for t in traces), default=1.0)
    floor = 10 ** min(-3 if lowest < 0.02 else -2, np.floor(np.log10(lowest / 1.5)))
    # Many repairs of one unit, or a very large sample, reach beyond the usual 99.9%.
    highest = max((float(t.points.share_failed.max(initial=0)) for t in traces), default=0.0)
    spared = 10 ** np.clip(np.floor(np.log10(max(1 - highest, 1e-12))), -12, -3)
    shares = -np.expm1(-np.geomspace(floor, -np.log(spared), 41))
    series: list[Series] = [Rule(y=CHARACTERISTIC_SHARE, text="63.2%")]
    low, high = _age_range(traces, floor)
    for colour, trace in enumerate(traces):
        series += _paper_series(trace, colour, shares, (low / FAR, high * FAR), len(traces) == 1)
    own_line = traces[0].line
    return Paper(
        title,
        Axis(age_title, "log", low, high),
        Axis(share_title or _("Failed by this age"), "weibull", floor, 1 - spared, format=percent),
        series,
        caption,
        own_line=own_line if isinstance(own_line, Weibull) else None,
        aspect=0.66,
    )


def life_curves(traces: Sequence[Trace], unit: str) -> list[Chart]:
    lines = [(colour, t, t.line) for colour, t in enumerate(traces) if t.line]
    if not lines:
        return []
    oldest = max(float(trace.sample.time.max(initial=0)) for trace in traces)
    end = max(float(line.life(0.995)) for line in _framing_lines(traces))
    end = min(end, 5 * oldest or 1e200) or 1.0
    steep = [line.life(np.linspace(0.002, 0.998, 100)) for _colour, _trace, line in lines]
    ages = np.unique(np.concatenate([np.linspace(end / 200, end, 200), *steep]))
    ages = ages[(ages >= end / 200) & (ages <= end)]
    age_axis = Axis(with_unit(_("Age"), unit), low=0, high=end)
    per_unit = per(unit)

    def curves(value: Callable[[Distribution, Floats], Floats]) -> list[Series]:
        named = len(lines) > 1
        return [Line(ages, value(line, ages), t.name if named else "", c) for c, t, line in lines]

    bands: list[Series] = []
    rate_bands: list[Series] = []
    for colour, trace, _line in lines:
        if trace.bounds:
            low, high = trace.bounds.reliability(ages)
            label = _band_label(trace.bounds) if len(lines) == 1 else ""
            bands.append(Area(np.r_[ages, ages[::-1]], np.r_[low, high[::-1]], label, colour))
            rate_bands += _hazard_band(trace.bounds, end, label, colour)
    surviving = Axis(_("Surviving to this age"), low=0, high=1, format=percent)
    density = Axis(with_unit(_("Density"), per_unit), low=0)
    hazard = Axis(with_unit(_("Hazard rate"), per_unit), low=0)
    if rate_bands:  # the band may be far higher than the lines, which must stay readable
        top = 2 * max(float(line.hazard(ages).max()) for _colour, _trace, line in lines)
        hazard = replace(hazard, high=top if 0 < top < np.inf else None)
    return [
        Chart(title, age_axis, axis, series, small=True)
        for title, axis, series in (
            (_("Reliability"), surviving, bands + curves(Distribution.reliability)),
            (_("Density"), density, curves(Distribution.density)),
            (_("Hazard rate"), hazard, rate_bands + curves(lambda line, t: line.hazard(t))),
        )
    ]


def _hazard_band(bounds: Bounds, end: float, label: str, colour: int) -> list[Series]:
    if bounds.one_sided or (levels := of_the_hazard(bounds)) is None:
        return []
    ages = end * np.linspace(200**-0.5, 1, 40) ** 2
    low, high = np.minimum(levels.hazard(ages), 1e200)
    return [Area(np.r_[ages, ages[::-1]], np.r_[low, high[::-1]], label, colour)]


def _paper_series(
    trace: Trace, colour: int, shares: Floats, reach: tuple[float, float], alone: bool
) -> list[Series]:
    """A lone trace names its parts in the legend; overlaid ones give their own names."""
    series: list[Series] = []
    if trace.bounds:
        low, high = np.clip(trace.bounds.life(shares), *reach)
        label = _band_label(trace.bounds) if alone else ""
        series.append(Area(np.r_[low, high[::-1]], np.r_[shares, shares[::-1]], label, colour))
    if trace.line:
        hazards = -np.log1p(-shares)
        fine = -np.expm1(-np.geomspace(hazards[0], hazards[-1], 200))  # for the models that curve
        named = not alone or not len(trace.points.time)
        ages = np.clip(trace.line.life(fine), *reach)
        series.append(Line(ages, fine, trace.name if named else "", colour))
    if len(trace.points.time):
        series.append(Points(trace.points.time, trace.points.share_failed, trace.name, colour))
    suspended = trace.sample.time[trace.sample.is_suspended]
    if suspended.any():
        series.append(Marks(suspended, _("Suspensions") if alone else "", colour))
    return series


def bounds_name(bounds: Bounds) -> str:
    return _(BOUNDS_NAMES[bounds.method])


def _band_label(bounds: Bounds) -> str:
    label = _("{confidence} one-sided bound") if bounds.one_sided else _("{confidence} bounds")
    if bounds.is_rough:
        label = _("rough {confidence} bounds")
    return label.format(confidence=percent(bounds.confidence))


def _framing_lines(traces: Sequence[Trace]) -> list[Distribution]:
    """Lines that are drawn only for comparison, with no records, do not stretch the axes."""
    lines = [trace.line for trace in traces if trace.line and len(trace.sample.time)]
    return lines or [trace.line for trace in traces if trace.line]


def _age_range(traces: Sequence[Trace], floor: float) -> tuple[float, float]:
    """Wide enough for every record, and for the line as far as it stays near them."""
    every = [times for trace in traces for times in (trace.sample.time, trace.points.time)]
    aged = [times[times > 0] for times in every if times.any()]
    ages = np.array([extreme for times in aged for extreme in (times.min(), times.max())])
    ends = [line.life([floor, 0.99]) for line in _framing_lines(traces)]
    reach = np.concatenate(ends) if ends else ages
    reach = np.clip(reach, 1e-200, 1e200)
    if len(ages):
        reach = np.r_[ages.min(), ages.max(), np.clip(reach, ages.min() / 5, ages.max() * 10)]
    low, high = (float(reach.min()), float(reach.max())) if len(reach) else (1.0, 1000.0)
    margin = high**0.05 / low**0.05 if high > low else 2.0
    return low / margin, high * margin
