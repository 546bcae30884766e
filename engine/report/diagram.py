"""A Markov model as a state diagram, which the editor and the report both draw."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from engine.core.formatting import percent, quantity
from engine.core.i18n import _
from engine.core.problems import InputError
from engine.report.blocks import Figure
from engine.study.kinds.markov import MOST_STATES, MarkovModel, TransitionTable
from engine.study.markov import chain_of
from engine.study.markov.chains import mistakes
from engine.study.markov.edits import Ends, positions, state_row
from engine.study.model import Study


@dataclass(frozen=True)
class StateBox:
    name: str
    x: float
    y: float
    detail: str  # capacity and probability
    remark: str  # such as "not needed"
    level: Literal["full", "derated", "out"]
    is_start: bool
    fault: str


@dataclass(frozen=True)
class Arrow:
    ends: Ends
    label: str
    fault: str


@dataclass(frozen=True, eq=False)
class StateDiagram(Figure):
    states: Sequence[StateBox]
    arrows: Sequence[Arrow]


def state_diagram(model: MarkovModel) -> StateDiagram:
    """Draws whatever can be drawn of a faulty model, with its faults marked."""
    faults = {
        (problem.place.table, problem.place.row): f"{problem.message} {problem.remedy}"
        for problem in reversed(mistakes(Study(), model))
    }
    try:
        chain = chain_of(model)
        shares = [percent(share) for share in chain.probabilities] if chain.returns else []
    except InputError:
        shares = []
    table, places = model.states, dict(list(positions(model).items())[: MOST_STATES + 1])
    capacities = table.numbers("capacity_mw")
    full = capacities[capacities > 0].max(initial=0)
    boxes = []
    for index, (name, (x, y)) in enumerate(places.items()):
        row = state_row(model, name)
        capacity = capacities[row]
        remarks = [_("not needed")] if table.texts("needed")[row] == "no" else []
        remarks += [_("planned")] if table.texts("planned")[row] == "yes" else []
        boxes.append(
            StateBox(
                name,
                x,
                y,
                " · ".join([quantity(capacity, "MW", 6), *shares[index : index + 1]]),
                ", ".join(remarks),
                "out" if not capacity > 0 else "full" if capacity == full else "derated",
                index == 0,
                faults.get(("states", row), ""),
            )
        )
    arrows: dict[Ends, Arrow] = {}
    for row, (start, end) in enumerate(model.transitions.pairs()):
        if start != end and start in places and end in places:
            label, fault = _label(model.transitions, row), faults.get(("transitions", row), "")
            arrows.setdefault((start, end), Arrow((start, end), label, fault))
    note = _("Each state shows its capacity and share of time; each arrow, a rate or a mean time.")
    return StateDiagram(
        _("State diagram"), boxes, list(arrows.values()), note=note, aspect=_aspect(boxes)
    )


def _label(transitions: TransitionTable, row: int) -> str:
    value, unit = transitions.numbers("value")[row], transitions.text(row, "unit")
    return quantity(value, _(unit)) if value >= 0 else transitions.text(row, "value")[:12] or "?"


def _aspect(boxes: Sequence[StateBox]) -> float:
    xs, ys = [box.x for box in boxes] or [0], [box.y for box in boxes] or [0]
    return min(1.1, (max(ys) - min(ys) + 120) / max(800, max(xs) - min(xs) + 220))
