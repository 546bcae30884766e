"""Building a study from an outage log."""

from engine.core.i18n import N_, language
from engine.study.kinds.events import OutageLog
from engine.study.kinds.events.links import LogLinks
from engine.study.kinds.fmeca import FmecaSheet
from engine.study.kinds.maintenance import MaintenancePlan
from engine.study.links.feed import build
from engine.study.links.sources.log.plan import with_plan, with_repair_cost
from engine.study.links.sources.log.supply import supply_of
from engine.study.links.supply import Supplier, Supply
from engine.study.model import Study


def build_from_log(study: Study, log: OutageLog, fill_plan: bool = False) -> Study:
    """Makes the linked items. Done again, it brings back those that were deleted.

    With `fill_plan` the PM plan follows this log from now on, beside any rows typed in it.
    """
    if fill_plan:
        study = study.put(study.only(MaintenancePlan).changed(log=log.id)).followed()
    return build(study, log, LogLinks(id=f"{log.id}/links", log=log.id, language=language()))


def _supply(study: Study, log: OutageLog, names_in: str) -> Supply:
    sheet_id, plan = study.only(FmecaSheet).id, study.only(MaintenancePlan)
    supply = supply_of(log, sheet_id, names_in)
    if plan.log != log.id:
        return supply
    # A repair's cost alone would leave out the lost energy that the sheet is ranked by.
    cost = plan.failure_cost if plan.production.margin_per_mwh else None
    return with_repair_cost(with_plan(supply, log, plan.id, names_in), sheet_id, cost)


SUPPLIER = Supplier(
    OutageLog,
    _supply,
    origin=N_("From the outage log “{name}”."),
    withheld=N_("Withheld until the outage log is mended. {problem}"),
    override=N_("Type over it to use your own value; clear the cell to get the log's back."),
)
