"""Maintenance against capacity: each PM scenario's cost to the plant and to the system."""

from engine.core.i18n import N_, _
from engine.core.problems import InputError
from engine.core.progress import stage
from engine.report import sources
from engine.report.blocks import Finding, Section
from engine.report.capacity.blocks import capacity_blocks
from engine.report.capacity.findings import capacity_findings
from engine.report.compose import Analysis
from engine.study.capacity import weigh_scenarios
from engine.study.capacity.choice import choose_scenario
from engine.study.kinds.capacity import CapacityLink
from engine.study.model import Study

TITLE = N_("Maintenance against capacity")
ASSUMPTIONS = (
    N_(
        "A scenario changes the unit's failure rate per service hour by (its failures a year − "
        "today's) / (8760 × the running share). The unit's MTTR becomes the mean of the old and "
        "the added failures' repair times, weighted by frequency. The unit as it stands in the "
        "outage chart is taken to be today's."
    ),
    N_(
        "Planned outage days are spread evenly over the weeks in which inspections are allowed. "
        "A day's risk is the mean of the risks with and without the unit, weighted by the chance "
        "that it is under inspection. The other units follow the case's calendar, and "
        "the load is uncertain by 2% unless that is set."
    ),
    N_(
        "The load-carrying capability is the highest yearly peak, all loads scaled, that keeps "
        "the LOLE target. Its change is split by changing the failures first, then the planned "
        "days. A MW lost costs the yearly price of a MW of new capacity, and a MW gained saves it."
    ),
    N_(
        "The choice is too close to call when it changes with a LOLE target up to 10% higher or "
        "lower, or within the 90% range of the saving, which comes from the fitted lives."
    ),
    N_("Lost production must be priced as energy alone, or capacity is counted twice."),
)


NO_VALUE = ("constant_load", "small_system")  # sound input, which cannot answer this question


def describe_capacity(study: Study) -> Section:
    try:
        with stage(0, 0.6):
            result = weigh_scenarios(study)
    except InputError as error:
        if error.problem.code not in NO_VALUE:
            return Section(_(TITLE), problems=error.problems)
        said = (_("No capacity value can be given."), error.problem.message, error.problem.remedy)
        return Section(_(TITLE), [Finding(" ".join(said), "caution")])
    with stage(0.6, 1):
        choice = choose_scenario(result)
    currency = study.info.currency or result.comparison.plan.currency
    findings, blocks = (
        capacity_findings(result, choice, currency),
        capacity_blocks(result, currency),
    )
    return Section(_(TITLE), findings, blocks, [*map(_, ASSUMPTIONS)], result.problems)


ANALYSIS = Analysis(
    "capacity",
    TITLE,
    order=70,
    tab="maintenance",
    applies=lambda study: bool(study.only(CapacityLink).unit),
    describe=lambda study: [describe_capacity(study)],
    sources=(sources.ADEQUACY,),
)
