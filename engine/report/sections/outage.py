"""The outage chart: each case on its own, and the cases against one another."""

import math
from collections.abc import Sequence

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import number, percent, quantity, whole
from engine.core.i18n import N_, _
from engine.core.problems import InputError, Problem, warning
from engine.core.progress import map_in_stages, stage
from engine.outage.table import OutageTable
from engine.report.blocks import Block, Fact, Facts, Finding, Listing, Section, section_or_refusal
from engine.report.compose import Analysis
from engine.report.inputs import input_listing
from engine.report.outage.charts import in_words, lapse, megawatts, outage_charts
from engine.report.outage.listings import (
    SHORT_TABLE,
    adequacy_indices,
    cases_listing,
    importance_listing,
    outage_listings,
    reserve_listing,
)
from engine.study.kinds.load import Load
from engine.study.kinds.outage import OutageCase
from engine.study.model import Study
from engine.study.outage import COMPARED_RISKS, CaseResult, analyse_case, importance


def describe_outage(study: Study) -> list[Section]:
    """For the report: the comparison, then each case. A compared case needs no chart of its own."""
    cases = study.all(OutageCase)
    with stage(0, 0.3):
        compared, _left_out = _results(study, [case for case in cases if case.compared])
    charted = {result.case.id for result in compared} if len(compared) > 1 else set()

    def describe(case: OutageCase) -> Section:
        def section() -> Section:
            result = analyse_case(study, case)
            if case.id in charted:
                return _case_section(study, result, [], with_reserve=False)
            return _case_section(study, result, _charts(study, [result]))

        return section_or_refusal(_title(case), section)

    with stage(0.3, 1):
        sections = map_in_stages(describe, cases)
    if not charted:
        return sections
    blocks = [*_charts(study, compared), *_comparison_blocks(study, compared)]
    title = _("Outage chart: the cases compared")
    return [Section(title, _comparison_findings(compared), blocks), *sections]


def describe_case(study: Study, case: OutageCase, with_importance: bool = True) -> Section:
    """For the tab: one case, with the other compared cases beside it."""
    if not with_importance:
        study = study.put(study.only(Load).changed(rank_units=False))

    def section() -> Section:
        with stage(0, 0.4):
            result = analyse_case(study, case)
        beside = [one for one in study.all(OutageCase) if one.compared or one.id == case.id]
        with stage(0.4, 0.6):
            results, left_out = _results(study, beside if case.compared else [case])
        comparison = _comparison_blocks(study, results) if len(results) > 1 else []
        charts = _charts(study, results, result)
        with stage(0.6, 1):
            own = _case_section(study, result, [*charts, *comparison], not comparison)
        findings = [*own.findings, *_comparison_findings(results, case)]
        problems = [*own.problems, *left_out]
        return Section(own.title, findings, own.blocks, own.method, problems, own.inputs)

    return section_or_refusal(_title(case), section)


def _title(case: OutageCase) -> str:
    return _("Outage chart: {name}").format(name=case.title)


def _results(study: Study, cases: list[OutageCase]) -> tuple[list[CaseResult], list[Problem]]:
    """The cases that can be analysed, and a warning for each of the others."""
    results, left_out = [], []

    def attempt(case: OutageCase) -> None:
        try:
            results.append(analyse_case(study, case))
        except InputError as error:
            message = _("“{name}” is left off the chart until it is mended.").format(
                name=case.title
            )
            left_out.append(warning("case_left_out", message, place=error.problem.place))

    map_in_stages(attempt, cases)
    return results, left_out


def _read_out_level(study: Study, table: OutageTable) -> float:
    """As asked, or else the first level that is reached a tenth of the time or less."""
    asked = study.only(Load).read_out_mw
    if asked is not None:
        return asked
    rare = table.listed[table.cumulative_probability[table.listed] <= 0.1]
    level = float(table.outages[rare[0] if len(rare) else table.listed[-1]])
    rounded = float(f"{level:.3g}" if level > 5000 else f"{level:.2g}")
    return rounded if len(table.listed) > SHORT_TABLE and len(rare) > 1 else level


def _charts(
    study: Study, results: Sequence[CaseResult], own: CaseResult | None = None
) -> list[Block]:
    own = own or results[0]
    return list(outage_charts(results, own, _read_out_level(study, own.table)))


def _case_section(
    study: Study, result: CaseResult, first: Sequence[Block], with_reserve: bool = True
) -> Section:
    table, adequacy, load = result.table, result.adequacy, study.only(Load)
    mean = _("On average {mean} of the {installed} MW are out.").format(
        mean=number(table.expected_outage, 3), installed=megawatts(table.installed)
    )
    findings = [Finding(f"{in_words(table, _read_out_level(study, table))} {mean}")]
    blocks = [*first, _system_facts(result)]
    if adequacy:
        if_perfect = importance(study, result.fleet)
        findings.append(_adequacy_finding(result, load.target_days, if_perfect))
        indices = adequacy_indices(adequacy, load.target_days)
        title = _("Against {hours} h of load").format(hours=whole(adequacy.hours))
        blocks.append(Facts(title, [fact for fact, _value in indices]))
        if if_perfect is not None:
            blocks.append(importance_listing(result.fleet, adequacy.lole_hours, if_perfect))
    blocks += [reserve_listing([result])] if with_reserve else []
    blocks += outage_listings(table)
    inputs = _inputs(study, result)
    return Section(_title(result.case), findings, blocks, _method(result), result.warnings, inputs)


def _system_facts(result: CaseResult) -> Facts:
    table = result.table
    facts = [
        Fact(_("Units"), whole(sum(unit.copies for unit in result.fleet.units))),
        Fact(_("Installed capacity"), quantity(table.installed, "MW", 8)),
        Fact(_("Mean outage"), quantity(table.expected_outage, "MW")),
    ]
    if result.adequacy:
        peak = result.adequacy.peak
        margin = percent(table.installed / peak - 1)
        facts.append(Fact(_("Peak load"), quantity(peak, "MW", 6)))
        facts.append(Fact(_("Reserve margin"), margin, _("Installed capacity above the peak.")))
    return Facts(_("The system"), facts)


def _adequacy_finding(result: CaseResult, target_days: float, if_perfect: Floats | None) -> Finding:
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
                _("{name} matters most: if it never failed, LOLE would fall by {share}.").format(
                    name=result.fleet.names[best],
                    share=percent(1 - if_perfect[best] / adequacy.lole_hours, 2),
                )
            )
    is_short = adequacy.carried_peak < adequacy.peak
    return Finding(" ".join(texts), "caution" if is_short else "neutral")


def _comparison_blocks(study: Study, results: Sequence[CaseResult]) -> list[Listing]:
    return [reserve_listing(results), cases_listing(results, study.only(Load).target_days)]


def _comparison_findings(
    results: Sequence[CaseResult], only: OutageCase | None = None
) -> list[Finding]:
    """Each case against the first; with `only`, that case, or the second if it is the first."""
    first, *others = results
    if only:
        others = [result for result in others if result.case.id == only.id] or others[:1]
    return [Finding(_difference(first, other)) for other in others]


def _difference(first: CaseResult, other: CaseResult) -> str:
    more_out = other.table.expected_outage - first.table.expected_outage
    better, worse = (first, other) if more_out >= 0 else (other, first)
    gaps = [worse.table.reserve(risk) - better.table.reserve(risk) for risk in COMPARED_RISKS]
    names = {"better": better.case.title, "worse": worse.case.title}
    text = _("“{better}” has {mean} MW less out than “{worse}” on average.")
    texts = [text.format(mean=number(round(abs(more_out), 6), 3), **names)]
    if min(gaps) < max(gaps):
        text = _("At equal risks from 50% to 0.1% it needs {least} to {most} MW less reserve.")
    elif gaps[0]:
        text = _("At equal risks from 50% to 0.1% it needs {most} MW less reserve.")
    else:
        text = _("At equal risks from 50% to 0.1% both need the same reserve.")
    texts.append(text.format(least=megawatts(min(gaps)), most=megawatts(max(gaps))))
    if better.adequacy and worse.adequacy:
        gain = better.adequacy.carried_peak - worse.adequacy.carried_peak
        if abs(gain) > 0:
            higher = _("It can carry a peak {gain} MW higher.")
            text = higher if gain > 0 else _("It can carry a peak {gain} MW lower.")
            texts.append(text.format(gain=number(abs(gain), 3)))
    return " ".join(texts)


def _inputs(study: Study, result: CaseResult) -> list[Facts | Listing]:
    case, load = result.case, study.only(Load)
    facts = []
    if case.failure_scale != 1:
        facts.append(Fact(_("Factor on every failure rate"), number(case.failure_scale, 6)))
    if result.adequacy and not load.table.used_rows().any():
        facts.append(Fact(_("Constant load"), quantity(load.peak_mw, "MW", 8)))
    elif result.adequacy and load.peak_mw:
        facts.append(Fact(_("Load rescaled to a peak of"), quantity(load.peak_mw, "MW", 8)))
    inputs: list[Facts | Listing] = [Facts(_("Settings"), facts)] if facts else []
    inputs.append(input_listing(study, case, case.units))
    if load.table.used_rows().any() and case.id == study.only(OutageCase).id:
        hours = input_listing(study, load, load.table)
        inputs.append(Listing(hours.title, hours.fields, printed_rows=24))
    return inputs


def _method(result: CaseResult) -> list[str]:
    method = [
        _(
            "Frequency and duration, after Hall, Ringlee and Wood. Units fail independently at "
            "constant rates and are repaired at once, each by its own crew; the rates are taken "
            "as exact. The cumulative frequency counts only moves from below a level to it or "
            "above. Planned outage is left out, unless a unit's Markov model has it."
        )
    ]
    if result.adequacy:
        method.append(
            _(
                "Load is lost when the capacity is strictly below it. The load is certain, and "
                "the network is no limit. LOLE in days uses the peak of each 24 rows. LOLF counts "
                "losses begun by a failure and by a rise in load."
            )
        )
    return method


ANALYSIS = Analysis(
    "outage",
    N_("Outage chart"),
    order=40,
    tab="outage",
    applies=lambda study: bool(study.all(OutageCase)),
    describe=describe_outage,
)
