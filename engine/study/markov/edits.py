"""What the diagram editor does to a model. States are known by name, transitions by their ends."""

import itertools
import math
from collections.abc import Collection, Mapping
from typing import TypeAlias

import numpy as np

from engine.core.i18n import _
from engine.study.kinds.markov import MarkovModel, Position, StateTable

Point: TypeAlias = tuple[float, float]
Ends: TypeAlias = tuple[str, str]

ROW_HEIGHT = 170.0
COLUMN_WIDTH = 250.0
SPACING = 340.0  # between states that the program places, with room for two labels
REACH = 1e4  # how far from the origin a state may be dragged


def positions(model: MarkovModel) -> dict[str, Point]:
    """Where each state is drawn: as saved, or beside those that are, or on a ring."""
    names = model.state_names()
    saved = {place.state: (place.x, place.y) for place in model.layout if place.state in names}
    if not saved:
        chord, squash = (SPACING, 0.6) if len(names) <= 4 else (0.66 * SPACING, 0.85)
        radius = chord / 2 / math.sin(math.pi / max(2, len(names)))
        turns = (np.arange(len(names)) - 0.5) * 2 * math.pi / max(1, len(names))
        ring = np.round([radius * np.sin(turns), -squash * radius * np.cos(turns)], -1)
        return dict(zip(names, map(tuple, ring.T.tolist()), strict=True))
    unplaced = [name for name in names if name not in saved]
    saved |= zip(unplaced, free_places(saved.values(), len(unplaced)), strict=True)
    return {name: saved[name] for name in names}


def free_places(taken: Collection[Point], count: int) -> list[Point]:
    """The first places, in rows of three, that are clear of those taken."""
    left, top = (min((place[axis] for place in taken), default=0) for axis in (0, 1))
    slots = (
        (left + COLUMN_WIDTH * (n % 3), top + ROW_HEIGHT * (n // 3)) for n in itertools.count()
    )
    clear = (
        (x, y)
        for x, y in slots
        if all(abs(x - a) > 0.85 * COLUMN_WIDTH or abs(y - b) > 0.7 * ROW_HEIGHT for a, b in taken)
    )
    return list(itertools.islice(clear, count))


def moved(model: MarkovModel, places: Mapping[str, Point]) -> MarkovModel:
    """Saves every state's place, so that none shifts when another is added or deleted."""
    layout = (
        Position(name, *np.clip(point, -REACH, REACH).astype(float).tolist())
        for name, point in {**positions(model), **places}.items()
    )
    return model.changed(layout=tuple(layout))


def with_new_state(model: MarkovModel, at: Point) -> tuple[MarkovModel, str]:
    """The model and the new state's name. The first state has 100 MW, and later ones none."""
    names = model.state_names()
    numbered = (_("State {number}").format(number=len(names) + n) for n in range(1, len(names) + 2))
    name = next(name for name in numbered if name not in names)
    row = StateTable.of(state=[name], capacity_mw=[0 if names else 100])
    return moved(model, {name: at}).changed(states=model.states.appended(row)), name


def state_row(model: MarkovModel, name: str) -> int:
    return list(model.states.texts("state")).index(name)


def with_state_cells(model: MarkovModel, name: str, **typed: str) -> MarkovModel:
    cells = {key: [text] for key, text in typed.items()}
    return with_states(model, model.states.with_texts([state_row(model, name)], cells))


def with_states(model: MarkovModel, states: StateTable) -> MarkovModel:
    """A new table of states. Transitions and places follow a name that was typed over."""
    before, after = model.states.texts("state"), states.texts("state")
    renames = {
        old: new
        for old, new in zip(before, after, strict=False)
        if len(after) >= len(before) and old and new and old not in after and new not in before
    }
    if not renames:
        return model.changed(states=states)
    ends = {
        key: [renames.get(name, name) for name in model.transitions.texts(key)]
        for key in ("state", "to")
    }
    places = {renames.get(name, name): point for name, point in positions(model).items()}
    renamed = model.changed(states=states, transitions=model.transitions.with_values(**ends))
    return moved(renamed, places)


def starting_in(model: MarkovModel, name: str) -> MarkovModel:
    is_later = np.arange(len(model.states)) != state_row(model, name)
    return moved(model, {}).changed(states=model.states.take(np.argsort(is_later, kind="stable")))


def with_transition(model: MarkovModel, ends: Ends, value: str, unit: str) -> MarkovModel:
    """Sets the transition's value, adding the transition if it is new."""
    pairs = model.transitions.pairs()
    row = pairs.index(ends) if ends in pairs else len(pairs)
    typed = {"state": [ends[0]], "to": [ends[1]], "value": [value], "unit": [unit]}
    return model.changed(transitions=model.transitions.with_texts([row], typed))


def without(model: MarkovModel, states: Collection[str], arrows: Collection[Ends]) -> MarkovModel:
    """A deleted state takes its transitions with it."""
    gone = set(states)
    kept_states = [name not in gone for name in model.states.texts("state")]
    kept = [ends not in arrows and gone.isdisjoint(ends) for ends in model.transitions.pairs()]
    reduced = moved(model, {}).changed(
        states=model.states.take(np.array(kept_states, bool)),
        transitions=model.transitions.take(np.array(kept, bool)),
    )
    return moved(reduced, {})
