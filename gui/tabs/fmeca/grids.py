"""The FMECA sheet in several views, each narrow enough to read, with results beside the inputs."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import number
from engine.core.i18n import N_
from engine.report.blocks import Field
from engine.report.fmeca.actions import ACTION_KEYS, after_fields, overdue_field
from engine.report.fmeca.sheet import wording_of
from engine.report.fmeca.wording import Wording
from engine.study.fmeca.ioc import FmecaResult
from engine.study.fmeca.loss import measure_of
from engine.study.fmeca.ranking import ByIoc
from engine.study.kinds.fmeca.columns import DESCRIPTIVE_KEYS
from engine.study.kinds.fmeca.factors import FACTOR_KEYS
from engine.study.kinds.fmeca.rankings import CRITICALITY_KEYS, LIFE_KEYS, LOSS_KEYS, RANKINGS
from engine.study.kinds.fmeca.scores import AFTER, BEFORE
from engine.study.kinds.fmeca.sheet import FmecaSheet
from engine.study.model import Study
from gui.grid.model import FIRST, Computed, Overlay

FLEET_KEYS = ("unit_count", "unit_ages")


@dataclass(frozen=True)
class View:
    title: str
    hint: str
    keys: Callable[[FmecaSheet], Sequence[str]]
    results: Mapping[str, str]  # a computed column's key, and the column that it follows
    rankings: Collection[str] = tuple(RANKINGS)  # those that it is shown for

    def keys_for(self, sheet: FmecaSheet) -> Sequence[str]:
        return self.keys(sheet) if sheet.ranking in self.rankings else ("item",)


def _sheet_keys(sheet: FmecaSheet) -> list[str]:
    """What the ranking needs, then every other column that holds anything."""
    table = sheet.table
    fleet = [key for key in FLEET_KEYS if table.given(key).any()]
    needed = {
        "ioc": ["severity"],
        "rpn": [*BEFORE.values()],
        "criticality": ["severity_class", *CRITICALITY_KEYS],
        "loss": [LOSS_KEYS.get(measure_of(sheet), "loss_cost"), *fleet, "failures_per_year"],
    }[sheet.ranking]
    elsewhere = {"kept", *((*FACTOR_KEYS, *LIFE_KEYS) if sheet.ranking == "ioc" else ())}
    if sheet.ranking == "loss" and "unit_ages" in fleet:
        elsewhere.add("age_years")
    offered = DESCRIPTIVE_KEYS if sheet.show_conventional else ()
    own = (column.key for column in table.columns if column.key not in elsewhere)
    rest = [key for key in (*own, *table.kept_keys()) if key in offered or table.given(key).any()]
    rest.sort(key=lambda key: key not in ("rpn", "cause", "effect"))
    return list(dict.fromkeys(["item", "failure_mode", *needed, *rest]))


def _link_keys(sheet: FmecaSheet) -> list[str]:
    ages = (*FLEET_KEYS, "last_overhaul", "age_years")
    own = (BEFORE["O"],) if sheet.ranking == "rpn" else ages
    return ["item", "failure_mode", "source", "running_share", *own]


def _action_keys(sheet: FmecaSheet) -> list[str]:
    given = sheet.table.given
    scores = [AFTER[scale] for scale, key in BEFORE.items() if given(key).any()]
    action, responsible, due, status, *rest = ACTION_KEYS
    later = scores if given(BEFORE["O"]).any() else []
    return ["item", "failure_mode", action, responsible, due, status, *later, *rest]


# The rank and its value come before the item, so that they stay in view with it.
VIEWS = (
    View(
        N_("Sheet"),
        N_("The columns of the ranking come first. Right-click a column to sort or filter by it."),
        _sheet_keys,
        dict.fromkeys(("rank", "value", "ioc"), FIRST)
        | dict.fromkeys(("rank_ahead", "ioc_ahead"), "item")
        | dict.fromkeys(("probability", "range", "ranks", "probability_ahead"), "severity")
        | dict.fromkeys(("loss_range", "failures"), "failure_mode")
        | {"observed": BEFORE["D"], "of_item": "operating_hours"},
    ),
    View(
        N_("Severity"),
        N_("Choose a level for each of the five factors, or type a severity."),
        lambda sheet: ("item", "failure_mode", *FACTOR_KEYS, "severity"),
        {"rank": FIRST},
        ("ioc",),
    ),
    View(
        N_("Life and age"),
        N_("Link a data set, or type a shape with a scale or a rated life. Then give an age."),
        lambda sheet: ("item", *LIFE_KEYS),
        {"rank": FIRST, "probability": "age_years", "range": "age_years"},
        ("ioc",),
    ),
    View(
        N_("Linked data"),
        N_("Link a row to a data set, to see how often it really fails."),
        _link_keys,
        {"rank": FIRST} | dict.fromkeys(("observed", "failures"), ""),
        ("rpn", "loss"),
    ),
    View(
        N_("Actions"),
        N_("What is to be done, by whom and by when. A blank score after it is as before."),
        _action_keys,
        {"rank": FIRST, "overdue": "due", "after": AFTER["D"], "removed": AFTER["D"]},
    ),
)
WIDTHS = {"range": 13, "probability": 7, "ioc": 6, "value": 4, "overdue": 8}


def overlays(result: Wording[Any] | FmecaResult) -> list[Overlay]:
    """One for each view."""
    if isinstance(result, FmecaResult):
        result = wording_of(Study(), FmecaSheet(table=result.rows.table), result)
    ranked, table = result.ranked, result.ranked.table
    rows = np.arange(len(table))
    fields = {k: _blanked(f) for k, f in (result.fields(rows) | after_fields(result, rows)).items()}
    fields["overdue"] = overdue_field(result)
    widths = WIDTHS | {"rank": 12 if ranked.unranked else 0}
    derived = _derived(ranked.detail) if isinstance(ranked, ByIoc) else {}
    placeholders = {key: _blanked(Field("", values, number)) for key, values in derived.items()}
    subsystems = table.cells("subsystem").categories[1]
    starts = frozenset((np.flatnonzero(np.diff(subsystems)) + 1).tolist())
    return [
        Overlay(
            table,
            [
                Computed(fields[key], after, fields[key].heat, widths.get(key, 0))
                for key, after in view.results.items()
                if key in fields
            ],
            placeholders,
            starts,
        )
        for view in VIEWS
    ]


def _derived(result: FmecaResult) -> dict[str, Floats]:
    rows, table = result.rows, result.rows.table
    rated = np.where(table.given("rated_life_years"), table.numbers("rated_percent"), np.nan)
    return {
        "severity": rows.modes.severity,
        "shape": rows.modes.shape,
        "scale_years": rows.scale_years,
        "age_years": rows.modes.age,
        "rated_percent": rated,
    }


def _blanked(field: Field) -> Field:
    """What is not known yet is an empty cell."""
    return replace(field, format=lambda value: "" if np.isnan(value) else field.format(value))
