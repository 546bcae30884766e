"""A case against its load, in words: the risk, what it takes in, and a capacity value."""

import math

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import number, percent, quantity, whole
from engine.core.i18n import _
from engine.outage.capacity_value import CapacityValue
from engine.report.blocks import Fact, Facts, Finding
from engine.report.outage.charts import lapse
from engine.study.outage import CaseResult


def adequacy_finding(result: CaseResult, target_days: float, if_perfect: Floats | None) -> Finding:
    adequacy = result.adequacy
    assert adequacy
    if not adequacy.lole_hours:
        texts = [_("The load is practically always met.")]
    else:
        texts = [
            _("Load is lost for {lole} h in {period} h, with {energy} MWh not served.").format(
                lole=number(adequacy.lole_hours, 3),
                period=whole(adequacy.hours),
                energy=number(adequacy.eens, 3),
            )
        ]
    texts.append(_taken_in(result))
    if adequacy.lolf > 0:
        texts.append(
            _("A loss comes once in {cycle} and lasts {length}.").format(
                cycle=lapse(adequacy.hours / adequacy.lolf), length=lapse(adequacy.mean_duration)
            )
        )
    if not math.isnan(adequacy.carried_peak):
        texts.append(
            _("At {days} days a year it can carry a peak of {carried} MW, against {peak}.").format(
                days=number(target_days),
                carried=number(adequacy.carried_peak),
                peak=quantity(adequacy.peak, "MW"),
            )
        )
    if if_perfect is not None and len(if_perfect) > 1:
        best = int(np.argmax(if_perfect <= if_perfect.min() * (1 + 1e-10)))
        if if_perfect[best] < 0.999 * adequacy.lole_hours:
            texts.append(
                _(
                    "{name} matters most: if it never failed, the loss of load expectation (LOLE) "
                    "would fall by {share}."
                ).format(
                    name=result.fleet.names[best],
                    share=percent(1 - if_perfect[best] / adequacy.lole_hours, 2),
                )
            )
    is_short = adequacy.carried_peak < adequacy.peak
    return Finding(" ".join(filter(None, texts)), "caution" if is_short else "neutral")


def _taken_in(result: CaseResult) -> str:
    if not result.system:
        return ""
    demand = result.system.demand
    parts = [
        _("the overhaul calendar") if result.system.away.any() else "",
        _("a load uncertainty of {share}").format(share=percent(demand.uncertainty))
        if demand.uncertainty
        else "",
        _("wind and solar") if np.any(demand.output) else "",
    ]
    return (
        _("Taken into account: {parts}.").format(parts=", ".join(filter(None, parts)))
        if any(parts)
        else ""
    )


def value_finding(name: str, value: CapacityValue) -> Finding:
    if math.isnan(value.by_eens):
        text = _("“{name}” has no capacity value to give: the load is always met without it.")
        return Finding(text.format(name=name))
    return Finding(
        _(
            "“{name}” is worth {value} MW of firm capacity, {share} of its {rating} MW: that much "
            "constant load can be added with it, at the EENS that the system has without it."
        ).format(
            name=name,
            value=number(value.by_eens, 3),
            share=percent(value.by_eens / value.rating if value.rating else math.nan, 2),
            rating=number(value.rating, 6),
        )
    )


def value_facts(name: str, value: CapacityValue) -> Facts:
    tooltip = _(
        "The constant load that can be added with it, at the risk there is without it (ELCC)."
    )
    facts = [
        Fact(_("By EENS"), quantity(value.by_eens, "MW", 5), tooltip),
        Fact(_("By LOLE in hours"), quantity(value.by_lole, "MW", 5), tooltip),
    ]
    return Facts(_("Capacity value of {name}").format(name=name), facts)
