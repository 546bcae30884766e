"""The mechanisms: which count, where each curve comes from, and how it meets its history."""

import math
from collections.abc import Sequence

import numpy as np

from engine.core.formatting import exact, percent, rounded, whole, with_unit
from engine.core.i18n import N_, _, ngettext
from engine.life.positions import median_ranks
from engine.life.sample import Sample
from engine.life.weibull import Weibull
from engine.maintenance.hazard import Curve
from engine.report.blocks import Field, Finding, Listing
from engine.report.charts import NEUTRAL, Axis, Chart, Line, Marks, Points, Series
from engine.report.maintenance.comparison import three_digits
from engine.study.kinds.maintenance_mechanisms import COEFFICIENTS
from engine.study.maintenance.hazards import Mechanism, Source

_ACTIONS = {"repair": N_("Repair"), "replacement": N_("Replacement"), "": N_("Not stated")}


def scope_finding(mechanisms: Sequence[Mechanism]) -> Finding:
    text = ngettext(
        "In scope: {counted} of {count} mechanism.",
        "In scope: {counted} of {count} mechanisms.",
        len(mechanisms),
    )
    counted = sum(not mechanism.exclusion for mechanism in mechanisms)
    return Finding(text.format(counted=whole(counted), count=whole(len(mechanisms))))


def coefficient_text(value: float) -> str:
    """Three digits, written as the grid writes what is typed."""
    return exact(rounded(value, 3))


def source_text(mechanism: Mechanism) -> str:
    if mechanism.link and mechanism.source is Source.WEIBULL:
        return _("Weibull fit of “{name}”").format(name=mechanism.link.name)
    if mechanism.link and mechanism.source is Source.BAYES:
        return _("Weibull fit of “{name}”, updated by Bayes").format(name=mechanism.link.name)
    return _(mechanism.source.value) if mechanism.source else _("No curve")


def curves_listing(mechanisms: Sequence[Mechanism]) -> Listing:
    counted = [mechanism for mechanism in mechanisms if not mechanism.exclusion]
    fields = [
        Field(_("Mechanism"), [mechanism.title for mechanism in counted]),
        Field(_("Source"), [source_text(mechanism) for mechanism in counted]),
        *(
            Field(key, [m.curve and getattr(m.curve, key) for m in counted], coefficient_text)
            for key in COEFFICIENTS
            if any(m.curve for m in counted)
        ),
        *(weibull_fields(counted) if any(m.law for m in counted) else ()),
    ]
    note = "H(t) = a0 + a1 t + a2 t², H(t) = (t/η)^β"
    return Listing(_("Hazard curves in use"), fields, note, printed_rows=40)


def weibull_fields(mechanisms: Sequence[Mechanism]) -> list[Field]:
    lines = [one.law and one.law.median_line for one in mechanisms]
    return [
        Field(_("Shape β"), [line and line.shape for line in lines], three_digits),
        Field(
            with_unit(_("Scale η"), _("years")),
            [line and line.scale for line in lines],
            three_digits,
        ),
    ]


def exclusions_listing(mechanisms: Sequence[Mechanism]) -> Listing:
    left_out = [(m.title, _(m.exclusion.value)) for m in mechanisms if m.exclusion]
    fields = [
        Field(_("Mechanism"), [title for title, _reason in left_out]),
        Field(_("Reason"), [reason for _title, reason in left_out]),
    ]
    return Listing(_("Left out by the screening"), fields, printed_rows=400)


def history_listing(mechanisms: Sequence[Mechanism]) -> Listing:
    rows = []
    for mechanism in mechanisms:
        history = mechanism.history
        kinds = {
            _(label): history.completed & (mechanism.actions == action)
            for action, label in _ACTIONS.items()
        }
        kinds[_("Still running")] = ~history.completed
        rows += [(mechanism, kind, history.years[own]) for kind, own in kinds.items() if own.any()]
    fields = [
        Field(_("Mechanism"), [row[0].title for row in rows]),
        Field(_("Ended by"), [row[1] for row in rows]),
        Field(_("Intervals"), [len(row[2]) for row in rows], whole),
        Field(with_unit(_("Shortest"), _("years")), [row[2].min() for row in rows], three_digits),
        Field(with_unit(_("Mean"), _("years")), [row[2].mean() for row in rows], three_digits),
    ]
    return Listing(_("Intervals between repairs and replacements"), fields)


def curve_chart(mechanism: Mechanism) -> Chart:
    """The curve in use, against the reference that it came from and the history."""
    history, curve, reference = mechanism.history, mechanism.line, mechanism.reference
    link = mechanism.link
    points = link.points if link else None
    longest = float(np.append(history.years, points.time if points else ()).max(initial=0))
    ages = np.linspace(0, max(1.15 * longest, min(20.0, _nearly_gone(curve))), 121)
    series: list[Series] = []
    if link and mechanism.source is not Source.WEIBULL:
        series.append(Line(ages, link.weibull.reliability(ages), _("Weibull fit"), 2, "dotted"))
    if link and points:
        series.append(Points(points.time, 1 - points.share_failed, link.name, 2, size=6))
    if reference and reference != curve:
        series.append(Line(ages, reference.reliability(ages), _("Reference"), NEUTRAL, "dashed"))
    if curve:
        series.append(Line(ages, curve.reliability(ages), _("In use"), 0, "solid"))
    if history.failures:
        ranks = median_ranks(Sample(history.years, history.completed))
        series.append(Points(ranks.time, 1 - ranks.share_failed, _("History"), 1, "circle"))
    if not history.completed.all():
        series.append(Marks(history.years[~history.completed], _("Still running"), 1))
    return Chart(
        mechanism.title,
        Axis(with_unit(_("Age"), _("years")), low=0),
        Axis(_("Reliability"), low=0, high=1.03, format=percent),
        series,
        source_text(mechanism),
        aspect=0.34,
    )


def _nearly_gone(curve: Curve | Weibull | None) -> float:
    """The age by which the hazard has grown by 3, which leaves one in twenty."""
    if isinstance(curve, Weibull):
        return float(curve.life(0.95))
    if curve is None or not curve.grows:
        return math.inf
    return 6 / (curve.a1 + math.sqrt(curve.a1**2 + 12 * curve.a2))
