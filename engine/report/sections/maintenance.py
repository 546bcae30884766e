"""The PM scenarios: their comparison, how sure it is, and the mechanisms behind it."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial

from engine.core.formatting import number, percent
from engine.core.i18n import N_, _
from engine.core.problems import InputError
from engine.report import sources
from engine.report.blocks import Block, Listing, Section
from engine.report.compose import Analysis, Chapter
from engine.report.inputs import input_listing
from engine.report.maintenance import charts, mechanisms
from engine.report.maintenance import comparison as compared
from engine.report.maintenance.advice import TITLE, describe_advice
from engine.report.maintenance.sureness import describe_sureness
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.maintenance import Comparison, assess_sureness, compare_scenarios
from engine.study.maintenance.hazards import resolve_hazards
from engine.study.model import Study
from engine.tables.table import Table

MOST_CURVES_DRAWN = 30
MOST_MATRIX_COLUMNS = 10


def describe_maintenance(study: Study) -> list[Section]:
    return [section for chapter in _chapters(study) for section in chapter.describe()]


def _chapters(study: Study) -> list[Chapter]:
    """The advice has the evidence for a plan that a log fills, unless it has other scenarios."""
    plan = study.only(MaintenancePlan)
    is_typed, has_rivals = not plan.log, plan.scenarios.used_rows().sum() > 1
    compare = cache(partial(compare_scenarios, study))
    return [
        Chapter("", "", partial(_compared, study, compare), is_typed or bool(has_rivals)),
        Chapter(
            "sureness", "", partial(_sureness, compare), is_typed, _("PM scenarios: how sure is it")
        ),
        Chapter(
            "mechanisms", "", partial(_mechanisms, study), is_typed, _("PM scenarios: mechanisms")
        ),
    ]


def _compared(study: Study, compare: Callable[[], Comparison]) -> list[Section]:
    try:
        return [_comparison(study, compare())]
    except InputError as error:
        if study.only(MaintenancePlan).log:  # the advice says what is missing
            return []
        return [Section(_("PM scenarios"), problems=error.problems)]


def _sureness(compare: Callable[[], Comparison]) -> list[Section]:
    with suppress(InputError):  # the comparison tells of it
        comparison = compare()
        if comparison.recommended and (sure := assess_sureness(comparison, comparison.recommended)):
            return [describe_sureness(comparison, sure)]
    return []


def _comparison(study: Study, comparison: Comparison) -> Section:
    plan, chosen = comparison.plan, comparison.recommended or comparison.today
    options = charts.todays_and_best(comparison, chosen)
    blocks: list[Block] = [
        compared.ranking(comparison),
        compared.best_cycles(comparison),
        *compared.recommended_facts(comparison),
        *charts.cost_charts(comparison, chosen),
    ]
    if not plan.log:  # a unit that fails every year has no use for a curve of reliability
        blocks += [
            charts.reliability_chart(comparison, options, charts.Subject()),
            *charts.weakest_charts(comparison, options[-1]),
            *charts.cput_charts(comparison),
        ]
    blocks.append(compared.cost_breakdown(comparison))
    modes = plan.mode_matrix if len(plan.components) <= MOST_MATRIX_COLUMNS else plan.modes
    return Section(
        _("PM scenarios"),
        compared.findings(comparison),
        blocks,
        comparison_method(comparison),
        comparison.warnings,
        [compared.settings(comparison), *_inputs(study, plan.scenarios, modes)],
        supporting=True,
    )


def _mechanisms(study: Study) -> list[Section]:
    plan, found = study.only(MaintenancePlan), resolve_hazards(study).mechanisms
    if not found:
        return []
    listings = (
        mechanisms.curves_listing(found),
        mechanisms.exclusions_listing(found),
        mechanisms.history_listing(found),
    )
    with_evidence = [m for m in found if not m.exclusion and m.has_points]
    method = [
        _(
            "A mechanism's reliability is exp(−H), with t in years. H is a Weibull's (t/η)^β, "
            "typed or linked, or the quadratic a0 + a1 t + a2 t². A linked life counts by its "
            "mean H in failures and costs, and by its median line in reliability. With fewer than "
            "10 completed intervals the history updates the curve's level by Bayes, the curve "
            "weighing as {weight} failures. With 10, or with 3 and no curve, a1 and a2 are fitted "
            "by maximum likelihood."
        ).format(weight=number(plan.prior_weight))
    ]
    if len(with_evidence) > MOST_CURVES_DRAWN:
        text = _("Only the first {count} curves that have a history or a Weibull fit are drawn.")
        method.append(text.format(count=MOST_CURVES_DRAWN))
    drawn = map(mechanisms.curve_chart, with_evidence[:MOST_CURVES_DRAWN])
    section = Section(
        _("PM scenarios: mechanisms"),
        [mechanisms.scope_finding(found)],
        [*filter(len, listings), *drawn],
        method,
        inputs=_inputs(study, plan.mechanisms, plan.history),
        supporting=True,
    )
    return [section]


def _inputs(study: Study, *tables: Table) -> list[Listing]:
    plan = study.only(MaintenancePlan)
    used = (table.take(table.used_rows()) for table in tables)
    return [input_listing(study, plan, table) for table in used if len(table)]


def comparison_method(comparison: Comparison) -> list[str]:
    method = [
        _(
            "After Kim. B inspections are evenly spaced between the As, and each inspection takes "
            "away part of a mechanism's effective age. A component is the product of its "
            "mechanisms, a mode that of the components it needs, and the unit is the modes' "
            "weighted mean. With no modes, all components are in series."
        ),
        _(
            "Annual cost is the cost of a cycle over its length, plus each mechanism's cost of a "
            "failure times its failures in a year of the horizon."
            " It ranks the scenarios. The cost per unit of operating time (CPUT) stands beside it: "
            "it rewards an inspection even where nothing ages."
        ),
        _(
            "Every event in the history is priced as a forced failure, even if it was found at an "
            "inspection. A failed copy of a redundant component waits for the next inspection."
        ),
    ]
    if len(comparison.counted) < len(comparison.mechanisms):
        method.append(
            _(
                "Screened-out mechanisms cost nothing, which favours fewer B inspections and "
                "longer cycles. Switch them back in to see by how much."
            )
        )
    if rate := comparison.plan.discount_rate:
        text = _("Annual costs are equivalent annual costs at {rate}. CPUT is not discounted.")
        method.append(text.format(rate=percent(rate)))
    return method


ADVICE = Analysis(
    "advice",
    TITLE,
    order=5,
    tab="maintenance",
    applies=lambda study: not study.only(MaintenancePlan).is_empty,
    describe=lambda study: [describe_advice(study)],
    sources=(sources.AGE_REPLACEMENT,),
)
ANALYSIS = Analysis(
    "maintenance",
    N_("PM scenarios"),
    order=60,
    tab="maintenance",
    applies=lambda study: not study.only(MaintenancePlan).is_empty,
    describe=describe_maintenance,
    chapters=_chapters,
    sources=(sources.PM_CYCLE,),
)
