"""A Markov model: its diagram, its states in the long run and its availability over time."""

import math
from dataclasses import replace

import numpy as np

from engine.core.formatting import listed, number, percent, quantity, rounded, with_unit
from engine.core.i18n import N_, _
from engine.core.problems import InputError
from engine.markov.chain import Chain
from engine.report import sources
from engine.report.blocks import Block, Fact, Facts, Field, Finding, Listing, Section
from engine.report.charts import Axis, Chart, Line, Rule, Series
from engine.report.compose import Analysis
from engine.report.diagram import state_diagram
from engine.report.inputs import input_listing
from engine.study.kinds.markov import MarkovModel
from engine.study.markov import chain_of
from engine.study.markov.chains import is_unfinished
from engine.study.model import Study
from engine.tables.units import HOURS_PER_YEAR

COURSE_POINTS = 401


def describe_markov(study: Study, model: MarkovModel, with_diagram: bool = True) -> Section:
    title = _("Markov model: {name}").format(name=model.title)
    diagram = [state_diagram(model)] if with_diagram and model.state_names() else []
    inputs = [input_listing(study, model, table) for table in model.tables().values()]
    try:
        chain = chain_of(model)
    except InputError as error:
        return Section(title, blocks=diagram, problems=error.problems, inputs=inputs)
    reliability = [_reliability(chain.forced)] if 0 < chain.forced.mttf < math.inf else []
    own: list[Block]
    if chain.returns:
        findings, own = (
            _findings(chain),
            [_states(model, chain), _course(chain), *reliability, _facts(chain)],
        )
    else:
        findings = _ending(model, chain)
        own = [
            *reliability,
            _course(chain),
            _states(model, chain),
            _life_facts(model, chain.forced),
        ]
    return Section(title, findings, [*diagram, *own], _method(chain), inputs=inputs)


def describe_drawing(study: Study, model: MarkovModel) -> Section:
    """For the tab, where a diagram that is merely unfinished gets the next step and no error."""
    section = describe_markov(study, model, with_diagram=False)
    if not section.problems or not all(map(is_unfinished, section.problems)):
        return replace(
            section, problems=[one for one in section.problems if not is_unfinished(one)]
        )
    first = section.problems[0]
    step = str(first) if first.code == "missing_value" else f"{first.message} {first.remedy}"
    return Section(section.title, [Finding(_("Not finished yet. {step}").format(step=step))])


def _ending(model: MarkovModel, chain: Chain) -> list[Finding]:
    mttf = chain.forced.mttf
    if math.isinf(mttf):
        life = _("The unit may never go wholly out, so it has no MTTF.")
    else:
        life = _(
            "The MTTF is {hours} h, and {share} of such units run that long without going out."
        ).format(hours=number(mttf), share=percent(chain.forced.reliability_at(mttf), 2))
    end = _("It never returns from {states}, so the outage chart cannot use this model.")
    names = (
        f"“{name}”" for name, ends in zip(model.state_names(), chain.is_trap, strict=True) if ends
    )
    return [Finding(f"{life} {end.format(states=listed(names))}")]


def _findings(chain: Chain) -> list[Finding]:
    texts = [
        _(
            "The unit is available {availability} of the time, and on average can give "
            "{expected} of its {full} MW."
        ).format(
            availability=percent(chain.availability),
            expected=number(chain.expected_capacity, 3),
            full=number(chain.capacities.max(), 6),
        )
    ]
    forced = chain.forced
    if forced is not chain:
        texts.append(
            _(
                "Its FOR is {forced}, with an MTTF of {mttf} h; with planned outages it is out "
                "{total}."
            ).format(
                forced=percent(forced.demand_for),
                mttf=number(forced.mttf),
                total=percent(chain.demand_for),
            )
        )
    elif chain.outage_frequency:
        texts.append(
            _("It is wholly out {count} times a year, for {hours} h each time.").format(
                count=number(chain.outage_frequency * HOURS_PER_YEAR, 2),
                hours=number(chain.mean_outage_duration, 3),
            )
        )
    if forced is chain and not chain.needed.all():
        out_when_needed = _("It is out {share} of the time that it is needed.")
        texts.append(out_when_needed.format(share=percent(chain.demand_for)))
    return [Finding(" ".join(texts))]


def _facts(chain: Chain) -> Facts:
    hours, forced = _("h"), chain.forced
    facts = [
        Fact(
            _("Availability"),
            percent(chain.availability, 5),
            _("The share of time with any capacity."),
        ),
        Fact(_("Expected capacity"), quantity(chain.expected_capacity, "MW")),
        _mttf(forced),
        Fact(
            "MTTR",
            quantity(forced.mean_outage_duration, hours),
            _("Mean time from a forced outage to being available again."),
        ),
    ]
    if not chain.needed.all():
        tooltip = _("The chance that the unit is out, given that it is needed.")
        facts.append(Fact(_("Demand FOR"), percent(forced.demand_for, 4), tooltip))
    else:
        tooltip = _("Forced outage rate: the share of time out, with planned time left out.")
        facts.append(Fact("FOR", percent(forced.demand_for, 4), tooltip))
    if forced is not chain:
        tooltip = _("The share of time out, forced or planned.")
        facts.append(Fact(_("With planned"), percent(chain.demand_for, 4), tooltip))
    return Facts(_("The unit in the long run"), facts)


def _mttf(forced: Chain) -> Fact:
    tooltip = _("Mean time from the first state to a forced outage, with planned time left out.")
    return Fact("MTTF", quantity(forced.mttf, _("h")), tooltip)


def _life_facts(model: MarkovModel, forced: Chain) -> Facts:
    facts = [_mttf(forced)]
    if model.at_hours is not None:
        label = _("Reliability at {hours} h").format(hours=number(model.at_hours, 8))
        facts.append(Fact(label, percent(forced.reliability_at(model.at_hours), 4)))
    return Facts(_("Until the unit goes out"), facts)


def _reliability(forced: Chain) -> Chart:
    end = rounded(4 * forced.mttf, 2)
    shares = forced.until_out.course(end, COURSE_POINTS) @ ~forced.is_out
    return Chart(
        _("Reliability over time"),
        Axis(with_unit(_("Time from the first state"), _("h")), low=0, high=end),
        Axis(_("Reliability"), low=0, high=1, format=percent),
        [Line(np.linspace(0, end, COURSE_POINTS), shares), Rule(x=forced.mttf, text="MTTF")],
        note=_("The chance of no forced outage yet."),
        aspect=0.4,
    )


def _states(model: MarkovModel, chain: Chain) -> Listing:
    hours, per_day = _("h"), 24 * chain.frequencies
    with np.errstate(divide="ignore", over="ignore"):
        cycles = 1 / per_day
    fields = [
        Field(_("State"), model.state_names()),
        Field("MW", chain.capacities, lambda capacity: number(capacity, 6)),
        Field(_("Probability"), chain.probabilities, tooltip=_("The long-run share of time.")),
        Field(
            with_unit(_("Frequency"), _("per day")),
            per_day,
            tooltip=_("How often the state is entered."),
        ),
        Field(
            with_unit(_("Duration"), hours),
            chain.mean_durations,
            tooltip=_("The mean length of one stay."),
        ),
        Field(
            with_unit(_("Cycle time"), _("days")),
            cycles,
            tooltip=_("The mean time from one occurrence to the next."),
        ),
    ]
    if model.at_hours is not None:
        label = _("Probability at {hours} h").format(hours=number(model.at_hours, 8))
        tooltip = _("Having started in the first state.")
        fields.append(Field(label, chain.probabilities_at(model.at_hours), tooltip=tooltip))
    return Listing(_("States in the long run"), fields)


def _course(chain: Chain) -> Chart:
    end = rounded(chain.settling_time, 2)
    times, shares = np.linspace(0, end, COURSE_POINTS), chain.course(end, COURSE_POINTS)
    relative = chain.capacities / chain.capacities.max()
    curves = {_("Available"): shares @ ~chain.is_out}
    if ((relative > 0) & (relative < 1)).any():
        curves[_("Expected share of capacity")] = shares @ relative
        curves[_("At full capacity")] = shares @ (relative == 1)
    series: list[Series] = [
        Line(times, curve, label if len(curves) > 1 else "", colour)
        for colour, (label, curve) in enumerate(curves.items())
    ]
    lowest = min(float(curve.min()) for curve in curves.values())
    gap = max(1 - lowest, 1e-5)
    digits = max(3, 3 - math.floor(math.log10(gap)))
    return Chart(
        _("Availability over time"),
        Axis(with_unit(_("Time from the first state"), _("h")), low=0, high=end),
        Axis(
            _("Availability"),
            low=max(0, 1 - 1.15 * gap),
            high=1,
            format=lambda share: percent(share, digits),
        ),
        series,
        aspect=0.4,
    )


def _method(chain: Chain) -> list[str]:
    method = [
        _(
            "The rates between states are constant, so every stay is exponential and the unit "
            "does not age. Long-run probabilities p solve pQ = 0. A state's frequency is p × its "
            "rate of leaving, and its duration is 1 / that rate. Probabilities over time are "
            "exp(Qt) from the first state. The rates are taken as exact."
        )
    ]
    if not chain.needed.all():
        method.append(
            _(
                "Since it is not always needed, this unit enters an outage table as a two-state "
                "unit with the demand FOR and the MTTR above."
            )
        )
    return method


ANALYSIS = Analysis.of_each(
    "markov",
    N_("Markov units"),
    order=30,
    tab="markov",
    items=lambda study: study.all(MarkovModel),
    describe=describe_markov,
    sources=(sources.MARKOV,),
)
