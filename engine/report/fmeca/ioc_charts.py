"""The charts of an FMECA sheet."""

import numpy as np

from engine.core.formatting import number
from engine.core.i18n import _
from engine.fmeca.changes import outlook_times
from engine.report.charts import NEUTRAL, Axis, Chart, Line, Points, Rule, Series
from engine.report.fmeca.wording import shortened
from engine.study.fmeca.ioc import FmecaResult
from engine.study.kinds.fmeca.sheet import FmecaSheet

DECADES = 6  # a logarithmic axis shows no more than these below its top


def ioc_chart(sheet: FmecaSheet, result: FmecaResult) -> Chart:
    times = outlook_times(result.horizon)
    curves = result.rows.modes.take(result.followed).ioc_ahead(times[:, None])
    series: list[Series] = [Rule(x=sheet.years_ahead, text=_("Ahead"))]
    for colour, (row, curve) in enumerate(zip(result.followed.tolist(), curves.T, strict=True)):
        series.append(Line(times, np.where(curve > 0, curve, np.nan), _short(result, row), colour))
    at, level = [c.years for c in result.changes], [c.ioc for c in result.changes]
    if result.changes:
        series.append(Points(at, level, _("Ranks change"), NEUTRAL, "circle", 11, hollow=True))
    ranked = len(result.now.order)
    note = _("The {shown} most critical of {ranked} rows.").format(
        shown=len(result.followed), ranked=number(ranked, 9)
    )
    early, midway = curves[np.searchsorted(times, [result.horizon / 20, result.horizon / 2])]
    height = Axis(_("IOC ahead"), low=0)
    if midway.min() < curves.max() / 10:  # the lower curves would lie flat along the foot
        height = _log_axis(height.title, min([early.min(), *level]), curves.max())
    return Chart(
        _("IOC over time"),
        Axis(_("Years after the study date"), low=0, high=result.horizon),
        height,
        series,
        note=note if ranked > len(result.followed) else "",
        aspect=0.5,
    )


def criticality_chart(result: FmecaResult) -> Chart:
    """Probability against severity. The dashed line is as critical as the first row."""
    order, rows = result.now.order, result.rows
    severity, now, ahead = rows.modes.severity, result.now.probability, result.ahead.probability
    both = np.r_[now[order], ahead[order], rows.low[order], rows.high[order]]
    positive = both[both > 0] if (both > 0).any() else np.ones(1)
    axis = _log_axis(_("Probability of failure"), positive.min(), positive.max())
    floor = 1.3 * (axis.low or 0)  # what lies below the axis is drawn at its foot
    left, right = float(severity[order].min()), float(severity[order].max())
    margin = 0.25 * (right - left) or 0.1 * right
    across = np.linspace(max(left - margin / 2, left / 2), right + margin, 40)
    series: list[Series] = []
    if first := result.now.ioc[order[0]]:
        series.append(Line(across, first / across, _("IOC of rank 1"), NEUTRAL, "dashed", width=1))
    if len(ranged := order[rows.low[order] < rows.high[order]]):
        ends = np.column_stack([rows.low[ranged], rows.high[ranged], np.full(len(ranged), np.nan)])
        heights = ends.ravel().clip(floor)
        series.append(Line(severity[ranged].repeat(3), heights, _("Range"), 0, "solid", width=1))
    named, others = result.followed, np.setdiff1d(order, result.followed)
    names = [_short(result, row) for row in named.tolist()]
    series += [
        Points(severity[order], ahead[order].clip(floor), _("Ahead"), 1, "triangle", hollow=True),
        Points(severity[others], now[others].clip(floor), "", 0, "circle", 6),
        Points(severity[named], now[named].clip(floor), _("Now"), 0, "circle", 9, names=names),
    ]
    across_axis = Axis(_("Severity"), low=float(across[0]), high=float(across[-1]))
    return Chart(_("Probability against severity"), across_axis, axis, series, aspect=0.5)


def _log_axis(title: str, lowest: float, highest: float) -> Axis:
    top = 2 * max(float(highest), 1e-290)
    return Axis(title, "log", max(float(lowest) / 2, top / 10**DECADES), top)


def _short(result: FmecaResult, row: int) -> str:
    return shortened(result.rows.name(row), 36)
