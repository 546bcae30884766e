"""The FMECA sheet in three views, each narrow enough to read, with results beside the inputs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.formatting import number
from engine.core.i18n import N_
from engine.report.blocks import Field
from engine.report.fmeca.sheet import DESCRIPTION, LIFE, result_fields
from engine.study.fmeca.ioc import FmecaResult
from engine.study.kinds.fmeca.columns import CONVENTIONAL_COLUMNS
from engine.study.kinds.fmeca.sheet import FACTOR_KEYS, FmecaSheet
from engine.study.kinds.fmeca.table import FmecaTable
from gui.grid.model import FIRST, Computed, Overlay


@dataclass(frozen=True)
class View:
    title: str
    hint: str
    keys: Callable[[FmecaSheet], Sequence[str]]
    results: Mapping[str, str]  # a computed column's key, and the column that it follows


def _sheet_keys(sheet: FmecaSheet) -> list[str]:
    shown = {*DESCRIPTION, "severity", *(CONVENTIONAL_COLUMNS if sheet.show_conventional else ())}
    return [column.key for column in FmecaTable.columns if column.key in shown]


# The ranks and their IOC come first, so that they are in view however wide the rest is.
VIEWS = (
    View(
        N_("Sheet"),
        N_("Describe each failure here. Score it, and give it a life, on the next two pages."),
        _sheet_keys,
        dict.fromkeys(("rank", "ioc", "rank_ahead", "ioc_ahead"), FIRST)
        | dict.fromkeys(("probability", "range", "ranks", "probability_ahead"), "severity"),
    ),
    View(
        N_("Severity"),
        N_("Choose a level for each of the five factors, or type a severity."),
        lambda sheet: ("item", "failure_mode", *FACTOR_KEYS, "severity"),
        {"rank": FIRST},
    ),
    View(
        N_("Life and age"),
        N_("Link a data set, or type a shape with a scale or a rated life. Then give an age."),
        lambda sheet: ("item", *LIFE),
        {"rank": FIRST, "probability": "age_years", "range": "age_years"},
    ),
)
WIDTHS = {"range": 13, "probability": 7, "ioc": 6}


def overlays(result: FmecaResult) -> list[Overlay]:
    """One for each view."""
    rows, table = result.rows, result.rows.table
    fields = result_fields(result, np.arange(len(table)))
    heat = {"rank": _heat(result.now.rank), "rank_ahead": _heat(result.ahead.rank)}
    reasons = [rank for rank in fields["rank"].values if isinstance(rank, str)]  # for no rank
    widths = WIDTHS | {"rank": 12 if reasons else 0}
    derived = {
        "severity": rows.modes.severity,
        "shape": rows.modes.shape,
        "scale_years": rows.scale_years,
        "age_years": rows.modes.age,
        "rated_percent": np.where(
            table.given("rated_life_years"), table.numbers("rated_percent"), np.nan
        ),
    }
    placeholders = {key: _blanked(Field("", values, number)) for key, values in derived.items()}
    subsystems = table.cells("subsystem").categories[1]
    starts = frozenset((np.flatnonzero(np.diff(subsystems)) + 1).tolist())
    return [
        Overlay(
            table,
            [
                Computed(_blanked(fields[key]), after, heat.get(key), widths.get(key, 0))
                for key, after in view.results.items()
                if key in fields
            ],
            placeholders,
            starts,
        )
        for view in VIEWS
    ]


def _heat(rank: Floats) -> Floats:
    """1 for the first rank and 0 for the last. It falls fastest at the top, where ranks matter."""
    last = max(int(np.count_nonzero(~np.isnan(rank))), 2)
    return np.asarray(1 - np.log(rank) / np.log(last))


def _blanked(field: Field) -> Field:
    """What is not known yet is an empty cell."""
    return replace(field, format=lambda value: "" if np.isnan(value) else field.format(value))
