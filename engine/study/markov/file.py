"""Markov models as a file holds them: any number in one table, a row for each transition."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from engine.core.arrays import Bools, Ints
from engine.core.i18n import N_, _
from engine.core.problems import InputError, Place, refusal
from engine.study.importing import WholeItems
from engine.study.kinds.markov import MarkovModel, StateTable, TransitionTable
from engine.tables.checks import Fault
from engine.tables.columns import CellType, Column
from engine.tables.recipe.looks import Survey
from engine.tables.recipe.shapes import Shape
from engine.tables.table import Origin, Table

T = TypeVar("T", bound=Table)

_OF_A_STATE = ("capacity_mw", "needed", "planned")


class Transitions(Shape):
    """Many tables have a column of states. A model's also has their capacities or transitions."""

    def likeness(self, survey: Survey) -> int:
        return 0 if survey.positions.keys() & {"to", "capacity_mw"} else -6


class ModelFile(Table):
    title = N_("Markov models")
    shapes = (Transitions(),)
    columns = (
        Column(
            "model",
            N_("Model"),
            CellType.TEXT,
            spellings=("model name", "모델", "모형"),
            merged=True,
        ),
        replace(StateTable.column("state"), merged=True),
        replace(StateTable.column("capacity_mw"), required=False),
        replace(TransitionTable.column("to"), required=False),
        Column(
            "rate_per_hour",
            N_("Rate"),
            spellings=("transition rate", "천이율", "전이율"),
            unit="per hour",
            minimum=0,
        ),
        Column("mean_time_h", N_("Mean time"), spellings=("평균시간",), unit="h", above=0),
        StateTable.column("needed"),
        StateTable.column("planned"),
    )

    def state_rows(self) -> Ints:
        """For each row, the first that has its model and state."""
        first: dict[tuple[str, str], int] = {}
        keys = zip(self.texts("model"), self.texts("state"), strict=True)
        rows = [first.setdefault((m.casefold(), s), row) for row, (m, s) in enumerate(keys)]
        return np.array(rows, np.int64)

    def faults(self) -> Iterator[Fault]:
        has_rate, has_time = self.given("rate_per_hour"), self.given("mean_time_h")
        yield Fault(
            self.given("to") & (has_rate == has_time),
            "rate_per_hour",
            "missing_value",
            _("A transition needs either a rate or a mean time."),
            _("Fill in one of the two."),
        )
        first = self.state_rows()
        for key, wanted in (
            ("model", self.given("model").any()),
            ("to", (self.numbers("rate_per_hour") > 0) | has_time),
            ("capacity_mw", first == np.arange(len(self))),
        ):
            message, remedy = _("The cell is empty."), _("Fill it in, or delete the row.")
            yield Fault(~self.given(key) & wanted, key, "missing_value", message, remedy)
        for key in _OF_A_STATE:
            values = self.numbers(key) if key == "capacity_mw" else self.texts(key)
            yield Fault(
                self.given(key) & (values != values[first]),
                key,
                "state_disagrees",
                _("“{value}” differs from the first row of this state."),
                _("Give the same value in every row of a state."),
            )


def models_from(table: ModelFile, default_name: str = "") -> list[MarkovModel]:
    """Refuses bad cells. The models' own problems still name the file's rows."""
    origin = table.origin
    if origin:
        origin = replace(origin, rows=origin.rows[table.used_rows()])
    table = table.take(table.used_rows()).read_from(origin)
    if problems := table.problems():
        raise InputError(*problems)
    if not len(table):
        place = Place(text=origin.name if origin else "")
        raise refusal("no_rows", _("There is no transition."), _("Add a row for each."), place)
    is_state = table.state_rows() == np.arange(len(table))
    rows_of: dict[str, list[int]] = {}
    for row, name in enumerate(table.texts("model")):
        rows_of.setdefault(name.casefold(), []).append(row)
    return [
        _model(table, np.array(rows), is_state[rows]).changed(
            name=table.text(rows[0], "model") or default_name
        )
        for rows in rows_of.values()
    ]


def _model(file: ModelFile, rows: Ints, is_state: Bools) -> MarkovModel:
    """A state that no row leaves is absorbing, and has no capacity."""
    moves, own = rows[file.given("to")[rows]], rows[is_state]
    left = set(file.texts("state")[own])
    ends = {end: row for row in moves[::-1] if (end := file.texts("to")[row]) not in left}
    absorbing = StateTable.of(state=list(ends), capacity_mw=[0] * len(ends))
    states = _states(file.take(own)).appended(absorbing)
    return MarkovModel(
        states=_from_rows(states, file.origin, np.array([*own, *ends.values()])),
        transitions=_from_rows(_transitions(file.take(moves)), file.origin, moves),
    )


def file_table(models: Sequence[MarkovModel]) -> ModelFile:
    """What `models_from` reads back."""
    rows = []
    for model in models:
        states, transitions = model.located(model.states), model.located(model.transitions)
        of_state = {
            name: [states.text(row, key) for key in _OF_A_STATE]
            for row, name in enumerate(states.texts("state"))
        }
        order = {name: place for place, name in enumerate(of_state)}
        moves = zip(transitions.pairs(), transitions.rates().tolist(), strict=True)
        for (start, end), rate in sorted(moves, key=lambda m: order.get(m[0][0], len(order))):
            typed = f"{rate:.15g}" if np.isfinite(rate) else ""
            rows.append([model.title, start, end, typed, *of_state.get(start, ["", "", ""])])
        left = set(transitions.texts("state"))
        rows += [[model.title, name, "", "", *of_state[name]] for name in order if name not in left]
    return ModelFile.from_rows(("model", "state", "to", "rate_per_hour", *_OF_A_STATE), rows)


def _states(rows: ModelFile) -> StateTable:
    return StateTable({column.key: rows.cells(column.key) for column in StateTable.columns})


def _transitions(rows: ModelFile) -> TransitionTable:
    is_rate = rows.given("rate_per_hour")
    return TransitionTable.of(
        state=rows.texts("state"),
        to=rows.texts("to"),
        value=np.where(is_rate, rows.numbers("rate_per_hour"), rows.numbers("mean_time_h")),
        unit=np.where(is_rate, "per hour", "h").tolist(),
    )


def _from_rows(table: T, origin: Origin | None, rows: Ints) -> T:
    return table.read_from(origin and replace(origin, rows=origin.rows[rows]))


def _editable_models(table: ModelFile, default_name: str) -> list[MarkovModel]:
    """In the window, messages name the grid's rows and no longer the file's."""
    return [
        model.changed(**{field: own.read_from(None) for field, own in model.tables().items()})
        for model in models_from(table, default_name)
    ]


WHOLE_MODELS = WholeItems(MarkovModel, ModelFile, _editable_models)
