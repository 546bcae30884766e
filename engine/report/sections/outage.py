"""The outage chart: each case on its own, and the cases against one another."""

from collections.abc import Sequence

from engine.core.formatting import number, percent, quantity, rounded, whole
from engine.core.i18n import N_, _, pgettext
from engine.core.problems import InputError, Problem, warning
from engine.core.progress import map_in_stages, stage
from engine.outage.table import OutageTable
from engine.report import sources
from engine.report.blocks import Block, Fact, Facts, Finding, Listing, Section, section_or_refusal
from engine.report.compose import Analysis
from engine.report.inputs import input_listing
from engine.report.outage.adequacy import adequacy_finding, value_facts, value_finding
from engine.report.outage.charts import in_words, megawatts, outage_charts
from engine.report.outage.comparison import difference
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
from engine.study.outage import CaseResult, analyse_case, importance
from engine.study.outage.load import outputs_of


def describe_outage(study: Study) -> list[Section]:
    """For the report: the comparison, then each case. A compared case needs no chart of its own."""
    cases = study.all(OutageCase)
    with stage(0, 0.3):
        compared, _left_out = _results(study, [case for case in cases if case.compared])
    charted = {result.case.id for result in compared} if len(compared) > 1 else set()
    level = _read_out_level(study, compared[0].table) if charted else 0.0

    def describe(case: OutageCase) -> Section:
        def section() -> Section:
            result = analyse_case(study, case)
            if case.id in charted:
                return _case_section(study, result, level, [], with_reserve=False)
            own = _read_out_level(study, result.table)
            return _case_section(study, result, own, outage_charts([result], result, own))

        return section_or_refusal(_title(case), section)

    with stage(0.3, 1):
        sections = map_in_stages(describe, cases)
    if not charted:
        return sections
    blocks: list[Block] = [
        *outage_charts(compared, compared[0], level),
        *_comparison_blocks(study, compared),
    ]
    title = _("Outage chart: the cases compared")
    return [Section(title, _comparison_findings(compared, level), blocks), *sections]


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
        level = _read_out_level(study, results[0].table)  # one for all, or they cannot be compared
        charts = outage_charts(results, result, level)
        with stage(0.6, 1):
            own = _case_section(study, result, level, [*charts, *comparison], not comparison)
        findings = [*_comparison_findings(results, level, case), *own.findings]
        problems = [*own.problems, *left_out]
        return Section(own.title, findings, own.blocks, own.method, problems, own.inputs)

    return section_or_refusal(_title(case), section)


def _name_of_outputs(study: Study) -> str:
    first, *others = outputs_of(study)
    return _("Wind and solar") if others else first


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
    near = rounded(level, 3 if level > 5000 else 2)
    return near if len(table.listed) > SHORT_TABLE and len(rare) > 1 else level


def _case_section(
    study: Study,
    result: CaseResult,
    level: float,
    first: Sequence[Block],
    with_reserve: bool = True,
) -> Section:
    table, adequacy, load = result.table, result.adequacy, study.only(Load)
    mean = _("On average {mean} of the {installed} MW are out.").format(
        mean=number(table.expected_outage, 3), installed=megawatts(table.installed)
    )
    findings = [Finding(f"{in_words(table, level)} {mean}")]
    blocks = [*first, _system_facts(result)]
    if adequacy:
        if_perfect = importance(study, result.fleet, result.system)
        findings.append(adequacy_finding(result, load.target_days, if_perfect))
        indices = adequacy_indices(adequacy, load.target_days)
        title = _("Against {hours} h of load").format(hours=whole(adequacy.hours))
        blocks.append(Facts(title, [fact for fact, _value in indices]))
        if result.value:
            valued = load.valued or _name_of_outputs(study)
            findings.insert(0, value_finding(valued, result.value))
            blocks.append(value_facts(valued, result.value))
        if if_perfect is not None:
            blocks.append(importance_listing(result.fleet, adequacy.lole_hours, if_perfect))
    blocks += [reserve_listing([result])] if with_reserve else []
    blocks += outage_listings(table)
    inputs = _inputs(study, result)
    return Section(_title(result.case), findings, blocks, _method(result), result.warnings, inputs)


def _system_facts(result: CaseResult) -> Facts:
    table = result.table
    facts = [
        Fact(pgettext("how many", "Units"), whole(sum(unit.copies for unit in result.fleet.units))),
        Fact(_("Installed capacity"), quantity(table.installed, "MW", 8)),
        Fact(pgettext("capacity", "Mean outage"), quantity(table.expected_outage, "MW")),
    ]
    if result.adequacy:
        peak = result.adequacy.peak
        margin = percent(table.installed / peak - 1)
        facts.append(Fact(_("Peak load"), quantity(peak, "MW", 6)))
        facts.append(Fact(_("Reserve margin"), margin, _("Installed capacity above the peak.")))
    return Facts(_("The system"), facts)


def _comparison_blocks(study: Study, results: Sequence[CaseResult]) -> list[Listing]:
    return [reserve_listing(results), cases_listing(results, study.only(Load).target_days)]


def _comparison_findings(
    results: Sequence[CaseResult], level: float, only: OutageCase | None = None
) -> list[Finding]:
    """Each case against the first; with `only`, that case, or the second if it is the first."""
    first, *others = results
    if only:
        others = [result for result in others if result.case.id == only.id] or others[:1]
    return [difference(first, other, level) for other in others]


def _inputs(study: Study, result: CaseResult) -> list[Facts | Listing]:
    case, load = result.case, study.only(Load)
    facts = []
    if case.failure_scale != 1:
        facts.append(Fact(_("Factor on every failure rate"), number(case.failure_scale, 6)))
    if result.adequacy and not load.table.used_rows().any():
        facts.append(Fact(_("Constant load"), quantity(load.peak_mw, "MW", 8)))
    elif result.adequacy and load.peak_mw:
        facts.append(Fact(_("Load rescaled to a peak of"), quantity(load.peak_mw, "MW", 8)))
    if result.adequacy and load.uncertainty:
        facts.append(Fact(_("Load uncertainty"), percent(load.uncertainty)))
    for plant, output in outputs_of(study).items():
        size = _("{mean} MW on average, {most} MW at most")
        facts.append(
            Fact(plant, size.format(mean=number(output.mean()), most=number(output.max())))
        )
    inputs: list[Facts | Listing] = [Facts(_("Settings"), facts)] if facts else []
    inputs.append(input_listing(study, case, case.units))
    if load.table.used_rows().any() and case.id == study.only(OutageCase).id:
        inputs.append(input_listing(study, load, load.table))
    return inputs


def _method(result: CaseResult) -> list[str]:
    method = [
        _(
            "Frequency and duration, after Hall, Ringlee and Wood. Units fail independently at "
            "constant rates and are repaired at once, each by its own crew; the rates are taken "
            "as exact. The cumulative frequency counts only moves from below a level to it or "
            "above. The table leaves planned outage out, unless a unit's Markov model has it."
        )
    ]
    if result.adequacy:
        method.append(
            _(
                "Load is lost when the capacity is strictly below it. "
                "The network is no limit. LOLE in days uses the peak of each 24 rows. LOLF counts "
                "losses begun by a failure and by a rise in load."
            )
        )
    if result.system and result.system.demand.uncertainty:
        method.append(
            _(
                "Every hour's load is scaled by 1 + kσ, for k from −3 to 3, and each index is the "
                "mean with the normal weights of those seven steps."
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
    sources=(sources.FREQUENCY_AND_DURATION, sources.ADEQUACY),
)
