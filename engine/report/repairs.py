"""Records of repair times, on the same paper as lives but in their own words."""

from collections.abc import Iterator
from dataclasses import replace

from engine.core.formatting import number, percent, quantity, span, whole, with_unit
from engine.core.i18n import _
from engine.life.weibull import Weibull
from engine.report.blocks import Fact, Facts, Finding, Listing, Section
from engine.report.paper import Paper
from engine.study.kinds.life import LifeData
from engine.study.life import LifeFit
from engine.study.life.paper import LifePaper


def as_repairs(section: Section, data: LifeData, paper: LifePaper) -> Section:
    unit = data.own_unit()
    fits = [(one.name, one.fit) for one in (*paper.own, *paper.overlays) if one.fit]
    charts = [
        replace(
            chart,
            x=replace(chart.x, title=with_unit(_("Repair time"), unit)),
            y=replace(chart.y, title=_("Repaired within this time")),
        )
        for chart in section.blocks
        if isinstance(chart, Paper)
    ]
    return replace(
        section,
        title=_("Repair times: {name}").format(name=data.title),
        findings=[
            Finding(f"{name}: {_finding(fit, unit)}" if fits[1:] else _finding(fit, unit))
            for name, fit in fits
        ],
        blocks=[
            *charts,
            *(Facts(name, [*_facts(data, fit)]) for name, fit in fits),
            *(block for block in section.blocks if isinstance(block, Listing)),
        ],
        method=[
            _(
                "For repair times, a “failure” is a finished repair, and a suspension an "
                "unfinished one."
            ),
            *section.method,
        ],
        supporting=True,
    )


def _finding(fit: LifeFit, unit: str) -> str:
    return _("Half of the repairs are over within {half}, and nine in ten within {most}.").format(
        half=_time(fit, 0.5, unit), most=_time(fit, 0.9, unit)
    )


def _time(fit: LifeFit, share: float, unit: str) -> str:
    time = quantity(float(fit.line.life(share)), unit, 3)
    if fit.bounds is None:
        return time
    return _("{time} ({confidence} bounds {bounds})").format(
        time=time, confidence=percent(fit.bounds.confidence), bounds=span(fit.bounds.b_life(share))
    )


def _facts(data: LifeData, fit: LifeFit) -> Iterator[Fact]:
    line, unit = fit.line, data.own_unit()
    if isinstance(line, Weibull):
        shape = number(line.shape) + (f" ({span(fit.bounds.shape())})" if fit.bounds else "")
        yield Fact(_("Shape β"), shape, _("The higher it is, the more alike the repairs are."))
        yield Fact(_("Scale η"), quantity(line.scale, unit), _("63.2% are over by this time."))
    yield Fact(_("Mean repair time"), quantity(line.mean_life, unit))
    yield Fact(_("Finished"), whole(fit.sample.failures))
    yield Fact(_("Still going on"), whole(fit.sample.suspensions))
    for time in data.fit.at:
        within = _("Over within {time}").format(time=quantity(time, unit, 8))
        yield Fact(within, percent(float(line.unreliability(time))))
    if share := data.fit.b_life_percent:
        within = _("{share} are over within").format(share=percent(share / 100))
        yield Fact(within, _time(fit, share / 100, unit))
