"""The charts and tables of an ageing fleet."""

from functools import partial

import numpy as np

from engine.core.formatting import listed, number, percent, whole, with_unit
from engine.core.i18n import _
from engine.report.blocks import Block, Field, Listing
from engine.report.charts import NEUTRAL, Axis, Bars, Chart, Line, Series
from engine.study.ageing import AgeingResult
from engine.study.kinds.register import AssetRegister

TOTAL, AGEING, RANDOM = 0, 1, 2  # colours
CAUSES_DRAWN = 12
three_digits = partial(number, digits=3)


def rate_blocks(result: AgeingResult) -> tuple[Chart, Listing]:
    law, ageing = result.law, result.ageing_by_year
    # Past the age that one asset in a thousand reaches, nothing is left to fail.
    last = int(np.clip(np.ceil(law.weibull.life(0.999)), 5, len(ageing)))
    ages, ageing = np.arange(1, last + 1), ageing[:last]
    random = np.full(len(ages), law.random_rate)
    total = random + ageing
    series: list[Series] = [
        Line(ages, total, _("Total"), TOTAL, width=3),
        Line(ages, ageing, _("Ageing"), AGEING),
        Line(ages, random, _("Random"), RANDOM),
        Line([0, last], [law.flat_average] * 2, _("Flat average"), NEUTRAL, "dashed", width=1.5),
    ]
    per_year = _("per year")
    chart = Chart(
        _("Failure rate"),
        Axis(with_unit(_("Age"), _("years")), low=0, high=last),
        Axis(with_unit(_("Failure rate of one asset"), per_year), low=0),
        series,
        aspect=0.45,
    )
    fields = [
        Field(_("Year of age"), ages, whole),
        Field(with_unit(_("Random"), per_year), random),
        Field(with_unit(_("Ageing"), per_year), ageing),
        Field(with_unit(_("Total"), per_year), total),
        Field(_("Against the flat average"), total / (law.flat_average or np.nan), percent),
    ]
    oldest = result.fleet.sample.time.max(initial=0)
    note = _("No asset was seen older than {age} years. Later rates are extrapolated.")
    note = note.format(age=number(oldest, 3)) if oldest else ""
    return chart, Listing(_("Rate by age"), fields, note)


def forecast_blocks(data: AssetRegister, result: AgeingResult) -> list[Block]:
    expected = result.forecast
    if expected is None:
        return []
    # The table stops with the year after which no asset is left to fail.
    left = result.fleet.serving_count.sum() - np.cumsum(expected)
    last = int(np.count_nonzero(left >= 0.5)) + 1
    expected, left = expected[:last], left[:last]
    years = np.arange(1, len(expected) + 1)
    series: list[Series] = [Bars(years - 0.35, years + 0.35, 0 * years, expected, _("Expected"))]
    fields = [
        Field(_("Year ahead"), years, whole),
        Field(_("Expected failures"), expected, three_digits),
    ]
    note = _("Among the assets in service on {date}. Their replacements are not counted.").format(
        date=data.as_of.isoformat()
    )
    low, high = np.array([(count.low, count.high) for count in result.counts[:last]], float).T
    label = _("{confidence} range of the count").format(confidence=percent(data.confidence))
    whiskers = np.column_stack([low, high, np.full(len(low), np.nan)]).ravel()
    series.append(Line(years.repeat(3), whiskers, label, AGEING, "solid"))
    fields += [Field(_("Low"), low, whole, label), Field(_("High"), high, whole, label)]
    fields += [
        Field(_("In all"), np.cumsum(expected), three_digits),
        Field(_("Still in service"), left, whole),
    ]
    ahead = Axis(_("Year ahead"), low=0.4, high=len(years) + 0.6)
    chart = Chart(_("Forecast"), ahead, Axis(_("Failures"), low=0), series, aspect=0.35)
    return [chart, Listing(_("Next ten years"), fields, note)]


def cause_blocks(data: AssetRegister, result: AgeingResult) -> list[Block]:
    causes = [cause for cause in result.causes if cause.is_failure]
    failures = np.array([cause.failures for cause in causes])
    if not failures.any():
        return []
    is_ageing = np.array([cause.is_ageing for cause in causes])
    names = [cause.name for cause in causes]
    series: list[Series] = []
    for chosen, label, colour in (
        (is_ageing, _("Ageing"), AGEING),
        (~is_ageing, _("Random"), RANDOM),
    ):
        if len(at := np.flatnonzero(chosen[:CAUSES_DRAWN])):
            series.append(Bars(0 * at, failures[at], at - 0.35, at + 0.35, label, colour))
    fields = [
        Field(_("Cause"), names),
        Field(_("Classed as"), [_("Ageing") if one else _("Random") for one in is_ageing]),
        Field(_("Recorded"), failures, whole),
        Field(_("Share"), failures / failures.sum(), percent),
    ]
    if data.reporting_rate < 1:
        fields.append(Field(_("With the unreported"), failures / data.reporting_rate, whole))
    recorded, by_cause = Axis(_("Recorded failures"), low=0), names[:CAUSES_DRAWN]
    chart = Chart(_("Causes"), recorded, Axis("", categories=by_cause), series, aspect=0.35)
    others = [cause.name for cause in result.causes if not cause.is_failure]
    note = _("Classed as no failure: {causes}.").format(causes=listed(others)) if others else ""
    return [chart, Listing(_("By cause"), fields, note)]


def sensitivity_blocks(result: AgeingResult) -> list[Block]:
    variants = result.variants
    if not variants:
        return []
    laws = [result.law, *(variant.law for variant in variants)]
    fields = [
        Field(_("Assumption"), [_("As set"), *(variant.label for variant in variants)]),
        Field(_("Shape β"), [law.weibull.shape for law in laws], three_digits),
        Field(with_unit(_("Scale η"), _("years")), [x.weibull.scale for x in laws], three_digits),
        Field(
            with_unit(_("Random rate"), _("per year")),
            [law.random_rate for law in laws],
            three_digits,
        ),
    ]
    if result.forecast is not None:
        next_year = [result.forecast[0], *(variant.next_year for variant in variants)]
        fields.append(Field(_("Failures next year"), next_year, three_digits))
    note = _("Each row changes one assumption and fits again.")
    return [Listing(_("Sensitivity"), fields, note, emphasised=frozenset({0}))]
