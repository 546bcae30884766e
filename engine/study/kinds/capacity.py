"""Maintenance against capacity: which unit the PM scenarios are for, and what a MW costs."""

from typing import Annotated, ClassVar

import msgspec

from engine.core.i18n import N_
from engine.study.kinds.calendar import typed_weeks
from engine.study.kinds.calendar import weeks_text as weeks_text
from engine.study.kinds.load import Load
from engine.study.kinds.maintenance import Amount
from engine.study.kinds.outage import OutageCase, UnitTable
from engine.study.model import Item, Study


class CapacityLink(Item, frozen=True, kw_only=True, tag="capacity"):
    """A study has one: get it with `study.only(CapacityLink)`."""

    noun: ClassVar[str] = N_("Maintenance against capacity")

    case: str = ""  # the id of a case of the outage chart
    unit: str = ""  # the name of a unit in it
    cost_per_mw_year: Amount | None = None  # of new capacity, in the plan's currency
    weeks: str = ""  # as typed, such as "9-17, 36-43". Blank: the 26 with the most reserve
    running_share: Annotated[float, msgspec.Meta(ge=0.001, le=1)] | None = None  # SH/PH

    def inspection_weeks(self) -> tuple[int, ...]:
        return typed_weeks(self.weeks, self.place())


def with_units(study: Study, case: OutageCase, units: UnitTable) -> Study:
    """The study with this edit of a case's units. What names a unit follows it to a new name."""
    before, after = list(case.units.texts("name")), list(units.texts("name"))
    gone, new = set(before) - set(after) - {""}, set(after) - set(before) - {""}
    pairs = zip(before, after, strict=True) if len(after) == len(before) else ()
    renamed = {old: name for old, name in pairs if old in gone and name in new}
    case, link, load = case.changed(units=units), study.only(CapacityLink), study.only(Load)
    if renamed.keys() & set(names := case.overhauls.texts("name")):
        overhauls = case.overhauls.with_values(name=[renamed.get(name, name) for name in names])
        case = case.changed(overhauls=overhauls)
    if link.case == case.id and link.unit in renamed:
        study = study.put(link.changed(unit=renamed[link.unit]))
    if load.valued in renamed:
        study = study.put(load.changed(valued=renamed[load.valued]))
    return study.put(case)
