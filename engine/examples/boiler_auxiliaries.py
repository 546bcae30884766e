"""Eight made-up years of work orders on a boiler's auxiliaries, numbered year by year."""

from engine.core.i18n import N_, _
from engine.examples.base import Check, Example, example_table
from engine.study.kinds.history.history import WorkHistory
from engine.study.kinds.history.table import OrderTable
from engine.study.model import Info, Study

TITLE = N_("Boiler auxiliaries: bad actors from work orders (illustrative)")


def _build() -> Study:
    from engine.study.links.sources.history import build_from_history

    history = WorkHistory(
        id="orders",
        name=_("Boiler auxiliaries"),
        table=example_table("boiler_auxiliaries_orders_illustrative.csv", OrderTable),
        meanings=(("PM02", "other"), ("PM03", "renewal")),
        failures_renew=False,
        replaced_parts=(_("Mechanical seal"),),
    )
    info = Info(title=_(TITLE), notes=_("The records are illustrative."), currency="USD")
    return build_from_history(Study(info), history)


def _checks(study: Study) -> list[Check]:
    """Every order's cost is borne by one asset."""
    from engine.study.history.result import analyse_history

    history = study.only(WorkHistory)
    found = analyse_history(history).by_asset.cost.sum()
    return [Check("Σ", found, history.table.numbers("cost").sum(), 1e-6)]


EXAMPLE = Example("boiler-auxiliaries", TITLE, 12, ("data", "weibull", "fmeca"), _build, _checks)
