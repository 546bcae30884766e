"""The advice's questions as rows of a form, whose subject is an `Answers` unless said."""

from functools import partial

from engine.core.i18n import _
from gui.widgets.form import Condition, Form


def add_cycle(form: Form, prefix: str = "", shown: Condition = None) -> None:
    tooltip = _("The time from the start of one overhaul to the start of the next.")
    form.number(
        f"{prefix}cycle_years",
        _("Today's cycle"),
        tooltip,
        _("years"),
        blank=_("required"),
        shown=shown,
    )


def add_part_costs(form: Form, blank: str = "", shown: Condition = None) -> None:
    """The form's subject is a `LifeData`."""
    said = _("Of changing one item before it fails: the part and the work.")
    form.money("plan.planned_cost", _("Planned cost"), said, blank, shown)
    said = _("Of one failure, all told: the part, the work, the damage and the outage.")
    form.money("plan.failure_cost", _("Failure cost"), said, blank, shown)
    form.objection(lambda data: str(data.plan.complaint or "") if data.has_lives else "")


def add_costs(form: Form, prefix: str = "", with_energy: bool = True) -> None:
    required, money = _("required"), partial(form.money, currency_path=f"{prefix}currency")
    alone = _("Work and parts. Lost production is added where a lost MWh has a cost.")
    tooltip = alone if with_energy else _("Work, parts and lost production.")
    money(f"{prefix}overhaul_cost", _("Cost of an overhaul"), tooltip, blank=required)
    money(f"{prefix}failure_cost", _("Cost of a repair"), tooltip, blank=required)
    if with_energy:
        margin = _("Its price less the fuel that is saved, in the same money as the other costs.")
        money(f"{prefix}mwh_cost", _("Cost of a lost MWh"), margin, blank=_("not counted"))
    names = _("Such as won, $ or million won. Every cost in the study is in it.")
    form.text(f"{prefix}currency", _("Currency"), names, blank=_("optional"))
