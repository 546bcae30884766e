"""Where a log's energy went, by subsystem and by cause. With no capacities, its hours."""

from collections.abc import Sequence

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import percent, quantity, whole, with_unit
from engine.core.i18n import _
from engine.report.blocks import Block, Field, Finding, Listing
from engine.report.sections.events.charts import pareto
from engine.report.sections.events.indices import two_places
from engine.study.events import Labels, LogResult
from engine.study.kinds.events import OutageLog

CLASSES_RANKED = {"forced": 1, "unplanned": 2, "all": 3}


def losses(log: OutageLog, result: LogResult) -> tuple[list[Finding], list[Block], list[Block]]:
    """The largest loss, if there is any; the charts; and their tables."""
    findings: list[Finding] = []
    charts: list[Block] = []
    listings: list[Block] = []
    unit = "MWh" if result.has_mw else _("h")
    for labels, heading, chart_title, listing_title in (
        (result.subsystem, _("Subsystem"), _("Losses by subsystem"), _("Subsystems ranked")),
        (result.cause, _("Cause"), _("Losses by cause"), _("Causes ranked")),
    ):
        names, lost = ranked_losses(result, labels, CLASSES_RANKED[log.losses])
        if names and any(labels.names):
            findings.append(_largest_loss(log, names, lost, unit))
            charts.append(pareto(chart_title, names, lost, result.has_mw))
            listings.append(_listing(listing_title, heading, names, lost, unit))
    return findings[:1], charts, listings


def ranked_losses(result: LogResult, labels: Labels, classes: int) -> tuple[list[str], Floats]:
    lost = result.losses(labels)[:, :classes]
    total = lost.sum(axis=1)
    order = np.argsort(-total, kind="stable")[: np.count_nonzero(total)]
    return [labels.names[code] or _("(not given)") for code in order], lost[order]


def _listing(title: str, heading: str, names: Sequence[str], lost: Floats, unit: str) -> Listing:
    classes = (_("Forced"), _("Maintenance"), _("Planned"))
    share = 100 * lost.sum(axis=1) / lost.sum()
    fields = [
        Field(heading, names),
        *(Field(with_unit(c, unit), own, whole) for c, own in zip(classes, lost.T, strict=False)),
        Field(with_unit(_("Share"), "%"), share, two_places),
        Field(with_unit(_("Running total"), "%"), share.cumsum(), two_places),
    ]
    return Listing(title, fields, printed_rows=30)


def _largest_loss(log: OutageLog, names: Sequence[str], lost: Floats, unit: str) -> Finding:
    said = {
        "forced": _("Forced events cost {total}; the largest part, {share}, is “{name}”."),
        "unplanned": _("Unplanned events cost {total}; the largest part, {share}, is “{name}”."),
        "all": _("All events together cost {total}; the largest part, {share}, is “{name}”."),
    }[log.losses]
    share = percent(float(lost[0].sum() / lost.sum()), 2)
    return Finding(
        said.format(total=quantity(float(lost.sum()), unit, 3), share=share, name=names[0])
    )
