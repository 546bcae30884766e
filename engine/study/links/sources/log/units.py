"""What an outage log supplies to the outage table: each unit's rates, or a three-state model.

A unit with reserve hours enters on the demand basis: of its forced hours, only those in which it
was needed count. Its mean loss of capacity is then its EFORd.
"""

from collections.abc import Mapping

import numpy as np

from engine.core.formatting import exact, number, percent, whole
from engine.core.i18n import N_, _, speaking
from engine.core.progress import tick
from engine.events.states import DERATED, FULL, OUT
from engine.study.events import LogResult
from engine.study.kinds.events import OutageLog, saved_key
from engine.study.kinds.markov import MarkovModel, Position
from engine.study.kinds.outage import OutageCase
from engine.study.links.sources.log.ids import case_id, made_id
from engine.study.links.supply import Rows, Value, figure
from engine.study.model import Item

STATES = {  # key, name and place in the diagram
    FULL: ("full", N_("Full"), 0, 0),
    DERATED: ("derated", N_("Derated"), 400, 0),
    OUT: ("out", N_("Down"), 200, 220),
}


def fleet(
    log: OutageLog, result: LogResult, names_in: str
) -> tuple[list[Item], dict[tuple[str, str], Rows]]:
    """The blank case and models, and their rows. A unit with no capacity is left out."""
    with speaking(names_in):
        labels = {state: _(label) for state, (_key, label, _x, _y) in STATES.items()}
    layout = tuple(Position(labels[s], x, y) for s, (_key, _label, x, y) in STATES.items())
    models: list[Item] = []
    tables: dict[tuple[str, str], Rows] = {}
    units, needed = {}, result.by_unit.demand_factor
    for unit in np.flatnonzero(~np.isnan(result.capacity)).tolist():
        tick()
        name = result.units[unit]
        model = made_id(log, "model", name) if _has_three_states(result, unit) else ""
        units[saved_key(name)] = _unit_row(result, unit, model, needed[unit])
        if model:
            models.append(MarkovModel(id=model, name=name, layout=layout))
            rows = _model_rows(result, unit, labels, needed[unit])
            tables[model, "states"], tables[model, "transitions"] = rows
    tables[case_id(log), "units"] = units
    return [OutageCase(id=case_id(log), name=log.title), *models] if units else [], tables


def _unit_row(result: LogResult, unit: int, model: str, needed: float) -> dict[str, Value]:
    hours, timeline = result.by_unit, result.timeline
    count, service, forced = hours.outages[unit], hours.on_line[unit], hours.forced[unit] * needed
    row = dict.fromkeys(("count", "mttf_h", "mttr_h", "for"), Value("")) | {
        "name": Value(result.units[unit], _("A unit of the log.")),
        "capacity_mw": Value(exact(timeline.events.capacity[unit]), _("The unit's capacity.")),
        "model": Value(
            model, _("It has forced deratings. Type an MTTF or an MTTR to use two states instead.")
        ),
    }
    if result.is_inactive[unit]:
        row["count"] = Value("0", _("The unit is inactive when the period ends."))
    if count:
        repair = _on_demand(_("Forced hours over forced outages: {hours} h / {count}."), needed)
        row["mttr_h"] = figure(forced / count, repair, hours=whole(forced), count=whole(count))
    if not (count and service) or (result.states.hours[unit, DERATED] and not model):
        source = _("The unit's EFORd, since the log shows too little for a mean time to failure.")
        return row | {"for": figure(float(np.nan_to_num(hours.eford[unit])), source)}
    life = _("Service hours over forced outages: {hours} h / {count}.")
    return row | {"mttf_h": figure(service / count, life, hours=whole(service), count=whole(count))}


def _has_three_states(result: LogResult, unit: int) -> bool:
    return bool(result.states.hours[unit, [FULL, DERATED]].all())


def _model_rows(
    result: LogResult, unit: int, labels: Mapping[int, str], needed: float
) -> tuple[Rows, Rows]:
    hours, moves = result.states.hours[unit] * [1, 1, needed], result.states.moves[unit]
    capacity, lost = result.timeline.events.capacity[unit], result.states.derated_by_mw[unit]
    # Whole megawatts keep the outage table's grid coarse, and so exact and quick.
    step = min(1.0, 10 ** np.floor(np.log10(capacity)) / 10)
    mean = _("The capacity less the mean forced derating, {lost} MW, rounded.")
    capacities = {
        FULL: Value(exact(capacity), _("The unit's capacity.")),
        DERATED: figure(max(capacity - round(lost / step) * step, 0), mean, lost=number(lost)),
        OUT: Value("0", _("A forced outage.")),
    }
    names = {s: Value(labels[s], names_row=("states", STATES[s][0])) for s in STATES if hours[s]}
    states = {
        STATES[s][0]: {"state": Value(labels[s]), "capacity_mw": capacities[s]} for s in names
    }
    counted = _("Hours in “{start}” over moves to “{end}”: {hours} h / {count}.")
    transitions = {
        f"{STATES[start][0]}>{STATES[end][0]}": {
            "state": names[start],
            "to": names[end],
            "value": figure(
                hours[start] / moves[start, end],
                _on_demand(counted, needed if start == OUT else 1),
                start=names[start].text,
                end=names[end].text,
                hours=whole(hours[start]),
                count=whole(moves[start, end]),
            ),
            "unit": Value("h"),
        }
        for start, end in np.argwhere(moves).tolist()
    }
    return states, transitions


def _on_demand(source: str, needed: float) -> str:
    if needed == 1:
        return source
    said = _(
        "The unit spends time in reserve, so only the {share} of its forced hours in which it was "
        "needed are counted, as in EFORd."
    )
    return f"{source} {said.format(share=percent(needed))}"
