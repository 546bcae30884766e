"""What an outage log supplies to the PM plan: a mechanism a subsystem, and today's scenario."""

from dataclasses import replace

from engine.core.formatting import exact, whole
from engine.core.i18n import _, speaking
from engine.core.memo import remembered
from engine.study.kinds.events import OutageLog
from engine.study.links.sources.log.ids import UNNAMED, life_id
from engine.study.links.sources.log.records import failure_data
from engine.study.links.supply import Rows, Supply, Value, figure
from engine.study.maintenance.hazards import ALL_FAILURES
from engine.study.maintenance.log_basis import LogBasis, Subsystem, basis_of


@remembered(size=4)
def with_plan(supply: Supply, log: OutageLog, plan_id: str, names_in: str) -> Supply:
    basis, data_sets, rows = basis_of(log), dict(supply.data_sets), {}
    for one in basis.subsystems:
        with speaking(names_in):
            name, everything = one.name or _unnamed(basis, one), _(ALL_FAILURES)
            title = _("{name}: failures").format(name=name)
        data_id = life_id(log, one.name)
        if not one.name and len(basis.subsystems) > 1:
            data_id = life_id(log, "(others)" if len(one.codes) > 1 else UNNAMED)
        if data_id not in data_sets:
            codes = tuple(one.codes.tolist())
            data_sets[data_id] = failure_data(data_id, title, basis.result, codes)
        lost = _("The mean of its {count} forced outages, in hours at the units' mean capacity.")
        rows[data_id] = {
            "component": Value(name, _("It caused forced outages.")),
            "mechanism": Value(everything),
            "life_data": Value(data_id, _("Its failures, by service hours since overhaul.")),
            "outage_hours": figure(one.outage_hours, lost, count=whole(one.outages)),
        }
    tables = {(plan_id, "mechanisms"): rows, (plan_id, "scenarios"): _today(basis, names_in)}
    return replace(supply, data_sets=data_sets, tables={**supply.tables, **tables})


@remembered(size=4)
def with_repair_cost(supply: Supply, sheet_id: str, cost: float | None) -> Supply:
    """In the FMECA rows too, so that they price a failure as the advice does."""
    value = Value("" if cost is None else exact(cost), _("The PM plan's cost of a repair."))
    own = supply.tables.get((sheet_id, "table"), {})
    rows = {key: {**cells, "loss_cost": value} for key, cells in own.items()}
    return replace(supply, tables={**supply.tables, (sheet_id, "table"): rows})


def _unnamed(basis: LogBasis, subsystem: Subsystem) -> str:
    if len(basis.subsystems) == 1:
        return _("The unit")
    return _("Rare subsystems") if len(subsystem.codes) > 1 else _("No subsystem named")


def _today(basis: LogBasis, names_in: str) -> Rows:
    def known(value: float | None, source: str) -> Value:
        return Value("") if value is None else figure(value, source)

    with speaking(names_in):
        name = _("Today's")
    gap = _("The median time between a unit's overhauls, to the nearest half year.")
    return {
        "today": {
            "name": Value(name),
            "pattern": Value("A-A", _("Minor inspections are taken to go on as they did.")),
            "cycle_years": known(basis.today_cycle, gap),
            "days_a": known(basis.overhaul_days, _("The mean length of its overhauls.")),
            "today": Value("yes"),
        }
    }
