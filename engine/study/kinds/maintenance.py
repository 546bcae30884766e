"""The maintenance plan: mechanisms, their history, operating modes, scenarios and prices."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Annotated, ClassVar, Self

import msgspec

from engine.core.formatting import listed
from engine.core.i18n import N_, _
from engine.core.problems import Problem, warning
from engine.maintenance.hazard import FEWEST_TO_FIT
from engine.maintenance.screening import Exclusion, screen
from engine.study.kinds.maintenance_columns import NAMES, REFERENCES, distinct, named
from engine.study.kinds.maintenance_matrix import (
    ModeMatrix,
    as_list,
    as_matrix,
    copies_text,
    is_matrix_cell,
)
from engine.study.kinds.maintenance_mechanisms import HistoryTable, MechanismTable
from engine.study.kinds.maintenance_modes import ModeTable
from engine.study.kinds.maintenance_scenarios import LARGEST_COST, ScenarioTable
from engine.study.links.rules import Rules
from engine.study.model import A_LIFE, Item, Record, Study
from engine.tables.columns import Column
from engine.tables.table import MOST_PROBLEMS_OF_A_KIND, Table
from engine.tables.words import folded

LONGEST_HORIZON = 200

Amount = Annotated[float, msgspec.Meta(ge=0, le=LARGEST_COST)]
Years = Annotated[float, msgspec.Meta(ge=0.1, le=LONGEST_HORIZON)]
Cycle = Annotated[float, msgspec.Meta(ge=0.1, le=100)]


class Production(Record, frozen=True):
    """What the unit earns, from which a day of outage is priced."""

    capacity_mw: Amount | None = None
    utilisation: Annotated[float, msgspec.Meta(ge=0, le=1)] | None = None
    margin_per_mwh: Amount | None = None

    @property
    def loss_per_day(self) -> float | None:
        if self.capacity_mw is None or self.utilisation is None or self.margin_per_mwh is None:
            return None
        return 24 * self.capacity_mw * self.utilisation * self.margin_per_mwh


class MaintenancePlan(Item, frozen=True, kw_only=True, tag="maintenance"):
    """A study has one: get it with `study.only(MaintenancePlan)`."""

    noun: ClassVar[str] = N_("PM scenarios")
    feed_rules: ClassVar[Mapping[str, Rules]] = {
        "mechanisms": Rules(("component", "mechanism"), ("outage_hours",), link="life_data"),
        "scenarios": Rules(("name",), ("cycle_years", "days_a")),
    }

    mechanisms: MechanismTable = MechanismTable()
    history: HistoryTable = HistoryTable()
    modes: ModeTable = ModeTable()
    scenarios: ScenarioTable = ScenarioTable()

    include_screened_out: bool = False
    prior_weight: Annotated[float, msgspec.Meta(gt=0, le=1000)] = 2.0  # in failures
    weibull_span_years: Years = 10.0  # kept for older studies; Weibulls are used as they are

    currency: str = ""
    failure_cost: Amount | None = None  # lost production is added where `production` is whole
    repair_days: Annotated[float, msgspec.Meta(ge=0, le=3650)] | None = None  # of one failure
    production: Production = Production()

    horizon_years: Years = 30.0
    reliability_floor: Annotated[float, msgspec.Meta(gt=0, lt=1)] | None = None
    discount_rate: Annotated[float, msgspec.Meta(ge=0, le=0.5)] = 0.0
    variation: Annotated[float, msgspec.Meta(gt=0, le=0.9)] = 0.2  # of each input, in the tornado

    log: str = ""  # id of the outage log that fills the mechanisms and today's scenario
    longest_cycle: Cycle | None = None  # that the law or the insurer allows
    asked_cycle: Cycle | None = None  # "may we go to …?"

    @property
    def is_empty(self) -> bool:
        return not any(table.used_rows().any() for table in self.tables().values())

    @property
    def components(self) -> tuple[str, ...]:
        return distinct(self.mechanisms.texts("component"))

    @property
    def mode_matrix(self) -> ModeMatrix:
        return as_matrix(self.modes, self.components)

    def own_unit(self) -> str:
        return self.currency

    def with_imported(self, field: str, table: Table, own_unit: str = "") -> Self:
        if isinstance(table, ModeMatrix):
            return self.changed(modes=as_list(table, self.modes))
        return self.changed(**{field: table}, currency=self.currency or own_unit)

    def without_mechanisms(self) -> Self:
        """And without the history and the modes, which name them."""
        return self.changed(mechanisms=MechanismTable(), history=HistoryTable(), modes=ModeTable())

    def with_mechanisms(self, edited: MechanismTable) -> Self:
        """The plan with its mechanisms edited. The history and the modes follow a rename."""
        plan = self.changed(mechanisms=edited)
        renamed = _renamed(self.mechanisms, edited)
        if not renamed:
            return plan
        owners, old_names = match_history(self.mechanisms, self.history)[0], self.components
        history, modes = self.history, self.modes
        gone = set(map(folded, old_names)) - set(map(folded, plan.components))
        for row in renamed:
            names = {key: [edited.text(row, key)] * len(owners[row]) for key in NAMES}
            history = history.with_texts(owners[row], names)
            old, new = folded(self.mechanisms.text(row, "component")), edited.text(row, "component")
            if old in gone and (folded(new),) not in named(modes, "component"):
                rows = [at for at, name in enumerate(named(modes, "component")) if name == (old,)]
                modes = modes.with_texts(rows, {"component": [new] * len(rows)})
        return plan.changed(history=history, modes=modes)

    def choices(self, study: Study, column: Column) -> Mapping[str, str]:
        if column in REFERENCES:
            return {name: name for name in distinct(self.mechanisms.texts(column.key))}
        if is_matrix_cell(column):
            usual = (copies_text(*pair) for pair in ("11", "12", "22", "13", "23"))
            return {text: text for text in usual}
        return super().choices(study, column)

    def with_lost_production(self, cost: float, days: float | None) -> float:
        return cost + (days or 0) * (self.production.loss_per_day or 0)

    def exclusions(self, mechanisms: MechanismTable) -> list[Exclusion | None]:
        """Why each row is out of scope, once the user's own switches are heeded."""
        keys = ("include", "opened_at_a", "seen", "effect", "fixable_at_b")
        found: list[Exclusion | None] = []
        for include, *answers in zip(*map(mechanisms.texts, keys), strict=True):
            if include == "no":
                found.append(Exclusion.BY_HAND)
            else:
                kept = include == "yes" or self.include_screened_out
                found.append(None if kept else screen(*answers))
        return found

    def problems(self, study: Study) -> list[Problem]:
        mechanisms, history = self.located(self.mechanisms), self.located(self.history)
        rows, strays = match_history(mechanisms, history)
        completed = history.completed()
        failures = [int(completed[own].sum()) for own in rows]
        known = {name[::2] for name in named(mechanisms, *NAMES)}
        across_tables = (
            *self._mechanism_problems(study, mechanisms, failures),
            *(_stray_history(known, history, row) for row in strays),
            *_unknown_components(mechanisms, self.located(self.modes)),
            *self._unused_components(mechanisms),
        )
        by_cell: dict[tuple[str, int | None, str], Problem] = {}
        for problem in (*super().problems(study), *across_tables):
            cell = (problem.place.table, problem.place.row, problem.place.column)
            if cell not in by_cell or problem.is_error > by_cell[cell].is_error:
                by_cell[cell] = problem
        return list(by_cell.values())

    def _unused_components(self, mechanisms: MechanismTable) -> Iterator[Problem]:
        modes = self.located(self.modes)
        rows = zip(mechanisms.texts("component"), self.exclusions(mechanisms), strict=True)
        counted = distinct(name for name, exclusion in rows if not exclusion)
        used = set(map(folded, modes.texts("component")))
        if used and (unused := [name for name in counted if folded(name) not in used]):
            message = _("No mode needs these components, so their failures cost nothing: {names}.")
            yield warning(
                "component_in_no_mode",
                message.format(names=listed(unused)),
                _("Add each to the modes that need it."),
                modes.place(),
            )

    def _mechanism_problems(
        self, study: Study, table: MechanismTable, failures: list[int]
    ) -> Iterator[Problem]:
        typed, lives = table.has_typed_curve() | table.has_typed_weibull(), study.titles((A_LIFE,))
        seen, links = table.texts("seen"), table.texts("life_data")
        for row, exclusion in enumerate(self.exclusions(table)):
            if seen[row] == "no" and failures[row]:
                message = _("It is marked as never seen, but the history has repairs of it.")
                remedy = _("Answer Yes, or correct the history.")
                yield warning("seen_in_history", message, remedy, table.place(row, "seen"))
            if exclusion or typed[row]:
                continue
            if links[row] and links[row] not in lives:
                message = _("The study has no such data set.")
                remedy = _("Choose another, or type a shape and a scale.")
                yield Problem("broken_link", message, remedy, table.place(row, "life_data"))
            elif not links[row] and failures[row] < FEWEST_TO_FIT:
                yield Problem(
                    "no_hazard",
                    _("“{name}” has no curve, and too little history to fit one.").format(
                        name=table.text(row, "mechanism")
                    ),
                    _(
                        "Type a shape and a scale, or a1 or a2; choose a data set; or add at "
                        "least three completed intervals to the history."
                    ),
                    table.place(row, "shape"),
                )


def _renamed(before: MechanismTable, after: MechanismTable) -> list[int]:
    """The rows given new names by an edit of one row, or of the components alone."""
    if len(before) != len(after):
        return []
    old, new = named(before, *NAMES), named(after, *NAMES)
    kept = set(new)
    rows = [at for at, name in enumerate(old) if name not in kept and all(new[at][::2])]
    changed = [at for at in range(len(old)) if old[at] != new[at]]
    return rows if len(changed) == 1 or all(old[at][1:] == new[at][1:] for at in changed) else []


def match_history(
    mechanisms: MechanismTable, history: HistoryTable
) -> tuple[list[list[int]], list[int]]:
    """The history's rows of each mechanism, and the rows that belong to none.

    The history may leave the part blank where only one part of the component has that mechanism.
    """
    names = named(mechanisms, *NAMES)
    rows: dict[tuple[str, ...], list[int]] = {name: [] for name in names}
    without_part = defaultdict[tuple[str, ...], list[tuple[str, ...]]](list)
    for name in rows:
        without_part[name[0], "", name[2]].append(name)
    strays: list[int] = []
    for row, name in enumerate(named(history, *NAMES)):
        candidates = [name] if name in rows else without_part.get(name, [])
        (rows[candidates[0]] if len(candidates) == 1 else strays).append(row)
    return [rows[name] for name in names], strays[:MOST_PROBLEMS_OF_A_KIND]


def _stray_history(known: set[tuple[str, ...]], history: HistoryTable, row: int) -> Problem:
    """Names the first of the row's three cells that leads to no mechanism."""
    own = tuple(folded(history.text(row, key)) for key in ("component", "mechanism"))
    if not any(name[0] == own[0] for name in known):
        return _unknown_component(history, row)
    if own in known:
        message = _("The part does not match one row of the mechanisms.")
        remedy = _("Write the part as it stands there.")
        return Problem("unknown_part", message, remedy, history.place(row, "part"))
    message = _("“{name}” is not among this component's mechanisms.")
    return Problem(
        "unknown_mechanism",
        message.format(name=history.text(row, "mechanism")),
        _("Correct its spelling, or add it to the mechanisms."),
        history.place(row, "mechanism"),
    )


def _unknown_components(mechanisms: MechanismTable, modes: ModeTable) -> Iterator[Problem]:
    known = set(named(mechanisms, "component"))
    for row, name in enumerate(named(modes, "component")):
        if name not in known:
            yield _unknown_component(modes, row)


def _unknown_component(table: HistoryTable | ModeTable, row: int) -> Problem:
    return Problem(
        "unknown_component",
        _("No mechanism has the component “{name}”.").format(name=table.text(row, "component")),
        _("Correct its spelling, or add a mechanism for it."),
        table.place(row, "component"),
    )
